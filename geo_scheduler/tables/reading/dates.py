"""Dates and months as people and spreadsheets write them."""

import re
from datetime import date, datetime, timedelta

from geo_scheduler.model import Text, clock as clock_text
from geo_scheduler.model.calendar import MINUTES_A_DAY

from ..words import fold, vocabulary
from .sheet import Cell

DAY_FIRST, MONTH_FIRST = "day-first", "month-first"
_NAMES = (
    "jan, january, janeiro, ene, enero",
    "feb, february, fev, fevereiro, febrero",
    "mar, march, março, marzo",
    "apr, april, abr, abril",
    "may, mai, maio, mayo",
    "jun, june, junho, junio",
    "jul, july, julho, julio",
    "aug, august, ago, agosto",
    "sep, sept, september, set, setembro, septiembre, setiembre",
    "oct, october, out, outubro, octubre",
    "nov, november, novembro, noviembre",
    "dec, december, dez, dezembro, dic, diciembre",
)
MONTHS = {fold(name): number for number, names in enumerate(_NAMES, 1) for name in names.split(",")}
WEEKDAY_NAMES = vocabulary(
    {
        "mon": "monday, seg, segunda, segunda-feira, 2ª, lun, lunes",
        "tue": "tuesday, tues, ter, terça, terça-feira, 3ª, mar, martes",
        "wed": "wednesday, qua, quarta, quarta-feira, 4ª, mié, miércoles",
        "thu": "thursday, thur, thurs, qui, quinta, quinta-feira, 5ª, jue, jueves",
        "fri": "friday, sex, sexta, sexta-feira, 6ª, vie, viernes",
        "sat": "saturday, sáb, sábado",
        "sun": "sunday, dom, domingo",
    }
)
_FILLERS = {"de", "del", "of", "the", "feira", "st", "nd", "rd", "th", "o", *WEEKDAY_NAMES}
_TIME = re.compile(
    r"(?:t|(?:[\s,]+(?:[àa]s?|at|a las?))?[\s,]+)"
    r"(?P<hour>\d\d?)(?=:\d|\s?h|\s?[ap]\.?\s?m)(?:(?::|\s?h\s?)(?P<minute>\d\d)(?::\d\d(?:[.,]\d+)?)?)?"
    r"\s*(?:h|hs|hrs?|horas?|min)?\s*(?P<half>[ap])?\.?\s?(?:m\.?)?\s*(?P<zone>z|utc|[+-]\d\d:?\d\d)?$"
)
_ZERO_DATE = re.compile(
    r"[0_ ./-]+|0?[01][./-]0?[01][./-](1900|0001|1753)|(1900|0001|1753)-01-0[01]|1899-12-3[01]"
    r"|(3[01][./-]12|12[./-]3[01])[./-]1899"
)
_NEVER = re.compile(r"(31[./-]12|12[./-]31)[./-](9999|2999|4712)|(9999|2999|4712)[./-]?12[./-]?31|2958465(\.0)?")
_NO_DEADLINE = vocabulary(
    {
        "no deadline": "no date, tbd, tbc, backlog, sem prazo, sem data, s/ prazo, s/d, a definir, indefinido, "
        "indeterminado, sin plazo, sin fecha, s/f, por definir"
    }
)
_SERIALS = range(25_569, 73_415)  # a spreadsheet's numbers for the days of 1970 to 2100


def date_readings(cell: Cell) -> str | dict[str, str]:
    """Return an ISO date, or one for each order in which the cell makes sense, or "" if it makes none."""
    day, _ = _day_and_time(cell)
    if number := re.fullmatch(r"\d{5}|\d{8}", day):
        return _from_number(number[0])
    return "" if _is_a_range(day) else _from_parts(*_parts(day))


def _is_a_range(text: str) -> bool:
    """Two days of one month, such as `11-12/03` or `11/12 March`, would pass for a day, a month and a short year."""
    if re.search(r"[0-9]{4}", text):
        return False
    marks = [mark.strip() for mark in re.findall(r"(?<=[0-9])[\W_]+(?=[0-9])", text)]
    if len(marks) == 1 and marks[0] in ("-", "/", "&", "+"):
        return text.count(marks[0]) == 1
    return len(set(marks)) > 1


def is_no_date(cell: Cell, *, of_a_deadline: bool) -> bool:
    """Whether a cell is what systems write for an empty date. Only a deadline can be `never` or `to be set`."""
    text = str(cell).lower().strip()
    day = _day_and_time(cell)[0]
    if _ZERO_DATE.fullmatch(day) or re.fullmatch(r"[0:. ]+", text):
        return True
    return of_a_deadline and bool(_NEVER.fullmatch(day) or fold(text) in _NO_DEADLINE)


def moment_readings(cell: Cell) -> str | dict[str, str]:
    """Do as `date_readings`, and keep a time of day: `2027-03-15 10:30`."""
    days = date_readings(cell)
    clock = time_in(cell)
    if not days or not clock:
        return days
    return f"{days} {clock}" if isinstance(days, str) else {order: f"{day} {clock}" for order, day in days.items()}


def time_in(cell: Cell) -> str:
    """Return the time of day that comes with a date, and any offset from UTC.

    Midnight is none, since spreadsheets write it for a bare date.
    """
    _, clock = _day_and_time(cell)
    return "" if clock.startswith(("00:00", "24:00")) else clock


def times_not_used(file: str, column: str) -> Text:
    return Text("{file}, column {column}: only the day is used, not the time of day.", file=file, column=column)


def _day_and_time(cell: Cell) -> tuple[str, str]:
    if isinstance(cell, datetime):
        minutes = 60 * cell.hour + cell.minute + cell.second / 60
        return str(cell.date()), _stored_time(minutes) + _offset(f"{cell:%z}")
    text = re.sub(r"[ -](\d\d)\.(\d\d)\.\d\d(\.\d+)?(?=( [ap]m)?$)", _with_colons, str(cell).lower().strip())
    if typed := _TIME.search(text):
        return text[: typed.start()], _typed_time(typed)
    if serial := re.fullmatch(r"(\d{5}|\d{8})[.,](\d+)", text):
        return serial[1], _stored_time(MINUTES_A_DAY * float(f"0.{serial[2]}"))
    return text, ""


def _with_colons(time: re.Match[str]) -> str:
    """DB2 and Oracle, under Maximo, write 08.30.00 after a date. With no date before it, it is one."""
    return f" {time[1]}:{time[2]}" if len(re.findall(r"[0-9]+", time.string[: time.start()])) > 1 else time[0]


def _stored_time(minutes: float) -> str:
    """A spreadsheet's 10:00 may be a hair short of it, and its 23:59:59 must stay in its day."""
    return clock_text(min(round(minutes), MINUTES_A_DAY - 1))


def _typed_time(typed: re.Match[str]) -> str:
    hour = int(typed["hour"])
    if typed["half"] and hour <= 12:
        hour = hour % 12 + 12 * (typed["half"] == "p")
    return f"{hour:02}:{typed['minute'] or '00'}{_offset(typed['zone'] or '')}"


def _offset(zone: str) -> str:
    if zone in ("z", "utc"):
        return "+00:00"
    return zone and f"{zone[:3]}:{zone[-2:]}"


def _from_number(digits: str) -> str:
    if len(digits) == 8:
        return _iso(digits[:4], digits[4:6], digits[6:]) if digits[:2] in ("19", "20") else ""
    return str(date(1899, 12, 30) + timedelta(int(digits))) if int(digits) in _SERIALS else ""


def _parts(text: str) -> tuple[list[str], int]:
    """Return a date's numbers and its named month: 0 if it has none, and -1 if other words spoil it."""
    words = [fold(word) for word in re.findall(r"[^\W\d_]+", text)]
    months = [MONTHS[word] for word in words if word in MONTHS]
    spoilt = any(word not in MONTHS and word not in _FILLERS for word in words) or re.search(r"[?:<>~]", text)
    return re.findall(r"[0-9]+", text), -1 if spoilt or len(months) > 1 + ("mar" in words) else (months or [0])[-1]


def _from_parts(numbers: list[str], month: int) -> str | dict[str, str]:
    if month > 0 and len(numbers) == 2:
        day, year = numbers[::-1] if len(numbers[0]) == 4 else numbers
        return _iso(year, str(month), day)
    if month or len(numbers) != 3:
        return ""
    first, second, third = numbers
    if len(first) == 4:
        return _iso(first, second, third)
    readings = {DAY_FIRST: _iso(third, second, first), MONTH_FIRST: _iso(third, first, second)}
    return {order: day for order, day in readings.items() if day} or ""


def _iso(year: str, month: str, day: str) -> str:
    try:
        full = int(year) + (0 if len(year) == 4 else 2000 if int(year) < 70 else 1900)
        return str(date(full, int(month), int(day))) if len(year) in (2, 4) else ""
    except (ValueError, OverflowError):
        return ""


def month_readings(cell: Cell) -> str | dict[str, str]:
    """Do as `date_readings`, for a month. A whole date stands for its month."""
    numbers, month = _parts(cell.lower()) if isinstance(cell, str) else ([], -1)
    if month > 0 and len(numbers) == 1:
        return _iso(numbers[0], str(month), "1")[:7]
    if month == 0 and len(numbers) == 2 and 4 in map(len, numbers):
        return _iso(max(numbers, key=len), min(numbers, key=len), "1")[:7]
    days = date_readings(cell)
    if isinstance(days, str):
        return days[:7]
    firsts = {day[:7] for day in days.values() if day.endswith("-01")}
    return firsts.pop() if firsts else {order: day[:7] for order, day in days.items()}
