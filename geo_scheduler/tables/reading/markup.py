"""What systems save as `.xls` that is no workbook: a web page, one packed as MHTML, or Excel 2003's XML."""

import codecs
import email
import re
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import datetime
from html.parser import HTMLParser
from pathlib import PurePath
from xml.etree.ElementTree import Element, ParseError, fromstring

from geo_scheduler.model import Text

from .. import limits
from .inspection import Findings, Style, check_extent
from .sheet import Cell, Sheet, Span, fill_merged, refusal
from .text_files import as_utf8

_MARKUP = re.compile(
    r"\s*(<(\?xml|!|(html|table|meta|head|body|div|style|workbook|h\d|p|font|center)\b)|mime-version:)"
)
_EXCEL_2003 = "urn:schemas-microsoft-com:office:spreadsheet"
_HIDDEN = re.compile(r"display\s*:\s*none")


def is_markup(data: bytes) -> bool:
    top = data[:400].replace(b"\0", b"").lstrip(codecs.BOM_UTF8 + codecs.BOM_UTF16)
    return bool(_MARKUP.match(top.decode("latin-1").lower()))


@dataclass
class _Table:
    """A table as it is filled, cell by cell."""

    label: str
    name: str = ""
    hidden: bool = False
    rows: list[list[Cell]] = field(default_factory=list)
    found: Findings = field(default_factory=Findings)

    def put(self, row: int, column: int, cell: Cell) -> None:
        self.found.height = max(self.found.height, row + 1)
        self.found.width = max(self.found.width, column + 1)
        check_extent(self.label, self.found)
        self.rows += [[] for _ in range(row + 1 - len(self.rows))]
        self.rows[row] += [""] * (column + 1 - len(self.rows[row]))
        self.rows[row][column] = cell

    def merge(self, row: int, column: int, down: int, across: int) -> None:
        if down or across:
            self.found.marks.merged.append(Span(row + 1, column, row + 1 + down, column + across))

    def sheet(self, file: str, name: str, label: str, notes: tuple[str, ...]) -> Sheet:
        for (row, column), text in self.found.texts.items():
            self.rows[row][column] = text
        for cells in self.rows:
            cells += [""] * (self.found.width - len(cells))
        fill_merged(self.rows, self.found.marks.merged)
        return Sheet(file, name, label, lambda: self.rows, "", notes, self.hidden, lambda: self.found.marks)


def markup_sheets(file: str, data: bytes) -> list[Sheet]:
    """Return a sheet for each table."""
    notes: tuple[str, ...] = ()
    tables = []
    for page in _pages(data):
        content, notes = as_utf8(file, page)
        text = content.decode()
        is_excel = _EXCEL_2003 in text[:2000] and re.search(r"<(\w+:)?Workbook\b", text[:2000])
        tables += _worksheets(file, text) if is_excel else _html_tables(file, text)
    tables = [table for table in tables if any(map(any, table.rows))]
    if not tables:
        problem = Text("This is a web page or XML, with no table in it.")
        raise refusal(file, problem, Text("Open it in your spreadsheet, and save a copy as .xlsx."))
    if len(tables) == 1 and not tables[0].name:
        return [tables[0].sheet(file, PurePath(file).stem, file, notes)]
    names = [table.name or f"table {number}" for number, table in enumerate(tables, 1)]
    return [table.sheet(file, name, f"{file} [{name}]", notes) for table, name in zip(tables, names, strict=True)]


def _pages(data: bytes) -> list[bytes]:
    data = data.removeprefix(codecs.BOM_UTF8).lstrip()
    if not data[:20].lower().startswith(b"mime-version"):
        return [data]
    parts = (part.get_payload(decode=True) for part in email.message_from_bytes(data).walk())
    pages = [part for part in parts if isinstance(part, bytes) and b"<table" in part.lower()]
    return pages or [data]  # SAP leaves out the blank lines that would make it a proper message


def _count(text: str | None, least: int, most: int) -> int:
    return max(least, min(int(text), most)) if text and re.fullmatch(r"[0-9]{1,9}", text) else least


@dataclass
class _OpenTable:
    """Where the parser is in one table. `until` gives the last row of the cell that covers each column."""

    table: _Table
    row: int = -1
    column: int = 0
    cell: int | None = None
    is_struck: bool = False
    until: dict[int, int] = field(default_factory=dict)


class _Html(HTMLParser):
    """Collects a page's tables. Closing tags may be missing, and a table may lie in another's cell."""

    def __init__(self, file: str) -> None:
        super().__init__()
        self.file = file
        self.tables: list[_Table] = []
        self.open: list[_OpenTable] = []

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        given = dict(attrs)
        style = (given.get("style") or "").lower()
        if tag == "table":
            self.tables.append(_Table(self.file))
            self.open.append(_OpenTable(self.tables[-1]))
        if not self.open:
            return
        at = self.open[-1]
        if tag == "tr" or (tag in ("td", "th") and at.row < 0):
            at.row += 1
            at.column = 0
            at.cell = None
            at.is_struck = "line-through" in style
            if _HIDDEN.search(style):
                at.table.found.marks.hidden_rows.add(at.row + 1)
        if tag in ("td", "th"):
            self._start_cell(
                at, _count(given.get("rowspan"), 1, limits.ROWS), _count(given.get("colspan"), 1, limits.COLUMNS)
            )
        if tag in ("br", "p", "div"):
            self.handle_data(" ")
        if at.cell is not None and (at.is_struck or tag in ("s", "strike", "del") or "line-through" in style):
            at.table.found.marks.struck.add((at.row + 1, at.cell))

    def _start_cell(self, at: _OpenTable, rows: int, columns: int) -> None:
        while at.until.get(at.column, -1) >= at.row:
            at.column += 1
        at.cell = at.column
        at.column += columns
        at.until |= dict.fromkeys(range(at.cell, at.column), at.row + rows - 1)
        at.table.put(at.row, at.cell, "")
        at.table.merge(at.row, at.cell, rows - 1, columns - 1)

    def handle_endtag(self, tag: str) -> None:
        if self.open and tag == "table":
            self.open.pop()
        elif self.open and tag in ("td", "th", "tr"):
            self.open[-1].cell = None

    def handle_data(self, data: str) -> None:
        if self.open and (at := self.open[-1]).cell is not None and not self.cdata_elem:
            cells = at.table.rows[at.row]
            cells[at.cell] = re.sub(r"\s+", " ", f"{cells[at.cell]}{data}").lstrip()


def _html_tables(file: str, text: str) -> list[_Table]:
    parser = _Html(file)
    with suppress(AssertionError):  # which is how the parser gives up on a malformed declaration
        parser.feed(text)
        parser.close()
    return parser.tables


def _own(element: Element | None, name: str) -> str:
    return "" if element is None else element.get(f"{{{_EXCEL_2003}}}{name}", element.get(name, ""))


def _worksheets(file: str, text: str) -> list[_Table]:
    text = re.sub(r"&(?!#?\w+;)", "&amp;", re.sub(r"^\s*<\?xml\s.*?\?>", "", text))  # exports forget to escape it
    try:
        book = fromstring("" if "<!ENTITY" in text else text)
    except ParseError as error:
        problem = Text("The workbook is damaged, or has a password.")
        raise refusal(file, problem, Text("Open it in your spreadsheet, and save a copy as .xlsx.")) from error
    styles = {
        _own(style, "ID"): Style.of(
            _own(style.find("{*}NumberFormat"), "Format"), struck=_own(style.find("{*}Font"), "StrikeThrough") == "1"
        )
        for style in book.iterfind("{*}Styles/*")
    }
    return [_worksheet(file, sheet, styles) for sheet in book.iterfind("{*}Worksheet")]


def _worksheet(file: str, sheet: Element, styles: dict[str, Style]) -> _Table:
    name = _own(sheet, "Name")
    table = _Table(f"{file} [{name}]", name, "Hidden" in (sheet.findtext("{*}WorksheetOptions/{*}Visible") or ""))
    row = -1
    for line in sheet.iterfind("{*}Table/{*}Row"):
        row = _count(_own(line, "Index"), row + 2, limits.SHEET_CELLS) - 1
        if _own(line, "Hidden") == "1":
            table.found.marks.hidden_rows.add(row + 1)
        column = -1
        for cell in line.iterfind("{*}Cell"):
            column = _count(_own(cell, "Index"), column + 2, limits.SHEET_CELLS) - 1
            across = _count(_own(cell, "MergeAcross"), 0, limits.COLUMNS)
            if (content := cell.find("{*}Data")) is not None:
                typed = "".join(content.itertext())
                value = _value(_own(content, "Type"), typed)
                table.put(row, column, value)
                table.merge(row, column, _count(_own(cell, "MergeDown"), 0, limits.ROWS), across)
                style = styles.get(_own(cell, "StyleID") or _own(line, "StyleID"), Style())
                style.apply(table.found, row, column, typed if isinstance(value, float) else "")
            column += across
    return table


def _value(kind: str, typed: str) -> Cell:
    with suppress(ValueError):
        if kind == "Number" and re.fullmatch(r"-?[0-9.]{1,30}([eE][+-]?\d\d?)?", typed):
            return float(typed)
        if kind == "DateTime":
            return datetime.fromisoformat(typed)
    return typed
