"""Ways, nodes and turn restrictions as a source gives them, before they become a graph."""

import hashlib
from array import array
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from geo_scheduler.geo.cache import digest

from .area import Area
from .rules import NodeRule, WayRule


class Restriction(NamedTuple):
    """A banned manoeuvre or, with `only`, the one that is allowed. It goes by a node or along ways."""

    only: bool
    from_way: int
    via_node: int | None
    via_ways: tuple[int, ...]
    to_way: int
    u_turn: bool


@dataclass
class Network:
    """The ways' nodes lie end to end in `nodes`, and their longitudes and latitudes in `coordinates`.

    `area` is set if roads were left out for lying wholly outside it.
    """

    nodes: "array[int]" = field(default_factory=lambda: array("q"))
    coordinates: "array[float]" = field(default_factory=lambda: array("d"))
    way_ids: "array[int]" = field(default_factory=lambda: array("q"))
    way_sizes: "array[int]" = field(default_factory=lambda: array("q"))
    way_rules: "array[int]" = field(default_factory=lambda: array("q"))
    rules: dict[WayRule, int] = field(default_factory=dict)
    node_rules: dict[int, NodeRule] = field(default_factory=dict)
    restrictions: list[Restriction] = field(default_factory=list)
    area: Area | None = None

    def add_way(self, way_id: int, nodes: list[int], coordinates: Iterable[float], rule: WayRule) -> None:
        if len(nodes) > 1:
            self.nodes.extend(nodes)
            self.coordinates.extend(coordinates)
            self.way_ids.append(way_id)
            self.way_sizes.append(len(nodes))
            self.way_rules.append(self.rules.setdefault(rule, len(self.rules)))

    def digest(self) -> str:
        columns = (self.nodes, self.coordinates, self.way_sizes, self.way_rules)
        return digest([hashlib.sha256(column).hexdigest() for column in columns], self.rules, self.node_rules)
