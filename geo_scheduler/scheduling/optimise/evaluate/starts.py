"""Choosing the clock times of a group's stops.

Each stop starts as soon as it can, so that a day starts at its start and any waiting comes just before what is waited
for. Waiting counts as load, though, so a team leaves later where that saves overtime, and always with a flexible start.
All of this assumes that `timing` has measured the group's routes, and has listed its `stops` stops in `space.order`.
"""

import numpy as np

from ..compiling import kernel
from ..records import AFTER_BREAK, AROUND_BREAK, BEFORE_BREAK, NEVER, NONE, Data, Solution, TimingSpace
from .passes import AS_BEFORE, OUTAGES_AS_BEFORE, SOONEST, SPARING_CUSTOMERS, TOGETHER, pass_forward
from .route_costs import evening_minutes, overrun_of, overtime_of
from .shared_outages import draw_outages_together, price_windows

ROUNDS_OF_LEAVING_LATER = 5

# Timings compare by overrun, lateness, overtime and discomfort, in that order. These are in minutes of overtime.
OVERRUN_WEIGHT = NEVER
LATENESS_WEIGHT = 100_000
DISCOMFORT_WEIGHT = 1 / 4096
FORMER_TIMES_WORTH = 1  # more than any discomfort
EVENING_DISCOMFORT = 2  # a minute of coming home late is as bad as this many of waiting
LEAST_OVERTIME_WEIGHT = 0.01  # by which other prices are turned into overtime


@kernel
def choose_starts(data: Data, solution: Solution, space: TimingSpace, stops: int) -> None:
    """Write each stop's `start` and `side`, from the best timing that the policies give.

    Assumes that the trials are the earliest starts, and that the latest are known.
    """
    may_shorten = space.tied_count[0] > 0 and draw_outages_together(data, solution, space)
    best = _try_policy(data, solution, space, stops, SOONEST, np.inf)
    if may_shorten and not _start_afresh(data, solution, space, stops, TOGETHER):
        best = _try_policy(data, solution, space, stops, TOGETHER, best)
    may_spare = data.base.has_breaks and _has_break_in_outage(solution, space, stops)
    if may_spare and not _start_afresh(data, solution, space, stops, SPARING_CUSTOMERS):
        best = _try_policy(data, solution, space, stops, SPARING_CUSTOMERS, best)
    if data.base.replanning:
        _try_former_starts(data, solution, space, stops, best)


@kernel
def _has_break_in_outage(solution: Solution, space: TimingSpace, stops: int) -> bool:
    for n in range(stops):
        stop = solution.stops[space.order[n].slot, space.order[n].position]
        if stop.outage and stop.side == AROUND_BREAK:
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
        if not _leave_later(data, solution, space) or pass_forward(data, solution, space, stops, policy):
            break
    return best


@kernel
def _start_afresh(data: Data, solution: Solution, space: TimingSpace, stops: int, policy: int) -> int:
    """Write the trials with every team leaving as soon as it can, and return their time warp."""
    for n in range(space.group.size[0]):
        slot = space.group.items[n]
        space.timers[data.team_days[slot].team].leaves = solution.routes[slot].opens
    return pass_forward(data, solution, space, stops, policy)


@kernel
def _try_former_starts(data: Data, solution: Solution, space: TimingSpace, stops: int, best: float) -> None:
    """Keep the former starts if they all still hold, or the nearest to them if those add no overtime.

    Where a day has lost a stop, only its outages keep theirs, so that no team idles for a job that has gone.
    """
    keeps_all = data.base.flexible or _has_former_stops(data, solution, space)
    if _start_afresh(data, solution, space, stops, AS_BEFORE if keeps_all else OUTAGES_AS_BEFORE):
        return
    cost = _cost_of_trials(data, solution, space)
    unmoved = True
    for n in range(stops):
        slot = space.order[n].slot
        stop = solution.stops[slot, space.order[n].position]
        start = stop.trial + (data.team_days[slot].break_minutes if stop.trial_side == AFTER_BREAK else 0)
        unmoved &= start == stop.former_start
    if cost < best + FORMER_TIMES_WORTH or (unmoved and cost < OVERRUN_WEIGHT):
        _keep_trials(solution, space, stops)


@kernel
def _has_former_stops(data: Data, solution: Solution, space: TimingSpace) -> bool:
    """Return whether each route has at least as many stops that were on this day before as it had then."""
    for n in range(space.group.size[0]):
        slot = space.group.items[n]
        kept = 0
        for position in range(solution.routes[slot].count):
            kept += solution.stops[slot, position].former_start != NONE
        if kept < data.team_days[slot].former_stops:
            return False
    return True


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
        if not route.count:
            continue
        first = solution.stops[slot, 0]
        last = solution.stops[slot, route.count - 1]
        timer.returns = last.trial + last.minutes + route.drive_home
        timer.away = timer.returns - first.trial + first.drive
        cost += OVERRUN_WEIGHT * overrun_of(data, route, slot, last.trial_side, timer.away, timer.returns)
        cost += overtime_of(team_day, route, timer.away, timer.returns)
        if data.base.flexible:
            waiting = timer.away - route.busy
            evening = evening_minutes(team_day, timer.away, timer.returns)
            cost += DISCOMFORT_WEIGHT * (waiting + EVENING_DISCOMFORT * evening)
        if team_day.break_minutes or data.base.has_due_times:
            cost += _cost_to_customers(data, solution, slot)
        if route.tied_stops:
            cost += price_windows(data, solution, space, slot) / max(data.weights.overtime, LEAST_OVERTIME_WEIGHT)
    return cost


@kernel
def _cost_to_customers(data: Data, solution: Solution, slot: int) -> float:
    """Return what a route's trials cost for a break inside an outage, and for ending a work after its time."""
    break_minutes = data.team_days[slot].break_minutes
    cost = 0.0
    for position in range(solution.routes[slot].count):
        stop = solution.stops[slot, position]
        if stop.outage and stop.trial_side == AROUND_BREAK:
            price = data.phases[stop.phase].outage_price * break_minutes / stop.teams
            cost += price / max(data.weights.overtime, LEAST_OVERTIME_WEIGHT)
        if stop.trial + stop.minutes + (0 if stop.trial_side == BEFORE_BREAK else break_minutes) > stop.due:
            cost += LATENESS_WEIGHT
    return cost


@kernel
def _leave_later(data: Data, solution: Solution, space: TimingSpace) -> bool:
    """Put off a team's leaving by as long as it waits, where it can and that may pay. Return whether any does."""
    moved = False
    for n in range(space.group.size[0]):
        slot = space.group.items[n]
        route = solution.routes[slot]
        team_day = data.team_days[slot]
        timer = space.timers[team_day.team]
        may_pay = data.base.flexible or route.moved or timer.away + route.held > team_day.normal
        leaves = min(route.last_leave, timer.returns - route.busy)
        if may_pay and route.count and leaves > timer.returns - timer.away:
            timer.leaves = leaves
            moved = True
    return moved


@kernel
def _keep_trials(solution: Solution, space: TimingSpace, stops: int) -> None:
    for n in range(stops):
        stop = solution.stops[space.order[n].slot, space.order[n].position]
        stop.start = stop.trial
        stop.side = stop.trial_side
