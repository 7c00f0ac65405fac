"""The days to which each outage of a schedule could move. It errs on the safe side, and takes no search to tell."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from math import ceil

from geo_scheduler.model import DAY, Announced, Calendar, Case, Phase, Piece, Problem, Schedule, Team, Work
from geo_scheduler.model.outages import announced_window, notify_by, promised_window
from geo_scheduler.model.works import MIN_PIECE
from geo_scheduler.scheduling.chains import last_day


@dataclass(frozen=True)
class Leeway:
    """An outage that could be on any day from `first` to `last`, notice aside. With a `window`, it is announced.

    A fixed date does not bind it, since the supervisor may change one that customers have not heard of.
    """

    piece: Piece
    work: Work
    phase: Phase
    first: date
    last: date
    window: Announced | None
    teams: Sequence[Team]

    @property
    def site(self) -> str:
        return self.work.site_of(self.phase)

    def teams_on(self, day: date) -> list[Team]:
        """Return its possible teams that are there all day. A fixed date may be a day off."""
        return [
            team
            for team in self.teams
            if (team.works_on(day) or (day == self.phase.fixed_date and day not in team.absent))
            and not any(away.start.date() <= day <= away.end.date() for away in team.part_absences)
        ]


def is_tied(problem: Problem, piece: Piece) -> bool:
    """Whether a piece must stay on its day: by a fixed date, a pin or a promise."""
    is_fixed = problem.works[piece.work].phase(piece.phase).fixed_date is not None
    return is_fixed or _is_pinned(problem, piece) or _window_told(problem, piece) is not None


def _is_pinned(problem: Problem, piece: Piece) -> bool:
    return any((pin.work, pin.phase) == (piece.work, piece.phase) for pin in problem.pins)


def _window_told(problem: Problem, piece: Piece) -> Announced | None:
    """Return the window that customers have heard of, or will have once a workspace's schedule is published."""
    work = problem.works[piece.work]
    due = notify_by(problem, piece)
    is_agreed = problem.record is not None and work.phase(piece.phase).fixed_date is not None
    is_due = due < problem.first_day(work.base) if due else is_agreed
    return announced_window(problem, piece) if is_due else promised_window(problem, piece)


def leeways(ahead: Case, future: Schedule) -> list[Leeway]:
    """Return the outages that are done in one go and are not shared, in order of time."""
    problem = ahead.problem
    successors = defaultdict(list)
    for work in problem.works.values():
        for name in work.after:
            successors[name].append(work)
    found = []
    for name, pieces in future.by_work.items():
        work = problem.works[name]
        for phase in work.phases:
            own = [piece for piece in pieces if piece.phase == phase.number]
            is_separate = phase.outage and not (phase.begun or phase.outage_group or work.call_out)
            if not is_separate or len(own) != 1 or own[0].start is None:
                continue
            piece = own[0]
            first = last = piece.day
            window = _window_told(problem, piece)
            if not window and not _is_pinned(problem, piece):
                first = min(first, _first_day(ahead, future, piece))
                last = max(last, _last_day(ahead, future, piece, successors[name]))
            crew = work.crew[: phase.teams]
            teams = [team for team in problem.teams_for(work) if len(crew) < phase.teams or team.name in crew]
            found.append(Leeway(piece, work, phase, first, last, window, teams))
    return sorted(found, key=lambda one: (one.piece.when, one.piece.work))


def _first_day(ahead: Case, future: Schedule, piece: Piece) -> date:
    """Its predecessors stay where they are, and each phase before it takes whole days."""
    problem = ahead.problem
    work = problem.works[piece.work]
    calendar = problem.bases[work.base].calendar
    ends = [last_day(problem, name, future) for name in work.after]
    if None in ends:
        return piece.day
    ended = max(filter(None, ends), default=None)
    for phase in work.phases:
        day = problem.earliest_day(work, phase)
        if work.materials_time is not None and day == work.materials_date:
            day += DAY
        if ended:
            day = max(day, ended + max(1, phase.wait_days) * DAY)
        if phase.number == piece.phase:
            break
        ended = _after_workdays(calendar, day - DAY, _days_for(ahead, work, phase))
        ended = max([ended, *_held(problem, future, work, phase)])
    return day


def _last_day(ahead: Case, future: Schedule, piece: Piece, successors: Sequence[Work]) -> date:
    """Its successors stay where they are, and each phase after it takes whole days."""
    problem = ahead.problem
    work = problem.works[piece.work]
    calendar = problem.bases[work.base].calendar
    day = min(work.deadline - DAY * (work.deadline_time is not None), problem.settings.schedule_until)
    for successor in successors:
        pieces = future.by_work.get(successor.name)
        day = min(day, pieces[0].day - max(1, successor.phases[0].wait_days) * DAY if pieces else piece.day)
    for phase in reversed([phase for phase in work.phases if phase.number > piece.phase]):
        starts = _after_workdays(calendar, day + DAY, -_days_for(ahead, work, phase))
        day = min([starts, *_held(problem, future, work, phase)]) - max(1, phase.wait_days) * DAY
    return day


def _held(problem: Problem, future: Schedule, work: Work, phase: Phase) -> list[date]:
    """Return a phase's days, if it cannot be moved by itself."""
    pieces = (piece for piece in future.by_work[work.name] if piece.phase == phase.number)
    return [piece.day for piece in pieces if phase.outage_group or is_tied(problem, piece)]


def _days_for(ahead: Case, work: Work, phase: Phase) -> int:
    hours = ahead.problem.bases[work.base].calendar.day_minutes
    return ceil(phase.on_site / max(MIN_PIECE, hours - ahead.travel.round_trip(work.base, work.site_of(phase))))


def _after_workdays(calendar: Calendar, day: date, count: int) -> date:
    """Return the working day that is so many after a day, or before it."""
    step = DAY if count > 0 else -DAY
    for _ in range(abs(count)):
        day += step
        while not calendar.is_workday(day):
            day += step
    return day
