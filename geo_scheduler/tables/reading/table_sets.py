"""From the grids that are read together to their clean tables."""

from collections.abc import Mapping, Sequence
from typing import Any

from geo_scheduler.model import Fault, Origin, Table, Tables, Text

from ..checking.addresses import address_notes
from ..matrix import cells_of
from ..schema import TABLES
from ..schema.tables import TRAVEL_PAIRS
from ..words import table_word
from .cleaning import Cleaner, ReadingReport
from .combined import fill_works_down, name_after_places, split_phases
from .durations import working_time
from .grid import Grid
from .habits import Habits
from .priorities import with_importance
from .setting_files import Entry, clean_settings, observe, stated_habits
from .team_columns import with_named_teams
from .ticks import with_ticks_read
from .travel_pairs import as_a_square


def clean_tables(
    grids: Sequence[Grid], entries: list[Entry], stated: Mapping[str, str], project: Tables, report: ReadingReport
) -> tuple[dict[str, Table], dict[str, Any]]:
    """Return the clean tables and the settings, once every file's habits are decided."""
    files = {source.file: Habits(source.file, source.delimiter) for source in entries}
    files |= {grid.sheet.file: Habits(grid.sheet.file, grid.sheet.delimiter) for grid in grids}
    settings = [(entry, observe(entry, files[entry.file])) for entry in entries]
    cleaners = []
    for grid in sorted(grids, key=lambda grid: list(TABLES).index(grid.layout.name)):
        with report.collecting():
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
        tables["works"] = with_ticks_read(tables["works"], report)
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


def arranged(tables: dict[str, Table], report: ReadingReport) -> dict[str, Table]:
    """Return the tables with the works and the phases apart, and each row named."""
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
