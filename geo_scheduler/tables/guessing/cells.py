"""Proposing what a cell that cannot be read was meant to say."""

import re
from calendar import monthrange
from collections.abc import Iterable
from datetime import date, timedelta
from typing import NamedTuple

from geo_scheduler.model import Text

from ..reading.dates import DAY_FIRST, MONTH_FIRST, date_readings, time_in
from ..schema import Column
from .clues import has_any, words_of

RECENT = timedelta(days=60)  # a date with no year may have passed this long ago; an earlier one is next year's
_UNKNOWN = "tbc tbd tba definir confirmar sin sem none unknown pendiente pendente indefinid* backlog"
_AT_ONCE = "asap urgen* ya ja hoy hoje today now imediat* inmediat* immediat*"
_MIDDLE = "mid middle mediados meados"
_BEGINNING = "early beginning start principio* inicio* comienzo* comeco"
_FORTNIGHTS = "quincena quinzena half"
_SECOND = "segunda second"
_ROUGHLY = re.compile(
    r"(?:[~≈±<>+/ -]|aprox\w*\.?|approx\w*\.?|about|unas?|umas?|cerca de|max\.?|máx\.?|até|hasta)*"
    r"(?:\d+(?:[.,]\d+)?\s*h?\s*(?:-|–|a|to|o|ou|or)\s*)?"
    r"(?P<most>\d+(?:[.,]\d{1,2})?)\s*(?:h|hs|hrs?|horas?|hours?)?\.?\s*(?:[?+]|aprox\w*\.?|approx\w*\.?|ish)*",
    re.IGNORECASE,
)
_COUNTED = re.compile(r"([1-9]) ?(eq|cuad|brig|turma|crew|team|gang|truck|cami)\w*\.?", re.IGNORECASE)


class Proposal(NamedTuple):
    """A cell's clean text, which may be empty, and the reason for it. A fixed date may come with a `start` time."""

    text: str
    why: str
    start: str = ""


def propose(column: Column, typed: str, today: date, order: str = "") -> Proposal | None:
    """Return what a faulty cell probably means, if anything. `order` is that of the file's days and months."""
    words = words_of(typed)
    if column.name == "fixed_date" and (appointment := _appointment(typed, order)):
        return appointment
    if column.kind in ("date", "moment"):
        if day := _day(typed, words, today, order):
            return Proposal(str(day), Text("Proposed from what is written."))
        if has_any(words, _UNKNOWN):
            return Proposal("", Text("It seems to have no date yet."))
        if column.name == "deadline" and has_any(words, _AT_ONCE):
            return Proposal(str(_next_weekday(today)), Text("Proposed as the next working day."))
    if column.kind == "hours" and (rough := _ROUGHLY.fullmatch(typed)) and not typed.startswith("-"):
        hours = float(rough["most"].replace(",", "."))
        return Proposal(f"{hours:g}", Text("Proposed from what is written.")) if hours else None
    if column.name == "teams" and (counted := _COUNTED.fullmatch(typed)):
        return Proposal(counted[1], Text("Proposed from what is written."))
    return None


def _appointment(typed: str, order: str) -> Proposal | None:
    start, readings = time_in(typed), date_readings(typed)
    days = [readings] if isinstance(readings, str) else [readings[order]] if order in readings else readings.values()
    if not re.fullmatch(r"\d\d:\d\d", start) or not (day := next(iter(days), "")):
        return None
    return Proposal(day, Text("Proposed from what is written. It is to start at {time}.", time=start), start)


def order_shown(texts: Iterable[str]) -> str:
    """Return the order of day and month that a sheet's whole dates agree on, if any."""
    readings = (date_readings(text) for text in set(texts) if re.match(r"\d\d?[/.-]\d\d?[/.-]\d", text))
    orders = {order for reading in readings if isinstance(reading, dict) and len(reading) == 1 for order in reading}
    return orders.pop() if orders in ({DAY_FIRST}, {MONTH_FIRST}) else ""


def says_nothing(typed: str) -> bool:
    """Whether a cell only says that the answer is not known, as "?" and "to be confirmed" do."""
    return not any(map(str.isalnum, typed)) or has_any(words_of(typed), _UNKNOWN)


def _next_weekday(day: date) -> date:
    return day + timedelta({4: 3, 5: 2}.get(day.weekday(), 1))


def _day(typed: str, words: list[str], today: date, order: str) -> date | None:
    """Read "end of January", "15 Jan" or "15/01", and a 31st in a month that has none."""
    numbers = [int(number) for number in re.findall(r"[0-9]{1,8}", typed)]
    year = next((number for number in numbers if 2000 <= number <= 2100), None)
    small = [number for number in numbers if number != year]
    months = [month for word in words if (month := _month_named(word))]
    if len(months) == 1 and len(small) <= 1:
        return _dated(year, months[0], _day_of_the_month(words, small), today)
    if not months and re.fullmatch(r"\D*\d\d?[/.-]\d\d?([/.-]\d{4})?\D*", typed) and len(small) == 2:
        day, month = small
        if month > 12 or (day <= 12 and order == MONTH_FIRST):
            day, month = month, day
        return _dated(year, month, day, today)
    return None


def _month_named(word: str) -> int:
    day = date_readings(f"1 {word} 2001")
    return int(day[5:7]) if isinstance(day, str) and day else 0


def _day_of_the_month(words: list[str], numbers: list[int]) -> int:
    """A deadline within a stretch of days is the last of them."""
    if has_any(words, _FORTNIGHTS):
        return 31 if numbers == [2] or has_any(words, _SECOND) else 15
    if has_any(words, "semana week"):
        return 7 * numbers[0] if numbers and numbers[0] < 5 else 0
    if numbers:
        return numbers[0]
    return 15 if has_any(words, _MIDDLE) else 10 if has_any(words, _BEGINNING) else 31


def _dated(year: int | None, month: int, day: int, today: date) -> date | None:
    if not (1 <= month <= 12 and 1 <= day <= 31):
        return None
    years = [year] if year else range(today.year - 1, today.year + 2)
    days = [date(one, month, min(day, monthrange(one, month)[1])) for one in years]
    return next(one for one in days if year or one >= today - RECENT)
