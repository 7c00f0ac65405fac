"""What is left to do on a given day, from the schedule's past and the reports from the field."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import date

from geo_scheduler.model import DAY, Phase, Piece, Problem, Progress, Schedule, Work, days_between

Reports = Mapping[int, Mapping[date, Progress]]  # of one work, by phase and day


def as_of(problem: Problem, schedule: Schedule, day: date) -> Problem:
    """Return the problem from `day` on: finished works and phases are gone, and started works keep their teams.

    A stop before that day with no report counts as done, unless one of its teams was absent or an
    earlier phase of its work is unfinished.
    """
    reports: dict[str, dict[int, dict[date, Progress]]] = defaultdict(lambda: defaultdict(dict))
    for report in problem.progress:
        if counts(report, schedule, day):
            reports[report.work][report.phase][report.day] = report
    works = {}
    for name, work in problem.works.items():
        pieces = schedule.by_work.get(name, [])
        touched = name in reports or any(piece.day < day for piece in pieces)
        left = _rest_of_work(problem, work, pieces, reports[name], day) if touched else work
        if left.phases or not work.phases:
            works[name] = left
    ahead = {(name, phase.number) for name, work in works.items() for phase in work.phases}
    pins = tuple(pin for pin in problem.pins if pin.day >= day and (pin.work, pin.phase) in ahead)
    settings = replace(problem.settings, start=day)
    return replace(problem, settings=settings, works=works, pins=pins, progress=(), whole=problem)


def counts(report: Progress, schedule: Schedule, day: date) -> bool:
    """Whether a report is of a day gone by, or of a phase done early that a replan has taken off the schedule."""
    if report.day < day:
        return True
    pieces = schedule.by_work.get(report.work, ())
    still_there = any(piece.phase == report.phase and piece.day >= day for piece in pieces)
    return report.status == "done" and schedule.replanned_from is not None and not still_there


def _rest_of_work(problem: Problem, work: Work, pieces: Sequence[Piece], reports: Reports, day: date) -> Work:
    worked = [n for n, of_phase in reports.items() if any(r.status != "not_done" for r in of_phase.values())]
    phases: list[Phase] = []
    started = 0  # the most teams that have worked on it at once
    for phase in work.phases:
        own = [piece for piece in pieces if piece.phase == phase.number]
        past = [piece for piece in own if piece.day < day]
        assumed = {piece.day for piece in past if not phases and not _was_absent(problem, piece)}
        left, begun = _minutes_left(phase, past, reports.get(phase.number, {}), assumed)
        if not past and phase.number not in reports and phase.number < max(worked, default=0):
            left, begun = 0, True  # a later phase was worked on, and nothing is known against this one
        started = max(started, phase.teams * begun)
        if left and begun:
            phases.append(_rest_of_phase(phase, left, _runs_on(problem, past, own[len(past) :])))
        elif left:
            phases.append(phase)
    if not started:
        return work
    known = (team for team in crew_of(pieces) if team in problem.teams and problem.teams[team].base == work.base)
    crew = tuple(known)[: max(started, len(work.crew))]
    return replace(work, phases=tuple(phases), crew=crew or work.crew, materials_date=None, started=True)


def _was_absent(problem: Problem, piece: Piece) -> bool:
    return any(piece.day in problem.teams[team].absent for team in piece.teams if team in problem.teams)


def _minutes_left(
    phase: Phase, past: Iterable[Piece], reports: Mapping[date, Progress], assumed_done: set[date]
) -> tuple[int, bool]:
    """Return a phase's minutes on site still to do, and whether anybody has worked on it."""
    planned: dict[date, int] = defaultdict(int)
    for piece in past:
        planned[piece.day] += piece.minutes
    left, begun = phase.on_site, False
    for day in sorted({*assumed_done, *reports}):
        report = reports.get(day)
        if report is None:
            left, begun = left - planned[day], True
        elif report.status != "not_done":
            length = planned.get(day) or report.minutes or left
            left, begun = max(0, left - length) + report.minutes_left * (report.status == "partly"), True
    return (left if left > len(planned) or not begun else 0), begun  # a minute a piece is only rounding


def _runs_on(problem: Problem, past: Sequence[Piece], ahead: Sequence[Piece]) -> date | None:
    """Return the day on which a begun phase resumes, if it goes on without a pause and its teams are there."""
    if not past or not ahead or not set(ahead[0].teams) <= set(problem.teams):
        return None
    teams = [problem.teams[name] for name in ahead[0].teams]
    days = days_between(past[-1].day + DAY, ahead[-1].day)
    working = [day for day in days if all(team.calendar.is_workday(day) for team in teams)]
    present = not any(day in team.absent for day in working for team in teams)
    return ahead[0].day if present and working == sorted({piece.day for piece in ahead}) else None


def _rest_of_phase(phase: Phase, left: int, resumes: date | None) -> Phase:
    """The rest of a fixed phase stays fixed only while it runs on; otherwise it takes any day."""
    return replace(
        phase,
        minutes=left * phase.teams,
        fixed_date=phase.fixed_date and resumes,
        shift=None,
        notice_days=0,
        optimistic=phase.optimistic and phase.optimistic * left // phase.on_site,
        pessimistic=phase.pessimistic and phase.pessimistic * left // phase.on_site,
        begun=True,
    )


def nested(a: Iterable[str], b: Iterable[str]) -> bool:
    """Whether two pieces' teams could be one work's crew: the smaller lies within the larger (rule 3)."""
    a, b = set(a), set(b)
    return a <= b or b <= a


def current_crews(pieces: Iterable[Piece]) -> list[tuple[str, ...]]:
    """Return the teams of a work's pieces, smallest first, but for those that a handover has replaced."""
    crews: list[tuple[str, ...]] = []
    for piece in sorted(pieces, key=lambda piece: piece.when, reverse=True):
        if all(nested(piece.teams, crew) for crew in crews):
            crews.append(piece.teams)
    return sorted(crews, key=len)


def crew_of(pieces: Iterable[Piece]) -> tuple[str, ...]:
    """Return a work's teams in the order of their roles, lead first."""
    return tuple(dict.fromkeys(team for crew in current_crews(pieces) for team in crew))
