"""What a CSV file's cells must be for Excel to show them rightly, since it asks nothing on a double click."""

import re
from collections.abc import Callable, Iterable, Iterator
from functools import cache

from geo_scheduler.model import Table

from .schema import TABLES

_WITH_DECIMAL_COMMAS = ("pt_BR", "es")
_NUMBERS = {
    *(c.name for layout in TABLES.values() for c in layout.columns if c.kind in ("number", "hours", "coordinate")),
    *("capacity", "programmed", "forecast", "reserved", "net", "chance", "customer_hours", "move_hours"),
    *("hours_there", "hours_before", "hours_after", "customer_hours_before", "customer_hours_after"),
}
_DECIMAL = re.compile(r"-?[0-9]+\.[0-9]+")
_SPOILT = re.compile(  # what would lose its zeros or its last digits, or turn into a date or a number
    r"0[0-9]+|[0-9]{12,}|[0-9]+[eE][0-9]+|[0-9]{1,2}[/-][0-9]{1,2}|[0-9]+\.[0-9]*0"
)


def delimiter_of(language: str) -> str:
    return ";" if language in _WITH_DECIMAL_COMMAS else ","


def kept_as_text(text: str) -> str:
    """Write 000123 as `="000123"`, which reads back as it was."""
    return f'="{text}"' if _SPOILT.fullmatch(text) else text


def _with_a_comma(text: str) -> str:
    """1,125 could be read as over a thousand, and 1,1250 cannot."""
    if not _DECIMAL.fullmatch(text):
        return text
    return text.replace(".", ",") + "0" * (text[-4:-3] == ".")


def for_excel(table: Table, rows: Iterable[Iterable[str]], language: str) -> Iterator[list[str]]:
    """Yield a table's rows. Only our own numbers change their mark: users' columns stay as typed."""
    is_square = bool(table.rows) and set(table.columns[1:]) == {row.get(table.columns[0]) for row in table.rows}
    number: Callable[[str], str] = cache(_with_a_comma) if language in _WITH_DECIMAL_COMMAS else str
    writers = [
        number if (place > 0 if is_square else name in _NUMBERS) else kept_as_text
        for place, name in enumerate(table.columns)
    ]
    for row in rows:
        yield [write(text) for write, text in zip(writers, row, strict=True)]
