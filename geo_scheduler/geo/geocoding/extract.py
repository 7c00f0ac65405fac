"""The names in an OpenStreetMap file: places, boundaries, streets and house numbers. Read once, then cached."""

import json
import re
from array import array
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np
import osmium
from osmium.filter import KeyFilter

from geo_scheduler.geo.cache import Arrays, cache_path, file_digest, load_arrays, save_arrays
from geo_scheduler.model import Fault, InputError, Text, Watch

from .towns import KINDS

FORMAT = 1
_NAME_TAGS: tuple[str, ...] = ("name", "alt_name", "official_name", "short_name", "old_name", "int_name", "loc_name")
_NAME_TAGS += tuple(f"name:{language}" for language in ("en", "pt", "es", "ca", "de", "fr", "it", "mt"))
_STATE_TAGS = ("is_in:state", "addr:state", "is_in:state_code", "gnis:ST_alpha", "is_in:province", "is_in:region")
_WIDER_TAGS = (*_STATE_TAGS, "is_in", "is_in:county", "is_in:country", "is_in:city", "is_in:municipality")
_NOT_STREETS = {"proposed", "platform", "bus_stop", "raceway", "corridor", "elevator", "abandoned"}
_PATHS = {"path", "footway", "cycleway", "bridleway", "steps"}


def read_places(file: Path) -> dict[str, Any]:
    """Return the file's place nodes as `places`, and its `extent`. This reads no ways, so it is quick."""
    return unpack(_cached(file, "places", _places))


def read_streets(file: Path, watch: Watch) -> Arrays:
    """Return what `_Streets` gathers."""

    def read(file: Path) -> Arrays:
        watch.report(Text("Reading the map's streets and addresses"), None)
        try:
            return _streets(file, areas=True)
        except RuntimeError:  # boundaries can be put together only from a sorted file
            return _streets(file, areas=False)

    return _cached(file, "streets", read)


def unpack(arrays: Arrays) -> dict[str, Any]:
    """Return the part of an extract that is not numbers."""
    return dict(json.loads(arrays["json"].tobytes()))


def _pack(**values: object) -> dict[str, Any]:
    return {"json": np.frombuffer(json.dumps(values).encode(), np.uint8)}


def _cached(file: Path, part: str, read: Callable[[Path], Arrays]) -> Arrays:
    try:
        path = cache_path("geocoding", f"{file_digest(file)}-{part}-{FORMAT}.npz")
        if (arrays := load_arrays(path)) is None:
            save_arrays(path, arrays := read(file))
    except (OSError, RuntimeError, ValueError, osmium.InvalidLocationError) as error:
        problem = Text("This cannot be read as an OpenStreetMap file ({reason}).", reason=str(error))
        raise InputError([Fault(str(file), None, "", problem, Text("Choose a whole .osm.pbf or .osm file."))]) from None
    return arrays


def _values(tags: Any, keys: tuple[str, ...], marks: str = ";") -> list[str]:
    texts = (tags.get(key, "").replace(marks[-1], ";") for key in keys)
    return list(dict.fromkeys(part.strip() for text in texts for part in text.split(";") if part.strip()))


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


def _places(file: Path) -> Arrays:
    def nodes() -> Any:
        return osmium.FileProcessor(file, osmium.osm.NODE)

    named = nodes().with_filter(KeyFilter("place")).with_filter(KeyFilter("name"))
    places = [_place(n.tags) | {"point": (n.lat, n.lon)} for n in named if n.location.valid()]
    spots = [place["point"] for place in places if place["kind"] in KINDS]
    for sample in (nodes(), nodes().with_filter(KeyFilter("highway"))):
        spots += [(node.lat, node.lon) for node in islice(sample, 5000) if node.location.valid()]
    extent = [*np.min(spots, axis=0), *np.max(spots, axis=0)] if spots else None
    return _pack(places=[place for place in places if place["names"]], extent=extent)


@dataclass
class _Streets:
    """Street names and other words are stored once, and known by their numbers."""

    names: dict[str, int] = field(default_factory=dict)
    words: dict[str, int] = field(default_factory=dict)
    ways: "array[int]" = field(default_factory=lambda: array("q"))  # name, is a path, first and end byte of its line
    lines: bytearray = field(default_factory=bytearray)
    houses: "array[int]" = field(default_factory=lambda: array("i"))  # street's name, number, town
    spots: "array[float]" = field(default_factory=lambda: array("d"))  # each house's lat and lon
    areas: list[dict[str, Any]] = field(default_factory=list)
    wider: list[str] = field(default_factory=list)
    factory: Any = field(default_factory=osmium.geom.WKBFactory)

    def add_way(self, way: Any) -> None:
        names = [name for name in _values(way.tags, (*_NAME_TAGS, "ref")) if not name.isdigit()]
        if not names or way.tags["highway"] in _NOT_STREETS:
            return
        for line in self._lines(way):
            for name in names:
                number = self.names.setdefault(name, len(self.names))
                self.ways.extend((number, way.tags["highway"] in _PATHS, len(self.lines), len(self.lines) + len(line)))
            self.lines += line

    def _lines(self, way: Any) -> Iterator[bytes]:
        try:
            yield bytes.fromhex(self.factory.create_linestring(way))
        except (RuntimeError, osmium.InvalidLocationError):  # clipped: keep what is on the map
            import shapely

            if len(spots := [(node.lon, node.lat) for node in way.nodes if node.location.valid()]) > 1:
                yield shapely.LineString(spots).wkb

    def add_house(self, tags: Any, nodes: Any) -> None:
        street = tags.get("addr:street") or tags.get("addr:place")
        spots = {(node.lat, node.lon) for node in nodes if node.location.valid()}
        if street and spots:
            words = [self.words.setdefault(tags.get(k, ""), len(self.words)) for k in ("addr:housenumber", "addr:city")]
            self.houses.extend((self.names.setdefault(street, len(self.names)), *words))
            self.spots.extend(sum(axis) / len(spots) for axis in zip(*spots, strict=True))

    def add_area(self, area: Any) -> None:
        tags = area.tags
        if "addr:housenumber" in tags and not area.from_way():
            self.add_house(tags, [node for ring in area.outer_rings() for node in ring])
        level = tags.get("admin_level", "") if tags.get("boundary") == "administrative" else ""
        if tags.get("name", "").strip(" ;") and (level.isdecimal() or tags.get("place") in KINDS):
            codes = [code.rpartition("-")[2] for code in _values(tags, ("ISO3166-2", "ref"))]
            with suppress(RuntimeError):  # its rings do not close
                shape = self.factory.create_multipolygon(area)
                rank = int(level) if level.isdecimal() else 0
                self.areas.append(_place(tags) | {"level": rank, "codes": codes, "shape": shape})

    def add(self, found: Any) -> None:
        if found.is_area():
            self.add_area(found)
        elif found.is_relation():
            if found.tags.get("admin_level") in ("2", "3", "4", "5", "6"):
                self.wider += _values(found.tags, _NAME_TAGS)
        else:
            if "addr:housenumber" in found.tags:
                self.add_house(found.tags, found.nodes if found.is_way() else [found])
            if found.is_way() and "highway" in found.tags:
                self.add_way(found)


def _streets(file: Path, *, areas: bool) -> Arrays:
    source = osmium.FileProcessor(file).with_locations()
    if areas:
        source = source.with_areas(KeyFilter("boundary", "place", "addr:housenumber"))
    source = source.with_filter(KeyFilter("name", "ref", "addr:housenumber"))
    streets = _Streets()
    for found in source.with_filter(KeyFilter("highway", "addr:housenumber", "boundary", "place")):
        streets.add(found)
    return _pack(names=list(streets.names), words=list(streets.words), areas=streets.areas, wider=streets.wider) | {
        "ways": np.array(streets.ways, np.int64).reshape(-1, 4),
        "lines": np.frombuffer(streets.lines, np.uint8),
        "houses": np.array(streets.houses, np.int32).reshape(-1, 3),
        "spots": np.array(streets.spots, np.float64).reshape(-1, 2),
    }
