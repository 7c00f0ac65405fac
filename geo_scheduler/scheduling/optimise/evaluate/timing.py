"""Timing the routes that have changed.

Teams that share a piece wait for each other, so the routes of one day that joint pieces tie together are timed as one
*group*. A group's stops are put in an order in which each follows all that it waits for, and `starts` then passes over
that order. The only tie between days is a night's work, which may hold up the same team's next morning.
"""

from ..compiling import kernel
from ..records import NEVER, NONE, Changes, Data, IndexSet, Search, Solution, TimingSpace
from ..records.index_set import add, clear
from .clock import first_start, on_next_days_clock
from .lookups import drive, drive_back, drive_out, slot_of
from .route_costs import price_route
from .starts import SOONEST, choose_starts, pass_backward, pass_forward

MOST_OVERRUN = 240  # the minutes by which a day may overrun in a squeeze; any more is time warp
DEADLOCK_TIME_WARP = 1000  # stands for teams that each wait for the other


@kernel
def retime(search: Search) -> None:
    """Time and price every route that a move has touched, with the routes that are tied to it.

    Reads `changes.untimed`, and empties it. Writes those routes, their stops' times and the totals, and adds them to
    `changes.slots`. Assumes that every piece has a stop in the route of each of its teams.
    """
    untimed = search.changes.untimed
    while untimed.size[0]:
        untimed.size[0] -= 1
        slot = untimed.items[untimed.size[0]]
        untimed.has[slot] = False
        _time_group(search.data, search.current, search.changes, search.timing, slot, search.penalties.overrun_allowed)


@kernel
def _time_group(
    data: Data, solution: Solution, changes: Changes, space: TimingSpace, first_slot: int, overrun_allowed: int
) -> None:
    group = space.group
    _gather_group(data, solution, space, first_slot)
    stops = _order_stops(data, solution, space)
    if stops == NONE:
        time_warp = DEADLOCK_TIME_WARP
    else:
        pass_forward(data, solution, space, stops, SOONEST)
        time_warp = _note_earliest(solution, group)
        pass_backward(solution, space, stops, overrun_allowed)
        choose_starts(data, solution, space, stops)
    for n in range(group.size[0]):
        slot = group.items[n]
        add(changes.slots, slot)
        solution.routes[slot].group = first_slot if group.size[0] > 1 else NONE
        _note_return(data, solution, changes, slot)
        price_route(data, solution, slot, time_warp)
    _discard(changes.untimed, group)


@kernel
def _discard(indices: IndexSet, others: IndexSet) -> None:
    kept = 0
    for n in range(indices.size[0]):
        index = indices.items[n]
        if others.has[index]:
            indices.has[index] = False
        else:
            indices.items[kept] = index
            kept += 1
    indices.size[0] = kept


@kernel
def _gather_group(data: Data, solution: Solution, space: TimingSpace, first_slot: int) -> None:
    """Collect the slots that joint pieces tie to one, measure their routes and reset their timers."""
    group = space.group
    clear(group)
    add(group, first_slot)
    n = 0
    while n < group.size[0]:  # it grows meanwhile
        slot = group.items[n]
        team_day = data.team_days[slot]
        route = solution.routes[slot]
        _measure_route(data, solution, slot)
        timer = space.timers[team_day.team]
        timer.cursor = 0
        timer.leaves = route.opens
        for position in range(route.count):
            stop = solution.stops[slot, position]
            if stop.teams > 1:
                for role in range(stop.teams):
                    add(group, slot_of(data, team_day.day, solution.crews[stop.work, role]))
        n += 1


@kernel
def _measure_route(data: Data, solution: Solution, slot: int) -> None:
    """Work out all that does not depend on clock times: a route's drives, its hours and the reserve that it holds."""
    route = solution.routes[slot]
    team_day = data.team_days[slot]
    route.opens = team_day.opens
    route.closes = team_day.closes
    route.held = team_day.reserve
    site = team_day.base_site
    driving = 0
    working = 0
    for position in range(route.count):
        stop = solution.stops[slot, position]
        stop.drive = drive(data, site, stop.site)
        site = stop.site
        driving += stop.drive
        working += stop.minutes
        if route.held and data.phases[stop.phase].fixed_day != NONE:  # rule 10
            route.held = 0
        if stop.has_window and window_moves_day(data, slot, stop.phase, stop.minutes):
            route.opens = min(route.opens, stop.opens - drive_out(data, slot, site))
            route.closes = max(route.closes, stop.closes + stop.minutes + drive_back(data, slot, site))
    route.opens = max(route.opens, back_from_night(data, solution, slot))
    route.drive_home = drive_back(data, slot, site)
    route.driving = driving + route.drive_home
    route.busy = route.driving + working
    route.last_leave = NEVER
    route.first_return = -NEVER


@kernel
def back_from_night(data: Data, solution: Solution, slot: int) -> int:
    """Return when a team is back from the day before, on this day's clock."""
    day_before = slot - data.base.teams
    if day_before < 0 or not solution.routes[day_before].count:
        return -NEVER
    return first_start(data, slot, solution.routes[day_before].back_next_day)


@kernel
def window_moves_day(data: Data, slot: int, phase: int, minutes: int) -> bool:
    """Return whether the start window of a first piece of `minutes` lies outside a team's hours (rule 8)."""
    phase_data = data.phases[phase]
    team_day = data.team_days[slot]
    last_leave = first_start(data, slot, phase_data.closes) - drive_out(data, slot, phase_data.site)
    first_end = first_start(data, slot, phase_data.opens) + min(minutes, phase_data.first_piece)
    return last_leave < team_day.opens or first_end + drive_back(data, slot, phase_data.site) > team_day.closes


@kernel
def _order_stops(data: Data, solution: Solution, space: TimingSpace) -> int:
    """Fill `space.order`, in which the stops of a joint piece are adjacent.

    Return the number of stops, or NONE if the teams' routes contradict each other.
    """
    ordered = 0
    before = NONE
    while ordered != before:
        before = ordered
        total = 0
        for n in range(space.group.size[0]):
            slot = space.group.items[n]
            count = solution.routes[slot].count
            timer = space.timers[data.team_days[slot].team]
            total += count
            while timer.cursor < count and _all_there(data, solution, space, slot, timer.cursor):
                ordered = _append_piece(data, solution, space, slot, timer.cursor, ordered)
        if ordered == total:
            return ordered
    return NONE


@kernel
def _all_there(data: Data, solution: Solution, space: TimingSpace, slot: int, position: int) -> bool:
    """Return whether a stop's piece is next for each of its teams."""
    stop = solution.stops[slot, position]
    if stop.teams > 1:
        day = data.team_days[slot].day
        for role in range(stop.teams):
            team = solution.crews[stop.work, role]
            if solution.stops[slot_of(data, day, team), space.timers[team].cursor].phase != stop.phase:
                return False
    return True


@kernel
def _append_piece(data: Data, solution: Solution, space: TimingSpace, slot: int, position: int, ordered: int) -> int:
    """Add all the stops of a stop's piece to the order, and return its new length."""
    stop = solution.stops[slot, position]
    day = data.team_days[slot].day
    for role in range(stop.teams):
        team = solution.crews[stop.work, role]
        timer = space.timers[team]
        entry = space.order[ordered + role]
        entry.slot = slot_of(data, day, team)
        entry.position = timer.cursor
        timer.cursor += 1
    return ordered + stop.teams


@kernel
def _note_earliest(solution: Solution, group: IndexSet) -> int:
    """Keep the trials as the earliest starts. Return the time warp: the minutes by which even those are too late."""
    time_warp = 0
    for n in range(group.size[0]):
        slot = group.items[n]
        route = solution.routes[slot]
        for position in range(route.count):
            stop = solution.stops[slot, position]
            stop.earliest = stop.trial
            time_warp += max(0, stop.trial - stop.closes)
            route.first_return = stop.trial + stop.minutes + route.drive_home
        time_warp += max(0, route.first_return - route.closes - MOST_OVERRUN)
    return time_warp


@kernel
def _note_return(data: Data, solution: Solution, changes: Changes, slot: int) -> None:
    """Note when a team is back. If that holds up its next day, or no longer does, that day must be timed again."""
    route = solution.routes[slot]
    before = route.back_next_day
    route.back_next_day = -NEVER
    if route.count:
        last = solution.stops[slot, route.count - 1]
        route.back_next_day = on_next_days_clock(data, slot, last.start + last.minutes + route.drive_home)
    next_slot = slot + data.base.teams
    if next_slot < len(data.team_days) and before != route.back_next_day:
        next_route = solution.routes[next_slot]
        if next_route.count and max(before, route.back_next_day) >= next_route.opens:
            add(changes.untimed, next_slot)
