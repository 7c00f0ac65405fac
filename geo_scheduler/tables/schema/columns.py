"""What is declared about a column and about a table."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, TypeAlias

from ..words import gist, vocabulary

Kind: TypeAlias = Literal[
    "text",
    "name",
    "names",
    "whole",
    "number",
    "hours",
    "coordinate",
    "date",
    "moment",  # a date that may have a time of day
    "dates",
    "month",
    "clock",
    "night_clock",  # a time of day that may run on past 24:00, into the night that follows its date
    "window",
    "shift",
    "weekdays",
    "forecast",  # a number for each day of the week
    "flag",
    "choice",
]
WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")


@dataclass(frozen=True, eq=False)
class Named:
    name: str
    aliases: str  # other names, separated by commas; the first is the Portuguese one

    def heading(self, language: str) -> str:
        """Return the name to show to a speaker of this language. It reads back as the same thing."""
        return self.aliases.split(",")[0] if language == "pt_BR" else self.name


@dataclass(frozen=True, eq=False)
class Column(Named):
    """A column or a setting. `refers` is what its names stand for; `choices` gives each one's other spellings."""

    kind: Kind = "text"
    note: str = ""
    required: bool = False
    may_be_empty: bool = False  # although the column is required
    low: float = 0
    high: float = 1e9
    refers: str = ""
    choices: Mapping[str, str] = field(default_factory=dict)

    @cached_property
    def spellings(self) -> dict[str, str]:
        return vocabulary(dict(self.choices))

    def choice_heading(self, choice: str, language: str) -> str:
        return Named(choice, self.choices.get(choice) or choice).heading(language)


@dataclass(frozen=True, eq=False)
class Layout(Named):
    """A table. No two rows share a `key`. A `matrix` has its first column, then one for each row.

    `latecomers` are columns whose names users' own files may already use for something else. Reading
    leaves them as typed, and checking tells them by their contents.
    """

    note: str
    columns: tuple[Column, ...]
    key: tuple[str, ...] = ()
    matrix: Column | None = None
    latecomers: tuple[Column, ...] = ()
    unit: Literal["minutes"] | None = None  # of its durations, where nothing says otherwise

    @cached_property
    def by_name(self) -> dict[str, Column]:
        return {column.name: column for column in self.columns}

    @cached_property
    def spellings(self) -> dict[str, str]:
        own = vocabulary(dict.fromkeys(self.by_name, ""))
        return vocabulary({column.name: column.aliases for column in self.columns}) | own

    @cached_property
    def durations(self) -> dict[str, str]:
        """The columns of hours, by each heading's gist less its word for hours, where another unit may stand."""
        columns = (column for column in self.columns if column.kind == "hours")
        headings = ((text, column.name) for column in columns for text in (column.name, *column.aliases.split(",")))
        return {gist(re.sub(r"(?i)(\b|_)(hours|horas?)\b", " ", text)): name for text, name in headings}

    @cached_property
    def offered(self) -> dict[str, Column]:
        """Every column that an editor offers."""
        return self.by_name | {column.name: column for column in self.latecomers}

    @cached_property
    def required(self) -> tuple[str, ...]:
        return tuple(column.name for column in self.columns if column.required)
