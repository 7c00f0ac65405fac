"""Put a point on the nearest usable road."""

from typing import NamedTuple

import numpy as np

from geo_scheduler.model import Point

from .area import Area
from .graph import Graph, offsets_metres, spread

POCKET_METRES = 300.0  # how much further a site is moved to keep it off a street that cannot be reached or left
_TIE_METRES = 1.0


class Snap(NamedTuple):
    """A place on `edge`, `metres` from the point that was asked for.

    `shares` tells how far along the edge it is. At a junction it does so for each road that is as good, since a
    vehicle may come and go by any of them.
    """

    edge: int
    shares: dict[int, float]
    metres: float


def snap(graph: Graph, point: Point, max_metres: float) -> Snap | None:
    """Return None if no road is within `max_metres`. A ferry is never a place to stop."""
    for reach in (min(150.0, max_metres), min(600.0, max_metres)):
        found, score = _best_within(graph, point, reach)
        if score + _TIE_METRES <= reach:
            return found
    return _best_within(graph, point, max_metres)[0]


def _best_within(graph: Graph, point: Point, reach: float) -> tuple[Snap | None, float]:
    edges = graph.edges_in(Area.of([point]).grown(reach))
    owner, vertex = spread(graph.first[edges], graph.last[edges] - graph.first[edges])
    edges, origin = edges[owner], np.array([point.lon, point.lat])
    start = offsets_metres(origin, graph.lonlat[vertex])
    step = offsets_metres(origin, graph.lonlat[vertex + 1]) - start
    part = np.clip(-(start * step).sum(1) / np.maximum((step * step).sum(1), 1e-9), 0, 1)
    foot = start + step * part[:, None]
    metres = np.hypot(*foot.T)
    # A stray piece of track or driveway is a gap in the mapping; a stray street may be an island.
    pocket = np.where(graph.rank[edges] == 3, 1e6, POCKET_METRES) * ~graph.connected[edges]
    score = np.where(metres <= reach, metres + graph.handicap[edges] + pocket, np.inf)
    if not np.isfinite(score).any():
        return None, np.inf
    best = score.argmin()
    ties = np.flatnonzero((score <= score[best] + _TIE_METRES) & (np.hypot(*(foot - foot[best]).T) <= 2 * _TIE_METRES))
    shares = {int(edges[n]): _share(graph, edges[n], vertex[n], part[n]) for n in sorted(ties, key=lambda n: -score[n])}
    return Snap(int(edges[best]), shares, float(metres[best])), float(score[best])


def _share(graph: Graph, edge: int, vertex: int, part: float) -> float:
    begin, before, after, end = graph.along[[graph.first[edge], vertex, vertex + 1, graph.last[edge]]].tolist()
    return round(float((before + (after - before) * part - begin) / max(end - begin, 1e-9)), 6)
