"""One team's time out on one day, on the day's steady clock, so that a change of clocks cannot bend a length."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import pairwise, product
from math import inf
from typing import NamedTuple

from geo_scheduler.model import Break, Calendar, Case, Piece, Team
from geo_scheduler.model.calendar import LONGEST_UNBROKEN
from geo_scheduler.model.clock_changes import is_steady
from geo_scheduler.model.sites import with_sites

NO_BREAK = Break(0, 0)


class Visit(NamedTuple):
    """A stop that has clock times, with the drive that leads to it."""

    piece: Piece
    start: int
    end: int
    drive: int


@dataclass(frozen=True)
class Duty:
    """`calendar` has the hours of this date. `pause` is the team's break, or `NO_BREAK`."""

    team: Team
    day: date
    calendar: Calendar
    stops: tuple[Piece, ...]
    drives: tuple[int, ...]
    visits: tuple[Visit, ...]
    pause: Break

    @property
    def is_timed(self) -> bool:
        """Whether it has stops, all with clock times. Only then is it known when the team leaves and returns."""
        return 0 < len(self.visits) == len(self.stops)

    @property
    def has_break(self) -> bool:
        return self.pause != NO_BREAK

    @property
    def leaves(self) -> int:
        return self.pause.to_clock(self.pause.to_working(self.visits[0].start) - self.drives[0])

    @property
    def returns(self) -> int:
        last_end = max(visit.end for visit in self.visits)
        return self.pause.to_clock(self.pause.to_working(last_end) + self.drives[-1], ending=True)

    @property
    def minutes_out(self) -> int:
        """The minutes away from the base, less the break."""
        busy = sum(self.drives) + sum(stop.minutes for stop in self.stops)
        return max(busy, self.working(self.leaves, self.returns)) if self.is_timed else busy

    @property
    def opens(self) -> int:
        return self.steady(self.calendar.day_start)

    @property
    def shift_ends(self) -> int:
        return self._after(self.calendar.day_minutes, with_break=self.has_break)

    @property
    def closes(self) -> int:
        return self._after(self.calendar.longest, with_break=self.has_break)

    @property
    def closes_unbroken(self) -> int:
        """When the day would close were no break taken. It is sooner only on a day too short to need one."""
        return self._after(self.calendar.longest, with_break=False)

    def _after(self, minutes: int, *, with_break: bool) -> int:
        holds_break = minutes > LONGEST_UNBROKEN or with_break
        return self.opens + minutes + self.calendar.break_minutes * holds_break

    def after_earliest_break(self, arrival: int) -> int:
        """Return when a team that could be on site at some time would be there with its break behind it."""
        return max(arrival, self.steady(self.calendar.break_starts.earliest)) + self.calendar.break_minutes

    def working(self, start: int, end: int) -> int:
        """Return the minutes between two times that lie outside the break."""
        return self.pause.to_working(end) - self.pause.to_working(start)

    def steady(self, minute: int) -> int:
        return self.calendar.steady(self.day, minute)

    def wall(self, steady: int) -> int:
        return self.calendar.wall(self.day, steady)


def duty_of(case: Case, team: Team, day: date, pieces: Sequence[Piece]) -> Duty:
    stops = _in_order(with_sites(case.problem, pieces))
    sites = [team.base, *(stop.site for stop in stops), team.base] if stops else []
    drives = tuple(case.travel.between(a, b) if a != b else 0 for a, b in pairwise(sites))
    bare = Duty(team, day, team.calendar.on(day), stops, drives, (), NO_BREAK)
    if given := breaks_given(team, stops):
        return _timed(bare, next(filter(None, given), None))
    if not bare.calendar.break_minutes:
        return _timed(bare, None)
    usual = bare.calendar.usual_break
    duty = _timed(bare, Break(usual, bare.wall(bare.steady(usual) + bare.calendar.break_minutes)))
    is_in_then = duty.is_timed and not duty.pause.within(duty.leaves, duty.returns)
    return replace(duty, pause=NO_BREAK) if is_in_then or not stops else duty


def breaks_given(team: Team, stops: Sequence[Piece]) -> list[Break | None]:
    """Return what a day's stops say of the team's break. They should agree."""
    return list(dict.fromkeys(stop.breaks[team.name] for stop in stops if team.name in stop.breaks))


def _in_order(pieces: Sequence[Piece]) -> tuple[Piece, ...]:
    """A piece with no clock times goes beside another at its site, since they share a trip, or else last."""
    starts = {piece.site: piece.start for piece in pieces if piece.start is not None}

    def place(piece: Piece) -> tuple[float, str, int]:
        return starts.get(piece.site, inf) if piece.start is None else piece.start, piece.work, piece.phase

    return tuple(sorted(pieces, key=place))


def _timed(bare: Duty, pause: Break | None) -> Duty:
    """Put a day on the steady clock.

    Where the clocks go back, an hour comes twice and a schedule cannot say which it means. The reading that makes
    most sense of the day is taken.
    """
    timed = [
        Visit(stop, stop.start, stop.end, drive)
        for stop, drive in zip(bare.stops, bare.drives, strict=False)
        if stop.start is not None and stop.end is not None
    ]
    if is_steady(bare.calendar.timezone, bare.day):
        return replace(bare, visits=tuple(timed), pause=pause or NO_BREAK)
    pauses = [Break(*times) for times in _readings(bare, pause.start, pause.end)] if pause else [NO_BREAK]
    return min((_read_around(replace(bare, pause=reading), timed) for reading in pauses), key=_misfit)


def _read_around(duty: Duty, timed: Sequence[Visit]) -> Duty:
    for visit in timed:
        readings = [visit._replace(start=start, end=end) for start, end in _readings(duty, visit.start, visit.end)]
        duty = min((replace(duty, visits=(*duty.visits, reading)) for reading in readings), key=_misfit)
    return duty


def _readings(duty: Duty, start: int, end: int) -> list[tuple[int, int]]:
    def both(minute: int) -> set[int]:
        return {duty.steady(minute), max(duty.steady(minute), duty.calendar.steady(duty.day, minute, second_time=True))}

    return sorted(product(both(start), both(end)))


def _misfit(duty: Duty) -> int:
    """Return the minutes by which a reading of the clock times is at odds with the day's lengths and drives."""
    of_break = abs(duty.pause.end - duty.pause.start - duty.calendar.break_minutes) * duty.has_break
    of_stops = sum(abs(duty.working(visit.start, visit.end) - visit.piece.minutes) for visit in duty.visits)
    of_drives = sum(max(0, b.drive - duty.working(a.end, b.start)) for a, b in pairwise(duty.visits))
    return of_break + of_stops + of_drives
