"""What customers are told of an outage: a round window of time that holds its work."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date

from .calendar import DAY, HALF_HOUR, MINUTES_A_DAY
from .problem import Problem
from .schedule import Announced, Piece
from .text import Text, clock
from .wording import day_name

ANY_HOUR = Announced(0, 2 * MINUTES_A_DAY)  # all that is promised of an outage that was published with no times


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


def lost_verdict(lost: Collection[LostOutage]) -> Text:
    return Text("Announced outages that are not kept: {count}. Tell their customers.", count=len(lost))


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


def date_of(piece: Piece) -> date:
    """Return the date on which customers lose power. A piece that starts after midnight is on the evening's day."""
    return piece.day + DAY * ((piece.start or 0) // MINUTES_A_DAY)


def notify_by(problem: Problem, piece: Piece) -> date | None:
    """Return the last day on which an outage can be announced with full notice, if it needs any."""
    work = problem.works[piece.work]
    days = work.phase(piece.phase).notice_days
    return problem.after_notice(work.base, date_of(piece), -days) if days else None


def is_marked(problem: Problem, piece: Piece) -> bool:
    """Whether the supervisor has said that a piece's window is announced."""
    promises = problem.promises_of(piece.work, piece.phase)
    return any(promise.day == piece.day and lies_within(piece, promise.start, promise.end) for promise in promises)


def is_announced(problem: Problem, piece: Piece, today: date) -> bool:
    """Whether customers have heard of a piece: it is marked so, or it was published when its notice fell due."""
    due = notify_by(problem, piece)
    return is_marked(problem, piece) or bool(due and due < today and promised_window(problem, piece))


def window_name(day: date, window: Announced) -> Text:
    """Return a window as customers are told it: its date, and then its times."""
    name = day_name(day + DAY * (window.start // MINUTES_A_DAY))
    if window == ANY_HOUR:
        return name
    return Text("{day}, {start}–{end}", day=name, start=clock(window.start), end=clock(window.end))
