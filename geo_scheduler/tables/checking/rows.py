"""Walking a table's rows, with the checks that the schema alone implies."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from geo_scheduler.model import Fault, Location, Origin, Table, Tables, Text

from .. import limits
from ..schema import TABLES, Layout
from ..words import shown, suggest, table_word
from .addresses import address_headings, whole_address
from .values import BadValue, value_of

SUGGESTED = 1000  # faults; searching for the nearest name of every one of a hundred thousand takes minutes


@dataclass
class Report:
    """What has been found so far. A fault stops the run; a note does not; a `blocked` work stops only itself."""

    faults: list[Fault] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    blocked: dict[str, str] = field(default_factory=dict)

    @contextmanager
    def blocking(self, work: str, *, when: bool) -> Iterator[None]:
        """Let the faults that are found within block one work, in place of stopping them all."""
        earlier = len(self.faults)
        yield
        if when and self.faults[earlier:]:
            self.blocked.setdefault(work, self.faults[earlier].reason)
            del self.faults[earlier:]


@dataclass
class Row:
    """One row. Asking for a cell that is empty or bad gives the default; a bad one is reported once."""

    cells: Mapping[str, str]
    layout: Layout
    origin: Origin
    headers: Mapping[str, str]
    report: Report
    bad: tuple[str, ...] = ()
    address_parts: Mapping[str, str] = field(default_factory=dict)  # the heading of each

    def text(self, column: str) -> str:
        return self.cells.get(column, "")

    def get(self, column: str, default: Any = None) -> Any:
        text = self.cells.get(column)
        if not text or column in self.bad:
            return default
        try:
            return value_of(self.layout.by_name[column], text)
        except BadValue as error:
            self.fault(column, *error.args)
            return default

    def fault(self, column: str, problem: str, cure: str) -> None:
        self.bad += (column,)
        self.report.faults.append(self.origin.fault(self.headers.get(column, column), problem, cure))

    def known(self, column: str, names: Collection[str], table: str) -> bool:
        """Check that the cell's names are all in another table."""
        given = self.get(column, ())
        unknown = [name for name in ([given] if isinstance(given, str) else given) if name not in names]
        for name in unknown if names else ():  # a missing table is one fault, not one a row
            usual = Text("Correct the name, or add it to {table}.", table=table_word(table))
            cure = suggest(name, names if len(self.report.faults) < SUGGESTED else (), usual)
            self.fault(
                column, Text('"{name}" is not in the {table} table.', name=shown(name), table=table_word(table)), cure
            )
        return bool(given) and not unknown

    @property
    def extra(self) -> dict[str, str]:
        return {column: text for column, text in self.cells.items() if column not in self.layout.by_name}

    @property
    def location(self) -> Location:
        lat, lon, crs, address, town, state = map(self.text, ("lat", "lon", "crs", "address", "town", "state"))
        address = whole_address(address, town, self.cells, self.address_parts)
        return Location(lat, lon, crs, address, town, state, self.origin)


def rows_of(tables: Tables, name: str, report: Report, optional: Collection[str] = ()) -> list[Row]:
    return checked_rows(tables.tables.get(name, Table()), TABLES[name], report, optional)


def checked_rows(table: Table, layout: Layout, report: Report, optional: Collection[str] = ()) -> list[Row]:
    """Return the rows, having reported missing columns, empty required cells and repeated keys."""
    file = table.file or layout.name
    if len(table.rows) > limits.ROWS:
        report.faults.append(too_many_rows(file))
        return []
    required = [column for column in layout.required if column not in optional]
    missing = [column for column in required if column not in table.columns] if table.rows else []
    report.faults += [missing_column(table, layout, column) for column in missing]
    parts = address_headings(table.columns) if "address" in layout.by_name else {}
    rows = [
        Row(cells, layout, table.origin(place, layout.name), table.headers, report, (), parts)
        for place, cells in enumerate(table.rows)
    ]
    for row in rows:
        for column in required:
            if column not in missing and not row.text(column) and not layout.by_name[column].may_be_empty:
                row.fault(column, Text("This cell is empty."), Text("Fill it in, or delete the row."))
    if layout.name != "teams":  # whose rows may share a name, each with its own working days
        check_repeats(rows, layout.key, required, Text("Delete or change one of the two."))
    return rows


def too_many_rows(file: str) -> Fault:
    problem = Text("The table has more than {limit} rows.", limit=limits.ROWS)
    return Fault(file, None, "", problem, Text("Remove the rows that are no longer needed."))


def missing_column(table: Table, layout: Layout, column: str) -> Fault:
    others = ", ".join(shown(name) for name in table.columns[:20] if name not in layout.by_name)
    cure = Text("Add it.")
    if others:
        cure = Text("Add it, or give that name to the one of these that holds it: {others}.", others=others)
    return Fault(table.file or layout.name, None, column, Text("This column is missing."), cure)


def check_repeats(rows: Iterable[Row], key: tuple[str, ...], required: Collection[str], cure: str) -> None:
    first: dict[tuple[str, ...], int] = {}
    for row in rows if key else ():
        if not all(row.text(column) for column in key if column in required):
            continue
        values, number = tuple(map(row.text, key)), row.origin.row or 0
        if first.setdefault(values, number) != number:
            name = shown(", ".join(filter(None, values)))
            problem = Text('"{name}" is a duplicate of row {row}.', name=name, row=first[values])
            column = [column for column in key if row.text(column)][-1]
            row.report.faults.append(row.origin.fault(row.headers.get(column, column), problem, cure))
