"""Drives that were really made."""

from dataclasses import dataclass, field

from .faults import Origin
from .geography import Point

FEWEST_TRIPS = 20  # to fit the speeds to


@dataclass(frozen=True)
class Trip:
    """`leaves` is the minute of the day at which it began, by the local clock, if that is known."""

    start: Point
    end: Point
    minutes: float
    leaves: int | None = None
    origin: Origin = field(default=Origin(), compare=False)
