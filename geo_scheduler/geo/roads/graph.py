"""The routing graph, as plain arrays that go to disk as they are.

An *edge* is a stretch of road between junctions. Edge `e` has two *lanes*: `2e` runs the way it was drawn, and
`2e + 1` runs back. A search moves between *states*, each of which means "about to drive this lane", so that an *arc*
can carry the cost of the lane and of the turn after it. State `n` is lane `n`; further states are copies of lanes that
remember how they were reached, for restrictions that span several junctions.

A *cost* is one whole number that holds two: how unwilling a driver is, in its high bits, and the time, in its low
bits. Sums keep them apart, so an ordinary shortest-path search picks the route by one and yields the other.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .area import METRES_IN_DEGREE, Area

Floats = NDArray[np.float64]
Ints = NDArray[np.integer[Any]]
Flags = NDArray[np.bool_]
_LOW = 2.0**26  # hundredths of a second: enough for a drive of a week


@dataclass(frozen=True, eq=False)
class Graph:
    # by vertex
    lonlat: Floats
    along: Floats  # a running total of metres
    # by edge
    first: Ints  # its vertices are first..last
    last: Ints
    boxes: NDArray[np.float32]  # rows of west, south, east, north
    rank: Ints
    handicap: NDArray[np.float32]
    component: Ints  # edges with the same number can be driven to and from each other
    connected: Flags  # its component is a real network, not a pocket
    border: Flags  # it reaches beyond the area that was read
    # by lane
    lane_cost: Floats  # infinite where closed
    # by state
    lane_of: Ints
    # by arc, in order of tail
    tails: Ints
    heads: Ints
    costs: Floats

    def edges_in(self, area: Area) -> Ints:
        """Return the edges whose bounding boxes meet the area."""
        west, south, east, north = self.boxes
        found = np.flatnonzero((west <= area.east) & (east >= area.west))
        return found.compress((south[found] <= area.north) & (north[found] >= area.south))


def cost_of(felt_seconds: Floats, seconds: Floats) -> Floats:
    cost: Floats = np.rint(felt_seconds * 10) * _LOW + np.rint(seconds * 100)
    return cost


def share_of(cost: Floats, share: Floats | float) -> Floats:
    felt, time = np.divmod(cost, _LOW)
    part: Floats = np.rint(felt * share) * _LOW + np.rint(time * share)
    return part


def minutes_of(cost: Floats) -> NDArray[np.float32]:
    minutes = np.full(cost.shape, np.inf)
    np.mod(cost, _LOW, out=minutes, where=np.isfinite(cost))
    return np.asarray(minutes / 6000, dtype=np.float32)


def offsets_metres(origin: Floats, lonlat: Floats) -> Floats:
    """Return metres east and north of each origin, on a flat earth: good for short distances."""
    offsets: Floats = lonlat - origin
    offsets[:, 0] = ((offsets[:, 0] + 180) % 360 - 180) * np.cos(np.radians(origin[..., 1] + offsets[:, 1] / 2))
    return offsets * METRES_IN_DEGREE


def spread(starts: Ints, counts: Ints) -> tuple[Ints, Ints]:
    """Lay ranges end to end. Return, for every member, the number of its range and its value."""
    shift = np.repeat(starts - (np.cumsum(counts) - counts), counts)
    return np.repeat(np.arange(len(counts)), counts), np.arange(len(shift)) + shift
