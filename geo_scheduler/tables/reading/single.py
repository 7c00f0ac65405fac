"""Files of one table that commands take beside the input: sites, a schedule, earlier regions."""

import json
from dataclasses import replace
from datetime import date
from functools import partial
from pathlib import Path

from geo_scheduler.model import DAY, InputError, Location, Place, Problem, Regions, Schedule, Tables, Text

from ..checking.addresses import address_headings, address_notes
from ..checking.geography import build_places, build_proximity
from ..checking.problem import in_order
from ..checking.rows import checked_rows
from ..schedule import parse_schedule
from ..schema import SCHEDULE, SITES, TABLES, Layout
from ..words import fold, listed
from .bulk import garbage_left_alone
from .cleaning import ReadingReport
from .combined import name_after_places
from .dates import DAY_FIRST, MONTH_FIRST
from .headers import find_header, meaning
from .reader import read_sheet
from .references import spelt_as_in
from .sheet import Sheet, refusal
from .sources import Sources, read_file


def _sheet(path: Path, report: ReadingReport, *layouts: Layout) -> Sheet:
    """Return the sheet named after the first of these tables that has one, else the one with most of its columns."""
    sources = Sources(report)
    sources.add(path.name, read_file(path))
    if not sources.sheets:
        raise refusal(path.name, Text("The file holds no table."), Text("Check the name."))
    if len(sources.sheets) == 1:
        return sources.sheets[0]
    names = [fold(name) for layout in layouts for name in (layout.name, *layout.aliases.split(","))]
    named = [sheet for name in names for sheet in sources.sheets if fold(sheet.name) == name and not sheet.hidden]
    sheet = named[0] if named else max(sources.sheets, key=partial(_merit, layout=layouts[0]))
    others = listed([other.name for other in sources.sheets if other is not sheet])
    report.notes.append(Text("{file} was read, and these were not: {sheets}.", file=sheet.label, sheets=others))
    return sheet


def _merit(sheet: Sheet, layout: Layout) -> tuple[bool, bool, int]:
    found = {meaning(typed, layout, {})[1] for typed in find_header(sheet, layout, {}).typed} - {""}
    return bool(found), not sheet.hidden, min(len(found), 2)


def read_sites(path: Path | str, notes: list[str] | None = None) -> dict[str, Location]:
    """Return each site's location, from a table or a GIS file. What was assumed or passed over is added to `notes`."""
    report = ReadingReport()
    report.notes = [] if notes is None else notes
    sheet = _sheet(Path(path), report, SITES, TABLES["works"])
    table = name_after_places(read_sheet(sheet, SITES, report), "site", report)
    report.notes += address_notes(table)
    if not table.rows:
        raise refusal(table.file, Text("The {table} table has no rows.", table="sites"), Text("Add at least one."))
    if not {"lat", "lon", "address", "town", "postcode"} & {*table.columns, *address_headings(table.columns)}:
        problem = Text("No column gives a location.")
        report.faults += refusal(table.file, problem, Text("Add lat and lon, or address, or town.")).faults
    sites = {row.text("site"): row.location for row in checked_rows(table, SITES, report)}
    if report.faults:
        raise InputError(in_order(report.faults))
    return sites


@garbage_left_alone()
def read_places(path: Path | str, notes: list[str] | None = None) -> tuple[Place, ...]:
    """Return the user's own localities, as `read_sites` does sites."""
    report, layout = ReadingReport(), TABLES["places"]
    report.notes = [] if notes is None else notes
    sheet = _sheet(Path(path), report, layout)
    places = build_places(Tables({"places": read_sheet(sheet, layout, report)}), report)
    if report.faults:
        raise InputError(in_order(report.faults))
    return places


def read_schedule(path: Path | str, near: date | None = None, problem: Problem | None = None) -> Schedule:
    """Return a schedule as written or as edited since, from CSV or from the workbook's Schedule sheet.

    A spreadsheet may save its dates as 03/02/2027. Where they do not show their order, it is the one
    in which they all fall within a month of `near`, the start of the problem, if only one does so.
    Works and teams are spelt as in the `problem`.
    """
    report = ReadingReport()
    sheet = _sheet(Path(path), report, SCHEDULE)
    table = read_sheet(sheet, SCHEDULE, report)
    if near and report.ambiguous:
        orders = [order for order in (DAY_FIRST, MONTH_FIRST) if _all_near(sheet, order, near)]
        if len(orders) == 1:
            table = read_sheet(sheet, SCHEDULE, report := ReadingReport(), orders[0])
    cure = Text("Write dates as 2027-03-31, and hours as 8.8 or 8:48.")  # no setting speaks for this file
    report.faults = [replace(fault, cure=cure) if "files." in fault.cure else fault for fault in report.faults]
    try:
        schedule = parse_schedule(spelt_as_in(problem, table) if problem else table)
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
    sites = read_sheet(_sheet(folder / "sites.csv", report), TABLES["regions"], report)
    rows = checked_rows(sites, TABLES["regions"], report, ["region"] if "region" in sites.columns else [])
    near = {}
    if (folder / "proximity.csv").exists():
        table = read_sheet(_sheet(folder / "proximity.csv", report), TABLES["proximity"], report)
        near = build_proximity(Tables({"proximity": table}), report)
    if report.faults:
        raise InputError(in_order(report.faults))
    return Regions({row.text("site"): row.text("region") for row in rows if row.text("region")}, near)
