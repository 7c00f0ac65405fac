"""The one reader of input tables."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, nullcontext, suppress
from copy import deepcopy
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any

from geo_scheduler.model import Fault, InputError, Origin, Table, Tables, Text

from ..checking.addresses import address_notes
from ..checking.problem import faults_of, in_order
from ..matrix import cells_of
from ..schema import TABLES, Layout
from ..schema.tables import TRAVEL_PAIRS
from ..words import fold, table_word
from .account import account_of
from .cells import name_of
from .cleaning import Cleaner, ReadingReport
from .combined import fill_works_down, name_after_places, split_phases
from .contents import Surroundings
from .durations import working_time
from .far_dates import far_dates
from .folders import SEVERAL_FILES
from .grid import Grid, grid_of
from .habits import DATE_ORDER, Habits
from .headers import GUESS, find_header, meaning
from .priorities import with_importance
from .references import match_names
from .setting_files import Entry, clean_settings, observe, sheet_entries, stated_habits
from .sheet import Sheet, refusal
from .sheet_tables import assign, table_named
from .sources import Sources, files_in, read_file, with_shapefiles_whole
from .team_columns import with_named_teams
from .travel_pairs import as_a_square, is_a_list_of_pairs


@dataclass
class Reading:
    """What could be read, and what stood in the way. It is what a preview shows.

    `sheets` gives each sheet's table, and `columns` the column that each of its headings was taken for.
    """

    tables: Tables
    report: ReadingReport
    sheets: Mapping[Sheet, str] = field(default_factory=dict)
    columns: Mapping[Sheet, Mapping[str, str]] = field(default_factory=dict)

    def all_faults(self, tables: Tables) -> list[Fault]:
        """Return the faults of reading, and those that validating `tables` adds to them."""
        lost = {table for sheet, table in self.sheets.items() if table not in tables.tables}
        lost |= {table_named(Path(fault.file).stem) for fault in self.report.faults} - tables.tables.keys()
        unsure = any(column == "start" for _, _, column in self.report.unread) or "settings" in lost
        more = [
            fault
            for fault in (faults_of(tables) if tables.tables or not self.report.faults else ())
            if (fault.file, fault.row, fault.column) not in self.report.unread
            and fault.file not in lost
            and not (unsure and fault.column == "schedule_until")
        ]
        return in_order([*self.report.faults, *more])


@contextmanager
def _reported(report: ReadingReport) -> Iterator[None]:
    """Note a file's faults, and go on to the next file."""
    try:
        yield
    except InputError as error:
        report.faults += error.faults


def read_tables(path: Path | str) -> Tables:
    """Return the clean tables of a folder, a workbook or a zip of tables.

    If any of it cannot be read, `InputError` lists that, and all that validation finds in the rest.
    """
    reading = read_paths([Path(path)])
    if reading.report.faults:
        raise InputError(reading.all_faults(reading.tables))
    return reading.tables


def read_paths(
    paths: Sequence[Path],
    *,
    headers: Iterable[Mapping[str, str]] = (),
    habits: Mapping[str, str] | None = None,
    project: Tables | None = None,
) -> Reading:
    """Read folders and files together. A road file is looked for where the settings were found."""
    report, files, folder = ReadingReport(), dict[str, bytes](), Path()
    for path in paths:
        own = files_in(path, report) if path.is_dir() else [path]
        for file in own:
            if file.name in files:
                raise refusal(
                    str(file), Text("Another of these files has the same name."), Text("Rename or delete one.")
                )
            with _reported(report) if path.is_dir() else nullcontext():
                files[file.name] = read_file(file)
        if path == paths[0] or any(table_named(file.stem) == "settings" for file in own):
            folder = path if path.is_dir() else path.parent
    if (
        len(paths) == 1
        and not paths[0].is_dir()
        and (folder / "settings.toml").exists()
        and "settings.toml" not in files
    ):
        report.notes.append(Text("settings.toml was not read, since only {file} was named.", file=paths[0].name))
    reading = read_files(files, headers=headers, habits=habits, project=project, report=report)
    reading.tables = replace(reading.tables, folder=folder)
    return reading


def read_files(
    files: Mapping[str, bytes],
    *,
    headers: Iterable[Mapping[str, str]] = (),
    habits: Mapping[str, str] | None = None,
    project: Tables | None = None,
    report: ReadingReport | None = None,
) -> Reading:
    """Read files given by name. `headers` are rows of that table, and `habits` the `files` settings by name.

    `project` is what they are to be merged into. It says how long a day is, and what teams and works are called.
    """
    sources = Sources(report := report or ReadingReport())
    for name, data in with_shapefiles_whole(files).items():
        with _reported(report):
            sources.add(name, data)
    own = [sheet for sheet in sources.sheets if table_named(sheet.name) == "headers"]
    with _reported(report):
        headers = [*(row for sheet in own for row in read_sheet(sheet, TABLES["headers"]).rows), *headers]
    read = partial(_read, headers=list(headers), habits=habits or {}, project=project or Tables())
    optional = {file for file, table in report.adopted.items() if table not in ("works", "teams", "bases")}
    if not optional:
        return read(sources)
    reading = read(replace(sources, report=deepcopy(report)))
    files_of = {sheet.label: sheet.file for sheet in sources.sheets if sheet.file in optional}
    faults = reading.all_faults(reading.tables)
    faulty = {files_of[fault.file]: fault for fault in reversed(faults) if fault.file in files_of}
    if not faulty:
        return reading
    report.notes += map(_passed_over, faulty, faulty.values())
    return read(replace(sources, sheets=[sheet for sheet in sources.sheets if sheet.file not in faulty]))


def _passed_over(file: str, fault: Fault) -> str:
    """A file that only seems to hold a table may be an old one, so its faults stop nothing."""
    return Text(
        "{file} was not read, since it has a fault in row {row}: {reason}",
        file=file,
        row=fault.row or 1,
        reason=fault.reason,
    )


def _read(
    sources: Sources, headers: Sequence[Mapping[str, str]], habits: Mapping[str, str], project: Tables
) -> Reading:
    report = sources.report
    entries = list(sources.entries)
    mapped, told = _mapping(headers)
    sheets = assign(sources.sheets, mapped, told, report)
    grids = _grids(sheets, mapped, entries, project, report)
    tables, settings = _clean(grids, entries, habits, project, report)
    columns = {grid.sheet: _columns_of(grid, tables) for grid in grids}
    tables = _arranged(tables, report)
    report.notes += far_dates(tables, settings.get("start") or project.settings.get("start"))
    account = tuple(account_of(tables, (entry.origin.file for entry in entries)))
    return Reading(
        match_names(Tables(tables, settings, notes=tuple(report.notes), account=account)), report, sheets, columns
    )


def _columns_of(grid: Grid, tables: Mapping[str, Table]) -> dict[str, str]:
    table = tables.get(grid.layout.name, Table())
    headers = table.headers if table.file == grid.sheet.label else grid.headers
    return {typed: name for name, typed in headers.items()}


def _mapping(headers: Iterable[Mapping[str, str]]) -> tuple[dict[str, dict[str, str]], dict[str, str]]:
    """Return the column that each heading means, by table, and the table that each sheet's name means."""
    mapped, told = defaultdict[str, dict[str, str]](dict), {}
    for row in headers:
        if row.get("column"):
            mapped[row.get("table", "")][fold(row.get("typed", ""))] = row["column"]
        else:
            told[fold(row.get("typed", ""))] = row.get("table", "")
    return mapped, told


def _grids(
    sheets: dict[Sheet, str],
    mapped: Mapping[str, Mapping[str, str]],
    entries: list[Entry],
    project: Tables,
    report: ReadingReport,
) -> list[Grid]:
    grids: list[Grid] = []
    has_phases = {"works", "phases"} <= set(sheets.values())
    around = Surroundings(cited=partial(_cited_works, sheets, project), has_phases=has_phases)
    for sheet, name in sorted(sheets.items(), key=lambda pair: pair[1] != "works"):
        with _reported(report):
            report.notes += (note for note in sheet.notes if note not in report.notes)
            if name == "phases" and "works" not in sheets.values() and _has_deadlines(sheet):
                name = sheets[sheet] = "works"
            earlier = next((grid.sheet for grid in grids if grid.layout.name == name), None)
            if name == "settings":
                entries += sheet_entries(sheet)
            elif earlier and not (name in SEVERAL_FILES and report.adopted.keys() & {sheet.file, earlier.file}):
                problem = Text(
                    "This and {other} both hold the {table} table.", other=earlier.label, table=table_word(name)
                )
                raise refusal(sheet.label, problem, Text("Rename or delete one."))
            elif name in TABLES:
                layout = TRAVEL_PAIRS if name == "travel" and is_a_list_of_pairs(sheet) else TABLES[name]
                grids.append(grid := grid_of(sheet, layout, mapped.get(name, {}), around, report))
                if name == "works" and "work" in grid.columns:
                    around = replace(around, works={name_of(row[grid.columns.index("work")]) for _, row in grid.held})
    return grids


def _cited_works(sheets: Mapping[Sheet, str], project: Tables) -> set[str]:
    """Return, folded, the names by which the project and the other sheets know works."""
    names = {fold(row.get("work", "")) for row in project.rows("works")}
    for sheet, table in sheets.items():
        if table in TABLES and table != "works" and TABLES[table].columns[0].refers in ("works", "sites"):
            with suppress(InputError):
                header = find_header(sheet, TABLES[table], {})
                meanings = (meaning(typed, TABLES[table], {})[1] for typed in header.typed)
                place = next((place for place, name in enumerate(meanings) if name in ("work", "site")), 0)
                names |= {fold(name_of(row[place])) for row in sheet.rows() if place < len(row)}
    return names - {""}


def _has_deadlines(sheet: Sheet) -> bool:
    works = TABLES["works"]
    meanings = (meaning(typed, works, {}) for typed in find_header(sheet, works, {}).typed)
    return any(name == "deadline" and sureness < GUESS for sureness, name in meanings)


def _clean(
    grids: Sequence[Grid], entries: list[Entry], stated: Mapping[str, str], project: Tables, report: ReadingReport
) -> tuple[dict[str, Table], dict[str, Any]]:
    files = {source.file: Habits(source.file, source.delimiter) for source in entries}
    files |= {grid.sheet.file: Habits(grid.sheet.file, grid.sheet.delimiter) for grid in grids}
    settings = [(entry, observe(entry, files[entry.file])) for entry in entries]
    cleaners = []
    for grid in sorted(grids, key=lambda grid: list(TABLES).index(grid.layout.name)):
        with _reported(report):
            cleaners.append(Cleaner(grid, files[grid.sheet.file]))
    for habits in files.values():
        borrowed = habits.decide(stated_habits(entries) | dict(stated), list(files.values()))
        report.notes += borrowed.values()
        report.borrowed |= borrowed.keys()
    working = working_time(project.settings, clean_settings(settings, ReadingReport()))
    tables: dict[str, Table] = {}
    for cleaner in cleaners:
        name = cleaner.grid.layout.name
        table = cleaner.table(report, working)
        table = as_a_square(table, report) if cleaner.grid.layout is TRAVEL_PAIRS else table
        tables[name] = _added_up(tables[name], table, name) if name in tables else table
    if "works" in tables:
        teams = {row.get("team", "") for row in (*project.rows("teams"), *tables.get("teams", Table()).rows)}
        tables["works"] = with_named_teams(with_importance(tables["works"], report), teams - {""}, report)
    report.notes += (note for name in ("works", "phases", "bases") for note in address_notes(tables.get(name, Table())))
    return tables, clean_settings(settings, report)


def _added_up(first: Table, second: Table, name: str) -> Table:
    """Return the rows of two files, with those that both have once."""
    columns = tuple(dict.fromkeys([*first.columns, *second.columns]))
    origins: dict[tuple[str, ...], Origin] = {}
    for table in (first, second):
        for place, row in enumerate(table.rows):
            origins.setdefault(tuple(cells_of(row, columns)), table.origin(place, name))
    rows = tuple(dict(zip(columns, cells, strict=True)) for cells in origins)
    return Table(columns, rows, first.file, headers=first.headers, origins=tuple(origins.values()))


def _arranged(tables: dict[str, Table], report: ReadingReport) -> dict[str, Table]:
    if "phases" in tables:
        tables["phases"] = fill_works_down(tables["phases"])
    if "works" in tables:
        works = tables["works"] = name_after_places(tables["works"], "work", report)
        if {"work", "phase"} <= set(works.columns):
            if tables.get("phases", Table()).rows:
                problem = Text(
                    "This and {other} both hold the {table} table.",
                    other=tables["phases"].file,
                    table=table_word("phases"),
                )
                cure = Text("Keep the phases in one of the two.")
                report.faults.append(Fault(works.file, None, works.headers["phase"], problem, cure))
            may_have_equipment = "equipment" in tables or "teams" not in tables  # the project may have that table
            tables["works"], tables["phases"] = split_phases(fill_works_down(works), report, may_have_equipment)
    return {name: tables[name] for name in TABLES if name in tables}


def read_sheet(sheet: Sheet, layout: Layout, report: ReadingReport | None = None, order: str = "") -> Table:
    """Return one sheet, read by itself. Without a `report` to take them, its faults are raised."""
    own, habits = report or ReadingReport(), Habits(sheet.file, sheet.delimiter)
    own.notes += sheet.notes
    cleaner = Cleaner(grid_of(sheet, layout, {}, Surroundings(), own), habits)
    habits.decide({DATE_ORDER: order} if order else {}, [])
    table = cleaner.table(own)
    if own.faults and report is None:
        raise InputError(own.faults)
    return table
