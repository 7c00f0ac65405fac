"""Workbooks: xlsx, xls and ods."""

import io
import zipfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from typing import TYPE_CHECKING

from geo_scheduler.model import InputError, Text

from .. import limits
from .inspection import Findings, check_extent, inspect_ods, inspect_xls, inspect_xlsx, xlsx_parts
from .sheet import Cell, Marks, Sheet, Span, fill_merged, refusal

if TYPE_CHECKING:
    from python_calamine import CalamineWorkbook

ZIP, XLS = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_UTF8_NAMES = 0x800


@contextmanager
def _intact(file: str) -> Iterator[None]:
    """Turn any failure to unpack or parse into a fault."""
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in calamine is no `Exception`
        problem = Text("The workbook is damaged, or has a password.")
        raise refusal(
            file, problem, Text("Open it in your spreadsheet, and save a copy as .xlsx with no password.")
        ) from error


def unpack(file: str, data: bytes) -> dict[str, bytes]:
    """Return a zip's members. `zipfile` stops at each one's declared size, so a false size gains nothing."""
    with _intact(file), zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = [member for member in archive.infolist() if not member.is_dir()]
        if sum(member.file_size for member in members) > limits.UNPACKED_BYTES:
            limit = limits.UNPACKED_BYTES // limits.MEGABYTE
            problem = Text("The file unpacks to more than the limit of {limit} MB.", limit=limit)
            raise refusal(file, problem, Text("Save a copy with only the tables and rows that are needed."))
        return {_path_of(member): archive.open(member).read(member.file_size + 1) for member in members}


def _path_of(member: zipfile.ZipInfo) -> str:
    """A zip that does not declare its names as UTF-8 may have them so all the same, or in Windows's code page."""
    name = member.filename
    if not member.flag_bits & _UTF8_NAMES:
        typed = name.encode("cp437", "replace")
        try:
            name = typed.decode()
        except UnicodeDecodeError:
            name = typed.decode("cp850")
    return name.replace("\\", "/").lstrip("/")


def is_workbook(members: dict[str, bytes]) -> bool:
    return bool({"[Content_Types].xml", "xl/workbook.xml", "content.xml"} & members.keys())


def workbook_sheets(file: str, data: bytes, members: dict[str, bytes]) -> list[Sheet]:
    """Return the sheets, each loaded when first asked for. `members` is empty for an xls file."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    with _intact(file):
        found = (
            inspect_ods(members["content.xml"]) if "content.xml" in members else {} if members else inspect_xls(data)
        )
        for name, findings in found.items():  # calamine loads all of an ods file at once
            check_extent(f"{file} [{name}]", findings)
        parts = xlsx_parts(members)
        book = CalamineWorkbook.from_filelike(io.BytesIO(repacked(members) if members else data))

    @cache
    def loaded(name: str) -> tuple[list[list[Cell]], Marks]:
        with _intact(file):
            findings = inspect_xlsx(*parts[name]) if parts else found.get(name, Findings())
            check_extent(f"{file} [{name}]", findings)
            return _cells(book, name, findings), findings.marks

    def sheet_called(name: str, *, hidden: bool) -> Sheet:
        return Sheet(
            file, name, f"{file} [{name}]", lambda: loaded(name)[0], hidden=hidden, marks=lambda: loaded(name)[1]
        )

    return [
        sheet_called(sheet.name, hidden=sheet.visible != SheetVisibleEnum.Visible)
        for sheet in book.sheets_metadata
        if sheet.typ == SheetTypeEnum.WorkSheet
    ]


def repacked(members: Mapping[str, bytes]) -> bytes:
    """Return a zip of these files. Calamine refuses a careless one, as where a file has two different times."""
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return packed.getvalue()


def _cells(book: "CalamineWorkbook", name: str, findings: Findings) -> list[list[Cell]]:
    sheet = book.get_sheet_by_name(name)
    stored = sheet.to_python(skip_empty_area=False)
    rows: list[list[Cell]] = [[str(cell).lower() if isinstance(cell, bool) else cell for cell in row] for row in stored]
    for (row, column), text in findings.texts.items():
        rows += [[] for _ in range(row + 1 - len(rows))]
        rows[row] += [""] * (column + 1 - len(rows[row]))
        rows[row][column] = text
    ranges = sheet.merged_cell_ranges or ()
    findings.marks.merged += [Span(top + 1, left, bottom + 1, right) for (top, left), (bottom, right) in ranges]
    fill_merged(rows, findings.marks.merged)
    return rows
