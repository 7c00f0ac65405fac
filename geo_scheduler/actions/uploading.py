"""Reading uploaded files for someone who is there to answer: with guesses at the columns, and with their mends."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Self

from geo_scheduler.model import Fault, InputError, Origin, Table, Tables, Text
from geo_scheduler.tables.guessing.sheets import Reader, SheetRead, header_rows
from geo_scheduler.tables.reading.headers import UNUSED
from geo_scheduler.tables.reading.references import match_names
from geo_scheduler.tables.schema import TABLES, flatten
from geo_scheduler.tables.words import spans

from . import office_habits
from .office_habits import HABITS, IN_MINUTES, JOINT_HOURS, OF_EACH, UNIT

LONGEST_NAME = 60


@dataclass
class Answers:
    """What has been said of some files. Rows have their sheet's own numbers."""

    meanings: dict[tuple[str, str], str] = field(default_factory=dict)  # by table and heading; a sheet has no table
    habits: dict[str, str] = field(default_factory=dict)
    mends: dict[tuple[str, int, str], str] = field(default_factory=dict)  # clean text, by sheet, row and column
    left_out: set[tuple[str, int]] = field(default_factory=set)

    def mean(self, sheet: SheetRead, heading: str, column: str) -> None:
        """Give a heading a column, or none. Another heading that had it gives it up, and their mends lapse."""
        changed = {column}
        for other in sheet.columns:
            if other.heading == heading or (column and other.column == column):
                self.meanings[sheet.table, other.heading] = UNUSED
                changed.add(other.column)
        self.meanings[sheet.table, heading] = column or UNUSED
        if changed & set(office_habits.HOURS):  # what was answered about the hours was about another column
            self.habits = {setting: habit for setting, habit in self.habits.items() if setting not in HABITS}
        self.mends = {cell: text for cell, text in self.mends.items() if cell[2] not in changed}

    def said_of_left_out(self) -> list[Text]:
        sheets = sorted({sheet for sheet, _ in self.left_out})
        rows = {sheet: spans(sorted(row for own, row in self.left_out if own == sheet)) for sheet in sheets}
        return [Text("Rows left out of {sheet}: {rows}.", sheet=sheet, rows=rows[sheet]) for sheet in sheets]

    def to_json(self) -> dict[str, Any]:
        return {
            "meanings": [[*key, meaning] for key, meaning in self.meanings.items()],
            "habits": self.habits,
            "mends": [[*cell, text] for cell, text in self.mends.items()],
            "left_out": sorted(map(list, self.left_out)),
        }

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> Self:
        return cls(
            {(table, typed): meaning for table, typed, meaning in stored["meanings"]},
            dict(stored["habits"]),
            {(sheet, row, column): text for sheet, row, column, text in stored["mends"]},
            {(sheet, row) for sheet, row in stored["left_out"]},
        )


@dataclass(frozen=True)
class Upload:
    """Files as they read so far. `faults` are those of reading that no answer has cleared.

    `doubted` are the habits that would say how to read their dates or numbers, and while one
    is needed the upload `is_ambiguous`. `left_out` has the names of the works whose rows were left out.
    `habits` are those that it was read with, whether answered now or remembered by the project.
    """

    sheets: Sequence[SheetRead]
    tables: Tables
    faults: Sequence[Fault]
    doubted: frozenset[str] = frozenset()
    is_ambiguous: bool = False
    left_out: tuple[str, ...] = ()
    habits: Mapping[str, str] = field(default_factory=dict)

    def column_at(self, fault: Fault) -> str:
        """Return the column that a fault is in. It may name that by the sheet's heading."""
        return _column_at(self.sheets, fault)


def read_upload(files: Mapping[str, bytes], answers: Answers, project: Tables) -> Upload:
    """Read files with what a project remembers of this office's headings and dates, and with these answers."""
    stated = {key: str(value) for key, value in flatten(project.settings).items() if key.startswith("files.")}
    headers = header_rows(project.rows("headers"), answers.meanings)
    habits = {setting: habit for setting, habit in answers.habits.items() if setting not in HABITS}
    try:
        read = Reader(files, stated | habits, project).with_guesses(headers)
    except InputError as error:
        return Upload((), Tables(), error.faults)
    tables = _with_names(office_habits.with_notes_apart(read.tables, read.sheets))
    answered = {habit: answers.habits[habit] for habit in HABITS if habit in answers.habits}
    own = office_habits.remembered(tables, [*project.rows("headers"), *tables.rows("headers")]) | answered
    asked = {UNIT} if office_habits.may_be_minutes(tables) else set()
    if own.get(UNIT) == IN_MINUTES:
        tables = office_habits.from_minutes(tables, read.sheets)
    left_out = _works_at(tables, answers.left_out)
    tables = match_names(_mended(tables, answers))
    if office_habits.may_be_of_each_team(tables):
        asked.add(JOINT_HOURS)
        tables = office_habits.without_caution(tables)
    if own.get(JOINT_HOURS) == OF_EACH:
        tables = office_habits.added_over_teams(tables, project)
    if remembered := office_habits.remembering(tables, header_rows([*tables.rows("headers"), *read.headers], {}), own):
        tables = tables.with_rows("headers", remembered)
    doubted = read.doubted | habits.keys() | asked | own.keys()
    is_ambiguous = read.is_ambiguous or bool(asked - own.keys())
    faults = [
        fault
        for fault in read.faults
        if (fault.file, fault.row) not in answers.left_out
        and (fault.file, fault.row, _column_at(read.sheets, fault)) not in answers.mends
    ]
    tables = replace(tables, folder=project.folder, notes=(*tables.notes, *read.notes))
    return Upload(read.sheets, tables, faults, doubted, is_ambiguous, left_out, stated | habits | own)


def _column_at(sheets: Iterable[SheetRead], fault: Fault) -> str:
    columns = (column for sheet in sheets if sheet.label == fault.file for column in sheet.columns)
    return next((column.name for column in columns if column.heading == fault.column), fault.column)


def _with_table(tables: Tables, name: str, table: Table) -> Tables:
    """Unlike `with_rows`, this keeps where each row was typed."""
    return replace(tables, tables={**tables.tables, name: table})


def name_for(row: Mapping[str, str]) -> str:
    """Return a name for a work that has none: what it is, and where."""
    words = filter(None, (row.get("description"), row.get("address") or row.get("town")))
    return " ".join(", ".join(words).split())[:LONGEST_NAME].strip(" ,")


def _with_names(tables: Tables) -> Tables:
    """Name the works of a list that numbers none. Their rows' numbers would not do, since those shift each week."""
    works = tables.tables.get("works", Table())
    if "work" in works.columns or not any(map(name_for, works.rows)):
        return tables
    seen, rows = Counter[str](), []
    for row in works.rows:
        name = name_for(row)
        seen[name] += 1
        rows.append({"work": f"{name} ({seen[name]})" if name and seen[name] > 1 else name, **row})
    note = Text("No column gives the works' numbers, so each is named after what it is and where.")
    named = replace(works, columns=("work", *works.columns), rows=tuple(rows))
    return replace(_with_table(tables, "works", named), notes=(*tables.notes, note))


def rows_by_origin(tables: Tables, name: str) -> dict[Origin, Mapping[str, str]]:
    table = tables.tables.get(name, Table())
    return {table.origin(place, name): row for place, row in enumerate(table.rows)}


def _works_at(tables: Tables, rows: Iterable[tuple[str, int]]) -> tuple[str, ...]:
    works = rows_by_origin(tables, "works")
    return tuple(name for row in sorted(rows) if (name := works.get(Origin(*row), {}).get("work")))


def _mended(tables: Tables, answers: Answers) -> Tables:
    mends: dict[str, dict[Origin, dict[str, str]]] = {}
    by_origin = {name: rows_by_origin(tables, name) for name in tables.tables if not TABLES[name].matrix}
    for (sheet, number, column), text in answers.mends.items():
        if found := _cell_at(tables, by_origin, Origin(sheet, number), column):
            mends.setdefault(found[0], {}).setdefault(found[1], {})[column] = text
    for name, rows in by_origin.items():
        table, own = tables.tables[name], mends.get(name, {})
        if own:
            columns = tuple(dict.fromkeys([*table.columns, *(column for cells in own.values() for column in cells)]))
            new = tuple(dict.fromkeys(columns, "") | dict(row) | own.get(origin, {}) for origin, row in rows.items())
            table = replace(table, columns=columns, rows=new)
        wanted = [(origin.file, origin.row) not in answers.left_out for origin in rows]
        tables = _with_table(tables, name, table if all(wanted) else table.only(name, wanted))
    return tables


def _cell_at(
    tables: Tables, rows: Mapping[str, Mapping[Origin, Mapping[str, str]]], origin: Origin, column: str
) -> tuple[str, Origin] | None:
    """Return the table and the row that hold a sheet's cell. A row for each phase has become rows of two tables."""
    holders = [name for name in rows if origin in rows[name]]
    if having := [name for name in holders if column in tables.tables[name].columns]:
        return having[0], origin
    if holders == ["phases"] and column in tables.tables.get("works", Table()).columns:
        work = rows["phases"][origin].get("work")
        return next((("works", at) for at, row in rows["works"].items() if row.get("work") == work), None)
    return (holders[0], origin) if holders else None
