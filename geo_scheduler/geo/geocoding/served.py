"""Which part of a large map the sites lie in, which has to be known before any of its streets is read."""

import json
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from geo_scheduler.geo.cache import digest, load_json, save_bytes
from geo_scheduler.geo.roads.area import Area
from geo_scheduler.geo.roads.cutting import MARGIN_METRES, SOUGHT, LargeMap, with_detours
from geo_scheduler.geo.roads.cutting.cells import area_of
from geo_scheduler.model import Location, Place, Point, Text, Watch

from .gazetteer import FURTHEST
from .towns import Town

if TYPE_CHECKING:
    from .finder import Finder

AROUND_SITE, AROUND_STREET = 2000, 5000  # metres
WIDEST_SHARED = 150_000  # metres across the sites, beyond which a cut for their roads would slow the search for names
ONE_STREET = 30_000  # metres across the cells that hold a street's name, beyond which they hold namesakes
MOST_CELLS = 40  # of namesakes: a name that so many streets share is ambiguous in any case


class Whereabouts(NamedTuple):
    """The areas in which a location has to be looked for, and where it is if there is no doubt of its town."""

    searched: list[Area]
    served: list[Area]


def served_cut(
    large: LargeMap, points: Iterable[Point], locations: Iterable[Location], places: Sequence[Place], watch: Watch
) -> Path:
    """Return a cut in which these locations are found as on the whole map, and usually has their roads too."""
    near = large.extent.grown(MARGIN_METRES)
    spots = [Area.of([point]) for point in {*points, *(place.point for place in places)} if near.holds(point)]
    found = _Seeker(large, places, watch).whereabouts({_what_decides(location) for location in locations})
    needed = [*(spot.grown(AROUND_SITE) for spot in spots), *(area for one in found for area in one.searched)]
    served = [*spots, *(area for one in found for area in one.served)]
    if not needed:
        return large.towns()  # for the names that come closest
    core = Area.around(served) if served else None
    return large.cut(needed, [with_detours(core)] if core and core.span_metres <= WIDEST_SHARED else [])


def _what_decides(location: Location) -> Location:
    """An address lies in its town, so a new address in a known town is not sought anew."""
    address = "" if location.town.strip() else location.address
    return Location(address=address, town=location.town, state=location.state)


class _Seeker:
    """Looks among all the towns of the map, which takes seconds, so each answer is kept."""

    def __init__(self, large: LargeMap, places: Sequence[Place], watch: Watch) -> None:
        self._large, self._places, self._watch = large, places, watch

    def whereabouts(self, locations: Collection[Location]) -> list[Whereabouts]:
        path, own = self._large.folder / SOUGHT, digest(self._places)
        keys = {digest(one.address, one.town, one.state, own): one for one in locations}
        known = load_json(path)
        if new := {key: location for key, location in keys.items() if key not in known}:
            self._watch.report(Text("Finding the area served"), None)
            known |= dict(zip(new, self._sought(list(new.values())), strict=True))
            save_bytes(path, json.dumps(known).encode())
        return [Whereabouts(*([Area(*area) for area in areas] for areas in known[key])) for key in keys]

    @cached_property
    def _finder(self) -> "Finder":
        from .finder import Finder

        return Finder(self._large.towns(), self._places, self._watch)

    def _sought(self, locations: Sequence[Location]) -> Iterator[Whereabouts]:
        from .street_cells import StreetCells

        asked = {location: self._finder.question(location) for location in locations}
        towns = {location: self._finder.towns_of(question) for location, question in asked.items()}
        bare = {location: asked[location] for location, (sure, _) in towns.items() if location.address and not sure}
        streets = StreetCells(self._large, bare.values()) if bare else None
        for location, (sure, possible) in towns.items():
            searched = [_reach_of(town) for town in (*sure, *possible)]
            served = [Area.of([sure[0].point]).grown(sure[0].reach)] if len(sure) == 1 else []
            if streets and location in bare and (cells := [area_of(cell) for cell in streets.of(bare[location])]):
                searched += [cell.grown(AROUND_STREET) for cell in cells[:MOST_CELLS]]
                served = cells if Area.around(cells).span_metres <= ONE_STREET else []
            yield Whereabouts(searched, served)


def _reach_of(town: Town) -> Area:
    """Return the area in which an address may still count as being in a town."""
    if town.shape is not None:
        return Area(*town.shape.bounds).grown(AROUND_SITE)
    return Area.of([town.point]).grown(max(FURTHEST, 2 * town.reach) if town.rank == 3 else 2.5 * town.reach)
