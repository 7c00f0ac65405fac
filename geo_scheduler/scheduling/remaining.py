"""The part of a case and of a schedule that still lies ahead."""

from collections import Counter
from dataclasses import replace
from datetime import date

from geo_scheduler.model import Case, Piece, Problem, ReserveWeek, Schedule, monday_of
from geo_scheduler.planning.progress import as_of


def seam_of(problem: Problem, schedule: Schedule) -> tuple[Schedule, date]:
    """Return the schedule whose past counts, and the day on which that past ends. Only a replanned one has any."""
    if schedule.replanned_from:
        return schedule, schedule.replanned_from
    return Schedule(), problem.settings.start


def case_ahead(case: Case, schedule: Schedule) -> Case:
    """Return the case from the day of replanning, or from its start, less all that is done by then."""
    history, day = seam_of(case.problem, schedule)
    held: Counter[tuple[str, date]] = Counter()
    for hold in history.holds:
        if case.problem.settings.start <= hold.day < day and not case.problem.has_begun(hold.team, hold.day):
            held[hold.team, monday_of(hold.day)] += hold.minutes
    ahead = []
    for week in case.reserve_weeks:
        days = tuple(of_week for of_week in week.days if of_week >= day)
        most = len(days) * case.problem.teams[week.team].calendar.day_minutes
        if (minutes := min(most, week.minutes - held[week.team, monday_of(week.days[0])])) > 0:
            ahead.append(ReserveWeek(week.team, days, minutes))
    problem = as_of(case.problem, history, day)
    started = {name for name, work in problem.works.items() if work.started}
    return replace(case, problem=problem, reserve_weeks=tuple(ahead), kept=case.kept | started | set(history.by_work))


def is_past(problem: Problem, schedule: Schedule, team: str, day: date) -> bool:
    """Whether a team's day is one that a schedule may not change."""
    return day < (schedule.replanned_from or date.min) or problem.has_begun(team, day)


def split(problem: Problem, schedule: Schedule) -> tuple[Schedule, Schedule]:
    """Return a schedule's past, which is empty unless it was replanned, and the rest."""

    def part(past: bool) -> Schedule:
        pieces = (p for p in schedule.pieces if is_past(problem, schedule, p.teams[0], p.day) == past)
        holds = (hold for hold in schedule.holds if is_past(problem, schedule, hold.team, hold.day) == past)
        return Schedule(tuple(pieces), tuple(holds))

    return part(True), part(False)


def earlier_pieces(problem: Problem, past: Schedule, work: str) -> list[Piece]:
    """Return a work's past stops. The record knows them from further back than a schedule shows."""
    told = problem.record.told_by_work.get(work, []) if problem.record else []
    return list(dict.fromkeys([*told, *past.by_work.get(work, [])]))


def known_part(case: Case, schedule: Schedule) -> Schedule:
    """Drop the pieces and reserves that name a work, phase or team that the case does not have, or a blocked work."""
    teams, works = case.problem.teams, case.problem.works
    phases = {(name, p.number) for name, work in works.items() if name not in case.problem.blocked for p in work.phases}
    pieces = tuple(p for p in schedule.pieces if (p.work, p.phase) in phases and all(t in teams for t in p.teams))
    return replace(schedule, pieces=pieces, holds=tuple(hold for hold in schedule.holds if hold.team in teams))
