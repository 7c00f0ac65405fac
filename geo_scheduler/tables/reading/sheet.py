"""Cells as a file holds them."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date, time, timedelta
from pathlib import PurePath
from typing import NamedTuple, TypeAlias

from geo_scheduler.model import Fault, InputError, Text

from .. import limits
from .units import Unit

Cell: TypeAlias = str | float | date | time | timedelta


class Span(NamedTuple):
    """Merged cells. Rows are numbered from 1, and columns have places from 0; both ends are included."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass
class Marks:
    """What a person sees in a sheet beside its values. A cell is its row's number and its column's place."""

    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    struck: set[tuple[int, int]] = field(default_factory=set)
    units: dict[tuple[int, int], Unit] = field(default_factory=dict)  # shown by the number's format
    merged: list[Span] = field(default_factory=list)


@dataclass(frozen=True, eq=False)
class Sheet:
    """A text file or a workbook's sheet. `rows` starts at row 1, may be called again, and may raise `InputError`.

    `file` is the file that it came from, `label` how faults name it, and `delimiter` is empty in a workbook.
    """

    file: str
    name: str
    label: str
    rows: Callable[[], Iterable[Sequence[Cell]]]
    delimiter: str = ""
    notes: tuple[str, ...] = ()
    hidden: bool = False
    marks: Callable[[], Marks] = Marks

    @property
    def title(self) -> str:
        """The name by which to remember it. Every workbook has a Sheet1, so that goes with its file's name."""
        unnamed = re.fullmatch(r"(sheet|planilha|plan|folha|página|hoja) ?\d+", self.name, re.IGNORECASE)
        return f"{PurePath(self.file).stem} {self.name}" if unnamed and not self.delimiter else self.name


def fill_merged(rows: list[list[Cell]], merged: Iterable[Span]) -> None:
    """Let a merged cell hold for all its rows."""
    for span in merged:
        for cells in rows[span.top : span.bottom]:
            if span.left < min(len(cells), len(rows[span.top - 1])):
                cells[span.left] = rows[span.top - 1][span.left]


def refusal(file: str, problem: str, cure: str, row: int | None = None) -> InputError:
    return InputError([Fault(file, row, "", problem, cure)])


def check_size(file: str, size: int, limit: int) -> None:
    if size > limit:
        problem = Text("The file is larger than the limit of {limit} MB.", limit=limit // limits.MEGABYTE)
        raise refusal(file, problem, Text("Save a copy with only the tables and rows that are needed."))


def column_letters(place: int) -> str:
    """Return a spreadsheet's name for a column, counted from 0."""
    return (column_letters(place // 26 - 1) if place >= 26 else "") + chr(ord("A") + place % 26)
