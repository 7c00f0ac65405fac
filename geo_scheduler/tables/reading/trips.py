"""A table of real trips, to fit the speeds to."""

import re
from pathlib import Path

from geo_scheduler.model import Fault, InputError, Point, Text
from geo_scheduler.model.trips import Trip

from ..checking.problem import in_order
from ..checking.rows import Row, checked_rows
from ..schema import Column, Layout
from ..words import shown
from .cleaning import ReadingReport
from .reader import read_sheet
from .sheet import refusal
from .single import _sheet

# fmt: off
TRIPS = Layout("trips", "Viagens, deslocamentos, viajes", "", (
    Column("start", "Início, saída, partida, inicio, salida, departure"),
    Column("from_lat", "Latitude de origem, latitud de origen, origin_lat, start_lat", "coordinate",
           required=True, low=-90, high=90),
    Column("from_lon", "Longitude de origem, longitud de origen, origin_lon, start_lon, from_lng", "coordinate",
           required=True, low=-180, high=180),
    Column("to_lat", "Latitude de destino, latitud de destino, destination_lat, end_lat", "coordinate",
           required=True, low=-90, high=90),
    Column("to_lon", "Longitude de destino, longitud de destino, destination_lon, end_lon, to_lng", "coordinate",
           required=True, low=-180, high=180),
    Column("minutes", "Minutos", "number", required=True, high=24 * 60),
))
# fmt: on
_TIME_OF_DAY = re.compile(r"(?<![\d:+-])(\d\d?):([0-5]\d)(?::[\d.]+)?\s*([ap]m)?", re.IGNORECASE)


def read_trips(path: Path, notes: list[str], *, with_times: bool = False) -> list[Trip]:
    """Return a table's trips, adding to `notes` what was passed over. `with_times` requires each one's time of day."""
    report = ReadingReport()
    report.notes = notes
    table = read_sheet(_sheet(path, report, TRIPS), TRIPS, report)
    if not table.rows:
        raise refusal(table.file, Text("The {table} table has no rows.", table="trips"), Text("Add at least one."))
    if with_times and "start" not in table.columns:
        cure = Text("Add it, with the time at which each trip began, or leave out --hours.")
        raise InputError([Fault(table.file, None, "start", Text("This column is missing."), cure)])
    trips = [_trip(row, needs_time=with_times) for row in checked_rows(table, TRIPS, report)]
    if report.faults:
        told_once = {(fault.row, fault.column): fault for fault in reversed(report.faults)}
        raise InputError(in_order(told_once.values()))
    return trips


def _trip(row: Row, *, needs_time: bool) -> Trip:
    start, end = (Point(float(row.get(f"{end}_lat", 0)), float(row.get(f"{end}_lon", 0))) for end in ("from", "to"))
    minutes = float(row.get("minutes", 1))
    if not minutes:
        row.fault("minutes", Text("A trip cannot take no time."), Text("Give its minutes, or delete the row."))
    leaves = _minute_of_day(row.text("start"))
    if needs_time and leaves is None:
        problem = Text('"{text}" has no time of day.', text=shown(row.text("start")))
        row.fault("start", problem, Text("Write 07:30, say."))
    return Trip(start, end, minutes, leaves, row.origin)


def _minute_of_day(text: str) -> int | None:
    """Only the clock is read, as it was written, so the date may be in any form."""
    found = _TIME_OF_DAY.search(text)
    if not found or int(found[1]) > 23:
        return None
    hour = int(found[1]) % 12 + 12 * (found[3].lower() == "pm") if found[3] else int(found[1])
    return 60 * hour + int(found[2])
