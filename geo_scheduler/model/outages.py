"""What customers are told of an outage: a round window of time that holds its work."""

from dataclasses import dataclass
from datetime import date

from .calendar import HALF_HOUR
from .problem import Problem
from .schedule import Announced, Piece
from .text import Text
from .wording import day_name


@dataclass(frozen=True)
class LostOutage:
    """An announced window that a schedule does not keep. `message` says why, and what becomes of the outage."""

    work: str
    phase: int
    day: date
    window: Announced
    message: str


@dataclass(frozen=True)
class ProposedDate:
    """A day, with full notice, for an outage that cannot have its fixed date. Only the supervisor changes that."""

    work: str
    phase: int
    fixed_date: date
    day: date

    @property
    def message(self) -> Text:
        return Text(
            "{work}, phase {phase}, cannot have its fixed date, {fixed}. Proposed, with full notice: {day}.",
            work=self.work,
            phase=self.phase,
            fixed=day_name(self.fixed_date),
            day=day_name(self.day),
        )


def is_outage(problem: Problem, piece: Piece) -> bool:
    """Whether customers are without power during a piece. Its work may have left the problem since."""
    work = problem.works.get(piece.work)
    return work is not None and any(phase.outage and phase.number == piece.phase for phase in work.phases)


def lies_within(piece: Piece, start: int, end: int) -> bool:
    return piece.start is not None and piece.end is not None and start <= piece.start and piece.end <= end


def announced_window(problem: Problem, piece: Piece) -> Announced | None:
    """Return the window of an outage's piece: the one promised, while it still holds the piece, or else a new one."""
    if not is_outage(problem, piece):
        return None
    return promised_window(problem, piece) or round_window(problem, piece)


def promised_window(problem: Problem, piece: Piece) -> Announced | None:
    """Return the window that customers have been told of, if the piece lies within it."""
    promises = problem.promises_of(piece.work, piece.phase)
    windows = [Announced(promise.start, promise.end) for promise in promises if promise.day == piece.day]
    if piece.announced:
        windows.append(piece.announced)
    return next((window for window in windows if lies_within(piece, *window)), None)


def round_window(problem: Problem, piece: Piece) -> Announced | None:
    """Return a piece's times, with the margin after them, rounded outward to the half hour."""
    if piece.start is None or piece.end is None:
        return None
    base = problem.bases.get(problem.works[piece.work].base)
    calendar = base.calendar if base else problem.settings.calendar
    margin = problem.settings.outage_margin
    last = max(piece.start, piece.end)  # where the clocks go back, the end may read sooner than the start
    end = max(last + margin, calendar.wall(piece.day, calendar.steady(piece.day, last) + margin))
    end += -end % HALF_HOUR
    end = calendar.wall(piece.day, calendar.steady(piece.day, end))  # never a time that the clocks skip
    return Announced(piece.start - piece.start % HALF_HOUR, end)
