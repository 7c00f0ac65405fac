"""The clean form of one cell, by its column's kind."""

import re
import unicodedata
from collections.abc import Callable
from datetime import date, datetime
from typing import TypeAlias

from ..schema import WEEKDAYS, Column, Kind
from ..words import fold, vocabulary
from ..writing import unguarded
from .dates import (
    DAY_FIRST,
    MONTH_FIRST,
    WEEKDAY_NAMES,
    date_readings,
    is_no_date,
    moment_readings,
    month_readings,
    time_in,
)
from .numbers import COMMA, POINT, clock_reading, hours_readings, number_readings, number_text, with_am_and_pm
from .sheet import Cell

Reading: TypeAlias = str | dict[str, str]  # the clean text, or one for each habit under which the cell makes sense

_INVISIBLE = str.maketrans("\xa0\u202f", "  ", "\u200b\u200e\u200f\u2060\ufeff\xad\u202a\u202c")
_DASHES = dict.fromkeys(map(ord, "‐‑‒–—−"), "-")
_NOTHING = {"-", "--", "n/a", "n/d", "na", "nan", "nat", "null", "none", "\\n"}
_FLAGS = vocabulary({"true": "yes, y, sim, s, sí, verdadeiro, verdadero, x, 1", "false": "no, n, não, falso, 0"})
_DEGREES = re.compile(r"[+-]?\d{1,3}(\.\d+)?", re.ASCII)
_CLEAN_DEGREES = re.compile(r"-?\d{1,3}\.\d*[1-9]", re.ASCII)
_SIGN_ELSEWHERE = re.compile(r"([\d.]+)-|\(([\d.]+)\)")  # as SAP and accountants write a negative number
_THROUGH = r"\s*-\s*|\s+(?:to|a|à|às|as|até|hasta|e|and|y)\s+"


def plain(cell: Cell) -> str:
    """Return a cell as text, as it was typed but for stray spaces."""
    if isinstance(cell, str):
        text = cell if cell.isascii() else unicodedata.normalize("NFC", cell.translate(_INVISIBLE))
        return text.strip().replace("\r\n", "\n").replace("\r", "\n")
    if isinstance(cell, int | float):
        return number_text(cell)
    if isinstance(cell, datetime):
        return f"{cell:%Y-%m-%d %H:%M}".removesuffix(" 00:00")
    return str(cell) if isinstance(cell, date) else clock_reading(cell)


def from_text_file(text: str) -> str:
    """Remove what makes a spreadsheet keep a CSV cell as text: `="007"`, or an apostrophe before `=`."""
    if not text.startswith(("=", "'")):
        return text
    return quoted[1] if (quoted := re.fullmatch(r'="([\w ./-]*)"', text)) else unguarded(text)


def name_of(cell: Cell) -> str:
    return " ".join((cell if isinstance(cell, str) and cell.isascii() else plain(cell)).split())


def read_cell(column: Column | None, cell: Cell) -> Reading:
    """Return a cell's clean form. One that makes no sense stays as typed, for validation to report."""
    if column is None or column.kind == "text":
        return plain(cell)
    if column.kind == "coordinate" and isinstance(cell, str) and _CLEAN_DEGREES.fullmatch(cell):
        return cell  # as nearly all are, in a table of 200,000 poles
    typed = name_of(cell)
    if column.kind == "name":
        return "" if not column.required and typed.translate(_DASHES) == "-" else typed
    simple = typed if typed.isascii() else unicodedata.normalize("NFKC", typed).translate(_DASHES)
    is_optional = column.may_be_empty or not column.required
    if not typed or (is_optional and simple.lower() in (("-",) if column.kind == "names" else _NOTHING)):
        return ""
    if is_optional and column.kind in ("date", "moment") and is_no_date(simple, of_a_deadline=column.may_be_empty):
        return ""
    if column.kind == "shift" and simple == "0":  # as the thesis writes "any time"
        return ""
    if column.kind in ("names", "coordinate"):
        return _names(column, plain(cell)) if column.kind == "names" else _coordinate(typed)
    reading = _READERS[column.kind](column, simple if isinstance(cell, str) else cell) or typed
    if isinstance(reading, dict) and len(reading) == 2 and len(set(reading.values())) == 1:
        return reading.popitem()[1]
    return reading


def _names(column: Column, text: str) -> str:
    parts = re.split(r"[;,|\n]" if column.refers == "skills" else r"[;\n]", text)
    return ";".join(filter(None, map(name_of, parts)))


def _coordinate(text: str) -> str:
    """Give plain degrees a decimal point. Any other form is the geocoder's to read."""
    simple = (text if text.isascii() else text.translate(_DASHES)).replace(",", ".")
    if signed := _SIGN_ELSEWHERE.fullmatch(simple):
        simple = f"-{signed[1] or signed[2]}"
    if not _DEGREES.fullmatch(simple):
        return text
    return simple.rstrip("0").rstrip(".") if "." in simple and abs(float(simple)) <= 180 else simple


def _hours(column: Column, cell: Cell) -> Reading:
    """Where under an hour is impossible, 0.3667 is a time that lost its format."""
    is_time = column.low >= 1 and isinstance(cell, float) and 1 / 24 <= cell < 1
    return hours_readings(clock_reading(cell) if is_time else cell)


def _choice(column: Column, cell: Cell) -> str:
    text = plain(cell)
    return {",": "comma", ".": "point"}.get(text) or column.spellings.get(fold(text), "")


def _shift(column: Column, cell: Cell) -> str:
    text = plain(cell)
    if text.isdigit() or fold(text).isalpha():
        return column.spellings.get(fold(text), "")
    return _window(column, cell)


def _window(column: Column, cell: Cell) -> str:
    if not isinstance(cell, str):
        return clock_reading(cell)
    text = re.sub(r"^(from|between|das?|entre|de|desde)\s+|\blas?\s+(?=\d)", "", plain(cell).lower())
    parts = re.split(rf"{_THROUGH}|\s*;\s*|,\s+", with_am_and_pm(text))
    times = [clock_reading(part) for part in parts]
    if not all(times) or len(times) > 2:
        return ""
    if len(times) == 2:
        times = _sharing_pm(parts, times)
    return "-".join(times)


def _sharing_pm(parts: list[str], times: list[str]) -> list[str]:
    """In `1-3 PM` the PM holds for both, in `11-1 PM` it does not, and `11 AM-1` ends in the afternoon."""
    said = [bool(re.search(r"[ap]\.? ?m\.?$", part)) for part in parts]
    if said[0] == said[1]:
        return times
    bare = said.index(False)
    later = [*times]
    later[bare] = clock_reading(f"{parts[bare]} pm") or times[bare]
    return later if later[0] <= later[1] and (bare == 0 or times[1] < times[0]) else times


def _weekdays(column: Column, cell: Cell) -> str:
    days: set[int] = set()
    for part in re.split(r"[;,/]|\s(?:and|e|y)\s", re.sub(r"-feira|^de\s", "", plain(cell).lower())):
        for span in re.sub(_THROUGH, "-", part.strip()).split():
            ends = [WEEKDAY_NAMES.get(fold(word), "") for word in span.split("-")]
            if not all(ends):
                return ""
            numbers = list(map(WEEKDAYS.index, ends))
            first, last = numbers[0], numbers[-1]
            days.update(numbers if len(ends) > 2 else ((first + n) % 7 for n in range((last - first) % 7 + 1)))
    return ";".join(WEEKDAYS[day] for day in sorted(days))


def _forecast(column: Column, cell: Cell) -> Reading:
    """Commas part the numbers only where nothing else does, since they may be decimal ones."""
    if not isinstance(cell, str):
        return number_readings(cell)
    text = cell.replace("%", "").strip()
    parts = re.split(r"\s*;\s*|,?\s+", text)
    if len(parts) == 1 and text.count(",") > 1:
        parts = text.split(",")
    numbers = [number_readings(part) for part in parts]
    lists = {mark: [n if isinstance(n, str) else n.get(mark, "") for n in numbers] for mark in (COMMA, POINT)}
    return {mark: ";".join(found) for mark, found in lists.items() if all(found)}


def _date(column: Column, cell: Cell) -> Reading:
    """A fixed date's time belongs in `shift`, and to pass over it would move an outage."""
    return "" if column.name == "fixed_date" and time_in(cell) else date_readings(cell)


def _dates(column: Column, cell: Cell) -> Reading:
    parts: list[Cell] = [cell]
    if isinstance(cell, str) and not date_readings(cell):
        parts = [part for part in re.split(";" if ";" in cell else r"[,\s]", cell) if part.strip()]
    days = [date_readings(part) for part in parts]
    lists = {
        order: [day if isinstance(day, str) else day.get(order, "") for day in days]
        for order in (DAY_FIRST, MONTH_FIRST)
    }
    return {order: ";".join(found) for order, found in lists.items() if all(found)}


_READERS: dict[Kind, Callable[[Column, Cell], Reading]] = {
    "whole": lambda _, cell: number_readings(cell),
    "number": lambda _, cell: number_readings(cell),
    "hours": _hours,
    "date": _date,
    "moment": lambda _, cell: moment_readings(cell),
    "dates": _dates,
    "month": lambda _, cell: month_readings(cell),
    "clock": lambda _, cell: clock_reading(cell),
    "night_clock": lambda _, cell: clock_reading(cell),
    "window": _window,
    "shift": _shift,
    "forecast": _forecast,
    "weekdays": _weekdays,
    "flag": lambda _, cell: _FLAGS.get(fold(plain(cell)), ""),
    "choice": _choice,
}
