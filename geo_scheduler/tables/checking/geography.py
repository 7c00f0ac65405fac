"""The tables of places, times and regions."""

from collections.abc import Container, Iterator, Mapping, Sequence

import numpy as np

from geo_scheduler.model import Fault, Place, Point, Table, Tables, Text, Travel

from .. import limits
from ..matrix import NOT_GIVEN, cells_of
from ..schema import TABLES, Column
from ..words import listed
from .rows import Report, Row, rows_of
from .values import BadValue, value_of


def points_of(tables: Tables, name: str, report: Report) -> Iterator[tuple[Row, Point]]:
    for row in rows_of(tables, name, report):
        yield row, Point(float(row.get("lat", 0)), float(row.get("lon", 0)))


def build_places(tables: Tables, report: Report) -> tuple[Place, ...]:
    """A register of poles has 0, 0 for those that were never surveyed. They are left out, and so are not found."""
    places = _plainly_sound(tables.rows("places")) or [
        Place(row.text("place"), point, row.text("state")) for row, point in points_of(tables, "places", report)
    ]
    if nowhere := [place.name for place in places if place.point == (0, 0)]:
        report.notes.append(Text("These places are at 0, 0, and are left out: {places}.", places=listed(nowhere)))
    return tuple(place for place in places if place.point != (0, 0))


def _plainly_sound(rows: Sequence[Mapping[str, str]]) -> list[Place]:
    """Return the places if no row has a fault. Checking row by row takes seconds for a network's poles."""
    try:
        places = [
            Place(row["place"], Point(float(row["lat"]), float(row["lon"])), row.get("state", "")) for row in rows
        ]
    except (KeyError, ValueError):
        return []
    keys = {(place.name, place.state) for place in places if place.name}
    is_on_the_globe = all(abs(place.point.lat) <= 90 and abs(place.point.lon) <= 180 for place in places)
    return places if is_on_the_globe and len(keys) == len(places) <= limits.ROWS else []


class _Numbers(dict[str, float]):
    """The value of each distinct cell, worked out once."""

    def __init__(self, column: Column, empty: float) -> None:
        self.column = column
        self[""] = empty
        if column.kind == "number":
            self[NOT_GIVEN] = np.nan

    def __missing__(self, text: str) -> float:
        return self.setdefault(text, float(value_of(self.column, text)))


def _matrix_rows(tables: Tables, name: str, empty: float, report: Report) -> Iterator[tuple[Row, list[float]]]:
    layout, columns = TABLES[name], tables.tables.get(name, Table()).columns
    assert layout.matrix
    numbers = _Numbers(layout.matrix, empty)
    for row in rows_of(tables, name, report):
        cells = cells_of(row.cells, columns)[1:]
        try:
            yield row, list(map(numbers.__getitem__, cells))
        except BadValue:
            yield row, [_reported(row, column, text, numbers) for column, text in zip(columns[1:], cells, strict=True)]


def _reported(row: Row, column: str, text: str, numbers: _Numbers) -> float:
    try:
        return numbers[text]
    except BadValue as error:
        if len(row.bad) < 3:  # a whole table of bad cells is millions
            row.fault(column, *error.args)
        return 0


def too_many_sites(file: str) -> Fault:
    problem = Text("The table has more than {limit} sites.", limit=limits.TRAVEL_SITES)
    return Fault(file, None, "", problem, Text("Leave it out, and let the roads give the times."))


def _is_square(row: Row, name: str, columns: Container[str]) -> bool:
    if name and name not in columns:
        cure = Text("Give each row a column of the same name.")
        row.fault(row.layout.key[0], Text('"{name}" has a row but no column.', name=name), cure)
    return name in columns


def _check_columns(table: Table, name: str, report: Report) -> None:
    labels = {row.get(table.columns[0]) for row in table.rows}
    for column in table.columns[1:]:
        if column not in labels:
            problem = Text('"{name}" has a column but no row.', name=column)
            report.faults.append(Fault(table.file or name, None, column, problem, Text("Add its row, or delete it.")))


def build_travel(tables: Tables, report: Report) -> Travel | None:
    table = tables.tables.get("travel", Table())
    if not table.rows:
        return None
    sites = table.columns[1:]
    if len(sites) > limits.TRAVEL_SITES:
        report.faults.append(too_many_sites(table.file or "travel"))
        return None
    travel = Travel(sites, np.full((len(sites), len(sites)), np.nan, np.float32))
    for row, minutes in _matrix_rows(tables, "travel", np.inf, report):
        if _is_square(row, row.text("site"), travel.index):
            travel.minutes[travel.index[row.text("site")]] = minutes
    _check_columns(table, "travel", report)
    np.fill_diagonal(travel.minutes, 0)
    return travel


def build_proximity(tables: Tables, report: Report) -> dict[str, dict[str, int]]:
    """Return the proximity of each pair of regions. Half of the table is enough."""
    table = tables.tables.get("proximity", Table())
    regions, given, rows = table.columns[1:], {}, {}
    for row, values in _matrix_rows(tables, "proximity", -1, report):
        if _is_square(row, name := row.text("region"), regions):
            rows[name], given[name] = row, dict(zip(regions, map(int, values), strict=True))
    if table.rows:
        _check_columns(table, "proximity", report)
    for name, near in given.items():
        for other in given:
            if near[other] < 0:
                near[other] = 0 if other == name else given[other][name]
            if near[other] < 0:
                rows[name].fault(other, Text("This cell is empty."), Text("Write 0 (the same), 1 (near) or 2 (far)."))
                near[other] = 0
    return given
