"""Roads answered by the user's own OSRM server, with whatever vehicle profile it was built for."""

import json
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import accumulate, pairwise, product
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from geo_scheduler.geo.cache import cache_path, digest, forget_old
from geo_scheduler.model import InputError, Point, RoadSettings, Text, Watch
from geo_scheduler.now import now

from ..web import Service
from .interface import Bounds, Roads, Snapping, Trail
from .times import Minutes, cached_minutes

if TYPE_CHECKING:
    from geopandas import GeoDataFrame

REQUEST_SECONDS = 60.0
OFF_MAP_METRES = 20_000  # a server does not tell where its map ends
_SIDE = 100  # of one table: a server's usual limit


class _TooBigError(Exception):
    """The server allows only smaller tables."""


class _NoSegmentError(Exception):
    """Some point is beyond the radius that the server was started with, which fails the whole table."""


def _folder() -> Path:
    return cache_path("roads", "osrm")


class OsrmRoads(Roads):
    """`drawn` opens the map that is shown behind the routes, if there is one."""

    def __init__(
        self, settings: RoadSettings, around: Sequence[Point], drawn: Callable[[], Roads] | None, watch: Watch
    ) -> None:
        self.settings, self._around, self._drawn, self._watch = settings, list(around), drawn, watch
        self._side = _SIDE
        forget_old(_folder(), days=2)
        self._gaps: dict[Point, float] = {}

    def minutes(self, points: Sequence[Point], destinations: Sequence[Point] | None = None) -> Minutes:
        # Nothing tells when the server's map changes, so its times are trusted for the day.
        key = digest(self.settings.osrm_url, self.settings.max_snap_metres, now().date())
        ends = points if destinations is None else destinations
        minutes = cached_minutes(_folder() / f"{key}.npz", points, ends, self._compute)
        return minutes / np.float32(self.settings.speed_factor)

    def lines(self, legs: Sequence[tuple[Point, Point]]) -> list[tuple[Point, ...]]:
        lines = {leg: line for leg, line, _ in self._routes(legs)}
        return [lines.get(leg, ()) for leg in legs]

    def background(self, bounds: Bounds | None = None) -> "GeoDataFrame":
        from .shapes import frame_of

        return self._drawn().background(bounds) if self._drawn else frame_of([], [])

    def _trails(self, base: Point, points: Sequence[Point]) -> list[Trail]:
        legs = [(base, point) for point in points]
        trails = {leg: (list(map(hash, pairwise(line))), minutes) for leg, line, minutes in self._routes(legs)}
        return [trails.get(leg, ([], [])) for leg in legs]

    def _snapping(self, points: Sequence[Point]) -> Snapping:
        everyone = list(dict.fromkeys([*points, *self._around]))
        reached = np.isfinite(self.minutes(everyone))
        both_ways = reached & reached.T
        joined = dict(zip(everyone, both_ways[both_ways.sum(axis=1).argmax()], strict=True)) if everyone else {}
        while unseen := [point for point in dict.fromkeys(points) if point not in self._gaps]:
            self._compute(unseen, unseen[:1])
        metres = np.array([self._gaps[point] for point in points])
        far = metres > self.settings.max_snap_metres
        cut_off = np.array([not joined[point] for point in points], dtype=bool)
        return Snapping(np.where(far, np.inf, metres), far & (metres > OFF_MAP_METRES), cut_off & ~far)

    def _compute(self, origins: Sequence[Point], ends: Sequence[Point]) -> Minutes:
        minutes = np.empty((len(origins), len(ends)), dtype=np.float32)
        rows, columns = (
            [slice(n, n + self._side) for n in range(0, len(side), self._side)] for side in (origins, ends)
        )
        for done, (row, column) in enumerate(product(rows, columns)):
            self._watch.report(Text("Working out driving times"), done / len(rows) / len(columns))
            try:
                minutes[row, column] = self._table(origins[row], ends[column])
            except _TooBigError:
                self._side //= 2
                return self._compute(origins, ends)
        return minutes

    def _table(self, origins: Sequence[Point], ends: Sequence[Point]) -> Minutes:
        """Ask for the times between those points that the server can put on a road, finding out which they are."""
        rows, columns = ([n for n, at in enumerate(side) if self._gaps.get(at) != np.inf] for side in (origins, ends))
        minutes = np.full((len(origins), len(ends)), np.inf, dtype=np.float32)
        try:
            if rows and columns:
                minutes[np.ix_(rows, columns)] = self._asked_table(
                    [origins[n] for n in rows], [ends[n] for n in columns]
                )
        except _NoSegmentError:
            asked = list(dict.fromkeys([*(origins[n] for n in rows), *(ends[n] for n in columns)]))
            if not self._find_strays(asked):
                self._server().fail(Text("The server refused ({reason}).", reason="NoSegment"))
            return self._table(origins, ends)
        return minutes

    def _find_strays(self, points: Sequence[Point]) -> bool:
        """Note the points that have no road, by halves. Return whether there are any."""
        try:
            self._asked_table(points, points[:1])
        except _NoSegmentError:
            if len(points) == 1:
                self._gaps[points[0]] = np.inf
                return True
            found = [self._find_strays(half) for half in (points[: len(points) // 2], points[len(points) // 2 :])]
            return any(found)
        return False

    def _asked_table(self, origins: Sequence[Point], ends: Sequence[Point]) -> Minutes:
        points = [*origins, *ends]
        sources, targets = (";".join(map(str, n)) for n in (range(len(origins)), range(len(origins), len(points))))
        with self._asking("table", points, f"sources={sources}&destinations={targets}") as reply:
            gaps = [float(stop["distance"]) for stop in (*reply["sources"], *reply["destinations"])]
            self._gaps.update(zip(points, gaps, strict=True))
            seconds = np.array(reply["durations"], dtype=np.float32).reshape(len(origins), len(ends))
        # A server puts a point on a road however far away that is.
        far_origins, far_ends = np.split(np.array(gaps) > self.settings.max_snap_metres, [len(origins)])
        return np.where(np.isnan(seconds) | np.logical_or.outer(far_origins, far_ends), np.inf, seconds / 60)

    def _routes(
        self, legs: Sequence[tuple[Point, Point]]
    ) -> Iterator[tuple[tuple[Point, Point], tuple[Point, ...], list[float]]]:
        """Yield each leg that has a route, its line, and the minutes gone at the end of each segment."""
        legs = list(dict.fromkeys(legs))
        for done, leg in enumerate(legs):
            self._watch.report(Text("Asking for routes"), done / len(legs))
            with self._asking("route", leg, "overview=full&geometries=geojson&annotations=duration") as reply:
                if (
                    reply["code"] != "Ok"
                    or max(w["distance"] for w in reply["waypoints"]) > self.settings.max_snap_metres
                ):
                    continue
                route = reply["routes"][0]
                line = tuple(Point(float(lat), float(lon)) for lon, lat in route["geometry"]["coordinates"])
                gone = list(accumulate(route["legs"][0]["annotation"]["duration"]))
                # The segments' times leave out the turns, which are spread over them here.
                scale = route["duration"] / (max(gone, default=0) or 1) / 60 / self.settings.speed_factor
            yield leg, line, [seconds * scale for seconds in gone]

    def _server(self) -> Service:
        cure = Text("Check that the OSRM server is running at osrm_url under [roads], or remove that setting.")
        return Service(self.settings.osrm_url, REQUEST_SECONDS, cure, self._watch)

    @contextmanager
    def _asking(self, service: str, points: Sequence[Point], query: str) -> Iterator[Any]:
        """Yield the reply. A part of it that the block finds missing or misshapen becomes an `InputError`."""
        server = self._server()
        places = ";".join(f"{point.lon:.6f},{point.lat:.6f}" for point in points)
        status, body = server.ask(f"/{service}/v1/driving/{places}?{query}&generate_hints=false")
        try:
            reply = {"code": "TooBig"} if status == 414 else json.loads(body)
            if reply["code"] == "TooBig" and service == "table" and self._side > 1:
                raise _TooBigError
            if reply["code"] == "NoSegment" and service == "table":
                raise _NoSegmentError
            if reply["code"] != "Ok" and (service, reply["code"]) not in (("route", "NoRoute"), ("route", "NoSegment")):
                server.fail(Text("The server refused ({reason}).", reason=str(reply.get("message", reply["code"]))))
            yield reply
        except InputError:
            raise
        except (ValueError, LookupError, TypeError):
            server.fail_to_understand(status)
