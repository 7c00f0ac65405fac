"""Bases and their teams."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date

from .calendar import Calendar
from .faults import Origin
from .geography import Location


@dataclass(frozen=True)
class Base:
    name: str
    calendar: Calendar = field(default_factory=Calendar)
    location: Location = field(default_factory=Location)
    extra: Mapping[str, str] = field(default_factory=dict)
    origin: Origin = field(default=Origin(), compare=False)


@dataclass(frozen=True)
class Team:
    """A crew. Its calendar is its base's, but for its own start, hours, overtime and working days."""

    name: str
    base: str
    calendar: Calendar = field(default_factory=Calendar)
    skills: frozenset[str] = frozenset()
    absent: frozenset[date] = frozenset()
    extra: Mapping[str, str] = field(default_factory=dict)
    origin: Origin = field(default=Origin(), compare=False)

    def works_on(self, day: date) -> bool:
        return self.calendar.is_workday(day) and day not in self.absent
