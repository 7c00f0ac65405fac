"""Lists that were laid out to be read as text: in a frame, as SAP and Markdown draw one, or in aligned columns."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

_BARS = dict.fromkeys(map(ord, "│┃║¦"), "|")
_RULE = re.compile(r"(?=.*?[-=_─━═]{3})[-=_+|:\s\u2500-\u257f]+|\s*(```|~~~)\w*\s*|\|( ?:?-+:? ?\|){2,}\s*")


class Laid(NamedTuple):
    """A row for each line, and the numbers of the lines below the header that lie outside the list."""

    rows: list[list[str]]
    outside: list[int]


def is_rule(row: Sequence[str]) -> bool:
    """Whether a row only draws a line, or is the fence of a block in Markdown."""
    first = next(filter(None, row), "")
    return not first[:1].isalnum() and bool(_RULE.fullmatch(" ".join(row)))


def framed(text: str) -> Laid | None:
    """Return a list whose rows begin and end with a bar. What lies outside, such as each page's title, is left out."""
    lines = ["" if _RULE.fullmatch(line) else line.translate(_BARS).strip() for line in _lines(text)]
    within = [len(line) > 1 and line[0] == line[-1] == "|" for line in lines]
    if 2 * sum(within) < sum(map(bool, lines)) - 6 or sum(within) < 2:
        return None
    if not any(map(_RULE.fullmatch, _lines(text)[:60])):
        return None
    width = Counter(line.count("|") for line, is_in in zip(lines, within, strict=True) if is_in).most_common(1)[0][0]
    header = next(line for line in lines if line.count("|") == width and line[0] == line[-1] == "|")
    rows = [_cells(line, header) if line.startswith("|") else [] for line in lines]
    below = list(enumerate(lines, 1))[lines.index(header) :]
    return Laid(rows, [number for number, line in below if line and not line.startswith("|")])


def _cells(line: str, header: str) -> list[str]:
    """A bar within a cell is told from the frame by its place or, in Markdown, by its backslash."""
    bars = [place for place, char in enumerate(header) if char == "|"]
    if all(line[place : place + 1] == "|" for place in bars) and len(line) == len(header):
        cells = [line[left + 1 : right] for left, right in pairwise(bars)]
    else:
        cells = re.split(r"(?<!\\)\|", line[1:].removesuffix("|"))
    return [re.sub(r"^(\*\*|`)(.*\w.*)\1$", r"\2", cell.strip().replace("\\|", "|")) for cell in cells]


def aligned(text: str, is_heading: Callable[[str], bool]) -> Laid | None:
    """Return a list whose columns are set apart by spaces that run through all its rows."""
    lines = ["" if _RULE.fullmatch(line) else line.rstrip() for line in _lines(text)]
    headers = (n for n, line in enumerate(lines[:60]) if sum(map(is_heading, re.split(r" {2,}", line))) > 1)
    first = next(headers, None)
    if first is None or max(map(len, lines)) > 2000:
        return None
    headings = [found.span() for found in re.finditer(r"\S+( \S+)*", lines[first])]
    used = {place for line in lines[first:] for place, char in enumerate(line) if char != " "}
    gaps = [[n for n in range(end, start) if n not in used] for (_, end), (start, _) in pairwise(headings)]
    if not all(gaps):
        return None
    cuts = [0, *(gap[-1] for gap in gaps), None]
    rows = [[line[left:right].strip() for left, right in pairwise(cuts)] for line in lines[first:]]
    return Laid([[] for _ in range(first)] + rows, [])


def _lines(text: str) -> list[str]:
    return re.split(r"\r\n|\r|\n", text)


def as_csv(rows: Iterable[Sequence[str]], delimiter: str) -> str:
    file = io.StringIO()
    csv.writer(file, delimiter=delimiter).writerows(rows)
    return file.getvalue()
