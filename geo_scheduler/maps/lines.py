"""Lines packed small enough to travel inside a page."""

from typing import TYPE_CHECKING

import numpy as np
import shapely
from numpy.typing import ArrayLike

if TYPE_CHECKING:
    from geopandas import GeoDataFrame

SCALE = 100_000  # steps in a degree: about a metre
TOLERANCE = 4 / SCALE  # how far a drawn road may stray from the real one, in degrees
MOST_POINTS = 150_000  # of background roads in one page, which then weighs about a megabyte

Packed = list[int]


def pack(points: ArrayLike) -> Packed:
    """Return (lat, lon) points as whole steps from each to the next; `unpack` in map.js undoes it."""
    steps = np.rint(np.asarray(points, dtype=float).reshape(-1, 2) * SCALE).astype(np.int64)
    packed: Packed = np.diff(steps, axis=0, prepend=0).ravel().tolist()
    return packed


def pack_roads(background: "GeoDataFrame | None") -> list[list[Packed]]:
    """Return the roads of each rank, main ones first. On a large map the minor ranks are left out."""
    if background is None or background.empty:
        return []
    ranks: list[list[Packed]] = []
    points = 0
    for rank in range(int(background["rank"].max()) + 1):
        pieces = shapely.get_parts(background.geometry[background["rank"] == rank].to_numpy())
        joined = shapely.get_parts(shapely.line_merge(shapely.multilinestrings(pieces))) if len(pieces) else pieces
        lines = shapely.simplify(joined, TOLERANCE, preserve_topology=False)
        if points and points + shapely.get_num_points(lines).sum() > MOST_POINTS:
            break
        points += shapely.get_num_points(lines).sum()
        ranks.append([pack(shapely.get_coordinates(line)[:, ::-1]) for line in lines])
    return ranks
