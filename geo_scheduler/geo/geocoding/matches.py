"""The spots on the map that one reading of an address may mean."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from geo_scheduler.model import Point, Text

from .address import crossings_in
from .gazetteer import ELSEWHERE, INSIDE, Gazetteer
from .street_names import Fit
from .streets import House, Spots, Streets, clusters, middle, span
from .towns import Town, metres
from .words import Words, words_of

SAME_HOUSE, SAME_CORNER, SAME_STREET = 150, 200, 500  # metres of gap
NEIGHBOURS = 500  # metres between two houses, for a number to be placed between them
LONG_STREET, ELSEWHERE_METRES = 1000, 2000


@dataclass(frozen=True)
class Match:
    name: str
    point: Point
    precision: str
    fit: Fit = Fit.EXACT
    closeness: int = INSIDE
    town: Town | None = None
    note: str = ""

    @property
    def rank(self) -> tuple[bool, bool, int, bool]:
        """Lower is better: a name that is no guess, in the town itself, well spelt, with its very house."""
        return self.fit > Fit.NO_KIND, self.closeness > INSIDE, self.fit, self.precision == "street"

    def rivals(self, best: "Match") -> bool:
        """Whether this is as likely as the best. A namesake street elsewhere may just lack its numbers on the map."""
        elsewhere = (self.town is None or self.town is not best.town) and metres(self.point, best.point)[
            0
        ] > ELSEWHERE_METRES
        return self.fit != Fit.HINT and (self.rank == best.rank or (self.rank[:3] == best.rank[:3] and elsewhere))


@dataclass(frozen=True)
class Matcher:
    """Looks for streets in one town, or with no town on the whole map."""

    gazetteer: Gazetteer
    streets: Streets
    town: Town | None

    def matches(self, street: Words, number: str) -> list[Match]:
        fits = self.streets.names.matching(street)
        found = [match for fit, names in _by_fit(fits) for match in self._on_street(names, number, fit)]
        if all(match.fit > Fit.NO_KIND for match in found):
            found += [match for sides in crossings_in(street) for match in self._corners(*sides)]
        if any(fit <= Fit.REWORDED for fit in fits.values()):  # a real name from elsewhere is no slip
            found = [replace(match, fit=Fit.HINT) if match.fit == Fit.MISTYPED else match for match in found]
        return _without_doubles(found)

    def _closeness(self, spots: Spots) -> np.ndarray:
        return self.gazetteer.closeness(self.town, spots) if self.town else np.full(len(spots), INSIDE)

    def _nearest(self, spots: Spots, closeness: np.ndarray, gap: float) -> Iterator[tuple[np.ndarray, int]]:
        """Yield the rows of each run of spots in the town, or if there is none, beside it."""
        if len(spots) and (best := int(closeness.min())) != ELSEWHERE:
            rows = np.flatnonzero(closeness == best)
            yield from ((rows[run], best) for run in clusters(spots[rows], gap))

    def _on_street(self, names: Sequence[int], number: str, fit: Fit) -> Iterator[Match]:
        name, houses = self.streets.written[names[0]], self.streets.houses(names)
        doors = np.array([house.point for house in houses]).reshape(-1, 2)
        closeness = self._closeness(doors)
        self._by_own_address(houses, closeness)
        numbered = [n for n, house in enumerate(houses) if number.lstrip("0") in house.numbers]
        exact = list(self._nearest(doors[numbered], closeness[numbered], SAME_HOUSE))
        for rows, _ in exact:
            yield Match(f"{name} {number}", middle(doors[numbered][rows]), "house", fit, INSIDE, self.town)
        road = self.streets.spots(names)
        spots, closeness = np.vstack([doors, road]), np.concatenate([closeness, self._closeness(road)])
        for rows, near in self._nearest(spots, closeness, SAME_STREET):
            if exact and (self.town or np.isin(numbered, rows).any()):
                continue
            along = spots[rows[rows >= len(houses)]] if rows.max() >= len(houses) else spots[rows]
            point, note = _along(along, [houses[row] for row in rows if row < len(houses)], number)
            yield Match(name, point, "street", fit, near, self.town, note)

    def _by_own_address(self, houses: Sequence[House], closeness: np.ndarray) -> None:
        """A house whose address names the town is in it; one that names another town is at best beside it."""
        if not self.town:
            return
        stated = {name: self.gazetteer.named(words_of(name)) for name in {house.town for house in houses} if name}
        for n, house in enumerate(houses):
            towns = stated.get(house.town, [])
            nearest = min(towns, key=lambda town: metres(house.point, town.point)[0], default=None)
            if nearest and metres(nearest.point, self.town.point)[0] <= self.town.reach * (
                nearest.name == self.town.name
            ):
                closeness[n] = INSIDE
            elif nearest and nearest.rank == 3 == self.town.rank and closeness[n] != INSIDE:
                closeness[n] = ELSEWHERE

    def _corners(self, one: Words, other: Words) -> Iterator[Match]:
        sides = [self.streets.names.matching(words) for words in (one, other)]
        for a, fit_a in sides[0].items():
            for b, fit_b in sides[1].items():
                if a != b and (fit := max(fit_a, fit_b)) != Fit.HINT:
                    spots, name = (
                        self.streets.crossings([a], [b]),
                        f"{self.streets.written[a]} & {self.streets.written[b]}",
                    )
                    for rows, near in self._nearest(spots, self._closeness(spots), SAME_CORNER):
                        yield Match(name, middle(spots[rows]), "crossing", fit, near, self.town)


def _by_fit(fits: Mapping[int, Fit]) -> Iterator[tuple[Fit, list[int]]]:
    """Yield the names that fit exactly together, since they are spellings of one, and the others one by one."""
    if exact := [name for name, fit in fits.items() if fit == Fit.EXACT]:
        yield Fit.EXACT, exact
    yield from ((fit, [name]) for name, fit in fits.items() if fit != Fit.EXACT)


def _without_doubles(matches: Sequence[Match]) -> list[Match]:
    """Two names of one street give one spot."""
    kept: list[Match] = []
    for match in sorted(matches, key=lambda match: match.rank):
        if not kept or metres(match.point, [other.point for other in kept]).min() > 30:
            kept.append(match)
    return kept


def _along(street: Spots, houses: Sequence[House], number: str) -> tuple[Point, str]:
    """Place a number that the map lacks: between its neighbours on its side, else beside one, else midway."""
    length = max(0.1, round(span(street) / 1000, 1))
    if not number:
        long = length * 1000 >= LONG_STREET
        return middle(street), Text("Placed midway along {km} km of street.", km=length) if long else ""
    wanted = _digits(number)
    known = sorted((_digits(mapped), house.point) for house in houses for mapped in house.numbers)
    side = [(mapped, point) for mapped, point in known if (mapped - wanted) % 2 == 0]
    below, above = [one for one in side if one[0] <= wanted][-1:], [one for one in side if one[0] > wanted][:1]
    if below and above and metres(below[0][1], above[0][1])[0] <= NEIGHBOURS and below[0][0] != wanted:
        (low, start), (high, end) = below[0], above[0]
        lat, lon = np.add(start, np.subtract(end, start) * (wanted - low) / (high - low)).round(7).tolist()
        note = Text(
            "The map has no number {number}: placed between {low} and {high}.", number=number, low=low, high=high
        )
        return Point(lat, lon), note
    if known and abs((closest := min(known, key=lambda one: abs(one[0] - wanted)))[0] - wanted) <= 10:
        return closest[1], Text("The map has no number {number}: placed at {other}.", number=number, other=closest[0])
    note = Text("The map has no number {number}: placed midway along {km} km of street.", number=number, km=length)
    return middle(street), note


def _digits(number: str) -> int:
    return int(re.sub(r"\D", "", number)[:9])
