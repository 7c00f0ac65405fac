"""Items, kits, needs, stock and receipts."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from decimal import Decimal
from graphlib import CycleError, TopologicalSorter

from geo_scheduler.model import Count, Item, Materials, Supply, Tables, Text
from geo_scheduler.model.materials import Shelf

from ..schema.tables import COUNT_DATE, PLACED_ON, RECEIVED_ON
from .latecomers import dates_in
from .rows import Report, Row, rows_of


def build_materials(
    tables: Tables, works: Collection[str], bases: Collection[str], report: Report, *, strict: bool
) -> Materials:
    items = {row.text("item"): _item(row) for row in rows_of(tables, "items", report)}
    for kit, contents in _kits(tables, items, report).items():
        items[kit] = replace(items.get(kit, Item(kit)), contents=contents)
    needs: dict[str, dict[str, Decimal]] = defaultdict(dict)
    for row in rows_of(tables, "needs", report):
        row.known("work", works, "works")
        with report.blocking(row.text("work"), when=not strict):
            is_known = row.known("item", items, "items")
        quantity = row.get("quantity", Decimal(0))
        if is_known:
            needs[row.text("work")][row.text("item")] = quantity
    supplies = tuple(_supplies(tables, items, bases, report))
    return Materials(items, dict(needs), supplies, _counts(tables, report))


def _item(row: Row) -> Item:
    rule, size = row.get("lot_rule", Item.lot_rule), row.get("lot_size", Decimal(0))
    if rule != "lot_for_lot" and not size and "lot_size" not in row.bad:
        row.fault("lot_size", Text("The rule {rule} needs a size.", rule=rule), Text("Give one above zero."))
    return Item(row.text("item"), row.get("lead_days", 0), rule, size, row.text("unit"))


def _kits(tables: Tables, items: Collection[str], report: Report) -> dict[str, dict[str, Decimal]]:
    rows = {(row.text("kit"), row.text("item")): row for row in rows_of(tables, "kits", report)}
    known = {*items, *(kit for kit, _ in rows)}
    kits: dict[str, dict[str, Decimal]] = defaultdict(dict)
    for (kit, item), row in rows.items():
        row.known("item", known, "items")
        kits[kit][item] = row.get("quantity", Decimal(0))
    try:
        TopologicalSorter(kits).prepare()
    except CycleError as error:
        cycle = error.args[1][::-1]
        problem = Text("A kit contains itself: {cycle}.", cycle=" > ".join(cycle))
        rows[cycle[0], cycle[1]].fault("item", problem, Text("Delete one of those rows."))
    return kits


def _supplies(tables: Tables, items: Mapping[str, Item], bases: Collection[str], report: Report) -> Iterator[Supply]:
    def supply(row: Row) -> Supply:
        row.known("item", items, "items")
        row.known("base", bases, "bases")
        if not row.text("base") and len(bases) > 1:
            row.fault("base", Text("This cell is empty."), Text("Say which base has it."))
        return Supply(*shelf_of(tables, row.cells), row.get("quantity", Decimal(0)))

    yield from map(supply, rows_of(tables, "stock", report))
    placed = dates_in(tables, "receipts", PLACED_ON, report.notes)
    received = dates_in(tables, "receipts", RECEIVED_ON, report.notes)
    for place, row in enumerate(rows_of(tables, "receipts", report)):
        due, came = row.get("date"), received.get(place)
        yield replace(supply(row), day=came or due, awaited=place in placed and not came, received=bool(came))


def shelf_of(tables: Tables, row: Mapping[str, str]) -> Shelf:
    """Return the item and the base of a row of stock or receipts. With one base, the row need not name it."""
    return row.get("item", ""), row.get("base") or next((base.get("base", "") for base in tables.rows("bases")), "")


def _counts(tables: Tables, report: Report) -> dict[Shelf, Count]:
    """Return the dated counts. A workspace dates the others by when they were entered."""
    counts = dict(tables.record.counts) if tables.record else {}
    for place, day in dates_in(tables, "stock", COUNT_DATE, report.notes).items():
        shelf = shelf_of(tables, tables.rows("stock")[place])
        if shelf not in counts or counts[shelf].day != day:
            counts[shelf] = Count(day, day)
    return counts
