"""What every source of roads offers, and the parts of it that they share."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from geo_scheduler.model import Point, RoadSettings, Text

from .times import Minutes

if TYPE_CHECKING:
    from geopandas import GeoDataFrame

Bounds = tuple[float, float, float, float]
Trail = tuple[list[int], list[float]]  # a number for each stretch of a route, and the minutes gone at its end
REMARK_METRES = 250


class Snapping(NamedTuple):
    """For each point: the metres to its road (infinite with none in reach), and what is wrong with it."""

    metres: NDArray[np.float64]
    off_map: NDArray[np.bool_]
    cut_off: NDArray[np.bool_]


class Roads(ABC):
    """Driving on one map with one vehicle. A point stands for the nearest place on a usable road."""

    settings: RoadSettings

    @abstractmethod
    def minutes(self, points: Sequence[Point], destinations: Sequence[Point] | None = None) -> Minutes:
        """Return the minutes from each point to each destination (by default, each point); infinite with no road."""

    @abstractmethod
    def lines(self, legs: Sequence[tuple[Point, Point]]) -> list[tuple[Point, ...]]:
        """Return each leg's line along the roads, which is empty where no road leads."""

    @abstractmethod
    def background(self, bounds: Bounds | None = None) -> "GeoDataFrame":
        """Return the roads within west, south, east, north, each with a `rank` from 0 (main) to 3 (minor)."""

    @abstractmethod
    def _snapping(self, points: Sequence[Point]) -> Snapping: ...

    @abstractmethod
    def _trails(self, base: Point, points: Sequence[Point]) -> list[Trail]: ...

    def faults(self, points: Sequence[Point]) -> dict[int, tuple[str, str]]:
        """Return the problem and the cure, by position, for each point that cannot be driven to and from."""
        snapping = self._snapping(points)
        kinds = np.select([snapping.off_map, np.isinf(snapping.metres), snapping.cut_off], [0, 1, 2], -1).tolist()
        return {number: self._wordings[kind] for number, kind in enumerate(kinds) if kind >= 0}

    def off_map(self, points: Sequence[Point]) -> list[int]:
        """Return the positions of the faulty points that a larger map would mend."""
        return [int(number) for number in np.flatnonzero(self._snapping(points).off_map)]

    def remarks(self, points: Sequence[Point]) -> dict[int, str]:
        """Return a warning, by position, for each point that is in reach of its road but not beside it."""
        return {
            number: Text("It is {metres} m from the road; its driving times leave that stretch out.", metres=round(gap))
            for number, gap in enumerate(self._snapping(points).metres.tolist())
            if REMARK_METRES < gap < np.inf
        }

    def shared_minutes(self, base: Point, points: Sequence[Point]) -> Minutes:
        """Return, for each two points, the minutes for which the routes to them from the base run together."""
        trails = self._trails(base, points)
        order = sorted(range(len(trails)), key=trails.__getitem__)
        # Once sorted, two routes share the least of what the neighbours between them share.
        steps = np.array([_in_common(trails[a], trails[b]) for a, b in pairwise(order)])
        shared = np.zeros((len(trails),) * 2, dtype=np.float32)
        for place, number in enumerate(order):
            later = order[place + 1 :]
            shared[number, later] = shared[later, number] = np.minimum.accumulate(steps[place:])
            shared[number, number] = max(trails[number][1], default=0.0)
        return shared

    @cached_property
    def _wordings(self) -> list[tuple[str, str]]:
        return [
            (
                Text("It lies off the road map."),
                Text("Check its position, or extend the map: `geo-scheduler roads` downloads one around your sites."),
            ),
            (
                Text("No usable road is within {metres} m of it.", metres=round(self.settings.max_snap_metres)),
                Text("Check its position, place it where the vehicle stops, or raise max_snap_metres under [roads]."),
            ),
            (
                Text(
                    "Its road is cut off: on this map the vehicle cannot both reach it and get back to the other sites."
                ),
                Text("Place it on a connected road, use a map that shows the way there, or give its travel_hours."),
            ),
        ]


def _in_common(one: Trail, other: Trail) -> float:
    minutes = 0.0
    for stretch, other_stretch, gone, other_gone in zip(one[0], other[0], one[1], other[1], strict=False):
        if stretch != other_stretch:
            break
        minutes = min(gone, other_gone)
    return minutes
