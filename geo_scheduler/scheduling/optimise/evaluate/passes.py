"""The two passes over a group's stops: forward for their first starts, and backward for their last.

Both assume that `timing` has measured the group's routes, and has listed its `stops` stops in `space.order`.
"""

from ..compiling import inlined, kernel
from ..records import BEFORE_BREAK, NEVER, NONE, Data, Route, Solution, Stop, TimingSpace
from .breaks import start_around_breaks
from .clock import covers_break, first_start, last_start, unbroken_minutes
from .tied_starts import first_tied_start, last_tied_ends, take_machines

# The policies for when a stop starts
SOONEST = 0
SPARING_CUSTOMERS = 1  # even a long outage waits for the break to pass
AS_BEFORE = 2  # at its former start, or as near as it can
OUTAGES_AS_BEFORE = 3  # and the other stops close up
TOGETHER = 4  # the parts of a shared outage wait for the one that takes longest


@kernel
def pass_forward(data: Data, solution: Solution, space: TimingSpace, stops: int, policy: int) -> int:
    """Write each stop's `trial`: the first start that the policy and the timers' times of leaving allow.

    Return the time warp: the minutes by which those starts pass their windows.
    """
    order = space.order
    time_warp = 0
    for machine in range(len(space.machines) if space.tied_count[0] else 0):
        space.machines[machine].site = NONE
    n = 0
    while n < stops:
        lead = solution.stops[order[n].slot, order[n].position]
        start = lead.opens
        if policy == AS_BEFORE or (policy == OUTAGES_AS_BEFORE and lead.outage):
            start = max(start, _former_start(data, solution, order[n].slot, lead))
        if lead.tied:
            start = max(start, first_tied_start(data, solution, space, order[n].slot, lead))
            start = max(start, lead.together_at) if policy == TOGETHER else start
        for k in range(n, n + lead.teams):
            start = max(start, _arrive(data, solution, space, order[k].slot, order[k].position))
        if data.base.has_breaks:
            time_warp += start_around_breaks(data, solution, space, n, start, policy == SPARING_CUSTOMERS)
        else:
            time_warp += max(0, start - lead.closes, start + lead.minutes - lead.ends_by)
            for k in range(n, n + lead.teams):
                solution.stops[order[k].slot, order[k].position].trial = start
        if lead.tied:
            take_machines(data, space, order[n].slot, lead)
        n += lead.teams
    return time_warp


@inlined
def _arrive(data: Data, solution: Solution, space: TimingSpace, slot: int, position: int) -> int:
    """Note in a team's timer when it reaches a stop, and return that time on the wall clock."""
    team_day = data.team_days[slot]
    timer = space.timers[team_day.team]
    if position:
        before = solution.stops[slot, position - 1]
        sets_off = before.trial + before.minutes
    else:
        sets_off = timer.leaves
        timer.has_had_break = False
    timer.arrives = sets_off + solution.stops[slot, position].drive
    return timer.arrives + team_day.break_minutes if timer.has_had_break else timer.arrives


@kernel
def _former_start(data: Data, solution: Solution, slot: int, stop: Stop) -> int:
    """Return a stop's former start on the wall clock, or a sooner one if the stops after it no longer allow that."""
    soonest = first_start(solution.routes[slot], data.team_days[slot].break_minutes, stop.former_start)
    return stop.former_start if soonest <= stop.latest else stop.latest


@kernel
def pass_backward(data: Data, solution: Solution, space: TimingSpace, stops: int, overrun_allowed: int) -> None:
    """Write each stop's `latest` and `latest_normal`, and each route's `last_leave`.

    With a break they are estimates, which take the teams of a piece to be on the same side of theirs.
    Assumes that the earliest starts are known.
    """
    order = space.order
    n = stops
    while n:
        any_stop = solution.stops[order[n - 1].slot, order[n - 1].position]
        must_end = NEVER
        should_end = NEVER
        lead = solution.stops[order[n - any_stop.teams].slot, order[n - any_stop.teams].position]
        if lead.has_partner:
            must_end, should_end = last_tied_ends(data, solution, space, lead)
        for k in range(n - any_stop.teams, n):
            slot = order[k].slot
            position = order[k].position
            route = solution.routes[slot]
            if position + 1 < route.count:
                after = solution.stops[slot, position + 1]
                must_end = min(must_end, after.latest - after.drive)
                should_end = min(should_end, after.latest_normal - after.drive)
            else:
                must_end = min(must_end, route.closes + overrun_allowed - route.drive_home)
                normal_return = max(data.team_days[slot].shift_ends, route.first_return)
                should_end = min(should_end, normal_return - route.drive_home)
        for k in range(n - any_stop.teams, n):
            slot = order[k].slot
            route = solution.routes[slot]
            stop = solution.stops[slot, order[k].position]
            _set_latest(route, data.team_days[slot].break_minutes, stop, must_end, should_end)
            if not order[k].position:
                route.last_leave = stop.latest - stop.drive
        n -= any_stop.teams


@inlined
def _set_latest(route: Route, break_minutes: int, stop: Stop, must_end: int, should_end: int) -> None:
    ends_by = stop.ends_by
    if stop.due < ends_by:
        first_end = stop.earliest + stop.minutes + (0 if stop.trial_side == BEFORE_BREAK else break_minutes)
        if first_end <= stop.due:  # a work that is on time is to stay so
            ends_by = stop.due
    stop.latest_normal = should_end - stop.minutes
    if not break_minutes:
        stop.latest = min(stop.closes, min(must_end, ends_by) - stop.minutes)
        return
    unbroken = unbroken_minutes(stop.outage, stop.minutes)
    last_end = min(must_end, last_start(route, break_minutes, ends_by, 0))
    latest = min(last_start(route, break_minutes, stop.closes, unbroken), last_end - stop.minutes)
    if covers_break(route, latest, unbroken):
        latest = route.break_closes - unbroken
    stop.latest = max(latest, stop.earliest)
    if covers_break(route, stop.latest_normal, unbroken):
        stop.latest_normal = route.break_closes - unbroken
