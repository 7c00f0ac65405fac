"""Rectangles of longitude and latitude."""

from collections.abc import Sequence
from math import ceil, cos, floor, radians
from typing import NamedTuple

from geo_scheduler.model import Point

METRES_IN_DEGREE = 111_195.0


class Area(NamedTuple):
    west: float
    south: float
    east: float
    north: float

    @classmethod
    def of(cls, points: Sequence[Point]) -> "Area":
        lats, lons = zip(*points, strict=True)
        return cls(min(lons), min(lats), max(lons), max(lats))

    @classmethod
    def around(cls, areas: Sequence["Area"]) -> "Area":
        wests, souths, easts, norths = zip(*areas, strict=True)
        return cls(min(wests), min(souths), max(easts), max(norths))

    @property
    def span_metres(self) -> float:
        return max((self.east - self.west) * self._squeeze, self.north - self.south) * METRES_IN_DEGREE

    @property
    def _squeeze(self) -> float:
        """The length of a degree of longitude as a share of one of latitude, where it is least."""
        return cos(radians(min(max(abs(self.south), abs(self.north)), 85)))

    def grown(self, metres: float) -> "Area":
        up = metres / METRES_IN_DEGREE
        across = up / self._squeeze
        return Area(self.west - across, self.south - up, self.east + across, self.north + up)

    def rounded(self) -> "Area":
        """Return it grown to whole tenths of a degree."""
        return Area(*(step(side * 10) / 10 for step, side in zip((floor, floor, ceil, ceil), self, strict=True)))

    def holds(self, point: Point) -> bool:
        return self.west <= point.lon <= self.east and self.south <= point.lat <= self.north

    def covers(self, other: "Area") -> bool:
        return self.west <= other.west <= other.east <= self.east and (
            self.south <= other.south <= other.north <= self.north
        )
