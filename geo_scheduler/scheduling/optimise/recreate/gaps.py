"""The places in a route where the work in hand could go.

A slot's gaps are listed once for each task, so they assume that all of the task's pieces are at one site, `task.site`.
"""

from ..chance import chance
from ..compiling import inlined, kernel
from ..evaluate.lookups import drive
from ..evaluate.timing import back_from_night
from ..records import NONE, Data, Gap, InsertionSpace, Solution, WorkRecord

NOISE_SCRAMBLE = 64  # one draw decides both blinking and noise; its lower digits are as good as a second draw


@inlined
def count_gaps(data: Data, solution: Solution, space: InsertionSpace, slot: int) -> int:
    """Return how many gaps a slot has for the task. The first call for a slot lists them in `space.gaps`."""
    known = space.gap_counts[slot]
    if known.task != space.task.number:
        known.task = space.task.number
        known.count = 0
        team_day = data.team_days[slot]
        may_work = team_day.workday or data.works[space.task.work].has_set_time
        if team_day.present and may_work and team_day.day != space.style.barred_day:
            known.count = _list_gaps(data, solution, space, slot)
    return known.count


@kernel
def _list_gaps(data: Data, solution: Solution, space: InsertionSpace, slot: int) -> int:
    """List the gaps that have room for the work's shortest piece and may be cheap enough, but for a few blinked at."""
    task = space.task
    work_data = data.works[task.work]
    team_day = data.team_days[slot]
    route = solution.routes[slot]
    held = 0 if work_data.has_set_time else route.held  # a fixed date frees the day of its reserve
    room = team_day.longest + space.penalties.overrun_allowed - route.busy - held - work_data.shortest_piece
    count = 0
    site_before = team_day.base_site
    busy_before = 0
    for position in range(route.count + 1):
        site_after = team_day.base_site
        direct = route.drive_home
        minutes_after = 0
        if position < route.count:
            stop = solution.stops[slot, position]
            site_after = stop.site
            direct = stop.drive
            minutes_after = stop.minutes
        inward = drive(data, site_before, task.site)
        onward = drive(data, task.site, site_after)
        detour = inward + onward - direct
        if detour <= room and detour + task.ending_floor < task.to_beat:
            gap = space.gaps[slot, count]
            gap.slot = slot
            gap.position = position
            gap.head = busy_before + inward
            gap.tail = route.busy - busy_before - direct + onward
            gap.arrive = _free_from(data, solution, slot, position) + inward
            gap.leave_by = _due_by(solution, slot, position, space.penalties.overrun_allowed) - onward
            draw = chance()
            long_enough = work_data.has_set_time or gap.leave_by - gap.arrive >= work_data.shortest_piece
            seen = draw >= space.style.blink or team_day.day == data.phases[task.phase].fixed_day_from_here
            if long_enough and seen:
                forgiven = space.style.noise * (draw * NOISE_SCRAMBLE % 1)
                gap.price = detour * (1 - forgiven) + _preference_price(data, solution, work_data, team_day.team)
                count += 1
        site_before = site_after
        busy_before += direct + minutes_after
    return count


@inlined
def _free_from(data: Data, solution: Solution, slot: int, position: int) -> int:
    """Return the soonest that a team can set off for a new stop at `position`."""
    if position:
        before = solution.stops[slot, position - 1]
        return before.earliest + before.minutes
    route = solution.routes[slot]
    opens = route.opens if route.count else data.team_days[slot].opens
    return max(opens, back_from_night(data, solution, slot))


@inlined
def _due_by(solution: Solution, slot: int, position: int, overrun_allowed: int) -> int:
    """Return the latest that a team can reach what follows a new stop at `position`."""
    route = solution.routes[slot]
    if position < route.count:
        return solution.stops[slot, position].latest
    return route.closes + overrun_allowed


@kernel
def _preference_price(data: Data, solution: Solution, work_data: WorkRecord, team: int) -> float:
    """Estimate what the weights on regions and balance add to a team's visit."""
    load = solution.teams[team]
    price = 0.0
    if load.stops and load.region != work_data.region:
        price += data.weights.region
    if load.away > solution.totals[0].mean_away:
        price += data.weights.balance * work_data.shortest_piece
    return price


@kernel
def may_deadlock(solution: Solution, one: Gap, other: Gap) -> bool:
    """Return whether the stop after one gap may be one that the stop before another has to wait for.

    A joint piece in both gaps would then wait for itself.
    """
    route = solution.routes[one.slot]
    if one.position == route.count or not other.position:
        return False
    if route.group == NONE or route.group != solution.routes[other.slot].group:
        return False
    after = solution.stops[one.slot, one.position]
    before = solution.stops[other.slot, other.position - 1]
    if after.phase == before.phase:
        return True
    return after.earliest + after.minutes <= before.earliest and after.latest + after.minutes <= before.latest
