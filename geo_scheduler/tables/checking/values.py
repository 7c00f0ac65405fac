"""The strict reading of one clean cell, by its column's kind."""

import re
from collections.abc import Callable
from datetime import date, datetime
from decimal import Decimal
from functools import lru_cache
from typing import Any

from geo_scheduler.model import Text, Window

from .. import limits
from ..schema import WEEKDAYS, Column, Kind
from ..words import shown

_NUMBER = re.compile(r"-?\d{1,15}(\.\d+)?", re.ASCII)


class BadValue(Exception):
    """A cell cannot be used. Its arguments are the problem and the cure."""


def split_list(text: str) -> tuple[str, ...]:
    return tuple(part.strip() for part in text.split(";") if part.strip())


def _match(pattern: str, text: str) -> re.Match[str]:
    if not (match := re.fullmatch(pattern, text, re.ASCII)):
        raise ValueError(text)
    return match


def _number(text: str) -> Decimal:
    if not _NUMBER.fullmatch(text):
        raise ValueError(text)
    return Decimal(text)


def _date(text: str) -> date:
    day = date.fromisoformat(_match(r"\d{4}-\d\d-\d\d", text)[0])
    if day.year not in limits.YEARS:
        years = Text("Give a year from {first} to {last}.", first=limits.YEARS[0], last=limits.YEARS[-1])
        raise BadValue(Text("The year of {text} is out of range.", text=text), years)
    return day


def _clock(text: str) -> int:
    match = _match(r"([01]?\d|2[0-3]):([0-5]\d)", text)
    return 60 * int(match[1]) + int(match[2])


def _night_clock(text: str) -> int:
    match = _match(r"([0-3]?\d|4[0-7]):([0-5]\d)", text)
    return 60 * int(match[1]) + int(match[2])


def _moment(text: str) -> datetime:
    """A bare date is its midnight. Only a time that was given with its offset from UTC has one."""
    _date(_match(r"(\S+)( \d\d:\d\d([+-]\d\d:\d\d)?)?", text)[1])
    return datetime.fromisoformat(text)


def _shift(text: str) -> str | Window:
    return text if text in ("morning", "afternoon") else _window(text)


def _window(text: str) -> Window:
    first, dash, last = text.partition("-")
    window = Window(_clock(first), _clock(last if dash else first))
    if window.latest < window.earliest:
        raise BadValue(
            Text("The window {text} ends before it begins.", text=text),
            Text("Give the earliest and the latest start, on the same day."),
        )
    return window


def _weekdays(text: str) -> frozenset[int]:
    if not (days := frozenset(map(WEEKDAYS.index, split_list(text)))):
        raise ValueError(text)
    return days


def _forecast(text: str) -> tuple[float, ...]:
    """The weekend may be left out, and then expects none."""
    numbers = [float(_number(part)) for part in split_list(text)]
    if not 5 <= len(numbers) <= len(WEEKDAYS) or min(numbers) < 0 or not any(numbers):
        raise ValueError(text)
    return (*numbers, 0.0, 0.0)[: len(WEEKDAYS)]


_DATE_CURE = Text("Write a day that exists, with its year and no time, such as 2027-03-31.")
_KINDS: dict[Kind, tuple[Callable[[str], Any], str, str]] = {
    "names": (split_list, "", ""),
    "whole": (lambda text: int(_match(r"(-?\d{1,15})(\.0+)?", text)[1]), Text("a whole number"), Text("Write 2, say.")),
    "number": (_number, Text("a number"), Text("Write 12.5, say.")),
    "coordinate": (_number, Text("a coordinate in decimal degrees"), Text("Write -29.9533, say.")),
    "hours": (_number, Text("a number of hours"), Text("Write 8.8, 8:48 or 8h48, say.")),
    "date": (_date, Text("a date"), _DATE_CURE),
    "moment": (_moment, Text("a date"), Text("Write a day that exists, such as 2027-03-31 or 2027-03-31 14:00.")),
    "window": (_window, Text("a window"), Text("Write the earliest and the latest start, such as 11:00-14:00.")),
    "forecast": (
        _forecast,
        Text("a number for each weekday"),
        Text("Write five to seven numbers from Monday on, none negative and not all zero, such as 3; 2; 2; 2; 2."),
    ),
    "dates": (lambda text: frozenset(map(_date, split_list(text))), Text("a list of dates"), _DATE_CURE),
    "month": (
        lambda text: _date(f"{text}-01"),
        Text("a month"),
        Text("Write the year and the month, such as 2027-03."),
    ),
    "clock": (_clock, Text("a time of day"), Text("Write 07:30, say.")),
    "night_clock": (_night_clock, Text("a time of day"), Text("Write 07:30, say.")),
    "shift": (_shift, Text("a shift"), Text("Write morning, afternoon, 14:00 or 09:00-11:00.")),
    "weekdays": (_weekdays, Text("a list of weekdays"), Text("Write mon; tue; wed; thu; fri, say.")),
    "flag": (lambda text: bool(("false", "true").index(text)), Text("yes or no"), Text("Write one of the two.")),
}
_HINTS = {"importance": Text("Write a number from 1, the most urgent, to 10, or a word such as urgent, high or low.")}


@lru_cache(maxsize=2**14)  # a table says the same few things over and over
def value_of(column: Column, text: str) -> Any:
    """Return a filled cell's value, or raise `BadValue`. Hours and clock times become minutes."""
    if column.kind == "choice" and text not in column.choices:
        cure = Text("Write one of: {choices}.", choices=", ".join(column.choices))
        raise BadValue(Text('"{text}" is not one of the choices.', text=shown(text)), cure)
    if column.kind not in _KINDS:
        return text
    parse, expected, hint = _KINDS[column.kind]
    try:
        value = parse(text)
    except ValueError:
        hint = _HINTS.get(column.name, hint)
        raise BadValue(Text('"{text}" is not {expected}.', text=shown(text), expected=expected), hint) from None
    if column.kind in ("whole", "number", "hours", "coordinate"):
        _check_range(column, float(value), text)
    return round(value * 60) if column.kind == "hours" else value


def _check_range(column: Column, value: float, text: str) -> None:
    if value < column.low:
        problem = Text("{text} is negative.", text=text) if value < 0 <= column.low else None
        raise BadValue(problem or Text("{text} is too small.", text=text), Text("Give {low} or more.", low=column.low))
    if value > column.high:
        raise BadValue(Text("{text} is too large.", text=text), Text("Give {high} or less.", high=column.high))
