"""Where the map's streets, crossings and houses are. Points are rows of latitude and longitude."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from geo_scheduler.geo.cache import Arrays
from geo_scheduler.model import Point

from .extract import unpack
from .street_names import StreetNames
from .towns import METRES_A_DEGREE, metres
from .words import fold

Spots = NDArray[np.float64]
STEP = 50 / METRES_A_DEGREE
CORNER = 20 / METRES_A_DEGREE  # two streets this close together meet


class House(NamedTuple):
    street: str
    numbers: tuple[str, ...]
    town: str
    point: Point


class Streets:
    """Streets are asked for by the numbers of their names."""

    def __init__(self, arrays: Arrays) -> None:
        self._arrays, self.stored = arrays, unpack(arrays)
        self.written: list[str] = self.stored["names"]
        self._ways, self._houses = rows_by_name(arrays["ways"]), rows_by_name(arrays["houses"])

    @cached_property
    def names(self) -> StreetNames:
        return StreetNames(self.written)

    def lines(self, names: Iterable[int]) -> Any:
        """Return the named ways as one shape. Footpaths count only where no road has the name."""
        ways = self._arrays["ways"][[row for name in names for row in self._ways.get(name, ())]]
        return shapely.multilinestrings(self._shapes(ways if ways[:, 1].all() else ways[ways[:, 1] == 0]))

    def roads(self) -> tuple[list[int], Any]:
        """Return the name and the line of every named way but the footpaths."""
        ways = self._arrays["ways"][self._arrays["ways"][:, 1] == 0]
        return ways[:, 0].tolist(), self._shapes(ways)

    def _shapes(self, ways: NDArray[np.int64]) -> Any:
        return shapely.from_wkb([self._arrays["lines"][first:end].tobytes() for _, _, first, end in ways])

    def spots(self, names: Iterable[int]) -> Spots:
        """Return points all along the named ways."""
        return _spots(shapely.segmentize(self.lines(names), STEP))

    def houses(self, names: Iterable[int]) -> list[House]:
        words, rows = self.stored["words"], [row for name in names for row in self._houses.get(name, ())]
        return [
            House(self.written[street], _numbers(words[number]), words[town], Point(*spot.tolist()))
            for (street, number, town), spot in zip(
                self._arrays["houses"][rows], self._arrays["spots"][rows], strict=True
            )
        ]

    def postcodes(self) -> tuple[NDArray[np.int32], Spots]:
        """Return a row of a postcode's word and its street's name for each spot that has one, and the spots."""
        return self._arrays["postcodes"], self._arrays["postcode_spots"]

    def crossings(self, one: Iterable[int], other: Iterable[int], *, or_pass: bool = False) -> Spots:
        """Return where two streets meet, or else where they nearly do, as across a roundabout.

        With `or_pass`, as for a flyover, passing close by counts as much as meeting.
        """
        a, b = self.lines(one), self.lines(other)
        if a is None or b is None:
            return np.empty((0, 2))
        met = shapely.intersection(a, b)
        if not met.is_empty and not or_pass:
            return _spots(met)
        squeeze = np.array([math.cos(math.radians(b.bounds[1])), 1])
        a, b = shapely.transform([a, b], lambda spots: spots * squeeze)
        near = shapely.intersection(a, b.buffer(2 * CORNER))
        return _spots(shapely.transform(shapely.segmentize(near, STEP), lambda spots: spots / squeeze))

    def middle_of(self, shape: Any) -> Point:
        """Return a point amid an area's streets, since the middle of the area itself may be at sea."""
        inside = self._starts[shapely.contains_xy(shape, self._starts[:, 1], self._starts[:, 0])]
        return middle(inside if len(inside) else _spots(shape.representative_point()))

    @cached_property
    def _starts(self) -> Spots:
        roads = self._arrays["ways"][self._arrays["ways"][:, 1] == 0]
        return _spots(shapely.get_point(self._shapes(roads[:: 1 + len(roads) // 100_000]), 0))


def rows_by_name(table: NDArray[Any]) -> dict[int, NDArray[np.intp]]:
    order = np.argsort(table[:, 0], kind="stable")
    names, starts = np.unique(table[order, 0], return_index=True)
    return dict(zip(names.tolist(), np.split(order, starts[1:]), strict=False))


def _spots(shape: Any) -> Spots:
    spots: Spots = shapely.get_coordinates(shape)[:, ::-1]
    return spots


def _numbers(text: str) -> tuple[str, ...]:
    """Return each number of `12a`, `12;14` or `12-16`."""
    if (span := re.fullmatch(r"(\d{1,6}) *- *(\d{1,6})", text)) and 0 < int(span[2]) - int(span[1]) <= 20:
        first, last = int(span[1]), int(span[2])
        return tuple(str(n) for n in range(first, last + 1, 1 if (last - first) % 2 else 2))
    return tuple(digits + letter for digits, letter in re.findall(r"0*(\d+) ?([a-z]\b)?", fold(text)))


def middle(spots: Spots) -> Point:
    """Return the spot nearest to the middle of them all."""
    return Point(*spots[metres(Point(*np.median(spots, axis=0)), spots).argmin()].round(7).tolist())


def span(spots: Spots) -> float:
    return float(metres(Point(*spots.min(axis=0)), spots.max(axis=0))[0])


def clusters(spots: Spots, gap: float) -> list[NDArray[np.intp]]:
    """Return the rows of each run of spots that has no gap of more than so many metres."""
    tree = KDTree(spots * METRES_A_DEGREE * (1, math.cos(math.radians(spots[0, 0]))))
    links = tree.sparse_distance_matrix(tree, gap, output_type="coo_matrix")
    links.data[:] = 1
    rows = defaultdict(list)
    for row, label in enumerate(connected_components(links, directed=False)[1]):
        rows[label].append(row)
    return [np.array(run) for run in rows.values()]
