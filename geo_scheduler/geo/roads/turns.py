"""Which lane may follow which, and what the turn between them costs."""

from collections.abc import Mapping

import numpy as np

from .edges import Edges
from .graph import Flags, Floats, Ints, cost_of, spread
from .rules import FREE_NODE, Access, NodeRule
from .vehicles import Vehicle

U_TURN_SECONDS = 20.0
# The detour, in seconds, that a driver accepts rather than enter a road of each access from a freer one.
DETOUR_SECONDS = np.array([0.0, 1800.0, 3600.0, 0.0])


def turn_arcs(
    edges: Edges, is_open: Flags, node_rules: Mapping[int, NodeRule], vehicle: Vehicle
) -> tuple[Ints, Ints, Floats]:
    """Return the lane left, the lane entered and the cost of every possible turn, in order of the lane left."""
    passage, waits = _junction_rules(edges, node_rules)
    tails, heads = _possible_turns(edges, is_open, passage == Access.CLOSED)
    junction = edges.start[heads]
    seconds = _turning_seconds(edges, tails, heads) * vehicle.turn_factor + waits[junction, tails & 1]
    seconds /= vehicle.speed_factor
    access = edges.of_lane("access").astype(np.int8)
    entered = np.maximum(access[heads], passage[junction])
    return tails, heads, cost_of(seconds + DETOUR_SECONDS[entered] * (entered > access[tails]), seconds)


def _junction_rules(edges: Edges, node_rules: Mapping[int, NodeRule]) -> tuple[Ints, Floats]:
    table = np.tile(np.array(FREE_NODE, dtype=float), (len(edges.node_id), 1))
    for junction in np.flatnonzero(np.isin(edges.node_id, list(node_rules))):
        table[junction] = node_rules[int(edges.node_id[junction])]
    return table[:, 0].astype(np.int8), table[:, 1:]


def _possible_turns(edges: Edges, is_open: Flags, blocked: Flags) -> tuple[Ints, Ints]:
    """A vehicle turns back only at a barrier, or where no other two-way road offers a place to turn."""
    lanes = np.flatnonzero(is_open).astype(np.int32)
    leaving = lanes[np.argsort(edges.start[lanes], kind="stable")]
    counts = np.bincount(edges.start[lanes], minlength=len(blocked))
    ends = edges.start[lanes ^ 1]
    owner, position = spread((np.cumsum(counts) - counts)[ends], counts[ends])
    tails, heads, junction = lanes[owner], leaving[position], ends[owner]
    free = edges.of_lane("access") == Access.PUBLIC
    two_way = lanes[is_open[lanes ^ 1]]
    all_roads, free_roads = (
        np.bincount(edges.start[some], minlength=len(blocked)) for some in (two_way, two_way[free[two_way]])
    )
    last_road = np.where(free[heads], free_roads[junction], all_roads[junction]) <= 1
    allowed = np.where(heads == tails ^ 1, blocked[junction] | last_road, ~blocked[junction])
    return tails[allowed], heads[allowed]


def _turning_seconds(edges: Edges, tails: Ints, heads: Ints) -> Floats:
    """Charge by the angle, at junctions only, and more for crossing oncoming traffic."""
    headings, roundabout = edges.headings(), edges.of_rule("roundabout") > 0
    angle = (headings[heads] - headings[tails ^ 1]) % 360 - 180  # positive to the right
    if _drives_on_left(headings, roundabout):
        angle = -angle
    back = heads == tails ^ 1
    sharpness = np.where(back, 1.0, np.abs(angle) / 180)
    bias = np.where(angle >= 0, 1.075, 1 / 1.075)
    seconds = 7.5 * _sigmoid(13 / bias * sharpness - 6.5 * bias)
    crosses = (angle < 0) & ~back & ~roundabout[tails >> 1] & ~roundabout[heads >> 1]
    seconds += 2.0 * crosses * _sigmoid(13 * sharpness - 3.25)
    track = np.repeat(edges.of_rule("track") > 0, 2)
    roads = np.bincount(edges.start[~track], minlength=len(edges.node_id))  # nobody slows for a track that they pass
    at_junction = roads[edges.start[heads]] + track[tails] + track[heads] > 2
    return np.where(back, seconds + U_TURN_SECONDS, seconds * at_junction)


def _drives_on_left(headings: Floats, roundabout: Flags) -> bool:
    """A map seldom says which side traffic keeps to, but its roundabouts show it: clockwise means the left."""
    bends = (headings[1::2] - headings[::2])[roundabout] % 360 - 180
    return bool(np.sign(bends[np.abs(bends) > 1]).sum() > 0)


def _sigmoid(values: Floats) -> Floats:
    return np.asarray(1 / (1 + np.exp(-values)))
