"""Putting the problem together."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from datetime import date

from geo_scheduler.model import (
    Fault,
    InputError,
    Pin,
    Problem,
    Progress,
    Regions,
    Reserve,
    Settings,
    Tables,
    Text,
    Work,
)

from ..schema.tables import LOCATION
from ..words import table_word
from .geography import build_places, build_proximity, build_travel, points_of
from .materials import build_materials
from .rows import Report, Row, rows_of
from .settings import build_settings, checked_settings
from .teams import build_bases, build_teams
from .works import Context, build_works


def build_problem(tables: Tables, *, today: date | None = None, sites_only: bool = False) -> Problem:
    """Check clean tables and return their problem, or raise `InputError` with every fault.

    With `sites_only`, as for regions, a bare list of places will do: no teams, deadlines or bases.
    """
    report = Report(notes=list(tables.notes))
    tables = _with_a_base(tables, report) if sites_only else tables
    _check_presence(tables, report, sites_only)
    given = checked_settings(tables.settings, report)
    settings = build_settings(given, tables.folder, today or date.today(), report)
    bases = build_bases(tables, settings, given.get("calendar", {}), report)
    teams = build_teams(tables, settings, bases, report)
    travel, proximity = build_travel(tables, report), build_proximity(tables, report)
    context = Context(bases, teams, travel, proximity, given.get("schedule", {}).get("outage_notice_days", 0))
    works = build_works(tables, context, report, sites_only=sites_only)
    sites = bases.keys() | works.keys()
    corrections = {row.text("site"): point for row, point in points_of(tables, "corrections", report)}
    regions = {row.text("site"): row.text("region") for row in rows_of(tables, "regions", report)}
    problem = Problem(
        settings=settings,
        bases=bases,
        teams=teams,
        works=works,
        reserves=_reserves(tables, settings, bases, works, report),
        places=build_places(tables, report),
        corrections={site: point for site, point in corrections.items() if site in sites},
        travel=travel,
        proximity=proximity,
        regions=Regions(regions),
        region_pins={row.text("town"): row.text("region") for row in rows_of(tables, "region_pins", report)},
        pins=tuple(_pins(tables, works, teams, report)),
        progress=tuple(_progress(tables, works, teams, report)),
        materials=build_materials(tables, works, bases, report),
        notes=tuple(report.notes),
    )
    if report.faults:
        raise InputError(in_order(report.faults))
    return problem


def faults_of(tables: Tables) -> tuple[Fault, ...]:
    """Return what `build_problem` would raise."""
    try:
        build_problem(tables)
    except InputError as error:
        return error.faults
    return ()


def in_order(faults: Collection[Fault]) -> list[Fault]:
    """Return faults file by file and row by row, each once."""
    files = {file: n for n, file in enumerate(dict.fromkeys(fault.file for fault in faults))}
    return sorted(dict.fromkeys(faults), key=lambda fault: (files[fault.file], fault.row or 0))


def _with_a_base(tables: Tables, report: Report) -> Tables:
    """Regions follow the roads from a base, so a list with none starts from its first place."""
    if tables.rows("bases") or not tables.rows("works"):
        return tables
    first, taken = tables.rows("works")[0], {row.get("work") for row in tables.rows("works")}
    name = next(name for n in range(len(taken) + 1) if (name := "Base" + "_" * n) not in taken)
    report.notes.append(Text("There is no bases table, so the routes start from {work}.", work=first.get("work", "")))
    location = {column.name: first[column.name] for column in LOCATION if column.name in first}
    return tables.with_rows("bases", [{"base": name, **location}])


def _check_presence(tables: Tables, report: Report, sites_only: bool) -> None:
    needed = {"works": "work, deadline", "bases": "base"} | ({} if sites_only else {"teams": "team, base"})
    if any(tables.rows(name) for name in ("kits", "needs", "stock", "receipts")):
        needed["items"] = "item"
    for name, columns in needed.items():
        if name not in tables.tables:
            cure = Text("Add a file or a sheet of that name, with the columns {columns}.", columns=columns)
            report.faults.append(
                Fault(name, None, "", Text("The {table} table is missing.", table=table_word(name)), cure)
            )
        elif not tables.rows(name):
            problem = Text("The {table} table has no rows.", table=table_word(name))
            report.faults.append(Fault(tables.tables[name].file or name, None, "", problem, Text("Add at least one.")))


def _reserves(
    tables: Tables, settings: Settings, bases: Collection[str], works: Mapping[str, Work], report: Report
) -> tuple[Reserve, ...]:
    minutes: Counter[tuple[str, date, str]] = Counter()
    for row in rows_of(tables, "reserves", report):
        row.known("base", bases, "bases")
        month, held = row.get("month"), row.get("hours", 0)
        for base in [row.text("base")] if row.text("base") else bases:
            minutes[row.text("type"), month, base] += held
    used = {*settings.types, *(work.type for work in works.values())}
    for name in sorted({name for name, _, _ in minutes} - used):
        report.notes.append(
            Text(
                "No work or setting has the type {type}, so its reserve is planned but not held for emergencies.",
                type=name,
            )
        )
    return tuple(Reserve(*key, held) for key, held in minutes.items())


def _phase_number(row: Row, works: Mapping[str, Work]) -> int:
    number: int = row.get("phase", 0)
    if row.known("work", works, "works") and number > len(works[row.text("work")].phases):
        problem = Text("Work {work} has no phase {missing}.", work=row.text("work"), missing=number)
        row.fault("phase", problem, Text("Correct the number, or delete the row."))
    return number


def _pins(tables: Tables, works: Mapping[str, Work], teams: Collection[str], report: Report) -> Iterator[Pin]:
    for row in rows_of(tables, "pins", report):
        row.known("teams", teams, "teams")
        yield Pin(row.text("work"), _phase_number(row, works), row.get("date"), row.get("teams", ()))


def _progress(tables: Tables, works: Mapping[str, Work], teams: Collection[str], report: Report) -> Iterator[Progress]:
    for row in rows_of(tables, "progress", report):
        row.known("team", teams, "teams")
        status, left = row.get("status"), row.get("hours_left", 0)
        if status == "partly" and not left and "hours_left" not in row.bad:
            row.fault(
                "hours_left", Text("A partly done stop needs its hours left."), Text("Give them, or mark it done.")
            )
        work, phase, day = row.text("work"), _phase_number(row, works), row.get("date")
        yield Progress(
            work, phase, day, status, left, row.text("reason"), row.text("team"), row.get("hours"), row.origin
        )
