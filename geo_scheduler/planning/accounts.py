"""Each work's account: what was done, on whose word, and what is left."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import NamedTuple

from geo_scheduler.model import DAY, Phase, Piece, Problem, Progress, Schedule, Work, days_between

from .crews import crew_of


@dataclass(frozen=True)
class Account:
    """`left` is the work less all that was done. `assumed` are the stops taken as done with nobody's word for it.

    `days` are those on which it was worked, in order.
    """

    left: Work
    assumed: tuple[Piece, ...] = ()
    days: tuple[date, ...] = ()

    @property
    def is_complete(self) -> bool:
        return self.left.started and not self.left.phases


class _PhaseAccount(NamedTuple):
    minutes_left: int  # on site
    days: list[date]
    assumed: list[Piece]


def accounts(problem: Problem, schedule: Schedule, day: date) -> dict[str, Account]:
    """Return every work's account at the start of `day`.

    The past is the record's where there is one, and the schedule's up to that day. Silence gives no credit
    to a work that waited for one which was not finished.
    """
    reports = defaultdict(list)
    for report in problem.progress:
        if problem.record or counts(report, schedule, day):
            reports[report.work].append(report)
    told = problem.record.told_by_work if problem.record else {}
    found = {}
    sent_to = {}
    for name, work in problem.works.items():
        given = [p for p in schedule.by_work.get(name, ()) if not problem.has_begun(p.teams[0], p.day)]
        past = [*told.get(name, ()), *(piece for piece in given if piece.day < day)]
        ahead = [piece for piece in given if piece.day >= day]
        sent_to[name] = past
        found[name] = account_of(problem, work, past, reports[name], ahead)

    def fell_short(name: str, by: date) -> bool:
        """Whether a work that teams had been sent to by then is still to be finished."""
        earlier = found[name]
        was_tried = any(piece.day <= by for piece in sent_to[name])
        return was_tried and not earlier.is_complete and earlier.left.status in ("open", "on_hold")

    silent = [name for name, own in found.items() if own.left.after and own.assumed and not _worked(reports[name])]
    while held := [n for n in silent if any(fell_short(other, found[n].days[0]) for other in found[n].left.after)]:
        found |= {name: Account(problem.works[name]) for name in held}
        silent = [name for name in silent if name not in held]
    return found


def _worked(reports: Iterable[Progress]) -> bool:
    return any(report.status != "not_done" for report in reports)


def counts(report: Progress, schedule: Schedule, day: date) -> bool:
    """Whether a report is of a day gone by, or of a phase done early that a replan has taken off the schedule."""
    if report.day < day:
        return True
    pieces = schedule.by_work.get(report.work, ())
    still_there = any(piece.phase == report.phase and piece.day >= day for piece in pieces)
    return report.status == "done" and schedule.replanned_from is not None and not still_there


def account_of(
    problem: Problem, work: Work, past: Sequence[Piece], reports: Sequence[Progress], ahead: Sequence[Piece] = ()
) -> Account:
    """Return one work's account from its past stops and its reports.

    A stop with no report is assumed done, unless one of its teams was absent or an earlier phase is unfinished.
    """
    if not past and not reports:
        return Account(work)
    reached = max((report.phase for report in reports if report.status != "not_done"), default=0)
    phases: list[Phase] = []
    assumed: list[Piece] = []
    days: set[date] = set()
    started = 0  # the most teams that have worked on it at once
    for phase in work.phases:
        stops = [piece for piece in past if piece.phase == phase.number]
        said = [report for report in reports if report.phase == phase.number]
        is_passed = phase.number < reached  # a later phase was worked on, so silence means that this one was done
        if is_passed and not stops and not said:
            started = max(started, phase.teams)
            continue
        credible = [] if phases else [piece for piece in stops if not was_absent(problem, piece)]
        own = _phase_account(phase, stops, said, credible)
        days.update(own.days)
        assumed += [] if is_passed else own.assumed
        if own.days:
            started = max(started, phase.teams)
        if own.days and own.minutes_left:
            resumes = _runs_on(problem, stops, [piece for piece in ahead if piece.phase == phase.number])
            phases.append(_rest_of_phase(phase, own.minutes_left, resumes))
        elif own.minutes_left:
            phases.append(phase)
    if not started:
        return Account(work)
    teams = problem.teams
    known = tuple(team for team in crew_of([*past, *ahead]) if team in teams and teams[team].base == work.base)
    crew = known[: max(started, len(work.crew))] or work.crew
    left = replace(work, phases=tuple(phases), crew=crew, materials_date=None, materials_time=None, started=True)
    return Account(left, tuple(assumed), tuple(sorted(days)))


def was_absent(problem: Problem, piece: Piece) -> bool:
    """Whether one of a piece's teams is away on its day, or during any of its hours."""
    teams = [problem.teams[name] for name in piece.teams if name in problem.teams]
    if any(piece.day in team.absent for team in teams):
        return True
    if piece.start is None or piece.end is None:
        return False
    return any(start < piece.end and piece.start < end for team in teams for start, end in team.away_around(piece.day))


def _phase_account(
    phase: Phase, stops: Sequence[Piece], said: Sequence[Progress], credible: Sequence[Piece]
) -> _PhaseAccount:
    """Go through a phase's days. `credible` are the stops that may be assumed done, failing a report."""
    planned: dict[date, int] = defaultdict(int)
    for piece in stops:
        planned[piece.day] += piece.minutes
    reports = list({(report.day, report.early): report for report in said}.values())  # in a table, the last counts
    reported = {report.day for report in reports if not report.early}
    strays = [report for report in reports if report.day not in planned and not report.early]
    silent = _not_spoken_for([piece for piece in credible if piece.day not in reported], strays)
    guesses = [Progress(piece.work, phase.number, piece.day, "done") for piece in silent]
    worked = [report for report in reports if report.status != "not_done"]
    everything = [*worked, *{guess.day: guess for guess in guesses}.values()]
    left = _minutes_left(phase, everything, planned)
    last_day = max(planned, default=date.min)
    is_vouched_for = any(r.status == "done" and r.minutes is None and r.day >= last_day for r in worked)
    if not left and (is_vouched_for or not _minutes_left(phase, worked, planned)):
        silent = []
    return _PhaseAccount(left, [report.day for report in everything], silent)


def _not_spoken_for(silent: Sequence[Piece], strays: Iterable[Progress]) -> list[Piece]:
    """A report for a day with no such stop is about one that was moved: the last before it that has no report."""
    left = sorted(silent, key=lambda piece: piece.when)
    for report in strays:
        minutes = report.minutes or float("inf")
        for piece in reversed([piece for piece in left if piece.day < report.day]):
            if minutes > 1:
                left.remove(piece)
                minutes -= piece.minutes
    return left


def _minutes_left(phase: Phase, worked: Sequence[Progress], planned: dict[date, int]) -> int:
    """Return a phase's minutes on site that these days of work leave to do."""
    left = phase.on_site
    for report in sorted(worked, key=lambda report: (report.day, not report.early)):
        as_shown = report.minutes if report.source == "tablet" or report.early else None
        length = as_shown or planned.get(report.day) or report.minutes or left
        left = max(0, left - length) + report.minutes_left * (report.status == "partly")
    return left if left > len(planned) or not worked else 0  # a minute a piece is only rounding


def _runs_on(problem: Problem, past: Sequence[Piece], ahead: Sequence[Piece]) -> date | None:
    """Return the day on which a begun phase resumes, if it goes on without a pause and its teams are there."""
    if not past or not ahead or not set(ahead[0].teams) <= set(problem.teams):
        return None
    teams = [problem.teams[name] for name in ahead[0].teams]
    days = days_between(past[-1].day + DAY, ahead[-1].day)
    working = [day for day in days if all(team.calendar.is_workday(day) for team in teams)]
    present = not any(day in team.absent for day in working for team in teams)
    present = present and not any(was_absent(problem, piece) for piece in ahead)
    return ahead[0].day if present and working == sorted({piece.day for piece in ahead}) else None


def _rest_of_phase(phase: Phase, left: int, resumes: date | None) -> Phase:
    """The rest of a fixed phase stays fixed only while it runs on; otherwise it takes any day."""
    return replace(
        phase,
        minutes=left * phase.teams,
        fixed_date=phase.fixed_date and resumes,
        shift=None,
        notice_days=0,
        wait_days=0,
        not_before=None,
        optimistic=phase.optimistic and phase.optimistic * left // phase.on_site,
        pessimistic=phase.pessimistic and phase.pessimistic * left // phase.on_site,
        begun=True,
    )
