"""Read the roads of an OpenStreetMap file, which may be compressed, clipped or in any order."""

from array import array
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import groupby, islice
from pathlib import Path
from typing import Any

import osmium
from osmium.filter import KeyFilter, TagFilter
from osmium.geom import WKBFactory, use_nodes

from geo_scheduler.model import Text, Watch

from .area import Area
from .network import Network, Restriction
from .rules import FREE_NODE, WAY_KEYS, Tags, WayRule, node_rule, way_rule
from .stops import STOPPING_KEYS, with_stopping
from .vehicles import Vehicle

READ_ERRORS = (RuntimeError, ValueError, osmium.InvalidLocationError)
Run = tuple[list[int], Sequence[float]]


def read_osm(path: Path, vehicle: Vehicle, area: Area | None, watch: Watch) -> Network:
    """Return the ways that the vehicle may use and that have a node in the area."""
    file, network = opened(path), Network()
    locations = osmium.NodeLocationsForWays(osmium.index.create_map("flex_mem"))
    locations.ignore_errors()
    nodes = osmium.FileProcessor(file, osmium.osm.NODE).with_filter(locations)
    for node in nodes.with_filter(KeyFilter("barrier", "highway", "access", *vehicle.modes)):
        if (rule := node_rule(dict(_tags(node)), vehicle)) != FREE_NODE:
            network.node_rules[node.id] = rule
    roads, turns = KeyFilter("highway", "route"), TagFilter(*(("type", kind) for kind in _restriction_keys(vehicle)))
    roads.enable_for(osmium.osm.WAY)
    turns.enable_for(osmium.osm.RELATION)
    others = osmium.FileProcessor(file, osmium.osm.WAY | osmium.osm.RELATION).with_filter(roads).with_filter(turns)
    ways = _Ways(file, vehicle, area, network)
    for count, item in enumerate(others.with_filter(locations), 1):
        if isinstance(item, osmium.osm.Way):
            ways.add(item)
        else:
            network.restrictions.extend(_restrictions(item, vehicle))
        if count % 50_000 == 0:
            watch.report(Text("Reading the map: {count} roads so far", count=count), None)
    return network


def opened(path: Path) -> osmium.io.File:
    """osmium is always handed a `Path`: Windows would read a `str` in its own code page, and miss C:/Users/João."""
    return osmium.io.File(path.resolve(), format_of(path))


def format_of(path: Path) -> str:
    """Tell the format from the content, since browsers rename what they download."""
    with path.open("rb") as file:
        head = file.read(32)
    formats = {b"\x1f\x8b": "osm.gz", b"BZh": "osm.bz2", b"<": "osm", b"\x00": "pbf"}
    head = head.removeprefix(b"\xef\xbb\xbf").lstrip()
    return next((name for magic, name in formats.items() if head.startswith(magic)), "")


class _Ways:
    def __init__(self, file: osmium.io.File, vehicle: Vehicle, area: Area | None, network: Network) -> None:
        self.area, self.network, self.factory = area, network, WKBFactory()
        keys = WAY_KEYS | STOPPING_KEYS
        self.matters = cache(lambda key: key in keys or key.partition(":")[0] in keys)
        self.rule_of = cache(lambda tags: with_stopping(way_rule(dict(tags), vehicle), dict(tags)))
        self.drawn_nodes = cache(lambda: drawn_nodes(file))

    def add(self, way: Any) -> None:
        try:
            line = array("d", bytes.fromhex(self.factory.create_linestring(way, use_nodes.ALL)[18:]))
        except (osmium.InvalidLocationError, RuntimeError):
            line = None
        if line and self.area and not _touches(self.area, line):
            return
        rule: WayRule | None = self.rule_of(tuple((key, value) for key, value in _tags(way) if self.matters(key)))
        if rule is None:
            return
        for nodes, coordinates in [([node.ref for node in way.nodes], line)] if line else self._runs(way):
            self.network.add_way(way.id, nodes, coordinates, rule)

    def _runs(self, way: Any) -> Iterator[Run]:
        """Yield the stretches of a clipped way whose nodes the file has. A gap is never bridged."""
        located = [(node.ref, self._place(node)) for node in way.nodes]
        for known, group in groupby(located, key=lambda node: bool(node[1])):
            if known:
                run = list(group)
                yield [ref for ref, _ in run], [number for _, place in run for number in place]

    def _place(self, node: Any) -> tuple[float, ...]:
        if node.location.valid():
            return node.lon, node.lat
        return self.drawn_nodes().get(node.ref, ()) if node.ref < 0 else ()


def drawn_nodes(file: osmium.io.File) -> dict[int, tuple[float, ...]]:
    """Return the nodes that someone drew in an editor. Their ids are negative, which osmium's index cannot hold."""
    nodes: Any = osmium.FileProcessor(file, osmium.osm.NODE)
    return {node.id: (node.lon, node.lat) for node in nodes if node.id < 0 and node.location.valid()}


def _tags(item: Any) -> Iterator[tuple[str, str]]:
    """Stop by count: running off the end throws an exception inside osmium, which is slow."""
    return islice(item.tags, len(item.tags))


def _touches(area: Area, line: Sequence[float]) -> bool:
    west, south, east, north = area
    return any(west <= lon <= east and south <= lat <= north for lon, lat in zip(line[::2], line[1::2], strict=True))


def _restriction_keys(vehicle: Vehicle) -> list[str]:
    return [*(f"restriction:{mode}" for mode in vehicle.modes), "restriction"]


def _restrictions(relation: Any, vehicle: Vehicle) -> Iterator[Restriction]:
    tags: Tags = dict(_tags(relation))
    kind = next((tags[key] for key in _restriction_keys(vehicle) if key in tags), "")
    exempt = set(tags.get("except", "").replace(" ", "").split(";")) & set(vehicle.modes)
    if exempt or not kind.startswith(("no_", "only_")) or kind.endswith("_on_red"):
        return
    members: dict[tuple[str, str], list[int]] = {}
    for member in relation.members:
        members.setdefault((member.role, member.type), []).append(member.ref)
    via_nodes, via_ways = members.get(("via", "n"), []), tuple(members.get(("via", "w"), []))
    if via_nodes or via_ways:
        for start in members.get(("from", "w"), []):
            for end in members.get(("to", "w"), []):
                yield Restriction(
                    kind.startswith("only_"), start, next(iter(via_nodes), None), via_ways, end, "u_turn" in kind
                )
