"""Marking an order as placed, and a delivery as received."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

from geo_scheduler.model import DAY, Tables, Text, refusal
from geo_scheduler.planning.materials import Order
from geo_scheduler.tables.checking.latecomers import date_column, dates_in
from geo_scheduler.tables.checking.materials import shelf_of
from geo_scheduler.tables.schema import Column
from geo_scheduler.tables.schema.tables import PLACED_ON, RECEIVED_ON
from geo_scheduler.workspace import Workspace

from .surveying import present


@dataclass(frozen=True)
class Delivery:
    """A row of `receipts` that has not come yet."""

    item: str
    base: str
    quantity: str
    due: date
    row: Mapping[str, str]


def _heading(tables: Tables, column: Column) -> str:
    return ("receipts" in tables.tables and date_column(tables.tables["receipts"], column)) or column.name


def place_order(workspace: Workspace, order: Order) -> None:
    """Enter an order as placed today. It is awaited after its lead time, and is not listed again."""
    problem = present(workspace).problem
    today = problem.today_at(order.base)
    due = today + problem.materials.items[order.item].lead_days * DAY
    row = {"item": order.item, "base": order.base, "date": str(due), "quantity": f"{order.quantity:f}"}
    workspace.update(lambda tables: tables.adding("receipts", [row | {_heading(tables, PLACED_ON): str(today)}]))


def deliveries(tables: Tables, today: date) -> list[Delivery]:
    """Return the placed orders that are not marked received, and the other receipts whose day has not gone by."""
    placed, received = (dates_in(tables, "receipts", column, []) for column in (PLACED_ON, RECEIVED_ON))
    found = [
        Delivery(*shelf_of(tables, row), row["quantity"], date.fromisoformat(row["date"]), row)
        for place, row in enumerate(tables.rows("receipts"))
        if place not in received and (place in placed or row["date"] >= str(today))
    ]
    return sorted(found, key=lambda delivery: delivery.due)


def receive(workspace: Workspace, delivery: Delivery) -> None:
    """Mark a delivery as received today, from when it is in stock."""
    today = present(workspace).problem.today_at(delivery.base)

    def change(tables: Tables) -> Tables:
        rows = list(tables.rows("receipts"))
        if delivery.row not in rows:
            raise refusal(Text("Someone else has just changed this delivery."), Text("Reload the page."))
        rows[rows.index(delivery.row)] = {**delivery.row, _heading(tables, RECEIVED_ON): str(today)}
        return tables.with_rows("receipts", rows)

    workspace.update(change)
