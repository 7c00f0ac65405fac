"""A sheet's table: the rows under its header, less what is only layout."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice

from geo_scheduler.model import Fault, InputError, Text

from .. import limits
from ..checking.geography import too_many_sites
from ..checking.latecomers import holds_statuses, is_heading_of
from ..checking.rows import Report, too_many_rows
from ..schema import Column, Layout
from ..schema.tables import STATUS
from ..words import fold
from .cells import name_of
from .headers import UNUSED, Header, find_header, name_columns
from .numbers import hours_readings
from .sheet import Cell, Sheet, column_letters, refusal

_TOTAL = re.compile(r"(grand |sub-? ?)?(totals?|totais|totales|soma|suma|sum)\b:?( \w+){0,3}:?", re.IGNORECASE)
_SUMMED_DEGREES = re.compile(r"-?(\d{4,5}|[2-9]\d\d)([.,]\d+)?")  # too large for degrees, too small for UTM


@dataclass
class Grid:
    """Cells as typed, under clean column names. A square table's rows are too many to hold, and are read again."""

    sheet: Sheet
    layout: Layout
    columns: list[str]
    headers: dict[str, str]
    held: list[tuple[int, Sequence[Cell]]]
    header_row: int = 0
    places: Sequence[int] = ()

    def column(self, place: int) -> Column | None:
        return self.layout.matrix if place and self.layout.matrix else self.layout.by_name.get(self.columns[place])

    def rows(self) -> Iterator[tuple[int, Sequence[Cell]]]:
        if not self.layout.matrix:
            yield from self.held
            return
        whole = list(self.places) == list(range(len(self.places)))
        for number, row in _body(self.sheet, self.header_row):
            cells = row if whole and len(row) == len(self.places) else _picked(row, self.places)
            if cells is not row and len(row) > self.places[-1] + 1 and any(map(name_of, row[self.places[-1] + 1 :])):
                raise InputError([_too_long(self.sheet, number)])
            if name_of(cells[0]) in self.columns or not _TOTAL.fullmatch(name_of(cells[0])):
                yield number, cells


def _body(sheet: Sheet, header_row: int) -> Iterator[tuple[int, Sequence[Cell]]]:
    for number, row in islice(enumerate(sheet.rows(), 1), header_row, None):
        if any(cell != "" and name_of(cell) for cell in row):
            yield number, row


def _picked(row: Sequence[Cell], places: Sequence[int]) -> list[Cell]:
    return [row[place] if place < len(row) else "" for place in places]


def _too_long(sheet: Sheet, number: int) -> Fault:
    cure = Text("Give every column a heading, and put any cell that holds the delimiter in quotation marks.")
    return Fault(sheet.label, number, "", Text("The row has more cells than the header."), cure)


def _overflowing(sheet: Sheet, width: int, rows: Sequence[tuple[int, Sequence[Cell]]]) -> list[Fault]:
    """Find where an unquoted delimiter has moved later cells into the wrong columns, even if the last is empty."""
    long = [(number, row) for number, row in rows if len(row) > width] if sheet.delimiter else []
    uneven = sheet.delimiter == "," and len(long) < len(rows)
    return [_too_long(sheet, number) for number, row in long if uneven or any(map(name_of, row[width:]))]


def grid_of(sheet: Sheet, layout: Layout, mapped: Mapping[str, str], names: Collection[str], report: Report) -> Grid:
    """Return a sheet's table. `names` are those of works, one of which may really be called Total."""
    header = find_header(sheet, layout, mapped)
    if layout.matrix:
        return _square(sheet, layout, header)
    if any(header.typed[limits.COLUMNS :]):
        problem = Text("The table has more than {limit} columns.", limit=limits.COLUMNS)
        raise refusal(sheet.label, problem, Text("Remove the columns that are not needed."))
    rows = list(islice(_body(sheet, header.number), limits.ROWS + 1))
    if len(rows) > limits.ROWS:
        raise InputError([too_many_rows(sheet.label)])
    width = max((place + 1 for place, typed in enumerate(header.typed) if typed), default=0)
    report.faults += _overflowing(sheet, len(header.typed), rows)
    typed = header.typed[: limits.COLUMNS] if any(any(row[width:]) for _, row in rows) else header.typed[:width]
    mapped = {**_status_headings(layout, typed, rows), **mapped}
    names_at = name_columns(sheet, Header(header.number, typed), layout, mapped, report)
    places = [n for n, text in enumerate(typed) if text or any(n < len(row) and name_of(row[n]) for _, row in rows)]
    if unheaded := ", ".join(column_letters(place) for place in places if not typed[place]):
        report.notes.append(
            Text("{file}: column {letters} has no heading, and is not used.", file=sheet.label, letters=unheaded)
        )
    columns = [names_at[place] for place in places]
    headers = {names_at[place]: typed[place] or column_letters(place) for place in places}
    grid = Grid(sheet, layout, columns, headers, [(number, _picked(row, places)) for number, row in rows])
    _drop_furniture(grid, [typed[place] for place in places], names, report)
    return grid


def _status_headings(
    layout: Layout, typed: Sequence[str], rows: Sequence[tuple[int, Sequence[Cell]]]
) -> dict[str, str]:
    """Keep "Estado" from being read as a province where its cells say that it is the work's status."""
    return {
        fold(heading): UNUSED
        for place, heading in enumerate(typed if STATUS in layout.latecomers else ())
        if is_heading_of(STATUS, heading) and holds_statuses(name_of(row[place]) for _, row in rows if place < len(row))
    }


def _square(sheet: Sheet, layout: Layout, header: Header) -> Grid:
    places = [place for place, typed in enumerate(header.typed) if typed]
    first = next(_body(sheet, header.number), (0, []))[1]
    corner = min([*places[:1], *(place for place, cell in enumerate(first) if name_of(cell))], default=0)
    places = [corner, *(place for place in places if place > corner)]
    names = [header.typed[place] for place in places[1:]]
    if len(names) > limits.TRAVEL_SITES:
        raise InputError([too_many_sites(sheet.label)])
    columns, seen = [layout.key[0], *names], set()
    for name in columns:
        if name in seen:
            problem = Text('There are two columns called "{name}".', name=name)
            raise InputError([Fault(sheet.label, header.number, name, problem, Text("Rename or delete one."))])
        seen.add(name)
    return Grid(sheet, layout, columns, {}, [], header.number, places)


def _drop_furniture(grid: Grid, typed: Sequence[str], names: Collection[str], report: Report) -> None:
    """Remove headers repeated on each page, totals, and a remark below the table."""
    rows = [
        (n, row)
        for n, row in grid.held
        if len(row) < 2 or name_of(row[0]) != typed[0] or list(map(name_of, row)) != typed
    ]
    dropped = {number for number, row in rows if _is_total(grid, row, names)}
    rows = [(number, row) for number, row in rows if number not in dropped]
    while len(rows) > 1 and (_is_remark(grid, rows) or _is_bare_total(grid, [row for _, row in rows])):
        dropped.add(rows.pop()[0])
    grid.held = rows
    if dropped:
        listed = ", ".join(map(str, sorted(dropped)[:20]))
        report.notes.append(
            Text("{file}: left out as totals or remarks: row {rows}.", file=grid.sheet.label, rows=listed)
        )


def _is_total(grid: Grid, row: Sequence[Cell], names: Collection[str]) -> bool:
    label = next((cell for cell in row if cell != "" and name_of(cell)), "")
    if not isinstance(label, str) or not _TOTAL.fullmatch(name_of(label)) or name_of(label) in names:
        return False
    texts = enumerate(map(name_of, row))
    _, *others = ((grid.column(place), text) for place, text in texts if text not in ("", "-"))
    if not others:  # alone, Soma may be a town
        return name_of(label).lower().startswith("tota")
    degrees = [text for column, text in others if column and column.kind == "coordinate"]
    if degrees and not any(_SUMMED_DEGREES.fullmatch(text) for text in degrees):
        return False
    return all(column is None or _could_be_a_sum(column, text) for column, text in others)


def _could_be_a_sum(column: Column, text: str) -> bool:
    return column.kind not in ("date", "moment", "month") and column.refers != "works" and bool(hours_readings(text))


def _is_remark(grid: Grid, rows: Sequence[tuple[int, Sequence[Cell]]]) -> bool:
    """Whether the last row is a lone sentence, set apart from the table."""
    lone = [(number, texts) for number, row in rows[-5:] if len(texts := list(filter(None, map(name_of, row)))) == 1]
    if not lone or lone[-1][0] != rows[-1][0] or len(set(grid.layout.required) & set(grid.columns)) < 2:
        return False
    table_ends = max((number for number, _ in rows[-6:] if number not in dict(lone)), default=rows[-1][0])
    return " " in lone[-1][1][0] and rows[-1][0] - table_ends > sum(number > table_ends for number, _ in lone)


def _is_bare_total(grid: Grid, rows: Sequence[Sequence[Cell]]) -> bool:
    """Whether the last row has no label and no phase number, and holds the sum of a column of hours."""
    filled = {grid.columns[place]: place for place, cell in enumerate(rows[-1]) if name_of(cell)}
    if len(rows) < 3 or filled.keys() & {"phase", *grid.layout.required} - {"hours"}:
        return False
    for place in (place for place in filled.values() if (column := grid.column(place)) and column.kind == "hours"):
        readings = [hours_readings(row[place]) or "0" for row in rows]
        hours = [float(each if isinstance(each, str) else min(each.values(), key=float)) for each in readings]
        if abs(sum(hours[:-1]) - hours[-1]) < 0.051:
            return True
    return False
