"""Dates that are years from the rest, which most often are slips."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import suppress
from datetime import date
from itertools import pairwise

from geo_scheduler.model import Table, Text

from ..schema import TABLES
from ..words import listed, spans

GAP_DAYS = 600  # with no date in it. A slip of two years leaves such a gap in any list that covers four months
_OF_THE_PAST = ("progress",)


def far_dates(tables: Mapping[str, Table], start: object) -> Iterator[str]:
    """Name the dates that a long gap parts from most of the input's, with the `start` among them."""
    cells = list(_dated_cells(tables))
    begins = _day(str(start))
    days = sorted([day for *_, day in cells] + ([begins] if begins else []))
    runs = [days[:1]]
    for before, day in pairwise(days):
        if (day - before).days > GAP_DAYS:
            runs.append([])
        runs[-1].append(day)
    usual = max(reversed(runs), key=lambda run: (len(run), begins in run))
    far = defaultdict(list)
    for file, heading, number, day in cells:
        if not usual[0] <= day <= usual[-1]:
            far[file, heading].append((number, day))
    for (file, heading), found in far.items():
        yield Text(
            "{file}, column {column}: these dates are years from the rest: {dates} (row {rows}). Check their years.",
            file=file,
            column=heading,
            dates=listed(sorted({str(day) for _, day in found}), 5),
            rows=spans(number for number, _ in found),
        )


def _dated_cells(tables: Mapping[str, Table]) -> Iterator[tuple[str, str, int, date]]:
    for name, table in tables.items():
        dated = (column.name for column in TABLES[name].columns if column.kind in ("date", "moment"))
        for column in (column for column in dated if column in table.columns and name not in _OF_THE_PAST):
            for place, row in enumerate(table.rows):
                if day := _day(row[column]):
                    origin = table.origin(place, name)
                    yield origin.file, table.headers.get(column, column), origin.row or 0, day


def _day(text: str) -> date | None:
    with suppress(ValueError):
        return date.fromisoformat(text[:10])
    return None
