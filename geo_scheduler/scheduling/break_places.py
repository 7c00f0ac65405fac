"""Finding a team's break a place among stops whose starts are settled, as after a change by hand or an emergency."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

from geo_scheduler.model import Break, Phase, Piece, Problem, Window
from geo_scheduler.model.calendar import HALF_HOUR, LONGEST_UNBROKEN
from geo_scheduler.model.timeline import Limits

Drive = Callable[[str, str], int]


class Flaws(NamedTuple):
    """What is wrong with a day, gravest first, so that the least is the best."""

    clashes: int  # stops that overlap, a break where none may be, or none where one must be
    off_hours: int
    beyond_window: int  # minutes
    stops_changed: int
    minutes_out: int


class Placed(NamedTuple):
    flaws: Flaws
    pause: Break | None
    stops: list[Piece]


def may_hold_break(phase: Phase, minutes: int) -> bool:
    """Customers do not wait through a meal, unless the outage is too long to go without one."""
    return not phase.outage or minutes > LONGEST_UNBROKEN


def beyond_window(limits: Limits, start: int) -> int:
    """Return the minutes by which a break that begins then misses its window."""
    window = limits.calendar.break_starts
    return max(0, window.earliest - start, start - window.latest)


@dataclass(frozen=True)
class BreakPlacer:
    """For one team's day. `limits` has the break as it was, which stays unless another place is better.

    No stop's start changes. The end of one that the team does alone goes with the break, unless it is `settled`.
    """

    problem: Problem
    base: str
    limits: Limits
    drive: Drive
    settled: Sequence[Piece] = ()
    is_owed: bool = False  # whether the team takes a break however short these stops are

    def place(self, stops: Sequence[Piece], not_before: int = 0) -> Placed:
        """Return the best place for the break among these stops, which have clock times and are in order."""
        target = self._target(stops)
        starts = sorted({target, *self._starts(stops)}, key=lambda start: (abs(start - target), start))
        breaks = [self.limits.break_at(start) for start in starts] if self.limits.calendar.break_minutes else []
        as_it_was = [self.limits.pause] if self.limits.pause else []
        allowed = [pause for pause in (*as_it_was, *breaks) if pause.start >= not_before]
        options = [*allowed, None] if as_it_was else [None, *allowed]
        return min((self.judge(stops, pause) for pause in options), key=lambda placed: placed.flaws)

    def judge(self, stops: Sequence[Piece], pause: Break | None) -> Placed:
        """Return the day as it would be with this break."""
        limits = self.limits.with_break(pause)
        timed = [self._timed(stop, limits) for stop in stops]
        leaves, returns = self._trip(timed, limits)
        out = limits.steady(returns) - limits.steady(leaves)
        clashes = sum(not self._goes_with(stop, limits) for stop in timed)
        for one, other in pairwise(timed):
            clashes += _end(one) > _start(other) or limits.between(_end(one), _start(other)) < self._leg(one, other)
        if pause:
            clashes += limits.absence_within(pause.start, pause.end) is not None
        else:
            clashes += bool(limits.calendar.break_minutes) and (self.is_owed or out > LONGEST_UNBROKEN)
        is_moved = self._is_moved(stops)
        is_needless = pause is not None and not pause.within(leaves, returns) and out <= LONGEST_UNBROKEN
        if pause and is_moved:
            beyond = max(0, abs(pause.start - self._target(stops)) - 2 * HALF_HOUR)
        else:
            beyond = beyond_window(limits, pause.start) if pause else 0
        flaws = Flaws(
            clashes=clashes + (is_needless and not self.is_owed),
            off_hours=limits.absence_within(leaves, returns) is not None
            if is_moved
            else not limits.allow(leaves, returns),
            beyond_window=beyond,
            stops_changed=sum(new != old for new, old in zip(timed, stops, strict=True)),
            minutes_out=out,
        )
        return Placed(flaws, pause, timed)

    def _leg(self, one: Piece, other: Piece) -> int:
        return self.drive(one.site, other.site)

    def _trip(self, stops: Sequence[Piece], limits: Limits) -> tuple[int, int]:
        leaves = limits.later(_start(stops[0]), -self.drive(self.base, stops[0].site))
        returns = limits.later(max(map(_end, stops)), self.drive(stops[-1].site, self.base), ending=True)
        return leaves, returns

    def _phase(self, stop: Piece) -> Phase:
        """A stop of no known work is a call-out that is only being considered, and it is not broken."""
        work = self.problem.works.get(stop.work)
        return next((p for p in (work.phases if work else ()) if p.number == stop.phase), Phase(0, 0, outage=True))

    def _timed(self, stop: Piece, limits: Limits) -> Piece:
        if len(stop.teams) > 1 or stop in self.settled:
            return stop
        return replace(stop, end=limits.later(_start(stop), stop.minutes, ending=True))

    def _goes_with(self, stop: Piece, limits: Limits) -> bool:
        pause = limits.pause
        if limits.later(_start(stop), stop.minutes, ending=True) != stop.end:
            return False
        if not pause or not pause.within(_start(stop), _end(stop)):
            return True
        is_together = len(stop.teams) == 1 or stop in self.settled or pause == self.limits.pause
        return is_together and _start(stop) < pause.start and may_hold_break(self._phase(stop), stop.minutes)

    def _is_moved(self, stops: Sequence[Piece]) -> bool:
        """Whether a start time has taken the day out of the team's hours."""
        unbroken = self.limits.with_break(None)
        trips = (self._trip([stop], unbroken) for stop in stops if isinstance(self._phase(stop).shift, Window))
        return any(leaves < unbroken.opens or returns > unbroken.closes for leaves, returns in trips)

    def _target(self, stops: Sequence[Piece]) -> int:
        """Return the time to prefer: the usual one, or half way through a day that has moved."""
        if not self._is_moved(stops):
            return self.limits.calendar.usual_break
        return (_start(stops[0]) + _end(stops[-1])) // 2 // HALF_HOUR * HALF_HOUR

    def _starts(self, stops: Sequence[Piece]) -> Iterator[int]:
        """Yield the window's edges, and the times just before and after each stop and each drive."""
        length = self.limits.calendar.break_minutes
        unbroken = self.limits.with_break(None)
        yield from self.limits.calendar.break_starts
        yield _start(stops[0]) - self.drive(self.base, stops[0].site) - length
        for stop in stops:
            yield _start(stop) - length
            yield unbroken.later(_start(stop), stop.minutes)
        yield unbroken.later(_start(stops[-1]), stops[-1].minutes + self.drive(stops[-1].site, self.base))


def _start(stop: Piece) -> int:
    return stop.start or 0


def _end(stop: Piece) -> int:
    return stop.end or 0
