"""Changing clean tables: edits that follow through to other tables, imports, and what they change."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from geo_scheduler.model import Renaming, Status, Table, Tables

from .checking.latecomers import candidates, status_column, status_of
from .checking.link_columns import Known, name_column
from .checking.phase_sites import work_of_site
from .checking.setting_values import setting_text
from .checking.values import BadValue
from .matrix import cells_of
from .reading.cells import name_of, read_cell
from .reading.dates import DAY_FIRST
from .reading.habits import DATE_ORDER, DECIMAL_MARK, Habits
from .reading.numbers import COMMA, POINT
from .reading.sheet import Cell
from .schema import TABLES, Column, flatten, nest
from .schema.tables import AFTER, EQUIPMENT

# Tables whose rows mean nothing without the record that this column names.
_DEPENDENT = {
    "works": {"phases": "work", "pins": "work", "announcements": "work", "progress": "work", "needs": "work"},
    "teams": {"absences": "team"},
}
_LISTS = {"works": AFTER, "equipment": EQUIPMENT}  # the latecomer that names a table's records


def typed_in(column: Column | None, cell: Cell, language: str) -> str:
    """Return the clean form of what was typed on a screen, which shows numbers and dates in that language's way."""
    chosen = {DATE_ORDER: DAY_FIRST, DECIMAL_MARK: COMMA} if language == "pt_BR" else {DECIMAL_MARK: POINT}
    try:
        return Habits("", "", chosen=chosen).settle(read_cell(column, cell), "")
    except BadValue:
        return name_of(cell)


def with_settings(tables: Tables, changed: Mapping[str, Any]) -> Tables:
    """Return the tables with these settings, by dotted name. None removes one."""
    settings = flatten(tables.settings) | dict(changed)
    return replace(tables, settings=nest({key: value for key, value in settings.items() if value is not None}))


def followed_through(tables: Tables, name: str, renamed: Mapping[str, str], removed: set[str]) -> Tables:
    """Carry the renaming and removal of one table's records over to the rows that name them."""
    tables = replace(tables, renamed=(*tables.renamed, *(Renaming(name, *pair) for pair in renamed.items())))
    kinds = {name, "sites"} if name in ("works", "bases") else {name}
    if renamed and name in _LISTS:
        tables = _renamed_in_lists(tables, name, renamed, removed)
    sites = {**_phase_sites_renamed(tables, renamed), **renamed} if name == "works" else renamed
    for other, table in tables.tables.items():
        if other == name or other not in TABLES:
            continue
        columns = [column for column in TABLES[other].columns if column.refers in kinds]
        owner = _DEPENDENT.get(name, {}).get(other)
        rows = [row for row in table.rows if not owner or row.get(owner) not in removed]
        rows = (
            [_renamed(row, columns, sites, square=bool(TABLES[other].matrix)) for row in rows]
            if renamed and columns
            else rows
        )
        if rows != list(table.rows):
            names = tuple(rows[0]) if TABLES[other].matrix else table.columns
            tables = replace(tables, tables={**tables.tables, other: Table(names, tuple(rows))})
    return tables


def _renamed_in_lists(tables: Tables, name: str, renamed: Mapping[str, str], removed: Collection[str]) -> Tables:
    """Rename records in `after` or `equipment`, unless that column is the user's own. Other cells stay as typed."""
    column = _LISTS[name]
    names = [row.get(TABLES[name].key[0], "") for row in tables.rows(name)]
    known = Known(dict.fromkeys([*names, *renamed, *removed, *(state.work for state in tables.ended)]))
    changed = dict(tables.tables)
    for other in ("works", "phases"):
        table = tables.tables.get(other, Table())
        if (
            candidates(table, column)
            and (found := name_column(table, other, column, known, known.is_a_slip, [])).heading
        ):
            rows = (
                {**row, found.heading: "; ".join(renamed.get(one, one) for one in found.names(row))}
                if not renamed.keys().isdisjoint(found.names(row))
                else row
                for row in table.rows
            )
            changed[other] = replace(table, rows=tuple(rows))
    return replace(tables, tables=changed)


def _phase_sites_renamed(tables: Tables, renamed: Mapping[str, str]) -> dict[str, str]:
    """Return the new names of the sites of these works' phases, wherever a table has them."""
    others = {*(row.get("work") for row in tables.rows("works")), *(row.get("base") for row in tables.rows("bases"))}
    sites = {row.get("site", "") for name in ("corrections", "regions", "travel") for row in tables.rows(name)}
    owners = {site: work_of_site(site) for site in sites - others}
    return {site: renamed[work] + site.removeprefix(work) for site, work in owners.items() if work in renamed}


def _renamed(row: Mapping[str, str], columns: list[Column], new: Mapping[str, str], *, square: bool) -> dict[str, str]:
    cells = {new.get(name, name) if square else name: text for name, text in row.items()}
    for column in columns:
        if text := cells.get(column.name):
            names = text.split(";") if column.kind == "names" else [text]
            cells[column.name] = ";".join(new.get(name, name) for name in names)
    return cells


def with_statuses(tables: Tables, statuses: Mapping[str, Status]) -> Tables:
    """Return the tables with these works' statuses in their cells. A user's own `status` is left alone."""
    works = tables.tables.get("works", Table())
    heading = status_column(works) or ("work status" if "status" in works.columns else "status")
    rows = [
        {**row, heading: statuses[name]}
        if (name := row.get("work", "")) in statuses and status_of(row.get(heading, "")) != statuses[name]
        else row
        for row in works.rows
    ]
    return tables if rows == list(works.rows) else tables.with_rows("works", rows)


@dataclass(frozen=True)
class TableChange:
    """A row that is `added` or `removed`, or one cell that is `changed`."""

    table: str
    kind: str
    row: str
    column: str = ""
    before: str = ""
    after: str = ""


def changes_between(before: Tables, after: Tables) -> Iterator[TableChange]:
    """Yield what differs, matching rows by their keys rather than by their places."""
    for name in TABLES:
        old, new = (tables.tables.get(name, Table()) for tables in (before, after))
        if old is not new:
            yield from _table_changes(name, old, new)
    was, now = (flatten(tables.settings) for tables in (before, after))
    for key in was | now:
        texts = setting_text(was.get(key)), setting_text(now.get(key))
        if texts[0] != texts[1]:
            yield TableChange(
                "settings", "changed" if all(texts) else "added" if texts[1] else "removed", key, "", *texts
            )


def _by_key(name: str, table: Table) -> dict[tuple[str, int], Mapping[str, str]]:
    key, seen, rows = TABLES[name].key or tuple(TABLES[name].by_name), Counter[str](), {}
    for row in table.rows:
        label = ", ".join(filter(None, (row.get(column) for column in key)))
        seen[label] += 1
        rows[label, seen[label]] = row
    return rows


def _table_changes(name: str, old: Table, new: Table) -> Iterator[TableChange]:
    was, now = _by_key(name, old), _by_key(name, new)
    columns = dict.fromkeys(old.columns + new.columns)
    for key in was | now:
        if key not in was or key not in now:
            yield TableChange(name, "added" if key in now else "removed", key[0])
        elif TABLES[name].matrix:  # a row at a time, since there may be millions of cells
            if old.columns != new.columns or cells_of(was[key], old.columns) != cells_of(now[key], new.columns):
                yield TableChange(name, "changed", key[0])
        else:
            cells = ((column, was[key].get(column, ""), now[key].get(column, "")) for column in columns)
            yield from (TableChange(name, "changed", key[0], *cell) for cell in cells if cell[1] != cell[2])
