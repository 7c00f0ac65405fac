"""Group parts by week, in proportion to capacity (section 3.3.3, steps 1 to 21). Weeks begin on Sunday."""

from collections import Counter
from datetime import date
from itertools import groupby

from geo_scheduler.model import DAY, Case, monday_of, month_of
from geo_scheduler.planning.months import capacity_by_day

from .parts import Part


def week_of(day: date) -> date:
    return monday_of(day + DAY) - DAY


def group_by_week(case: Case, base: str, parts: list[Part]) -> dict[date, list[Part]]:
    """Return each week's parts, by the week's Sunday. What no week has room for joins the last."""
    room = _room_by_week(case, base, parts)
    groups: dict[date, list[Part]] = {week: [] for week in room}
    waiting: list[Part] = []
    within = [part for part in parts if part.earliest <= case.problem.settings.schedule_until]
    for _, of_work in groupby(within, lambda part: part.work.name):
        before: list[Part] = []
        for part in of_work:
            before.append(part)
            if part.fixed:
                groups[week_of(part.earliest)] += before
                before = []
        waiting += before
    phases = [list(of_phase) for _, of_phase in groupby(waiting, lambda part: (part.work.name, part.phase.number))]
    for week, group in groups.items():
        free, later = room[week] - sum(part.minutes for part in group), []
        for phase in phases:
            if (free > 0 or week == max(groups)) and week_of(phase[0].earliest) <= week:
                group += phase
                free -= sum(part.minutes for part in phase)
            else:
                later.append(phase)
        phases = later
    return groups


def _room_by_week(case: Case, base: str, parts: list[Part]) -> dict[date, float]:
    """Spread each month's demand over its weeks. Here every part pays its own trip, as the plan's may not."""
    problem, settings = case.problem, case.problem.settings
    needed, planned = Counter[str](), Counter[str]()
    for part in parts:
        needed[part.work.name] += part.minutes
    for allocation in case.plan.allocations:
        planned[allocation.work] += allocation.minutes
    demand = dict.fromkeys((load.month for load in case.plan.months), 0.0)
    for allocation in case.plan.allocations:
        demand[allocation.month] += allocation.minutes * needed[allocation.work] / max(1, planned[allocation.work])
    monthly = {load.month: max(1, load.capacity) for load in case.plan.months if load.base == base}
    room: dict[date, float] = {}
    for day, minutes in capacity_by_day(problem, base, settings.start, settings.schedule_until).items():
        share = demand.get(month_of(day), 0) * minutes / monthly.get(month_of(day), 1)
        room[week_of(day)] = room.get(week_of(day), 0) + share
    return room
