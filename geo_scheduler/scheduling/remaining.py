"""The part of a case and of a schedule that still lies ahead."""

from collections import Counter
from dataclasses import replace
from datetime import date
from itertools import accumulate, pairwise

from geo_scheduler.model import Case, Piece, Problem, ReserveWeek, Schedule, monday_of
from geo_scheduler.planning.progress import as_of

from .checker.last_duties import last_duties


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
    weeks = (_week_ahead(case, week, day, held[week.team, monday_of(week.days[0])]) for week in case.reserve_weeks)
    problem = as_of(case.problem, history, day)
    started = {name for name, work in problem.works.items() if work.started}
    return replace(
        case,
        problem=problem,
        reserve_weeks=tuple(week for week in weeks if week.minutes > 0),
        kept=case.kept | started | set(history.by_work),
        last_duties={**case.last_duties, **last_duties(case, split(case.problem, history)[0])},
    )


def _week_ahead(case: Case, week: ReserveWeek, first: date, held: int) -> ReserveWeek:
    """Return what is left of a week's reserve. A daily share was for its own day, and goes by with it."""
    calendar = case.problem.teams[week.team].calendar
    days = tuple(day for day in week.days if day >= first)
    minutes = min(week.minutes - held, sum(calendar.on(day).day_minutes for day in days))
    if not week.shares:
        return ReserveWeek(week.team, days, minutes)
    shares = [share for day, share in zip(week.days, week.shares, strict=True) if day >= first]
    minutes = min(minutes, sum(shares))
    so_far = [total * minutes // max(1, sum(shares)) for total in accumulate(shares, initial=0)]
    return ReserveWeek(week.team, days, minutes, tuple(after - before for before, after in pairwise(so_far)))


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
