"""Where the vehicle stops for a site: on the street in its address, though another road may pass nearer."""

import math
from collections import defaultdict
from collections.abc import Iterator
from functools import cache

import numpy as np
import shapely

from geo_scheduler.model import Point

from .address import parts_of
from .street_names import Fit, Name, fit, parse_name
from .streets import Streets
from .towns import METRES_A_DEGREE, metres
from .vocabulary import NUMBER_MARKS
from .words import words_of

FURTHEST = 100  # metres from a site to its street, beyond which the address is only a rough one


class Frontages:
    def __init__(self, streets: Streets) -> None:
        self._names, self._lines = streets.roads()
        self._tree = shapely.STRtree(self._lines)
        self._parsed = cache(lambda name: parse_name(words_of(streets.written[name])))

    def stop_for(self, point: Point, address: str) -> Point | None:
        """Return the nearest point of the street that an address names, if it passes by."""
        squeeze = np.array([max(math.cos(math.radians(point.lat)), 0.01), 1])
        site, typed = shapely.Point(point.lon, point.lat), list(_streets_in(address))
        ways_of = defaultdict(list)
        for way in self._tree.query(site, predicate="dwithin", distance=FURTHEST / METRES_A_DEGREE / squeeze[0]):
            ways_of[self._names[way]].append(way)
        fits = {name: _best_fit(typed, self._parsed(name)) for name in ways_of}
        best = min(fits.values(), default=Fit.HINT)
        if best == Fit.HINT:
            return None
        street = shapely.multilinestrings(self._lines[[way for n in fits if fits[n] == best for way in ways_of[n]]])
        link = shapely.shortest_line(*shapely.transform([street, site], lambda spots: spots * squeeze))
        stop = Point(*(shapely.get_coordinates(link)[0] / squeeze)[::-1].round(7).tolist())
        return stop if 1 < metres(point, stop)[0] <= FURTHEST else None


def _best_fit(typed: list[Name], name: Name) -> Fit:
    fits = (fit(one, name) for one in typed if any(map(str.isalpha, name.written)))
    return min((found for found in fits if found is not None), default=Fit.HINT)


def _streets_in(address: str) -> Iterator[Name]:
    """Yield each run of words that begins and ends at a comma or a number."""
    for words in parts_of(address):
        numbers = [n for n, word in enumerate(words) if word.isdigit()][:4]
        for start in (0, *(n + 1 for n in numbers)):
            for end in (*numbers, len(words)):
                if any(map(str.isalpha, run := words[start:end])):
                    yield parse_name(run[:-1] if end < len(words) and run[-1] in NUMBER_MARKS and run[:-1] else run)
