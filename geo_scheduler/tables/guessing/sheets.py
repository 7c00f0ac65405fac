"""Reading files twice: once to see what the reader makes of their columns, and again with guesses at the rest."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from geo_scheduler.model import Fault, InputError, Table, Tables, Text

from ..checking.latecomers import heading_of
from ..checking.rows import Report
from ..reading.cells import name_of
from ..reading.contents import Surroundings
from ..reading.grid import Grid, grid_of
from ..reading.headers import GUESS, UNUSED, meaning
from ..reading.reader import Reading, read_files
from ..reading.sheet import Cell, Sheet
from ..schema import TABLES
from ..words import fold
from .columns import Guess, guess_columns

HeaderRows = Sequence[Mapping[str, str]]
SAMPLES = 4
_OF_TEAMS = {"lead_team", "crew"}  # the reader tells these by the teams that it knows, which a heading cannot say
_TELLING = {"work", "description", "hours", "estimated_hours", "deadline", "town", "address", "lat"}
ENOUGH_TO_TELL = 3  # of those columns, for a sheet to be taken for the works


@dataclass(frozen=True)
class ColumnRead:
    """`name` is its name in the clean table. `column` is the one of ours that it is read as, or "" for a mere note.

    It `is_settled` if someone has answered for its heading, now or in an earlier import.
    """

    heading: str
    name: str
    column: str
    samples: tuple[str, ...]
    guess: Guess | None = None
    is_settled: bool = False


@dataclass(frozen=True)
class SheetRead:
    """A sheet and the table that it is read as, or "". `rows` has its cells as typed, by the sheet's own numbers.

    One that `is_a_list` has the headings of the works, whether or not it is read.
    """

    label: str
    title: str
    table: str
    columns: tuple[ColumnRead, ...]
    rows: Mapping[int, Sequence[str]]
    is_a_list: bool = False


@dataclass(frozen=True)
class Guessed:
    """`headers` are the rows of that table under which the reader takes the files in this way again."""

    sheets: Sequence[SheetRead]
    tables: Tables
    faults: Sequence[Fault]
    doubted: frozenset[str]
    is_ambiguous: bool
    headers: HeaderRows
    notes: tuple[str, ...] = ()


def header_rows(known: HeaderRows, meanings: Mapping[tuple[str, str], str]) -> list[dict[str, str]]:
    """Return the `headers` table: these meanings, by table and heading, and the known ones that they do not replace."""
    rows = [dict(row) for row in known]
    for (table, typed), meant in meanings.items():
        rows.append({"table": table or meant, "typed": typed, "column": meant if table else ""})
    return list({(row.get("column") and row["table"], fold(row["typed"])): row for row in rows}.values())


@dataclass(frozen=True)
class Reader:
    files: Mapping[str, bytes]
    habits: Mapping[str, str]
    project: Tables

    def with_guesses(self, answered: HeaderRows) -> Guessed:
        """Read the files. What is `answered` stands, and the rest of the works' columns are guessed."""
        reading = self._read(answered)
        answered = [*reading.tables.rows("headers"), *answered]
        headers: HeaderRows = answered
        if not {"works", "phases"} & set(reading.sheets.values()) and (likely := _likeliest(reading, answered)):
            reading = self._read(headers := header_rows(answered, {("", likely.title): "works"}))
        if asides := _namesakes(reading, answered, self.project):
            reading = self._read(headers := header_rows(headers, {("", sheet.title): UNUSED for sheet in asides}))
        lists = [sheet for sheet, table in reading.sheets.items() if table == "works"]
        guesses: dict[str, Guess] = {}
        for sheet in lists:
            guesses = _guesses(sheet, reading, answered, self.project) | guesses
        meanings = {("works", heading): guess.column or UNUSED for heading, guess in guesses.items()}
        headers = header_rows(headers, meanings)
        readings = [self._read_one(sheet, lists, headers) for sheet in lists] if meanings or lists[1:] else []
        whole = _joined(readings or [reading])
        sheets = [_sheet_read(one, table, whole, headers, guesses, answered) for one, table in reading.sheets.items()]
        sheets = [_compared(one, read, sheets, headers) for one, read in zip(reading.sheets, sheets, strict=True)]
        doubted = {setting for _, setting in whole.report.ambiguous} | whole.report.borrowed
        is_ambiguous, notes = bool(whole.report.ambiguous), tuple(map(_set_aside, asides))
        return Guessed(sheets, whole.tables, whole.report.faults, frozenset(doubted), is_ambiguous, headers, notes)

    def _read(self, headers: HeaderRows) -> Reading:
        return read_files(self.files, headers=headers, habits=self.habits, project=self.project)

    def _read_one(self, sheet: Sheet, lists: Sequence[Sheet], headers: HeaderRows) -> Reading:
        """Read the files with only one of several lists of works, since the reader takes no more."""
        told = {("", other.title): "works" if other is sheet else UNUSED for other in lists}
        return self._read(header_rows(headers, told))


def sheets_of(reading: Reading, headers: HeaderRows) -> list[SheetRead]:
    """Return the sheets of works in a reading that was made with no guesses."""
    lists = (sheet for sheet, table in reading.sheets.items() if table == "works")
    return [_sheet_read(sheet, "works", reading, headers, {}, headers) for sheet in lists]


def _namesakes(reading: Reading, answered: HeaderRows, project: Tables) -> list[Sheet]:
    """Return the tabs beside the works that have only the name of a table of ours, such as the teams' telephones."""
    files = {sheet.file for sheet, table in reading.sheets.items() if table == "works"}
    told = {fold(row["typed"]) for row in answered if not row.get("column")}

    def lacks_columns(name: str) -> bool:
        needed = TABLES[name].key if project.rows(name) else TABLES[name].required
        return any(
            column not in reading.tables.tables[name].columns for column in needed if column in TABLES[name].required
        )

    return [
        sheet
        for sheet, name in reading.sheets.items()
        if name in reading.tables.tables.keys() - {"works", "phases"}
        and sheet.file in files
        and fold(sheet.title) not in told
        and lacks_columns(name)
    ]


def _set_aside(sheet: Sheet) -> str:
    return Text("{sheet} is not used, since it lacks columns that such a table needs.", sheet=sheet.label)


def _mapped(headers: HeaderRows, table: str) -> dict[str, str]:
    return {fold(row["typed"]): row["column"] for row in headers if row.get("column") and row["table"] == table}


def _grid(sheet: Sheet, table: str, headers: HeaderRows, report: Report | None = None) -> Grid | None:
    if table not in TABLES or TABLES[table].matrix:
        return None
    try:
        return grid_of(sheet, TABLES[table], _mapped(headers, table), Surroundings(), report or Report())
    except InputError:  # the reading has that fault too
        return None


def _cells(grid: Grid) -> dict[str, list[Cell]]:
    """Return the cells under each heading, as typed. Where the reader has set some aside, its later copy has them."""
    return {grid.headers[name]: [row[place] for _, row in grid.held] for place, name in enumerate(grid.columns)}


def _names(grid: Grid, reading: Reading) -> dict[str, str]:
    """Return each heading's name in the clean table. The whole reading knows more than one sheet can."""
    names = {grid.headers[name]: name for name in reversed(grid.columns)}
    read = (columns for sheet, columns in reading.columns.items() if sheet.label == grid.sheet.label)
    return names | {heading: name for heading, name in next(read, {}).items() if heading in names}


def _meanings(grid: Grid, reading: Reading) -> dict[str, str]:
    """Return the column that each heading is read as. A latecomer keeps its heading, and counts if its cells suit."""
    layout = grid.layout
    holders = [layout.name, "phases"] if layout.name == "works" else [layout.name]
    tables = [reading.tables.tables.get(name, Table()) for name in holders]
    late = {heading_of(table, column): column.name for table in tables for column in layout.latecomers}
    names = _names(grid, reading)
    return {heading: late.get(name) or (name if name in layout.by_name else "") for heading, name in names.items()}


def _guesses(sheet: Sheet, reading: Reading, answered: HeaderRows, project: Tables) -> dict[str, Guess]:
    """The reader's own guesses are among these, so that once they are confirmed their odd cells are marked."""
    report = Report()
    if not (grid := _grid(sheet, "works", answered, report)):
        return {}
    cells, mapped = _cells(grid), _mapped(answered, "works")
    known = {heading: column for heading, column in _meanings(grid, reading).items() if column}
    settled = [heading for heading in cells if fold(heading) in mapped]
    rivals = {fault.column: Guess("", "heading") for fault in report.faults if fault.column in cells.keys() - known}
    likely = {}
    for heading, column in known.items():
        sureness, said = meaning(heading, grid.layout, mapped)
        if column in grid.layout.by_name.keys() - _OF_TEAMS and (sureness >= GUESS or said != column):
            likely[heading] = Guess(column, "heading" if said == column else "contents")
    notes = cells.keys() & set(project.tables.get("works", Table()).columns) - known.keys()  # as they always were
    has_phases = any(tables.rows("phases") for tables in (reading.tables, project)) and "phase" not in known.values()
    return rivals | likely | guess_columns(cells, known, {*settled, *notes}, given=["hours"] if has_phases else [])


def _likeliest(reading: Reading, answered: HeaderRows) -> Sheet | None:
    """Return the sheet that looks most like a list of works, of those that the reader can place nowhere."""

    def merit(sheet: Sheet) -> int:
        grid = _grid(sheet, "works", answered)
        guessed = {guess.column for guess in _guesses(sheet, reading, answered, Tables()).values()}
        return len(_TELLING & {*guessed, *grid.columns}) if grid else 0

    merits = {sheet: merit(sheet) for sheet, table in reading.sheets.items() if not table and not sheet.hidden}
    best = max(merits, key=merits.__getitem__, default=None)
    return best if best and merits[best] >= ENOUGH_TO_TELL else None


def _joined(readings: Sequence[Reading]) -> Reading:
    """Put together readings of the same files, each of which took another list of works."""
    first, *others = readings
    tables = dict(first.tables.tables)
    for other in others:
        first.report.faults += [fault for fault in other.report.faults if fault not in first.report.faults]
        first.report.ambiguous |= other.report.ambiguous
        for name in ("works", "phases"):
            if (more := other.tables.tables.get(name)) and more.file != tables.get(name, Table()).file:
                tables[name] = _stacked(name, [tables.get(name, Table()), more])
    notes = tuple(dict.fromkeys(note for reading in readings for note in reading.tables.notes))
    account = tuple(dict.fromkeys(line for reading in readings for line in reading.tables.account))
    return replace(first, tables=replace(first.tables, tables=tables, notes=notes, account=account))


def _stacked(name: str, parts: Sequence[Table]) -> Table:
    columns = tuple(dict.fromkeys(column for part in parts for column in part.columns))
    return Table(
        columns,
        tuple(dict.fromkeys(columns, "") | dict(row) for part in parts for row in part.rows),
        parts[0].file or parts[1].file,
        headers={column: heading for part in reversed(parts) for column, heading in part.headers.items()},
        origins=tuple(part.origin(place, name) for part in parts for place in range(len(part.rows))),
    )


def _sheet_read(
    sheet: Sheet, table: str, reading: Reading, headers: HeaderRows, guesses: Mapping[str, Guess], answered: HeaderRows
) -> SheetRead:
    if not (grid := _grid(sheet, table, headers)):
        return SheetRead(sheet.label, sheet.title, table, (), {})
    names, meanings, said = _names(grid, reading), _meanings(grid, reading), _mapped(answered, table)
    meant = _mapped(headers, table)
    columns = tuple(
        ColumnRead(
            heading,
            names[heading],
            "" if meant.get(fold(heading)) == UNUSED else meanings[heading],
            _samples(cells),
            guesses.get(heading) if table == "works" else None,
            fold(heading) in said,
        )
        for heading, cells in _cells(grid).items()
    )
    return SheetRead(sheet.label, sheet.title, table, columns, _rows(grid))


def _compared(sheet: Sheet, read: SheetRead, sheets: Sequence[SheetRead], headers: HeaderRows) -> SheetRead:
    """Point out another list like that of the works. It may be next month's, or last year's, so it is not taken."""
    ours = {fold(column.heading) for one in sheets if one.table == "works" for column in one.columns if column.column}
    if read.table not in ("", UNUSED) or not ours or not (grid := _grid(sheet, "works", headers)):
        return replace(read, is_a_list=read.table == "works")
    is_alike = bool(grid.held) and 2 * len(ours & set(map(fold, grid.headers.values()))) > len(ours)
    return replace(read, rows=_rows(grid), is_a_list=True) if is_alike else read


def _rows(grid: Grid) -> dict[int, list[str]]:
    columns = list(_cells(grid).values())
    return {number: [name_of(cells[place]) for cells in columns] for place, (number, _) in enumerate(grid.held)}


def _samples(cells: Iterable[Cell]) -> tuple[str, ...]:
    found: dict[str, None] = {}
    for text in filter(None, map(name_of, cells)):
        found[text] = None
        if len(found) == SAMPLES:
            break
    return tuple(found)
