"""Towns and localities, and how far each one reaches."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from geo_scheduler.geo.own_places import localities
from geo_scheduler.model import Place, Point, Position

from .words import fold

METRES_A_DEGREE = 111_195


class Kind(NamedTuple):
    """What is usual for a kind of place. Rank 3 is a town, 2 a hamlet, 1 part of a town, 0 just a named spot."""

    rank: int
    reach: int  # metres
    people: int


KINDS = {
    "city": Kind(3, 4000, 100_000),
    "town": Kind(3, 2000, 10_000),
    "municipality": Kind(3, 2000, 5000),
    "village": Kind(3, 1200, 500),
    "own": Kind(3, 1500, 2000),
    "hamlet": Kind(2, 500, 50),
    "borough": Kind(1, 2000, 0),
    "suburb": Kind(1, 1200, 0),
    "quarter": Kind(1, 700, 0),
    "neighbourhood": Kind(1, 500, 0),
    "locality": Kind(0, 400, 0),
    "isolated_dwelling": Kind(0, 200, 0),
    "farm": Kind(0, 200, 0),
}


@dataclass(eq=False)
class Town:
    """A named place. `wider` names the areas around it; `label` tells it from its namesakes."""

    names: Sequence[str]
    point: Point
    kind: str
    people: int = 0
    state: str = ""
    wider: list[str] = field(default_factory=list)
    shape: Any = None  # its boundary, if the map has one
    label: str = ""

    @property
    def name(self) -> str:
        return self.names[0]

    @property
    def rank(self) -> int:
        return KINDS[self.kind].rank

    @property
    def size(self) -> int:
        return self.people or KINDS[self.kind].people

    @property
    def reach(self) -> float:
        return max(KINDS[self.kind].reach, 12 * math.sqrt(self.people))

    def position(self, note: str = "", candidates: tuple[Place, ...] = ()) -> Position:
        precision, source = "town" if self.rank == 3 else "locality", "places" if self.kind == "own" else "map"
        return Position(self.point, precision, source, note, self.label or self.name, candidates, self.size)


def metres(point: Point, others: ArrayLike) -> NDArray[np.float64]:
    """Return the distances as the crow flies to rows of latitude and longitude."""
    north, east = (np.asarray(others, dtype=float).reshape(-1, 2) - point).T
    distances: NDArray[np.float64] = np.hypot(north, east * math.cos(math.radians(point.lat))) * METRES_A_DEGREE
    return distances


def own_towns(places: Sequence[Place]) -> list[Town]:
    own = dict.fromkeys(localities(places))
    return labelled([Town([place.name], place.point, "own", state=place.state) for place in own])


def mapped_towns(records: Iterable[Mapping[str, Any]]) -> list[Town]:
    return [
        Town(place["names"], Point(*place["point"]), place["kind"], place["people"], place["state"], [*place["wider"]])
        for place in records
        if place["kind"] in KINDS
    ]


def labelled(towns: list[Town]) -> list[Town]:
    """Label namesakes with their states, and number those that are still alike."""
    settlements = [town for town in towns if town.rank >= 2]
    names, seen = Counter(fold(town.name) for town in settlements), Counter[str]()
    for town in sorted(settlements, key=lambda town: -town.size):
        label = f"{town.name}, {town.state}" if names[fold(town.name)] > 1 and town.state else town.name
        seen[fold(label)] += 1
        town.label = label if seen[fold(label)] == 1 else f"{label} ({seen[fold(label)]})"
    return towns


class Surroundings:
    """Finds the town that a point belongs to. A large town reaches further than a small one."""

    def __init__(self, towns: Iterable[Town]) -> None:
        self.towns = list(towns)
        self._points = np.array([town.point for town in self.towns]).reshape(-1, 2)
        self._reaches = np.array([town.reach for town in self.towns])

    def nearest(self, point: Point) -> tuple[Town | None, float]:
        """Return the nearest town, and how many times its reach away it is."""
        if not self.towns:
            return None, math.inf
        reaches = metres(point, self._points) / self._reaches
        return self.towns[int(reaches.argmin())], float(reaches.min())

    def around(self, point: Point) -> Town | None:
        town, reaches = self.nearest(point)
        return town if reaches <= 1 else None
