"""Reading `after` and `equipment`: lists of names, under headings that users may have had for remarks of their own."""

import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from functools import cached_property

from geo_scheduler.model import Table, Text

from ..reading.cells import name_of
from ..reading.dates import date_readings
from ..reading.references import Names
from ..schema import Column
from ..words import closest, listed, shown, table_word
from .latecomers import candidates, is_nothing

SEARCHED = 200  # cells of a column that are compared with every name; a column of remarks has thousands


class Known:
    """The names that a column's cells may hold."""

    def __init__(self, names: Collection[str]) -> None:
        self.names = names
        self._spelling = Names(names)

    def in_cell(self, text: str) -> tuple[str, ...]:
        """Return a cell's names, spelt as where they are defined. A comma parts them unless it belongs to one."""
        if self._proper(text) in self.names:
            return (self._proper(text),)
        names: list[str] = []
        for part in re.split(r"[;\n]", text):
            pieces = [self._proper(piece) for piece in part.split(",")]
            is_a_list = self._proper(part) not in self.names and any(piece in self.names for piece in pieces)
            names += pieces if is_a_list else [self._proper(part)]
        return tuple(dict.fromkeys(filter(None, names)))

    def _proper(self, text: str) -> str:
        return self._spelling.proper(name_of(text))

    def is_a_slip(self, name: str) -> bool:
        """Whether an unknown name is nearly a known one, or is coded as they are."""
        if date_readings(name) and not name.isdigit():
            return False
        return _pattern(name) in self._patterns or bool(closest(name, self.names))

    @cached_property
    def _patterns(self) -> set[str]:
        return set(map(_pattern, self.names)) - {""}


def _pattern(name: str) -> str:
    """Return what codes such as OS-12 and OS-345 share. Words have none, and a bare number's is its length."""
    if name.isdigit():
        return "9" * len(name)
    if len(name) == 1 and name.isalpha():
        return "a"
    return re.sub(r"\d+", "9", name.casefold()) if re.search(r"\d", name) else ""


@dataclass(frozen=True)
class NameColumn:
    """A table's column of names, if it has one that is ours. `header` is its heading as typed."""

    heading: str
    header: str
    known: Known

    def names(self, cells: Mapping[str, str]) -> tuple[str, ...]:
        text = cells.get(self.heading, "") if self.heading else ""
        return () if is_nothing(text) and text not in self.known.names else self.known.in_cell(text)


def name_column(
    table: Table, name: str, column: Column, known: Known, fits: Callable[[str], bool], notes: list[str]
) -> NameColumn:
    """Find the column in which at least half the filled cells have a name that is known, or that `fits`."""
    ours = ""
    for heading in candidates(table, column):
        filled = (row.get(heading, "") for row in table.rows)
        cells = [text for text in filled if text in known.names or not is_nothing(text)]
        if not cells:
            continue
        if not ours and _are_mostly_names(cells, known, fits):
            ours = heading
            continue
        words = Text(
            'In the column "{column}" of {table}, these are kept but not read as {meaning}: {cells}.',
            column=heading,
            table=table_word(name),
            meaning=Text("names of works") if column.refers == "works" else Text("names in the equipment table"),
            cells=listed([shown(text) for text in dict.fromkeys(cells)], 5),
        )
        notes.append(words)
    return NameColumn(ours, table.headers.get(ours, ours), known)


def _are_mostly_names(cells: list[str], known: Known, fits: Callable[[str], bool]) -> bool:
    lists = [known.in_cell(text) for text in cells]
    doubtful = [names for names in lists if not any(name in known.names for name in names)]
    if 2 * len(doubtful) <= len(cells):
        return True
    tried = doubtful[:SEARCHED]
    foreign = sum(not any(map(fits, names)) for names in tried) / len(tried)
    return 2 * foreign * len(doubtful) <= len(cells)
