"""Labels: the paths found so far that bring the work in hand to some progress.

Progress is divided into buckets, and each keeps its one most promising label. That is what makes this a heuristic.
"""

from ..compiling import inlined, kernel
from ..evaluate.clock import last_start
from ..evaluate.lookups import times_of
from ..evaluate.work_costs import ending, labour_left, phase_in_hand, price_leaving_open, price_pause
from ..records import NONE, UNAFFORDABLE, Data, InsertionSpace, Label, Placement, Rows, Solution
from .link_rules import has_waited
from .phase_rules import fixed_phase_pauses, pins_after

BUCKET_MINUTES = 90
SOONER_DAY_VALUE = 4.0  # for each day of the style's margin
OPTIONAL_LABOUR_REWARD = 20.0  # offered for a minute of optional work, so that all that fits is placed
OPEN_OPTIONAL_LABOUR = 3.0  # the minutes of it that lose their reward for each minute's price of leaving it open


@kernel
def bucket_of(data: Data, work: int, phase: int, progress: int) -> int:
    """Return a number that grows with progress. The beginning of each phase has one to itself."""
    work_data = data.works[work]
    bucket = 2 * (phase - work_data.first_phase) + progress // BUCKET_MINUTES
    if phase <= work_data.last_phase and progress > data.phases[phase].begin:
        bucket += 1
    return bucket


@kernel
def label_index(space: InsertionSpace, row: int, bucket: int) -> int:
    """Return where a label has its placements."""
    return row * len(space.front) + bucket


@kernel
def price_ending(data: Data, space: InsertionSpace, phase: int, progress: int, day: int) -> float:
    """Return what the work's own price would be if the task stopped at this progress on this day.

    The day is NONE if the work would have no piece before the hole's end.
    """
    task = space.task
    if task.must_reach_goal:
        if progress != task.goal:
            return UNAFFORDABLE
        if progress == data.phases[phase].begin and not has_waited(data, phase, day, task.last_day + 1):
            return UNAFFORDABLE
        price = price_pause(data, phase, progress, day, task.last_day + 1)
        if task.index:  # pieces stand on both sides, so its lead time is settled
            return price
        return price + data.weights.lead_time * (task.last_day - max(day, task.first_day))
    work_data = data.works[task.work]
    tardiness, cost = ending(data, task.work, phase, progress, day)
    if progress < work_data.minutes:
        if task.must_finish:
            return UNAFFORDABLE
        tardiness += work_data.held_up_tardiness
        left_open = price_leaving_open(data, phase, progress, day, data.base.days)
        cost += left_open
        if data.phases[work_data.last_phase].optional:
            cost += OPTIONAL_LABOUR_REWARD * (labour_left(data, phase, progress) + OPEN_OPTIONAL_LABOUR * left_open)
    return space.penalties.tardiness_price * tardiness + cost


@inlined
def cost_on(data: Data, label: Label, day: int) -> float:
    """Return a label's cost once it has waited until `day`."""
    cost = label.cost + price_leaving_open(data, label.phase, label.progress, label.day, day)
    if label.day == NONE:
        return cost
    return cost + data.weights.lead_time * (day - label.day)


@kernel
def record_visit(
    data: Data, solution: Solution, space: InsertionSpace, minutes: int, cost: float, lead_away: int
) -> None:
    """Record the visit as ending with `minutes` of the piece in hand, for a path that then costs `cost`.

    Writes it as the best path, if the work may stop there and none is cheaper, and as its bucket's label, if it is
    the most promising there. Assumes that the visit is possible.
    """
    task = space.task
    visit = space.visit
    progress = visit.progress + minutes
    phase = phase_in_hand(data, visit.phase, progress)
    if _may_pay_to_stop(data, space, progress, cost) and _may_stop(data, space, phase, progress):
        price = cost + price_ending(data, space, phase, progress, visit.day)
        if data.base.has_due_times and progress == data.works[task.work].minutes:
            price += _price_overdue(data, solution, space, minutes)
        if price < task.to_beat:
            task.to_beat = price
            task.improved = True
            _write_label(space, space.path[0], space.path_placements, 0, phase, progress)
    if progress == task.goal:
        return

    bucket = bucket_of(data, task.work, phase, progress)
    rank = cost - data.weights.lead_time * visit.day - space.style.progress_value * data.phases[phase].teams * progress
    if data.works[task.work].linked:  # a day sooner gives a wait, or the works after, a day more
        rank += SOONER_DAY_VALUE * space.style.pull_margin * visit.day
    if space.front[bucket] != NONE:
        rival = space.labels[space.front[bucket], bucket]
        resumes = max(visit.day + 1, data.phases[phase].fixed_day)
        rivals_rank = rival.rank + price_pause(data, rival.phase, rival.progress, rival.day, resumes)
        if rivals_rank <= rank + price_pause(data, phase, progress, visit.day, resumes):
            return
    row = visit.day + 1
    space.front[bucket] = row
    label = space.labels[row, bucket]
    _write_label(space, label, space.placements, label_index(space, row, bucket), phase, progress)
    label.cost = cost
    label.rank = rank
    label.pieces_left = visit.pieces_left - 1

    # The next visit must allow for what this one takes of the lead's week, and of its night.
    lead = space.members[0]
    parent = space.labels[visit.row, visit.bucket]
    label.week = data.team_days[lead.slot].week
    label.added_to_week = lead_away - solution.routes[lead.slot].away
    if parent.week == label.week:
        label.added_to_week += parent.added_to_week
    returns = visit.earliest + visit.length + minutes + space.gaps[lead.slot, lead.gap].tail
    team_day = data.team_days[lead.slot]
    label.rested_at = returns + team_day.break_minutes + team_day.rest - team_day.length
    label.days_running = visit.days_running


@kernel
def _price_overdue(data: Data, solution: Solution, space: InsertionSpace, minutes: int) -> float:
    """Return what it costs if the piece in hand finishes its work after the deadline's time of day."""
    visit = space.visit
    slot = space.members[0].slot
    due = times_of(data, visit.phase, visit.day).due
    if visit.earliest + visit.length + minutes <= last_start(
        solution.routes[slot], data.team_days[slot].break_minutes, due, 0
    ):
        return 0.0
    return space.penalties.tardiness_price * data.works[space.task.work].weight


@inlined
def _may_pay_to_stop(data: Data, space: InsertionSpace, progress: int, cost: float) -> bool:
    """To leave a due work unfinished is nearly always too dear, which is quicker to see than its full price."""
    task = space.task
    least = cost + space.penalties.tardiness_price * data.works[task.work].unfinished_tardiness
    return progress == task.goal or least < task.to_beat


@kernel
def _may_stop(data: Data, space: InsertionSpace, phase: int, progress: int) -> bool:
    """Return whether the work may be left at this progress once the visit is over."""
    if progress == space.task.goal:
        return True
    if space.task.must_reach_goal:
        return False
    if progress == data.phases[phase].begin:
        return True
    if data.phases[phase].short:
        return False
    day = space.visit.day
    return not pins_after(data, phase, day) and not fixed_phase_pauses(data, space.crew, phase, day, data.base.days)


@kernel
def _write_label(
    space: InsertionSpace, label: Label, placements: Rows[Placement], index: int, phase: int, progress: int
) -> None:
    """Write what is needed to follow a path: where the visit ends, what it continues, and its teams' places."""
    visit = space.visit
    label.day = visit.day
    label.phase = phase
    label.progress = progress
    label.known_roles = visit.known_roles
    label.start = visit.earliest
    label.last_start = visit.earliest + visit.length
    label.parent_row = visit.row
    label.parent_bucket = visit.bucket
    for role in range(visit.known_roles):
        placements[index, role].team = space.crew[role]
    for role in range(visit.members):
        member = space.members[role]
        placements[index, role].position = space.gaps[member.slot, member.gap].position


@kernel
def trace_path(space: InsertionSpace) -> None:
    """Copy the best path's earlier labels to `space.path`, before another lead's overwrite them."""
    n = 0
    while space.path[n].parent_row:
        row = space.path[n].parent_row
        bucket = space.path[n].parent_bucket
        n += 1
        space.path[n] = space.labels[row, bucket]
        for role in range(space.path[n].known_roles):
            space.path_placements[n, role] = space.placements[label_index(space, row, bucket), role]
    space.task.visits = n + 1
