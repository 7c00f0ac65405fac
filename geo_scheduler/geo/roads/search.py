"""The best routes between places on a graph."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from geo_scheduler.model import QUIET, Text, Watch

from .graph import Floats, Graph, Ints, minutes_of, share_of, spread
from .shrink import Arcs, shrink
from .snap import Snap

_CELLS_AT_ONCE = 2_000_000
Links = tuple[Ints, Ints, Floats]


class Route(NamedTuple):
    """The lanes driven, the first and last of them in part, and the minutes gone when each is left."""

    lanes: Ints
    minutes: Floats


class _Stops(NamedTuple):
    """Each open lane that a place lies on: the place's number, the lane, and the cost from the lane's start."""

    place: Ints
    lane: Ints
    cost: Floats


class Search:
    """Adds a node for each origin and each destination to the graph. A place that is None has no routes.

    One more of each stands for all the roads beyond the border of a cut map. The more `searches` are to come, the
    more time is first spent on shrinking the graph.
    """

    def __init__(
        self, graph: Graph, origins: Sequence[Snap | None], ends: Sequence[Snap | None], searches: int
    ) -> None:
        self._graph = graph
        self._leaving, self._arriving = _stops(graph, origins), _stops(graph, ends)
        self._first_origin = len(graph.lane_of)
        self._first_end = self._first_origin + len(origins) + 1
        self._last_end = self._first_end + len(ends)
        (onward, onward_lanes), (direct, direct_lanes) = self._departures(), self._same_lane()
        self._first_lanes = np.concatenate([onward_lanes, direct_lanes])  # by arc, since their arcs come first
        parts = [onward, direct, self._arrivals(), (graph.tails, graph.heads, graph.costs), *self._border_links()]
        tails, heads, costs = map(np.concatenate, zip(*parts, strict=True))
        self._arcs = Arcs(tails.astype(np.int32), heads.astype(np.int32), costs, np.arange(len(costs), dtype=np.int32))
        added = len(origins) + len(ends) + 2
        self._shrunk = shrink(self._arcs, self._first_origin + added, added, rounds=min(searches // 6, 40))
        arcs, size = self._shrunk.arcs, self._shrunk.size
        starts = np.searchsorted(arcs.tails, np.arange(size + 1)).astype(np.int32)
        self._matrix = csr_array((arcs.costs, arcs.heads, starts), shape=(size, size))
        self._origin_nodes, self._end_nodes = np.split(np.arange(size - added, size), [len(origins) + 1])

    def costs(self, watch: Watch = QUIET) -> Floats:
        """Return the cost from every origin to every destination, searching from whichever are fewer."""
        origins, ends = self._origin_nodes[:-1], self._end_nodes[:-1]
        if len(ends) < len(origins):
            return _distances(self._matrix.T.tocsr(), ends, origins, watch).T
        return _distances(self._matrix, origins, ends, watch)

    def least_by_border(self) -> Floats:
        """Return, for every pair, a cost below which no route that leaves the cut map can be."""
        out = dijkstra(self._matrix.T.tocsr(), indices=self._end_nodes[-1])[self._origin_nodes[:-1]]
        back = dijkstra(self._matrix, indices=self._origin_nodes[-1])[self._end_nodes[:-1]]
        least: Floats = np.add.outer(out, back)
        return least

    def routes(self, origin: int, ends: Sequence[int]) -> Iterator[Route | None]:
        """Yield the route from one origin to each of some destinations, by their numbers."""
        before = dijkstra(self._matrix, indices=self._origin_nodes[origin], return_predecessors=True)[1]
        arcs = self._shrunk.arcs
        used = before[arcs.heads] == arcs.tails
        arc_into = np.zeros(len(before), dtype=np.int32)
        arc_into[arcs.heads[used]] = arcs.ids[used]
        for end in ends:
            node, ids = self._end_nodes.item(end), []
            while before.item(node) >= 0:
                ids.append(arc_into.item(node))
                node = before.item(node)
            yield self._route(list(self._shrunk.unfolded(ids[::-1]))) if ids else None

    def _route(self, ids: list[int]) -> Route:
        graph, path = self._graph, self._arcs.pick(np.array(ids))
        lanes = np.concatenate([[self._first_lanes[ids[0]]], graph.lane_of[path.tails[1:]]])
        left = np.cumsum(path.costs)
        left[1:-1] += graph.lane_cost[lanes[1:-1]] - path.costs[1:-1]  # the turn belongs to what follows
        return Route(lanes, minutes_of(left).astype(float))

    def _departures(self) -> tuple[Links, Ints]:
        """Link each origin to what follows its lanes. Return the lane of each link too."""
        graph, stops = self._graph, self._leaving
        starts, ends = np.searchsorted(graph.tails, [stops.lane, stops.lane + 1])
        stop, arc = spread(starts, ends - starts)
        links = self._first_origin + stops.place[stop], graph.heads[arc], graph.costs[arc] - stops.cost[stop]
        return links, stops.lane[stop]

    def _arrivals(self) -> Links:
        lane_of, stops = self._graph.lane_of, self._arriving
        states = np.flatnonzero(np.isin(lane_of, stops.lane))
        state, stop = _matches(lane_of[states], stops.lane)
        return states[state], self._first_end + stops.place[stop], stops.cost[stop]

    def _same_lane(self) -> tuple[Links, Ints]:
        """Link each origin to the destinations that lie ahead of it on its own lanes."""
        leaving, arriving = self._leaving, self._arriving
        start, end = _matches(leaving.lane, arriving.lane)
        costs = arriving.cost[end] - leaving.cost[start]
        start, end = start[costs >= 0], end[costs >= 0]
        links = self._first_origin + leaving.place[start], self._first_end + arriving.place[end], costs[costs >= 0]
        return links, leaving.lane[start]

    def _border_links(self) -> Iterator[Links]:
        graph, leaving, arriving = self._graph, self._leaving, self._arriving
        outer = graph.border[graph.lane_of >> 1]
        exits = [np.flatnonzero(outer), self._first_origin + leaving.place[graph.border[leaving.lane >> 1]]]
        entries = [graph.heads[outer[graph.tails]], self._first_end + arriving.place[graph.border[arriving.lane >> 1]]]
        for nodes in exits:
            yield nodes, np.full(len(nodes), self._last_end), np.zeros(len(nodes))
        for nodes in entries:
            yield np.full(len(nodes), self._first_end - 1), nodes, np.zeros(len(nodes))


def _stops(graph: Graph, places: Sequence[Snap | None]) -> _Stops:
    rows = [
        (number, 2 * edge + back, abs(back - share))
        for number, place in enumerate(places)
        for edge, share in (place.shares.items() if place else ())
        for back in (0, 1)
        if np.isfinite(graph.lane_cost[2 * edge + back])
    ]
    place, lane, share = np.array(rows).reshape(-1, 3).T
    return _Stops(place.astype(int), lane.astype(int), share_of(graph.lane_cost[lane.astype(int)], share))


def _matches(left: Ints, right: Ints) -> tuple[Ints, Ints]:
    """Return the positions of every pair of equal values."""
    order = np.argsort(right, kind="stable")
    starts, ends = np.searchsorted(right[order], [left, left + 1])
    owner, position = spread(starts, ends - starts)
    return owner, order[position]


def _distances(matrix: csr_array, origins: Ints, ends: Ints, watch: Watch) -> Floats:
    costs = np.empty((len(origins), len(ends)))
    for start, stop in pairwise([*range(0, len(origins), max(1, _CELLS_AT_ONCE // matrix.shape[0])), len(origins)]):
        watch.report(Text("Working out driving times"), start / len(origins))
        costs[start:stop] = dijkstra(matrix, indices=origins[start:stop])[:, ends]
    return costs
