"""Numbers, hours and times of day as people and spreadsheets write them."""

import re
from datetime import date, datetime, time, timedelta
from decimal import Decimal

from ..writing import decimal_text
from .sheet import Cell

COMMA, POINT = "comma", "point"
_HOURS = r"(?:h|hs|hr|hrs|horas?|hours?)\.?"
_MINUTES = r"(?:m|min|mins|minutos?|minutes?)\.?"


def _pattern(mark: str, separator: str) -> re.Pattern[str]:
    whole = rf"[1-9]\d{{0,2}}(?:[{separator} '’]\d{{3}})+|\d*"
    return re.compile(rf"([+-]?)(?=[{mark}]?\d)({whole})(?:[{mark}](\d*))?(e[+-]?\d\d?)?", re.ASCII | re.IGNORECASE)


_NUMBERS = {COMMA: _pattern(",", "."), POINT: _pattern(".", ",")}


def number_text(number: float | Decimal) -> str:
    """Return a number in its shortest plain form, without the noise in a float's last digits."""
    text = f"{number if isinstance(number, Decimal) else Decimal(f'{number:.15g}'):f}"
    text = text.rstrip("0").rstrip(".") if "." in text else text
    return "0" if text == "-0" else text


def number_readings(cell: Cell) -> str | dict[str, str]:
    """Return a clean number, or one for each decimal mark with which the cell makes sense, or ""."""
    if not isinstance(cell, str):
        return number_text(cell) if isinstance(cell, int | float) else ""
    readings = {}
    for mark, pattern in _NUMBERS.items():
        if match := pattern.fullmatch(cell):
            digits = re.sub(r"\D", "", match[2])
            readings[mark] = number_text(Decimal(f"{match[1]}0{digits}.{match[3] or 0}{match[4] or ''}"))
    return readings or ""


def _stored_minutes(cell: Cell) -> float | None:
    """Return the minutes in a spreadsheet's time. One of a day or more may come as a date in 1900 or 1904."""
    if isinstance(cell, timedelta):
        return cell.total_seconds() / 60
    if isinstance(cell, time):
        return 60 * cell.hour + cell.minute + (cell.second + cell.microsecond / 1e6) / 60
    if isinstance(cell, date) and cell.year <= 1904:
        zero = date(1904, 1, 1) if cell.year == 1904 else date(1899, 12, 31 if cell.timetuple()[:2] < (1900, 3) else 30)
        within = _stored_minutes(cell.time()) if isinstance(cell, datetime) else 0
        return 24 * 60 * max(0, cell.toordinal() - zero.toordinal()) + (within or 0)
    return None


def hours_readings(cell: Cell) -> str | dict[str, str]:
    """Do as `number_readings`, and read `8:48`, `8h48` and `90 min` too."""
    minutes = _stored_minutes(cell)
    if isinstance(cell, str):
        cell = cell.lower()
        pattern = rf"(\d{{1,6}}) ?(?::|{_HOURS}) ?([0-5]?\d)(?::([0-5]\d))? ?(?:{_MINUTES}|{_HOURS})?"
        if match := re.fullmatch(pattern, cell):
            minutes = 60 * int(match[1]) + int(match[2]) + int(match[3] or 0) / 60
        elif match := re.fullmatch(rf"(\d{{1,6}}) ?{_MINUTES}", cell):
            minutes = int(match[1])
        elif match := re.fullmatch(r"pt(\d{1,6})h(\d\d?)m(\d\d?)(?:\.\d+)?s", cell):  # an ods file's day or more
            minutes = 60 * int(match[1]) + int(match[2]) + int(match[3]) / 60
        cell = re.sub(rf" ?{_HOURS}$", "", cell)
    return number_readings(cell) if minutes is None else decimal_text(minutes / 60, 4)


def clock_reading(cell: Cell) -> str:
    """Return a time of day as `07:30`, or "". Hours past 24 are kept, for a night's work."""
    minutes = _stored_minutes(cell.time() if isinstance(cell, datetime) and cell.year > 1904 else cell)
    if minutes is None:
        text = (number_text(cell) if isinstance(cell, int | float) else str(cell)).lower()
        minutes = 24 * 60 * float(text.replace(",", ".")) if re.fullmatch(r"0[.,]\d+", text) else _typed_minutes(text)
    return "" if minutes is None else "{:02}:{:02}".format(*divmod(round(minutes), 60))


def with_am_and_pm(text: str) -> str:
    """Put `pm` for `da tarde` and the like, and nothing where the hour is already past 12."""
    part_of_day = r"(?:da|de la|in the) (manh[ãa]|mañana|morning|tarde|afternoon|noite|noche|evening)"
    text = re.sub(part_of_day, lambda part: "am" if part[1].startswith("m") else "pm!", text)
    return re.sub(r"\b((?:1[3-9]|2\d)(?:[:h]\d\d|h)?) pm!", r"\1", text).replace("pm!", "pm")


def _typed_minutes(text: str) -> int | None:
    pattern = rf"(\d\d?)(?: ?[:h] ?([0-5]\d)(?::[0-5]\d)?)? ?(?:{_HOURS}|min)? ?(?:([ap])\.? ?m\.?)?"
    if not (match := re.fullmatch(pattern, text)) or (match[3] and int(match[1]) > 12):
        return None
    hour = int(match[1]) % 12 + 12 * (match[3] == "p") if match[3] else int(match[1])
    return 60 * hour + int(match[2] or 0)
