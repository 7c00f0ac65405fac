"""Clock times for a group's stops.

A pass forward finds each stop's earliest start, and a pass backward its latest. Waiting counts as load, so teams that
would wait then leave later. All of this assumes that `timing` has measured the group's routes, and has listed its
`stops` stops in `space.order`.
"""

import numpy as np

from ..compiling import kernel
from ..records import NEVER, Data, Solution, TimingSpace
from .clock import end_of_break, has_break, outage_in_break
from .route_costs import evening_minutes

# The policies for when a stop starts
SOONEST = 0
AFTER_BREAK = 1  # an outage waits for the break to pass, if it can
AS_BEFORE = 2  # at its former start, or as near as it can

ROUNDS_OF_LEAVING_LATER = 5

# Timings compare by overrun, then by overtime, then by discomfort. These are in minutes of overtime.
OVERRUN_WEIGHT = NEVER
DISCOMFORT_WEIGHT = 1 / 4096
FORMER_TIMES_WORTH = 1  # more than any discomfort
EVENING_DISCOMFORT = 2  # a minute of coming home late is as bad as this many of waiting


@kernel
def pass_forward(data: Data, solution: Solution, space: TimingSpace, stops: int, policy: int) -> None:
    """Write each stop's `trial`: the first start that the policy and the timers' times of leaving allow."""
    order = space.order
    n = 0
    while n < stops:
        lead_slot = order[n].slot
        lead_stop = solution.stops[lead_slot, order[n].position]
        start = lead_stop.opens
        if policy == AS_BEFORE:
            start = max(start, min(lead_stop.former_start, lead_stop.latest))
        for k in range(n, n + lead_stop.teams):
            slot = order[k].slot
            position = order[k].position
            if position:
                before = solution.stops[slot, position - 1]
                sets_off = before.trial + before.minutes
            else:
                sets_off = space.timers[data.team_days[slot].team].leaves
            start = max(start, sets_off + solution.stops[slot, position].drive)
        if policy == AFTER_BREAK and outage_in_break(data, lead_slot, lead_stop, start):
            afterwards = end_of_break(data, lead_slot)
            if afterwards <= lead_stop.latest:
                start = afterwards
        for k in range(n, n + lead_stop.teams):
            solution.stops[order[k].slot, order[k].position].trial = start
        n += lead_stop.teams


@kernel
def pass_backward(solution: Solution, space: TimingSpace, stops: int, overrun_allowed: int) -> None:
    """Write each stop's `latest` and each route's `last_leave`, from the windows and the routes' closing times."""
    order = space.order
    n = stops
    while n:
        any_stop = solution.stops[order[n - 1].slot, order[n - 1].position]
        latest = any_stop.closes
        for k in range(n - any_stop.teams, n):
            slot = order[k].slot
            position = order[k].position
            route = solution.routes[slot]
            if position + 1 < route.count:
                after = solution.stops[slot, position + 1]
                must_end = after.latest - after.drive
            else:
                must_end = route.closes + overrun_allowed - route.drive_home
            latest = min(latest, must_end - any_stop.minutes)
        for k in range(n - any_stop.teams, n):
            stop = solution.stops[order[k].slot, order[k].position]
            stop.latest = latest
            if not order[k].position:
                solution.routes[order[k].slot].last_leave = latest - stop.drive
        n -= any_stop.teams


@kernel
def choose_starts(data: Data, solution: Solution, space: TimingSpace, stops: int) -> None:
    """Write each stop's `start`, from the best timing that the policies give.

    Assumes that the trials are the earliest starts, and that the latest are known.
    """
    best = _try_policy(data, solution, space, stops, SOONEST, np.inf)
    if has_break(data, space.group.items[0]) and _has_outage_in_break(data, solution, space, stops):
        _start_afresh(data, solution, space, stops, AFTER_BREAK)
        best = _try_policy(data, solution, space, stops, AFTER_BREAK, best)
    if data.base.replanning:
        _try_former_starts(data, solution, space, stops, best)


@kernel
def _has_outage_in_break(data: Data, solution: Solution, space: TimingSpace, stops: int) -> bool:
    for n in range(stops):
        entry = space.order[n]
        stop = solution.stops[entry.slot, entry.position]
        if outage_in_break(data, entry.slot, stop, stop.start):
            return True
    return False


@kernel
def _try_policy(data: Data, solution: Solution, space: TimingSpace, stops: int, policy: int, best: float) -> float:
    """Keep the trials, or those in which teams leave later, if they cost less than `best`. Return the new best."""
    for _ in range(ROUNDS_OF_LEAVING_LATER):
        cost = _cost_of_trials(data, solution, space)
        if cost < best:
            best = cost
            _keep_trials(solution, space, stops)
        if not _leave_later(data, solution, space):
            break
        pass_forward(data, solution, space, stops, policy)
    return best


@kernel
def _start_afresh(data: Data, solution: Solution, space: TimingSpace, stops: int, policy: int) -> None:
    for n in range(space.group.size[0]):
        slot = space.group.items[n]
        space.timers[data.team_days[slot].team].leaves = solution.routes[slot].opens
    pass_forward(data, solution, space, stops, policy)


@kernel
def _try_former_starts(data: Data, solution: Solution, space: TimingSpace, stops: int, best: float) -> None:
    """Keep the former starts if they all still hold, or the nearest to them if those add no overtime."""
    _start_afresh(data, solution, space, stops, AS_BEFORE)
    cost = _cost_of_trials(data, solution, space)
    unmoved = True
    for n in range(stops):
        stop = solution.stops[space.order[n].slot, space.order[n].position]
        unmoved &= stop.trial == stop.former_start
    if cost < best + FORMER_TIMES_WORTH or (unmoved and cost < OVERRUN_WEIGHT):
        _keep_trials(solution, space, stops)


@kernel
def _cost_of_trials(data: Data, solution: Solution, space: TimingSpace) -> float:
    """Return how bad the trial starts are. Writes each timer's `away` and `returns`."""
    cost = 0.0
    for n in range(space.group.size[0]):
        slot = space.group.items[n]
        route = solution.routes[slot]
        team_day = data.team_days[slot]
        timer = space.timers[team_day.team]
        timer.away = 0
        timer.returns = -NEVER
        if route.count:
            first = solution.stops[slot, 0]
            last = solution.stops[slot, route.count - 1]
            timer.returns = last.trial + last.minutes + route.drive_home
            timer.away = timer.returns - first.trial + first.drive
        load = timer.away + route.held
        cost += OVERRUN_WEIGHT * max(0, load - team_day.longest, timer.returns - route.closes)

        waiting = timer.away - route.busy
        discomfort = waiting + EVENING_DISCOMFORT * evening_minutes(team_day, timer.away, timer.returns)
        if has_break(data, slot):
            for position in range(route.count):
                stop = solution.stops[slot, position]
                discomfort += outage_in_break(data, slot, stop, stop.trial)
        cost += max(0, load - team_day.normal) + DISCOMFORT_WEIGHT * discomfort
    return cost


@kernel
def _leave_later(data: Data, solution: Solution, space: TimingSpace) -> bool:
    """Put off each team's leaving by as long as it waits, where it can. Return whether any can."""
    moved = False
    for n in range(space.group.size[0]):
        slot = space.group.items[n]
        route = solution.routes[slot]
        timer = space.timers[data.team_days[slot].team]
        leaves = min(route.last_leave, timer.returns - route.busy)
        if route.count and leaves > timer.returns - timer.away:
            timer.leaves = leaves
            moved = True
    return moved


@kernel
def _keep_trials(solution: Solution, space: TimingSpace, stops: int) -> None:
    for n in range(stops):
        stop = solution.stops[space.order[n].slot, space.order[n].position]
        stop.start = stop.trial
