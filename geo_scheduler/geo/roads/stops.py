"""Where a vehicle stops for a site: on the street in its address, and on no motorway or flyover if it can help it."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from geo_scheduler.model import Point

from .interface import Bounds, Roads, Snapping, Trail
from .rules import Tags, WayRule
from .times import Minutes

if TYPE_CHECKING:
    from geopandas import GeoDataFrame

# The metres by which a street may be further from a site than these, and still be the one that serves it.
MOTORWAY_METRES, FLYOVER_METRES = 250.0, 100.0
STOPPING_KEYS = {"motorroad"}  # beside those that the rules read


def with_stopping(rule: WayRule | None, tags: Tags) -> WayRule | None:
    """Return a way's rule with the handicap of a road on which nobody stops."""
    is_motorway = tags.get("highway", "").startswith("motorway") or tags.get("motorroad") == "yes"
    handicap = max(MOTORWAY_METRES * is_motorway, FLYOVER_METRES * (tags.get("bridge", "no") != "no"))
    return rule._replace(handicap=max(rule.handicap, handicap)) if rule else None


class RoadsWithStops(Roads):
    """Drives to some points by way of their stops."""

    def __init__(self, roads: Roads, stops: Mapping[Point, Point]) -> None:
        self._roads, self._stops, self.settings = roads, stops, roads.settings

    def minutes(self, points: Sequence[Point], destinations: Sequence[Point] | None = None) -> Minutes:
        return self._roads.minutes(self._moved(points), None if destinations is None else self._moved(destinations))

    def lines(self, legs: Sequence[tuple[Point, Point]]) -> list[tuple[Point, ...]]:
        return self._roads.lines([(self._stops.get(start, start), self._stops.get(end, end)) for start, end in legs])

    def background(self, bounds: Bounds | None = None) -> "GeoDataFrame":
        return self._roads.background(bounds)

    def _snapping(self, points: Sequence[Point]) -> Snapping:
        return self._roads._snapping(self._moved(points))

    def _trails(self, base: Point, points: Sequence[Point]) -> list[Trail]:
        return self._roads._trails(self._stops.get(base, base), self._moved(points))

    def _moved(self, points: Sequence[Point]) -> list[Point]:
        return [self._stops.get(point, point) for point in points]
