"""Apply turn restrictions, whether they go by one junction or along several roads."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from .edges import Edges
from .graph import Floats, Ints
from .network import Restriction

Lanes = tuple[int, ...]


def restrict(
    edges: Edges, restrictions: Sequence[Restriction], tails: Ints, heads: Ints, costs: Floats
) -> tuple[Ints, Ints, Ints, Floats]:
    """Return the lane of each state, and the tails, heads and costs of the arcs that remain between states.

    A vehicle part of the way through a banned sequence of lanes is in a state of its own, which lacks the last turn.
    """
    count = len(edges.start)
    starts = np.searchsorted(tails, np.arange(count + 1))
    banned = set(_banned(edges, restrictions, heads, starts))
    begun = sorted({path[:size] for path in banned for size in range(2, len(path))})
    states = {path: count + number for number, path in enumerate(begun)}
    entries = {path[:1]: path[0] for path in banned}
    rewritten = []
    for path, state in (entries | states).items():
        for arc in range(starts[path[-1]], starts[path[-1] + 1]):
            endings = [(*path[skip:], int(heads[arc])) for skip in range(len(path))]
            if banned.isdisjoint(endings):
                rewritten.append((state, next((states[end] for end in endings if end in states), heads[arc]), arc))
    new_tails, new_heads, arcs = np.array(rewritten, dtype=np.int32).reshape(-1, 3).T
    kept = ~np.isin(tails, list(entries.values()))
    tails = np.concatenate([tails[kept], new_tails])
    order = np.argsort(tails, kind="stable")
    lane_of = np.concatenate([np.arange(count), [path[-1] for path in begun]]).astype(np.int32)
    heads, costs = np.concatenate([heads[kept], new_heads]), np.concatenate([costs[kept], costs[arcs]])
    return lane_of, tails[order], heads[order], costs[order]


def _banned(edges: Edges, restrictions: Sequence[Restriction], heads: Ints, starts: Ints) -> Iterator[Lanes]:
    named = {way for rule in restrictions for way in (rule.from_way, *rule.via_ways, rule.to_way)}
    lanes_of: dict[int, list[int]] = defaultdict(list)
    for edge in np.flatnonzero(np.isin(edges.way_id, list(named))).tolist():
        lanes_of[int(edges.way_id[edge])] += [2 * edge, 2 * edge + 1]
    for rule in restrictions:
        paths = list(_manoeuvres(edges, rule, lanes_of))
        if not rule.only:
            yield from paths
            continue
        paths = [path for path in paths if path[-1] in heads[starts[path[-2]] : starts[path[-2] + 1]]]
        allowed = {path[:size] for path in paths for size in range(1, len(path) + 1)}
        for begun in allowed - set(paths):
            options = ((*begun, lane) for lane in heads[starts[begun[-1]] : starts[begun[-1] + 1]].tolist())
            yield from (option for option in options if option not in allowed)


def _manoeuvres(edges: Edges, rule: Restriction, lanes_of: dict[int, list[int]]) -> Iterator[Lanes]:
    """Yield the sequences of lanes that a restriction describes: none, if the map lacks a part of it."""
    via = [lane for way in rule.via_ways for lane in lanes_of[way]]
    paths: list[Lanes] = [(lane,) for lane in lanes_of[rule.from_way]]
    while paths:
        path = paths.pop()
        junction = edges.start[path[-1] ^ 1]
        if rule.via_ways:
            arrived = {int(edges.way_id[lane >> 1]) for lane in path[1:]} == set(rule.via_ways)
        else:
            arrived = edges.node_id[junction] == rule.via_node
        if arrived:
            exits = [lane for lane in lanes_of[rule.to_way] if edges.start[lane] == junction]
            if rule.from_way == rule.to_way and not rule.via_ways:  # a U-turn, even in the middle of a way
                exits = [lane for lane in exits if (lane == path[0] ^ 1) == rule.u_turn or len(exits) == 1]
            yield from ((*path, lane) for lane in exits)
        paths += [(*path, lane) for lane in via if edges.start[lane] == junction and not {lane, lane ^ 1} & set(path)]
