"""A team's map: its routes, and as many of our own roads around them as a page's weight allows."""

from collections.abc import Sequence
from datetime import date
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np
import shapely
from numpy.typing import NDArray

from geo_scheduler.maps.lines import TOLERANCE, Packed, pack
from geo_scheduler.model import Case, InputError, Result
from geo_scheduler.pipeline import roads_of
from geo_scheduler.workspace.database import dumps

from .agenda import Json

if TYPE_CHECKING:
    from geopandas import GeoDataFrame

MARGIN = 0.03  # degrees around the routes
SHARES = (0.45, 0.2, 0.1, 0.25)  # of the roads drawn, by rank; what one rank cannot fill goes to the others


def drawing(result: Result, team: str, days: Sequence[date], budget: int) -> Json:
    """Return about `budget` bytes of JSON at most. The routes may take two thirds of them."""
    routes = [day.sites for day in result.review.days if day.team == team and day.day in days]
    legs = sorted({leg for sites in routes for leg in pairwise(sites)})
    lines = {leg: shapely.LineString(line) for leg in legs if len(line := result.lines.get(leg, ())) > 1}
    packed = _packed_routes(lines, budget * 2 // 3)
    found = [result.case.positions.get(site) for site in sorted({site for sites in routes for site in sites})]
    stops = np.array([position.point for position in found if position and position.point])
    if not len(stops):
        return {"legs": packed, "roads": []}
    covered = np.vstack([stops, shapely.get_coordinates(list(lines.values()))])
    background = _background(result.case, covered)
    roads = [] if background is None else nearest_roads(background, stops, budget - len(dumps(packed).encode()))
    return {"legs": packed, "roads": roads}


def _packed_routes(lines: dict[tuple[str, str], shapely.LineString], budget: int) -> list[list[Any]]:
    """Return each leg as its two sites and its line, simplified no more than the budget demands."""
    for tolerance in TOLERANCE * 2.0 ** np.arange(12):
        packed = [[*leg, pack(line.simplify(tolerance, preserve_topology=False).coords)] for leg, line in lines.items()]
        if len(dumps(packed).encode()) <= budget:
            return packed
    return []


def _background(case: Case, points: NDArray[np.float64]) -> "GeoDataFrame | None":
    (south, west), (north, east) = points.min(axis=0) - MARGIN, points.max(axis=0) + MARGIN
    try:
        roads = roads_of(case.problem, case.positions)
    except InputError:  # the road file has gone; the routes are saved, and still show
        return None
    return roads.background((west, south, east, north)) if roads else None


def nearest_roads(background: "GeoDataFrame", stops: NDArray[np.float64], budget: int) -> list[list[Packed]]:
    """Return roads by rank: of each, those nearest to the stops. Main roads are few, so they reach far."""
    if background.empty:
        return []
    shapes, ranks = background.geometry.to_numpy(), background["rank"].to_numpy()
    _, distances = shapely.STRtree(shapely.points(stops[:, ::-1])).query_nearest(
        shapely.centroid(shapes), all_matches=False, return_distance=True
    )
    turns = np.zeros(len(shapes))
    for rank, share in enumerate(SHARES):
        turns[ranks == rank] = distances[ranks == rank].argsort().argsort() / share
    order = np.argsort(turns, kind="stable")
    count = min(len(order), budget // 8)
    while True:
        chosen = order[:count]
        roads = [_packed_roads(shapes[chosen[ranks[chosen] == rank]]) for rank in range(len(SHARES))]
        size = len(dumps(roads))
        if size <= budget or not count:
            return roads
        count = int(count * 0.97 * budget / size)


def _packed_roads(shapes: NDArray[Any]) -> list[Packed]:
    if not len(shapes):
        return []
    joined = shapely.get_parts(shapely.line_merge(shapely.multilinestrings(shapely.get_parts(shapes))))
    lines = shapely.simplify(joined, TOLERANCE, preserve_topology=False)
    return [pack(shapely.get_coordinates(line)[:, ::-1]) for line in lines]
