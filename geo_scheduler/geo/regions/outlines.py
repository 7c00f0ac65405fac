"""The regions as shapes on a map."""

from collections import Counter
from collections.abc import Mapping
from typing import TYPE_CHECKING

import numpy as np
import shapely

from geo_scheduler.model import Position, Regions

from .changes import towns_by_region

if TYPE_CHECKING:
    from geopandas import GeoDataFrame

MARGIN_SHARE = 0.025  # of the whole area's diagonal
LEAST_MARGIN, MOST_MARGIN = 300, 3000  # metres


def outlines(regions: Regions, positions: Mapping[str, Position]) -> "GeoDataFrame":
    """Return `region`, `sites`, `towns` and `geometry` (EPSG:4326) for each region with a located site.

    An outline hugs its region's sites and stops halfway to another region's, so that none overlap,
    unless two regions have a site on the very same spot.
    """
    import geopandas

    located = [(region, found.point) for site, region in regions.of_site.items() if (found := positions.get(site))]
    spots = list(dict.fromkeys((region, point) for region, point in located if point))
    towns, sizes = towns_by_region(regions, positions), Counter(region for region, point in located if point)
    names = [name for name in towns if name in sizes]
    columns = {"region": names, "sites": [sizes[n] for n in names], "towns": [", ".join(towns[n]) for n in names]}
    if not spots:
        return geopandas.GeoDataFrame(columns, geometry=[], crs=4326)
    points = geopandas.GeoSeries([shapely.Point(point.lon, point.lat) for _, point in spots], crs=4326)
    points = points.to_crs(points.estimate_utm_crs())
    xy, cell_of = np.unique(shapely.get_coordinates(points).round(1), axis=0, return_inverse=True)
    margin = np.clip(MARGIN_SHARE * np.hypot(*np.ptp(xy, axis=0)), LEAST_MARGIN, MOST_MARGIN)
    cells, owners = _cells(xy, margin), np.array([region for region, _ in spots], dtype=object)
    shapes = []
    for name in names:
        own = np.unique(cell_of[owners == name])
        hull = shapely.concave_hull(shapely.multipoints(xy[own]), ratio=0.6).buffer(margin, quad_segs=6)
        shapes.append(hull.intersection(shapely.union_all(cells[own], grid_size=0.01)))
    frame = geopandas.GeoDataFrame(columns, geometry=shapes, crs=points.crs).to_crs(4326)
    return frame.set_geometry(frame.make_valid(method="structure", keep_collapsed=False))


def _cells(xy: np.ndarray, margin: float) -> np.ndarray:
    """Return the ground nearest to each point, in the points' order."""
    frame = shapely.box(*(xy.min(axis=0) - 2 * margin), *(xy.max(axis=0) + 2 * margin))
    if len(xy) == 1:
        return np.array([frame])
    diagram = shapely.voronoi_polygons(shapely.multipoints(xy), extend_to=frame, ordered=True)
    cells: np.ndarray = shapely.make_valid(shapely.get_parts(diagram))
    return cells
