"""Geocoding: from a location as typed to a point, with its precision and source."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from types import MappingProxyType

from geo_scheduler.geo.own_places import assets, localities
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

from .asset_numbers import Assets
from .coordinates import ExpectedArea, area_of, checked
from .notes import noted, sentences, with_coordinates
from .towns import Surroundings, Town, labelled, mapped_towns, metres, own_towns
from .typed import Typed, read_typed
from .words import fold

__all__ = ["locate", "position_faults", "position_notes", "spelt_out"]

_DEFAULTS = GeocodingSettings()
SAME_SPOT = 0.5  # metres: a correction is kept to six decimals, and no click comes so near by chance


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

    A correction wins over coordinates, coordinates over a pole's number, and that over an address.
    Raises `InputError` only for a road file that cannot be read.
    """
    wanted, places = {site: where for site, where in locations.items() if where or site in corrections}, tuple(places)
    if not wanted:
        return {}
    file = road_file if road_file and ".graphml" not in road_file.name.lower() else None
    large = LargeMap(file, watch) if file and is_large(file) else None
    area = _extent(file, large)
    found = {site: Position(corrections[site], "coordinates", "correction") for site in wanted if site in corrections}
    typed = {site: read_typed(where, settings.crs) for site, where in wanted.items() if site not in found}
    found |= _from_coordinates({site: one for site, one in typed.items() if not one.left}, area)
    named = {site: one.left for site, one in typed.items() if one.left}
    of_assets, warnings = _from_assets(named, places)
    found |= of_assets
    named = {site: where for site, where in named.items() if site not in found}
    if large:
        from .served import served_cut

        file = served_cut(large, points_of(found).values(), named.values(), localities(places), watch)
    towns = Surroundings([*own_towns(places), *(town for town in _mapped_towns(file) if town.rank >= 2)])
    found = {site: _with_town(position, wanted[site].town, towns) for site, position in found.items()}
    if named:
        found |= _from_names(named, file, places, settings.nominatim_url, area, watch)
    for site, one in typed.items():
        found[site] = noted(
            found[site], before=sentences(one.note if one.left or one.point else "", warnings.get(site, ""))
        )
    found |= _with_stops(found, wanted, file, watch)
    corrected = {site: where for site, where in wanted.items() if site in corrections and not (where.lat or where.lon)}
    found |= _accepted(corrected, found, file, places, watch)
    return {site: found[site] for site in wanted}


def spelt_out(positions: Mapping[str, Position]) -> dict[str, Position]:
    """Return positions whose notes give their candidates' coordinates, for a terminal or a file."""
    return {site: replace(position, note=with_coordinates(position)) for site, position in positions.items()}


def position_faults(locations: Mapping[str, Location], positions: Mapping[str, Position]) -> list[Fault]:
    """Return a fault for each site that was looked for and has no point."""
    faults = []
    for site, position in positions.items():
        if position.point is None:
            where = locations[site]
            if where and not read_typed(where, "").left:
                column = "lat" if where.lat or where.lon else "address"
                cure = Text("Write lat and lon in degrees, such as -29.9027 and -71.2520.")
            else:
                column = "address" if where.address else "town"
                cure = Text("Check the spelling, or place it on the map, or give its coordinates.")
                if position.precision == "ambiguous":
                    cure = Text("Add the town or state, or choose the right one on the map, or give its coordinates.")
                elif position.source == "places":
                    cure = Text("Check the number, or add it to your own places, or give its coordinates.")
            faults.append(where.origin.fault(column, Text("{site}: {note}", site=site, note=position.note), cure))
    return faults


def position_notes(positions: Mapping[str, Position]) -> list[str]:
    """Return a line for each site that was found, but with something that the user should know."""
    notes = {site: position.note for site, position in positions.items() if position.point and position.note}
    return [Text("{site}: {note}", site=site, note=note) for site, note in notes.items()]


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


def _from_coordinates(typed: Mapping[str, Typed], area: ExpectedArea | None) -> dict[str, Position]:
    area = area or area_of([one.point for one in typed.values() if one.point])
    return {
        site: checked(one.point, area, has_crs=one.is_projected) if one.point else Position(None, "none", note=one.note)
        for site, one in typed.items()
    }


def _from_assets(
    locations: Mapping[str, Location], places: Sequence[Place]
) -> tuple[dict[str, Position], dict[str, str]]:
    """Return the sites that a pole's number settles, and a warning for each that has to do without its number."""
    numbered = {site: where for site, where in locations.items() if any(map(str.isdigit, where.address + where.town))}
    if not numbered or not (own := assets(places)):
        return {}, {}
    table, found, warnings = Assets(own), {}, {}
    for site, where in numbered.items():
        if position := table.find(where):
            found[site] = position
            continue
        warning, is_all = table.missing(where)
        if is_all:
            found[site] = Position(None, "none", "places", warning)
        else:
            warnings[site] = warning
    return found, warnings


def _with_stops(
    found: Mapping[str, Position], locations: Mapping[str, Location], file: Path | None, watch: Watch
) -> dict[str, Position]:
    """Return the positions that lie beside the street in their address, each with its stop on it."""
    exact = {site: one for site, one in found.items() if one.precision in ("coordinates", "house", "street")}
    points = {site: point for site, point in points_of(exact).items() if locations[site].address.strip()}
    if file is None or not points:
        return {}
    from .extract import read_streets
    from .frontage import Frontages
    from .streets import Streets

    frontages = Frontages(Streets(read_streets(file, watch)))
    return {s: replace(found[s], stop=frontages.stop_for(point, locations[s].address)) for s, point in points.items()}


def _accepted(
    locations: Mapping[str, Location],
    found: Mapping[str, Position],
    file: Path | None,
    places: Sequence[Place],
    watch: Watch,
) -> dict[str, Position]:
    """Return the corrections that only accept a guess, such as a street's middle. They are no more exact for it."""
    named = {site: where for site, where in locations.items() if where}
    if file is None or not named:
        return {}
    guesses = _from_names(named, file, places, "", None, watch)
    accepted = {}
    for site, guess in (guesses | _with_stops(guesses, named, file, watch)).items():
        position = found[site]
        if _is_among(position, (guess.point, guess.stop)):
            accepted[site] = replace(position, precision=guess.precision)
        elif _is_among(position, (place.point for place in guess.candidates)):
            accepted[site] = replace(position, precision="street" if named[site].address else "locality")
    return accepted


def _is_among(position: Position, points: Iterable[Point | None]) -> bool:
    return any(point and position.point and metres(position.point, point)[0] <= SAME_SPOT for point in points)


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
    places: Sequence[Place],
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
