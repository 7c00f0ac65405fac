"""The clock times and the breaks of one day's stops, once their order is given. Times are on the steady clock."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import NamedTuple, TypeAlias

from geo_scheduler.model import Break, Case, Piece, Window
from geo_scheduler.model.calendar import HALF_HOUR, LONGEST_UNBROKEN
from geo_scheduler.model.timeline import ANY_TIME, NO_BREAK, limits_of

from ..break_places import beyond_window, may_hold_break
from .days import FORGIVEN

Breaks: TypeAlias = Mapping[str, Break]  # by team; one that is left out has none
NEVER = 10**6  # a latest start that binds nothing


@dataclass(frozen=True, eq=False)
class Stop:
    """A piece with the bounds of its start. It `is_set` if the user gave it a start time or a window."""

    piece: Piece
    earliest: int
    latest: int
    is_set: bool
    moves_day: bool
    may_hold_break: bool
    rank: tuple[bool, int, int]


class Cost(NamedTuple):
    """Gravest first, so that the least is the best. All but `misfits` are minutes."""

    misfits: int
    beyond_window: int
    time_away: int
    from_usual: int


class Timing(NamedTuple):
    order: Sequence[Stop]
    starts: list[int]
    breaks: Breaks
    trips: dict[str, tuple[int, int]]  # when each team leaves and returns
    cost: Cost


class Timer:
    def __init__(self, case: Case, base: str, day: date) -> None:
        self.problem = case.problem
        self.travel = case.travel
        self.base = base
        teams = case.problem.teams_of(base)
        self.limits = {team.name: limits_of(case.problem, team, day).with_break(None) for team in teams}
        self.opens = {team: limits.steady(limits.longest_stretch[0]) for team, limits in self.limits.items()}

    def _drive(self, a: str, b: str) -> int:
        return self.travel.between(a, b) if a != b else 0

    def stop(self, piece: Piece, opens_phase: bool) -> Stop:
        work = self.problem.works[piece.work]
        phase = work.phase(piece.phase)
        limits = self.limits[piece.teams[0]]
        window = limits.window_of(phase) if opens_phase else ANY_TIME
        earliest = limits.steady(max(window.earliest, (work.materials_time or 0) * (work.materials_date == piece.day)))
        latest = NEVER if window.latest == ANY_TIME.latest else limits.steady(window.latest)
        for promise in self.problem.promises_of(piece.work, piece.phase):
            if promise.day == piece.day:
                earliest = max(earliest, limits.steady(promise.start))
                latest = min(latest, limits.steady(promise.end) - piece.minutes)
        is_set = opens_phase and isinstance(phase.shift, Window)
        moves_day = is_set and any(self._is_out_of_hours(piece, team, earliest, latest) for team in piece.teams)
        rank = not phase.fixed_date, -len(piece.teams), piece.phase
        return Stop(piece, earliest, latest, is_set, moves_day, may_hold_break(phase, piece.minutes), rank)

    def _is_out_of_hours(self, piece: Piece, team: str, earliest: int, latest: int) -> bool:
        limits = self.limits[team]
        out = latest - self._drive(self.base, piece.site)
        back = earliest + piece.minutes + self._drive(piece.site, self.base)
        return out < limits.steady(limits.opens) or back > limits.steady(limits.closes) + FORGIVEN

    def pieces(self, timing: Timing) -> Iterator[Piece]:
        for stop, start in zip(timing.order, timing.starts, strict=True):
            wall = self.limits[stop.piece.teams[0]].wall
            timed = replace(stop.piece, start=wall(start), end=wall(_end(stop, start, timing.breaks)))
            yield self.with_breaks(timed, timing)

    def with_breaks(self, piece: Piece, timing: Timing) -> Piece:
        breaks = {}
        for team in piece.teams:
            limits = self.limits[team]
            if limits.calendar.break_minutes:
                pause = timing.breaks.get(team)
                breaks[team] = pause and Break(limits.wall(pause.start), limits.wall(pause.end))
        return replace(piece, breaks=breaks)

    def best(self, order: Sequence[Stop]) -> Timing:
        """Time an order of stops. The teams try breaking all at once, and then each at a time of its own."""
        unbroken = self._timing(order, {})
        teams = [team for team in unbroken.trips if self.limits[team].calendar.break_minutes]
        if not any(_length(unbroken.trips[team]) > LONGEST_UNBROKEN for team in teams):
            return unbroken
        if unbroken.cost.misfits > sum(_length(unbroken.trips[team]) > LONGEST_UNBROKEN for team in teams):
            return unbroken  # it does not fit even without the breaks
        best = self._timing(order, {team: self._break_at(team, self._usual(unbroken, team)) for team in teams})
        if best.cost <= Cost(0, 0, unbroken.cost.time_away, 0):
            return best
        times = sorted({time for team in teams for time in self._break_times(unbroken, team)})
        for group in [teams, *([team] for team in teams if len(teams) > 1)]:
            for time in times:
                other = self._timing(order, {**best.breaks, **{team: self._break_at(team, time) for team in group}})
                best = min(best, other, key=lambda timing: timing.cost)
        return best

    def _break_at(self, team: str, start: int) -> Break:
        return Break(start, start + self.limits[team].calendar.break_minutes)

    def _usual(self, timing: Timing, team: str) -> int:
        """Return the time that a team's break is best at. A day that has moved has it half way through."""
        if team in _moved(timing.order):
            return sum(timing.trips[team]) // 2 // HALF_HOUR * HALF_HOUR
        return self.limits[team].steady(self.limits[team].calendar.usual_break)

    def _break_times(self, unbroken: Timing, team: str) -> Iterator[int]:
        """Yield the window's edges, and the times just before and after each of a team's stops."""
        limits = self.limits[team]
        yield self._usual(unbroken, team)
        yield from map(limits.steady, limits.calendar.break_starts)
        for stop, start in zip(unbroken.order, unbroken.starts, strict=True):
            if team in stop.piece.teams:
                yield from (start - limits.calendar.break_minutes, start, start + stop.piece.minutes)

    def _timing(self, order: Sequence[Stop], breaks: Breaks) -> Timing:
        starts = self._put_off(order, self._soonest(order, breaks), breaks)
        trips: dict[str, tuple[int, int]] = {}
        for stop, start in zip(order, starts, strict=True):
            end = _end(stop, start, breaks)
            for team in stop.piece.teams:
                pause = breaks.get(team, NO_BREAK)
                leaves = pause.to_clock(pause.to_working(start) - self._drive(self.base, stop.piece.site))
                returns = pause.to_clock(pause.to_working(end) + self._drive(stop.piece.site, self.base), ending=True)
                trips[team] = (trips[team][0] if team in trips else leaves, returns)
        taken = {
            team: pause
            for team, pause in breaks.items()
            if pause.within(*trips[team]) or _length(trips[team]) > LONGEST_UNBROKEN
        }
        timing = Timing(order, starts, taken, trips, Cost(0, 0, 0, 0))
        return timing._replace(cost=self._cost(timing))

    def _soonest(self, order: Sequence[Stop], breaks: Breaks) -> list[int]:
        """Start each stop as soon as its teams can."""
        moved = _moved(order)
        at: dict[str, tuple[int, str]] = {}
        starts = []
        for stop in order:
            piece = stop.piece
            start = stop.earliest
            for team in piece.teams:
                free, site = at.get(team, (self.opens[team] * (team not in moved), self.base))
                pause = breaks.get(team, NO_BREAK)
                start = max(start, pause.to_clock(pause.to_working(free) + self._drive(site, piece.site)))
            while in_the_way := _break_in_the_way(stop, start, breaks):
                start = in_the_way.end
            starts.append(start)
            at |= dict.fromkeys(piece.teams, (_end(stop, start, breaks), piece.site))
        return starts

    def _put_off(self, order: Sequence[Stop], starts: list[int], breaks: Breaks) -> list[int]:
        """Put off the stops after which a team would only wait."""
        due: dict[str, tuple[int, str]] = {}
        for n, stop in reversed(list(enumerate(order))):
            piece = stop.piece
            if all(team in due for team in piece.teams):
                start = stop.latest
                for team in piece.teams:
                    pause = breaks.get(team, NO_BREAK)
                    next_start, next_site = due[team]
                    needed = self._drive(piece.site, next_site) + piece.minutes
                    start = min(start, pause.to_clock(pause.to_working(next_start) - needed))
                while in_the_way := _break_in_the_way(stop, start, breaks):
                    start = in_the_way.start - piece.minutes
                starts[n] = max(starts[n], start)
            due |= dict.fromkeys(piece.teams, (starts[n], piece.site))
        return starts

    def _cost(self, timing: Timing) -> Cost:
        moved = _moved(timing.order)
        misfits = sum(start > stop.latest for stop, start in zip(timing.order, timing.starts, strict=True))
        beyond = time_away = from_usual = 0
        for team, trip in timing.trips.items():
            limits = self.limits[team]
            pause = timing.breaks.get(team)
            away = _length(trip) - (pause.within(*trip) if pause else 0)
            closes = limits.steady(limits.with_break(pause).closes)
            misfits += away > limits.longest + FORGIVEN or (team not in moved and trip[1] > closes + FORGIVEN)
            misfits += limits.absence_within(*map(limits.wall, trip)) is not None
            time_away += away
            if not pause:
                misfits += bool(limits.calendar.break_minutes) and _length(trip) > LONGEST_UNBROKEN
                continue
            from_usual += abs(pause.start - self._usual(timing, team))
            if team not in moved:
                beyond = max(beyond, beyond_window(limits, limits.wall(pause.start)))
        return Cost(misfits, beyond, time_away, from_usual)


def _moved(order: Sequence[Stop]) -> set[str]:
    return {team for stop in order if stop.moves_day for team in stop.piece.teams}


def _length(trip: tuple[int, int]) -> int:
    return trip[1] - trip[0]


def _end(stop: Stop, start: int, breaks: Breaks) -> int:
    pause = breaks.get(stop.piece.teams[0], NO_BREAK)
    return pause.to_clock(pause.to_working(start) + stop.piece.minutes, ending=True)


def _break_in_the_way(stop: Stop, start: int, breaks: Breaks) -> Break | None:
    """Return a break that a stop cannot start in or hold. One may lie inside it if all its teams take it together."""
    own = [breaks.get(team, NO_BREAK) for team in stop.piece.teams]
    for pause in own:
        if pause.within(start, start + stop.piece.minutes):
            is_held = stop.may_hold_break and start < pause.start and all(other == pause for other in own)
            if not is_held:
                return pause
    return None
