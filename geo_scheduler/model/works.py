"""Works and their phases."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Literal, TypeAlias

from .calendar import Window
from .faults import Origin
from .geography import Location

MIN_PIECE = 60  # minutes
SHORT_PHASE = 4 * 60  # the most minutes on site of a phase that should be done in one visit
NO_DEADLINE = date(2100, 12, 31)  # the last day that the tables can hold, so backlog sorts after all other work
Status: TypeAlias = Literal["open", "on_hold", "done", "cancelled", "closed"]


@dataclass(frozen=True)
class Phase:
    """A step of a work. `minutes` and its two estimates are those of all its teams together.

    `shift` binds the phase's first piece, with or without a fixed date. `outage` says that
    customers are without power; `notice_days` is how long before an undated one they must hear.
    It starts `wait_days` after the day on which the phase before it, or else the last of its work's `after`, ends.
    """

    number: int
    minutes: int
    teams: int = 1
    fixed_date: date | None = None
    shift: Literal["morning", "afternoon"] | Window | None = None
    outage: bool = False
    notice_days: int = 0
    optimistic: int | None = None
    pessimistic: int | None = None
    begun: bool = False  # what is left of a phase that was started earlier
    extra: Mapping[str, str] = field(default_factory=dict)
    origin: Origin = field(default=Origin(), compare=False)
    customers: int = 0  # how many lose power, if that is known
    wait_days: int = 0
    not_before: date | None = None  # where what it waits for lies in the past
    outage_group: str = ""
    equipment: tuple[str, ...] = ()
    site: str = ""  # the name of its own `location`; empty if it is at its work's
    location: Location = field(default_factory=Location)

    @property
    def on_site(self) -> int:
        """The minutes that the phase lasts on site."""
        return max(1, round(self.minutes / self.teams))

    @property
    def kept_whole(self) -> bool:
        """Whether the phase must be split as little as possible (rule 7)."""
        return self.teams > 1 or self.fixed_date is not None or self.outage


@dataclass(frozen=True)
class Work:
    """A job, whose name is also that of its site. A phase may have a site of its own.

    `crew` holds the teams already settled, lead first; a scheduler chooses the rest. A `call_out`
    is an accepted emergency: its hours come out of its teams' reserve for that week. With
    `estimated_minutes` it is a forecast, whose one phase stands in for those not yet known.
    """

    name: str
    deadline: date
    phases: tuple[Phase, ...] = ()
    type: str = ""
    importance: int = 3
    materials_date: date | None = None
    estimated_minutes: int = 0
    base: str = ""
    crew: tuple[str, ...] = ()
    skills: frozenset[str] = frozenset()
    description: str = ""
    location: Location = field(default_factory=Location)
    region: str = ""
    travel_minutes: int | None = None
    call_out: bool = False
    status: Status = "open"  # the office's word
    status_day: date | None = None
    started: bool = False  # what is left of a work whose materials are drawn and whose teams are settled
    extra: Mapping[str, str] = field(default_factory=dict)
    origin: Origin = field(default=Origin(), compare=False)
    deadline_time: int | None = None  # the clock time by which it must end on that day
    materials_time: int | None = None  # the clock time before which it cannot start on that day
    after: tuple[str, ...] = ()  # the works that must be finished before it starts
    any_base: bool = False  # the user named no base and no team, so `base` is only our choice

    @property
    def due(self) -> date | None:
        """Its deadline, or None for backlog."""
        return None if self.deadline == NO_DEADLINE else self.deadline

    @property
    def minutes(self) -> int:
        """The minutes on site of all its phases and teams together."""
        return sum(phase.minutes for phase in self.phases)

    @property
    def crew_size(self) -> int:
        return max((phase.teams for phase in self.phases), default=1)

    @property
    def sites(self) -> tuple[str, ...]:
        """Where its phases are done, each site once."""
        return tuple(dict.fromkeys(map(self.site_of, self.phases))) or (self.name,)

    def site_of(self, phase: Phase) -> str:
        return phase.site or self.name

    def phase(self, number: int) -> Phase:
        """Return a phase by its number, which need not start at 1 once earlier ones are done."""
        return next(phase for phase in self.phases if phase.number == number)
