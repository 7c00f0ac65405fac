"""Split a network's ways into edges, wherever roads meet or something stands on one."""

from dataclasses import dataclass

import numpy as np

from .graph import Flags, Floats, Ints, cost_of, offsets_metres
from .network import Network
from .rules import Access, WayRule

_SIGHT_METRES = 15.0  # a road's heading at a junction is taken over this length


@dataclass(frozen=True, eq=False)
class Edges:
    # by vertex
    lonlat: Floats
    along: Floats
    # by edge
    first: Ints
    last: Ints
    way_id: Ints
    rule: Ints
    # by lane: the junction where it starts. It ends where lane ^ 1 starts.
    start: Ints
    # by junction, in order
    node_id: Ints
    rules: list[WayRule]

    def of_rule(self, name: str) -> Floats:
        """Return one number of each edge's rule."""
        return np.array([getattr(rule, name) for rule in self.rules], dtype=float)[self.rule]

    def of_lane(self, name: str) -> Floats:
        """Return one number of each lane's rule."""
        values = [(getattr(rule.forward, name), getattr(rule.backward, name)) for rule in self.rules]
        return np.array(values, dtype=float)[self.rule].ravel()

    def lane_costs(self, built_up: Floats) -> Floats:
        """`built_up` is the share of each edge that has a town's traffic."""
        metres = self.along[self.last] - self.along[self.first]
        seconds = np.repeat(metres, 2) * 3.6 / self.of_lane("kph")
        seconds += np.repeat(metres * built_up, 2) / 1000 * self.of_lane("town_seconds")
        timetable = self.of_rule("seconds")
        timed = np.flatnonzero((timetable > 0) & (metres > 0))
        way = np.unique(self.way_id[timed], return_inverse=True)[1]
        seconds.reshape(-1, 2)[timed] = (timetable[timed] * metres[timed] / np.bincount(way, metres[timed])[way])[
            :, None
        ]
        costs = cost_of(seconds * self.of_lane("dislike"), seconds)
        return np.where(self.of_lane("access") < Access.CLOSED, costs, np.inf)

    def headings(self) -> Floats:
        """Return the compass heading, in degrees, on which each lane leaves its junction."""
        ends = np.column_stack([self.first, self.last]).ravel()
        sight = np.minimum(self.along[self.last] - self.along[self.first], _SIGHT_METRES)
        ahead = self.along[ends] + np.column_stack([sight, -sight]).ravel()
        seen = np.column_stack([np.interp(ahead, self.along, axis) for axis in self.lonlat.T])
        headings: Floats = np.degrees(np.arctan2(*offsets_metres(self.lonlat[ends], seen).T))
        return headings

    def boxes(self) -> Floats:
        pairs = np.column_stack([self.first, self.last]).ravel()
        low, high = (
            pick(pick.reduceat(self.lonlat, pairs)[::2], self.lonlat[self.last]) for pick in (np.minimum, np.maximum)
        )
        return np.vstack([low.T, high.T])


def split_ways(network: Network) -> Edges:
    nodes, lonlat = np.asarray(network.nodes), np.asarray(network.coordinates).reshape(-1, 2)
    way_ends = np.cumsum(network.way_sizes) - 1
    is_end = np.zeros(len(nodes), dtype=bool)
    is_end[way_ends] = True
    is_start = np.roll(is_end, 1)
    cuts = np.flatnonzero(is_start | is_end | _is_shared(nodes) | np.isin(nodes, list(network.node_rules)))
    first, last = cuts[~is_end[cuts]], cuts[~is_start[cuts]]
    real = (nodes[first] != nodes[last]) | (last - first > 1)  # editors sometimes repeat a node
    first, last = first[real].astype(np.int32), last[real].astype(np.int32)
    steps = np.hypot(*offsets_metres(lonlat[:-1], lonlat[1:]).T)
    along = np.concatenate([[0.0], np.cumsum(np.where(is_end[:-1], 1.0, steps))])
    way = np.searchsorted(way_ends, first)
    node_id, start = np.unique(np.column_stack([nodes[first], nodes[last]]).ravel(), return_inverse=True)
    way_id, rule = np.asarray(network.way_ids)[way], np.asarray(network.way_rules)[way]
    return Edges(lonlat, along, first, last, way_id, rule, start.astype(np.int32), node_id, list(network.rules))


def _is_shared(nodes: Ints) -> Flags:
    _, inverse, counts = np.unique(nodes, return_inverse=True, return_counts=True)
    return counts[inverse] > 1
