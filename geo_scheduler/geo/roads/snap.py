"""Put a point on the nearest usable road."""

from typing import NamedTuple

import numpy as np

from geo_scheduler.model import Point

from .area import Area
from .graph import Graph, offsets_metres, spread

POCKET_METRES = 300.0  # how much further a site is moved to keep it off a street that cannot be reached or left


class Snap(NamedTuple):
    """A place on an edge: `share` of the way along it, and `metres` from the point that was asked for."""

    edge: int
    share: float
    metres: float


def snap(graph: Graph, point: Point, max_metres: float) -> Snap | None:
    """Return None if no road is within `max_metres`. A ferry is never a place to stop."""
    for reach in (min(150.0, max_metres), min(600.0, max_metres)):
        found, score = _best_within(graph, point, reach)
        if score <= reach:
            return found
    return _best_within(graph, point, max_metres)[0]


def _best_within(graph: Graph, point: Point, reach: float) -> tuple[Snap | None, float]:
    edges = graph.edges_in(Area.of([point]).grown(reach))
    owner, vertex = spread(graph.first[edges], graph.last[edges] - graph.first[edges])
    edges, origin = edges[owner], np.array([point.lon, point.lat])
    start = offsets_metres(origin, graph.lonlat[vertex])
    step = offsets_metres(origin, graph.lonlat[vertex + 1]) - start
    part = np.clip(-(start * step).sum(1) / np.maximum((step * step).sum(1), 1e-9), 0, 1)
    metres = np.hypot(*(start + step * part[:, None]).T)
    # A stray piece of track or driveway is a gap in the mapping; a stray street may be an island.
    pocket = np.where(graph.rank[edges] == 3, 1e6, POCKET_METRES) * ~graph.connected[edges]
    score = np.where(metres <= reach, metres + graph.handicap[edges] + pocket, np.inf)
    if not np.isfinite(score).any():
        return None, np.inf
    best = np.lexsort((graph.rank[edges], score.round(3)))[0]
    edge = int(edges[best])
    begin, before, after, end = graph.along[[graph.first[edge], vertex[best], vertex[best] + 1, graph.last[edge]]]
    share = (before + (after - before) * part[best] - begin) / max(end - begin, 1e-9)
    return Snap(edge, round(float(share), 6), float(metres[best])), float(score[best])
