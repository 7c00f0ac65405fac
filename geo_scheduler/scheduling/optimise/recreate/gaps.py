"""The places in a route where the work in hand could go.

A slot's gaps are listed once for each task, for `task.site`, and again whenever a work at several sites changes that.
"""

from ..chance import chance
from ..compiling import inlined, kernel
from ..evaluate.lookups import drive
from ..evaluate.rest import days_run_after, days_run_before, last_return
from ..records import NEVER, NONE, Data, Gap, InsertionSpace, Member, Solution, WorkRecord

NOISE_SCRAMBLE = 64  # one draw decides both blinking and noise; its lower digits are as good as a second draw


@inlined
def count_gaps(data: Data, solution: Solution, space: InsertionSpace, slot: int) -> int:
    """Return how many gaps a slot has for the task. The first call for a slot lists them in `space.gaps`."""
    known = space.gap_counts[slot]
    if known.task != space.task.number or known.site != space.task.site:
        known.site = space.task.site
        known.task = space.task.number
        known.count = 0
        team_day = data.team_days[slot]
        may_work = team_day.workday or data.works[space.task.work].has_set_time
        if team_day.most_days_running < NEVER and not solution.routes[slot].count:
            days = days_run_before(data, solution, slot) + 1 + days_run_after(data, solution, slot)
            may_work &= days <= team_day.most_days_running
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
    held = 0 if work_data.may_free_reserve else route.held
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
            gap.arrive = _free_from(solution, slot, position) + inward
            gap.leave_by = _due_by(data, solution, space, slot, position) - onward
            gap.normal_leave_by = _normally_due_by(data, solution, slot, position) - onward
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
def _free_from(solution: Solution, slot: int, position: int) -> int:
    """Return the soonest that a team can set off for a new stop at `position`."""
    if position:
        before = solution.stops[slot, position - 1]
        return before.earliest + before.minutes
    return solution.routes[slot].opens


@inlined
def _due_by(data: Data, solution: Solution, space: InsertionSpace, slot: int, position: int) -> int:
    """Return the latest that a team can reach what follows a new stop at `position`."""
    route = solution.routes[slot]
    if position == route.count:
        return min(route.closes + space.penalties.overrun_allowed, last_return(data, solution, slot))
    latest = solution.stops[slot, position].latest
    return latest + data.team_days[slot].break_minutes if space.style.displaces_break else latest


@inlined
def _normally_due_by(data: Data, solution: Solution, slot: int, position: int) -> int:
    """Return the latest that a team can reach what follows, if no team is to be out for longer after its shift."""
    route = solution.routes[slot]
    if position == route.count:
        return max(data.team_days[slot].shift_ends + route.overtime, route.first_return)
    return solution.stops[slot, position].latest_normal


@kernel
def move_on(data: Data, solution: Solution, space: InsertionSpace, member: Member) -> int:
    """Take a team from the site of its last piece to `task.site`, and return the drive. Its gap becomes its own."""
    route = solution.routes[member.slot]
    spare = space.gaps.shape[1] - 1
    space.gaps[member.slot, spare] = space.gaps[member.slot, member.gap]
    gap = space.gaps[member.slot, spare]
    site_after = data.team_days[member.slot].base_site
    if gap.position < route.count:
        site_after = solution.stops[member.slot, gap.position].site
    further = drive(data, space.task.site, site_after) - drive(data, member.site, site_after)
    across = drive(data, member.site, space.task.site)
    gap.price += across + further
    gap.tail += further
    gap.leave_by -= further
    gap.normal_leave_by -= further
    member.gap = spare
    member.site = space.task.site
    return across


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
