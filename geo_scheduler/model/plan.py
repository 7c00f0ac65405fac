"""The plan: works by month, against capacity. Everything is in minutes."""

from dataclasses import dataclass
from datetime import date

from .problem import Reserve
from .text import Text
from .wording import month_name

MOST_NAMED = 5  # works in a sentence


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
class Cover:
    """Works of a base's peak month for which a neighbour has the spare hours.

    They would take `minutes` off the base, and cost the neighbour `minutes_there`, with its own driving.
    """

    month: date
    base: str
    neighbour: str
    minutes: int
    minutes_there: int
    works: tuple[str, ...]

    @property
    def message(self) -> Text:
        works = ", ".join(self.works[:MOST_NAMED])
        if len(self.works) > MOST_NAMED:
            works = Text("{sites} and {count} more", sites=works, count=len(self.works) - MOST_NAMED)
        return Text(
            "{month}: {neighbour} has the spare hours to take {hours} h off {base}, "
            "which would be {there} h with its own driving ({works}).",
            month=month_name(self.month),
            neighbour=self.neighbour,
            hours=round(self.minutes / 60, 1),
            base=self.base,
            there=round(self.minutes_there / 60, 1),
            works=works,
        )


@dataclass(frozen=True)
class Plan:
    """`reserves` are as the plan updates them: less the works already known."""

    allocations: tuple[Allocation, ...] = ()
    months: tuple[MonthLoad, ...] = ()
    reserves: tuple[Reserve, ...] = ()
    covers: tuple[Cover, ...] = ()
