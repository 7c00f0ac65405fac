"""The shortest path over days and progress for one lead: label setting, a day at a time."""

from ..compiling import kernel
from ..evaluate.lookups import round_trip, slot_of
from ..records import NEVER, NONE, UNAFFORDABLE, Data, InsertionSpace, Label, Solution
from .gaps import count_gaps
from .labels import bucket_of, cost_on, label_index, price_ending
from .link_rules import may_begin_on
from .phase_rules import may_work_on, next_fixed_day
from .visits import try_visit


@kernel
def explore(data: Data, solution: Solution, space: InsertionSpace, lead: int) -> None:
    """Go through the task's days, continuing every label that may still win in each of the lead's gaps.

    Reads the solution. Writes the labels and, if it finds a path that costs less than `task.to_beat`, that price,
    `task.improved` and the path's last visit. Assumes that the task is described.
    """
    task = space.task
    work_data = data.works[task.work]
    first_bucket = bucket_of(data, task.work, task.phase, task.begin)
    last_bucket = bucket_of(data, task.work, work_data.last_phase + 1, task.goal)
    _reset_labels(data, solution, space, lead, first_bucket, last_bucket)
    task.ending_floor = _ending_floor(data, space, task.first_day)

    # A large work that must be done by some day drops the labels that are too far behind to make it.
    due_day = task.last_day if task.must_reach_goal else min(task.last_day, work_data.deadline)
    is_due = task.must_reach_goal or (work_data.unfinished_tardiness > 0 and task.first_day <= due_day)
    task.reach = NEVER
    if is_due and not work_data.small:
        task.reach = 0
        for day in range(task.first_day, due_day + 1):
            task.reach += _most_progress(data, solution, space, slot_of(data, day, lead))

    for day in range(task.first_day, task.last_day + 1):
        task.ending_floor = _ending_floor(data, space, day)
        if task.ending_floor >= task.to_beat:
            return
        slot = slot_of(data, day, lead)
        if work_data.several_sites or count_gaps(data, solution, space, slot):
            any_left = _continue_labels(data, solution, space, slot, first_bucket, last_bucket)
            if not any_left:
                return
        if day >= due_day:
            task.reach = NEVER
        elif task.reach < NEVER:
            task.reach -= _most_progress(data, solution, space, slot)


@kernel
def _ending_floor(data: Data, space: InsertionSpace, day: int) -> float:
    if space.task.must_reach_goal:
        return 0.0
    work_data = data.works[space.task.work]
    return price_ending(data, space, work_data.last_phase, work_data.minutes, day)


@kernel
def _most_progress(data: Data, solution: Solution, space: InsertionSpace, slot: int) -> int:
    """Return the most minutes that a slot's team could give the work."""
    if data.works[space.task.work].several_sites:  # its gaps differ from site to site
        return data.team_days[slot].longest + space.penalties.overrun_allowed - solution.routes[slot].busy
    if not count_gaps(data, solution, space, slot):
        return 0
    route = solution.routes[slot]
    longest = data.team_days[slot].longest
    if not data.works[space.task.work].may_free_reserve:
        longest -= route.held
    beside_its_stops = longest + space.penalties.overrun_allowed - route.busy
    in_empty_day = longest - round_trip(data, slot, space.task.site)
    return max(0, min(beside_its_stops, in_empty_day))


@kernel
def _reset_labels(
    data: Data, solution: Solution, space: InsertionSpace, lead: int, first_bucket: int, last_bucket: int
) -> None:
    """Empty the buckets, but for the label from which all paths start."""
    task = space.task
    for bucket in range(first_bucket, last_bucket + 1):
        space.front[bucket] = NONE
    space.front[first_bucket] = 0
    label = space.labels[0, first_bucket]
    label.day = solution.pieces[task.work, task.index - 1].day if task.index else NONE
    label.phase = task.phase
    label.progress = task.begin
    label.known_roles = max(1, task.known_roles)
    label.cost = 0.0
    label.rank = NEVER
    label.added_to_week = 0
    label.rested_at = -NEVER
    label.days_running = 0 if label.day == NONE else solution.routes[slot_of(data, label.day, lead)].days_running
    index = label_index(space, 0, first_bucket)
    space.placements[index, 0].team = lead
    for role in range(1, task.known_roles):
        space.placements[index, role].team = solution.crews[task.work, role]


@kernel
def _continue_labels(
    data: Data, solution: Solution, space: InsertionSpace, slot: int, first_bucket: int, last_bucket: int
) -> bool:
    """Try a slot with each label that no other beats in both progress and cost. Return whether any is left."""
    task = space.task
    day = data.team_days[slot].day
    cheapest_ahead = float(NEVER)
    cheapest_open = float(NEVER)  # of those within a phase, whose cost grows while they wait
    any_left = False
    for bucket in range(last_bucket, first_bucket - 1, -1):
        row = space.front[bucket]
        if row == NONE:
            continue
        label = space.labels[row, bucket]
        cost = cost_on(data, label, day)
        phase_data = data.phases[label.phase]
        is_open = label.progress > phase_data.begin
        dominated = cost > cheapest_ahead or (is_open and cost > cheapest_open)
        if dominated or cost + task.ending_floor + _sure_penalty(data, space, label, day) >= task.to_beat:
            space.front[bucket] = NONE
            continue
        any_left = True
        # A label within a phase that is kept whole or pinned may be a dead end, so it dominates no other.
        # So may one that has still to wait, or to join the phase before.
        is_held = phase_data.wait > 0 or phase_data.joins_previous
        if not is_held and (not is_open or not (phase_data.kept_whole or phase_data.pinned)):
            if is_open and data.weights.split:
                cheapest_open = cost
            else:
                cheapest_ahead = cost
        if not may_work_on(data, label.phase, label.progress, label.day, day):
            continue
        if not is_open and data.works[task.work].linked and not may_begin_on(data, space, label.phase, label.day, day):
            continue
        task.site = phase_data.site
        for gap in range(count_gaps(data, solution, space, slot)):
            if cost + space.gaps[slot, gap].price + task.ending_floor < task.to_beat:
                try_visit(data, solution, space, row, bucket, slot, gap, cost)
                task.site = phase_data.site
    return any_left


@kernel
def _sure_penalty(data: Data, space: InsertionSpace, label: Label, day: int) -> float:
    """Return the least that a label must yet pay for a fixed date that has passed, or for being too far behind."""
    task = space.task
    if data.works[task.work].linked and _has_missed_group(data, space, label, day):
        return UNAFFORDABLE
    if day > next_fixed_day(data, label.phase, label.progress):
        return space.penalties.tardiness_price * data.base.missed_date_tardiness
    if task.goal - label.progress <= task.reach:
        return 0.0
    if task.must_reach_goal:
        return UNAFFORDABLE
    return space.penalties.tardiness_price * data.works[task.work].weight


@kernel
def _has_missed_group(data: Data, space: InsertionSpace, label: Label, day: int) -> bool:
    """Return whether the day has passed of a shared outage that a label has yet to do."""
    for phase in range(label.phase, data.works[space.task.work].last_phase + 1):
        phase_data = data.phases[phase]
        is_ahead = phase_data.outage_group != NONE and phase_data.begin < space.task.goal
        if is_ahead and NONE < space.group_days[phase_data.outage_group] < day:
            return True
    return False
