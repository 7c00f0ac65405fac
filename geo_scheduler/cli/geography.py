"""`locate`, `matrix`, `regions` and `roads`."""

from collections import Counter
from dataclasses import replace
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from .options import Excel, Input, OutFile, OutFolder, Roads, Sites, keep_apart

if TYPE_CHECKING:
    from geo_scheduler.model import Location, Position, RoadSettings, Watch

Crs = Annotated[str, typer.Option("--crs", metavar="CRS", help="The system of projected coordinates: EPSG:31982.")]
Places = Annotated[Path | None, typer.Option(metavar="FILE", help="A table of your own localities.")]
Nominatim = Annotated[
    str,
    typer.Option(
        metavar="URL",
        help="Also ask this Nominatim server, which then receives the addresses. The public one has a usage policy: "
        "https://operations.osmfoundation.org/policies/nominatim/",
    ),
]


class Profile(StrEnum):
    truck = "truck"
    car = "car"


Vehicle = Annotated[Profile | None, typer.Option(help="The vehicle. Default: truck.")]
SettingsFile = Annotated[Path | None, typer.Option(metavar="FILE", help="A settings.toml, whose [roads] are used.")]


def road_settings(file: Path | None, roads: Path | None, profile: Profile | None, osrm_url: str = "") -> "RoadSettings":
    """Return the settings of a file, if there is one, with what the flags say laid over them."""
    from geo_scheduler.model import RoadSettings
    from geo_scheduler.tables.reading.road_settings import read_road_settings

    given = read_road_settings(file) if file else RoadSettings()
    vehicle = profile.value if profile else given.profile
    return replace(given, file=roads or given.file, profile=vehicle, osrm_url=osrm_url or given.osrm_url)


def locate(
    sites: Sites,
    out: OutFile,
    roads: Roads = None,
    places: Places = None,
    crs: Crs = "",
    nominatim: Nominatim = "",
    excel: Excel = "",
) -> None:
    """Find sites from their addresses, towns or coordinates."""
    from geo_scheduler import exports
    from geo_scheduler.geo import geocoding
    from geo_scheduler.tables import csv_bytes

    from . import terminal

    with terminal.watching() as watch:
        locations, positions = _located(sites, roads, places, crs, nominatim, watch)
    positions = geocoding.spelt_out(positions)
    terminal.table(["Precision", "Sites"], Counter(position.precision for position in positions.values()).most_common())
    terminal.section("Not located", list(map(str, geocoding.position_faults(locations, positions))), "bold yellow")
    terminal.section("Notes", geocoding.position_notes(positions))
    terminal.save(out.parent, {out.name: csv_bytes(exports.sites_table(positions), excel)})


def matrix(
    sites: Sites,
    out: OutFile,
    roads: Roads = None,
    profile: Vehicle = None,
    osrm_url: Annotated[str, typer.Option(metavar="URL", help="Take the times from your own OSRM server.")] = "",
    places: Places = None,
    crs: Crs = "",
    settings: SettingsFile = None,
    excel: Excel = "",
) -> None:
    """Write the driving minutes between every two sites."""
    from geo_scheduler import exports
    from geo_scheduler.geo import geocoding
    from geo_scheduler.geo.drives import drive_minutes
    from geo_scheduler.geo.roads import roads_serving
    from geo_scheduler.geo.travel import site_notes
    from geo_scheduler.model import InputError, Travel
    from geo_scheduler.tables import csv_bytes

    from . import terminal

    with terminal.watching() as watch:
        driving = road_settings(settings, roads, profile, osrm_url)
        locations, positions = _located(sites, driving.file, places, crs, "", watch)
        if faults := geocoding.position_faults(locations, geocoding.spelt_out(positions)):
            raise InputError(faults)
        network = roads_serving(None, driving, positions, watch=watch)
        travel = Travel(tuple(positions), drive_minutes(network, list(positions.values())))
    terminal.section("Notes", site_notes(locations, positions, network), "bold yellow", most=None)
    terminal.save(out.parent, {out.name: csv_bytes(exports.travel_table(travel, 2), excel)})


def _located(
    sites: Path, roads: Path | None, places: Path | None, crs: str, nominatim: str, watch: "Watch"
) -> tuple[dict[str, "Location"], dict[str, "Position"]]:
    from geo_scheduler.geo import geocoding
    from geo_scheduler.model import GeocodingSettings, Position
    from geo_scheduler.tables import read_places, read_sites

    from . import terminal

    notes: list[str] = []
    locations = read_sites(sites, notes)
    own = read_places(places, notes) if places else ()
    terminal.section("Notes on the files", notes, most=None)
    settings, nowhere = GeocodingSettings(nominatim, crs), Position(None, "none", note="It has no location.")
    found = geocoding.locate(locations, road_file=roads, places=own, settings=settings, watch=watch)
    return locations, {site: found.get(site, nowhere) for site in locations}


def regions(
    input: Input,
    out: OutFolder,
    roads: Roads = None,
    count: Annotated[int | None, typer.Option(min=1, metavar="N", help="How many. Default: chosen for you.")] = None,
    previous: Annotated[Path | None, typer.Option(metavar="DIR", help="An earlier --out, whose regions stay.")] = None,
    fresh: Annotated[bool, typer.Option("--fresh", help="Start afresh, without the input's regions table.")] = False,
) -> None:
    """Group the sites into regions, by road."""
    from geo_scheduler import api, exports, pipeline
    from geo_scheduler.geo.regions import region_changes, towns_by_region, with_places
    from geo_scheduler.geo.travel import site_notes
    from geo_scheduler.model import Case, Plan, Regions
    from geo_scheduler.tables import build_problem, read_regions

    from . import terminal

    keep_apart(input, out)
    with terminal.watching() as watch:
        problem = build_problem(api.read(input), sites_only=True)
        before = read_regions(previous) if previous else problem.regions
        found = pipeline.regenerate(problem, roads, count, Regions() if fresh else before, watch)
    towns, sizes = (
        towns_by_region(found.regions, with_places(problem, found.positions)),
        Counter(found.regions.of_site.values()),
    )
    rows = ((name, ", ".join(towns.get(name, ())), sizes[name]) for name in found.regions.proximity)
    terminal.table(["Region", "Towns", "Sites"], rows, words=2)
    if count and count != (made := len(found.regions.proximity)):
        terminal.say(f"\nThe sites and the regions typed or pinned do not allow {count} regions, so there are {made}.")
    if before.of_site:
        terminal.section("Changes", region_changes(before, found.regions) or ["None."], most=None)
    terminal.section("Notes", [*problem.notes, *site_notes(problem.locations, found.positions, found.roads)])
    terminal.save(
        out, exports.region_files(Case(found.problem, found.travel, found.regions, Plan(), (), found.positions))
    )


def roads(
    out: OutFile,
    input: Annotated[Path | None, typer.Argument(help="Cover the sites of this folder, workbook or workspace.")] = None,
    place: Annotated[str, typer.Option(metavar="NAME", help="Cover this town or district.")] = "",
    seconds: Annotated[float, typer.Option(min=1, metavar="N", help="Give up after this long.")] = 600,
    overpass_url: Annotated[str, typer.Option(metavar="URL", help="Another Overpass server.")] = "",
    nominatim_url: Annotated[str, typer.Option(metavar="URL", help="Another server to look --place up on.")] = "",
) -> None:
    """Download the roads of a place or around your sites, or extend a map."""
    from geo_scheduler import api, pipeline
    from geo_scheduler.geo.roads import download_roads
    from geo_scheduler.tables import build_problem

    from . import terminal

    with terminal.watching() as watch:
        around = []
        if input:
            problem = build_problem(api.read(input), sites_only=True)
            around = [found.point for found in pipeline.positions_of(problem, watch=watch).values() if found.point]
            around += [place.point for place in problem.places]
        download_roads(
            out,
            place=place,
            around=around,
            overpass_url=overpass_url,
            nominatim_url=nominatim_url,
            seconds=seconds,
            watch=watch,
        )
    terminal.say(f"Wrote {out}. Use it with --roads, or name it as file under [roads]. © OpenStreetMap contributors.")
