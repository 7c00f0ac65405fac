"""Items, kits, needs, stock and receipts."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from decimal import Decimal
from graphlib import CycleError, TopologicalSorter

from geo_scheduler.model import Item, Materials, Supply, Tables, Text

from .rows import Report, Row, rows_of


def build_materials(tables: Tables, works: Collection[str], bases: Collection[str], report: Report) -> Materials:
    items = {row.text("item"): _item(row) for row in rows_of(tables, "items", report)}
    for kit, contents in _kits(tables, items, report).items():
        items[kit] = replace(items.get(kit, Item(kit)), contents=contents)
    needs: dict[str, dict[str, Decimal]] = defaultdict(dict)
    for row in rows_of(tables, "needs", report):
        row.known("work", works, "works")
        row.known("item", items, "items")
        needs[row.text("work")][row.text("item")] = row.get("quantity", Decimal(0))
    return Materials(items, dict(needs), tuple(_supplies(tables, items, bases, report)))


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
    for name in ("stock", "receipts"):
        for row in rows_of(tables, name, report):
            row.known("item", items, "items")
            row.known("base", bases, "bases")
            if not row.text("base") and len(bases) > 1:
                row.fault("base", Text("This cell is empty."), Text("Say which base has it."))
            base, day = row.text("base") or next(iter(bases), ""), row.get("date") if name == "receipts" else None
            yield Supply(row.text("item"), base, row.get("quantity", Decimal(0)), day)
