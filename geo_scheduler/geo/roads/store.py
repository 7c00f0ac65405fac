"""Get the graph of a road file or a networkx graph: from the disk cache, or by building it."""

from collections.abc import Callable, Sequence
from dataclasses import fields
from functools import cached_property
from pathlib import Path
from typing import Any

from geo_scheduler.geo.cache import cache_path, digest, file_digest, forget_old, load_arrays, save_arrays
from geo_scheduler.model import QUIET, Fault, InputError, Point, RoadSettings, Text, Watch

from .area import Area
from .cutting import MARGIN_METRES, LargeMap, unreadable, with_detours, without_roads
from .graph import Graph
from .network import Network
from .vehicles import Vehicle, vehicle_of

WHOLE_BYTES = 16_000_000  # a smaller file is read whole
_WORLD = Area(-180.0, -90.0, 180.0, 90.0)


class GraphStore:
    """Holds the graph of as much of a map as is needed. `folder` is this map's and vehicle's part of the cache."""

    def __init__(
        self, name: str, key: str, read: Callable[[Area | None], Network], vehicle: Vehicle, watch: Watch
    ) -> None:
        self._name, self._read, self._vehicle, self._watch = name, read, vehicle, watch
        self.folder = cache_path("roads", digest(key, vehicle, _code_digests()))
        self._area = _WORLD
        self._extent: Area | None = None  # of a map that is too large to be read whole
        self.shown: Area | None = None  # the part of such a map that is worth drawing
        self.is_waiting = False  # such a map has no graph until some point says which part of it is wanted

    def limit(self, extent: Area, around: Sequence[Point]) -> None:
        """Limit the graph of a large map to the surroundings of some points."""
        self._extent, self.is_waiting = extent, not around
        if around:
            core = Area.of(self._near_the_map(around) or around[:1])
            self._choose(core.grown(MARGIN_METRES / 2), with_detours(core))
            self.shown = core.grown(MARGIN_METRES)

    def prepare(self) -> None:
        """Build the graph now, unless it is stored."""
        if not self.is_waiting and not self._path.exists():
            _ = self.graph

    def cover(self, points: Sequence[Point], metres: float) -> None:
        """Make sure that the graph has every road within some metres of the points."""
        if self._extent and self.is_waiting:
            self.limit(self._extent, points)
        points = self._near_the_map(points, metres)
        if points and not self._area.covers(Area.of(points).grown(metres)) and self._area != _WORLD:
            west, south, east, north = self._area
            both = Area.of([*points, Point(south, west), Point(north, east)])
            self._choose(both.grown(metres), both.grown(metres + MARGIN_METRES))

    def _near_the_map(self, points: Sequence[Point], metres: float = MARGIN_METRES) -> list[Point]:
        """A site that was misplaced in the ocean must not draw the whole state into the graph."""
        reach = self._extent.grown(metres) if self._extent else _WORLD
        return [point for point in points if reach.holds(point)]

    def widen(self) -> None:
        wider = self._area.grown(self._area.span_metres / 2)
        self._choose(wider, wider)

    @cached_property
    def graph(self) -> Graph:
        if stored := load_arrays(self._path):
            return Graph(**stored)
        from .build import build_graph

        self._watch.report(Text("Reading the map"), None)
        forget_old(self.folder.parent)
        network = self._read(self._area if self._area != _WORLD else None)
        if network.area is None:
            self._area = _WORLD
        if len(set(network.nodes[:10_000])) < 2:
            return self._without_roads()
        graph = build_graph(network, self._vehicle)
        save_arrays(self._path, {field.name: getattr(graph, field.name) for field in fields(graph)})
        return graph

    def _without_roads(self) -> Graph:
        if self._area == _WORLD:
            raise without_roads(self._name)
        self._area = self._area.grown(2 * self._area.span_metres).rounded()
        return self.graph

    def _choose(self, needed: Area, wanted: Area) -> None:
        """Use the smallest stored area that covers what is needed, else the wanted one."""
        stored = [Area(*map(float, path.stem.split("_")[1:])) for path in self.folder.glob("graph_*.npz")]
        covering = [area for area in stored if area == _WORLD or area.covers(needed)]
        self._area = min(covering, key=lambda area: (area == _WORLD, area.span_metres), default=wanted.rounded())
        vars(self).pop("graph", None)

    @property
    def _path(self) -> Path:
        return self.folder / "graph_{}_{}_{}_{}.npz".format(*self._area)


def _code_digests() -> list[str]:
    """Part of every key, so that no graph or time outlives the rules that made it."""
    return [file_digest(path) for path in sorted(Path(__file__).parent.glob("*.py"))]


def store_of(source: Any, vehicle: Vehicle, around: Sequence[Point], watch: Watch) -> GraphStore:
    """`source` is a path or a networkx graph."""
    if isinstance(source, Path | str):
        store = _store_of_file(Path(source), vehicle, around, watch)
    else:
        from .from_networkx import network_of

        network = network_of(source, vehicle, "")
        store = GraphStore("", network.digest(), lambda area: network, vehicle, watch)
    store.prepare()
    return store


def _store_of_file(path: Path, vehicle: Vehicle, around: Sequence[Point], watch: Watch) -> GraphStore:
    try:
        key = file_digest(path)
    except OSError as error:
        problem = Text("The road file cannot be opened: {reason}.", reason=error.strerror or "")
        cure = Text("Check the file's name and folder, or download the roads with `geo-scheduler roads`.")
        raise InputError([Fault(str(path), None, "", problem, cure)]) from error
    if not is_large(path):
        return GraphStore(str(path), key, lambda area: _read_file(path, vehicle, None, watch), vehicle, watch)
    large = LargeMap(path, watch)
    store = GraphStore(str(path), key, lambda area: _read_part(large, vehicle, area, watch), vehicle, watch)
    store.limit(large.extent, around)
    return store


def is_large(path: Path) -> bool:
    """Whether a road file is cut before it is read. A GraphML file cannot be."""
    return ".graphml" not in path.name.lower() and path.is_file() and path.stat().st_size > WHOLE_BYTES


def is_whole(path: Path) -> bool:
    """Whether a file reads to its end as a road map, and has roads in it."""
    try:
        if is_large(path):
            return bool(LargeMap(path).extent)
        return len(_read_file(path, vehicle_of(RoadSettings()), None, QUIET).nodes) > 1
    except InputError:
        return False


def _read_part(large: LargeMap, vehicle: Vehicle, area: Area | None, watch: Watch) -> Network:
    if area is None or area.covers(large.extent):
        return _read_file(large.path, vehicle, None, watch)
    network = _read_file(large.cut([area]), vehicle, area, watch)
    network.area = area.grown(-1)  # a road that ends on the very edge may go on in a way that the cut lacks
    return network


def _read_file(path: Path, vehicle: Vehicle, area: Area | None, watch: Watch) -> Network:
    if ".graphml" in path.name.lower():
        from .from_networkx import read_graphml

        return read_graphml(path, vehicle)
    from .osm import READ_ERRORS, read_osm

    try:
        return read_osm(path, vehicle, area, watch)
    except READ_ERRORS as error:
        raise unreadable(path, error) from error
