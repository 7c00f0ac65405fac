"""From a grid to a clean table, in two passes: one learns the file's habits, the next applies them."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import date
from functools import cached_property

from geo_scheduler.model import Fault, InputError, Table, Text

from ..checking.rows import Report
from ..checking.values import BadValue
from ..matrix import SEPARATOR, PackedRow
from ..schema import Column
from ..words import spans
from .cells import Reading, from_text_file, name_of, read_cell
from .dates import time_in, times_not_used
from .durations import in_own_units
from .grid import Grid
from .habits import Ambiguous, Habits
from .marks import marks_noted
from .sheet import Cell
from .units import USUAL_TIME, WorkingTime


class ReadingReport(Report):
    """A report of reading. Validation has nothing to add about the cells in `unread`."""

    def __init__(self) -> None:
        super().__init__()
        self.unread: set[tuple[str, int | None, str]] = set()
        self.adopted: dict[str, str] = {}  # the table of each file that is not simply named after one
        self.borrowed: set[str] = set()  # settings that some file took from the others
        self.ambiguous: set[tuple[str, str]] = set()  # a file, and the setting that it needs

    @contextmanager
    def collecting(self) -> Iterator[None]:
        """Note a file's faults, and go on to the next file."""
        try:
            yield
        except InputError as error:
            self.faults += error.faults

    def unreadable(self, label: str, row: int | None, column: str, error: BadValue) -> None:
        """Report a cell; of a file's ambiguous cells only the first, since one setting cures them all."""
        self.unread.add((label, row, column))
        if isinstance(error, Ambiguous):
            if (label, error.args[2]) in self.ambiguous:
                return
            self.ambiguous.add((label, error.args[2]))
        self.faults.append(Fault(label, row, column, *error.args[:2]))


class Cells:
    """The distinct cells of one column, each read once."""

    def __init__(self, column: Column | None, cells: set[Cell], habits: Habits) -> None:
        self.habits = habits
        is_of_days = column is not None and column.kind in ("date", "dates") and column.name != "fixed_date"
        self.lose_times = is_of_days and any(map(time_in, cells))
        self.readings: dict[Cell, Reading] = {}
        for cell in cells:
            bare = from_text_file(cell.strip()) if habits.delimiter and isinstance(cell, str) else cell
            self.readings[cell] = read_cell(column, bare)
            habits.observe(self.readings[cell])
        self.texts: dict[Cell, str] = {}
        self.errors: dict[Cell, BadValue] = {}

    @cached_property
    def empty(self) -> set[Cell]:
        return {cell for cell, reading in self.readings.items() if not reading}

    def settle(self) -> None:
        for cell, reading in self.readings.items():
            try:
                self.texts[cell] = self.habits.settle(reading, "" if isinstance(reading, str) else name_of(cell))
            except BadValue as error:
                self.texts[cell], self.errors[cell] = name_of(cell), error


class Cleaner:
    """Making one observes a grid's cells. Ask for its `table` once the habits are decided."""

    def __init__(self, grid: Grid, habits: Habits) -> None:
        self.grid = grid
        if grid.layout.matrix:
            labels, times = set(), set[Cell]()
            for _, row in grid.rows():
                labels.add(row[0])
                times.update(row[1:])
            self.cells = [Cells(grid.column(0), labels, habits)]
            self.cells += [Cells(grid.layout.matrix, times, habits)] * (len(grid.columns) - 1)
        else:
            places = range(len(grid.columns))
            self.cells = [Cells(grid.column(n), {row[n] for _, row in grid.held}, habits) for n in places]
            for heading in grid.headers.values():
                habits.observe_heading(heading)

    def table(self, report: ReadingReport, working: WorkingTime = USUAL_TIME) -> Table:
        grid, numbers, rows = self.grid, [], []
        for cells in dict.fromkeys(self.cells):
            cells.settle()
        index = {column: place for place, column in enumerate(grid.columns)}
        faulty = [place for place, cells in enumerate(self.cells) if cells.errors]
        for number, row in grid.rows():
            for place in (place for place in faulty if row[place] in self.cells[place].errors):
                column = grid.headers.get(grid.columns[place], grid.columns[place])
                report.unreadable(grid.sheet.label, number, column, self.cells[place].errors[row[place]])
            numbers.append(number)
            rows.append(self._row(row, index))
        report.notes += self._warnings()
        report.notes += marks_noted(grid)
        table = Table(tuple(grid.columns), tuple(rows), grid.sheet.label, tuple(numbers), grid.headers)
        return in_own_units(grid, table, working, report)

    def _row(self, row: Sequence[Cell], index: dict[str, int]) -> PackedRow | dict[str, str]:
        if self.grid.layout.matrix:
            times = map(self.cells[-1].texts.__getitem__, row[1:])
            return PackedRow(index, SEPARATOR.join([self.cells[0].texts[row[0]], *times]))
        return {name: cells.texts[cell] for name, cells, cell in zip(index, self.cells, row, strict=True)}

    def _warnings(self) -> Iterator[str]:
        """Point out what a spreadsheet may have misread before we came to it."""
        for place, cells in enumerate(self.cells if not self.grid.layout.matrix else ()):
            column, words = self.grid.column(place), {"file": self.grid.sheet.label}
            words["column"] = self.grid.headers[self.grid.columns[place]]
            if column and column.kind in ("date", "moment") and _half_converted(cells):
                yield Text(
                    "{file}, column {column}: only days up to the 12th are stored as dates, the rest as text. "
                    "The spreadsheet may have swapped their days and months. Check them.",
                    **words,
                )
            if column and column.name == "deadline" and any(name_of(cell) for cell in cells.empty):
                rows = spans(number for number, row in self.grid.held if row[place] in cells.empty)
                yield Text(
                    "{file}, column {column}: these have no deadline, so they are backlog, and fill spare time: "
                    "row {rows}.",
                    rows=rows,
                    **words,
                )
            if cells.lose_times:
                yield times_not_used(**words)
            if column and column.name in ("hours", "estimated_hours") and _fractions_of_days(cells):
                yield Text(
                    "{file}, column {column}: every value is under an hour. If they are times that lost their "
                    "format, such as 0.3667 for 8:48, format them as hours and minutes.",
                    **words,
                )


def _half_converted(cells: Cells) -> bool:
    stored = [cell for cell in cells.readings if isinstance(cell, date)]
    typed = [reading for reading in cells.readings.values() if isinstance(reading, dict)]
    swappable = any(day.day != day.month for day in stored) and all(day.day <= 12 for day in stored)
    return swappable and bool(typed) and all(len(reading) == 1 for reading in typed)


def _fractions_of_days(cells: Cells) -> bool:
    texts = [text for cell, text in cells.texts.items() if text and ":" not in name_of(cell)]
    return any(len(text) > 5 for text in texts) and all(text.startswith("0.") for text in texts)
