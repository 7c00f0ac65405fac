"""When each row of stock was counted, and what archived works have drawn since."""

import sqlite3
from collections import defaultdict
from collections.abc import Mapping
from contextlib import suppress
from datetime import date, time
from decimal import Decimal, InvalidOperation

from geo_scheduler.model import DAY, Count, Tables
from geo_scheduler.model.materials import Shelf
from geo_scheduler.tables.checking.latecomers import dates_in
from geo_scheduler.tables.checking.materials import shelf_of
from geo_scheduler.tables.schema.tables import COUNT_DATE, RECEIVED_ON

from .entries import CurrentNames, Signature
from .told import Rename

NOON = time(12)  # a count that is entered later than this has seen the morning's loading


def _stock(tables: Tables) -> dict[Shelf, tuple[str, date | None]]:
    days = dates_in(tables, "stock", COUNT_DATE, [])
    rows = enumerate(tables.rows("stock"))
    return {shelf_of(tables, row): (row.get("quantity", ""), days.get(place)) for place, row in rows}


def note_counts(db: sqlite3.Connection, before: Tables, after: Tables, signed: Signature) -> None:
    """Date each count that is new or has changed. The same figure sent again is the same count."""
    item_now, base_now = CurrentNames.of(db, "items", after), CurrentNames.of(db, "bases", after)
    earlier = {(item_now(item), base_now(base)): row for (item, base), row in _stock(before).items()}
    known = read_counts(db, item_now, base_now)
    counts = {}
    for shelf, (quantity, day) in _stock(after).items():
        local = signed.time_at(shelf[1])
        draws_from = local.date() + DAY * (local.time() >= NOON)
        if shelf in known and earlier.get(shelf) == (quantity, day):
            counts[shelf] = known[shelf]
        elif day:
            counts[shelf] = Count(day, day, _received_on(after, shelf, day))
        elif shelf in known:
            counts[shelf] = Count(local.date(), draws_from, _received_on(after, shelf, local.date()))
        else:  # a first count stands beside its receipts, as it does in files
            counts[shelf] = Count(date.min, draws_from, Decimal(0))
    if counts != known:
        write_counts(db, counts)


def _received_on(tables: Tables, shelf: Shelf, day: date) -> Decimal:
    total = Decimal(0)
    for place, came in dates_in(tables, "receipts", RECEIVED_ON, []).items():
        row = tables.rows("receipts")[place]
        with suppress(InvalidOperation):  # a bad quantity is a fault of its own
            total += Decimal(row.get("quantity", "")) if came == day and shelf_of(tables, row) == shelf else 0
    return total


def write_counts(db: sqlite3.Connection, counts: Mapping[Shelf, Count]) -> None:
    db.execute("DELETE FROM counts")
    rows = [(*shelf, str(one.day), str(one.draws_from), str(one.received or 0)) for shelf, one in counts.items()]
    db.executemany("INSERT INTO counts VALUES (?, ?, ?, ?, ?)", rows)


def read_counts(db: sqlite3.Connection, item_now: Rename, base_now: Rename) -> dict[Shelf, Count]:
    day = date.fromisoformat
    return {
        (item_now(item), base_now(base)): Count(day(counted), day(draws_from), Decimal(received))
        for item, base, counted, draws_from, received in db.execute("SELECT * FROM counts")
    }


def drawn_since(
    db: sqlite3.Connection, counts: Mapping[Shelf, Count], item_now: CurrentNames, base_now: CurrentNames
) -> dict[Shelf, Decimal]:
    drawn: dict[Shelf, Decimal] = defaultdict(Decimal)
    for item, base in db.execute("SELECT DISTINCT item, base FROM draws").fetchall():
        shelf = item_now(item), base_now(base)
        query = "SELECT quantity, count(*) FROM draws WHERE item = ? AND base = ? AND day >= ? GROUP BY quantity"
        for quantity, times in db.execute(query, (item, base, str(counts.get(shelf, Count()).draws_from))):
            drawn[shelf] += Decimal(quantity) * times
    return dict(drawn)
