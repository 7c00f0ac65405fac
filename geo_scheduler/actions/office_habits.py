"""What an office means by its list, where no cell says so: the unit of its hours, and whose they are.

The answers are kept with the heading that they are about, in the `headers` table, and hold for every later import.
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from statistics import median

from geo_scheduler.model import Origin, Table, Tables, Text
from geo_scheduler.tables.checking.latecomers import is_heading_of
from geo_scheduler.tables.guessing.sheets import HeaderRows, SheetRead
from geo_scheduler.tables.reading.units import split_heading
from geo_scheduler.tables.schema import TABLES
from geo_scheduler.tables.words import fold
from geo_scheduler.tables.writing import decimal_text

HOURS = ("hours", "estimated_hours")
UNIT, IN_MINUTES, IN_HOURS = "unit", "minutes", "hours"
JOINT_HOURS, OF_EACH, OF_ALL = "joint_hours", "each", "all"  # how long each team stays, or the sum over the teams
HABITS = (UNIT, JOINT_HOURS)
LIKE_MINUTES = 30  # few offices have works whose median is so many hours
_OF_THE_TEAMS = (*HOURS, "optimistic_hours", "pessimistic_hours")

Row = Mapping[str, str]


def _works(tables: Tables) -> Table:
    return tables.tables.get("works", Table())


def _with_rows(tables: Tables, rows: Iterable[Row]) -> Tables:
    """Unlike `Tables.with_rows`, this keeps where each row was typed."""
    return replace(tables, tables={**tables.tables, "works": replace(_works(tables), rows=tuple(rows))})


def _hours_column(tables: Tables) -> tuple[str, str]:
    """Return the name of the works' column of hours, and its heading as typed."""
    name = next((name for name in HOURS if name in _works(tables).columns), "")
    return name, _works(tables).headers.get(name, name)


def _is_in_our_form(works: Table) -> bool:
    """Whether a list is headed as our templates and exports are, whose hours are always those of all the teams."""
    columns = (column for name in works.columns if (column := TABLES["works"].by_name.get(name)))
    return all(
        fold(works.headers.get(column.name, column.name)) in (fold(column.name), fold(column.heading("pt_BR")))
        for column in columns
    )


def remembered(tables: Tables, headers: HeaderRows) -> dict[str, str]:
    """Return what has been answered about the heading under which these works have their hours."""
    heading = fold(_hours_column(tables)[1])
    rows = (row for row in headers if row.get("table") == "works" and fold(row.get("typed", "")) == heading)
    answers = {habit: row[habit] for row in rows for habit in HABITS if row.get(habit)}
    return {} if _is_in_our_form(_works(tables)) else answers


def remembering(tables: Tables, headers: HeaderRows, habits: Mapping[str, str]) -> HeaderRows:
    """Return the `headers` table with these answers beside the heading of the hours."""
    name, heading = _hours_column(tables)
    if not (name and habits):
        return headers
    others = [row for row in headers if row["table"] != "works" or fold(row["typed"]) != fold(heading)]
    return [*others, {"table": "works", "typed": heading, "column": name, **habits}]


def may_be_minutes(tables: Tables) -> bool:
    """Whether the heading of the hours names no unit, and its numbers look more like minutes."""
    (name, heading), rows = _hours_column(tables), _works(tables).rows
    numbers = [int(text) for row in rows if re.fullmatch(r"[0-9]{1,6}", text := row.get(name, ""))]
    return 2 * len(numbers) > len(rows) and median(numbers) >= LIKE_MINUTES and split_heading(heading)[1] is None


def from_minutes(tables: Tables, sheets: Sequence[SheetRead]) -> Tables:
    """Only bare numbers are minutes: "2 h" has said what it is."""
    (name, heading), works = _hours_column(tables), _works(tables)
    bare = {
        Origin(sheet.label, number)
        for sheet in sheets
        for place, column in enumerate(sheet.columns)
        for number, cells in sheet.rows.items()
        if column.name == name and re.fullmatch(r"[0-9]{1,6}([.,][0-9]{1,2})?", cells[place])
    }
    rows = (
        {**row, name: _times(row[name], 1 / 60)} if works.origin(place, "works") in bare else row
        for place, row in enumerate(works.rows)
    )
    note = Text("{file}, column {column}: minutes were turned into hours.", file=works.file, column=heading)
    return replace(_with_rows(tables, rows), notes=(*tables.notes, note))


def teams_of(row: Row) -> int:
    text = row.get("teams", "")
    return max(1, int(text)) if re.fullmatch(r"[0-9]{1,4}", text) else 1


def may_be_of_each_team(tables: Tables) -> bool:
    """Whether an office's own list has a work for several teams, whose hours can then be meant in two ways."""
    works, (name, _) = _works(tables), _hours_column(tables)
    return not _is_in_our_form(works) and any(row.get(name) and teams_of(row) > 1 for row in works.rows)


def _times(hours: str, factor: float) -> str:
    """A cell that is no number stays as it is, to be marked."""
    return decimal_text(float(hours) * factor, 4) if re.fullmatch(r"[0-9]{1,9}(\.[0-9]+)?", hours) else hours


def _scaled(row: Row, factor: float) -> Row:
    return row if factor == 1 else {**row, **{n: _times(row[n], factor) for n in _OF_THE_TEAMS if n in row}}


def as_each_teams(row: Row) -> Row:
    """Return a project's work with the hours that each of its teams stays, as such an office would write it."""
    return _scaled(row, 1 / teams_of(row))


def added_over_teams(tables: Tables, project: Tables) -> Tables:
    """Turn how long each team stays into the hours of them all. A list with no column of teams leaves the project's."""
    known = {row.get("work"): row for row in project.rows("works")}
    rows = (_scaled(row, teams_of({**known.get(row.get("work"), {}), **row})) for row in _works(tables).rows)
    note = Text(
        "{file}, column {column}: this is how long each team stays, so a work for two teams has twice these hours.",
        file=_works(tables).file,
        column=_hours_column(tables)[1],
    )
    return replace(_with_rows(tables, rows), notes=(*without_caution(tables).notes, note))


def without_caution(tables: Tables) -> Tables:
    """Drop the reader's note on how it takes the hours of several teams, for someone who is asked instead."""
    notes = (note for note in tables.notes if not (isinstance(note, Text) and "teams together" in note.template))
    return replace(tables, notes=tuple(notes))


def with_notes_apart(tables: Tables, sheets: Sequence[SheetRead]) -> Tables:
    """Checking knows "Status" by its heading alone, so one that is to be a mere note needs another."""
    for sheet in (sheet for sheet in sheets if sheet.table in tables.tables):
        notes = (column.name for column in sheet.columns if (column.is_settled or column.guess) and not column.column)
        late = TABLES[sheet.table].latecomers
        if names := {name: f"{name} (info)" for name in notes if any(is_heading_of(one, name) for one in late)}:
            table = tables.tables[sheet.table]
            rows = tuple({names.get(name, name): text for name, text in row.items()} for row in table.rows)
            columns = tuple(names.get(name, name) for name in table.columns)
            tables = replace(tables, tables={**tables.tables, sheet.table: replace(table, columns=columns, rows=rows)})
    return tables
