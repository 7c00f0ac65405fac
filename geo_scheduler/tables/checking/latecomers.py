"""Columns that users' own files may have had before they meant anything here: `status`, and the dates of stock.

They keep their headings and cells as typed. One counts only where most of its cells make sense as ours;
otherwise it is the user's own, and is carried along with a note.
"""

from collections.abc import Iterable, Iterator
from datetime import date
from functools import cache
from typing import cast

from geo_scheduler.model import Status, Table, Tables, Text

from ..reading.dates import DAY_FIRST, MONTH_FIRST, date_readings
from ..schema import Column
from ..schema.tables import STATUS
from ..words import fold, listed, shown, vocabulary

_WAITING = ("aguardando", "esperando", "enespera", "emespera", "waiting", "awaiting", "onhold")  # "… for the permit"


@cache
def _headings(column: Column) -> dict[str, str]:
    return vocabulary({column.name: column.aliases})


def is_heading_of(column: Column, heading: str) -> bool:
    return fold(heading) in _headings(column)


def _candidates(table: Table, column: Column) -> list[str]:
    headings = (heading for heading in table.columns if is_heading_of(column, heading))
    return sorted(headings, key=lambda heading: heading != column.name)


def status_of(text: str) -> Status | None:
    """Return what a cell says, in any of the three languages. An empty one says that the work is open."""
    word = fold(text)
    if not word:
        return "open"
    if word in STATUS.spellings:
        return cast(Status, STATUS.spellings[word])
    return "on_hold" if word.startswith(_WAITING) else None


def holds_statuses(cells: Iterable[str]) -> bool:
    filled = [text for text in cells if fold(text)]
    return 2 * sum(status_of(text) is not None for text in filled) > len(filled)


def status_column(table: Table) -> str | None:
    """Return the heading of the column that gives the works' status. An empty one does, if no other has words."""
    cells = {heading: [row.get(heading, "") for row in table.rows] for heading in _candidates(table, STATUS)}
    filled = (heading for heading, texts in cells.items() if holds_statuses(texts))
    empty = (heading for heading, texts in cells.items() if heading != "state" and not any(texts))
    return next(filled, None) or next(empty, None)


def statuses(table: Table) -> dict[str, Status]:
    """Return each work's status, where its cell is understood."""
    heading = status_column(table)
    if heading is None:
        return {}
    return {row.get("work", ""): status for row in table.rows if (status := status_of(row.get(heading, "")))}


def status_notes(tables: Tables) -> Iterator[str]:
    works = tables.tables.get("works", Table())
    heading = status_column(works)
    for other in _candidates(works, STATUS):
        if other not in (heading, "state") and any(row.get(other) for row in works.rows):
            yield Text(
                'The column "{column}" is kept, but is not read as the status: open, on_hold, done or cancelled.',
                column=other,
            )
    cells = dict.fromkeys(row.get(heading, "") for row in works.rows) if heading else {}
    if heading and (unknown := [shown(text) for text in cells if status_of(text) is None]):
        yield Text(
            'In the column "{column}", these are not understood, and count as open: {words}.',
            column=heading,
            words=listed(unknown),
        )
    phases = tables.tables.get("phases", Table())
    if (of_phases := status_column(phases)) and any(row.get(of_phases) for row in phases.rows):
        yield Text(
            'The column "{column}" is given by phase, and is not used. Give finished phases in the progress table.',
            column=of_phases,
        )


def date_column(table: Table, column: Column) -> str | None:
    return next(iter(_candidates(table, column)), None)


def dates_in(tables: Tables, name: str, column: Column, notes: list[str]) -> dict[int, date]:
    """Return a column's dates by the place of their rows. One that could be read two ways is left out, with a note."""
    table = tables.tables.get(name, Table())
    heading = date_column(table, column)
    if heading is None:
        return {}
    readings = {place: date_readings(row[heading]) for place, row in enumerate(table.rows) if row.get(heading)}
    files = tables.settings.get("files")
    order = (files.get("date_order") if isinstance(files, dict) else None) or _order_shown(readings.values())
    days = {place: read if isinstance(read, str) else _settled(read, order) for place, read in readings.items()}
    if unread := [shown(table.rows[place][heading]) for place, day in days.items() if not day]:
        notes.append(
            Text(
                'In the column "{column}" of {table}, these are kept but not used: {cells}. Write dates as 2027-03-31.',
                column=heading,
                table=name,
                cells=listed(list(dict.fromkeys(unread)), 5),
            )
        )
    return {place: date.fromisoformat(day) for place, day in days.items() if day}


def _order_shown(readings: Iterable[str | dict[str, str]]) -> str:
    """Return the order of day and month that the cells with one reading agree on, if any."""
    orders = {order for read in readings if isinstance(read, dict) and len(read) == 1 for order in read}
    return orders.pop() if orders in ({DAY_FIRST}, {MONTH_FIRST}) else ""


def _settled(readings: dict[str, str], order: str) -> str:
    days = set(readings.values())
    return days.pop() if len(days) == 1 else readings.get(order, "")
