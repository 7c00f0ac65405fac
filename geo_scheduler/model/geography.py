"""Where sites are, how long it takes to drive between them, and the regions that they form."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .faults import Origin

NO_ROAD = 100_000  # whole minutes that stand for "no road leads there"
SAME, NEAR, FAR = 0, 1, 2


class Point(NamedTuple):
    lat: float
    lon: float


@dataclass(frozen=True)
class Location:
    """A location as typed. `lat` and `lon` stay text: they may be degrees and minutes, UTM or a link."""

    lat: str = ""
    lon: str = ""
    crs: str = ""
    address: str = ""
    town: str = ""
    state: str = ""
    origin: Origin = field(default=Origin(), compare=False)

    def __bool__(self) -> bool:
        return bool(self.lat or self.lon or self.address or self.town)


@dataclass(frozen=True)
class Place:
    """One of the user's own localities."""

    name: str
    point: Point
    state: str = ""


@dataclass(frozen=True)
class Position:
    """Where a site was found. `point` is None where it was not, and `note` says why.

    `precision` is `coordinates`, `house`, `crossing`, `street`, `locality` or `town`; without a
    point it is `ambiguous`, with `candidates`, or `none`. `town` is the place that it belongs to.
    """

    point: Point | None
    precision: str
    source: str = ""
    note: str = ""
    town: str = ""
    candidates: tuple[Place, ...] = ()
    town_size: int = 0  # its people, as mapped or as typical of its kind
    stop: Point | None = None  # where it is served from: the nearest spot on the street in its address


def points_of(positions: Mapping[str, Position]) -> dict[str, Point]:
    """Return the point of each site that was found."""
    return {site: position.point for site, position in positions.items() if position.point}


@dataclass(frozen=True, eq=False)
class Travel:
    """Minutes from each site (row) to each site (column): infinite with no road, NaN if not given."""

    sites: tuple[str, ...]
    minutes: NDArray[np.float32]

    @cached_property
    def index(self) -> dict[str, int]:
        return {site: n for n, site in enumerate(self.sites)}

    def between(self, origin: str, destination: str) -> int:
        """Return the whole minutes of one drive, or `NO_ROAD`."""
        minutes = self.minutes.item(self.index[origin], self.index[destination])
        return round(minutes) if minutes < NO_ROAD else NO_ROAD

    def round_trip(self, base: str, site: str) -> int:
        return self.between(base, site) + self.between(site, base)

    def among(self, sites: Sequence[str]) -> NDArray[np.int32]:
        """Return `between` for every pair of these sites."""
        rows = [self.index[site] for site in sites]
        whole: NDArray[np.int32] = np.rint(np.fmin(self.minutes[np.ix_(rows, rows)], NO_ROAD)).astype(np.int32)
        return whole


@dataclass(frozen=True)
class Regions:
    """Each site's region, and how near the regions are. `proximity` lists the regions in order."""

    of_site: Mapping[str, str] = field(default_factory=dict)
    proximity: Mapping[str, Mapping[str, int]] = field(default_factory=dict)
