"""Turn a network into a routing graph."""

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from .area import Area
from .built_up import MARGIN_METRES, built_up_shares
from .edges import split_ways
from .graph import Flags, Floats, Graph, Ints
from .network import Network
from .restrictions import restrict
from .turns import turn_arcs
from .vehicles import Vehicle

NETWORK_METRES = 100_000  # a component with this length of lanes is a network, however large the others are


def build_graph(network: Network, vehicle: Vehicle) -> Graph:
    edges = split_ways(network)
    has_traffic = vehicle.town_minutes_per_km > 0
    lane_cost = edges.lane_costs(built_up_shares(edges) if has_traffic else np.zeros(len(edges.first)))
    turns = turn_arcs(edges, np.isfinite(lane_cost), network.node_rules, vehicle)
    lane_of, tails, heads, turn_costs = restrict(edges, network.restrictions, *turns)
    boxes = edges.boxes()
    border = _crosses(boxes, network.area)
    metres = edges.along[edges.last] - edges.along[edges.first]
    component, connected = _components(lane_of, tails, heads, metres, border)
    if has_traffic and network.area:  # these roads' times are not sure, so a route on them calls for a wider map
        border = _crosses(boxes, network.area.grown(-MARGIN_METRES))
    return Graph(
        lonlat=edges.lonlat,
        along=edges.along,
        first=edges.first,
        last=edges.last,
        boxes=(boxes + np.array([[-1], [-1], [1], [1]]) * 2e-5).astype(np.float32),  # rounding must not shrink them
        rank=edges.of_rule("rank").astype(np.int8),
        handicap=edges.of_rule("handicap").astype(np.float32),
        component=component,
        connected=connected,
        border=border,
        lane_cost=lane_cost,
        lane_of=lane_of,
        tails=tails,
        heads=heads,
        costs=lane_cost[lane_of[tails]] + turn_costs,
    )


def _crosses(boxes: Floats, area: Area | None) -> Flags:
    west, south, east, north = boxes
    area = area or Area(-180, -90, 180, 90)
    crosses: Flags = (west < area.west) | (south < area.south) | (east > area.east) | (north > area.north)
    return crosses


def _components(lane_of: Ints, tails: Ints, heads: Ints, metres: Floats, border: Flags) -> tuple[Ints, Flags]:
    """Return each edge's strong component (that of its best-connected state), and whether that is a real network."""
    links = csr_array((np.ones(len(tails), dtype=bool), (tails, heads)), shape=(len(lane_of),) * 2)
    label = connected_components(links, connection="strong")[1]
    edge = lane_of >> 1
    circuit = np.bincount(label) > 1
    circuit[label[tails[tails == heads]]] = True
    size = np.bincount(label, metres[edge]) * circuit
    goes_on = np.bincount(label, border[edge]) > 0
    real = circuit & (goes_on | (size >= min(NETWORK_METRES, size.max() / 2)))
    order = np.lexsort((-size[label], edge))
    component = label[order[np.searchsorted(edge[order], np.arange(len(metres)))]]
    return component, real[component]
