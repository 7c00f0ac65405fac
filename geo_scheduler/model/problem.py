"""Everything that the user gave, checked and typed."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property

from .calendar import DAY
from .equipment import Equipment
from .geography import Location, Place, Point, Regions, Travel
from .materials import Materials
from .record import Record
from .reports import Progress
from .review import WorkState
from .settings import Settings
from .teams import Base, Team
from .works import Phase, Work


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
class Promise:
    """An outage that customers have been told of: its phase has a piece on this day, from `start` to `end` at most."""

    work: str
    phase: int
    day: date
    start: int
    end: int


@dataclass(frozen=True)
class Problem:
    """The input. Mappings are by name, in the order of their tables.

    `blocked` gives the reason for each work that cannot be located, reached or timed. Only a live
    workspace's problem has a `record`, and then nothing is placed on a day that has begun.
    """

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
    blocked: Mapping[str, str] = field(default_factory=dict)
    record: Record | None = None
    archived: tuple[WorkState, ...] = ()  # a workspace's other works, which only a summary needs
    whole: "Problem | None" = field(default=None, compare=False, repr=False)  # where this is only what is left of it
    promises: tuple[Promise, ...] = ()
    equipment: tuple[Equipment, ...] = ()

    @property
    def locations(self) -> dict[str, Location]:
        """Every site's location, bases first; it is empty where none was given."""
        locations = {name: site.location for sites in (self.bases, self.works) for name, site in sites.items()}
        phases = (phase for work in self.works.values() for phase in work.phases)
        return locations | {phase.site: phase.location for phase in phases if phase.site}

    def equipment_for(self, work: Work, name: str) -> Equipment | None:
        """Return the machines of a kind that a work draws on: its base's, else those of no base, else the first."""
        rows = [row for row in self.equipment if row.name == name]
        return min(rows, key=lambda row: (row.base != work.base, bool(row.base)), default=None)

    @cached_property
    def outage_groups(self) -> dict[str, list[tuple[Work, Phase]]]:
        """The phases of each shared outage. What is left of a begun one has had its window."""
        groups = defaultdict(list)
        for work in self.works.values():
            for phase in work.phases:
                if phase.outage_group and not phase.begun:
                    groups[phase.outage_group].append((work, phase))
        return dict(groups)

    def teams_of(self, base: str) -> list[Team]:
        return [team for team in self.teams.values() if team.base == base]

    def teams_for(self, work: Work) -> list[Team]:
        """Return the teams that may do a work: those of its base with its skills."""
        return [team for team in self.teams_of(work.base) if work.skills <= team.skills]

    def with_record(self, record: Record) -> "Problem":
        """Return the problem as a live workspace's, with the reports that decide."""
        return replace(self, record=record, progress=record.deciding_reports())

    def first_day(self, base: str) -> date:
        """Return the first day on which a base can be given work."""
        return max(self.settings.start, self.record.first_days[base]) if self.record else self.settings.start

    def has_begun(self, team: str, day: date) -> bool:
        """Whether a team's day belongs to the record."""
        if not self.record:
            return False
        if team in self.teams:
            return day < self.record.first_days[self.teams[team].base]
        return day < min(self.record.first_days[base] for base in self.bases)

    def today_at(self, base: str) -> date:
        """Return the date at a base; for a study, the day that it is taken as of."""
        if self.record and self.settings.now:
            return self.bases[base].calendar.local(self.settings.now).date()
        return self.settings.today

    def earliest_day(self, work: Work, phase: Phase | None = None) -> date:
        """Return the first day that the start, the materials, a wait from the past and a notice allow.

        A phase that has been announced has had its notice.
        """
        first = self.first_day(work.base)
        if phase and not phase.fixed_date and not self.promises_of(work.name, phase.number):
            first = self.after_notice(work.base, first, phase.notice_days)
        return max(first, work.materials_date or date.min, (phase and phase.not_before) or date.min)

    def after_notice(self, base: str, told_on: date, days: int) -> date:
        """Return the first day for an outage that is announced on `told_on`. Negative `days` go the other way."""
        if not self.settings.notice_in_working_days:
            return told_on + days * DAY
        step = DAY if days > 0 else -DAY
        day = told_on
        for _ in range(abs(days)):
            day += step
            while not self.bases[base].calendar.is_workday(day):
                day += step
        return day

    def promises_of(self, work: str, phase: int) -> list[Promise]:
        return self._promises.get((work, phase), [])

    @cached_property
    def _promises(self) -> dict[tuple[str, int], list[Promise]]:
        promises = defaultdict(list)
        for promise in self.promises:
            promises[promise.work, promise.phase].append(promise)
        return dict(promises)
