"""The days that a work may have, given those of the works that it depends on (rules 14 and 15).

Works go back into the solution predecessors first. So a work that is being inserted knows when those before it end,
and is held only by what still stands of those after it.
"""

from ..compiling import kernel
from ..records import NEVER, NONE, Data, IndexSet, InsertionSpace, Solution

SPARE_DAY_PRICE = 15.0  # of using up a day that the works which wait for this one had best be left


@kernel
def put_predecessors_first(data: Data, queue: IndexSet) -> None:
    """Bring each queued work's predecessors ahead of it, and keep the order otherwise."""
    place = 0
    while place < queue.size[0]:
        found = NONE
        for later in range(place + 1, queue.size[0] if data.ties.predecessors[queue.items[place], 0] != NONE else 0):
            for work in data.ties.predecessors[queue.items[place]]:
                found = later if work == queue.items[later] else found
        if found == NONE:
            place += 1
            continue
        work = queue.items[found]
        for n in range(found, place, -1):
            queue.items[n] = queue.items[n - 1]
        queue.items[place] = work


@kernel
def _last_day_if_finished(data: Data, solution: Solution, work: int) -> int:
    count = solution.outcomes[work].count
    if not count:
        return NEVER
    last = solution.pieces[work, count - 1]
    return last.day if last.begin + last.minutes == data.works[work].minutes else NEVER


@kernel
def first_day_after_predecessors(data: Data, solution: Solution, work: int) -> int:
    """Return a work's first possible day by those that it follows. It is past any horizon if one is unfinished."""
    day = 0
    for before in data.ties.predecessors[work]:
        if before != NONE:
            day = max(
                day, _last_day_if_finished(data, solution, before) + data.phases[data.works[work].first_phase].wait
            )
    return day


@kernel
def _last_day_before_successors(data: Data, solution: Solution, work: int) -> int:
    """Return a work's last possible day by what stands of those that follow it, or NEVER."""
    day = NEVER
    for after in data.ties.successors[work]:
        if after != NONE and solution.outcomes[after].count:
            first = solution.pieces[after, 0]
            lacks_head = first.begin > 0  # which will need a day of its own
            day = min(day, first.day - lacks_head - data.phases[data.works[after].first_phase].wait)
    return day


@kernel
def day_of_group(data: Data, solution: Solution, group: int, work: int) -> int:
    """Return the day on which other works than this one have their part in a shared outage, or NONE."""
    for phase in data.ties.group_phases[group]:
        other = data.phases[phase].work if phase != NONE else work
        for index in range(solution.outcomes[other].count if other != work else 0):
            if solution.pieces[other, index].phase == phase:
                return solution.pieces[other, index].day
    return NONE


@kernel
def bound_task(data: Data, solution: Solution, space: InsertionSpace) -> None:
    """Narrow the task's days by the works before and after, and note the days of its shared outages."""
    task = space.task
    work_data = data.works[task.work]
    if not task.index and not space.style.ignores_links:
        task.first_day = max(
            task.first_day, min(data.base.days, first_day_after_predecessors(data, solution, task.work))
        )
    last_day = _last_day_before_successors(data, solution, task.work)
    if last_day < NEVER and not task.must_reach_goal:
        task.must_finish = True
        task.last_day = min(task.last_day, last_day)
    for phase in range(work_data.first_phase, work_data.last_phase + 1):
        group = data.phases[phase].outage_group
        if group != NONE:
            space.group_days[group] = day_of_group(data, solution, group, task.work)


@kernel
def has_waited(data: Data, phase: int, last_day: int, day: int) -> bool:
    """Return whether a phase may begin on `day`, after its work's piece before, which is on `last_day` or is NONE."""
    phase_data = data.phases[phase]
    if last_day == NONE:
        return True
    return day == last_day if phase_data.joins_previous else day >= last_day + phase_data.wait


@kernel
def may_begin_on(data: Data, space: InsertionSpace, phase: int, last_day: int, day: int) -> bool:
    """Return whether a phase's wait and its shared outage let it begin on `day`."""
    phase_data = data.phases[phase]
    if not has_waited(data, phase, last_day, day):
        return False
    if phase_data.outage_group == NONE or phase_data.joins_previous:
        return True
    if space.group_days[phase_data.outage_group] != NONE:
        return bool(day == space.group_days[phase_data.outage_group])
    # The first to be inserted chooses for all, and knows nothing of the others' preparation. So its choice varies.
    last = min(phase_data.pulled_day, data.works[phase_data.work].deadline, data.base.days - 1)
    passed_over = space.style.group_floor * max(0, last - phase_data.first_day)
    return phase_data.due_day != NONE or day >= phase_data.first_day + int(passed_over)


@kernel
def price_holding_up(data: Data, space: InsertionSpace, phase: int, day: int) -> float:
    """Estimate what a piece on `day` costs the works that wait for it and have yet to be inserted."""
    phase_data = data.phases[phase]
    days_late = day - phase_data.pulled_day
    if days_late + space.style.pull_margin <= 0 or space.task.must_finish or space.task.must_reach_goal:
        return 0.0
    if phase_data.outage_group != NONE and space.group_days[phase_data.outage_group] != NONE:
        return 0.0
    price = SPARE_DAY_PRICE * (days_late + space.style.pull_margin)
    return price + space.penalties.tardiness_price * data.works[phase_data.work].weight * max(0, days_late)
