"""Finding a sheet's header, and what each heading says by itself."""

import re
from collections.abc import Mapping
from functools import partial
from itertools import islice
from typing import NamedTuple

from ..schema import Layout
from ..schema.office_headings import LIKELY, NEEDING_A_UNIT, ORDER_NUMBERS
from ..words import fold, gist
from .cells import from_text_file, name_of
from .header_rows import joined
from .naming import NAMING
from .sheet import Sheet
from .units import BRACKETS, split_heading, unit_named

UNUSED = "none"  # in the `headers` table: keep this column, but read nothing from it
GUESS = 10  # a heading that is no surer than this counts only if its cells bear it out
_LAST_GUESS = 10_000  # for a unit alone, since "Dias" may as well count the days waited
SEARCHED_ROWS = 40
_PRIORITY_AND_SCALE = re.compile(r"priori(dade?|ty)\W+(de )?\d", re.IGNORECASE)
_HOUR_REMARKS = re.compile(r"(em|en|in)?(h|hs|hrs?|horas?|hours?|hh?(mm)?|total|ida|oneway)")


class Header(NamedTuple):
    number: int  # of its last row; 0 in a sheet with nothing in it
    typed: list[str]


def meaning(typed: str, layout: Layout, mapped: Mapping[str, str]) -> tuple[int, str]:
    """Return how surely a heading names a column, 0 being surest, and that column or ""."""
    if (word := fold(typed)) in mapped:
        return 0, mapped[word] if mapped[word] in layout.offered else ""
    remark = "" if word in layout.spellings else fold("".join(BRACKETS.findall(typed)))
    word = fold(BRACKETS.sub("", typed)) if remark else word
    column = layout.by_name.get(layout.spellings.get(word, ""))
    if column is None or (remark and column.kind == "hours" and not _HOUR_REMARKS.fullmatch(remark)):
        return _likely_meaning(typed, layout)
    usual = word in (fold(column.name), fold(column.heading("pt_BR")))
    return 1 if typed == column.name else 2 + (not usual) + 2 * bool(remark), column.name


def _likely_meaning(typed: str, layout: Layout) -> tuple[int, str]:
    stem, unit = split_heading(typed)
    is_plain = all(unit_named(remark) or _HOUR_REMARKS.fullmatch(fold(remark)) for remark in BRACKETS.findall(typed))
    if unit and is_plain and (name := layout.durations.get(stem)):  # (per team) changes what the numbers mean
        return GUESS if stem or unit == "hours" or BRACKETS.search(typed) else _LAST_GUESS, name
    if "work" in layout.by_name and gist(typed) in ORDER_NUMBERS:
        return GUESS, "work"
    if "importance" in layout.by_name and _PRIORITY_AND_SCALE.match(typed):
        return GUESS, "importance"
    for name in LIKELY if layout.name in ("works", "phases", "sites") else ():
        column = layout.by_name.get(name)
        if column and column.kind == "hours":
            rank = LIKELY[name].get(stem) if is_plain and (unit or stem not in NEEDING_A_UNIT) else None
        else:
            rank = LIKELY[name].get(gist(BRACKETS.sub("", typed))) if column else None
        if rank is not None:
            return GUESS + 1 + rank, name
    return 0, ""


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
            return False, wide, widest == 1 and (bool(known) or fold(words[0]) in NAMING)
        return True, len(known), wide

    best = max(top, key=merit, default=Header(0, []))
    return best if layout.matrix else _with_its_other_rows(best, top, layout, mapped)


def _with_its_other_rows(best: Header, top: list[Header], layout: Layout, mapped: Mapping[str, str]) -> Header:
    """Join the row above, and the two below, where they are parts of the header."""
    rows = {header.number: header.typed for header in top}
    join = partial(joined, column_of=lambda typed: meaning(typed, layout, mapped)[1], layout=layout)
    if both := join(rows.get(best.number - 1, []), best.typed, above=True):
        best = Header(best.number, both)
    for _ in range(2):
        below = min((number for number in rows if number > best.number), default=0)
        if both := join(best.typed, rows.get(below, []), above=False):
            best = Header(below, both)
    return best
