"""The sets of files that the commands and the API write. `excel` is as for `csv_bytes`."""

from collections.abc import Iterable

from geo_scheduler.maps import map_html
from geo_scheduler.model import Piece, Result, Tables, clock
from geo_scheduler.operations.risk import Risk
from geo_scheduler.pipeline import RoadSource, roads_of
from geo_scheduler.planning.materials import Purchases
from geo_scheduler.scheduling.changes import Change
from geo_scheduler.tables import csv_bytes, tables_files
from geo_scheduler.tables.writing import table_of

from . import result_files


def schedule_files(
    result: Result, beside: Result | None = None, roads: RoadSource = None, excel: str = ""
) -> dict[str, bytes]:
    network = roads_of(result.case.problem, result.case.positions, roads)
    page = map_html(result, network.background() if network else None)
    return result_files(result, beside, excel=excel) | {"map.html": page.encode()}


def input_files(tables: Tables, folder: str = "input/", excel: str = "") -> dict[str, bytes]:
    """Return the tables as a folder that still finds their road file."""
    if file := tables.settings.get("roads", {}).get("file"):
        roads = {**tables.settings["roads"], "file": str((tables.folder / file).resolve())}
        tables = Tables(tables.tables, {**tables.settings, "roads": roads})
    return {folder + name: content for name, content in tables_files(tables, excel).items()}


def change_files(changes: Iterable[Change], excel: str = "") -> dict[str, bytes]:
    def slot(piece: Piece | None) -> tuple[object, ...]:
        return (
            (piece.day, ";".join(piece.teams), "" if piece.start is None else clock(piece.start))
            if piece
            else ("",) * 3
        )

    columns = "work phase old_date old_teams old_start new_date new_teams new_start change"
    return _csv(
        "changes.csv", columns, ((c.work, c.phase, *slot(c.before), *slot(c.after), c.message) for c in changes), excel
    )


def purchase_files(found: Purchases, excel: str = "") -> dict[str, bytes]:
    orders = (
        (o.order_date, o.late, o.base, o.item, f"{o.quantity:f}", o.unit, o.kit, o.need_date, ";".join(o.works))
        for o in found.orders
    )
    stock = ((b.base, b.item, b.day, f"{b.quantity:f}", b.short) for b in found.balances)
    return (
        _csv("orders.csv", "order_date late base item quantity unit kit need_date works", orders, excel)
        | _csv("need_dates.csv", "work need_date", found.need_dates.items(), excel)
        | _csv("projected_stock.csv", "base item date quantity short", stock, excel)
    )


def risk_files(found: Risk, excel: str = "") -> dict[str, bytes]:
    kinds = {"deadline": found.deadlines, "outage": found.outages}
    rows = ((kind, c.work, c.phase, c.day, c.chance) for kind, chances in kinds.items() for c in chances)
    return _csv("risk.csv", "kind work phase date chance", rows, excel)


def _csv(name: str, columns: str, rows: Iterable[Iterable[object]], excel: str) -> dict[str, bytes]:
    return {name: csv_bytes(table_of(columns.split(), rows), excel)}
