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
_PRUNE_EVERY = 5  # rounds
_ARCS_AT_ONCE = 20_000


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
        into, onward = _pairs(arcs, np.flatnonzero(gone[arcs.heads]), size)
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
    """Drop each arc that two others beat."""
    keys, kept = arcs.tails.astype(np.int64) * size + arcs.heads, np.ones(len(arcs.ids), dtype=bool)
    for start in range(0, len(keys), _ARCS_AT_ONCE):
        into, onward = _pairs(arcs, np.arange(start, min(start + _ARCS_AT_ONCE, len(keys))), size)
        spans = arcs.tails[into].astype(np.int64) * size + arcs.heads[onward]
        direct = np.minimum(np.searchsorted(keys, spans), len(keys) - 1)
        kept[direct[(keys[direct] == spans) & (arcs.costs[into] + arcs.costs[onward] < arcs.costs[direct])]] = False
    return arcs.pick(kept)


def _pairs(arcs: Arcs, firsts: Ints, size: int) -> tuple[Ints, Ints]:
    """Pair each of some arcs with every arc that follows it."""
    outs = np.bincount(arcs.tails, minlength=size)
    owner, onward = spread((np.cumsum(outs) - outs)[arcs.heads[firsts]], outs[arcs.heads[firsts]])
    return firsts[owner], onward
