"""Timing the routes that have changed.

Teams that share a piece wait for each other, so the routes of one day that joint pieces or `ties` join are timed as one
*group*. A group's stops are put in an order in which each follows all that it waits for, and `passes` then go over
that order. Only `rest` and a night's work reach into the next day.
"""

from ..compiling import kernel
from ..records import NEVER, NONE, Changes, Data, IndexSet, Search, Solution, TimingSpace
from ..records.index_set import add, clear
from .clock import wall_end, wall_start
from .lookups import slot_of
from .measuring import measure_route
from .passes import SOONEST, pass_backward, pass_forward
from .rest import count_days_running, note_return
from .route_costs import price_route
from .shared_outages import price_windows
from .starts import choose_starts
from .ties import gather_partners, is_released, pass_night_on
from .work_costs import set_overdue

MOST_OVERRUN = 240  # the minutes by which a day may overrun in a squeeze; any more is time warp
DEADLOCK_TIME_WARP = 1000  # stands for teams that each wait for the other
DAY_TOO_MANY_TIME_WARP = 1000  # stands for a day that a team should have off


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
        time_warp = pass_forward(data, solution, space, stops, SOONEST) + _note_earliest(solution, group)
        pass_backward(data, solution, space, stops, overrun_allowed)
        choose_starts(data, solution, space, stops)
        if space.tied_count[0]:
            _settle_ties(data, solution, space)
    for n in range(group.size[0]):
        slot = group.items[n]
        if data.team_days[slot].most_days_running < NEVER:
            time_warp += DAY_TOO_MANY_TIME_WARP * count_days_running(data, solution, changes, slot)
    for n in range(group.size[0]):
        slot = group.items[n]
        add(changes.slots, slot)
        solution.routes[slot].group = first_slot if group.size[0] > 1 else NONE
        price_route(data, solution, slot, time_warp)
        rested_before = solution.routes[slot].rested_at
        note_return(data, solution, changes, slot)
        if data.base.has_ties:
            pass_night_on(data, solution, changes, slot, rested_before)
        if data.base.has_due_times:
            _note_overdue(data, solution, changes, slot)
    _discard(changes.untimed, group)


@kernel
def _settle_ties(data: Data, solution: Solution, space: TimingSpace) -> None:
    """Once the group has its starts, price its shared outages, and put its turns at the machines in that order."""
    for n in range(space.group.size[0]):
        slot = space.group.items[n]
        for position in range(solution.routes[slot].count):
            stop = solution.stops[slot, position]
            stop.trial = stop.start
            stop.trial_side = stop.side
            stop.turn = wall_start(data, slot, stop) - data.team_days[slot].zone
    for n in range(space.group.size[0]):
        slot = space.group.items[n]
        solution.routes[slot].window_cost = price_windows(data, solution, space, slot)


@kernel
def _note_overdue(data: Data, solution: Solution, changes: Changes, slot: int) -> None:
    """Count a work as a day late if it ends on its last day, but after its time."""
    for position in range(solution.routes[slot].count):
        stop = solution.stops[slot, position]
        if stop.due < NEVER:
            is_late = wall_end(data, slot, stop) > stop.due
            add(changes.works, stop.work)
            set_overdue(solution, stop.work, data.works[stop.work].weight if is_late else 0)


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
    """Collect the slots that joint pieces and ties join to one, measure their routes and reset their timers."""
    group = space.group
    clear(group)
    add(group, first_slot)
    space.tied_count[0] = 0
    n = 0
    while n < group.size[0]:  # it grows meanwhile
        slot = group.items[n]
        team_day = data.team_days[slot]
        route = solution.routes[slot]
        measure_route(data, solution, slot)
        timer = space.timers[team_day.team]
        timer.cursor = 0
        timer.leaves = route.opens
        for position in range(route.count):
            stop = solution.stops[slot, position]
            if stop.teams > 1:
                for role in range(stop.teams):
                    add(group, slot_of(data, team_day.day, solution.crews[stop.work, role]))
            if stop.tied:
                gather_partners(data, solution, space, slot, stop)
        n += 1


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
    """Return whether a stop's piece is next for each of its teams, and waits for no other."""
    stop = solution.stops[slot, position]
    lead = stop
    if stop.teams > 1:
        day = data.team_days[slot].day
        for role in range(stop.teams):
            team = solution.crews[stop.work, role]
            if solution.stops[slot_of(data, day, team), space.timers[team].cursor].phase != stop.phase:
                return False
        team = solution.crews[stop.work, 0]
        lead = solution.stops[slot_of(data, day, team), space.timers[team].cursor]
    return not lead.has_partner or is_released(data, solution, space, lead)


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
    """Keep the trials as the earliest starts. Return the minutes by which even so a day passes the most overrun."""
    time_warp = 0
    for n in range(group.size[0]):
        slot = group.items[n]
        route = solution.routes[slot]
        for position in range(route.count):
            stop = solution.stops[slot, position]
            stop.earliest = stop.trial
            route.first_return = stop.trial + stop.minutes + route.drive_home
        time_warp += max(0, route.first_return - route.closes - MOST_OVERRUN)
    return time_warp
