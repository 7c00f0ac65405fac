"""What a schedule comes to: its days, the rules that it breaks, its late works and its figures."""

from dataclasses import dataclass
from datetime import date
from typing import Literal, TypeAlias

from .schedule import Piece

State: TypeAlias = Literal[
    "scheduled", "late", "later", "blocked", "on_hold", "cancelled", "unconfirmed", "done", "closed"
]


@dataclass(frozen=True)
class TeamDay:
    """One team's day, in minutes. `drives` holds the drive to each stop, then the one home.

    `leaves` and `returns` are None on a day with no stops, or with stops that have no clock times.
    """

    team: str
    base: str
    day: date
    stops: tuple[Piece, ...]
    drives: tuple[int, ...]
    leaves: int | None
    returns: int | None
    reserve: int
    load: int
    overtime: int

    @property
    def driving(self) -> int:
        return sum(self.drives)

    @property
    def working(self) -> int:
        return sum(stop.minutes for stop in self.stops)

    @property
    def sites(self) -> tuple[str, ...]:
        """The route, from the base and back to it; empty on a day with no stops."""
        return (self.base, *(stop.site for stop in self.stops), self.base) if self.stops else ()


@dataclass(frozen=True)
class Breach:
    """A broken rule, by its number in the manual."""

    rule: int
    message: str
    work: str = ""
    team: str = ""
    day: date | None = None


@dataclass(frozen=True)
class Delay:
    """A work that is late, misses a fixed date, or is in scope and left unfinished.

    `kind` is `materials`, `notice`, `conflict`, `skills`, `teams`, `rest`, `overdue`, `length`, `capacity`,
    `blocked`, `order`, `wait`, `equipment` or `outage_group`.
    `late` is False for a work that only misses a fixed date or is due after the horizon.
    """

    work: str
    deadline: date
    finish: date | None
    late: bool
    kind: str
    cause: str
    cure: str
    deadline_time: int | None = None

    @property
    def days_late(self) -> int | None:
        """None for a work that is left unfinished. One that only misses its deadline's time is a day late."""
        return max((self.finish - self.deadline).days, int(self.late)) if self.finish else None


@dataclass(frozen=True)
class Figures:
    """A schedule's measures. The score means little without the work done and the rules broken."""

    works_due: int
    works_on_time: int
    works_finished: int
    days_late: int
    fixed_missed: int
    rules_broken: int
    work_hours: float
    unscheduled_hours: float
    travel_hours: float
    overtime_hours: float
    score: float
    longest_day_hours: float
    mean_lead_days: float
    utilisation: float
    customer_hours: float = 0.0
    short_phases_split: int = 0
    phases_left_open: int = 0


@dataclass(frozen=True)
class WorkState:
    """Where one work stands. `minutes_left` are those of all its teams together.

    `unconfirmed` are its stops that have gone by with no word, which a work that goes on may have too.
    """

    work: str
    state: State
    next_date: date | None = None
    minutes_left: int = 0
    reason: str = ""
    finished: date | None = None
    unconfirmed: tuple[Piece, ...] = ()

    @property
    def hours_left(self) -> float:
        return round(self.minutes_left / 60, 2)


@dataclass(frozen=True)
class Review:
    days: tuple[TeamDay, ...]
    breaches: tuple[Breach, ...]
    delays: tuple[Delay, ...]
    figures: Figures
    states: tuple[WorkState, ...] = ()
    notes: tuple[str, ...] = ()  # what breaks no rule, but should be known
