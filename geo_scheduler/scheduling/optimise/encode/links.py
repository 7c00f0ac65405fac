"""How a scope's works depend on one another, and what that does to each one's days (rules 14 to 16).

The days worked out here are hopeful: they take every team to be free. So a first day is a true bound, and a pulled
deadline is one that a work must at least meet.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from math import ceil

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from geo_scheduler.model import NO_ROAD, Equipment
from geo_scheduler.model.calendar import MINUTES_A_DAY

from ..records import NEVER, NONE, EquipmentRecord, PhaseRecord, Rows, Ties, WorkRecord, columns, new_rows
from .scope import Scope

MOST_RELATIVES = 8  # that a ruin takes with a work
MOST_KINDS = 62  # of machine that can be short, which have a bit each
LATE_RETURN = 18 * 60  # unless a machine's move can be longer than what is then left of the day


class Links:
    """Writes a scope's links into its records."""

    def __init__(self, scope: Scope, works: Rows[WorkRecord], phases: Rows[PhaseRecord]) -> None:
        self.scope = scope
        self.works = works
        self.phases = phases
        self.index = {work.name: n for n, work in enumerate(scope.works)}
        self.order: nx.DiGraph[int] = nx.DiGraph()
        self.order.add_nodes_from(range(len(scope.works)))
        for n, work in enumerate(scope.works):
            self.order.add_edges_from((self.index[name], n) for name in work.after if name in self.index)
        members: dict[str, list[int]] = {}
        for n, (_, phase) in enumerate(scope.phases):
            if phase.outage_group and not phase.begun:
                members.setdefault(phase.outage_group, []).append(n)
        self.groups = list(members.values())

    def write(self) -> Ties:
        fields = columns(self.phases)
        fields.work = [self.index[work.name] for work, _ in self.scope.phases]
        fields.wait = [0 if phase.begun else phase.wait_days for _, phase in self.scope.phases]
        fields.pulled_day = NEVER
        fields.outage_group = NONE
        self._write_chains()
        self._write_groups()
        equipment = self._write_equipment()
        if columns(self.works).linked.any():
            self._write_first_days()
            self._write_pulls()
        return Ties(
            predecessors=_padded(self.order.pred.values()),
            successors=_padded(self.order.succ.values()),
            relatives=_padded(self._relatives()),
            group_phases=_padded(self.groups or [[]]),
            equipment=equipment,
        )

    def _phases_of(self, work: int) -> range:
        return range(self.works[work].first_phase, self.works[work].last_phase + 1)

    def _write_chains(self) -> None:
        for n, work in enumerate(self.scope.works):
            work_data = self.works[n]
            work_data.linked = bool(work.after or self.order.succ[n] or any(phase.wait_days for phase in work.phases))
            self.phases[work_data.first_phase].tied |= bool(self.order.pred[n])
            self.phases[work_data.last_phase].tied |= bool(self.order.succ[n])
            if any(name not in self.index for name in work.after):  # it follows one that cannot be scheduled
                self.phases[work_data.first_phase].first_day = len(self.scope.days)
        if not nx.is_directed_acyclic_graph(self.order):
            raise ValueError("works wait for each other in a loop, which reading the tables should have refused")

    def _write_groups(self) -> None:
        weights = self.scope.case.problem.settings.weights
        days = len(self.scope.days)
        for group, members in enumerate(self.groups):
            customers = max(self.scope.phases[phase][1].customers for phase in members)
            is_due = any(not self.phases[phase].optional for phase in members)
            for phase in members:
                phase_data = self.phases[phase]
                work_data = self.works[phase_data.work]
                work_data.linked = True
                phase_data.outage_group = group
                phase_data.window_price = weights.outage_window + weights.customer_hour * customers / 60
                phase_data.outage_price = 0.0  # the window has it
                phase_data.tied = True
                first = min(other for other in members if self.phases[other].work == phase_data.work)
                for between in range(first, phase + 1):
                    self.phases[between].joins_previous |= between > first
                    self.phases[between].one_piece = True
                    self.phases[between].kept_whole = True
                if is_due and phase_data.optional:
                    self._require(phase, work_data.weight * days)

    def _require(self, phase: int, tardiness: int) -> None:
        """Make it count to leave out a phase that other works need, although its own is not due."""
        for before in range(self.works[self.phases[phase].work].first_phase, phase + 1):
            phase_data = self.phases[before]
            phase_data.optional = False
            phase_data.tardiness_from_here += tardiness
            phase_data.tardiness_after += tardiness if before < phase else 0

    def _write_equipment(self) -> Rows[EquipmentRecord]:
        """Give a bit to each kind of machine that can be short: one of which there are fewer than its uses."""
        problem = self.scope.case.problem
        needs = [{problem.equipment_for(work, kind) for kind in phase.equipment} for work, phase in self.scope.phases]
        uses = Counter(machines for own in needs for machines in own if machines)
        kinds: list[Equipment] = sorted(
            (one for one in uses if uses[one] > one.count), key=lambda one: (one.name, one.base)
        )
        # Kinds beyond the bits share the last one, as a single machine. That is cautious, and so still valid.
        bits = {machines: min(n, MOST_KINDS - 1) for n, machines in enumerate(kinds)}
        records = new_rows(EquipmentRecord, min(len(kinds), MOST_KINDS))
        first_machine = 0
        for n in range(len(records)):
            records[n].first_machine = first_machine
            records[n].count = (
                1
                if len(kinds) > MOST_KINDS and n == MOST_KINDS - 1
                else min(max(1, kinds[n].count), len(self.scope.teams))
            )
            first_machine += records[n].count
        for phase, own in enumerate(needs):
            phase_data = self.phases[phase]
            phase_data.equipment = sum({1 << bits[machines] for machines in own if machines in bits})
            phase_data.tied |= phase_data.equipment > 0
            if any(machines is None or machines.count < 1 for machines in own):
                phase_data.first_day = len(self.scope.days)
        return records

    def _further_days(self, phase: int) -> int:
        """Return the fewest days that a phase takes after its first."""
        work, given = self.scope.phases[phase]
        on_site_a_day = max(1, self.scope.longest_day - self.scope.round_trip(work, given))
        return ceil(given.on_site / on_site_a_day) - 1

    def _steps(self) -> list[tuple[int, int, int]]:
        """Return each phase that follows another, with that one and the fewest days from its start to its own."""
        steps = []
        for work in nx.topological_sort(self.order):
            before = [self.works[other].last_phase for other in self.order.pred[work]]
            for phase in self._phases_of(work) if self.works[work].linked else ():
                steps += [(other, phase, self._further_days(other) + self.phases[phase].wait) for other in before]
                before = [phase]
        return steps

    def _write_first_days(self) -> None:
        """A shared outage waits for its slowest member, unless that one cannot be ready within the horizon."""
        days = len(self.scope.days)
        steps = self._steps()
        for _ in range(len(self.groups) + 1):
            for before, phase, gap in steps:
                starts = max(self.phases[before].first_day, self.phases[before].fixed_day)
                self.phases[phase].first_day = min(days, max(self.phases[phase].first_day, starts + gap))
            has_changed = False
            for members in self.groups:
                possible = [self.phases[phase] for phase in members if self.phases[phase].first_day < days]
                slowest = max((member.first_day for member in possible), default=0)
                if all(member.due_day == NONE for member in possible):
                    for member in possible:
                        has_changed |= member.first_day < slowest
                        member.first_day = slowest
            if not has_changed:
                return

    def _write_pulls(self) -> None:
        """Pull each chain forward from its deadlines and its set days."""
        days = len(self.scope.days)
        last_starts = [NEVER] * len(self.phases)  # by what each phase, and all that follows it, must meet
        for phase in range(len(self.phases)):
            phase_data = self.phases[phase]
            work_data = self.works[phase_data.work]
            if phase_data.due_day != NONE:
                last_starts[phase] = phase_data.due_day
            elif phase == work_data.last_phase and work_data.deadline < days:
                last_starts[phase] = work_data.deadline - self._further_days(phase)
        steps = self._steps()
        for _ in range(2):  # the second round carries the groups' days back through their chains
            for before, phase, gap in reversed(steps):
                if last_starts[phase] < NEVER:
                    start = max(last_starts[phase], self.phases[phase].first_day) - gap
                    last_starts[before] = min(last_starts[before], start)
                    if self.phases[before].work != self.phases[phase].work:
                        self._pull(before, start + self._further_days(before))
            for members in self.groups:
                day = min(last_starts[phase] for phase in members)
                for phase in members if day < NEVER else ():
                    last_starts[phase] = day
                    self._pull(phase, max(day, self.phases[phase].first_day))
        self._write_held_up()

    def _pull(self, phase: int, day: int) -> None:
        phase_data = self.phases[phase]
        phase_data.pulled_day = min(phase_data.pulled_day, day)
        work_data = self.works[phase_data.work]
        work_data.pulled_deadline = min(work_data.pulled_deadline, day)
        work_data.held_up_tardiness = max(work_data.held_up_tardiness, 1)

    def _write_held_up(self) -> None:
        for work in (work for work in self.order if self.order.succ[work]):
            waiting = [self.works[other] for other in nx.descendants(self.order, work)]
            tardiness = sum(
                one.unfinished_tardiness + self.phases[one.first_phase].tardiness_from_here for one in waiting
            )
            self.works[work].held_up_tardiness += tardiness
            for phase in self._phases_of(work) if tardiness else ():
                self.phases[phase].optional = False

    def _relatives(self) -> Iterable[list[int]]:
        joined = self.order.to_undirected()
        for members in self.groups:
            works = [self.phases[phase].work for phase in members]
            joined.add_edges_from((one, other) for one in works for other in works if one < other)
        for work in joined:
            yield list(nx.single_source_shortest_path_length(joined, work, MOST_RELATIVES))[1 : MOST_RELATIVES + 1]


def late_return(phases: Rows[PhaseRecord], drives: NDArray[np.int32]) -> int:
    """Return the time by which a team must be back for its machines to be anywhere by midnight."""
    fields = columns(phases)
    sites = np.unique(fields.site[fields.equipment > 0])
    moves = drives[np.ix_(sites, sites)]
    return min(LATE_RETURN, MINUTES_A_DAY - int(moves[moves < NO_ROAD].max(initial=0)))


def _padded(rows: Iterable[Iterable[int]]) -> NDArray[np.int64]:
    """Return rows of indices as one array, each filled up with NONE."""
    lists: Sequence[list[int]] = [list(row) for row in rows]
    array = np.full((len(lists), max(1, *map(len, lists))), NONE, np.int64)
    for n, row in enumerate(lists):
        array[n, : len(row)] = row
    return array
