"""Names typed in another letter case, or without their accents, than where they are defined."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import replace
from decimal import Decimal
from functools import lru_cache

from geo_scheduler.model import Problem, Table, Tables

from ..matrix import SEPARATOR, PackedRow
from ..schema import TABLES, Layout
from .numbers import number_text


@lru_cache(maxsize=2**14)
def _loose(name: str) -> str:
    bare = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", name.casefold()))
    return re.sub(r"^(\d+)[.,]0+$", r"\1", bare)  # some programs write team 3 as 3.0


class Names:
    """The names of one kind of thing. In an open list, such as skills, the first spelling met stands."""

    def __init__(self, names: Iterable[str], *, is_open: bool = False) -> None:
        self.is_open, self.alike = is_open, defaultdict[str, list[str]](list)
        for name in dict.fromkeys(names):
            self.alike[_loose(name)].append(name)

    def proper(self, name: str) -> str:
        alike = self.alike[_loose(name)]
        if not alike and self.is_open:
            alike.append(name)
        return alike[0] if len(alike) == 1 else name


def match_names(tables: Tables, known: Mapping[str, Collection[str]] | None = None) -> Tables:
    """Return the tables with each name spelt as where it is defined. Two names that are both defined stay two.

    `known` gives, by table, the names that a project has already. Their spelling wins over that in `tables`.
    """

    def column(table: str, name: str) -> list[str]:
        own = [row.get(name, "") for row in tables.rows(table)]
        earlier = (known or {}).get(table, ())
        spelt, listed = Names(earlier), set(own)
        return [*earlier, *(text for text in own if (proper := spelt.proper(text)) == text or proper in listed)]

    types = tables.settings.get("types", {})
    names = {table: Names(column(table, TABLES[table].key[0])) for table in ("works", "teams", "bases")}
    names["items"] = Names(column("items", "item"), is_open=True)
    of_phases = (f"{names['works'].proper(row.get('work', ''))}/{row.get('phase')}" for row in tables.rows("phases"))
    names["sites"] = Names([*column("works", "work"), *column("bases", "base"), *of_phases])
    names["regions"] = Names(column("proximity", "region"), is_open=True)
    names["types"], names["skills"] = Names(types, is_open=True), Names((), is_open=True)
    ordered = sorted(tables.tables, key=lambda name: name != "teams")  # skills are spelt as teams have them
    matched = {name: _matched(tables.tables[name], TABLES[name], names) for name in ordered if name in TABLES}
    return replace(tables, tables={**tables.tables, **matched})


def spelt_as_in(problem: Problem, schedule: Table) -> Table:
    """Return a schedule with the problem's names, even where a spreadsheet has dropped their zeros."""
    names = {"work": problem.works, "team": problem.teams, "took_over_from": problem.teams}
    spell = {column: _restorer(names[column]) for column in schedule.columns if column in names}
    rows = ({**row, **{column: spell[column](row[column]) for column in spell}} for row in schedule.rows)
    return replace(schedule, rows=tuple(rows))


def _restorer(known: Collection[str]) -> Callable[[str], str]:
    names = Names(known)
    by_value = defaultdict(list)
    for name in known:
        by_value[_as_a_number(name)].append(name)

    def restored(typed: str) -> str:
        name = names.proper(typed)
        alike = by_value[_as_a_number(typed)]
        return alike[0] if name not in known and len(alike) == 1 else name

    return restored


def _as_a_number(name: str) -> str:
    """Return what a spreadsheet makes of a name such as 007 or 1.10."""
    if not re.fullmatch(r"[0-9]+([.,][0-9]+)?", name):
        return name
    return number_text(Decimal(name.replace(",", ".")))


def _matched(table: Table, layout: Layout, names: Mapping[str, Names]) -> Table:
    changes = {}
    for column in layout.columns:
        if column.refers and column.name in table.columns:
            proper = names[column.refers].proper
            for text in dict.fromkeys(row.get(column.name, "") for row in table.rows):
                if text != (new := ";".join(map(proper, text.split(";"))) if column.kind == "names" else proper(text)):
                    changes[column.name, text] = new
    if layout.matrix and table.columns:
        return _matched_square(
            table, {text: new for (_, text), new in changes.items()}, names[layout.columns[0].refers]
        )
    rows = ({name: changes.get((name, text), text) for name, text in row.items()} for row in table.rows)
    return replace(table, rows=tuple(rows)) if changes else table


def _matched_square(table: Table, labels: Mapping[str, str], names: Names) -> Table:
    columns = (table.columns[0], *map(names.proper, table.columns[1:]))
    if (columns == table.columns and not labels) or len(set(columns)) < len(columns):
        return table
    index, rows = {name: place for place, name in enumerate(columns)}, []
    for row in table.rows:
        label, *cells = row.values()
        rows.append(PackedRow(index, SEPARATOR.join([labels.get(label, label), *cells])))
    return replace(table, columns=columns, rows=tuple(rows))
