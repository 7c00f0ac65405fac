"""Shrink a graph to what many searches between the same nodes need, keeping every distance between them.

Nodes are removed in rounds, each replaced by short cuts between its neighbours. A round takes many nodes at once, no
two of them adjacent, so it is a handful of array operations.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from .graph import Flags, Floats, Ints, spread

_MOST_SHORT_CUTS = 400  # for one node: beyond this, removing it slows the searches down
_LEAST_GAIN = 0.02  # the share of nodes that a round must remove for another to be worth its time
_PRUNE_EVERY = 3  # rounds
_ARCS_AT_ONCE = 4096
_SLOTS = 2**16


class Arcs(NamedTuple):
    tails: Ints
    heads: Ints
    costs: Floats
    ids: Ints

    def pick(self, which: Ints | Flags) -> "Arcs":
        return Arcs(self.tails[which], self.heads[which], self.costs[which], self.ids[which])


class Shrunk(NamedTuple):
    """`arcs` join the nodes left, renumbered in order. Ids from `plain` on are short cuts, made of `halves`."""

    arcs: Arcs
    size: int
    plain: int
    halves: Ints

    def unfolded(self, ids: list[int]) -> Iterator[int]:
        """Yield the original arcs that a path of arcs stands for."""
        stack = ids[::-1]
        while stack:
            if (arc := stack.pop()) < self.plain:
                yield arc
            else:
                stack += self.halves[arc - self.plain, ::-1].tolist()


def shrink(arcs: Arcs, size: int, keep: int, rounds: int) -> Shrunk:
    """Remove nodes other than the last `keep` of `size`. The arcs come back sorted by tail, then head."""
    plain = made = len(arcs.ids)
    halves = [np.empty((0, 2), dtype=np.int32)]
    arcs = _cheapest(arcs, size)
    for done in range(1, rounds + 1):
        gone = _removable(arcs, size, keep)
        into, onward = _pairs(arcs, np.flatnonzero(gone[arcs.heads]), _starts(arcs, size))
        ids = np.arange(made, made + len(into), dtype=np.int32)
        cuts = Arcs(arcs.tails[into], arcs.heads[onward], arcs.costs[into] + arcs.costs[onward], ids)
        halves.append(np.column_stack([arcs.ids[into], arcs.ids[onward]]).astype(np.int32))
        made += len(into)
        others = arcs.pick(~gone[arcs.tails] & ~gone[arcs.heads])
        joined = Arcs._make(map(np.concatenate, zip(others, cuts, strict=True)))
        number = (np.cumsum(~gone) - 1).astype(np.int32)
        size = int(number[-1]) + 1
        arcs = _cheapest(joined._replace(tails=number[joined.tails], heads=number[joined.heads]), size)
        if done % _PRUNE_EVERY == 0:
            arcs = _without_detours(arcs, size)
        if gone.mean() < _LEAST_GAIN:
            break
    return Shrunk(arcs, size, plain, np.concatenate(halves))


def _cheapest(arcs: Arcs, size: int) -> Arcs:
    """Sort the arcs, and drop loops and all but the cheapest between two nodes."""
    keys = arcs.tails.astype(np.int64) * size + arcs.heads
    order = np.argsort(keys, kind="stable")
    order = order[(arcs.tails != arcs.heads)[order]]
    if not len(order):
        return arcs.pick(order)
    fresh = np.diff(keys[order], prepend=-1) > 0
    group, costs = np.cumsum(fresh) - 1, arcs.costs[order]
    best = np.flatnonzero(costs == np.minimum.reduceat(costs, np.flatnonzero(fresh))[group])
    return arcs.pick(order[best[np.diff(group[best], prepend=-1) > 0]])


def _removable(arcs: Arcs, size: int, keep: int) -> Flags:
    """Choose nodes that need few short cuts, no two of them adjacent."""
    ins, outs = np.bincount(arcs.heads, minlength=size), np.bincount(arcs.tails, minlength=size)
    growth = ins * outs - ins - outs + np.random.default_rng(0).random(size)
    free = ins * outs <= _MOST_SHORT_CUTS
    free[size - keep :] = False
    chosen = np.zeros(size, dtype=bool)
    tails, heads = arcs.tails, arcs.heads
    for _ in range(2):
        rivals = free[tails] & free[heads]
        tails, heads = tails[rivals], heads[rivals]
        won = free.copy()
        won[np.where(growth[tails] > growth[heads], tails, heads)] = False
        chosen |= won
        free &= ~won
        free[heads[won[tails]]] = free[tails[won[heads]]] = False
    return chosen


def _without_detours(arcs: Arcs, size: int) -> Arcs:
    """Drop arcs that two others beat. They are looked up by a hash, whose clashes only let a few stay."""
    kept, starts = np.ones(len(arcs.ids), dtype=bool), _starts(arcs, size)
    scattered, table = arcs.tails * np.int32(40_503), np.zeros(_SLOTS, dtype=np.int32)
    for start in range(0, len(kept), _ARCS_AT_ONCE):
        block = np.arange(start, min(start + _ARCS_AT_ONCE, len(kept)))
        table[(scattered[block] + arcs.heads[block]) & (_SLOTS - 1)] = block
        into, onward = _pairs(arcs, block, starts)
        direct = table.take((scattered.take(into) + arcs.heads.take(onward)) & (_SLOTS - 1))
        beaten = np.flatnonzero(arcs.costs.take(into) + arcs.costs.take(onward) < arcs.costs.take(direct))
        into, onward, direct = into[beaten], onward[beaten], direct[beaten]
        kept[direct[(arcs.tails[direct] == arcs.tails[into]) & (arcs.heads[direct] == arcs.heads[onward])]] = False
    return arcs.pick(kept)


def _starts(arcs: Arcs, size: int) -> Ints:
    """Return where each node's arcs begin, and where the last node's end."""
    return np.concatenate([[0], np.cumsum(np.bincount(arcs.tails, minlength=size))])


def _pairs(arcs: Arcs, firsts: Ints, starts: Ints) -> tuple[Ints, Ints]:
    """Pair each of some arcs with every arc that follows it."""
    middles = arcs.heads[firsts]
    owner, onward = spread(starts[middles], starts[middles + 1] - starts[middles])
    return firsts[owner], onward
