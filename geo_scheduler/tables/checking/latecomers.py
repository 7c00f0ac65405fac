"""Columns that users' own files may have had before they meant anything here, such as `status` and `customers`.

They keep their headings and cells as typed. One counts only where most of its cells make sense as ours;
otherwise it is the user's own, and is carried along with a note.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from datetime import date
from functools import cache
from typing import cast

from geo_scheduler.model import Status, Table, Tables, Text

from ..reading.dates import DAY_FIRST, MONTH_FIRST, date_readings, time_in, times_not_used
from ..reading.numbers import clock_reading
from ..schema import Column
from ..schema.tables import CUSTOMERS, LAT, LON, OUTAGE_GROUP, OWN_BREAK, STATE, STATUS, WAIT_DAYS
from ..words import fold, listed, shown, table_word, vocabulary
from .values import BadValue, value_of

_WAITING = ("aguardando", "esperando", "enespera", "emespera", "waiting", "awaiting", "onhold")  # "… for the permit"
_CODES = vocabulary(  # Maximo's, then SAP's in English, Portuguese and Spanish, of which one cell holds several
    {
        "cancelled": "can, dlfl, dlt, mrel, ptbo",
        "closed": "close, clsd, ence, cerr",
        "done": "comp, teco, ente, ctec",
        "on_hold": "wappr, wmatl, wpcond, lkd, bloq",
        "open": "appr, wsch, inprg, crtd, rel, aber, lib, abie",
    }
)
_ONLY_CODES = re.compile(r"[A-Z]{5,6}|([A-Z]{3,4}\.?( +|$))+")
_BY_WEIGHT: tuple[Status, ...] = ("cancelled", "closed", "done", "on_hold", "open")


@cache
def _headings(column: Column) -> dict[str, str]:
    return vocabulary({column.name: column.aliases})


def is_heading_of(column: Column, heading: str) -> bool:
    return fold(heading) in _headings(column)


def candidates(table: Table, column: Column) -> list[str]:
    headings = (heading for heading in table.columns if is_heading_of(column, heading))
    return sorted(headings, key=lambda heading: heading != column.name)


def status_of(text: str) -> Status | None:
    """Return what a cell says, in any of the three languages. An empty one says that the work is open."""
    word = fold(text)
    if not word:
        return "open"
    if word in STATUS.spellings:
        return cast(Status, STATUS.spellings[word])
    codes = {_CODES.get(fold(code)) for code in text.split()} if _ONLY_CODES.fullmatch(text) else set()
    if coded := next((status for status in _BY_WEIGHT if status in codes), None):
        return coded
    return "on_hold" if word.startswith(_WAITING) else None


def holds_statuses(cells: Iterable[str]) -> bool:
    filled = [text for text in cells if fold(text)]
    return 2 * sum(status_of(text) is not None for text in filled) > len(filled)


def status_column(table: Table) -> str | None:
    """Return the heading of the column that gives the works' status. An empty one does, if no other has words."""
    cells = {heading: [row.get(heading, "") for row in table.rows] for heading in candidates(table, STATUS)}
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
    for other in candidates(works, STATUS):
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


def _count(text: str) -> str:
    """Nobody counts a part of a customer, so a mark before three digits sets off thousands."""
    if re.fullmatch(r"[1-9]\d{0,2}([., ]\d{3})+", text):
        return re.sub(r"\D", "", text)
    return text.replace(",", ".")


def _days(text: str) -> str:
    return re.sub(r"\s*(d|days?|d[ií]as?)$", "", text, flags=re.IGNORECASE).replace(",", ".")


_CLEANERS: dict[Column, Callable[[str], str]] = {CUSTOMERS: _count, OWN_BREAK: clock_reading, WAIT_DAYS: _days}
_MEANINGS = {
    CUSTOMERS: Text("a number of customers"),
    OWN_BREAK: Text("a time of day"),
    WAIT_DAYS: Text("a number of days"),
}
_NOTHING = ("", "na", "nd", "nan", "null", "none")
_YES_AND_NO = ("yes", "no", "sim", "nao", "si", "true", "false")
_FITS: dict[Column, Callable[[str], object]] = {  # for the columns whose cells are taken as they are
    OUTAGE_GROUP: lambda text: fold(text) not in _YES_AND_NO,
    STATE: lambda text: status_of(text) is None,
    LAT: re.compile(r"\d").search,
    LON: re.compile(r"\d").search,
}


def is_nothing(text: str) -> bool:
    return fold(text) in _NOTHING


def _mostly_fits(table: Table, heading: str, column: Column) -> bool:
    cells = [text for row in table.rows if not is_nothing(text := row.get(heading, ""))]
    return 2 * sum(not _FITS[column](text) for text in cells) <= len(cells)


def _readings(table: Table, heading: str, column: Column) -> dict[str, int | None]:
    """Return the value of each distinct filled cell, or None where it has none."""
    readings: dict[str, int | None] = {}
    for text in dict.fromkeys(row.get(heading, "") for row in table.rows):
        if fold(text) not in _NOTHING:
            try:
                readings[text] = value_of(column, _CLEANERS[column](text))
            except BadValue:
                readings[text] = None
    return readings


def _is_ours(table: Table, heading: str, column: Column) -> bool:
    readings = _readings(table, heading, column)
    cells = [readings[text] for row in table.rows if (text := row.get(heading, "")) in readings]
    return 2 * cells.count(None) < len(cells)


def heading_of(table: Table, column: Column) -> str | None:
    """Return the heading under which a table has a latecomer. An empty column does, if no other makes sense."""
    if column is STATUS:
        return status_column(table)
    if column in _FITS:
        return next((one for one in candidates(table, column) if _mostly_fits(table, one, column)), None)
    if column not in _CLEANERS:
        return date_column(table, column)
    headings = candidates(table, column)
    filled = (heading for heading in headings if _is_ours(table, heading, column))
    empty = (heading for heading in headings if not _readings(table, heading, column))
    return next(filled, None) or next(empty, None)


def values_in(tables: Tables, name: str, column: Column, notes: list[str]) -> dict[str, int]:
    """Return what the cells of a column of numbers or times mean, by their text. The rest get a note."""
    table = tables.tables.get(name, Table())
    ours = heading_of(table, column)
    values = {}
    for heading in candidates(table, column):
        readings = _readings(table, heading, column)
        if heading == ours:
            values = {text: value for text, value in readings.items() if value is not None}
        if unread := [shown(text) for text in readings if heading != ours or text not in values]:
            words = Text(
                'In the column "{column}" of {table}, these are kept but not read as {meaning}: {cells}.',
                column=heading,
                table=table_word(name),
                meaning=_MEANINGS[column],
                cells=listed(unread, 5),
            )
            notes.append(words)
    return values


def date_column(table: Table, column: Column) -> str | None:
    return next(iter(candidates(table, column)), None)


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
    if any(time_in(table.rows[place][heading]) for place, day in days.items() if day):
        notes.append(times_not_used(table.file or name, heading))
    return {place: date.fromisoformat(day) for place, day in days.items() if day}


def _order_shown(readings: Iterable[str | dict[str, str]]) -> str:
    """Return the order of day and month that the cells with one reading agree on, if any."""
    orders = {order for read in readings if isinstance(read, dict) and len(read) == 1 for order in read}
    return orders.pop() if orders in ({DAY_FIRST}, {MONTH_FIRST}) else ""


def _settled(readings: dict[str, str], order: str) -> str:
    days = set(readings.values())
    return days.pop() if len(days) == 1 else readings.get(order, "")
