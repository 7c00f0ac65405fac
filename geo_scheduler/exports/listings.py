"""Results as tables.

Spreadsheets and scripts may read a column by its position. So a column that joins a released file comes last,
after the user's own.
"""

import re
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from geo_scheduler.model import NO_ROAD, Case, Piece, Position, Regions, Schedule, Table, Travel, WorkState
from geo_scheduler.model.breaks import with_breaks_said
from geo_scheduler.model.outages import (
    announced_window,
    customers_of,
    date_of,
    group_of,
    is_announced,
    minutes_without_power,
    notify_by,
    sharing,
)
from geo_scheduler.tables import schedule_table
from geo_scheduler.tables.matrix import SEPARATOR, PackedRow
from geo_scheduler.tables.schedule import ANNOUNCED_COLUMNS, BREAK_COLUMNS
from geo_scheduler.tables.writing import decimal_text, table_of

from .names import Extras
from .stops import StopExtras, describe_stop, phase_of, point_of_stop, time_text

OUTAGE_COLUMNS = (
    *("date", "start", "end", "town", "address", "description"),
    *("work", "phase", "teams", "fixed", "notify_by", "lat", "lon"),
)
NOTICE_COLUMNS = (*ANNOUNCED_COLUMNS, "customers", "announced", "customer_hours")


class Listing(NamedTuple):
    """Rows of values that are still numbers and dates, for a CSV file or a sheet."""

    columns: tuple[str, ...]
    rows: list[tuple[Any, ...]]

    def table(self) -> Table:
        return table_of(self.columns, self.rows)


def plan_listing(case: Case) -> Listing:
    columns, works = ("month", "work", "hours", "base"), case.problem.works
    extras = Extras(columns, (work.extra for work in works.values()))
    rows = [
        (f"{part.month:%Y-%m}", part.work, part.minutes / 60, part.base, *extras.cells(works[part.work].extra))
        for part in case.plan.allocations
    ]
    return Listing((*columns, *extras.columns), rows)


def capacity_listing(case: Case) -> Listing:
    figures = ("capacity", "programmed", "forecast", "reserved", "net")
    rows = [
        (f"{load.month:%Y-%m}", load.base, *(getattr(load, name) / 60 for name in figures), load.net < 0, load.extended)
        for load in case.plan.months
    ]
    return Listing(("month", "base", *figures, "peak", "extended"), rows)


def status_table(states: Iterable[WorkState]) -> Table:
    rows = ((one.work, one.state, one.next_date, one.hours_left, one.reason.strip()) for one in states)
    return table_of(("work", "state", "next_date", "hours_left", "reason"), rows)


def full_schedule_table(case: Case, schedule: Schedule) -> Table:
    """Return `schedule_table` with the unknown columns of works, phases and teams."""
    table = schedule_table(with_breaks_said(case, schedule))
    extras = StopExtras(case, (*table.columns, "took_over_from", "replanned_from", *ANNOUNCED_COLUMNS))
    if not extras.columns:
        return table
    last = [name for name in table.columns if name in (*BREAK_COLUMNS, *ANNOUNCED_COLUMNS)]
    first = [name for name in table.columns if name not in last]
    rows = (
        (*map(row.get, first), *extras.of(row["work"], row["phase"], row["team"]), *map(row.get, last))
        for row in table.rows
    )
    return table_of((*first, *extras.columns, *last), rows)


def outage_listing(case: Case, schedule: Schedule) -> Listing:
    """Return the pieces during which customers are without power, by date and place.

    Those of a shared outage are together, and only the first has the customers, so that a sum counts them once.
    """
    problem = case.problem
    together = {piece: sharing(problem, piece, schedule) for piece in schedule.pieces if phase_of(case, piece).outage}

    def place(piece: Piece) -> tuple[Any, ...]:
        first = together[piece][0]
        shared = (group_of(problem, piece), together[piece].index(piece))
        return first.day, describe_stop(case, first)[0], first.when, shared

    pieces = sorted(together, key=place)
    last = (*NOTICE_COLUMNS, "outage_group") if problem.outage_groups else NOTICE_COLUMNS
    extras = StopExtras(case, (*OUTAGE_COLUMNS, *last))
    rows = [
        (
            *_outage_cells(case, piece, together[piece]),
            *extras.of(piece.work, piece.phase, piece.teams[0]),
            *_notice_cells(case, schedule, piece, together[piece]),
            *([group_of(problem, piece)] if problem.outage_groups else []),
        )
        for piece in pieces
    ]
    listing = Listing((*OUTAGE_COLUMNS, *extras.columns, *last), rows)
    listing = _said_once(listing, "customers", [str(phase_of(case, piece).customers) for piece in pieces])
    return _said_once(listing, "outage_group", [group_of(problem, piece) for piece in pieces])


def _outage_cells(case: Case, piece: Piece, together: Sequence[Piece]) -> tuple[Any, ...]:
    return (
        *(date_of(piece), time_text(piece.start), time_text(piece.end)),
        *describe_stop(case, piece),
        *(piece.work, piece.phase, "; ".join(piece.teams), phase_of(case, piece).fixed_date is not None),
        notify_by(case.problem, together[0]),
        *_coordinates(point_of_stop(case, piece)),
    )


def _notice_cells(case: Case, schedule: Schedule, piece: Piece, together: Sequence[Piece]) -> tuple[Any, ...]:
    problem = case.problem
    window = announced_window(problem, piece, schedule)
    today = problem.today_at(problem.works[piece.work].base)
    if not problem.record:  # files are as of the day that they were replanned from
        today = max(today, schedule.replanned_from or today)
    customers = customers_of(problem, together) if piece == together[0] else 0
    return (
        *(map(time_text, window) if window else ("", "")),
        customers or None,
        is_announced(problem, together, today),
        round(customers * minutes_without_power(problem, together) / 60, 1) if customers else None,
    )


def _said_once(listing: Listing, name: str, read: Sequence[str]) -> Listing:
    """Put our column `name` in the place of the user's own of that name, where that holds only what was `read`."""
    repeats = (
        place
        for place, column in enumerate(listing.columns)
        if re.fullmatch(rf"{name} \(\d+\)", column, re.IGNORECASE)
        and all(row[place] in ("", text) for row, text in zip(listing.rows, read, strict=True))
    )
    theirs = next(repeats, None)
    if theirs is None or name not in listing.columns:
        return listing
    ours = listing.columns.index(name)
    order = [ours if place == theirs else place for place in range(len(listing.columns)) if place != ours]
    return Listing(tuple(listing.columns[n] for n in order), [tuple(row[n] for n in order) for row in listing.rows])


def outage_table(case: Case, schedule: Schedule) -> Table:
    return outage_listing(case, schedule).table()


def _coordinates(point: tuple[float, float] | None) -> list[str]:
    return [decimal_text(degrees, 7) for degrees in point] if point else ["", ""]


def sites_table(positions: Mapping[str, Position], regions: Regions | None = None) -> Table:
    """Return what `locate` writes or, given regions, each site with its region and town too."""
    rows = []
    for site in dict.fromkeys([*positions, *(regions.of_site if regions else ())]):
        found = positions.get(site, Position(None, "none"))
        home = (regions.of_site.get(site, ""), found.town) if regions else ()
        rows.append((site, *_coordinates(found.point), *home, found.precision, found.note))
    return table_of(("site", "lat", "lon", *(("region", "town") if regions else ()), "precision", "note"), rows)


def proximity_table(regions: Regions) -> Table:
    names = list(regions.proximity)
    rows = ((name, *(near.get(other) for other in names)) for name, near in regions.proximity.items())
    return table_of((_corner("region", names), *names), rows)


def _corner(word: str, names: Container[str]) -> str:
    return _corner(f"{word}_", names) if word in names else word


def travel_table(travel: Travel, decimals: int = 1) -> Table:
    """Return the minutes between sites. A cell is empty where no road leads."""
    columns = (_corner("site", travel.sites), *travel.sites)
    index = {column: n for n, column in enumerate(columns)}
    rows = zip(travel.sites, _travel_texts(travel, decimals), strict=True)
    return Table(columns, tuple(PackedRow(index, site + SEPARATOR + text) for site, text in rows))


class _Texts(dict[int, str]):
    """The text of each distinct time, counted in its last decimal place."""

    def __init__(self, decimals: int) -> None:
        self.decimals, self[-1] = decimals, ""

    def __missing__(self, units: int) -> str:
        return self.setdefault(units, decimal_text(units / 10**self.decimals, self.decimals))


def _travel_texts(travel: Travel, decimals: int) -> Iterator[str]:
    texts = _Texts(decimals)
    for minutes in travel.minutes:
        units = np.where(minutes < NO_ROAD, np.rint(minutes.astype(float) * 10**decimals), -1).astype(int)
        yield SEPARATOR.join(map(texts.__getitem__, units.tolist()))
