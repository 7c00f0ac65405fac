"""Bringing a table's durations to the units of their columns: hours, or calendar days."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from geo_scheduler.model import Table, Text

from ..checking.rows import Report
from ..schema import Column, flatten
from ..words import fold
from ..writing import decimal_text
from .cells import name_of
from .grid import Grid
from .numbers import number_readings
from .sheet import Cell
from .units import USUAL_TIME, Unit, WorkingTime, amounts_in, split_heading, unit_named

_CALENDAR = WorkingTime(24, 7)


def working_time(*settings: Mapping[str, Any]) -> WorkingTime:
    """Return the day and the week of these settings, of which the later win."""
    given = {key: value for own in settings for key, value in flatten(own).items() if value}
    day = given.get("calendar.day_hours")
    week = given.get("calendar.workdays")
    return WorkingTime(
        float(day) if isinstance(day, int | float) else USUAL_TIME.day_hours,
        len(week) if isinstance(week, list | tuple) else USUAL_TIME.week_days,
    )


def _is_duration(column: Column) -> bool:
    return column.kind == "hours" or column.name.endswith("_days")


def in_own_units(grid: Grid, table: Table, working: WorkingTime, report: Report) -> Table:
    """Convert a clean table's durations, and say so. A cell's unit wins over its row's, and that over the heading's."""
    for place, name in enumerate(grid.columns if not grid.layout.matrix else ()):
        column = grid.column(place)
        if column is None or not _is_duration(column):
            continue
        amounts = list(_amounts(grid, table, place))
        if name == "hours" and _may_be_elapsed(table, amounts):
            report.notes.append(
                Text(
                    "{file}, column {column}: this is taken as the time of all the teams together. "
                    "Two teams that stay for 4 hours need 8.",
                    file=table.file,
                    column=grid.headers[name],
                )
            )
        used = {unit for own in amounts for unit in own}
        if not used:
            continue
        rows = (
            {**row, name: _converted(own, column, working)} if own else row
            for row, own in zip(table.rows, amounts, strict=True)
        )
        table = replace(table, rows=tuple(rows))
        if column.kind == "hours":
            report.notes += _notes(grid, name, used, working)
    return table


def _may_be_elapsed(table: Table, amounts: Sequence[dict[Unit, float]]) -> bool:
    """Days, or a heading such as Duration, may mean how long several teams stay."""
    is_a_duration = fold(table.headers["hours"]).startswith("dur")
    joint = (own for row, own in zip(table.rows, amounts, strict=True) if row.get("teams", "") not in ("", "1"))
    return any(is_a_duration or "days" in own for own in joint)


def _amounts(grid: Grid, table: Table, place: int) -> Iterator[dict[Unit, float]]:
    """Yield what each cell holds, or nothing where its clean text already is in the column's unit."""
    name = grid.columns[place]
    heading = grid.headers[name]
    own_unit: Unit = "days" if name.endswith("_days") else "hours"
    usual = None if fold(heading) in grid.layout.spellings and not grid.layout.unit else split_heading(heading)[1]
    units_at = _column_of_units(grid, place)
    formats = grid.sheet.marks().units
    for (number, cells), row in zip(grid.held, table.rows, strict=True):
        of_row = unit_named(name_of(cells[units_at])) if units_at is not None else None
        unit = formats.get((number, grid.places[place])) or of_row or usual or grid.layout.unit or own_unit
        if not _is_number(row[name]):
            yield amounts_in(row[name])
        elif unit != own_unit and _is_bare(cells[place]):
            yield {unit: float(row[name])}
        else:
            yield {}


def _is_number(text: str) -> bool:
    return text.isascii() and len(text) < 30 and text.removeprefix("-").replace(".", "", 1).isdigit()


def _is_bare(cell: Cell) -> bool:
    return bool(number_readings(name_of(cell) if isinstance(cell, str) else cell))


def _column_of_units(grid: Grid, place: int) -> int | None:
    """SAP and others give each row's unit in the next column."""
    beside = place + 1
    if beside == len(grid.columns) or grid.column(beside):
        return None
    cells = {name_of(row[beside]) for _, row in grid.held} - {""}
    is_headed_so = fold(grid.headers[grid.columns[beside]]).startswith(("un", "um", "uom", "medida"))
    return beside if is_headed_so and cells and all(map(unit_named, cells)) else None


def _converted(amounts: dict[Unit, float], column: Column, working: WorkingTime) -> str:
    if column.kind == "hours":
        return decimal_text(sum(amount * working.hours_in(unit) for unit, amount in amounts.items()), 4)
    return str(math.ceil(sum(amount * _CALENDAR.hours_in(unit) for unit, amount in amounts.items()) / 24))


def _notes(grid: Grid, name: str, used: set[Unit], working: WorkingTime) -> Iterator[str]:
    words = {"file": grid.sheet.label, "column": grid.headers[name]}
    if "minutes" in used and grid.layout.unit != "minutes":
        yield Text("{file}, column {column}: minutes were turned into hours.", **words)
    if used & {"days", "weeks"}:
        yield Text(
            "{file}, column {column}: a day was taken as {hours} hours of one team, from calendar.day_hours.",
            hours=working.day_hours,
            **words,
        )
    if "weeks" in used:
        yield Text("{file}, column {column}: a week was taken as {days} days.", days=working.week_days, **words)
