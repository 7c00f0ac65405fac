"""When each team could work, overtime included, on one line of minutes that runs through nights and days off.

The risk simulation moves thousands of runs along these lines at once, so times are arrays.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime, time
from functools import cached_property
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from geo_scheduler.model import Break, Calendar, Piece, Team, Travel
from geo_scheduler.model.calendar import LONGEST_UNBROKEN, MINUTES_A_DAY, minute_of
from geo_scheduler.model.timeline import ROUNDING

Times = NDArray[np.float64]
NEVER = 1e9  # the line ends with one span that reaches this far, so that any work ends somewhere


class Line:
    """Minutes that do not jump when the clocks change. Lines that begin on the same date agree, in any time zone."""

    def __init__(self, calendar: Calendar, days: Sequence[date]) -> None:
        self.calendar = calendar
        self.days = days
        noon = datetime.combine(days[0], time(12), UTC)
        ahead_of_utc = minute_of(days[0], calendar.local(noon)) - MINUTES_A_DAY // 2
        midnights = list(accumulate(map(calendar.day_length, days), initial=-ahead_of_utc))
        self.midnights = dict(zip(days, midnights, strict=False))
        self.end = midnights[-1] + MINUTES_A_DAY

    def at(self, day: date, minute: int) -> int:
        return self.midnights[day] + self.calendar.steady(day, minute)


@dataclass(frozen=True)
class Spans:
    """Stretches of the line, in order and apart."""

    starts: Times
    ends: Times

    @classmethod
    def of(cls, pairs: Iterable[tuple[float, float]]) -> "Spans":
        kept = np.array([pair for pair in pairs if pair[1] > pair[0]], dtype=float)
        return cls(kept[:, 0], kept[:, 1])

    def __and__(self, other: "Spans") -> "Spans":
        starts = np.union1d(self.starts, other.starts)
        starts = starts[self._hold(starts) & other._hold(starts)]
        return Spans(starts, np.minimum(self.end_of(starts), other.end_of(starts)))

    def _hold(self, times: Times) -> NDArray[np.bool_]:
        return np.equal(self.resume(times), times)

    def _place(self, times: Times | float) -> NDArray[np.intp]:
        """The last span holds all later times too, so that work which never fits still ends somewhere."""
        return np.asarray(np.searchsorted(self.ends[:-1], times, side="right"))

    def resume(self, times: Times | float) -> Times:
        """Return the first moment in a span, at or after each time."""
        return np.maximum(times, self.starts[self._place(times)])

    def end_of(self, times: Times | float) -> Times:
        """Return the end of the span that holds each time, or of the next one."""
        return self.ends[self._place(times)]

    @cached_property
    def _totals(self) -> Times:
        return np.cumsum(self.ends - self.starts)

    def worked(self, times: Times | float) -> Times:
        """Return the minutes in spans up to each time."""
        place = self._place(times)
        return self._totals[place] - (self.ends[place] - np.maximum(times, self.starts[place]))

    def after(self, times: Times | float, minutes: Times | float) -> Times:
        """Return when some minutes in spans have gone by since each time. Negative ones go back."""
        total = self.worked(times) + minutes
        place = np.searchsorted(self._totals[:-1], total)
        return np.where(minutes == 0, times, self.ends[place] - (self._totals[place] - total))


@dataclass(frozen=True)
class Hours:
    """One team's hours. It leaves its base and is back within one of its `outings`; `working` leaves out the breaks."""

    opens: Mapping[date, float]
    closes: Mapping[date, float]
    outings: Spans
    working: Spans

    def at_site(self, out: int, back: int) -> Spans:
        """Return the times at which it could be at a site that is so many minutes from its base."""
        arrives = self.working.after(self.outings.starts, out)
        leaves = np.append(self.working.after(self.outings.ends[:-1], -back), NEVER)
        return Spans(arrives[leaves > arrives], leaves[leaves > arrives])

    @cached_property
    def _days(self) -> tuple[Times, Times]:
        """Its working days as ordinals, and when each opens. The last stands for all that lies past the line."""
        ordinals = [day.toordinal() for day in self.opens]
        return np.array([*ordinals, date.max.toordinal()]), np.array([*self.opens.values(), self.outings.starts[-1]])

    def day_of(self, ends: Times) -> Times:
        """Return the day, as an ordinal, to which work that ends at each time belongs: a night's is the evening's."""
        ordinals, opens = self._days
        return ordinals[np.maximum(0, np.searchsorted(opens, ends) - 1)]

    def opening_from(self, days: Times | float) -> Times:
        """Return when its first working day opens that is on or after each of these ordinals."""
        ordinals, opens = self._days
        return opens[np.minimum(np.searchsorted(ordinals, days), len(opens) - 1)]


def hours_of(team: Team, stops: Mapping[date, Sequence[Piece]], travel: Travel, line: Line) -> Hours:
    """Return a team's hours, given its stops in order on each day. A night's work moves its day, and rest follows."""
    opens: dict[date, float] = {}
    closes: dict[date, float] = {}
    breaks: list[tuple[float, float]] = []
    away: list[tuple[float, float]] = []
    rested = -NEVER
    for day in line.days:
        if day not in stops and not team.works_on(day):
            continue
        calendar = team.calendar.on(day)
        planned = _planned(team, day, stops.get(day, ()), travel)
        pause = _break_of(calendar, planned)
        length = calendar.longest + (pause.end - pause.start if pause else 0) + ROUNDING
        start: float = line.at(day, calendar.day_start)
        end = start + length
        if planned:
            leaves = line.at(day, planned.leaves)
            returns = line.at(day, planned.returns)
            if leaves < start - ROUNDING or returns > end:
                start = leaves
                end = max(returns, leaves + length)
            start = min(leaves, max(start, rested))
            rested = returns + calendar.rest_minutes
        else:
            start = max(start, rested)
        opens[day] = start
        closes[day] = end
        if pause:
            breaks.append((line.at(day, pause.start), line.at(day, pause.start) + pause.end - pause.start))
        away += [(line.at(day, first), line.at(day, last)) for first, last in team.away_around(day)]
    following = [*opens.values(), NEVER][1:]
    days = [(opens[day], min(closes[day], next_opens)) for day, next_opens in zip(opens, following, strict=True)]
    outings = Spans.of([*days, (max([line.end, *closes.values()]), NEVER)]) & Spans.of(_apart_from(away))
    return Hours(opens, closes, outings, outings & Spans.of(_apart_from(breaks)))


@dataclass(frozen=True)
class _Planned:
    """A team's day as it is scheduled, by the clock."""

    leaves: int
    returns: int
    pause: Break | None


def _planned(team: Team, day: date, stops: Sequence[Piece], travel: Travel) -> _Planned | None:
    if not stops or stops[0].start is None or stops[-1].end is None:
        return None
    calendar = team.calendar.on(day)
    usual = Break(calendar.usual_break, calendar.usual_break + calendar.break_minutes)
    pause = stops[0].breaks.get(team.name, usual)
    clock = pause or Break(0, 0)
    leaves = clock.to_clock(clock.to_working(stops[0].start) - travel.between(team.base, stops[0].site))
    returns = clock.to_clock(clock.to_working(stops[-1].end) + travel.between(stops[-1].site, team.base), ending=True)
    return _Planned(leaves, returns, pause)


def _break_of(calendar: Calendar, planned: _Planned | None) -> Break | None:
    """A day that is scheduled with no break needs one before it can be used to the full."""
    if planned and planned.pause:
        return planned.pause
    if calendar.longest <= LONGEST_UNBROKEN:
        return None
    start = calendar.usual_break
    if planned and start + calendar.break_minutes > planned.leaves:
        start = max(start, planned.returns)
    return Break(start, start + calendar.break_minutes)


def _apart_from(gaps: Iterable[tuple[float, float]]) -> Iterator[tuple[float, float]]:
    start = -NEVER
    for first, last in sorted(gap for gap in gaps if gap[1] > gap[0]):
        yield start, first
        start = max(start, last)
    yield start, NEVER
