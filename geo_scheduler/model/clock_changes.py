"""The nights on which the clocks go forward or back.

Schedules give times as the clocks show them. Lengths are worked out on a day's *steady* clock, which agrees with the
wall clock at noon and never jumps. On all but four days of a year the two are the same.
"""

from datetime import UTC, date, datetime, time, timedelta
from functools import lru_cache
from zoneinfo import ZoneInfo

NOON = 12 * 60
MINUTE = timedelta(minutes=1)


def _instant(zone: str, day: date, minute: int, *, second_time: bool = False) -> datetime:
    local = datetime.combine(day, time()) + minute * MINUTE
    return local.replace(tzinfo=ZoneInfo(zone) if zone else None, fold=int(second_time)).astimezone(UTC)


@lru_cache(maxsize=4096)
def is_steady(zone: str, day: date) -> bool:
    """Whether the clocks stay as they are from the noon before a day to the second noon after it."""
    return _instant(zone, day, NOON + 48 * 60) - _instant(zone, day, NOON - 24 * 60) == timedelta(hours=72)


def to_steady(zone: str, day: date, minute: int, *, second_time: bool = False) -> int:
    """Return a wall clock time on a day's steady clock. Where the clocks go back, an hour comes a `second_time`."""
    if is_steady(zone, day):
        return minute
    return NOON + (_instant(zone, day, minute, second_time=second_time) - _instant(zone, day, NOON)) // MINUTE


def to_wall(zone: str, day: date, steady: int) -> int:
    """Undo `to_steady`."""
    if is_steady(zone, day):
        return steady
    instant = _instant(zone, day, NOON) + (steady - NOON) * MINUTE
    local = instant.astimezone(ZoneInfo(zone) if zone else None).replace(tzinfo=None)
    return (local - datetime.combine(day, time())) // MINUTE
