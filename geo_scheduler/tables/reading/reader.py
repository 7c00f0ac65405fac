"""The one reader of input tables."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from contextlib import nullcontext
from copy import deepcopy
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from geo_scheduler.model import Fault, InputError, Table, Tables, Text

from ..checking.problem import faults_of, in_order
from ..schema import TABLES, Layout
from ..words import fold
from .account import account_of
from .bulk import garbage_left_alone
from .cleaning import Cleaner, ReadingReport
from .contents import Surroundings
from .far_dates import far_dates
from .grid import Grid, grid_of
from .habits import DATE_ORDER, Habits
from .references import match_names
from .sheet import Sheet, refusal
from .sheet_grids import grids_of
from .sheet_tables import assign, table_named
from .sources import Sources, files_in, read_file, with_shapefiles_whole
from .table_sets import arranged, clean_tables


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
            with report.collecting() if path.is_dir() else nullcontext():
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
        with report.collecting():
            sources.add(name, data)
    own = [sheet for sheet in sources.sheets if table_named(sheet.name) == "headers"]
    with report.collecting():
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


@garbage_left_alone()
def _read(
    sources: Sources, headers: Sequence[Mapping[str, str]], habits: Mapping[str, str], project: Tables
) -> Reading:
    report = sources.report
    entries = list(sources.entries)
    mapped, told = _mapping(headers)
    sheets = assign(sources.sheets, mapped, told, report)
    grids = grids_of(sheets, mapped, entries, project, report)
    tables, settings = clean_tables(grids, entries, habits, project, report)
    columns = {grid.sheet: _columns_of(grid, tables) for grid in grids}
    tables = arranged(tables, report)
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
