"""A team's day by the clock: its limits, and its drives, stops, waits and break.

Whatever shows a day, or changes one by hand, reads it here. Only the checker and the optimiser's kernels keep their
own account, so that each is a check on the other.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import UTC, date, datetime, timedelta
from functools import cached_property
from typing import Literal, TypeAlias
from zoneinfo import ZoneInfo

from .calendar import LONGEST_UNBROKEN, MINUTES_A_DAY, Break, Calendar, Window, moment_of
from .clock_changes import NOON
from .problem import Problem
from .review import TeamDay
from .schedule import Piece
from .teams import Team
from .works import Phase

Kind: TypeAlias = Literal["drive", "work", "wait", "break", "reserve", "away"]
ROUNDING = 2  # minutes by which a day may seem to pass its limit, one at each end
ANY_TIME = Window(0, 2 * MINUTES_A_DAY)
LEAST_CLOCK_CHANGE = 30  # minutes
NO_BREAK = Break(0, 0)


@dataclass(frozen=True)
class Limits:
    """What one team's day allows. Times are as the clocks show them, and lengths are true over a change of clocks.

    `calendar` has the hours of that `day`. `pause` is the team's break, and `away` its absences around that day.
    """

    calendar: Calendar
    day: date
    noon: int
    pause: Break | None
    away: tuple[tuple[int, int], ...] = ()

    @property
    def opens(self) -> int:
        return self.calendar.day_start

    @property
    def normal(self) -> int:
        """The minutes of a day with no overtime, less the break."""
        return self.calendar.day_minutes

    @property
    def longest(self) -> int:
        return self.calendar.longest

    def with_break(self, pause: Break | None) -> "Limits":
        return replace(self, pause=pause)

    def break_at(self, start: int) -> Break:
        """Return a break of the right length that begins at a clock time."""
        return Break(start, self.wall(self.steady(start) + self.calendar.break_minutes))

    def steady(self, minute: int, *, not_before: int | None = None) -> int:
        """Return a clock time on a clock that never jumps. Of an hour that comes twice, `not_before` tells which."""
        first = self.calendar.steady(self.day, minute)
        if not_before is None or first >= not_before - ROUNDING:
            return first
        return self.calendar.steady(self.day, minute, second_time=True)

    def wall(self, steady: int) -> int:
        return self.calendar.wall(self.day, steady)

    @cached_property
    def steady_pause(self) -> Break:
        """The break on the steady clock; with no break, one of no length."""
        if not self.pause:
            return NO_BREAK
        start = self.steady(self.pause.start)
        return Break(start, self.steady(self.pause.end, not_before=start + self.calendar.break_minutes))

    def later(self, minute: int, minutes: int, *, ending: bool = False) -> int:
        """Return the clock time after some minutes of driving or work, which stand still during the break.

        What is `ending` as the break begins ends before it; what starts then starts after it.
        """
        pause = self.steady_pause
        return self.wall(pause.to_clock(pause.to_working(self.steady(minute)) + minutes, ending=ending))

    def between(self, first: int, last: int) -> int:
        """Return the minutes from one clock time to another, less the break. They are negative if `last` is sooner."""
        pause = self.steady_pause
        return pause.to_working(self.steady(last)) - pause.to_working(self.steady(first))

    @property
    def normal_end(self) -> int:
        """When the shift ends."""
        return self._end_of(self.normal)

    @property
    def closes(self) -> int:
        """When the team must be back, with all its overtime."""
        return self._end_of(self.longest)

    def _end_of(self, minutes: int) -> int:
        """Long hours have room for a break, whether or not the team is out long enough to take it."""
        has_break = minutes > LONGEST_UNBROKEN or self.pause is not None
        return self.wall(self.steady(self.opens) + minutes + self.calendar.break_minutes * has_break)

    def absence_within(self, first: int, last: int) -> tuple[int, int] | None:
        """Return the first absence that overlaps the time between two clock times."""
        return next(((start, end) for start, end in self.away if start < last and first < end), None)

    @property
    def longest_stretch(self) -> tuple[int, int]:
        """The clock times of the longest part of its hours that no absence interrupts."""
        stretches = []
        first = self.opens
        for start, end in self.away:
            if start < self.closes and end > first:
                stretches.append((first, max(first, start)))
                first = min(end, self.closes)
        return max([*stretches, (first, self.closes)], key=lambda stretch: stretch[1] - stretch[0])

    def allow(self, leaves: int, returns: int) -> bool:
        is_in_hours = self.between(self.opens, leaves) >= 0 and self.between(returns, self.closes) >= 0
        return is_in_hours and not self.absence_within(leaves, returns)

    def instants(self, piece: Piece) -> tuple[datetime, datetime] | None:
        """Return when a piece starts and ends, in UTC. Its length tells which of an hour that comes twice is meant."""
        if piece.start is None or piece.end is None:
            return None
        start = self.steady(piece.start)
        pause = self.steady_pause
        due = pause.to_clock(pause.to_working(start) + piece.minutes, ending=True)
        end = self.steady(piece.end, not_before=due)
        if end - due >= LEAST_CLOCK_CHANGE:
            start = self.steady(piece.start, not_before=start + LEAST_CLOCK_CHANGE)
        return self.instant(start), self.instant(end)

    def instant(self, steady: int) -> datetime:
        zone = ZoneInfo(self.calendar.timezone) if self.calendar.timezone else None
        return moment_of(self.day, NOON).replace(tzinfo=zone).astimezone(UTC) + timedelta(minutes=steady - NOON)

    def is_exceeded_by(self, load: int) -> bool:
        return load > self.longest + ROUNDING

    def window_of(self, phase: Phase) -> Window:
        """Return the clock times between which a phase's shift lets it start."""
        if phase.shift == "morning":
            return Window(ANY_TIME.earliest, self.noon - 1)
        if phase.shift == "afternoon":
            return Window(self.noon, ANY_TIME.latest)
        return phase.shift or ANY_TIME


def limits_of(problem: Problem, team: Team, day: date, stops: Iterable[Piece] = ()) -> Limits:
    """Return a team's limits, with the break that its `stops` give it, or else with one at the usual time."""
    calendar = team.calendar.on(day)
    noon = problem.bases[team.base].calendar.afternoon_start
    limits = Limits(calendar, day, noon, None, tuple(team.away_around(day)))
    for stop in stops:
        if team.name in stop.breaks:
            return limits.with_break(stop.breaks[team.name])
    return limits.with_break(limits.break_at(calendar.usual_break)) if calendar.break_minutes else limits


@dataclass(frozen=True)
class Span:
    """A stretch of the day with no break inside it.

    A drive goes from `origin` to `site`; anything else is at `site`. `number` counts the stops from 1, and a drive or
    a wait has that of the stop it leads to. Where the break cuts something in two, `done` of its `minutes` came before.
    """

    kind: Kind
    start: int
    end: int
    minutes: int
    site: str = ""
    origin: str = ""
    number: int = 0
    done: int = 0


@dataclass(frozen=True)
class Leg:
    """A drive of `minutes`, and the stop that it leads to; on the way home there is none."""

    origin: str
    site: str
    minutes: int
    stop: Piece | None


@dataclass(frozen=True)
class Timeline:
    """One team's day. If its stops have no clock times, they are laid end to end from the start of the day."""

    day: TeamDay
    limits: Limits

    @property
    def legs(self) -> list[Leg]:
        """From the base, by each stop, and back."""
        sites = self.day.sites
        stops = [*self.day.stops, None]
        return [Leg(sites[n], sites[n + 1], minutes, stops[n]) for n, minutes in enumerate(self.day.drives)]

    @property
    def pause(self) -> Break | None:
        """The team's break, if it has stops at clock times and takes one."""
        return None if self.day.leaves is None else self.limits.pause

    @property
    def is_on_call(self) -> bool:
        """Whether the team has only its reserve, and so waits at its base for emergencies."""
        return bool(self.day.reserve) and not self.day.stops

    @property
    def absences(self) -> list[tuple[int, int]]:
        """The clock times between which the team is away on this date, if that is not the whole of it."""
        on_date = [(max(start, 0), min(end, MINUTES_A_DAY)) for start, end in self.limits.away]
        return [(start, end) for start, end in on_date if 0 < end - start < MINUTES_A_DAY]

    @property
    def spans(self) -> list[Span]:
        """The day in order of time, then its reserve, then its absences within the shift.

        A team drives on as soon as a stop ends, and waits there.
        """
        spans, back = self._route()
        if self.pause:
            pause = self.limits.steady_pause
            spans.append(Span("break", pause.start, pause.end, pause.end - pause.start))
        spans.sort(key=lambda span: span.start)
        spans += self._reserve(back)
        wall = self.limits.wall
        return [replace(span, start=wall(span.start), end=wall(span.end)) for span in spans] + list(self._away())

    def _route(self) -> tuple[list[Span], int]:
        """Return the drives, waits and stops, and the return, on the steady clock."""
        day = self.day
        pause = self.limits.steady_pause
        now = self.limits.steady(self.limits.opens if day.leaves is None else day.leaves)
        spans: list[Span] = []
        for number, leg in enumerate(self.legs, 1):
            spans += self._cut(Span("drive", now, now, leg.minutes, leg.site, leg.origin, number))
            now = pause.to_clock(pause.to_working(now) + leg.minutes)
            if leg.stop is None:
                break
            if leg.stop.start is not None and day.leaves is not None:
                start = self.limits.steady(leg.stop.start, not_before=now)
                waits = pause.to_working(start) - pause.to_working(now)
                spans += self._cut(Span("wait", now, now, waits, leg.site, number=number))
                now = start
            spans += self._cut(Span("work", now, now, leg.stop.minutes, leg.site, number=number))
            now = pause.to_clock(pause.to_working(now) + leg.stop.minutes)
        return spans, now

    def _reserve(self, back: int) -> Iterator[Span]:
        """The reserve has no time of its own. It is shown before a late departure if it fits there, else at the end."""
        day = self.day
        limits = self.limits
        pause = limits.steady_pause
        opens = limits.steady(limits.opens)
        before_leaving = pause.to_working(back) - pause.to_working(opens) - (day.load - day.reserve)
        before_leaving -= sum(limits.between(span.start, span.end) for span in self._away() if span.start < back)
        now = opens if before_leaving >= day.reserve else back
        left = day.reserve
        for start, end in self.absences:
            held = min(left, max(0, pause.to_working(start) - pause.to_working(now)))
            yield from self._cut(Span("reserve", now, now, held, day.base))
            left -= held
            now = max(now, end)
        yield from self._cut(Span("reserve", now, now, left, day.base))

    def _away(self) -> Iterator[Span]:
        for start, end in self.absences:
            first = max(start, self.limits.opens)
            last = min(end, max(self.limits.normal_end, self.day.returns or 0))
            if first < last:
                yield Span("away", first, last, last - first)

    def _cut(self, whole: Span) -> Iterator[Span]:
        """Yield something that starts at `whole.start` and takes its minutes, in two parts if the break falls in it."""
        pause = self.limits.steady_pause
        begun = pause.to_working(whole.start)
        start = pause.to_clock(begun)
        end = pause.to_clock(begun + whole.minutes, ending=True)
        parts = [(start, pause.start), (pause.end, end)] if pause.within(start, end) else [(start, end)]
        for first, last in parts:
            if last > first:
                yield replace(whole, start=first, end=last, done=pause.to_working(first) - begun)

    def at(self, minute: int) -> Span | None:
        """Return what the team is at, or None if it is at its base. During the break that is what it goes on with."""
        if self.day.leaves is None or self.day.returns is None or not self.day.leaves < minute < self.day.returns:
            return None
        return next((span for span in self.spans if span.kind in ("drive", "wait", "work") and minute < span.end), None)


def timeline_of(problem: Problem, day: TeamDay) -> Timeline:
    limits = limits_of(problem, problem.teams[day.team], day.day, day.stops)
    if limits.pause and not any(day.team in stop.breaks for stop in day.stops):
        if day.leaves is not None and day.returns is not None:
            is_taken = limits.pause.within(day.leaves, day.returns) > 0
        else:
            is_taken = max(limits.normal, day.load) > LONGEST_UNBROKEN
        limits = limits if is_taken else limits.with_break(None)
    return Timeline(day, limits)


def idle_day(team: Team, day: date) -> TeamDay:
    """Return the day of a team that has no stop and no reserve."""
    return TeamDay(team.name, team.base, day, (), (), None, None, 0, 0, 0)
