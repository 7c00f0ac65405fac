"""Delimited text, in whichever encoding and with whichever delimiter."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from itertools import islice
from pathlib import PurePath

from geo_scheduler.model import InputError, Text

from .. import limits
from ..schema import SCHEDULE, SETTINGS_SHEET, TABLES
from ..schema.office_headings import LIKELY, ORDER_NUMBERS
from ..words import fold, gist, spans
from .quotes import with_strays_escaped
from .sheet import Sheet, refusal
from .text_lists import Laid, aligned, as_csv, framed, is_rule

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_HEADER_WORDS = {word for layout in (*TABLES.values(), SCHEDULE, SETTINGS_SHEET) for word in layout.spellings}
_OFFICE_WORDS = {word for words in (ORDER_NUMBERS, *LIKELY.values()) for word in words}
_SAMPLE_ROWS = 60
_STRAY_BYTE = re.compile("[\udc80-\udcff]")


def as_utf8(file: str, data: bytes) -> tuple[bytes, tuple[str, ...]]:
    """Return a text file as UTF-8, with a note if its encoding had to be assumed."""
    encoding, notes = _wide_encoding(data), []
    try:
        if encoding:
            data = data.decode(encoding).encode()
        elif not _is_utf8(data):
            data = "".join(map(_from_windows, data.removeprefix(codecs.BOM_UTF8).splitlines(keepends=True))).encode()
            notes.append(Text("{file} is not in UTF-8, and was read as Windows-1252. Check its accents.", file=file))
    except UnicodeError:
        data = b"\0"
    if 0 < data.count(b"\0") < len(data) // 300:  # so few that it is text all the same
        cure = Text("Retype that row's text, or save the file from your spreadsheet as .xlsx.")
        row = data.count(b"\n", 0, data.index(b"\0")) + 1
        raise refusal(file, Text("This row holds an invisible null character."), cure, row)
    if b"\0" in data:
        problem = Text("This is neither a workbook nor text in UTF-8, UTF-16 or Windows-1252.")
        raise refusal(file, problem, Text("Save it from your spreadsheet as .xlsx or as CSV UTF-8."))
    return data.removeprefix(codecs.BOM_UTF8).removeprefix(codecs.BOM_UTF8).rstrip(b"\x1a"), tuple(notes)


def _wide_encoding(data: bytes) -> str:
    if marked := next((encoding for mark, encoding in _MARKS if data.startswith(mark)), ""):
        return marked
    even, odd = data[0:400:2].count(0), data[1:400:2].count(0)
    return "" if abs(odd - even) <= len(data[:400]) // 4 else "utf-16-le" if odd > even else "utf-16-be"


def _is_utf8(data: bytes) -> bool:
    try:
        return data.isascii() or bool(data.decode("utf-8"))
    except UnicodeDecodeError:
        return False


def _from_windows(line: bytes) -> str:
    """Decode a line as Windows-1252, but keep one that is mostly UTF-8: pasted rows leave files with both."""
    text = line.decode("utf-8", "surrogateescape")
    if 2 * len(_STRAY_BYTE.findall(text)) > sum(not char.isascii() for char in text):
        return line.decode("cp1252")
    return _STRAY_BYTE.sub(lambda stray: stray[0].encode("utf-8", "surrogateescape").decode("cp1252"), text)


def text_sheet(file: str, data: bytes) -> Sheet:
    data, notes = as_utf8(file, data)
    if stated := re.match(rb'"?sep=([,;|\t])"?[,;|\t]*(\r\n?|\n)', data[:200], re.IGNORECASE):
        data, delimiter = data[stated.end() :], stated[1].decode()
    else:
        delimiter = _delimiter(data[:500_000].decode("utf-8", "ignore"))
    if laid := None if stated else _laid_out(data, delimiter):
        data, delimiter = as_csv(laid.rows, "|").encode(), "|"
        if laid.outside:
            notes += (Text("{file}: left out as headings: row {rows}.", file=file, rows=spans(laid.outside)),)
    if b'" ' in data and not _parses(file, data, delimiter):
        trimmed = re.sub(rb'" +(?=[%s\r\n]|\Z)' % re.escape(delimiter.encode()), b'"', data)
        data = trimmed if _parses(file, trimmed, delimiter) else data
    if b'"' in data and not laid and len(data) <= limits.FILE_BYTES:
        text, strays = with_strays_escaped(data.decode(), delimiter)
        if strays:
            data = text.encode()
            notes += (
                Text("{file}: a stray quotation mark was kept as text: row {rows}.", file=file, rows=spans(strays)),
            )
    return Sheet(file, PurePath(file).stem, file, partial(_rows, file, data, delimiter), delimiter, notes)


def _laid_out(data: bytes, delimiter: str) -> Laid | None:
    top = data[:20_000].decode("utf-8", "ignore")
    if len(data) > limits.FILE_BYTES:
        return None
    if re.search(r"^\s*[|│┃║¦]", top, re.MULTILINE):
        return framed(data.decode())
    is_delimited = any(sum(map(_is_heading, line.split(delimiter))) > 1 for line in top.splitlines()[:_SAMPLE_ROWS])
    return aligned(data.decode(), _is_heading) if "  " in top and not is_delimited else None


def _is_heading(text: str) -> bool:
    return fold(text) in _HEADER_WORDS or gist(text) in _OFFICE_WORDS


def _delimiter(sample: str) -> str:
    """Choose the delimiter that reveals most known headers, and then the one that gives the evenest rows."""

    def merit(delimiter: str) -> tuple[int, int]:
        rows: list[list[str]] = []
        with suppress(csv.Error):
            rows += islice(csv.reader(io.StringIO(sample, newline=""), delimiter=delimiter), _SAMPLE_ROWS)
        known = [sum(map(_is_heading, row[:100])) for row in rows]
        widths = Counter(len(row) for row in rows if len(row) > 1)
        one_column = any(known) and len(rows[known.index(max(known))]) == 1
        if one_column and delimiter == ",":  # its cells may hold commas
            return max(known), -widths.total()
        return max(known, default=0), max(widths.values(), default=0)

    return max(",;\t|", key=merit)


def _parses(file: str, data: bytes, delimiter: str) -> bool:
    try:
        for _ in _rows(file, data, delimiter):
            pass
    except InputError:
        return False
    return True


def _rows(file: str, data: bytes, delimiter: str) -> Iterator[list[str]]:
    lines, number = io.TextIOWrapper(io.BytesIO(data), encoding="utf-8", newline=""), 0
    try:
        for row in csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True):
            number += 1
            if number > 10 * limits.ROWS or len(row) > 2 * limits.TRAVEL_SITES:  # even if they are all blank
                problem = Text("The file has far more rows or columns than any table.")
                raise refusal(file, problem, Text("Save a copy with only the tables and rows that are needed."))
            yield [] if is_rule(row) else row
    except csv.Error:
        problem = Text("A quotation mark here is not closed, or a cell is far too long.")
        raise refusal(file, problem, Text("Close or remove the quotation mark."), number + 1) from None
