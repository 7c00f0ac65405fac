"""What the plan puts into months: a whole work, one phase of a linked work, or all the phases of a shared outage."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from itertools import pairwise
from typing import NamedTuple

from geo_scheduler.model import DAY, Phase, Problem, Work
from geo_scheduler.model.chains import ChainDates, chain_dates
from geo_scheduler.model.works import NO_DEADLINE

PhaseKey = tuple[str, int]  # a work and a phase's number


@dataclass(eq=False)
class Step:
    """`waiting` holds each of its works' minutes that have no month yet; `last_month` is set once they all have."""

    waiting: dict[str, int]
    earliest: date
    deadline: date
    follows: list["Wait"] = field(default_factory=list)
    is_whole: bool = False  # it may not run over two months
    last_month: date | None = None

    @property
    def ready(self) -> date | None:
        """Its first possible day, or None while something that it follows has no month."""
        days = [self.earliest]
        for before, wait_days in self.follows:
            if before.last_month is None:
                return None
            days.append(max(before.last_month, before.earliest) + wait_days * DAY)
        return max(days)

    def finish_in(self, month: date) -> None:
        self.earliest = self.ready or self.earliest  # so that waits add up along a chain
        self.last_month = month


class Wait(NamedTuple):
    before: Step
    days: int


def linked_works(problem: Problem) -> dict[str, Work]:
    """Return the works that follow or precede another, have a wait or share an outage."""
    works = {name: work for name, work in problem.works.items() if work.phases}
    awaited = {name for work in works.values() for name in work.after}
    return {
        name: work
        for name, work in works.items()
        if name in awaited or work.after or any(p.wait_days or p.outage_group or p.not_before for p in work.phases)
    }


def linked_steps(problem: Problem, works: Mapping[str, Work], demand: Mapping[str, Sequence[int]]) -> list[Step]:
    """Return the steps of the linked works. Each comes after those that it follows, and is due no sooner than they."""
    if not works:
        return []
    import networkx as nx

    waits = _waits(works)
    graph = nx.DiGraph()
    graph.add_nodes_from((name, phase.number) for name, work in works.items() for phase in work.phases)
    graph.add_edges_from(waits)
    for members in problem.outage_groups.values():
        going_ahead = [(work.name, phase.number) for work, phase in members if work.name not in problem.blocked]
        nx.add_cycle(graph, going_ahead)
    together = nx.condensation(graph)  # a shared outage becomes one node, with whatever lies between its members

    dates = chain_dates(problem)
    steps = []
    step_of: dict[PhaseKey, Step] = {}
    for node in nx.topological_sort(together):
        keys = sorted(together.nodes[node]["members"])
        steps.append(_step(problem, [(works[name], works[name].phase(n)) for name, n in keys], dates, demand))
        step_of |= dict.fromkeys(keys, steps[-1])
    for (before, after), days in waits.items():
        if step_of[before] is not step_of[after]:
            step_of[after].follows.append(Wait(step_of[before], days))
    for step in reversed(steps):
        for earlier, days in step.follows if step.deadline < NO_DEADLINE else ():
            earlier.deadline = min(earlier.deadline, step.deadline - days * DAY)
    return steps


def _waits(works: Mapping[str, Work]) -> dict[tuple[PhaseKey, PhaseKey], int]:
    """Return the days between each phase and each that follows directly on it."""
    waits = {}
    for name, work in works.items():
        first = work.phases[0]
        for earlier in (works[other] for other in work.after if other in works):
            waits[(earlier.name, earlier.phases[-1].number), (name, first.number)] = first.wait_days
        for before, after in pairwise(work.phases):
            waits[(name, before.number), (name, after.number)] = after.wait_days
    return waits


def _step(
    problem: Problem,
    phases: Sequence[tuple[Work, Phase]],
    dates: Mapping[str, ChainDates],
    demand: Mapping[str, Sequence[int]],
) -> Step:
    step = Step({}, date.min, NO_DEADLINE, is_whole=any(phase.outage_group for _, phase in phases))
    for work, phase in phases:
        own = dates[work.name]
        step.waiting[work.name] = step.waiting.get(work.name, 0) + demand[work.name][work.phases.index(phase)]
        first = own.earliest_end if phase is work.phases[-1] and phase.outage_group else own.earliest
        step.earliest = max(step.earliest, first, problem.earliest_day(work, phase), phase.fixed_date or date.min)
        step.deadline = min(step.deadline, own.deadline, phase.fixed_date or NO_DEADLINE)
    return step
