"""What customers are told of an outage: a round window of time that holds its work.

The phases of an outage group are one outage, with one window and one notice.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date

from .calendar import DAY, HALF_HOUR, MINUTES_A_DAY, Calendar
from .problem import Problem, Promise
from .schedule import Announced, Piece, Schedule
from .text import Text, clock
from .wording import day_name

ANY_HOUR = Announced(0, 2 * MINUTES_A_DAY)  # all that is promised of an outage that was published with no times


@dataclass(frozen=True)
class LostOutage:
    """An announced window that a schedule does not keep. `message` says why, and what becomes of the outage.

    A shared outage goes by its first member. With `left_out`, the others keep the window, and this one is not in it.
    """

    work: str
    phase: int
    day: date
    window: Announced
    message: str
    left_out: bool = False


@dataclass(frozen=True)
class ProposedDate:
    """A day, with full notice, for an outage that cannot have its fixed date. Only the supervisor changes that.

    The date of a shared outage is for all of its `group`: this work, and the `others`.
    """

    work: str
    phase: int
    fixed_date: date
    day: date
    group: str = ""
    others: tuple[str, ...] = ()

    @property
    def works(self) -> tuple[str, ...]:
        return self.work, *self.others

    @property
    def message(self) -> Text:
        if self.group:
            return Text(
                "The shared outage {group} ({works}) cannot have its fixed date, {fixed}. "
                "Proposed for all of it, with full notice: {day}.",
                group=self.group,
                works=", ".join(self.works),
                fixed=day_name(self.fixed_date),
                day=day_name(self.day),
            )
        return Text(
            "{work}, phase {phase}, cannot have its fixed date, {fixed}. Proposed, with full notice: {day}.",
            work=self.work,
            phase=self.phase,
            fixed=day_name(self.fixed_date),
            day=day_name(self.day),
        )


def lost_verdict(lost: Collection[LostOutage]) -> Text:
    if count := sum(not one.left_out for one in lost):
        return Text("Announced outages that are not kept: {count}. Tell their customers.", count=count)
    return Text("Phases that are not in the window announced for their shared outage: {count}.", count=len(lost))


def is_outage(problem: Problem, piece: Piece) -> bool:
    """Whether customers are without power during a piece. Its work may have left the problem since."""
    work = problem.works.get(piece.work)
    return work is not None and any(phase.outage and phase.number == piece.phase for phase in work.phases)


def lies_within(piece: Piece, start: int, end: int) -> bool:
    return piece.start is not None and piece.end is not None and start <= piece.start and piece.end <= end


def group_of(problem: Problem, piece: Piece) -> str:
    """Return the name of the shared outage that a piece belongs to, if any."""
    work = problem.works.get(piece.work)
    phases = work.phases if work else ()
    return next((phase.outage_group for phase in phases if phase.number == piece.phase and not phase.begun), "")


def members_by_phase(problem: Problem) -> dict[tuple[str, int], set[tuple[str, int]]]:
    """Return all the members of each phase's shared outage, itself included. Each is a work and a phase."""
    groups = ({(work.name, phase.number) for work, phase in members} for members in problem.outage_groups.values())
    return {member: group for group in groups for member in group}


def sharing(problem: Problem, piece: Piece, schedule: Schedule) -> list[Piece]:
    """Return the pieces that are done in one outage with this one, itself included, in order of time."""
    others = (
        other
        for work, phase in problem.outage_groups.get(group_of(problem, piece), ())
        for other in schedule.by_work.get(work.name, ())
        if (other.phase, other.day) == (phase.number, piece.day) and other != piece
    )
    return sorted([piece, *others], key=lambda one: (one.when, one.work))


def marks_of(problem: Problem, piece: Piece) -> list[Promise]:
    """Return what the supervisor has marked as announced of a piece's outage. To mark one member is to mark all."""
    members = problem.outage_groups.get(group_of(problem, piece))
    if not members:
        return problem.promises_of(piece.work, piece.phase)
    return [mark for work, phase in members for mark in problem.promises_of(work.name, phase.number)]


def announced_window(problem: Problem, piece: Piece, schedule: Schedule | None = None) -> Announced | None:
    """Return the window of a piece's outage: the one promised, while it still holds the work, or else a new one."""
    if not is_outage(problem, piece):
        return None
    pieces = sharing(problem, piece, schedule or Schedule())
    return promised_window(problem, *pieces) or round_window(problem, *pieces)


def promised_window(problem: Problem, *pieces: Piece) -> Announced | None:
    """Return the window that customers have been told of, if these pieces of one outage all lie within it."""
    first = pieces[0]
    windows = [Announced(mark.start, mark.end) for mark in marks_of(problem, first) if mark.day == first.day]
    windows += [piece.announced for piece in pieces if piece.announced]
    return next((window for window in windows if all(lies_within(piece, *window) for piece in pieces)), None)


def round_window(problem: Problem, *pieces: Piece) -> Announced | None:
    """Return the times of an outage's pieces, with the margin after them, rounded outward to the half hour."""
    times = _times_of(pieces)
    if not times:
        return None
    day = pieces[0].day
    calendar = _calendar_of(problem, pieces[0])
    margin = problem.settings.outage_margin
    first = min(start for start, _ in times)
    last = max(map(max, times))  # where the clocks go back, an end may read sooner than its start
    end = max(last + margin, calendar.wall(day, calendar.steady(day, last) + margin))
    end += -end % HALF_HOUR
    end = calendar.wall(day, calendar.steady(day, end))  # never a time that the clocks skip
    return Announced(first - first % HALF_HOUR, end)


def minutes_without_power(problem: Problem, pieces: Sequence[Piece]) -> int:
    """Return the real minutes from the first start of a shared outage's pieces to their last end."""
    times = _times_of(pieces)
    longest = max(piece.minutes for piece in pieces)
    if not times:
        return longest
    day = pieces[0].day
    calendar = _calendar_of(problem, pieces[0])
    first = min(start for start, _ in times)
    last = max(end for _, end in times)
    return max(longest, calendar.steady(day, last) - calendar.steady(day, first))


def customers_of(problem: Problem, pieces: Sequence[Piece]) -> int:
    """Return how many lose power for the pieces of one outage. They are the same people, so the most counts once."""
    return max(problem.works[piece.work].phase(piece.phase).customers for piece in pieces)


def _times_of(pieces: Sequence[Piece]) -> list[tuple[int, int]]:
    return [(piece.start, piece.end) for piece in pieces if piece.start is not None and piece.end is not None]


def _calendar_of(problem: Problem, piece: Piece) -> Calendar:
    base = problem.bases.get(problem.works[piece.work].base)
    return base.calendar if base else problem.settings.calendar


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
    return any(mark.day == piece.day and lies_within(piece, mark.start, mark.end) for mark in marks_of(problem, piece))


def is_announced(problem: Problem, pieces: Sequence[Piece], today: date) -> bool:
    """Whether customers have heard of an outage's pieces: they are marked so, or were published inside their notice."""
    due = notify_by(problem, pieces[0])
    is_due = due is not None and due < today
    return all(is_marked(problem, piece) for piece in pieces) or bool(is_due and promised_window(problem, *pieces))


def window_name(day: date, window: Announced) -> Text:
    """Return a window as customers are told it: its date, and then its times."""
    name = day_name(day + DAY * (window.start // MINUTES_A_DAY))
    if window == ANY_HOUR:
        return name
    return Text("{day}, {start}–{end}", day=name, start=clock(window.start), end=clock(window.end))
