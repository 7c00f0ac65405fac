"""A kilometre of a highway, from the milestones that the map has along it."""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np
from scipy.sparse.csgraph import dijkstra
from scipy.spatial import KDTree

from geo_scheduler.model import Point, Text

from .clues import Marker
from .road_numbers import road_number
from .streets import Spots, Streets
from .towns import METRES_A_DEGREE, metres
from .words import words_of

BESIDE_ROAD = 80  # metres from a road to its milestones, and between its two carriageways
SAME_SPOT = 2000  # metres between two answers. Further apart, the count begins anew, as at a state's border
FURTHEST_BETWEEN, FURTHEST_BEYOND, FURTHEST_ALONE = 30, 10, 0.5  # kilometres or miles from a milestone
MOST_STONES = 12
SLACK = 0.25  # the share by which the road between two milestones may differ from what they say


class Stone(NamedTuple):
    number: float
    point: Point
    spot: int  # the row of the road's nearest spot


class Highway:
    """The ways of some names, as spots that are linked to their neighbours."""

    def __init__(self, streets: Streets, names: Sequence[int]) -> None:
        self._spots: Spots = np.unique(streets.spots(names), axis=0)
        self._stones = list[Stone]()
        if len(self._spots) and streets.stored["milestones"]:
            self._scale = np.array([1, math.cos(math.radians(self._spots[0, 0]))]) * METRES_A_DEGREE
            self._tree = KDTree(self._spots * self._scale)
            self._links = self._tree.sparse_distance_matrix(self._tree, BESIDE_ROAD, output_type="coo_matrix").tocsr()
            self._stones = list(self._own_stones(streets, names))

    def _own_stones(self, streets: Streets, names: Sequence[int]) -> Iterator[Stone]:
        """Where two highways meet or run together, a milestone's `ref` says whose it is."""
        own = {found.number for name in names if (found := road_number(words_of(streets.written[name])))}
        for number, ref, lat, lon in streets.stored["milestones"]:
            gap, spot = self._tree.query(np.array([lat, lon]) * self._scale)
            stated = {found.number for part in ref.split(";") if (found := road_number(words_of(part)))}
            if gap <= BESIDE_ROAD and (own & stated or not own or not stated):
                yield Stone(number, Point(lat, lon), int(spot))

    def at(self, marker: Marker) -> list[tuple[Point, str]]:
        """Return each spot that has this kilometre, with a note of how it was found unless a milestone is there."""
        near = [stone for stone in self._stones if abs(stone.number - marker.number) <= FURTHEST_BETWEEN]
        near = sorted(near, key=lambda stone: abs(stone.number - marker.number))[:MOST_STONES]
        found = [(stone.point, "") for stone in near if stone.number == marker.number]
        found += self._measured(near, marker)
        for stone in near:
            if abs(stone.number - marker.number) <= FURTHEST_ALONE:
                nearest = str(marker._replace(number=stone.number))
                found.append((stone.point, Text("Placed at the nearest milestone, {marker}.", marker=nearest)))
        kept: list[tuple[Point, str]] = []
        for point, note in found:
            if not kept or metres(point, [other for other, _ in kept]).min() > SAME_SPOT:
                kept.append((point, note))
        return kept

    def _measured(self, stones: Sequence[Stone], marker: Marker) -> Iterator[tuple[Point, str]]:
        """Measure along the road from two milestones: those on either side, else two on one side."""
        if len(stones) < 2:
            return
        along = dict(zip(stones, dijkstra(self._links, indices=[stone.spot for stone in stones]), strict=True))
        pairs = [sorted(pair) for pair in combinations(stones, 2) if pair[0].number != pair[1].number]
        used = list[Stone]()
        for low, high in sorted(pairs, key=lambda pair: not pair[0].number <= marker.number <= pair[1].number):
            unit = along[low][high.spot] / (high.number - low.number)
            beyond = max(low.number - marker.number, marker.number - high.number)
            is_known = any(along[low][other.spot] <= 2 * FURTHEST_BETWEEN * marker.unit for other in used)
            if is_known or beyond > FURTHEST_BEYOND or abs(unit / marker.unit - 1) > SLACK:
                continue
            misfit = sum(np.abs(along[stone] - abs(marker.number - stone.number) * unit) for stone in (low, high))
            if np.min(misfit) <= 3 * BESIDE_ROAD:
                used.append(low)
                words = Text(
                    "Measured along the road from its milestones {low} and {high}.", low=low.number, high=high.number
                )
                yield Point(*self._spots[np.argmin(misfit)].round(7).tolist()), words
