"""The files that each command writes. `excel` is as for `csv_bytes`."""

import io
import json
import zipfile
from collections.abc import Mapping

from geo_scheduler.model import Case, Result
from geo_scheduler.operations.groupings import suggested_groups
from geo_scheduler.tables import csv_bytes
from geo_scheduler.tables.writing import EmptyList, table_of

from .calendars import calendar_feed
from .covers import cover_listing
from .equipment import equipment_listing
from .gis import geopackage, positions_of, regions_geojson, routes_geojson, site_extras
from .gpx import gpx_day
from .groupings import grouping_listing
from .listings import (
    Listing,
    capacity_listing,
    full_schedule_table,
    outage_table,
    plan_listing,
    proximity_table,
    sites_table,
    status_table,
    travel_table,
)
from .names import file_names
from .summary import summary
from .workbook import result_workbook


def plan_files(case: Case, excel: str = "") -> dict[str, bytes]:
    files = {
        "plan.csv": csv_bytes(plan_listing(case).table(), excel),
        "capacity.csv": csv_bytes(capacity_listing(case).table(), excel),
    }
    return files | {"neighbours.csv": _if_any(cover_listing(case), excel)}


def _if_any(listing: Listing, excel: str) -> bytes:
    content = csv_bytes(listing.table(), excel)
    return content if listing.rows else EmptyList(content)


def region_files(case: Case, excel: str = "") -> dict[str, bytes]:
    sites = sites_table(positions_of(case), case.regions)
    columns, extras = site_extras(case, sites.columns)
    rows = ((*row.values(), *extras[row["site"]]) for row in sites.rows)
    return {
        "sites.csv": csv_bytes(table_of((*sites.columns, *columns), rows), excel),
        "proximity.csv": csv_bytes(proximity_table(case.regions), excel),
        "regions.geojson": regions_geojson(case),
    }


def result_files(
    result: Result, beside: Result | None = None, language: str = "en", excel: str = ""
) -> dict[str, bytes]:
    """Return what `schedule` writes, but for the map. `language` is that of the workbook."""
    case = result.case
    files = plan_files(case, excel) | region_files(case, excel)
    files["schedule.csv"] = csv_bytes(full_schedule_table(case, result.schedule), excel)
    if result.lines:
        files["travel.csv"] = csv_bytes(travel_table(case.travel, 0), excel)
    files["summary.json"] = (json.dumps(summary(result, beside), indent=2, ensure_ascii=False) + "\n").encode()
    files["status.csv"] = csv_bytes(status_table(result.review.states), excel)
    files["outages.csv"] = csv_bytes(outage_table(case, result.schedule), excel)
    files["outage_suggestions.csv"] = _if_any(grouping_listing(case, suggested_groups(case, result.schedule)), excel)
    if case.problem.equipment:
        files["equipment.csv"] = csv_bytes(equipment_listing(case, result.schedule).table(), excel)
    files["schedule.xlsx"] = result_workbook(result, language)
    files["routes.geojson"] = routes_geojson(result)
    return files


def crew_files(result: Result, language: str = "en", sequence: int | None = None) -> dict[str, bytes]:
    """Return each team's calendar and, where sites are located, each day's GPX and the GeoPackage."""
    teams = result.case.problem.teams
    names = file_names(teams)
    files = {f"calendars/{names[team]}.ics": calendar_feed(result, team, language, sequence=sequence) for team in teams}
    if any(position.point for position in result.case.positions.values()):
        for day in result.review.days:
            if day.stops and day.team in names:
                files[f"gpx/{names[day.team]}/{day.day}.gpx"] = gpx_day(result, day, language)
        files["routes.gpkg"] = geopackage(result)
    return files


def zip_bytes(files: Mapping[str, bytes]) -> bytes:
    """Return several files as one download."""
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            if not isinstance(content, EmptyList):
                archive.writestr(name, content)
    return packed.getvalue()
