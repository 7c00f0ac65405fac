"""The input as tables of text: what files are read into, and what a workspace stores."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Self


@dataclass(frozen=True)
class Table:
    """One table in its clean form: English names, ISO dates, decimal points, "" for an empty cell.

    Unknown columns keep their names and cells as typed. `file` and `numbers` say where each row
    came from; without `numbers`, the rows follow a header in row 1.
    """

    columns: tuple[str, ...] = ()
    rows: tuple[Mapping[str, str], ...] = ()
    file: str = field(default="", compare=False)
    numbers: tuple[int, ...] = field(default=(), compare=False)
    headers: Mapping[str, str] = field(default_factory=dict, compare=False)  # each column's header as typed


@dataclass(frozen=True)
class Tables:
    """Every table by name, and the settings nested as in `settings.toml`, with JSON values only.

    A relative road file is looked for in `folder`. `notes` say how doubtful input was read.
    """

    tables: Mapping[str, Table] = field(default_factory=dict)
    settings: Mapping[str, Any] = field(default_factory=dict)
    folder: Path = field(default=Path(), compare=False)
    notes: tuple[str, ...] = field(default=(), compare=False)

    def rows(self, name: str) -> tuple[Mapping[str, str], ...]:
        return self.tables.get(name, Table()).rows

    def with_rows(self, name: str, rows: Iterable[Mapping[str, str]]) -> Self:
        """Return a copy in which the named table holds these rows, and any new columns they bring."""
        rows, known = tuple(rows), self.tables.get(name, Table()).columns
        columns = tuple(dict.fromkeys([*known, *(column for row in rows for column in row)]))
        filled = tuple({column: row.get(column, "") for column in columns} for row in rows)
        return replace(self, tables={**self.tables, name: Table(columns, filled)})

    def adding(self, name: str, rows: Iterable[Mapping[str, str]]) -> Self:
        return self.with_rows(name, [*self.rows(name), *rows])
