"""A problem made ready for scheduling."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date, datetime
from functools import cached_property

from .geography import Position, Regions, Travel
from .plan import Plan
from .problem import Problem
from .works import Work


@dataclass(frozen=True)
class ReserveWeek:
    """One team's emergency reserve for one week (rule 10).

    `days` are its working days present, in the order in which they take the reserve: the reserve
    day first. That day holds all of it, up to a normal day, unless the team has a fixed phase then.
    Where the reserve is held daily, `shares` gives each of the days its own part instead.
    """

    team: str
    days: tuple[date, ...]
    minutes: int
    shares: tuple[int, ...] = ()


@dataclass(frozen=True)
class LastDuty:
    """A team's last day out before a replan's first day, which its rest goes by."""

    day: date
    returns: datetime  # in local time
    days_running: int  # that day included


@dataclass(frozen=True)
class Case:
    """A problem whose works all have a base and a materials date, with its geography and its plan."""

    problem: Problem
    travel: Travel
    regions: Regions
    plan: Plan
    reserve_weeks: tuple[ReserveWeek, ...] = ()
    positions: Mapping[str, Position] = field(default_factory=dict)
    kept: frozenset[str] = frozenset()  # works that stay in scope because they are started, pinned or scheduled
    last_duties: Mapping[str, LastDuty] = field(default_factory=dict)  # by team; only what lies ahead has any

    @cached_property
    def in_scope(self) -> dict[str, Work]:
        """The works to schedule: those due within the horizon or planned in it, and backlog; never the blocked."""
        until = self.problem.settings.schedule_until
        planned = {allocation.work for allocation in self.plan.allocations if allocation.month <= until}
        planned |= self.kept | {name for name, work in self.problem.works.items() if not work.due}
        return {
            name: work
            for name, work in self.problem.works.items()
            if work.phases and name not in self.problem.blocked and (work.deadline <= until or name in planned)
        }
