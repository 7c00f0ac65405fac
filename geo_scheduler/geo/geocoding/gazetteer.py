"""Every town that can be named: the user's own, and the map's, with their boundaries and states."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache, cached_property
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray
from rapidfuzz import process
from rapidfuzz.distance import OSA

from geo_scheduler.model import Place, Point

from . import vocabulary as known
from .towns import KINDS, METRES_A_DEGREE, Surroundings, Town, labelled, metres
from .words import Words, is_slip, joined, words_of

INSIDE, BESIDE, ELSEWHERE = 0, 1, 2
STATE_LEVEL, TOWN_LEVEL, DISTRICT_LEVEL = 4, 7, 9  # OpenStreetMap's admin_level
FURTHEST = 25_000  # metres from a town's point to an address in it, where it has no boundary
SAME_TOWN = 2000  # metres within which two places of one name are one


def town_words(words: Words) -> Words:
    """Return the words that tell one town from another: no articles, and no short forms."""
    whole = (known.TOWN_INITIALS.get(words[0], words[0]), *words[1:]) if len(words) > 1 else words
    spare = known.ARTICLES | known.AREA_WORDS | {"/"}
    return tuple(known.SHORT_FORMS.get(word, word) for word in whole if word not in spare) or words


@cache
def state_codes() -> dict[str, str]:
    """Return the codes of the states whose codes people use, by the keys of their names and of themselves."""
    import holidays

    codes = {}
    for country in ("AR", "AU", "CA", "CL", "DE", "ES", "US", "BR"):
        for name, code in holidays.country_holidays(country).subdivisions_aliases.items():
            codes[joined(town_words(words_of(name)))] = codes[joined(words_of(code))] = joined(words_of(code))
    return codes


def state_key(words: Words) -> str:
    """A code is tried as it stands first, since PE and MT are also short for padre and mount."""
    key = joined(town_words(words))
    return state_codes().get(joined(words)) or state_codes().get(key, key)


class Gazetteer:
    def __init__(self, own: list[Town], mapped: list[Town], wider: Iterable[str]) -> None:
        self.mapped = mapped
        for town in own:
            _inherit(town, mapped)
        self.settlements = Surroundings([*own, *(town for town in mapped if town.rank >= 2)])
        self._rivals = Surroundings([town for town in mapped if town.rank == 3] or own)
        self._bounded = shapely.STRtree([town.shape for town in mapped if town.rank == 3])
        self._areas = set(wider)
        areas = {*self._areas, *(name for town in own + mapped for name in (town.state, *town.wider))}
        self._wider = {joined(town_words(words_of(name))) for name in areas if name}
        self._by_key: dict[str, dict[Town, bool]] = defaultdict(dict)
        self._spellings: dict[str, tuple[Words, str]] = {}
        for town in own + mapped:
            for order, words in enumerate(map(words_of, town.names)):
                key = joined(town_words(words))
                for spelling in (words, town_words(words)):
                    self._by_key[joined(spelling)].setdefault(town, order == 0)
                    self._spellings[joined(spelling)] = spelling, key

    def named(self, words: Words) -> list[Town]:
        """Return the places of just this name, as their first or as another."""
        found = self._by_key.get(joined(words)) or self._by_key.get(joined(town_words(words)), {})
        least = max((town.rank for town, is_first in found.items() if is_first), default=0)
        return [town for town, is_first in found.items() if is_first or town.rank >= least]

    def mistyped(self, words: Words) -> list[Town]:
        """Return the places that this may be a slip for, and beside them any that it may be cut short from."""
        typings = (words, town_words(words))
        close = [self._spellings[key] for typed in typings for key in self._close(typed, 2)]
        keys = dict.fromkeys(key for spelling, key in close if any(is_slip(typed, spelling) for typed in typings))
        longer = [key for key in self._spellings if key.startswith(joined(typings[1]))] if keys else []
        return list(dict.fromkeys(town for key in [*keys, *longer] for town in self._by_key[key]))

    def resembling(self, words: Words, *, spots_too: bool = False) -> list[Town]:
        """Return places to offer for a name that is not known: those spelt alike, and those that contain it."""
        typed = town_words(words)
        keys = self._close(typed, max(1, len(joined(typed)) // 4))
        keys += [key for key, (spelling, _) in self._spellings.items() if typed and set(typed) < set(spelling)]
        return list(dict.fromkeys(town for key in keys for town in self._by_key[key] if town.rank or spots_too))

    def _close(self, words: Words, edits: int) -> list[str]:
        found = process.extract(joined(words), list(self._spellings), scorer=OSA.distance, score_cutoff=edits, limit=20)
        return [key for key, _, _ in found]

    def is_wider(self, words: Words) -> bool:
        """Whether this names a county, a state or a country."""
        key = joined(town_words(words))
        return key in self._wider or key in known.COUNTRIES or state_key(words) in state_codes()

    @cached_property
    def areas(self) -> set[str]:
        """The `state_key` of each county, state and country that touches the map."""
        return {state_key(words_of(name)) for name in self._areas}

    def closeness(self, town: Town, spots: NDArray[np.float64]) -> NDArray[np.int_]:
        """Return, for rows of latitude and longitude, whether each is INSIDE the town, BESIDE it or ELSEWHERE."""
        distances = metres(town.point, spots)
        reaches, best = distances / town.reach, np.zeros(len(spots))
        within = np.flatnonzero(distances <= max(FURTHEST, 2 * town.reach))
        best[within] = [self._rivals.nearest(Point(*spot))[1] for spot in spots[within]]
        if town.rank < 3:
            inside, beside = reaches <= 1, reaches <= 2.5
        else:
            inside, beside = reaches <= best * 1.001, reaches <= best * 1.5
            if town.kind == "own" and not town.people:  # it may be a part of a mapped town
                inside, beside = inside | (reaches <= 1), beside | (reaches <= 2)
        if town.shape is not None:
            points = shapely.points(spots[:, ::-1])
            beside[self._bounded.query(points, predicate="within")[0]] = False
            beside |= shapely.dwithin(town.shape, points, 150 / METRES_A_DEGREE)
            inside = shapely.intersects(town.shape, points)
        return np.where(inside, INSIDE, np.where(beside, BESIDE, ELSEWHERE))

    def candidate(self, name: str, point: Point, town: Town | None = None) -> Place:
        """Return a choice to offer, named with the town that it is in or near."""
        others = Surroundings(other for other in self._rivals.towns if other.name != name)
        nearest = others.nearest(point)[0]
        near = town or (nearest if nearest and metres(point, nearest.point)[0] <= FURTHEST else None)
        return Place(f"{name} ({near.name})" if near else name, point, near.state if near else "")


def distinct(towns: Sequence[Town]) -> list[Town]:
    """Return the different places among namesakes. The user's own hide the map's, and settlements hide mere spots."""
    towns = [town for town in towns if town.kind == "own"] or [town for town in towns if town.rank] or towns
    kept: list[Town] = []
    for town in sorted(towns, key=lambda town: (-town.rank, -town.size)):
        if not any(_is_same(other, town) for other in kept):
            kept.append(town)
    return kept


def _is_same(larger: Town, other: Town) -> bool:
    if larger.state and other.state and larger.state != other.state:
        return False
    near = 100 if other.kind == "own" else min(SAME_TOWN, 2 * larger.reach)
    return town_words(words_of(larger.name)) == town_words(words_of(other.name)) and bool(
        metres(larger.point, other.point)[0] <= near
    )


def _inherit(own: Town, mapped: Sequence[Town]) -> None:
    """Give one of the user's towns the boundary and size of the same town on the map."""
    for town in mapped:
        if town.name.casefold() == own.name.casefold() and metres(town.point, own.point)[0] <= 2 * town.reach:
            own.shape, own.people, own.wider = town.shape, town.size, [town.state, *town.wider]
            return


def with_boundaries(
    towns: list[Town], areas: Sequence[Mapping[str, Any]], middle: Callable[[Any], Point]
) -> list[Town]:
    """Give towns their boundaries and states, and add those that are mapped only as a boundary."""
    shapes = shapely.make_valid(shapely.from_wkb([area["shape"] for area in areas]))
    shapely.prepare(shapes)
    by_name = defaultdict(list)
    for town in towns:
        for name in town.names:
            by_name[town_words(words_of(name))].append(town)
    for area, shape in sorted(zip(areas, shapes, strict=True), key=lambda pair: pair[1].area):
        if 0 < area["level"] < TOWN_LEVEL and area["kind"] not in KINDS:
            continue
        namesakes = [town for name in area["names"] for town in by_name[town_words(words_of(name))]]
        if inside := [town for town in namesakes if shapely.intersects_xy(shape, town.point.lon, town.point.lat)]:
            max(inside, key=lambda town: (town.rank, town.size)).shape = shape
        else:
            kind = area["kind"] if area["kind"] in KINDS else ""
            kind = kind or ("suburb" if area["level"] >= DISTRICT_LEVEL else "municipality")
            towns.append(Town(area["names"], middle(shape), kind, area["people"], area["state"], shape=shape))
            by_name[town_words(words_of(area["names"][0]))].append(towns[-1])
    points = shapely.points(np.array([town.point[::-1] for town in towns]).reshape(-1, 2))
    for n, k in shapely.STRtree(shapes).query(points, predicate="within").T:
        towns[n].wider += [*areas[k]["names"], *areas[k]["codes"]]
        if areas[k]["level"] == STATE_LEVEL:
            towns[n].state = areas[k]["names"][0]
    return labelled(towns)
