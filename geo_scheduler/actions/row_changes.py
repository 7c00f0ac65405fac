"""A change to the tables as a JSON value, from which it can be undone without losing what was changed since."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from geo_scheduler.model import Table, Tables
from geo_scheduler.tables.editing import with_settings
from geo_scheduler.tables.schema import TABLES, flatten

Row = Mapping[str, str]
Pair = Sequence[Row | None]  # a row before and after, either of which may be missing


def changes_to_undo(before: Tables, after: Tables) -> dict[str, Any]:
    """Return the rows that differ, the columns that are new, and the old values of the settings that differ."""
    names = [name for name in {**before.tables, **after.tables} if before.tables.get(name) != after.tables.get(name)]
    was, now = flatten(before.settings), flatten(after.settings)
    return {
        "rows": {name: _pairs(name, before.rows(name), after.rows(name)) for name in names},
        "columns": {name: [c for c in _columns(after, name) if c not in _columns(before, name)] for name in names},
        "settings": {key: was.get(key) for key in was | now if was.get(key) != now.get(key)},
    }


def _columns(tables: Tables, name: str) -> tuple[str, ...]:
    return tables.tables.get(name, Table()).columns


def _filled(row: Row) -> dict[str, str]:
    return {column: text for column, text in row.items() if text}


def _lacking_in(rows: Iterable[Row], others: Iterable[Row]) -> list[Row]:
    """Return the rows that `others` lack. A row that is there twice counts twice."""
    left = Counter(frozenset(_filled(row).items()) for row in others)
    lacking: list[Row] = []
    for row in map(_filled, rows):
        left[frozenset(row.items())] -= 1
        if left[frozenset(row.items())] < 0:
            lacking.append(row)
    return lacking


def _key(name: str, row: Row) -> list[str]:
    return [row.get(column, "") for column in TABLES[name].key]


def _pairs(name: str, before: Sequence[Row], after: Sequence[Row]) -> list[Pair]:
    """Pair the rows that have one key, so that a changed row goes back in its own place."""
    added = _lacking_in(after, before)
    pairs: list[Pair] = []
    for old in _lacking_in(before, after):
        new = next((row for row in added if TABLES[name].key and _key(name, row) == _key(name, old)), None)
        if new is not None:
            added.remove(new)
        pairs.append([old, new])
    return pairs + [[None, new] for new in added]


def undone(tables: Tables, change: Mapping[str, Any]) -> Tables:
    """Return the tables without a change. A cell that has been changed again since is left as it is."""
    for name, pairs in change["rows"].items():
        if pairs:
            rows = list(tables.rows(name))
            for old, new in pairs:
                _undo_pair(name, rows, old, new)
            tables = _with_table(tables, name, rows, change.get("columns", {}).get(name, ()))
    return with_settings(tables, change["settings"]) if change.get("settings") else tables


def _undo_pair(name: str, rows: list[Row], old: Row | None, new: Row | None) -> None:
    if new is None:
        rows += [old] if old else []
    elif old is None:
        if places := [place for place, row in enumerate(rows) if _filled(row) == new]:
            del rows[places[-1]]
    else:
        same = [place for place, row in enumerate(rows) if _key(name, row) == _key(name, new)]
        for place in [place for place in same if _filled(rows[place]) == new][:1] or same[:1]:
            row = rows[place]
            untouched = (column for column in {**old, **new} if row.get(column, "") == new.get(column, ""))
            rows[place] = {**row, **{column: old.get(column, "") for column in untouched}}


def _with_table(tables: Tables, name: str, rows: Sequence[Row], new_columns: Sequence[str]) -> Tables:
    """The columns that the change brought go too, unless they have been used since."""
    unused = {column for column in new_columns if not any(row.get(column) for row in rows)}
    kept = tuple(column for column in _columns(tables, name) if column not in unused)
    if not rows and not kept:
        return tables.without(name)
    tables = replace(tables, tables={**tables.tables, name: Table(kept)})
    return tables.with_rows(name, ({c: text for c, text in row.items() if c not in unused} for row in rows))
