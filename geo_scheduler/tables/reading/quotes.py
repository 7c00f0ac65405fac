"""Quotation marks that quote nothing, such as an inch mark or one whose end was cut off."""

import csv
import io
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress

from .text_lists import as_csv


def with_strays_escaped(text: str, delimiter: str) -> tuple[str, list[int]]:
    """Return the text with stray marks made part of their cells, and the numbers of the rows that had one.

    A mark is stray where its line is a whole row without it, and with it would break or swallow other whole rows.
    """
    lines = list(io.StringIO(text, newline=""))
    widths = Counter(line.count(delimiter) + 1 for line in lines[:1000] if delimiter in line and '"' not in line)
    if not widths:
        return text, []
    width = widths.most_common(1)[0][0]
    mended = []
    place = number = 0
    while place < len(lines):
        number += 1
        length = 1
        if '"' in lines[place]:
            row, length = _record(lines, place, delimiter)
            literal = lines[place].rstrip("\r\n").split(delimiter)
            if _is_stray(row, literal, lines[place : place + length], delimiter, width):
                lines[place] = as_csv([[_unquoted(cell) for cell in literal]], delimiter)
                mended.append(number)
                length = 1
            elif row is None:
                break
        place += length
    return "".join(lines), mended


def _record(lines: Sequence[str], place: int, delimiter: str) -> tuple[list[str] | None, int]:
    """Return the row that begins on a line, or None if its quoting is broken, and how many lines it takes."""
    reader = csv.reader(
        map(lines.__getitem__, range(place, len(lines))), delimiter=delimiter, skipinitialspace=True, strict=True
    )
    with suppress(csv.Error):
        return next(reader), reader.line_num
    return None, 1


def _is_stray(row: list[str] | None, literal: list[str], lines: Sequence[str], delimiter: str, width: int) -> bool:
    if len(literal) != width:
        return False
    if row is None:  # in the name itself, a person would have to ask
        return not literal[0].startswith('"') or literal[0].count('"') > 1
    if len(lines) == 1:  # two ditto marks make one cell of all that lies between them
        return len(row) < width and literal.count('"') > 1
    are_whole = [line.count(delimiter) + 1 == width for line in lines[1:] if line.strip()]
    if delimiter == ",":  # of which any text may have a few
        return width > 2 and all(are_whole)
    return (width > 2 or delimiter == "\t") and 2 * sum(are_whole) >= len(are_whole)


def _unquoted(cell: str) -> str:
    is_quoted = len(cell) > 1 and cell[0] == cell[-1] == '"' and '"' not in cell[1:-1].replace('""', "")
    return cell[1:-1].replace('""', '"') if is_quoted else cell
