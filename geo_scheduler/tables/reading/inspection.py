"""What calamine does not tell of a sheet: its size before loading, cells that it would pass as empty, and its marks."""

import io
import posixpath
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import reduce
from typing import NamedTuple
from xml.etree.ElementTree import Element, fromstring
from xml.parsers.expat import ParserCreate

from geo_scheduler.model import Text

from .. import limits
from .sheet import Marks, Span, refusal
from .units import Unit, unit_named, unit_of_format

UNCALCULATED = "#FORMULA"  # stands for a formula that was saved without its result
_PADS = re.compile("00+")  # a number format that shows 7 as 007


@dataclass
class Findings:
    """`texts` replace cells: errors such as #N/A, and numbers shown with leading zeros. Their places count from 0."""

    height: int = 0
    width: int = 0
    texts: dict[tuple[int, int], str] = field(default_factory=dict)
    marks: Marks = field(default_factory=Marks)


def check_extent(label: str, findings: Findings) -> None:
    """Refuse a sheet before calamine fills memory with the empty cells up to a far one."""
    if findings.height * findings.width > limits.SHEET_CELLS:
        problem = Text(
            "The sheet has {rows} rows by {columns} columns, more than the limit of {limit} cells.",
            rows=findings.height,
            columns=findings.width,
            limit=limits.SHEET_CELLS,
        )
        raise refusal(label, problem, Text("Delete stray cells far from the table, or save it as CSV."))


class Style(NamedTuple):
    """What a cell's style adds to its value. `padding` is the width to which a number is filled with zeros."""

    padding: int = 0
    unit: Unit | None = None
    struck: bool = False

    @classmethod
    def of(cls, number_format: str, *, struck: bool) -> "Style":
        return cls(len(number_format) if _PADS.fullmatch(number_format) else 0, unit_of_format(number_format), struck)

    def apply(self, found: Findings, row: int, column: int, number: str) -> None:
        """Record the style of a filled cell. `number` is its value, if that is one."""
        if self.padding and number.isdigit():
            found.texts[row, column] = number.zfill(self.padding)
        if self.unit and number:
            found.marks.units[row + 1, column] = self.unit
        if self.struck:
            found.marks.struck.add((row + 1, column))


def _xlsx_styles(styles: Element) -> dict[bytes, Style]:
    """Return the styles that add something, by their numbers."""
    codes = {code.get("numFmtId"): code.get("formatCode", "") for code in styles.iterfind("{*}numFmts/*")}
    strikes = (font.find("{*}strike") for font in styles.iterfind("{*}fonts/*"))
    struck = {str(n) for n, mark in enumerate(strikes) if mark is not None and mark.get("val") not in ("0", "false")}
    used = (
        Style.of(codes.get(style.get("numFmtId"), ""), struck=style.get("fontId") in struck)
        for style in styles.iterfind("{*}cellXfs/*")
    )
    return {b"%d" % n: style for n, style in enumerate(used) if any(style)}


def xlsx_parts(members: Mapping[str, bytes]) -> dict[str, tuple[bytes, dict[bytes, Style]]]:
    """Return each sheet's XML, with the workbook's styles."""
    members = {name.replace("\\", "/").lower(): content for name, content in members.items()}
    if "xl/workbook.xml" not in members:
        return {}
    links = {link.get("Id"): link.get("Target", "") for link in fromstring(members["xl/_rels/workbook.xml.rels"])}
    styles = _xlsx_styles(fromstring(members.get("xl/styles.xml", b"<none/>")))
    parts = {}
    for sheet in fromstring(members["xl/workbook.xml"]).iterfind("{*}sheets/*"):
        target = next(links.get(value, "") for key, value in sheet.items() if key.endswith("}id"))
        path = posixpath.normpath(posixpath.join("/xl", target))[1:].lower()
        parts[sheet.get("name", "")] = members.get(path, b""), styles
    return parts


_OPENING = rb"<(?:\w+:)?c(?=\s)(?=[^<>]*\sr=[\"']([A-Za-z]+)(\d+))"
_FILLED = re.compile(_OPENING + rb"[^<>]*(?<!/)>")
_VALUE = rb"(?:<(?:\w+:)?f\b[^<>]*(?:/>|>[^<]*</(?:\w+:)?f>))?<(?:\w+:)?v>([^<]*)"
_ERROR = re.compile(_OPENING + rb'[^<>]*\st="e"[^<>]*>' + _VALUE)
_UNCALCULATED = re.compile(_OPENING + rb'(?![^<>]*\st="str")[^<>]*><f\b[^<>]*>[^<]*</f>(?:<v ?/>|<v></v>)?</c>')
_STYLED = re.compile(_OPENING + rb'(?=[^<>]*\ss="(\d+)")([^<>]*)(?<!/)>(?:' + _VALUE + rb")?")
_HIDDEN = re.compile(rb'<(?:\w+:)?(row|col)\s(?=[^<>]*hidden="(?:1|true)")([^<>]*)>')


def _place(letters: bytes, digits: bytes) -> tuple[int, int]:
    return int(digits) - 1, reduce(lambda total, letter: 26 * total + letter - 64, letters.upper(), 0) - 1


def inspect_xlsx(xml: bytes, styles: Mapping[bytes, Style]) -> Findings:
    found, columns = Findings(), set()
    for cell in _FILLED.finditer(xml):
        columns.add(cell[1])
        found.height = max(found.height, int(cell[2]))
    found.width = max((_place(letters, b"1")[1] + 1 for letters in columns), default=0)
    for letters, digits, error in _ERROR.findall(xml) if b't="e"' in xml else ():
        found.texts[_place(letters, digits)] = error.decode()
    for letters, digits in _UNCALCULATED.findall(xml) if b"</f>" in xml else ():
        found.texts[_place(letters, digits)] = UNCALCULATED
    for letters, digits, style, attributes, value in _STYLED.findall(xml) if styles else ():
        if style in styles:
            is_number = not re.search(rb'\st="[^n]', attributes)
            styles[style].apply(found, *_place(letters, digits), value.decode() if is_number else "")
    for kind, attributes in _HIDDEN.findall(xml) if b"hidden=" in xml else ():
        given = {name: int(number) for name, number in re.findall(rb'\b(r|min|max)="(\d+)"', attributes)}
        if kind == b"row":
            found.marks.hidden_rows.add(given.get(b"r", 0))
        else:
            found.marks.hidden_columns.update(range(given.get(b"min", 1) - 1, min(given.get(b"max", 0), found.width)))
    return found


def inspect_xls(data: bytes) -> dict[str, Findings]:
    import xlrd

    book = xlrd.open_workbook(file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
    styles = [
        Style.of(
            getattr(book.format_map.get(style.format_key), "format_str", "") or "",
            struck=style.font_index < len(book.font_list) and bool(book.font_list[style.font_index].struck_out),
        )
        for style in book.xf_list
    ]
    sheets = {}
    for sheet in book.sheets():
        found = sheets[sheet.name] = Findings()  # the format itself keeps a sheet small
        found.marks.hidden_rows = {row + 1 for row, info in sheet.rowinfo_map.items() if info.hidden}
        found.marks.hidden_columns = {column for column, info in sheet.colinfo_map.items() if info.hidden}
        for row in range(sheet.nrows):
            for column, cell in enumerate(sheet.row(row)):
                if cell.ctype == xlrd.XL_CELL_ERROR:
                    found.texts[row, column] = xlrd.error_text_from_code.get(cell.value, "#N/A")
                elif cell.value != "":
                    number = str(cell.value).removesuffix(".0") if cell.ctype == xlrd.XL_CELL_NUMBER else ""
                    styles[cell.xf_index].apply(found, row, column, number)
    return sheets


class _OdsWalk:
    """Follows rows and cells through `content.xml`, where one element may stand for a million alike."""

    def __init__(self) -> None:
        self.sheets: dict[str, Findings] = {}
        self.found = Findings()
        self.row = self.next_row = self.column = 0
        self.cell: tuple[int, Mapping[str, str]] | None = None  # the place of one whose shown text is awaited
        self.style = ""  # the one being declared
        self.struck: set[str] = set()
        self.column_styles: list[str] = []
        self.is_hidden = False

    def start(self, tag: str, given: Mapping[str, str]) -> None:
        if tag == "style:style":
            self.style = given.get("style:name", "")
        elif tag == "style:text-properties" and given.get("style:text-line-through-style", "none") != "none":
            self.struck.add(self.style)
        elif tag == "table:table":
            self.found = self.sheets[given.get("table:name", "")] = Findings()
            self.next_row = 0
            self.column_styles = []
        elif tag == "table:table-column":
            self._declare_columns(given)
        elif tag == "table:table-row":
            self.row, self.column = self.next_row, 0
            self.next_row += int(given.get("table:number-rows-repeated", 1))
            self.is_hidden = given.get("table:visibility", "visible") != "visible"
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            self._start_cell(given)

    def _declare_columns(self, given: Mapping[str, str]) -> None:
        first = len(self.column_styles)
        count = min(int(given.get("table:number-columns-repeated", 1)), limits.COLUMNS - first)
        self.column_styles += [given.get("table:default-cell-style-name", "")] * count
        if given.get("table:visibility", "visible") != "visible":
            self.found.marks.hidden_columns.update(range(first, first + count))

    def _start_cell(self, given: Mapping[str, str]) -> None:
        place = self.column
        self.column += int(given.get("table:number-columns-repeated", 1))
        self.cell = place, given
        if "office:value-type" in given:
            self.found.height, self.found.width = self.next_row, max(self.found.width, self.column)
        rows, columns = (int(given.get(f"table:number-{way}-spanned", 1)) for way in ("rows", "columns"))
        if rows > 1 or columns > 1:
            self.found.marks.merged.append(Span(self.row + 1, place, self.row + rows, place + columns - 1))

    def text(self, shown: str) -> None:
        if not self.cell or not shown.strip():
            return
        (place, given), self.cell = self.cell, None
        padded = re.fullmatch(r"0\d+", shown) and given.get("office:value") == shown.lstrip("0")
        if padded or (given.get("calcext:value-type") == "error" and "office:value-type" in given):
            self.found.texts[self.row, place] = shown
        if self.is_hidden:
            self.found.marks.hidden_rows.add(self.row + 1)
        unit = unit_named(re.sub(r"[\d.,]", "", shown)) if given.get("office:value-type") == "float" else None
        for column in range(place, min(self.column, limits.COLUMNS)):
            usual = self.column_styles[column] if column < len(self.column_styles) else ""
            style = Style(unit=unit, struck=given.get("table:style-name", usual) in self.struck)
            style.apply(self.found, self.row, column, given.get("office:value", ""))


def inspect_ods(xml: bytes) -> dict[str, Findings]:
    walk, parser = _OdsWalk(), ParserCreate()
    parser.StartElementHandler, parser.CharacterDataHandler = walk.start, walk.text
    parser.Parse(xml, True)
    return walk.sheets
