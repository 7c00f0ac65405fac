"""The squares of a tenth of a degree of which a cut is made, each known by a number."""

from collections.abc import Iterable
from itertools import product
from math import ceil, floor

import numpy as np
from numpy.typing import NDArray

from ..area import Area

Cells = frozenset[int]
IN_DEGREE = 10
COLUMNS, ROWS = 360 * IN_DEGREE, 180 * IN_DEGREE
_HAIR = 1e-6  # of a cell: a side at a whole tenth must not spill into the next by rounding


def cells_of(areas: Iterable[Area], within: Area) -> Cells:
    """Return the cells that cover some areas, as far as they lie within a map's extent."""
    cells = set[int]()
    for area in areas:
        columns = _steps(area.west + 180, area.east + 180, within.west + 180, within.east + 180)
        rows = _steps(area.south + 90, area.north + 90, within.south + 90, within.north + 90)
        cells.update(row * COLUMNS + column for row, column in product(rows, columns))
    return frozenset(cells)


def _steps(low: float, high: float, least: float, most: float) -> range:
    first = floor(low * IN_DEGREE + _HAIR)
    end = max(first + 1, ceil(high * IN_DEGREE - _HAIR))
    return range(max(first, floor(least * IN_DEGREE - _HAIR)), min(end, floor(most * IN_DEGREE + _HAIR) + 1))


def cells_at(lons: NDArray[np.float64], lats: NDArray[np.float64]) -> NDArray[np.int64]:
    columns = np.clip(np.floor((lons + 180) * IN_DEGREE + _HAIR), 0, COLUMNS - 1)
    rows = np.clip(np.floor((lats + 90) * IN_DEGREE + _HAIR), 0, ROWS - 1)
    cells: NDArray[np.int64] = (rows * COLUMNS + columns).astype(np.int64)
    return cells


def area_of(cell: int) -> Area:
    row, column = divmod(cell, COLUMNS)
    west, south = column / IN_DEGREE - 180, row / IN_DEGREE - 90
    return Area(west, south, west + 1 / IN_DEGREE, south + 1 / IN_DEGREE)


class CellGrid:
    """Tells quickly what lies in some cells."""

    def __init__(self, cells: Cells) -> None:
        self._chosen = np.zeros(ROWS * COLUMNS, dtype=bool)
        self._chosen[list(cells)] = True

    def holds(self, lons: NDArray[np.float64], lats: NDArray[np.float64]) -> NDArray[np.bool_]:
        held: NDArray[np.bool_] = self._chosen[cells_at(lons, lats)]
        return held

    def meets(self, area: Area) -> bool:
        corners = cells_at(np.array([area.west, area.east]), np.array([area.south, area.north]))
        (south, north), (west, east) = np.divmod(corners, COLUMNS)
        return bool(self._chosen.reshape(ROWS, COLUMNS)[south : north + 1, west : east + 1].any())
