"""A sheet's table: the rows under its header, less what is only layout."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice, pairwise

from geo_scheduler.model import Fault, InputError, Text

from .. import limits
from ..checking.geography import too_many_sites
from ..checking.rows import Report, too_many_rows
from ..schema import Column, Layout
from ..words import listed, shown, spans
from .cells import name_of
from .contents import Meanings, Surroundings, fits
from .furniture import TOTAL, is_labelled_total, without_headings, without_totals
from .headers import Header, find_header
from .sheet import Cell, Sheet, column_letters, refusal

_DITTOS = frozenset[Cell](['"', "”", "〃", "''", "idem", "Idem", "IDEM", "ídem", "Ídem", "ditto", "Ditto"])


@dataclass
class Grid:
    """Cells as typed, under clean column names. A square table's rows are too many to hold, and are read again."""

    sheet: Sheet
    layout: Layout
    columns: list[str]
    headers: dict[str, str]
    held: list[tuple[int, list[Cell]]]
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
            if name_of(cells[0]) in self.columns or not TOTAL.fullmatch(name_of(cells[0])):
                yield number, cells


def _body(sheet: Sheet, header_row: int) -> Iterator[tuple[int, Sequence[Cell]]]:
    for number, row in islice(enumerate(sheet.rows(), 1), header_row, None):
        if any(map(name_of, row)):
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


def grid_of(sheet: Sheet, layout: Layout, mapped: Mapping[str, str], around: Surroundings, report: Report) -> Grid:
    """Return a sheet's table."""
    header = find_header(sheet, layout, mapped)
    if layout.matrix:
        return _square(sheet, layout, header)
    if any(header.typed[limits.COLUMNS :]):
        problem = Text("The table has more than {limit} columns.", limit=limits.COLUMNS)
        raise refusal(sheet.label, problem, Text("Remove the columns that are not needed."))
    rows = list(islice(_body(sheet, header.number), limits.ROWS + 1))
    if len(rows) > limits.ROWS:
        raise InputError([too_many_rows(sheet.label)])
    report.faults += _overflowing(sheet, len(header.typed), rows)
    rows = without_headings(sheet, header, rows, report)
    width = max((place + 1 for place, typed in enumerate(header.typed) if typed), default=0)
    typed = header.typed[: limits.COLUMNS] if any(any(row[width:]) for _, row in rows) else header.typed[:width]
    totals = {number for number, row in rows if is_labelled_total(row)}
    records = [row for number, row in rows if number not in totals]
    meanings = Meanings(sheet, Header(header.number, typed), records, layout, mapped, around, report)
    names_at = meanings.names()
    places = [n for n, text in enumerate(typed) if text or any(n < len(row) and name_of(row[n]) for _, row in rows)]
    if unheaded := ", ".join(column_letters(place) for place in places if not typed[place]):
        report.notes.append(
            Text("{file}: column {letters} has no heading, and is not used.", file=sheet.label, letters=unheaded)
        )
    columns = [names_at[place] for place in places]
    headers = {names_at[place]: typed[place] or column_letters(place) for place in places}
    held = [(number, _picked(row, places)) for number, row in rows]
    kinds = [layout.by_name.get(name) for name in columns]
    held = without_totals(sheet.label, kinds, held, totals, around.works, report)
    grid = Grid(sheet, layout, columns, headers, held, header.number, places)
    _fill_dittos(grid, report)
    for name in sorted(meanings.guessed - set(layout.required)):
        _set_aside_misfits(grid, name, report)
    return grid


def _fill_dittos(grid: Grid, report: Report) -> None:
    """Give a cell that says "the same" what the one above it has. A name cannot be the same."""
    places = [n for n, name in enumerate(grid.columns) if grid.column(n) and (name,) != grid.layout.key]
    numbers = []
    for (_, above), (number, row) in pairwise(grid.held):
        if not _DITTOS.isdisjoint(row) and (own := [place for place in places if row[place] in _DITTOS]):
            numbers.append(number)
            for place in own:
                row[place] = above[place]
    if numbers:
        note = Text(
            "{file}: ditto marks were read as the cell above: row {rows}.", file=grid.sheet.label, rows=spans(numbers)
        )
        report.notes.append(note)


def _set_aside_misfits(grid: Grid, name: str, report: Report) -> None:
    """A guess is no ground for a fault. The odd cells of such a column are empty, and it stays as typed too."""
    place = grid.columns.index(name)
    misfits = {cell for cell in {row[place] for _, row in grid.held} if not fits(grid.layout.by_name[name], cell)}
    if not misfits:
        return
    heading = grid.headers[name]
    note = Text(
        "{file}, column {column}: these are not understood, and count as empty: {cells} (row {rows}).",
        file=grid.sheet.label,
        column=heading,
        cells=listed(sorted(shown(name_of(cell)) for cell in misfits), 5),
        rows=spans(number for number, row in grid.held if row[place] in misfits),
    )
    report.notes.append(note)
    own = f"{heading} {column_letters(grid.places[place])}" if heading in grid.columns else heading
    grid.columns.append(own)
    grid.headers = {own: heading} | grid.headers
    grid.places = [*grid.places, grid.places[place]]
    for _, row in grid.held:
        row.append(row[place])
        if row[place] in misfits:
            row[place] = ""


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
