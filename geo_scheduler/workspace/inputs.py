"""The tables and settings as stored parts, and the merging of two people's edits."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from geo_scheduler.model import Table, Tables
from geo_scheduler.tables.matrix import SEPARATOR, PackedRow, cells_of

SETTINGS = "settings"
PREFIX = "table:"
WIDE = 100  # columns; the rows of a wider table are packed in memory


def table_json(table: Table) -> dict[str, Any]:
    return {"columns": list(table.columns), "rows": [cells_of(row, table.columns) for row in table.rows]}


def table_from(stored: bytes) -> Table:
    table = json.loads(stored)
    columns = tuple(table["columns"])
    index = {column: n for n, column in enumerate(columns)}

    def row(cells: list[str]) -> Mapping[str, str]:
        if len(cells) > WIDE and (packed := SEPARATOR.join(cells)).count(SEPARATOR) == len(cells) - 1:
            return PackedRow(index, packed)
        return dict(zip(columns, cells, strict=True))

    return Table(columns, tuple(map(row, table["rows"])))


def tables_parts(tables: Tables) -> dict[str, Any]:
    return {SETTINGS: tables.settings} | {PREFIX + name: table_json(table) for name, table in tables.tables.items()}


def tables_from(parts: Mapping[str, bytes]) -> Tables:
    tables = {name.removeprefix(PREFIX): table_from(part) for name, part in parts.items() if name.startswith(PREFIX)}
    return Tables(tables, json.loads(parts.get(SETTINGS, b"{}")))


def differences(one: Tables, other: Tables) -> list[str]:
    """Return the names of the tables that differ, with "settings" if those do."""
    names = dict.fromkeys([*one.tables, *other.tables])
    tables = [name for name in names if _cells(one.tables.get(name)) != _cells(other.tables.get(name))]
    return [*tables, SETTINGS] if one.settings != other.settings else tables


def _cells(table: Table | None) -> dict[str, Any] | None:
    return None if table is None else table_json(table)


def clashes(original: Tables, one: Tables, other: Tables) -> list[str]:
    """Return what both changed, each in its own way."""
    both = set(differences(original, other)) & set(differences(one, other))
    return [name for name in differences(original, one) if name in both]


def taking(tables: Tables, names: Iterable[str], source: Tables) -> Tables:
    """Return `tables` with the named ones as they are in `source`. The road file goes with the settings."""
    names = set(names)
    merged = {**tables.tables, **{name: table for name, table in source.tables.items() if name in names}}
    kept = {name: table for name, table in merged.items() if name in source.tables or name not in names}
    return replace(source if SETTINGS in names else tables, tables=kept)
