"""A team's day by the clock: its limits, and its drives, stops, waits and break.

Whatever shows a day, or changes one by hand, reads it here. Only the checker and the optimiser's kernels keep their
own account, so that each is a check on the other.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from typing import Literal, TypeAlias

from .calendar import MINUTES_A_DAY, Break, Window
from .problem import Problem
from .review import TeamDay
from .schedule import Piece
from .teams import Team
from .works import Phase

Kind: TypeAlias = Literal["drive", "work", "wait", "break", "reserve"]
ROUNDING = 2  # minutes by which a day may seem to pass its limit, one at each end
ANY_TIME = Window(0, 2 * MINUTES_A_DAY)


@dataclass(frozen=True)
class Limits:
    """What one team's day allows. `opens` and `noon` are clock times; `normal` and `longest` leave out the break."""

    opens: int
    noon: int
    normal: int
    longest: int
    pause: Break

    def later(self, minute: int, minutes: int, *, ending: bool = False) -> int:
        """Return the clock time after some minutes of driving or work, which stand still during the break.

        What is `ending` as the break begins ends before it; what starts then starts after it.
        """
        return self.pause.to_clock(self.pause.to_working(minute) + minutes, ending=ending)

    def between(self, first: int, last: int) -> int:
        """Return the minutes from one clock time to another, less the break. They are negative if `last` is sooner."""
        return self.pause.to_working(last) - self.pause.to_working(first)

    @property
    def normal_end(self) -> int:
        return self.later(self.opens, self.normal, ending=True)

    @property
    def closes(self) -> int:
        """When the team must be back, with all its overtime."""
        return self.later(self.opens, self.longest, ending=True)

    def allow(self, leaves: int, returns: int) -> bool:
        return self.between(self.opens, leaves) >= 0 and self.between(returns, self.closes) >= 0

    def is_exceeded_by(self, load: int) -> bool:
        return load > self.longest + ROUNDING

    def window_of(self, phase: Phase) -> Window:
        """Return the clock times between which a phase's shift lets it start."""
        if phase.shift == "morning":
            return Window(ANY_TIME.earliest, self.noon - 1)
        if phase.shift == "afternoon":
            return Window(self.noon, ANY_TIME.latest)
        return phase.shift or ANY_TIME


def limits_of(problem: Problem, team: Team, day: date) -> Limits:
    return Limits(
        opens=team.calendar.day_start,
        noon=problem.bases[team.base].calendar.afternoon_start,
        normal=team.calendar.day_minutes,
        longest=team.calendar.longest,
        pause=problem.break_on(team.base, day),
    )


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
        """The break, if the team is out during it."""
        is_taken = self.limits.pause.within(self.day.leaves or 0, self.day.returns or 0)
        return self.limits.pause if is_taken else None

    @property
    def spans(self) -> list[Span]:
        """The day in order of time, and then its reserve. A team drives on as soon as a stop ends, and waits there."""
        day, limits = self.day, self.limits
        now = limits.opens if day.leaves is None else day.leaves
        spans: list[Span] = []
        for number, leg in enumerate(self.legs, 1):
            spans += self._cut(Span("drive", now, now, leg.minutes, leg.site, leg.origin, number))
            now = limits.later(now, leg.minutes)
            if leg.stop is None:
                break
            if leg.stop.start is not None and day.leaves is not None:
                spans += self._cut(Span("wait", now, now, limits.between(now, leg.stop.start), leg.site, number=number))
                now = leg.stop.start
            spans += self._cut(Span("work", now, now, leg.stop.minutes, leg.site, number=number))
            now = limits.later(now, leg.stop.minutes)
        if pause := self.pause:
            spans.append(Span("break", pause.start, pause.end, pause.end - pause.start))
        return [*sorted(spans, key=lambda span: span.start), *self._reserve(now)]

    def _reserve(self, back: int) -> Iterator[Span]:
        """The reserve has no time of its own. It is shown before a late departure if it fits there, else at the end."""
        day, limits = self.day, self.limits
        before_leaving = limits.between(limits.opens, back) - (day.load - day.reserve)
        start = limits.opens if before_leaving >= day.reserve else back
        return self._cut(Span("reserve", start, start, day.reserve, day.base))

    def _cut(self, whole: Span) -> Iterator[Span]:
        """Yield something that starts at `whole.start` and takes its minutes, in two parts if the break falls in it."""
        pause = self.limits.pause
        start = self.limits.later(whole.start, 0)
        end = self.limits.later(whole.start, whole.minutes, ending=True)
        parts = [(start, pause.start), (pause.end, end)] if pause.within(start, end) else [(start, end)]
        for first, last in parts:
            if last > first:
                yield replace(whole, start=first, end=last, done=self.limits.between(start, first))

    def at(self, minute: int) -> Span | None:
        """Return what the team is at, or None if it is at its base. During the break that is what it goes on with."""
        if self.day.leaves is None or self.day.returns is None or not self.day.leaves < minute < self.day.returns:
            return None
        return next((span for span in self.spans if span.kind not in ("break", "reserve") and minute < span.end), None)


def timeline_of(problem: Problem, day: TeamDay) -> Timeline:
    return Timeline(day, limits_of(problem, problem.teams[day.team], day.day))


def idle_day(team: Team, day: date) -> TeamDay:
    """Return the day of a team that has no stop and no reserve."""
    return TeamDay(team.name, team.base, day, (), (), None, None, 0, 0, 0)
