"""The input tables as a workbook to fill in, with notes and drop-down lists. It reads back unchanged."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from datetime import datetime, time
from decimal import Decimal
from typing import Any

from geo_scheduler.model import Table, Tables, Text
from geo_scheduler.tables.checking.setting_values import setting_text
from geo_scheduler.tables.checking.values import BadValue, value_of
from geo_scheduler.tables.matrix import cells_of
from geo_scheduler.tables.schema import NOTES, SETTINGS, SETTINGS_SHEET, TABLES, Column, Layout, setting_for
from geo_scheduler.tables.writing import portable_settings

from .book import HEADER, Book

SPARE_ROWS = 2000  # below the data, that have the drop-down lists too
TEMPLATE = {
    "works": "work deadline type importance town address lat lon materials_date estimated_hours base lead_team skills "
    "description after",
    "phases": "work phase hours teams fixed_date shift outage customers wait_days outage_group equipment town address "
    "lat lon",
    "teams": "team base skills workdays day_start day_hours overtime_hours break_start",
    "bases": "base town address lat lon",
    "absences": "team first_day last_day reason",
    "announcements": "work phase date start end",
    "equipment": "equipment count base",
    "reserves": "type month hours base",
    "places": "place lat lon state",
}
_EXAMPLE_SETTINGS = ("calendar.sat.day_hours", "types.EM.emergency")  # of those that hold a name
_DATES = ("date", "moment")
_NUMBERS = ("whole", "number", "hours", "coordinate")


def template_workbook(language: str = "en") -> bytes:
    """Return the usual tables, empty."""
    return tables_workbook(
        Tables({name: Table(tuple(columns.split())) for name, columns in TEMPLATE.items()}), language
    )


def tables_workbook(tables: Tables, language: str = "en") -> bytes:
    """Return a sheet for each table, one for the settings, and one of notes."""
    book = Book(language)
    present = {name: tables.tables[name] for name in TABLES if tables.tables.get(name, Table()).columns}
    for name, table in present.items():
        _add_table(book, TABLES[name], table, present)
    _add_settings(book, tables)
    headings = (Text("Table"), Text("Column"), Text("Required"), Text("Meaning"))
    book.sheet(NOTES.heading(language), headings, _notes(present, language))
    return book.content()


def _cell(column: Column | None, text: str) -> Any:
    """Return a date or a number where the spreadsheet can hold it exactly, else the text."""
    if column and column.kind == "forecast":
        return re.sub(r"\.\d{3}\b", r"\g<0>0", text)  # 1.125 could be read as over a thousand, and 1.1250 cannot
    if column and text and column.kind in (*_DATES, *_NUMBERS):
        with suppress(BadValue):
            value = value_of(Column("", "", "number", low=-1e15) if column.kind in _NUMBERS else column, text)
            if isinstance(value, datetime) and value.tzinfo:
                return text
            return text if isinstance(value, Decimal) and len(value.as_tuple().digits) > 15 else value
    return text


def _add_table(book: Book, layout: Layout, table: Table, present: Mapping[str, Table]) -> None:
    declared = layout.by_name if table.rows else layout.offered  # a filled latecomer keeps its heading and its cells
    columns = [layout.matrix if n and layout.matrix else declared.get(name) for n, name in enumerate(table.columns)]
    headings = [
        column.heading(book.language) if column and column.name else name
        for name, column in zip(table.columns, columns, strict=True)
    ]
    rows = (list(map(_cell, columns, cells_of(row, table.columns))) for row in table.rows)
    sheet = book.sheet(layout.heading(book.language), headings, rows)
    optional = book.style(HEADER | {"bg_color": "#DCE4EE", "font_color": "#1F3A5F", "bold": False})
    for place, column in enumerate(columns):
        if column is None or layout.matrix:
            continue
        if not column.required:
            sheet.write_string(0, place, headings[place], optional)
        style = book.date if column.kind in _DATES else book.whole if column.kind in _NUMBERS else book.text
        longest = max((len(row.get(column.name, "")) for row in table.rows), default=0)
        if column.kind == "moment":
            _show_times(book, sheet, place, [_cell(column, row.get(column.name, "")) for row in table.rows])
            longest = max(longest, len("2027-03-31 14:00"))
        sheet.set_column(place, place, min(max(longest + 2, len(headings[place]) + 4, 12), 60), style)
        sheet.write_comment(0, place, book.say(column.note), {"x_scale": 1.8})
        if source := _choices(book, layout, column, present):
            # A shift may also be a time, and a name may be added to its own table later.
            rule = {"validate": "list", "source": source, "show_error": column.kind in ("flag", "choice")}
            sheet.data_validation(1, place, len(table.rows) + SPARE_ROWS, place, rule)


def _show_times(book: Book, sheet: Any, place: int, cells: Sequence[Any]) -> None:
    """A date's format hides its time of day, so show it in the cells that have one and in any that is given one."""
    from xlsxwriter.utility import xl_rowcol_to_cell

    style = book.style({"num_format": f"{book.date.num_format} hh:mm", "align": "left", "valign": "top"})
    for number, cell in enumerate(cells, 1):
        if isinstance(cell, datetime) and cell.time() != time():
            sheet.write_datetime(number, place, cell, style)
    rule = {"type": "formula", "criteria": f"=MOD({xl_rowcol_to_cell(1, place)},1)>0", "format": style}
    sheet.conditional_format(1, place, len(cells) + SPARE_ROWS, place, rule)


def _choices(book: Book, layout: Layout, column: Column, present: Mapping[str, Table]) -> str | list[str]:
    from xlsxwriter.utility import xl_col_to_name

    if column.kind == "flag":
        return [book.say(Text("yes")), book.say(Text("no"))]
    if column.choices:
        return [column.choice_heading(choice, book.language) for choice in column.choices]
    if (
        column.kind != "name"
        or column.refers == layout.name
        or column.refers not in ("works", "teams", "bases", "items")
    ):
        return []
    other, table = TABLES[column.refers], present.get(column.refers, Table())
    if other.key[0] not in table.columns:
        return []
    letter = xl_col_to_name(table.columns.index(other.key[0]))
    return f"='{other.heading(book.language)}'!${letter}$2:${letter}${len(table.rows) + SPARE_ROWS}"


def _add_settings(book: Book, tables: Tables) -> None:
    unset = {key: "" for key in SETTINGS if "*" not in key}
    rows = []
    for key, value in (unset | dict.fromkeys(_EXAMPLE_SETTINGS, "") | portable_settings(tables)).items():
        column = setting_for(key)
        rows.append((key, _cell(column, setting_text(value)), column.note if column else ""))
    headings = [*(column.heading(book.language) for column in SETTINGS_SHEET.columns[:2]), Text("Meaning")]
    sheet = book.sheet(SETTINGS_SHEET.heading(book.language), headings, rows)
    sheet.set_column(1, 1, 32)
    for number, (key, _, _) in enumerate(rows, 1):
        if (column := setting_for(key)) and (source := _choices(book, SETTINGS_SHEET, column, {})):
            sheet.data_validation(number, 1, number, 1, {"validate": "list", "source": source})


def _notes(present: Mapping[str, Table], language: str) -> Iterator[tuple[Any, ...]]:
    for name in present:
        layout = TABLES[name]
        yield layout.heading(language), "", name in ("works", "teams", "bases") or None, layout.note
        for column in layout.offered.values():
            yield layout.heading(language), column.heading(language), column.required or None, column.note
