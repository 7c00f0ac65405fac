"""By when the works that a schedule does not finish must end, for the sake of those that follow them."""

from graphlib import TopologicalSorter
from typing import NamedTuple

from geo_scheduler.model import Work

from .alone import Alone
from .ample_time import has_ample_time
from .chains import Chains
from .deadlines import Finish


class Demand(NamedTuple):
    """A work must `end` by then, for the `work` further down its chain. If that is late anyway, soon is all it asks."""

    work: str
    end: Finish
    is_late_anyway: bool = False


def demands(chains: Chains) -> dict[str, Demand]:
    """Return a demand on each unfinished work that keeps another from its deadline or its fixed date."""
    problem = chains.case.problem
    following = {name: work.after for name, work in problem.works.items() if work.after and work.phases}
    found: dict[str, Demand] = {}
    for name in reversed(list(TopologicalSorter(following).static_order())):
        if name not in following or name in problem.blocked or chains.has_known_start(problem.works[name]):
            continue
        work = problem.works[name]
        if name not in found and has_ample_time(chains, work):
            continue
        for before in chains.predecessors(work):
            if demand := _demand_on(chains, before, work, found.get(name)):
                found[before.name] = min(demand, found.get(before.name, demand), key=lambda one: one.end.when)
    return found


def _demand_on(chains: Chains, before: Work, work: Work, passed_on: Demand | None) -> Demand | None:
    if passed_on and passed_on.end.day > work.deadline:
        passed_on = None
    if passed_on:
        work = passed_on.end.due(work)

    def is_in_time(trial: Alone) -> bool:
        return trial.is_in_time(work.deadline)

    end = None if before.name in chains.finishes else chains.end_of(before)
    if end is None or chains.allows(work, is_in_time, before, end):
        return None
    waiting = passed_on.work if passed_on else work.name
    if needed := chains.latest_end(work, is_in_time, before, min(end.day, work.deadline)):
        return Demand(waiting, needed, passed_on is not None and passed_on.is_late_anyway)
    until = chains.case.problem.settings.schedule_until
    alone = Alone.of(chains.case, work).finish
    is_wanted_now = alone is not None and alone.day <= until
    return Demand(waiting, Finish(until), is_late_anyway=True) if is_wanted_now else None
