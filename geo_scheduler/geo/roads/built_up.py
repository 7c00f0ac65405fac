"""How built-up the land along each road is, told from the length of the streets around it.

Every source of roads has streets, whereas land use, places and speed limits are often missing. The count is made on a
grid that is fixed to the globe, so a road gets the same answer from any map that holds its surroundings.
"""

import numpy as np

from .area import METRES_IN_DEGREE
from .edges import Edges
from .graph import Floats, Ints, spread

REACH_METRES = 750  # the radius within which streets are counted
COUNTRY_DENSITY = 6.0  # km of street to the km², up to which the land is open country
TOWN_DENSITY = 12.0  # and from which it is wholly built up
MARGIN_METRES = REACH_METRES + 250  # nearer than this to where a map was cut, streets are missing from the count
_CELLS_IN_DEGREE = 1000
_CELL_METRES = METRES_IN_DEGREE / _CELLS_IN_DEGREE  # from south to north
_ROW = 2**20  # more than the cells that go round the globe
_STEP_METRES = 100


def built_up_shares(edges: Edges) -> Floats:
    """Return for each edge a share from 0, in open country, to 1, in a town."""
    edge, lonlat, metres = _steps(edges)
    column, row = np.floor((lonlat + np.array([180, 90])) * _CELLS_IN_DEGREE).astype(np.int64).T
    cells, cell = np.unique(row * _ROW + column, return_inverse=True)
    street_metres = np.bincount(cell, np.rint(metres) * edges.of_rule("street")[edge]).astype(float)
    share = np.interp(_densities(cells, street_metres), [COUNTRY_DENSITY, TOWN_DENSITY], [0, 1])
    return np.asarray(np.bincount(edge, share[cell]) / np.bincount(edge))


def _steps(edges: Edges) -> tuple[Ints, Floats, Floats]:
    """Cut the edges into short, even steps. Return each step's edge, its middle and its length."""
    metres = np.round(edges.along[edges.last] - edges.along[edges.first], 3)
    counts = (metres // _STEP_METRES).astype(np.int64) + 1
    edge, number = spread(np.zeros_like(counts), counts)
    length = (metres / counts)[edge]
    middle = edges.along[edges.first][edge] + (number + 0.5) * length
    return edge, np.column_stack([np.interp(middle, edges.along, axis) for axis in edges.lonlat.T]), length


def _densities(cells: Ints, street_metres: Floats) -> Floats:
    """Return the km of street to the km² in a disc around each of some cells, which are in order."""
    running = np.concatenate([[0], np.cumsum(street_metres)])
    width = _CELL_METRES * np.maximum(np.cos(np.radians(cells // _ROW / _CELLS_IN_DEGREE - 90)), 0.05)
    metres, counted = np.zeros(len(cells)), np.zeros(len(cells))
    rows = int(REACH_METRES // _CELL_METRES)
    for north in range(-rows, rows + 1):
        aside = (np.sqrt(REACH_METRES**2 - (north * _CELL_METRES) ** 2) // width).astype(np.int64)
        middle = cells + north * _ROW
        metres += running[np.searchsorted(cells, middle + aside + 1)] - running[np.searchsorted(cells, middle - aside)]
        counted += 2 * aside + 1
    return np.asarray(1000 * metres / (counted * width * _CELL_METRES))
