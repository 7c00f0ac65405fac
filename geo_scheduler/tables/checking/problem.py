"""Putting the problem together."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from datetime import datetime

from geo_scheduler.model import (
    Equipment,
    Fault,
    InputError,
    Pin,
    Problem,
    Progress,
    Regions,
    Tables,
    Text,
    Work,
)
from geo_scheduler.model.calendar import MINUTES_A_DAY
from geo_scheduler.model.problem import Promise
from geo_scheduler.now import now as read_clock

from ..schema.tables import LOCATION
from ..words import table_word
from .calendars import local_times
from .equipment import with_equipment
from .geography import build_places, build_proximity, build_travel, points_of
from .learned import with_learned
from .materials import build_materials
from .reserves import build_reserves
from .rows import Report, Row, rows_of
from .setting_values import build_settings, checked_settings, setting_text
from .teams import build_bases, build_teams, hours_notes
from .works import Context, build_works


def build_problem(
    tables: Tables, *, now: datetime | None = None, sites_only: bool = False, strict: bool = False
) -> Problem:
    """Check clean tables and return their problem as of `now`, or raise `InputError` with every fault.

    With `sites_only`, as for regions, a bare list of places will do: no teams or bases. In a live workspace
    a work that names a team, a base or an item which has gone is blocked; with `strict` that is a fault.
    """
    now = now or read_clock()
    report = Report(notes=list(tables.notes))
    live = is_live(tables)
    strict = strict or not live
    tables = _less_the_archive(tables)
    tables = _with_a_base(tables, report) if sites_only else tables
    _check_presence(tables, report, sites_only)
    given = checked_settings(tables.settings, report)
    live_from = min(local_times(tables, now).values()).date() if live else None
    settings = build_settings(given, tables.folder, now, report, live_from=live_from)
    bases = build_bases(tables, settings, given.get("calendar", {}), report)
    teams = build_teams(tables, settings, bases, report)
    travel, proximity = build_travel(tables, report), build_proximity(tables, report)
    notice_days = given.get("schedule", {}).get("outage_notice_days", 0)
    context = Context(bases, teams, proximity, notice_days, live, strict)
    works = build_works(tables, context, report, sites_only=sites_only)
    equipment: tuple[Equipment, ...] = ()
    if not sites_only:
        works, equipment = with_equipment(works, tables, bases, report, strict=strict)
        report.notes += hours_notes(teams.values(), settings)
    sites = {*bases, *works, *(site for work in works.values() for site in work.sites)}
    corrections = {row.text("site"): point for row, point in points_of(tables, "corrections", report)}
    regions = {row.text("site"): row.text("region") for row in rows_of(tables, "regions", report)}
    problem = Problem(
        settings=settings,
        bases=bases,
        teams=teams,
        works=works,
        reserves=build_reserves(tables, settings, bases, works, report, live=live),
        places=build_places(tables, report),
        corrections={site: point for site, point in corrections.items() if site in sites},
        travel=travel,
        proximity=proximity,
        regions=Regions(regions),
        region_pins={row.text("town"): row.text("region") for row in rows_of(tables, "region_pins", report)},
        pins=tuple(_pins(tables, works, context, report)),
        promises=tuple(_promises(tables, works, context, report)),
        progress=tuple(_progress(tables, works, () if tables.record else teams, report)),
        materials=build_materials(tables, works, bases, report, strict=strict),
        notes=tuple(report.notes),
        blocked=report.blocked,
        equipment=equipment,
    )
    if report.faults:
        raise InputError(in_order(report.faults))
    return with_learned(_with_the_record(problem, tables, now), given)


def _with_the_record(problem: Problem, tables: Tables, now: datetime) -> Problem:
    if tables.record is None:
        return problem
    reports = (report for report in tables.record.reports if report.work in problem.works)
    record = replace(tables.record, reports=(*reports, *problem.progress), archived=(), exported=frozenset())
    problem = replace(problem, archived=tables.record.archived)
    if not is_live(tables):
        return replace(problem, progress=record.reports)
    return problem.with_record(record.at(now, problem.bases, problem.teams.values()))


def is_live(tables: Tables) -> bool:
    """Whether these are the tables of a workspace that follows the clock."""
    return tables.record is not None and not is_a_study(tables)


def is_a_study(tables: Tables) -> bool:
    return setting_text(tables.settings.get("study")) == "true"


def _less_the_archive(tables: Tables) -> Tables:
    """Take out what a workspace put in only to make an export whole. Its record speaks for those rows."""
    record = tables.record
    if record is None or not (record.archived or record.exported):
        return tables
    archived = {state.work for state in record.archived}
    for name in {"works", "phases", "needs", "pins", "announcements", "progress"} & tables.tables.keys():
        rows = (row for row in tables.rows(name) if row.get("work") not in archived)
        tables = tables.with_rows(name, (row for row in rows if filled_cells(row) not in record.exported))
    return tables


def filled_cells(row: Mapping[str, str]) -> tuple[tuple[str, str], ...]:
    return tuple(sorted((column, text) for column, text in row.items() if text))


def faults_of(tables: Tables, *, strict: bool = False) -> tuple[Fault, ...]:
    """Return what `build_problem` would raise."""
    try:
        build_problem(tables, strict=strict)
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
    needed = {"works": "work, deadline, hours", "bases": "base"} | ({} if sites_only else {"teams": "team, base"})
    if any(tables.rows(name) for name in ("kits", "needs", "stock", "receipts")):
        needed["items"] = "item"
    for name, columns in needed.items():
        if name not in tables.tables:
            cure = Text("Add a file or a sheet of that name, with the columns {columns}.", columns=columns)
            report.faults.append(
                Fault(name, None, "", Text("The {table} table is missing.", table=table_word(name)), cure)
            )
        elif not tables.rows(name) and not (name == "works" and tables.record and tables.record.kept_since):
            problem = Text("The {table} table has no rows.", table=table_word(name))
            report.faults.append(Fault(tables.tables[name].file or name, None, "", problem, Text("Add at least one.")))


def _phase_number(row: Row, works: Mapping[str, Work]) -> int:
    number: int = row.get("phase", 0)
    if row.known("work", works, "works") and number > len(works[row.text("work")].phases):
        problem = Text("Work {work} has no phase {missing}.", work=row.text("work"), missing=number)
        row.fault("phase", problem, Text("Correct the number, or delete the row."))
    return number


def _pins(tables: Tables, works: Mapping[str, Work], context: Context, report: Report) -> Iterator[Pin]:
    for row in rows_of(tables, "pins", report):
        day, number = row.get("date"), row.get("phase", 0)
        with report.blocking(row.text("work"), when=not context.strict):
            row.known("teams", context.teams, "teams")
            _phase_number(row, works)
        if not row.bad:
            yield Pin(row.text("work"), number, day, row.get("teams", ()))


def _promises(tables: Tables, works: Mapping[str, Work], context: Context, report: Report) -> Iterator[Promise]:
    for row in rows_of(tables, "announcements", report):
        day = row.get("date")
        number = row.get("phase", 0)
        start = row.get("start")
        end = row.get("end")
        if start is not None and start == end:
            row.fault("end", Text("The window ends as it begins."), Text("Give the time at which the power is back."))
        with report.blocking(row.text("work"), when=not context.strict):
            _phase_number(row, works)
        if not row.bad and None not in (day, start, end):
            length = (end - start) % MINUTES_A_DAY or MINUTES_A_DAY
            yield Promise(row.text("work"), number, day, start, start + length)


def _progress(tables: Tables, works: Mapping[str, Work], teams: Collection[str], report: Report) -> Iterator[Progress]:
    """With no `teams` given, any may have reported: a workspace keeps the word of one that has gone."""
    for row in rows_of(tables, "progress", report):
        row.known("team", teams, "teams")
        _phase_number(row, works)
        yield report_of(row)


def report_of(row: Row) -> Progress:
    status, left = row.get("status"), row.get("hours_left", 0)
    if status == "partly" and not left and "hours_left" not in row.bad:
        row.fault("hours_left", Text("A partly done stop needs its hours left."), Text("Give them, or mark it done."))
    return Progress(
        work=row.text("work"),
        phase=row.get("phase", 0),
        day=row.get("date"),
        status=status,
        minutes_left=left if status == "partly" else 0,
        reason=row.text("reason"),
        team=row.text("team"),
        minutes=row.get("hours"),
        origin=row.origin,
    )
