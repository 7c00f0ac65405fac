"""Cells as a file holds them."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import date, time, timedelta
from pathlib import PurePath
from typing import TypeAlias

from geo_scheduler.model import Fault, InputError, Text

from .. import limits

Cell: TypeAlias = str | float | date | time | timedelta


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

    @property
    def title(self) -> str:
        """The name by which to remember it. Every workbook has a Sheet1, so that goes with its file's name."""
        unnamed = re.fullmatch(r"(sheet|planilha|plan|folha|página|hoja) ?\d+", self.name, re.IGNORECASE)
        return f"{PurePath(self.file).stem} {self.name}" if unnamed and not self.delimiter else self.name


def refusal(file: str, problem: str, cure: str, row: int | None = None) -> InputError:
    return InputError([Fault(file, row, "", problem, cure)])


def check_size(file: str, size: int, limit: int) -> None:
    if size > limit:
        problem = Text("The file is larger than the limit of {limit} MB.", limit=limit // limits.MEGABYTE)
        raise refusal(file, problem, Text("Save a copy with only the tables and rows that are needed."))


def column_letters(place: int) -> str:
    """Return a spreadsheet's name for a column, counted from 0."""
    return (column_letters(place // 26 - 1) if place >= 26 else "") + chr(ord("A") + place % 26)
