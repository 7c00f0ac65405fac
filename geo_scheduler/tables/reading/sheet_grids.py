"""The grids of all the sheets that are read together, of which each helps to make sense of the others."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial

from geo_scheduler.model import InputError, Table, Tables, Text

from ..schema import TABLES
from ..schema.tables import TRAVEL_PAIRS
from ..words import fold, table_word
from .cells import name_of
from .cleaning import ReadingReport
from .contents import Surroundings
from .folders import SEVERAL_FILES
from .grid import Grid, grid_of
from .headers import GUESS, find_header, meaning
from .setting_files import Entry, sheet_entries
from .sheet import Sheet, refusal
from .travel_pairs import is_a_list_of_pairs


def grids_of(
    sheets: dict[Sheet, str],
    mapped: Mapping[str, Mapping[str, str]],
    entries: list[Entry],
    project: Tables,
    report: ReadingReport,
) -> list[Grid]:
    """Return the grid of each sheet that holds a table. A sheet of settings is added to `entries`."""
    grids: list[Grid] = []
    project_has_phases = bool(project.rows("phases")) and "hours" not in project.tables.get("works", Table()).columns
    has_phases = project_has_phases or {"works", "phases"} <= set(sheets.values())
    around = Surroundings(cited=partial(_cited_works, sheets, project), has_phases=has_phases)
    for sheet, name in sorted(sheets.items(), key=lambda pair: pair[1] != "works"):
        with report.collecting():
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
