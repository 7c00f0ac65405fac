"""Finding a sheet's header, and which column each heading means."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from typing import NamedTuple

from geo_scheduler.model import Fault, Text

from ..checking.rows import Report
from ..schema import Layout
from ..words import closest, fold
from .cells import from_text_file, name_of
from .sheet import Sheet, column_letters

UNUSED = "none"  # in the `headers` table: keep this column, but read nothing from it
SEARCHED_ROWS = 40
_BRACKETS = re.compile(r"\(.*?\)|\[.*?\]")
_HOUR_UNITS = re.compile(r"(em|en|in)?(h|hs|hrs?|horas?|hours?|hh?(mm)?|total|ida|oneway)")
_NAMING = (
    *("work", "obra", "trabajo", "site", "name", "nome", "nombre"),
    *("id", "codigo", "code", "os", "no", "numero", "base", "place"),
)


class Header(NamedTuple):
    number: int  # of its row; 0 in a sheet with nothing in it
    typed: list[str]


def meaning(typed: str, layout: Layout, mapped: Mapping[str, str]) -> tuple[int, str]:
    """Return how surely a heading names a column, 0 being surest, and that column or ""."""
    if (word := fold(typed)) in mapped:
        return 0, mapped[word] if mapped[word] in layout.offered else ""
    remark = "" if word in layout.spellings else fold("".join(_BRACKETS.findall(typed)))
    word = fold(_BRACKETS.sub("", typed)) if remark else word
    column = layout.by_name.get(layout.spellings.get(word, ""))
    if column is None or (remark and column.kind == "hours" and not _HOUR_UNITS.fullmatch(remark)):
        return 0, ""  # (min) or (per team) changes what the numbers mean
    usual = word in (fold(column.name), fold(column.heading("pt_BR")))
    return 1 if typed == column.name else 2 + (not usual) + 2 * bool(remark), column.name


def find_header(sheet: Sheet, layout: Layout, mapped: Mapping[str, str]) -> Header:
    """Return the first of the top rows that names most columns. A title has one cell, so a wider row beats it."""
    filled = ((number, row) for number, row in enumerate(sheet.rows(), 1) if any(map(name_of, row)))
    top = [
        Header(number, [from_text_file(name_of(cell)) if sheet.delimiter else name_of(cell) for cell in row])
        for number, row in islice(filled, 5 if layout.matrix else SEARCHED_ROWS)
    ]
    widest = max((sum(map(bool, header.typed)) for header in top), default=0)

    def merit(header: Header) -> tuple[bool, int, bool]:
        words = [typed for typed in header.typed if typed]
        known = {meaning(typed, layout, mapped)[1] for typed in (words[:1] if layout.matrix else words)} - {""}
        wide = 2 * len(words) > widest
        if len(known) < 2 and not (known and layout.matrix and wide):  # one known word may be a title, or a name
            return False, wide, widest == 1 and (bool(known) or fold(words[0]) in _NAMING)
        return True, len(known), wide

    return max(top, key=merit, default=Header(0, []))


def name_columns(sheet: Sheet, header: Header, layout: Layout, mapped: Mapping[str, str], report: Report) -> list[str]:
    """Return a distinct name for each place in the header: a known column's, else the heading itself."""
    claims: dict[str, list[tuple[int, int]]] = defaultdict(list)
    for place, typed in enumerate(header.typed):
        sureness, name = meaning(typed, layout, mapped)
        if name:
            claims[name].append((sureness, place))
    known = {}
    for name, rivals in claims.items():
        (sureness, place), *others = sorted(rivals)
        known[place] = name
        for rival, other in others:
            words = {"one": header.typed[place], "other": header.typed[other], "column": name}
            if rival == sureness:
                problem = Text('The columns "{one}" and "{other}" both mean {column}.', **words)
                report.faults.append(
                    Fault(sheet.label, header.number, words["other"], problem, Text("Rename or delete one."))
                )
            else:
                report.notes.append(
                    Text('{file}: {column} was read from "{one}", not from "{other}".', file=sheet.label, **words)
                )
    _find_key(header.typed, layout, mapped, known)
    unused = [text for place, text in enumerate(header.typed) if place not in known and fold(text) not in mapped]
    report.notes += _near_misses(sheet.label, unused, layout, set(known.values()))
    return _distinct(header.typed, known, layout)


def _near_misses(file: str, unused: Sequence[str], layout: Layout, found: set[str]) -> Iterator[str]:
    absent = {word: name for word, name in layout.spellings.items() if name not in found}
    for typed in unused:
        if near := closest(_BRACKETS.sub("", typed), absent, 84):
            words = {"file": file, "typed": typed, "column": absent[near]}
            yield Text('{file}: the column "{typed}" is kept but not used. Rename it if it means {column}.', **words)


def _find_key(typed: Sequence[str], layout: Layout, mapped: Mapping[str, str], known: dict[int, str]) -> None:
    """Where no heading names a table's own records, take one such as Name or Code."""
    if len(layout.key) == 1 and layout.key[0] not in known.values():
        free = {
            fold(text): place for place, text in enumerate(typed) if place not in known and fold(text) not in mapped
        }
        if word := next((word for word in _NAMING if word in free), ""):
            known[free[word]] = layout.key[0]


def _distinct(typed: Sequence[str], known: Mapping[int, str], layout: Layout) -> list[str]:
    names, taken = [], {*layout.by_name, *known.values()}
    for place, text in enumerate(typed):
        name = text if text and text not in taken else f"{text or 'column'} {column_letters(place)}"
        names.append(known.get(place, name))
        taken.add(name)
    return names
