"""A schedule with all that it takes to show it."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from .case import Case
from .geography import Point
from .outages import LostOutage, ProposedDate
from .review import Review
from .schedule import Schedule


@dataclass(frozen=True)
class Result:
    """A schedule with its case and its review. `lines` holds the road driven on each leg, by its two sites.

    `lost_outages` come before all else: customers have been told of them, and must be told again.
    """

    case: Case
    schedule: Schedule
    review: Review
    method: str
    lines: Mapping[tuple[str, str], tuple[Point, ...]] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    lost_outages: tuple[LostOutage, ...] = ()
    proposed_dates: tuple[ProposedDate, ...] = ()
