"""Driving times kept on disk by the coordinates of their ends, so that only new ones are worked out."""

from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from geo_scheduler.geo.cache import load_arrays, save_arrays
from geo_scheduler.model import Point

Minutes = NDArray[np.float32]
Compute = Callable[[Sequence[Point], Sequence[Point]], Minutes]
_SPARE_POINTS = 2000  # points that are kept beyond those last asked for


def cached_minutes(path: Path, origins: Sequence[Point], ends: Sequence[Point], compute: Compute) -> Minutes:
    if not len(origins) or not len(ends):
        return np.empty((len(origins), len(ends)), dtype=np.float32)
    asked = list(dict.fromkeys([*origins, *ends]))
    points, table = _table_with(path, asked)
    number = {point: n for n, point in enumerate(points)}
    rows, columns = ([number[point] for point in side] for side in (origins, ends))
    wanted = np.zeros(table.shape, dtype=bool)
    wanted[np.ix_(rows, columns)] = True
    blocks = _blocks(wanted & np.isnan(table))
    for block_rows, block_columns in blocks:
        found = compute([points[n] for n in block_rows], [points[n] for n in block_columns])
        table[np.ix_(block_rows, block_columns)] = found
    if blocks:
        save_arrays(path, {"points": np.array(points), "minutes": table})
    return table[np.ix_(rows, columns)]


def _table_with(path: Path, asked: list[Point]) -> tuple[list[Point], Minutes]:
    """Return the stored table with the points asked for first, and NaN where it has no time."""
    stored = load_arrays(path) or {"points": np.empty((0, 2)), "minutes": np.empty((0, 0), dtype=np.float32)}
    known = {Point(*pair): n for n, pair in enumerate(stored["points"].tolist())}
    points = list(dict.fromkeys([*asked, *known]))[: len(asked) + _SPARE_POINTS]
    places = [known.get(point, -1) for point in points]
    return points, np.pad(stored["minutes"], (0, 1), constant_values=np.nan)[np.ix_(places, places)]


def _blocks(missing: NDArray[np.bool_]) -> list[tuple[list[int], list[int]]]:
    """Cover the missing cells with few searches: one block, or the new rows and then the new columns."""
    counts = missing.sum(axis=1)
    new_rows = (counts > counts.max() / 2)[:, None]
    options = []
    for parts in ([missing], [missing & new_rows, missing & ~new_rows]):
        sides = [
            (np.flatnonzero(part.any(axis=1)).tolist(), np.flatnonzero(part.any(axis=0)).tolist()) for part in parts
        ]
        options.append([block for block in sides if block[0]])
    return min(options, key=lambda blocks: sum(min(map(len, block)) for block in blocks))
