"""What all the inquiries into one schedule go by. Each part is worked out only if some work is in trouble."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from geo_scheduler.model import Case, Equipment, Phase, Schedule, TeamDay, Work
from geo_scheduler.planning.neighbours import SpareHours

from .chains import Chains
from .deadlines import Finish
from .demands import Demand, demands
from .room import Room
from .roster import Roster
from .rules.equipment import Use, uses_of


@dataclass(frozen=True)
class Evidence:
    """The roster is of the case that is left, and `schedule` and `days` are what lies ahead."""

    roster: Roster
    schedule: Schedule
    days: Sequence[TeamDay]
    finishes: Mapping[str, Finish]

    @property
    def case(self) -> Case:
        return self.roster.case

    @cached_property
    def chains(self) -> Chains:
        return Chains(self.case, self.schedule, self.finishes)

    @cached_property
    def demands(self) -> dict[str, Demand]:
        return demands(self.chains)

    @cached_property
    def uses(self) -> dict[Equipment, list[Use]]:
        return uses_of(self.roster, self.schedule)

    @cached_property
    def spare_hours(self) -> SpareHours:
        return SpareHours(self.case, self.days)

    @cached_property
    def _loads(self) -> dict[tuple[str, date], int]:
        return {(day.team, day.day): day.load for day in self.days}

    def room(self, work: Work, phase: Phase) -> Room:
        return Room(self.roster, self._loads, work, phase)
