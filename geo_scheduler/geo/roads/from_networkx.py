"""Read the roads of an osmnx or networkx graph, or of a GraphML file.

Nodes need `x` and `y`. Edges may have OpenStreetMap's tags, a `geometry`, and the user's own `travel_time` (seconds)
or `speed_kph`, which win over the profile's speeds. Such a graph holds no turn restrictions.
"""

from collections.abc import Iterator, Mapping
from math import isfinite
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import ParseError

import networkx as nx
import numpy as np
from pyproj import Transformer
from pyproj.exceptions import ProjError
from shapely.errors import ShapelyError

from geo_scheduler.model import Fault, InputError, Text

from .graph import Floats, offsets_metres
from .network import Network
from .rules import FREE_NODE, Access, WayRule, node_rule, way_rule
from .stops import with_stopping
from .vehicles import CLASS_KPH, Vehicle

Data = Mapping[str, Any]


def read_graphml(path: Path, vehicle: Vehicle) -> Network:
    try:
        graph = _load(path)
    except (ParseError, nx.NetworkXError, ShapelyError, ValueError, KeyError, OSError, EOFError) as error:
        problem = Text("It cannot be read as a road map ({reason}).", reason=str(error))
        raise InputError([Fault(str(path), None, "", problem, Text("Save it with osmnx.save_graphml."))]) from error
    return network_of(graph, vehicle, str(path))


def _load(path: Path) -> nx.Graph:
    import osmnx

    try:
        return osmnx.load_graphml(path, node_dtypes={"osmid": str}, edge_dtypes={"oneway": str, "reversed": str})
    except AttributeError:  # osmnx expects every value as text, and networkx writes numbers as numbers
        return nx.read_graphml(path)


def network_of(graph: nx.Graph, vehicle: Vehicle, name: str) -> Network:
    try:
        return _network(graph if graph.is_directed() else graph.to_directed(), vehicle)
    except (KeyError, TypeError, ValueError, ProjError) as error:
        problem = Text("The graph's nodes have no usable positions.")
        cure = Text("Give every node x (longitude) and y (latitude), or name their projection in the graph's crs.")
        raise InputError([Fault(name, None, "", problem, cure)]) from error


def _network(graph: nx.Graph, vehicle: Vehicle) -> Network:
    network, number = Network(), {node: n for n, node in enumerate(graph)}
    to_degrees = Transformer.from_crs(graph.graph.get("crs") or "EPSG:4326", "EPSG:4326", always_xy=True).transform
    for node, data in graph.nodes(data=True):
        if (passage := node_rule(_tags(data), vehicle)) != FREE_NODE:
            network.node_rules[number[node]] = passage
    ways: dict[tuple[int, int, bytes], tuple[Floats, WayRule]] = {}
    for start, end, data in graph.edges(data=True):
        line = np.column_stack(to_degrees(*_line(graph.nodes[start], graph.nodes[end], data).T))
        if not (np.abs(line) <= (180, 90)).all():
            raise ValueError("a position is not in degrees")
        if (rule := _rule(data, line, vehicle)) is None:
            continue
        opposite = (number[end], number[start], line[::-1].tobytes())
        if opposite in ways:  # the two directions of one road
            ways[opposite] = (line[::-1], _faster(ways[opposite][1], rule, "backward"))
        else:
            key = (number[start], number[end], line.tobytes())
            ways[key] = (line, _faster(ways[key][1], rule, "forward") if key in ways else rule)
    for way, ((start, end, _), (line, rule)) in enumerate(ways.items()):
        bends = len(number) + len(network.nodes)
        network.add_way(way, [start, *range(bends, bends + len(line) - 2), end], line.ravel(), rule)
    return network


def _faster(known: WayRule, other: WayRule, side: str) -> WayRule:
    """Return the known rule, with the other's open lane on one side if that is the better there."""
    lane = min(getattr(known, side), other.forward, key=lambda lane: (lane.access, -lane.kph))
    return known._replace(forward=lane) if side == "forward" else known._replace(backward=lane)


def _line(start: Data, end: Data, data: Data) -> Floats:
    ends = np.array([(node["x"], node["y"]) for node in (start, end)], dtype=float)
    if not hasattr(data.get("geometry"), "coords"):
        return ends
    line = np.array(data["geometry"].coords)[:, :2]
    return line[::-1] if np.abs(line[-1] - ends[0]).sum() < np.abs(line[0] - ends[0]).sum() else line


def _rule(data: Data, line: Floats, vehicle: Vehicle) -> WayRule | None:
    """Return the rule of a one-way road from the edge's start to its end."""
    tags = {key: value for key, value in _tags(data).items() if not key.startswith("oneway")}
    rule = with_stopping(way_rule({"highway": "unclassified"} | tags | {"oneway": "yes"}, vehicle), tags)
    if rule is None:
        return None
    drawn = float(np.hypot(*offsets_metres(line[:-1], line[1:]).T).sum())
    length, seconds, kph = (_positive(data.get(key)) for key in ("length", "travel_time", "speed_kph"))
    if seconds and drawn:
        kph = drawn / seconds * 3.6 * vehicle.speed_factor
    else:
        # A stated length that is well over the drawn one is that of a winding road drawn straight.
        straightened = drawn / length if 0 < drawn * 1.01 < length else 1.0
        kph = (kph * vehicle.speed_factor or rule.forward.kph) * straightened
    lane = rule.forward._replace(kph=kph, dislike=1.0 if seconds else rule.forward.dislike)
    return rule._replace(forward=lane, backward=lane._replace(access=Access.CLOSED))


def _tags(data: Data) -> dict[str, str]:
    return dict(_texts(data))


def _texts(data: Data) -> Iterator[tuple[str, str]]:
    """Where osmnx has joined unlike ways into one edge, a tag is a list."""
    for key, value in data.items():
        values = sorted(
            str(v) for v in (value if isinstance(value, list) else [value]) if isinstance(v, str | int | float)
        )
        values = [v for v in values if v != "nan"]
        if values and key == "highway":
            yield key, min(values, key=lambda kind: CLASS_KPH.get(kind, 0))
        elif values:
            yield str(key), ";".join(values) if key == "maxspeed" else values[0]


def _positive(value: Any) -> float:
    try:
        return float(value) if isfinite(float(value)) and float(value) > 0 else 0.0
    except (TypeError, ValueError):
        return 0.0
