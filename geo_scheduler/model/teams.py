"""Bases and their teams."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date, datetime
from typing import NamedTuple

from .calendar import DAY, MINUTES_A_DAY, Calendar, minute_of
from .faults import Origin
from .geography import Location


@dataclass(frozen=True)
class Base:
    name: str
    calendar: Calendar = field(default_factory=Calendar)
    location: Location = field(default_factory=Location)
    extra: Mapping[str, str] = field(default_factory=dict)
    origin: Origin = field(default=Origin(), compare=False)


class Absence(NamedTuple):
    """Part of a day away, in local time."""

    start: datetime
    end: datetime


@dataclass(frozen=True)
class Team:
    """A crew. Its calendar is its base's, but for its own start, hours, overtime and working days.

    `absent` are the whole days that it is away, and `part_absences` the rest.
    """

    name: str
    base: str
    calendar: Calendar = field(default_factory=Calendar)
    skills: frozenset[str] = frozenset()
    absent: frozenset[date] = frozenset()
    extra: Mapping[str, str] = field(default_factory=dict)
    origin: Origin = field(default=Origin(), compare=False)
    part_absences: tuple[Absence, ...] = ()

    def away_around(self, day: date) -> list[tuple[int, int]]:
        """Return its absences from the day before to the day after, in order, as clock times of `day`."""
        whole = [(n * MINUTES_A_DAY, (n + 1) * MINUTES_A_DAY) for n in (-1, 0, 1) if day + n * DAY in self.absent]
        parts = [(minute_of(day, start), minute_of(day, end)) for start, end in self.part_absences]
        near = [(start, end) for start, end in parts if end > -MINUTES_A_DAY and start < 2 * MINUTES_A_DAY]
        return sorted(whole + near)

    def works_on(self, day: date) -> bool:
        return self.calendar.is_workday(day) and day not in self.absent
