"""The geometry of a graph: the line of a route, the roads to draw, the map's outline."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
import shapely

from geo_scheduler.model import Point

from .area import Area
from .graph import Flags, Floats, Graph, Ints, spread
from .interface import Bounds
from .rules import FERRY
from .snap import Snap

if TYPE_CHECKING:
    from geopandas import GeoDataFrame


def line_of(graph: Graph, lanes: Ints, origin: Snap, destination: Snap) -> tuple[Point, ...]:
    """Return the line along some lanes, from a place on the first to a place on the last."""
    edges, back = lanes >> 1, (lanes & 1).astype(bool)
    first, last = graph.first[edges], graph.last[edges]
    owner, vertex = spread(first, last - first + 1)
    vertex = np.where(back[owner], (first + last)[owner] - vertex, vertex)
    start, end = (
        graph.along[first[n]] * (1 - share) + graph.along[last[n]] * share
        for n, share in ((0, origin.shares[edges[0]]), (-1, destination.shares[edges[-1]]))
    )
    sign, along = np.where(back[owner], -1, 1), graph.along[vertex]
    outside = ((owner == 0) & (sign * (along - start) <= 0)) | ((owner == len(lanes) - 1) & (sign * (along - end) >= 0))
    line = np.vstack([_place(graph, edges[0], start), graph.lonlat[vertex[~outside]], _place(graph, edges[-1], end)])
    line = line.round(7)
    moved = np.concatenate([[True], np.diff(line, axis=0).any(axis=1)])
    moved[-1] |= moved.sum() == 1
    return tuple(map(Point._make, line[moved, ::-1].tolist()))


def _place(graph: Graph, edge: int, along: float) -> Floats:
    span = slice(graph.first[edge], graph.last[edge] + 1)
    return np.array([np.interp(along, graph.along[span], axis) for axis in graph.lonlat[span].T])


def road_frame(graph: Graph, bounds: Bounds | None) -> "GeoDataFrame":
    edges = graph.edges_in(Area(*bounds)) if bounds else np.arange(len(graph.first))
    edges = edges[graph.rank[edges] != FERRY]
    # The edges of one way are drawn as one line, which is far fewer points for a page to carry.
    begins = np.ones(len(edges), dtype=bool)
    begins[1:] = graph.first[edges[1:]] != graph.last[edges[:-1]]
    first, last = graph.first[edges[begins]], graph.last[edges[np.roll(begins, -1)]]
    owner, vertex = spread(first, last - first + 1)
    lines = shapely.linestrings(graph.lonlat[vertex], indices=owner) if len(edges) else []
    return frame_of(graph.rank[edges[begins]].tolist(), lines)


def frame_of(ranks: Sequence[int], lines: Sequence[shapely.LineString]) -> "GeoDataFrame":
    from geopandas import GeoDataFrame

    return GeoDataFrame({"rank": np.array(ranks, dtype=int)}, geometry=list(lines), crs="EPSG:4326")


def beyond_roads(graph: Graph, points: Sequence[Point]) -> Flags:
    """Tell which points lie outside the convex outline of the roads."""
    if not points:
        return np.zeros(0, dtype=bool)
    land = graph.rank != FERRY
    vertex = spread(graph.first[land], graph.last[land] - graph.first[land] + 1)[1]
    outline = shapely.convex_hull(shapely.LineString(graph.lonlat[vertex]))
    beyond: Flags = ~shapely.intersects_xy(outline, np.array(points)[:, ::-1])
    return beyond
