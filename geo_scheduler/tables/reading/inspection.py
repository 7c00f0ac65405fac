"""What calamine does not tell of a sheet: its size before loading, and cells that it would pass as empty."""

import io
import posixpath
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import reduce
from xml.etree.ElementTree import fromstring
from xml.parsers.expat import ParserCreate

UNCALCULATED = "#FORMULA"  # stands for a formula that was saved without its result
_PADS = re.compile("00+")  # a number format that shows 7 as 007


@dataclass
class Findings:
    """`texts` replace cells: errors such as #N/A, and numbers shown with leading zeros. Places count from 0."""

    height: int = 0
    width: int = 0
    texts: dict[tuple[int, int], str] = field(default_factory=dict)
    merged: list[tuple[tuple[int, int], tuple[int, int]]] = field(default_factory=list)


def xlsx_parts(members: Mapping[str, bytes]) -> dict[str, tuple[bytes, dict[bytes, int]]]:
    """Return each sheet's XML, with the styles that pad numbers with zeros and their widths."""
    members = {name.replace("\\", "/").lower(): content for name, content in members.items()}
    if "xl/workbook.xml" not in members:
        return {}
    links = {link.get("Id"): link.get("Target", "") for link in fromstring(members["xl/_rels/workbook.xml.rels"])}
    styles = fromstring(members.get("xl/styles.xml", b"<none/>"))
    codes = {code.get("numFmtId"): code.get("formatCode", "") for code in styles.iterfind("{*}numFmts/*")}
    used = [codes.get(style.get("numFmtId"), "") for style in styles.iterfind("{*}cellXfs/*")]
    padded = {b"%d" % n: len(code) for n, code in enumerate(used) if _PADS.fullmatch(code)}
    parts = {}
    for sheet in fromstring(members["xl/workbook.xml"]).iterfind("{*}sheets/*"):
        target = next(links.get(value, "") for key, value in sheet.items() if key.endswith("}id"))
        path = posixpath.normpath(posixpath.join("/xl", target))[1:].lower()
        parts[sheet.get("name", "")] = members.get(path, b""), padded
    return parts


_OPENING = rb"<(?:\w+:)?c(?=\s)(?=[^<>]*\sr=[\"']([A-Za-z]+)(\d+))"
_FILLED = re.compile(_OPENING + rb"[^<>]*(?<!/)>")
_VALUE = rb"(?:<(?:\w+:)?f\b[^<>]*(?:/>|>[^<]*</(?:\w+:)?f>))?<(?:\w+:)?v>([^<]*)"
_ERROR = re.compile(_OPENING + rb'[^<>]*\st="e"[^<>]*>' + _VALUE)
_UNCALCULATED = re.compile(_OPENING + rb'(?![^<>]*\st="str")[^<>]*><f\b[^<>]*>[^<]*</f>(?:<v ?/>|<v></v>)?</c>')
_STYLED_NUMBER = re.compile(_OPENING + rb'(?![^<>]*\st="[^n])[^<>]*\ss="(\d+)"[^<>]*>' + _VALUE)


def _place(letters: bytes, digits: bytes) -> tuple[int, int]:
    return int(digits) - 1, reduce(lambda total, letter: 26 * total + letter - 64, letters.upper(), 0) - 1


def inspect_xlsx(xml: bytes, padded: Mapping[bytes, int]) -> Findings:
    found, columns = Findings(), set()
    for cell in _FILLED.finditer(xml):
        columns.add(cell[1])
        found.height = max(found.height, int(cell[2]))
    found.width = max((_place(letters, b"1")[1] + 1 for letters in columns), default=0)
    for letters, digits, error in _ERROR.findall(xml) if b't="e"' in xml else ():
        found.texts[_place(letters, digits)] = error.decode()
    for letters, digits in _UNCALCULATED.findall(xml) if b"</f>" in xml else ():
        found.texts[_place(letters, digits)] = UNCALCULATED
    for letters, digits, style, number in _STYLED_NUMBER.findall(xml) if padded else ():
        if style in padded and number.isdigit():
            found.texts[_place(letters, digits)] = number.decode().zfill(padded[style])
    return found


def inspect_xls(data: bytes) -> dict[str, Findings]:
    import xlrd

    book = xlrd.open_workbook(file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
    codes = [getattr(book.format_map.get(style.format_key), "format_str", "") or "" for style in book.xf_list]
    sheets = {}
    for sheet in book.sheets():
        found = sheets[sheet.name] = Findings()  # the format itself keeps a sheet small
        for row in range(sheet.nrows):
            for column, cell in enumerate(sheet.row(row)):
                if cell.ctype == xlrd.XL_CELL_ERROR:
                    found.texts[row, column] = xlrd.error_text_from_code.get(cell.value, "#N/A")
                elif (
                    cell.ctype == xlrd.XL_CELL_NUMBER and cell.value % 1 == 0 and _PADS.fullmatch(codes[cell.xf_index])
                ):
                    found.texts[row, column] = f"{cell.value:.0f}".zfill(len(codes[cell.xf_index]))
    return sheets


class _OdsWalk:
    """Follows rows and cells through `content.xml`, where one element may stand for a million alike."""

    def __init__(self) -> None:
        self.sheets: dict[str, Findings] = {}
        self.found = Findings()
        self.row = self.next_row = self.column = 0
        self.cell: tuple[tuple[int, int], Mapping[str, str]] | None = None  # whose shown text is awaited

    def start(self, tag: str, given: Mapping[str, str]) -> None:
        if tag == "table:table":
            self.found = self.sheets[given.get("table:name", "")] = Findings()
            self.next_row = 0
        elif tag == "table:table-row":
            self.row, self.column = self.next_row, 0
            self.next_row += int(given.get("table:number-rows-repeated", 1))
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            place = self.row, self.column
            self.column += int(given.get("table:number-columns-repeated", 1))
            self.cell = place, given
            if "office:value-type" in given:
                self.found.height, self.found.width = self.next_row, max(self.found.width, self.column)
            if (span := int(given.get("table:number-rows-spanned", 1))) > 1:
                self.found.merged.append((place, (self.row + span - 1, place[1])))

    def text(self, shown: str) -> None:
        if self.cell and shown.strip():
            (place, given), self.cell = self.cell, None
            padded = re.fullmatch(r"0\d+", shown) and given.get("office:value") == shown.lstrip("0")
            if padded or (given.get("calcext:value-type") == "error" and "office:value-type" in given):
                self.found.texts[place] = shown


def inspect_ods(xml: bytes) -> dict[str, Findings]:
    walk, parser = _OdsWalk(), ParserCreate()
    parser.StartElementHandler, parser.CharacterDataHandler = walk.start, walk.text
    parser.Parse(xml, True)
    return walk.sheets
