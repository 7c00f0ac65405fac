"""Rows that are only layout: headers on each page, the headings of sections, totals, and a remark below."""

import re
from collections.abc import Collection, Sequence
from itertools import islice
from typing import TypeAlias

from geo_scheduler.model import Text

from ..checking.rows import Report
from ..schema import Column
from ..words import spans
from .cells import name_of
from .headers import Header
from .numbers import hours_readings
from .sheet import Cell, Sheet
from .units import amounts_in

Numbered: TypeAlias = tuple[int, list[Cell]]
Columns: TypeAlias = Sequence[Column | None]

TOTAL = re.compile(  # SAP marks its totals with stars
    r"(grand |sub-? ?)?(totals?|totais|totales|soma|suma|sum)\b:?( \w+){0,3}(: ?\d*)?|\*{1,4}", re.IGNORECASE
)
_SUMMED_DEGREES = re.compile(r"-?(\d{4,5}|[2-9]\d\d)([.,]\d+)?")  # too large for degrees, too small for UTM


def without_headings(
    sheet: Sheet, header: Header, rows: Sequence[tuple[int, Sequence[Cell]]], report: Report
) -> list[tuple[int, Sequence[Cell]]]:
    """Drop the header where a new page repeats it, rows of mere dashes, and a heading merged across the table."""
    width = sum(map(bool, header.typed))
    top = islice(sheet.rows(), max(0, header.number - 3), header.number)
    repeated = {texts for row in top if len(texts := _texts(row)) > 1}
    firsts = {"-", *(texts[0] for texts in repeated)}

    def is_layout(texts: tuple[str, ...]) -> bool:
        return texts in repeated or set(texts) == {"-"}

    rows = [(number, row) for number, row in rows if _label(row) not in firsts or not is_layout(_texts(row))]
    across = {span.top for span in sheet.marks().merged if 2 * (span.right - span.left) >= max(width, 3)}
    sections = {number for number, row in rows if number in across and len(_texts(row)) == 1}
    if sections:
        report.notes.append(Text("{file}: left out as headings: row {rows}.", file=sheet.label, rows=spans(sections)))
    return [(number, row) for number, row in rows if number not in sections]


def _texts(row: Sequence[Cell]) -> tuple[str, ...]:
    return tuple(filter(None, map(name_of, row)))


def _label(row: Sequence[Cell]) -> str:
    return next(filter(None, map(name_of, row)), "")


def is_labelled_total(row: Sequence[Cell]) -> bool:
    return bool(TOTAL.fullmatch(_label(row)))


def without_totals(
    file: str, columns: Columns, rows: list[Numbered], labelled: Collection[int], names: Collection[str], report: Report
) -> list[Numbered]:
    """Drop totals, and a remark below the table.

    The rows numbered in `labelled` begin like a total. `names` are those of works, one of which may be called Total.
    """
    dropped = {number for number, row in rows if number in labelled and _is_total(columns, row, names)}
    rows = [(number, row) for number, row in rows if number not in dropped]
    while len(rows) > 1 and (_is_remark(columns, rows) or _is_bare_total(columns, [row for _, row in rows])):
        dropped.add(rows.pop()[0])
    if dropped:
        report.notes.append(Text("{file}: left out as totals or remarks: row {rows}.", file=file, rows=spans(dropped)))
    return rows


def _is_total(columns: Columns, row: Sequence[Cell], names: Collection[str]) -> bool:
    if _label(row) in names:
        return False
    cells = zip(columns, map(name_of, row), strict=True)
    _, *others = ((column, text) for column, text in cells if text not in ("", "-"))
    if not others:  # alone, Soma may be a town
        return _label(row).lower().startswith(("tota", "*"))
    degrees = [text for column, text in others if column and column.kind == "coordinate"]
    if degrees and not any(_SUMMED_DEGREES.fullmatch(text) for text in degrees):
        return False
    return all(column is None or _could_be_a_sum(column, text) for column, text in others)


def _could_be_a_sum(column: Column, text: str) -> bool:
    is_a_number = hours_readings(text) or amounts_in(text)
    return column.kind not in ("date", "moment", "month") and column.refers != "works" and bool(is_a_number)


def _is_remark(columns: Columns, rows: Sequence[Numbered]) -> bool:
    """Whether the last row is a lone sentence, set apart from the table."""
    lone = [(number, texts) for number, row in rows[-5:] if len(texts := _texts(row)) == 1]
    if not lone or lone[-1][0] != rows[-1][0] or sum(bool(column and column.required) for column in columns) < 2:
        return False
    table_ends = max((number for number, _ in rows[-6:] if number not in dict(lone)), default=rows[-1][0])
    return " " in lone[-1][1][0] and rows[-1][0] - table_ends > sum(number > table_ends for number, _ in lone)


def _is_bare_total(columns: Columns, rows: Sequence[Sequence[Cell]]) -> bool:
    """Whether the last row has no label and no phase number, and holds the sum of a column of hours."""
    filled = {place: column for place, column in enumerate(columns) if column and name_of(rows[-1][place])}
    if len(rows) < 3 or any(one.name == "phase" or (one.required and one.name != "hours") for one in filled.values()):
        return False
    for place in (place for place, column in filled.items() if column.kind == "hours"):
        readings = [hours_readings(row[place]) or "0" for row in rows]
        hours = [float(each if isinstance(each, str) else min(each.values(), key=float)) for each in readings]
        if abs(sum(hours[:-1]) - hours[-1]) < 0.051:
            return True
    return False
