"""Files of one table that commands take beside the input: sites, a schedule, earlier regions."""

import json
from dataclasses import replace
from datetime import date
from pathlib import Path

from geo_scheduler.model import DAY, InputError, Location, Place, Regions, Schedule, Tables, Text

from ..checking.geography import build_places, build_proximity
from ..checking.problem import in_order
from ..checking.rows import checked_rows
from ..schedule import parse_schedule
from ..schema import SCHEDULE, SITES, TABLES, Layout
from ..words import fold
from .cleaning import ReadingReport
from .combined import name_after_places
from .dates import DAY_FIRST, MONTH_FIRST
from .reader import read_sheet
from .sheet import Sheet, refusal
from .sources import Sources, read_file
from .spatial import SPATIAL_SUFFIXES, spatial_sheet


def _sheet(path: Path, *layouts: Layout) -> Sheet:
    """Return the sheet named after the first of these tables that has one, else the first sheet."""
    sources = Sources(ReadingReport())
    sources.add(path.name, read_file(path), packed=True)
    if not sources.sheets:
        raise refusal(path.name, Text("The file holds no table."), Text("Check the name."))
    by_name = {fold(sheet.name): sheet for sheet in sources.sheets}
    names = (fold(name) for layout in layouts for name in (layout.name, *layout.aliases.split(",")))
    return next((by_name[name] for name in names if name in by_name), sources.sheets[0])


def read_sites(path: Path | str) -> dict[str, Location]:
    """Return each site's location, from a table, GeoJSON, a GeoPackage or KML."""
    path, report = Path(path), ReadingReport()
    sheet = spatial_sheet(path) if path.suffix.lower() in SPATIAL_SUFFIXES else _sheet(path, SITES, TABLES["works"])
    table = name_after_places(read_sheet(sheet, SITES, report), "site", report)
    if not table.rows:
        raise refusal(table.file, Text("The {table} table has no rows.", table="sites"), Text("Add at least one."))
    if not {"lat", "lon", "address", "town"} & set(table.columns):
        problem = Text("No column gives a location.")
        report.faults += refusal(table.file, problem, Text("Add lat and lon, or address, or town.")).faults
    sites = {row.text("site"): row.location for row in checked_rows(table, SITES, report)}
    if report.faults:
        raise InputError(in_order(report.faults))
    return sites


def read_places(path: Path | str) -> tuple[Place, ...]:
    """Return the user's own localities, from a table, GeoJSON, a GeoPackage or KML."""
    path, report, layout = Path(path), ReadingReport(), TABLES["places"]
    sheet = spatial_sheet(path) if path.suffix.lower() in SPATIAL_SUFFIXES else _sheet(path, layout)
    places = build_places(Tables({"places": read_sheet(sheet, layout, report)}), report)
    if report.faults:
        raise InputError(in_order(report.faults))
    return places


def read_schedule(path: Path | str, near: date | None = None) -> Schedule:
    """Return a schedule as written or as edited since, from CSV or from the workbook's Schedule sheet.

    A spreadsheet may save its dates as 03/02/2027. Where they do not show their order, it is the one
    in which they all fall within a month of `near`, the start of the problem, if only one does so.
    """
    sheet, report = _sheet(Path(path), SCHEDULE), ReadingReport()
    table = read_sheet(sheet, SCHEDULE, report)
    if near and report.ambiguous:
        orders = [order for order in (DAY_FIRST, MONTH_FIRST) if _all_near(sheet, order, near)]
        if len(orders) == 1:
            table = read_sheet(sheet, SCHEDULE, report := ReadingReport(), orders[0])
    cure = Text("Write dates as 2027-03-31, and hours as 8.8 or 8:48.")  # no setting speaks for this file
    report.faults = [replace(fault, cure=cure) if "files." in fault.cure else fault for fault in report.faults]
    try:
        schedule = parse_schedule(table)
    except InputError as error:
        report.faults += [fault for fault in error.faults if (fault.file, fault.row, fault.column) not in report.unread]
    if report.faults:
        raise InputError(in_order(report.faults))
    return replace(schedule, fingerprint=_fingerprint_beside(Path(path)))


def _fingerprint_beside(path: Path) -> str:
    """Return the fingerprint that was written with a schedule. It only spares a search, so it need not be there."""
    try:
        return str(json.loads(path.with_name("summary.json").read_bytes())["fingerprint"])
    except (OSError, ValueError, LookupError, TypeError):
        return ""


def _all_near(sheet: Sheet, order: str, near: date) -> bool:
    first, last = str(near - 31 * DAY), str(near + 31 * DAY)
    return all(first <= row.get("date", "") <= last for row in read_sheet(sheet, SCHEDULE, ReadingReport(), order).rows)


def read_regions(folder: Path | str) -> Regions:
    """Return the regions that the `regions` or `schedule` command wrote to a folder."""
    folder, report = Path(folder), ReadingReport()
    sites = read_sheet(_sheet(folder / "sites.csv"), TABLES["regions"], report)
    rows = checked_rows(sites, TABLES["regions"], report, ["region"] if "region" in sites.columns else [])
    near = {}
    if (folder / "proximity.csv").exists():
        table = read_sheet(_sheet(folder / "proximity.csv"), TABLES["proximity"], report)
        near = build_proximity(Tables({"proximity": table}), report)
    if report.faults:
        raise InputError(in_order(report.faults))
    return Regions({row.text("site"): row.text("region") for row in rows if row.text("region")}, near)
