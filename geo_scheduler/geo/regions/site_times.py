"""The sites to be grouped, and the road times between them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from geo_scheduler.model import NO_ROAD, Point, Position, Problem, Travel

from ..geocoding.towns import own_towns
from ..geocoding.words import fold

if TYPE_CHECKING:
    from ..roads import Roads

Minutes = NDArray[np.float32]
APART = 10_000.0  # minutes that stand for no road, or no time given
MOST_CENTRES_TRIED = 500


@dataclass(frozen=True)
class Site:
    """A site of work, a base or one of the user's towns. `weight` is how much it pulls its region's centre."""

    name: str
    base: str
    weight: int
    point: Point | None = None
    town: str = ""
    town_size: int = 0
    town_typed: bool = True


def with_places(problem: Problem, positions: Mapping[str, Position]) -> dict[str, Position]:
    """Return the sites' positions and those of the user's towns, which have regions too."""
    sites = problem.locations
    towns = {town.label: town.position() for town in own_towns(problem.places) if town.label not in sites}
    return {**positions, **towns}


class SiteTimes:
    """Sites by number: first those of the travel table, then the user's towns that the roads reach.

    The first `timed` have road times or a row in the user's table. The rest are bystanders, which shape no region.
    """

    def __init__(
        self, problem: Problem, positions: Mapping[str, Position], travel: Travel, roads: "Roads | None"
    ) -> None:
        self._travel, self._roads = travel, roads
        self._positions = with_places(problem, positions)
        locations = problem.locations
        works = [
            self._site(site, work.base, int(site in work.sites), bool(locations[site].town))
            for name, work in problem.works.items()
            for site in dict.fromkeys((name, *work.sites))
        ]
        bases = [self._site(name, name, 0, bool(base.location.town)) for name, base in problem.bases.items()]
        given = problem.travel.index if problem.travel else {}
        self.sites, bystanders = list[Site](), list[Site]()
        for site in works + [base for base in bases if base.point]:
            has_times = site.name in given or (roads is not None and site.point is not None)
            (self.sites if has_times and travel.round_trip(site.base, site.name) < NO_ROAD else bystanders).append(site)
        self._rows = np.array([travel.index[site.name] for site in self.sites], dtype=int)
        towns = [name for name in self._positions if name not in locations]
        self._from_towns: Minutes = np.empty((0, len(self.sites)), np.float32)
        if roads is not None and towns:
            self._add_towns(towns, roads, list(problem.bases))
        self.timed = len(self.sites)
        self.sites += bystanders + [self._site(name, "", 0) for name in towns if roads is None]
        self.weights = np.array([site.weight for site in self.sites], np.float32)

    def _site(self, name: str, base: str, weight: int, typed: bool = True) -> Site:
        found = self._positions.get(name) or Position(None, "none")
        typed = typed or found.precision != "coordinates"
        return Site(name, base, weight, found.point, found.town, found.town_size, typed)

    def _add_towns(self, names: list[str], roads: "Roads", bases: list[str]) -> None:
        located = {n: site.point for n, site in enumerate(self.sites) if site.point}
        towns = {name: point for name in names if (point := self._positions[name].point)}
        unreached = roads.faults([*towns.values(), *located.values()])
        names = [name for n, name in enumerate(towns) if n not in unreached]
        points = [towns[name] for name in names]
        if not points:
            return
        total = len(self.sites) + len(names)
        self._from_towns = np.full((len(names), total), APART, np.float32)
        self._from_towns[:, [*located, *range(len(self.sites), total)]] = roads.minutes(
            points, [*located.values(), *points]
        )
        at_work = {fold(site.town) for site in self.sites if site.weight}
        columns = {site.name: n for n, site in enumerate(self.sites) if site.name in bases}
        for name, minutes in zip(names, self._from_towns, strict=True):
            base = min(columns, key=lambda base: minutes[columns[base]], default=bases[0])
            self.sites.append(self._site(name, base, int(fold(name) not in at_work)))

    def minutes(self, rows: Sequence[int], columns: Sequence[int]) -> Minutes:
        """Return the drive between sites: the mean of the two directions."""
        rows_, columns_ = np.asarray(rows, dtype=int), np.asarray(columns, dtype=int)
        return (self._one_way(rows_, columns_) + self._one_way(columns_, rows_).T) / 2

    def _one_way(self, rows: NDArray[np.int_], columns: NDArray[np.int_]) -> Minutes:
        """Times to a town are taken to be those from it, which spares a search from every site."""
        known = len(self._rows)
        old_rows, old_columns = rows < known, columns < known
        block = np.empty((len(rows), len(columns)), np.float32)
        table = np.ix_(self._rows[rows[old_rows]], self._rows[columns[old_columns]])
        block[np.ix_(old_rows, old_columns)] = self._travel.minutes[table]
        block[:, ~old_columns] = self._from_towns[np.ix_(columns[~old_columns] - known, rows)].T
        block[~old_rows] = self._from_towns[np.ix_(rows[~old_rows] - known, columns)]
        block[rows[:, None] == columns] = 0
        return np.fmin(block, np.float32(APART))

    def centre(self, members: Sequence[int]) -> int:
        """Return the member with the least total drive to the others."""
        tried = members[:: 1 + len(members) // MOST_CENTRES_TRIED]
        return tried[int(np.argmin((self.weights[list(members)] + 1e-3) @ self.minutes(members, tried)))]

    def trips(self) -> list[float]:
        """Return the drive from its base to each work or empty town that has one."""
        index, numbers = self._travel.index, {site.name: n for n, site in enumerate(self.sites)}
        drives = [
            self._travel.minutes[index[site.base], self._rows[n]]
            if n < len(self._rows)
            else self._from_towns[n - len(self._rows), numbers.get(site.base, n)]
            for n, site in enumerate(self.sites[: self.timed])
            if site.weight
        ]
        return [float(drive) for drive in drives if drive < APART]

    def detours(self, members: Sequence[int]) -> Minutes:
        """Return how much longer each drive is by way of the fork in the routes from the row's base.

        It is zero along one valley, and large across a pass that no route from the base takes.
        """
        extra = np.zeros((len(members), len(members)), np.float32)
        located = {k: point for k, n in enumerate(members) if (point := self.sites[n].point)}
        if self._roads is None or not located:
            return extra
        columns = np.array(list(located))
        bases = np.array([self.sites[members[k]].base for k in located])
        direct = self.minutes(*[[members[k] for k in located]] * 2)
        for base in dict.fromkeys(bases.tolist()):
            if start := self._positions.get(base, Position(None, "none")).point:
                shared = self._roads.shared_minutes(start, list(located.values()))
                with np.errstate(invalid="ignore"):
                    by_fork = shared.diagonal()[:, None] + shared.diagonal() - 2 * shared
                longer = np.nan_to_num(by_fork - direct, nan=0, posinf=0, neginf=0).clip(0)
                extra[np.ix_(columns[bases == base], columns)] = longer[bases == base]
        return extra
