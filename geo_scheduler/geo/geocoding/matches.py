"""The spots on the map that one reading of an address may mean."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from geo_scheduler.model import Point

from .address import crossings_in
from .gazetteer import ELSEWHERE, INSIDE, Gazetteer
from .house_numbers import along
from .postcodes import Postcode
from .street_names import Fit, parse_name
from .streets import House, Spots, Streets, clusters, middle
from .towns import Town, metres
from .words import Words, words_of

SAME_HOUSE, SAME_CORNER, SAME_STREET = 150, 200, 500  # metres of gap
ELSEWHERE_METRES, LONGEST_CORNER = 2000, 250
ONE_BUILDING = 10  # from the first number of a range to its last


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
    postcode: Postcode | None = None
    last_number: int = 0  # of a range that begins with the number asked for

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
        is_stretch = number.isdecimal() and self.last_number - int(number) > ONE_BUILDING
        numbered = [n for n, house in enumerate(houses) if number.lstrip("0") in house.numbers and not is_stretch]
        exact = list(self._nearest(doors[numbered], closeness[numbered], SAME_HOUSE))
        for rows, _ in exact:
            yield Match(f"{name} {number}", middle(doors[numbered][rows]), "house", fit, INSIDE, self.town)
        road = self.streets.spots(names)
        spots, closeness = np.vstack([doors, road]), np.concatenate([closeness, self._closeness(road)])
        for rows, near in self._nearest(spots, closeness, SAME_STREET):
            if exact and (self.town or np.isin(numbered, rows).any()):
                continue
            street = spots[rows[rows >= len(houses)]] if rows.max() >= len(houses) else spots[rows]
            beside = [houses[row] for row in rows if row < len(houses)]
            point, note = along(self._with_postcode(street, names), beside, number, self.last_number)
            yield Match(name, point, "street", fit, near, self.town, note)

    def _with_postcode(self, street: Spots, names: Sequence[int]) -> Spots:
        """Return the part of a street that has the postcode, if the map tells. A long street has several."""
        if not self.postcode or not self.postcode.is_fine:
            return street
        coded = self.postcode.spots[np.isin(self.postcode.streets, names)]
        part = street[[metres(Point(*spot), coded).min(initial=np.inf) <= SAME_HOUSE for spot in street]]
        return part if len(part) else street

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
        first, second = parse_name(one), parse_name(other)
        are_two, is_flyover = first.core != second.core, "viaduto" in (first.kind, second.kind)
        sides = [_by_fit(self.streets.names.matching(words, at_corner=are_two)) for words in (one, other)]
        for (fit_a, a), (fit_b, b) in product(*sides):
            surer, fit = sorted((fit_a, fit_b))
            if set(a).isdisjoint(b) and fit != Fit.HINT and (fit != Fit.ALIKE or surer <= Fit.NO_KIND):
                name = f"{self.streets.written[a[0]]} & {self.streets.written[b[0]]}"
                spots = self.streets.crossings(a, b, or_pass=is_flyover)
                for rows, near in self._nearest(spots, self._closeness(spots), SAME_CORNER):
                    yield from (Match(name, at, "crossing", fit, near, self.town) for at in _meetings(spots[rows]))


def _meetings(spots: Spots) -> list[Point]:
    """Two streets that run together for a long way meet at both ends of it."""
    centre = middle(spots)
    one_end = Point(*spots[metres(centre, spots).argmax()].round(7).tolist())
    other_end = Point(*spots[metres(one_end, spots).argmax()].round(7).tolist())
    return [one_end, other_end] if metres(one_end, other_end)[0] > LONGEST_CORNER else [centre]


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
