"""The part of a case and of a schedule that still lies ahead."""

from collections import Counter
from dataclasses import replace
from datetime import date

from geo_scheduler.model import Case, ReserveWeek, Schedule, monday_of
from geo_scheduler.planning.progress import as_of


def case_ahead(case: Case, schedule: Schedule) -> Case:
    """Return the case from the day of replanning, or from its start, less all that is done by then."""
    history = schedule if schedule.replanned_from else Schedule()
    day = history.replanned_from or case.problem.settings.start
    held: Counter[tuple[str, date]] = Counter()
    for hold in history.holds:
        held[hold.team, monday_of(hold.day)] += hold.minutes * (case.problem.settings.start <= hold.day < day)
    ahead = []
    for week in case.reserve_weeks:
        days = tuple(of_week for of_week in week.days if of_week >= day)
        most = len(days) * case.problem.teams[week.team].calendar.day_minutes
        if (minutes := min(most, week.minutes - held[week.team, monday_of(week.days[0])])) > 0:
            ahead.append(ReserveWeek(week.team, days, minutes))
    problem = as_of(case.problem, history, day)
    started = {name for name, work in problem.works.items() if work.started}
    return replace(case, problem=problem, reserve_weeks=tuple(ahead), kept=case.kept | started | set(history.by_work))


def split(schedule: Schedule) -> tuple[Schedule, Schedule]:
    """Return a schedule's past, which is empty unless it was replanned, and the rest."""
    day = schedule.replanned_from or date.min
    return (
        Schedule(tuple(p for p in schedule.pieces if p.day < day), tuple(h for h in schedule.holds if h.day < day)),
        Schedule(tuple(p for p in schedule.pieces if p.day >= day), tuple(h for h in schedule.holds if h.day >= day)),
    )


def known_part(case: Case, schedule: Schedule) -> Schedule:
    """Drop the pieces and reserves that name a work, phase or team that the case does not have."""
    teams, works = case.problem.teams, case.problem.works
    phases = {(name, phase.number) for name, work in works.items() for phase in work.phases}
    pieces = tuple(p for p in schedule.pieces if (p.work, p.phase) in phases and all(t in teams for t in p.teams))
    return replace(schedule, pieces=pieces, holds=tuple(hold for hold in schedule.holds if hold.team in teams))
