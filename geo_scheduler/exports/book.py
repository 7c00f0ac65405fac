"""Writing formatted sheets. Text is always written as text, so a name that begins with `=` is no formula."""

import io
from collections.abc import Iterable, Sequence
from datetime import date, datetime
from typing import Any

from geo_scheduler.locale import translate
from geo_scheduler.model import Text

HEADER = {"bold": True, "font_color": "#FFFFFF", "bg_color": "#1F3A5F"}
RIGHT = {"align": "right", "indent": 2, "valign": "top"}  # clear of the filter's button, and of the next column
WARNING = {"bg_color": "#FCE4D6", "font_color": "#9C3A00"}
WIDEST = 44  # characters
LINE = 15  # points
LONGEST_TEXT = 32_767


class Book:
    """A workbook in one language."""

    def __init__(self, language: str) -> None:
        import xlsxwriter

        self.language, self.file = language, io.BytesIO()
        self.workbook = xlsxwriter.Workbook(self.file, {"in_memory": True})
        self.workbook.set_properties({"created": datetime(2000, 1, 1)})  # the same result gives the same bytes
        self.style = self.workbook.add_format
        self.header, self.number_header = self.style(HEADER), self.style(HEADER | RIGHT)
        self.text = self.style({"num_format": "@", "valign": "top"})
        self.prose = self.style({"text_wrap": True, "valign": "top"})
        self.whole, self.decimal = self.style(RIGHT), self.style(RIGHT | {"num_format": "0.00"})
        day = "dd/mm/yyyy" if language == "pt_BR" else "yyyy-mm-dd"
        self.date = self.style({"num_format": day, "align": "left", "valign": "top"})

    def say(self, text: str) -> str:
        return translate(text, self.language)

    def sheet(self, name: str, headings: Sequence[str], rows: Iterable[Sequence[Any]]) -> Any:
        """Add a sheet with a frozen, filtered header and columns to fit, set to print one page wide."""
        sheet = self.workbook.add_worksheet(self.say(name))
        widths, numeric, count = [len(self.say(heading)) + 5 for heading in headings], set(), 0
        for count, row in enumerate(rows, 1):
            longest = 0
            for column, value in enumerate(row):
                if value is not None and value != "":
                    width = self._write(sheet, count, column, value)
                    widths[column], longest = max(widths[column], width + 2), max(longest, width)
                    if not isinstance(value, str | bool | date):
                        numeric.add(column)
            if longest > WIDEST:  # not every spreadsheet makes room for wrapped text by itself
                sheet.set_row(count, LINE * min(20, 1 + longest // (WIDEST - 8)))
        for column, heading in enumerate(headings):
            self._write_text(
                sheet, 0, column, self.say(heading), self.number_header if column in numeric else self.header
            )
            sheet.set_column(column, column, min(widths[column], WIDEST))
        sheet.hide_gridlines(0)  # that is, print them too
        sheet.freeze_panes(1, 1)
        sheet.autofilter(0, 0, count, len(headings) - 1)
        sheet.repeat_rows(0)
        sheet.set_landscape()
        sheet.set_paper(9)  # A4
        sheet.set_margins(0.4, 0.4, 0.5, 0.7)
        sheet.fit_to_pages(1, 0)
        sheet.set_footer("&L&A&R&P / &N")
        return sheet

    def _write(self, sheet: Any, row: int, column: int, value: Any) -> int:
        """Write a cell, and return its width."""
        if isinstance(value, bool):
            value = Text("yes") if value else Text("no")
        if isinstance(value, str):
            text = self.say(value) if isinstance(value, Text) else value
            self._write_text(sheet, row, column, text, self.prose if len(text) > WIDEST else self.text)
            return len(text)
        if isinstance(value, date):
            sheet.write_datetime(row, column, value, self.date)
            return 10
        sheet.write_number(row, column, float(value), self.decimal if isinstance(value, float) else self.whole)
        return 3 + (7 if isinstance(value, float) else len(str(value)))

    def _write_text(self, sheet: Any, row: int, column: int, text: str, style: Any) -> None:
        text = text[:LONGEST_TEXT]
        if text.startswith("<r>") and text.endswith("</r>"):  # XlsxWriter would take it for its own XML
            sheet.write_rich_string(row, column, text[0], text[1], text[2:], style)
        else:
            sheet.write_string(row, column, text, style)

    def content(self) -> bytes:
        self.workbook.close()
        return self.file.getvalue()
