"""Geocoding: from a location as typed to a point, with its precision and source."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from types import MappingProxyType

from geo_scheduler.geo.roads.cutting import LargeMap
from geo_scheduler.geo.roads.store import is_large
from geo_scheduler.model import (
    QUIET,
    Fault,
    GeocodingSettings,
    Location,
    Place,
    Point,
    Position,
    Text,
    Watch,
    points_of,
)

from .coordinates import ExpectedArea, UnreadableError, area_of, checked, has_coordinates, read_point
from .towns import Surroundings, Town, labelled, mapped_towns, own_towns
from .words import fold

__all__ = ["locate", "position_faults", "position_notes"]

_DEFAULTS = GeocodingSettings()


def locate(
    locations: Mapping[str, Location],
    *,
    road_file: Path | None,
    places: Iterable[Place] = (),
    corrections: Mapping[str, Point] = MappingProxyType({}),
    settings: GeocodingSettings = _DEFAULTS,
    watch: Watch = QUIET,
) -> dict[str, Position]:
    """Find each site that has a location or a correction. A site that is not found gets no point, and a note.

    A correction wins over coordinates, and coordinates over an address. Raises `InputError` only for a
    road file that cannot be read.
    """
    wanted, places = {site: where for site, where in locations.items() if where or site in corrections}, tuple(places)
    if not wanted:
        return {}
    file = road_file if road_file and ".graphml" not in road_file.name.lower() else None
    large = LargeMap(file, watch) if file and is_large(file) else None
    area = _extent(file, large)
    found = {site: Position(corrections[site], "coordinates", "correction") for site in wanted if site in corrections}
    typed = {site: where for site, where in wanted.items() if site not in found and has_coordinates(where)}
    found |= _from_coordinates(typed, settings.crs, area)
    named = {site: where for site, where in wanted.items() if site not in found}
    if large:
        from .served import served_cut

        file = served_cut(large, points_of(found).values(), named.values(), places, watch)
    towns = Surroundings([*own_towns(places), *(town for town in _mapped_towns(file) if town.rank >= 2)])
    found = {site: _with_town(position, wanted[site].town, towns) for site, position in found.items()}
    if named:
        found |= _from_names(named, file, places, settings.nominatim_url, area, watch)
    return {site: found[site] for site in wanted}


def position_faults(locations: Mapping[str, Location], positions: Mapping[str, Position]) -> list[Fault]:
    """Return a fault for each site that was looked for and has no point."""
    faults = []
    for site, position in positions.items():
        if position.point is None:
            where = locations[site]
            if has_coordinates(where):
                column = "lat" if where.lat or where.lon else "address"
                cure = Text("Write lat and lon in degrees, such as -29.9027 and -71.2520.")
            else:
                column = "address" if where.address else "town"
                cure = Text("Check the spelling, add the town to the places table, or give lat and lon.")
                if position.precision == "ambiguous":
                    cure = Text("Add the town or state, or give the lat and lon of the right one.")
            faults.append(where.origin.fault(column, Text("{site}: {note}", site=site, note=position.note), cure))
    return faults


def position_notes(positions: Mapping[str, Position]) -> list[str]:
    """Return a line for each site that was found, but with something that the user should know."""
    noted = {site: position.note for site, position in positions.items() if position.point and position.note}
    return [Text("{site}: {note}", site=site, note=note) for site, note in noted.items()]


def _extent(file: Path | None, large: LargeMap | None) -> ExpectedArea | None:
    if large:
        west, south, east, north = large.extent
        return ExpectedArea(south, west, north, east)
    if file is None:
        return None
    from .extract import read_places

    extent = read_places(file)["extent"]
    return ExpectedArea(*extent) if extent else None


def _mapped_towns(file: Path | None) -> list[Town]:
    if file is None:
        return []
    from .extract import read_places

    return labelled(mapped_towns(read_places(file)["places"]))


def _from_coordinates(locations: Mapping[str, Location], crs: str, area: ExpectedArea | None) -> dict[str, Position]:
    points, unread = {}, {}
    for site, location in locations.items():
        try:
            points[site] = read_point(location, crs)
        except UnreadableError as error:
            unread[site] = Position(None, "none", note=error.args[0])
    area = area or area_of(list(points.values()))
    return unread | {site: checked(at, area, has_crs=bool(crs or locations[site].crs)) for site, at in points.items()}


def _with_town(position: Position, typed: str, towns: Surroundings) -> Position:
    """Name the town of a site given by coordinates: the one typed beside them, else the one that it lies in."""
    if position.point is None:
        return position
    if typed.strip():
        namesakes = [town for town in towns.towns if fold(town.name) == fold(typed)]
        town = Surroundings(namesakes).nearest(position.point)[0]
    else:
        town = towns.around(position.point)
    return replace(position, town=town.label, town_size=town.size) if town else replace(position, town=typed.strip())


def _from_names(
    locations: Mapping[str, Location],
    file: Path | None,
    places: Iterable[Place],
    nominatim_url: str,
    area: ExpectedArea | None,
    watch: Watch,
) -> dict[str, Position]:
    from .finder import Finder
    from .nominatim import Nominatim

    finder, server = Finder(file, places, watch), Nominatim(nominatim_url, area) if nominatim_url else None
    distinct, found = dict.fromkeys(locations.values()), {}
    for n, location in enumerate(distinct):
        watch.report(Text("Finding the sites"), n / len(distinct))
        found[location] = position = finder.find(location)
        if server and not watch.stopped() and finder.fell_short(location, position):
            found[location] = server.improve(location, position)
    return {site: found[location] for site, location in locations.items()}
