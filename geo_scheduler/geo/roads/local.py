"""Roads worked out on this machine, from a map."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import compress
from threading import RLock
from typing import TYPE_CHECKING

import numpy as np

from geo_scheduler.geo.cache import digest, load_arrays, save_arrays
from geo_scheduler.model import Point, RoadSettings, Watch

from .graph import Floats, minutes_of
from .interface import Bounds, Roads, Snapping, Trail
from .snap import Snap, snap
from .store import GraphStore
from .times import Minutes, cached_minutes

if TYPE_CHECKING:
    from geopandas import GeoDataFrame

    from .search import Route, Search

_FEW = 3  # so few searches are quicker than the cache
_MANY = 200  # where so many points meet the roads is worth storing


class MapRoads(Roads):
    """Modules that need SciPy or shapely are imported late, so that an answer from the cache needs neither."""

    def __init__(self, store: GraphStore, settings: RoadSettings, around: Sequence[Point], watch: Watch) -> None:
        self._store, self.settings, self._around, self._watch = store, settings, list(around), watch
        self._snapped: dict[Point, Snap | None] = {}
        self._snapped_on: object = None
        self._lock = RLock()  # a cut map may be swapped for a wider one

    def minutes(self, points: Sequence[Point], destinations: Sequence[Point] | None = None) -> Minutes:
        ends = points if destinations is None else destinations
        if 0 < min(len(points), len(ends)) < _FEW:
            return self._compute(points, ends)
        path = self._store.folder / f"times_{self.settings.max_snap_metres:g}.npz"
        return cached_minutes(path, points, ends, self._compute)

    def lines(self, legs: Sequence[tuple[Point, Point]]) -> list[tuple[Point, ...]]:
        from .shapes import line_of

        with self._lock:
            lines = {
                leg: line_of(self._store.graph, route.lanes, *filter(None, self._snaps(leg)))
                for leg, route in self._routes(legs)
            }
        return [lines.get(leg, ()) for leg in legs]

    def background(self, bounds: Bounds | None = None) -> "GeoDataFrame":
        """Of a large map, only the sites' surroundings are drawn unless more is asked for."""
        from .shapes import frame_of, road_frame

        if self._store.is_waiting:
            return frame_of([], [])
        return road_frame(self._store.graph, bounds or self._store.shown)

    def _trails(self, base: Point, points: Sequence[Point]) -> list[Trail]:
        with self._lock:
            routes = {end: route for (_, end), route in self._routes([(base, point) for point in points])}
        return [
            (routes[end].lanes.tolist(), routes[end].minutes.tolist()) if end in routes else ([], []) for end in points
        ]

    def _snapping(self, points: Sequence[Point]) -> Snapping:
        key = digest(np.array([*points, *self._around]).tobytes(), len(points), self.settings.max_snap_metres)
        path = self._store.folder / f"survey_{key}.npz"
        if stored := load_arrays(path):
            return Snapping(**stored)
        from .shapes import beyond_roads

        with self._lock:
            metres = np.array([stop.metres if stop else np.inf for stop in self._snaps(points)])
            off_map = np.isinf(metres)
            off_map[off_map] = beyond_roads(self._store.graph, list(compress(points, off_map)))
            stranded = self._stranded([*points, *self._around])
        snapping = Snapping(metres, off_map, np.array([point in stranded for point in points], dtype=bool))
        if len(points) >= _MANY:
            save_arrays(path, snapping._asdict())
        return snapping

    def _stranded(self, points: Sequence[Point]) -> set[Point]:
        """Return the points on a road with no way to and from the part of the map that holds most of them."""
        points = list(dict.fromkeys(points))
        stops = {point: stop for point, stop in zip(points, self._snaps(points), strict=True) if stop}
        graph = self._store.graph
        part = {point: graph.component[stop.edge] for point, stop in stops.items()}
        votes = Counter(part.values())
        if len(votes) < 2:
            return set()
        hub = max(part, key=lambda point: (votes[part[point]], graph.connected[stops[point].edge]))
        others = [point for point in part if part[point] != part[hub]]
        round_trips = self._compute([hub], others)[0] + self._compute(others, [hub])[:, 0]
        return {point for point, minutes in zip(others, round_trips, strict=True) if np.isinf(minutes)}

    def _snaps(self, points: Sequence[Point]) -> list[Snap | None]:
        self._store.cover(points, self.settings.max_snap_metres)
        graph = self._store.graph
        if self._snapped_on is not graph:
            self._snapped_on, self._snapped = graph, {}
        for point in set(points) - self._snapped.keys():
            self._snapped[point] = snap(graph, point, self.settings.max_snap_metres)
        return [self._snapped[point] for point in points]

    def _compute(self, origins: Sequence[Point], ends: Sequence[Point]) -> Minutes:
        with self._lock:
            search, costs = self._search(origins, ends, min(len(origins), len(ends)))
            return minutes_of(search.costs(self._watch) if costs is None else costs)

    def _search(self, origins: Sequence[Point], ends: Sequence[Point], searches: int) -> "tuple[Search, Floats | None]":
        """Widen a cut map until no route beyond it could be better. Return the costs too, if that took them."""
        from .search import Search

        while True:
            stops = self._snaps([*origins, *ends])
            search = Search(self._store.graph, stops[: len(origins)], stops[len(origins) :], searches)
            if not self._store.graph.border.any():
                return search, None
            costs = search.costs(self._watch)
            if (costs <= search.least_by_border()).all():
                return search, costs
            self._store.widen()

    def _routes(self, legs: Sequence[tuple[Point, Point]]) -> "Iterator[tuple[tuple[Point, Point], Route]]":
        ends_of = defaultdict(list)
        for origin, end in dict.fromkeys(legs):
            ends_of[origin].append(end)
        number = {end: n for n, end in enumerate(dict.fromkeys(end for _, end in legs))}
        search, _ = self._search(list(ends_of), list(number), len(ends_of))
        for n, (origin, ends) in enumerate(ends_of.items()):
            routes = search.routes(n, [number[end] for end in ends])
            yield from (((origin, end), route) for end, route in zip(ends, routes, strict=True) if route)
