"""The names in an OpenStreetMap file: places, boundaries, streets and house numbers. Read once, then cached."""

import json
import re
from array import array
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache, reduce
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np
import osmium
import shapely
from osmium.filter import EntityFilter, KeyFilter, TagFilter

from geo_scheduler.geo.cache import Arrays, cache_path, file_digest, load_arrays, save_arrays
from geo_scheduler.geo.roads.osm import READ_ERRORS, drawn_nodes, opened
from geo_scheduler.model import Fault, InputError, Text, Watch

from .clues import distance_of
from .towns import KINDS

FORMAT = 2
_NAME_TAGS: tuple[str, ...] = ("name", "alt_name", "official_name", "short_name", "old_name", "int_name", "loc_name")
_NAME_TAGS += tuple(f"name:{language}" for language in ("en", "pt", "es", "ca", "de", "fr", "it", "mt"))
STREET_NAME_TAGS = (*_NAME_TAGS, "ref")
POSTCODE_TAGS = ("addr:postcode", "postal_code", "postal_code:left", "postal_code:right")
MILESTONE_TAGS = ("distance", "pk")
_HIGHWAYS = {"motorway", "trunk", "primary", "secondary"}  # whose bare numbers are their names, as in Chile
_STATE_TAGS = ("is_in:state", "addr:state", "is_in:state_code", "gnis:ST_alpha", "is_in:province", "is_in:region")
_WIDER_TAGS = (*_STATE_TAGS, "is_in", "is_in:county", "is_in:country", "is_in:city", "is_in:municipality")
_NOT_STREETS = {"", "proposed", "platform", "bus_stop", "raceway", "corridor", "elevator", "abandoned"}
_POSTCODE_STEP = 0.001  # degrees between the spots that stand for a street with a postcode
_PATHS = {"path", "footway", "cycleway", "bridleway", "steps"}


def read_places(file: Path) -> dict[str, Any]:
    """Return the file's place nodes as `places`, and its `extent`. This reads no ways, so it is quick."""
    return unpack(_cached(file, "places", _places))


def read_streets(file: Path, watch: Watch) -> Arrays:
    """Return the file's streets, houses, postcodes, milestones and boundaries."""
    watch.report(Text("Reading the map's streets and addresses"), None)
    return _cached(file, "streets", _streets)


def unpack(arrays: Arrays) -> dict[str, Any]:
    """Return the part of an extract that is not numbers."""
    return dict(json.loads(arrays["json"].tobytes()))


def _pack(**values: object) -> dict[str, Any]:
    return {"json": np.frombuffer(json.dumps(values).encode(), np.uint8)}


def _cached(file: Path, part: str, read: Callable[[osmium.io.File], Arrays]) -> Arrays:
    try:
        path = cache_path("geocoding", f"{file_digest(file)}-{part}-{FORMAT}.npz")
        if (arrays := load_arrays(path)) is None:
            save_arrays(path, arrays := read(opened(file)))
    except (OSError, *READ_ERRORS) as error:
        problem = Text("This cannot be read as an OpenStreetMap file ({reason}).", reason=str(error))
        raise InputError([Fault(str(file), None, "", problem, Text("Choose a whole .osm.pbf or .osm file."))]) from None
    return arrays


def _values(tags: Any, keys: tuple[str, ...], marks: str = ";") -> list[str]:
    texts = (tags.get(key, "").replace(marks[-1], ";") for key in keys)
    return list(dict.fromkeys(part.strip() for text in texts for part in text.split(";") if part.strip()))


def _has_postcode(tags: Any) -> bool:
    return any(key in tags for key in POSTCODE_TAGS)


def _place(tags: Any) -> dict[str, Any]:
    people = tags.get("population", "").replace(",", "").replace(" ", "")
    names = _values(tags, _NAME_TAGS)
    names += (
        [part.strip() for part in re.split(r"[()/]", names[0]) if part.strip() not in ("", *names)] if names else []
    )
    return {
        "names": names,
        "kind": tags.get("place", ""),
        "people": int(people) if people.isdecimal() else 0,
        "state": next(iter(_values(tags, _STATE_TAGS)), ""),
        "wider": _values(tags, _WIDER_TAGS, ","),
    }


def _places(file: osmium.io.File) -> Arrays:
    named = _reading(file, osmium.osm.NODE, KeyFilter("place"), KeyFilter("name"))
    places = [_place(n.tags) | {"point": (n.lat, n.lon)} for n in named if n.location.valid()]
    spots = [place["point"] for place in places if place["kind"] in KINDS]
    for sample in (_reading(file, osmium.osm.NODE), _reading(file, osmium.osm.NODE, KeyFilter("highway"))):
        spots += [(node.lat, node.lon) for node in islice(sample, 5000) if node.location.valid()]
    extent = [*np.min(spots, axis=0), *np.max(spots, axis=0)] if spots else None
    return _pack(places=[place for place in places if place["names"]], extent=extent)


@dataclass
class _Streets:
    """Street names and other words are stored once, and known by their numbers."""

    drawn: Callable[[], dict[int, tuple[float, ...]]]
    names: dict[str, int] = field(default_factory=dict)
    words: dict[str, int] = field(default_factory=dict)
    ways: "array[int]" = field(default_factory=lambda: array("q"))  # name, is a path, first and end byte of its line
    lines: bytearray = field(default_factory=bytearray)
    houses: "array[int]" = field(default_factory=lambda: array("i"))  # street's name, number, town
    spots: "array[float]" = field(default_factory=lambda: array("d"))  # each house's lat and lon
    postcodes: "array[int]" = field(default_factory=lambda: array("i"))  # the code, and its street's name or -1
    postcode_spots: "array[float]" = field(default_factory=lambda: array("d"))
    milestones: list[tuple[float, str, float, float]] = field(default_factory=list)  # distance, road, lat and lon
    areas: list[dict[str, Any]] = field(default_factory=list)
    wider: list[str] = field(default_factory=list)
    factory: Any = field(default_factory=osmium.geom.WKBFactory)

    def add_way(self, way: Any) -> None:
        kind = way.tags.get("highway", "")
        if kind in _NOT_STREETS:
            return
        names = [name for name in _values(way.tags, STREET_NAME_TAGS) if not name.isdigit() or kind in _HIGHWAYS]
        if not names:
            return
        for line in self._lines(way):
            for name in names:
                number = self.names.setdefault(name, len(self.names))
                self.ways.extend((number, kind in _PATHS, len(self.lines), len(self.lines) + len(line)))
            self.lines += line
            if _has_postcode(way.tags):
                spots = shapely.get_coordinates(shapely.segmentize(shapely.from_wkb(line), _POSTCODE_STEP))
                self.add_postcodes(way.tags, names[0], spots[:, ::-1].tolist())

    def add_postcodes(self, tags: Any, street: str, spots: Sequence[Sequence[float]]) -> None:
        name = self.names.setdefault(street, len(self.names)) if street else -1
        for code in _values(tags, POSTCODE_TAGS):
            self.postcodes.extend((self.words.setdefault(code, len(self.words)), name) * len(spots))
            self.postcode_spots.extend(degrees for spot in spots for degrees in spot)

    def add_node(self, node: Any) -> None:
        tags = node.tags
        if "addr:housenumber" in tags:
            self.add_house(tags, [node])
        elif _has_postcode(tags):
            self.add_postcodes(tags, "", [(node.lat, node.lon)])
        if tags.get("highway") == "milestone":
            distance = next((distance_of(text) for text in _values(tags, MILESTONE_TAGS)), None)
            if distance is not None:
                self.milestones.append((distance, tags.get("ref", ""), node.lat, node.lon))

    def _lines(self, way: Any) -> Iterator[bytes]:
        try:
            yield bytes.fromhex(self.factory.create_linestring(way))
        except (RuntimeError, osmium.InvalidLocationError):  # clipped: keep what is on the map
            if len(spots := self._spots(way.nodes)) > 1:
                yield shapely.LineString(spots).wkb

    def add_house(self, tags: Any, nodes: Any) -> None:
        street = tags.get("addr:street") or tags.get("addr:place")
        if street and "addr:housenumber" in tags and (spots := {spot[::-1] for spot in self._spots(nodes)}):
            words = [self.words.setdefault(tags.get(k, ""), len(self.words)) for k in ("addr:housenumber", "addr:city")]
            self.houses.extend((self.names.setdefault(street, len(self.names)), *words))
            self.spots.extend(door := [sum(axis) / len(spots) for axis in zip(*spots, strict=True)])
            if _has_postcode(tags):
                self.add_postcodes(tags, street, [door])

    def add_area(self, area: Any) -> None:
        tags = area.tags
        if not area.from_way() and "addr:housenumber" in tags:
            self.add_house(tags, [node for ring in area.outer_rings() for node in ring])
        level = tags.get("admin_level", "") if tags.get("boundary") == "administrative" else ""
        if tags.get("name", "").strip(" ;") and (level.isdecimal() or tags.get("place") in KINDS):
            codes = [code.rpartition("-")[2] for code in _values(tags, ("ISO3166-2", "ref"))]
            with suppress(RuntimeError):  # its rings do not close
                shape = self.factory.create_multipolygon(area)
                rank = int(level) if level.isdecimal() else 0
                self.areas.append(_place(tags) | {"level": rank, "codes": codes, "shape": shape})

    def _spots(self, nodes: Any) -> list[tuple[float, ...]]:
        """Return the longitude and latitude of those nodes that the file has."""
        spots = ((n.lon, n.lat) if n.location.valid() else n.ref < 0 and self.drawn().get(n.ref) for n in nodes)
        return [spot for spot in spots if spot]


def _streets(file: osmium.io.File) -> Arrays:
    """Nodes are read before ways, so that the file may be in any order."""
    streets = _Streets(cache(lambda: drawn_nodes(file)))
    locations = osmium.NodeLocationsForWays(osmium.index.create_map("flex_mem"))
    locations.ignore_errors()
    addressed = KeyFilter("addr:housenumber", *POSTCODE_TAGS, *MILESTONE_TAGS)
    for node in _reading(file, osmium.osm.NODE, locations, addressed):
        if node.location.valid():
            streets.add_node(node)
    named = KeyFilter("name", "ref", "addr:housenumber")
    for way in _reading(file, osmium.osm.WAY, named, KeyFilter("highway", "addr:housenumber"), locations):
        streets.add_house(way.tags, way.nodes)
        streets.add_way(way)
    for relation in _reading(file, osmium.osm.RELATION, TagFilter(*(("admin_level", level) for level in "23456"))):
        streets.wider += _values(relation.tags, _NAME_TAGS)
    outlined = KeyFilter("boundary", "place", "addr:housenumber")
    with suppress(RuntimeError):  # boundaries can be put together only from a sorted file
        areas = osmium.FileProcessor(file).with_areas(outlined).with_filter(EntityFilter(osmium.osm.AREA))
        for area in areas.with_filter(outlined):
            streets.add_area(area)
    lists = {"areas": streets.areas, "wider": streets.wider, "milestones": streets.milestones}
    return _pack(names=list(streets.names), words=list(streets.words), **lists) | {
        "postcodes": np.array(streets.postcodes, np.int32).reshape(-1, 2),
        "postcode_spots": np.array(streets.postcode_spots, np.float64).reshape(-1, 2),
        "ways": np.array(streets.ways, np.int64).reshape(-1, 4),
        "lines": np.frombuffer(streets.lines, np.uint8),
        "houses": np.array(streets.houses, np.int32).reshape(-1, 3),
        "spots": np.array(streets.spots, np.float64).reshape(-1, 2),
    }


def _reading(file: osmium.io.File, kind: Any, *filters: Any) -> Any:
    return reduce(osmium.FileProcessor.with_filter, filters, osmium.FileProcessor(file, kind))
