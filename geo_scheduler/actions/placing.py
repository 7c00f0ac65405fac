"""Settling where doubtful sites are. Those that were typed alike are settled together."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from geo_scheduler.geo.geocoding import locate
from geo_scheduler.model import Location, Place, Point, Position, Problem, Tables, Text, refusal
from geo_scheduler.tables.words import fold
from geo_scheduler.tables.writing import decimal_text
from geo_scheduler.workspace import Workspace

ON_A_STREET = ("house", "crossing", "street")


@dataclass(frozen=True)
class Spot:
    """One site, or several doubtful ones that were typed alike. `why` is empty where there is no doubt."""

    sites: tuple[str, ...]
    typed: str
    why: str = ""


def as_typed(location: Location) -> str:
    return ", ".join(filter(None, (location.address, location.town, location.state, location.lat, location.lon)))


def spots_of(locations: Mapping[str, Location], doubts: Mapping[str, str]) -> list[Spot]:
    """Return the doubtful spots, in the order of `doubts`, and then each other site by itself."""
    alike: dict[tuple[str, str], list[str]] = {}
    for site in doubts:
        typed = as_typed(locations[site])
        is_named = fold(typed) and not locations[site].lat  # to fold coordinates would lose their signs
        alike.setdefault((fold(typed), "") if is_named else (typed, "" if typed else site), []).append(site)
    doubtful = [Spot(tuple(sites), as_typed(locations[sites[0]]), doubts[sites[0]]) for sites in alike.values()]
    return [*doubtful, *(Spot((site,), as_typed(where)) for site, where in locations.items() if site not in doubts)]


def placed_before(spot: Spot, locations: Mapping[str, Location], corrections: Mapping[str, Point]) -> Place | None:
    """Return where another site that was typed in the same way has been placed, as in last week's list."""
    others = (site for site in corrections if site in locations and site not in spot.sites)
    site = next((site for site in others if spot.typed and fold(as_typed(locations[site])) == fold(spot.typed)), None)
    return Place(Text("Where {site} was placed", site=site), corrections[site]) if site else None


def look_up(problem: Problem, text: str) -> list[Place]:
    """Return the places on the map that a name, an address or coordinates may mean, or raise `InputError`."""
    settings = problem.settings
    asked = {"town": Location(town=text), "address": Location(address=text)}
    found = locate(asked, road_file=settings.roads.file, places=problem.places, settings=settings.geocoding)
    for kind, position in found.items():
        if position.point:
            is_a_town = kind == "town" or position.precision in ("town", "locality")
            return [Place(position.town or text if is_a_town else text, position.point), *position.candidates]
    if candidates := [place for position in found.values() for place in position.candidates]:
        return list(dict.fromkeys(candidates))
    raise refusal(Text("The map has no “{name}”.", name=text), Text("Try another name, or click the place on the map."))


def on_their_streets(positions: Mapping[str, Position], doubtful: Iterable[str]) -> dict[str, Point]:
    """Return the doubtful sites whose street is found, and has no rival. Only the spot along it is unsure."""
    found = {site: positions[site] for site in doubtful if site in positions}
    return {
        site: at.stop or at.point
        for site, at in found.items()
        if at.point and at.precision in ON_A_STREET and not at.candidates
    }


def place_sites(workspace: Workspace, points: Mapping[str, Point | None]) -> None:
    """Keep a position for each of these sites, which wins over its address; with None, forget it."""

    def change(tables: Tables) -> Tables:
        rows = [row for row in tables.rows("corrections") if row.get("site") not in points]
        rows += [
            {"site": site, "lat": decimal_text(point.lat, 6), "lon": decimal_text(point.lon, 6)}
            for site, point in points.items()
            if point
        ]
        return tables.with_rows("corrections", rows)

    workspace.update(change)
