"""The plan: works by month, against capacity. Everything is in minutes."""

from dataclasses import dataclass
from datetime import date

from .problem import Reserve


@dataclass(frozen=True)
class Allocation:
    month: date
    work: str
    base: str
    minutes: int


@dataclass(frozen=True)
class MonthLoad:
    """One base's month. `extended` marks a month past those asked for, added so that no work is lost."""

    month: date
    base: str
    capacity: int
    programmed: int
    forecast: int
    reserved: int
    extended: bool = False

    @property
    def net(self) -> int:
        """What is left of the capacity; below zero the month is a peak."""
        return self.capacity - self.programmed - self.forecast - self.reserved


@dataclass(frozen=True)
class Plan:
    """`reserves` are as the plan updates them: less the works already known."""

    allocations: tuple[Allocation, ...] = ()
    months: tuple[MonthLoad, ...] = ()
    reserves: tuple[Reserve, ...] = ()
