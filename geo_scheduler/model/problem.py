"""Everything that the user gave, checked and typed."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import Literal

from .calendar import DAY, Break
from .faults import Origin
from .geography import Location, Place, Point, Regions, Travel
from .materials import Materials
from .settings import Settings
from .teams import Base, Team
from .works import Phase, Window, Work


@dataclass(frozen=True)
class Reserve:
    """Minutes held at one base, in one month, for works of a type that are not yet known."""

    type: str
    month: date
    base: str
    minutes: int


@dataclass(frozen=True)
class Pin:
    """A phase must have a piece on this day, and by these teams if any are named."""

    work: str
    phase: int
    day: date
    teams: tuple[str, ...] = ()


@dataclass(frozen=True)
class Progress:
    """A report on one day's stop; `minutes_left` is the time on site that a `partly` done stop still needs.

    `minutes` is the stop's planned length. Where neither it nor a schedule gives one, the report speaks
    of the whole phase. Of several reports on one stop, the last counts.
    """

    work: str
    phase: int
    day: date
    status: Literal["done", "partly", "not_done"]
    minutes_left: int = 0
    reason: str = ""
    team: str = ""
    minutes: int | None = None
    origin: Origin = field(default=Origin(), compare=False)


@dataclass(frozen=True)
class Problem:
    """The input. Mappings are by name, in the order of their tables."""

    settings: Settings
    bases: Mapping[str, Base]
    teams: Mapping[str, Team]
    works: Mapping[str, Work]
    reserves: tuple[Reserve, ...] = ()
    places: tuple[Place, ...] = ()
    corrections: Mapping[str, Point] = field(default_factory=dict)  # by site; they win over its location
    travel: Travel | None = None
    proximity: Mapping[str, Mapping[str, int]] = field(default_factory=dict)
    regions: Regions = field(default_factory=Regions)  # accepted earlier; regenerating starts from them
    region_pins: Mapping[str, str] = field(default_factory=dict)  # a town's region
    pins: tuple[Pin, ...] = ()
    progress: tuple[Progress, ...] = ()
    materials: Materials = field(default_factory=Materials)
    notes: tuple[str, ...] = ()
    whole: "Problem | None" = field(default=None, compare=False, repr=False)  # where this is only what is left of it

    @property
    def locations(self) -> dict[str, Location]:
        """Every site's location, bases first; it is empty where none was given."""
        return {name: site.location for sites in (self.bases, self.works) for name, site in sites.items()}

    def teams_of(self, base: str) -> list[Team]:
        return [team for team in self.teams.values() if team.base == base]

    def teams_for(self, work: Work) -> list[Team]:
        """Return the teams that may do a work: those of its base with its skills."""
        return [team for team in self.teams_of(work.base) if work.skills <= team.skills]

    def earliest_day(self, work: Work, phase: Phase | None = None) -> date:
        """Return the first day that the start, the materials and an undated phase's notice allow."""
        notice = phase.notice_days if phase and not phase.fixed_date else 0
        return max(self.settings.start + notice * DAY, work.materials_date or date.min)

    def break_on(self, base: str, day: date) -> Break:
        """Return a base's break. It comes earlier where a phase has to start during it."""
        if self.whole:
            return self.whole.break_on(base, day)
        calendar = self.bases[base].calendar
        end = calendar.break_start + calendar.break_minutes
        windows = [*self._windows.get((base, day), ()), *self._windows.get((base, None), ())]
        for window in sorted(windows, key=lambda window: -window.latest):
            if end - calendar.break_minutes <= window.earliest and window.latest < end:
                end = window.latest
        return Break(end - calendar.break_minutes, end)

    @cached_property
    def _windows(self) -> dict[tuple[str, date | None], list[Window]]:
        windows = defaultdict(list)
        for work in self.works.values():
            for phase in work.phases:
                if isinstance(phase.shift, Window):
                    windows[work.base, phase.fixed_date].append(phase.shift)
        return windows
