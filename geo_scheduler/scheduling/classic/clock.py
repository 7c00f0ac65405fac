"""Give each day an order of stops and clock times, as far as the day can hold them.

The thesis stops at hours a day. Here pieces join the day one by one, fixed and joint ones first,
each where it keeps the teams out for least time. One that fits nowhere stays without clock times.
"""

from collections import defaultdict
from dataclasses import dataclass, replace
from datetime import date
from math import inf

from geo_scheduler.model import Case, Piece, Window
from geo_scheduler.model.timeline import limits_of

from .days import FORGIVEN


@dataclass(frozen=True, eq=False)
class _Stop:
    """A piece with the bounds of its start, on a clock that stands still during the break."""

    piece: Piece
    earliest: int
    latest: float
    moves_day: bool
    rank: tuple[bool, int, int]


def with_clock_times(case: Case, base: str, pieces: list[Piece]) -> list[Piece]:
    first: dict[tuple[str, int], Piece] = {}
    by_day = defaultdict(list)
    for piece in sorted(pieces, key=lambda piece: piece.day):
        first.setdefault((piece.work, piece.phase), piece)
        by_day[piece.day].append(piece)
    timed = []
    for day, own in by_day.items():
        clock = _Clock(case, base, day)
        for group in _meeting([clock.stop(piece, first[piece.work, piece.phase] is piece) for piece in own]):
            timed += clock.time(group)
    return timed


def _meeting(stops: list[_Stop]) -> list[list[_Stop]]:
    """Split a day's stops into groups that share no team."""
    groups: list[list[_Stop]] = []
    for stop in stops:
        joined = [g for g in groups if any(set(other.piece.teams) & set(stop.piece.teams) for other in g)]
        groups = [g for g in groups if g not in joined] + [[*(other for g in joined for other in g), stop]]
    return groups


class _Clock:
    def __init__(self, case: Case, base: str, day: date) -> None:
        self.problem, self.base, self.travel = case.problem, base, case.travel
        self.rest = case.problem.break_on(base, day)
        self.limits = {team.name: limits_of(case.problem, team, day) for team in case.problem.teams_of(base)}
        self.opens = {team: self.rest.to_working(limits.opens) for team, limits in self.limits.items()}
        self.longest = {team: limits.longest + FORGIVEN for team, limits in self.limits.items()}

    def _drive(self, a: str, b: str) -> int:
        return self.travel.between(a, b) if a != b else 0

    def stop(self, piece: Piece, opens_phase: bool) -> _Stop:
        phase = self.problem.works[piece.work].phase(piece.phase)
        noon = self.rest.to_working(self.limits[piece.teams[0]].noon)
        rank, shift = (not phase.fixed_date, -len(piece.teams), piece.phase), phase.shift if opens_phase else None
        if not isinstance(shift, Window):
            return _Stop(piece, noon * (shift == "afternoon"), noon - 1 if shift == "morning" else inf, False, rank)
        earliest, latest = map(self.rest.to_working, shift)
        out = latest - self._drive(self.base, piece.work)
        back = earliest + piece.minutes + self._drive(piece.work, self.base)
        moves = any(out < self.opens[team] or back > self.opens[team] + self.longest[team] for team in piece.teams)
        return _Stop(piece, earliest, latest, moves, rank)

    def time(self, stops: list[_Stop]) -> list[Piece]:
        order: list[_Stop] = []
        for stop in sorted(stops, key=lambda stop: stop.rank):
            own = [(n, other.piece.phase) for n, other in enumerate(order) if other.piece.work == stop.piece.work]
            low = max((n + 1 for n, phase in own if phase < stop.piece.phase), default=0)
            high = min((n for n, phase in own if phase > stop.piece.phase), default=len(order))
            places = [n for n in range(low, high) if set(order[n].piece.teams) & set(stop.piece.teams)]
            best = min(([*order[:n], stop, *order[n:]] for n in [high, *places]), key=self._time_away)
            order = best if self._time_away(best) < inf else order
        starts = dict(zip(order, self._starts(order), strict=True))
        return [self._timed(stop.piece, starts[stop]) if stop in starts else stop.piece for stop in stops]

    def _timed(self, piece: Piece, start: int) -> Piece:
        return replace(
            piece, start=self.rest.to_clock(start), end=self.rest.to_clock(start + piece.minutes, ending=True)
        )

    def _starts(self, order: list[_Stop]) -> list[int]:
        """Start each stop as soon as its teams can; then put off those after which a team would only wait."""
        moved = {team for stop in order if stop.moves_day for team in stop.piece.teams}
        at: dict[str, tuple[int, str]] = {}
        starts = []
        for stop in order:
            piece = stop.piece
            free = (at.get(team, (self.opens[team] * (team not in moved), self.base)) for team in piece.teams)
            starts.append(max(stop.earliest, *(minute + self._drive(site, piece.work) for minute, site in free)))
            at |= dict.fromkeys(piece.teams, (starts[-1] + piece.minutes, piece.work))
        due: dict[str, tuple[int, str]] = {}
        for n, stop in reversed(list(enumerate(order))):
            piece = stop.piece
            if all(team in due for team in piece.teams):
                ends = min(due[team][0] - self._drive(piece.work, due[team][1]) for team in piece.teams)
                starts[n] = max(starts[n], int(min(stop.latest, ends - piece.minutes)))
            due |= dict.fromkeys(piece.teams, (starts[n], piece.work))
        return starts

    def _time_away(self, order: list[_Stop]) -> float:
        """Return the minutes that the teams are out in all, or infinity if the order does not fit the day."""
        moved = {team for stop in order if stop.moves_day for team in stop.piece.teams}
        leaves: dict[str, int] = {}
        returns = {}
        for stop, start in zip(order, self._starts(order), strict=True):
            if start > stop.latest:
                return inf
            for team in stop.piece.teams:
                leaves.setdefault(team, start - self._drive(self.base, stop.piece.work))
                returns[team] = start + stop.piece.minutes + self._drive(stop.piece.work, self.base)
        if any(returns[t] - (leaves[t] if t in moved else self.opens[t]) > self.longest[t] for t in leaves):
            return inf
        return sum(returns.values()) - sum(leaves.values())
