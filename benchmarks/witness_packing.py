"""Packing invented works into teams' days, one after another, for make_case.py. The packing is the case's witness."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

Point = tuple[float, float]  # kilometres east and north

# Minutes, and clock times as minutes after midnight
DAY_START = 7 * 60 + 30
NOON = 12 * 60
DAY_MINUTES = 528
BREAK_MINUTES = 60
BREAK_FROM = 11 * 60  # a team's own break starts between these two
BREAK_BY = 14 * 60
SHORTEST_SPLIT = 120  # a piece that does not end its phase
SHORTEST_REST = 60  # what it must leave
MINUTES_A_STOP = 3
MINUTES_A_KILOMETRE = 1.8
FRIDAY = 4


class PhaseSize(NamedTuple):
    minutes: int  # on site
    teams: int
    site: Point | None = None  # where that is not its work's
    not_before: date = date.min


class PackedPiece(NamedTuple):
    phase: int
    day: date
    start: int
    end: int
    teams: int
    minutes: int
    site: Point


class DayEnd(NamedTuple):
    """Where a team's day has got to."""

    time: int
    place: Point
    break_start: int | None  # of its own break, once it has had it


class Packing(NamedTuple):
    pieces: list[PackedPiece]
    day_ends: dict[tuple[str, date], DayEnd]


def drive(origin: Point, destination: Point) -> int:
    if origin == destination:
        return 0
    return round(MINUTES_A_STOP + MINUTES_A_KILOMETRE * math.dist(origin, destination))


@dataclass
class Packer:
    """One base's days, which fill from the morning on. It never uses overtime."""

    home: Point
    days: Sequence[date]
    own_breaks: bool  # each team takes a break of its own; otherwise the times have no break in them
    friday_reserve: int
    absent: set[tuple[str, date]]
    day_ends: dict[tuple[str, date], DayEnd] = field(default_factory=dict)

    def day_end(self, team: str, day: date) -> DayEnd:
        return self.day_ends.get((team, day), DayEnd(DAY_START, self.home, None))

    def try_work(self, phases: Sequence[PhaseSize], site: Point, crew: Sequence[str], first_day: int) -> Packing | None:
        """Return how a work would follow what its crew already has, or None if the days run out. Nothing is kept."""
        packing = Packing([], {})
        n = first_day
        ready = 0  # when the work's piece before ends, on the day in hand
        for number, phase in enumerate(phases, 1):
            left = phase.minutes
            place = phase.site or site
            while left:
                if n == len(self.days):
                    return None
                day = self.days[n]
                teams = crew[: phase.teams]
                if day >= phase.not_before and (
                    piece := self._add_piece(packing, number, left, place, teams, day, ready)
                ):
                    left -= piece.minutes
                    ready = piece.end
                if left:
                    n += 1
                    ready = 0
        return packing

    def keep(self, packing: Packing) -> None:
        self.day_ends |= packing.day_ends

    def _add_piece(
        self, packing: Packing, phase: int, left: int, site: Point, teams: Sequence[str], day: date, ready: int
    ) -> PackedPiece | None:
        """Add as much of a phase as the day takes. A joint phase is an outage: it is whole, with no break in it."""
        if any((team, day) in self.absent for team in teams):
            return None
        joint = len(teams) > 1
        ends = [packing.day_ends.get((team, day)) or self.day_end(team, day) for team in teams]
        start = max(ready, *(end.time + drive(end.place, site) for end in ends))
        breaks = [end.break_start for end in ends]
        if self.own_breaks and (start >= NOON or (joint and start + left > BREAK_BY)):
            for n, end in enumerate(ends):
                if end.break_start is None:
                    breaks[n] = break_start = max(end.time, BREAK_FROM)
                    start = max(start, max(break_start, end.time + drive(end.place, site)) + BREAK_MINUTES)

        room = DAY_START + DAY_MINUTES - drive(site, self.home) - start
        if day.weekday() == FRIDAY:
            room -= self.friday_reserve
        if None not in breaks:
            room += BREAK_MINUTES
        minutes = left
        if left > room:
            minutes = min(room, left - SHORTEST_REST)
            if joint or minutes < SHORTEST_SPLIT:
                return None

        finish = start + minutes
        if self.own_breaks and not joint and breaks[0] is None and finish > NOON:
            breaks = [NOON]
            finish += BREAK_MINUTES
        piece = PackedPiece(phase, day, start, finish, len(teams), minutes, site)
        packing.pieces.append(piece)
        for team, break_start in zip(teams, breaks, strict=True):
            packing.day_ends[team, day] = DayEnd(finish, site, break_start)
        return piece
