"""The input as tables of text: what files are read into, and what a workspace stores."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, NamedTuple, Self

from .faults import Origin
from .record import Record
from .review import WorkState


@dataclass(frozen=True)
class Table:
    """One table in its clean form: English names, ISO dates, decimal points, "" for an empty cell.

    Unknown columns keep their names and cells as typed. `file` and `numbers` say where each row
    came from; without `numbers`, the rows follow a header in row 1. Rows merged from several files have `origins`.
    """

    columns: tuple[str, ...] = ()
    rows: tuple[Mapping[str, str], ...] = ()
    file: str = field(default="", compare=False)
    numbers: tuple[int, ...] = field(default=(), compare=False)
    headers: Mapping[str, str] = field(default_factory=dict, compare=False)  # each column's header as typed
    origins: tuple[Origin | None, ...] = field(default=(), compare=False)

    def origin(self, place: int, name: str) -> Origin:
        """Return where a row was typed; failing that, its row in the table of this `name`."""
        if self.origins and (merged := self.origins[place]):
            return merged
        return Origin(self.file or name, self.numbers[place] if self.numbers else place + 2)

    def only(self, name: str, wanted: Sequence[bool]) -> "Table":
        """Return the table with some of its rows, each of which still knows where it was typed."""
        places = [place for place, is_wanted in enumerate(wanted) if is_wanted]
        origins = tuple(self.origin(place, name) for place in places) if self.file or self.origins else ()
        return replace(self, rows=tuple(self.rows[place] for place in places), numbers=(), origins=origins)


class Renaming(NamedTuple):
    table: str
    old: str
    new: str


@dataclass(frozen=True)
class Tables:
    """Every table by name, and the settings nested as in `settings.toml`, with JSON values only.

    A relative road file is looked for in `folder`. `notes` say how doubtful input was read.
    A workspace's tables come with its `record`, and hand it what was `renamed` when they are saved.
    Where its works wait for others, `ended` says how and when the archived ones ended.
    """

    tables: Mapping[str, Table] = field(default_factory=dict)
    settings: Mapping[str, Any] = field(default_factory=dict)
    folder: Path = field(default=Path(), compare=False)
    notes: tuple[str, ...] = field(default=(), compare=False)
    record: Record | None = field(default=None, compare=False, repr=False)
    renamed: tuple[Renaming, ...] = field(default=(), compare=False)
    ended: tuple[WorkState, ...] = field(default=(), compare=False, repr=False)
    account: tuple[str, ...] = field(default=(), compare=False, repr=False)  # which files, sheets and rows were read

    def rows(self, name: str) -> tuple[Mapping[str, str], ...]:
        return self.tables.get(name, Table()).rows

    def with_rows(self, name: str, rows: Iterable[Mapping[str, str]]) -> Self:
        """Return a copy in which the named table holds these rows, and any new columns they bring."""
        rows, known = tuple(rows), self.tables.get(name, Table()).columns
        columns = tuple(dict.fromkeys([*known, *(column for row in rows for column in row)]))
        filled = tuple({column: row.get(column, "") for column in columns} for row in rows)
        return replace(self, tables={**self.tables, name: Table(columns, filled)})

    def without(self, name: str) -> Self:
        return replace(self, tables={other: table for other, table in self.tables.items() if other != name})

    def adding(self, name: str, rows: Iterable[Mapping[str, str]]) -> Self:
        return self.with_rows(name, [*self.rows(name), *rows])
