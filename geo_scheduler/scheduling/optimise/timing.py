"""Timing the routes of one day that share pieces: which they are, in what order, and whether it can be done."""

from geo_scheduler.model.calendar import MINUTES_A_DAY

from .basics import add, clear, first_start, slot_of
from .compiled import kernel
from .costs import price_route
from .records import NEVER, NONE, Search
from .starts import SOONEST, choose_starts, run_backward, run_forward

LEEWAY = 240  # the most minutes by which a day may overrun in a squeeze
DEADLOCK = 1000  # the excess of teams that each wait for the other


@kernel
def settle(s: Search) -> None:
    """Time and price every route that has changed."""
    stale = s.stale
    while stale.size[0]:
        stale.size[0] -= 1
        slot = stale.items[stale.size[0]]
        stale.has[slot] = False
        _time_group(s, slot)


@kernel
def _time_group(s: Search, first: int) -> None:
    _gather(s, first)
    calls = _order(s)
    excess = DEADLOCK
    if calls != NONE:
        run_forward(s, calls, SOONEST)
        excess = _note_earliest(s)
        run_backward(s, calls)
        choose_starts(s, calls)
    for n in range(s.group.size[0]):
        slot = s.group.items[n]
        s.now.routes[slot].group = first if s.group.size[0] > 1 else NONE
        _note_return(s, slot)
        price_route(s, slot, excess)
    _drop_fresh(s)


@kernel
def _drop_fresh(s: Search) -> None:
    stale, kept = s.stale, 0
    for n in range(stale.size[0]):
        slot = stale.items[n]
        stale.items[kept] = slot
        stale.has[slot] = not s.group.has[slot]
        kept += stale.has[slot]
    stale.size[0] = kept


@kernel
def _gather(s: Search, first: int) -> None:
    """Collect the slots that joint pieces tie to one, and measure their routes."""
    clear(s.group)
    add(s.group, first)
    n = 0
    while n < s.group.size[0]:
        slot = s.group.items[n]
        add(s.changed_slots, slot)
        _measure(s, slot)
        for position in range(s.now.routes[slot].count):
            stop = s.now.stops[slot, position]
            if stop.teams > 1:
                for role in range(stop.teams):
                    add(s.group, slot_of(s, stop.work, role, s.duties[slot].day))
        n += 1


@kernel
def night_ends(s: Search, slot: int) -> int:
    """Return when a team is back from the day before."""
    teams = s.terms.teams
    if slot < teams or not s.now.routes[slot - teams].count:
        return -NEVER
    return first_start(s, slot // teams, s.now.routes[slot - teams].spill)


@kernel
def moves_day(s: Search, slot: int, work: int, phase: int, minutes: int) -> bool:
    """Return whether a first piece's start window lies outside a team's hours (rule 8)."""
    step, duty, day = s.steps[phase], s.duties[slot], s.duties[slot].day
    leaves = first_start(s, day, step.closes) - s.drives[0, work + 1]
    returns = first_start(s, day, step.opens) + min(minutes, step.core) + s.drives[work + 1, 0]
    return bool(leaves < duty.opens or returns > duty.closes)


@kernel
def _measure(s: Search, slot: int) -> None:
    route, duty, team = s.now.routes[slot], s.duties[slot], s.duties[slot].team
    site, driving, working = 0, 0, 0
    route.opens, route.closes, route.held = duty.opens, duty.closes, duty.reserve
    for position in range(route.count):
        stop = s.now.stops[slot, position]
        stop.drive = s.drives[site, stop.work + 1]
        site = stop.work + 1
        driving += stop.drive
        working += stop.minutes
        if route.held and s.steps[stop.phase].fixed_day != NONE:
            route.held = 0
        if stop.windowed and moves_day(s, slot, stop.work, stop.phase, stop.minutes):
            route.opens = min(route.opens, stop.opens - s.drives[0, site])
            route.closes = max(route.closes, stop.closes + stop.minutes + s.drives[site, 0])
    route.opens = max(route.opens, night_ends(s, slot))
    route.drive_home = s.drives[site, 0]
    route.driving = driving + route.drive_home
    route.busy = route.driving + working
    route.last_leave, route.first_return = NEVER, -NEVER
    timer = s.timers[team]
    timer.cursor, timer.leaves = 0, route.opens


@kernel
def _order(s: Search) -> int:
    """List the group's stops so that each follows all that it waits for; those of a joint piece are adjacent.

    Return their number, or NONE if the teams' orders contradict each other.
    """
    calls, before, total = 0, NONE, 0
    while calls != before:
        before, total = calls, 0
        for n in range(s.group.size[0]):
            slot = s.group.items[n]
            count, timer = s.now.routes[slot].count, s.timers[s.duties[slot].team]
            total += count
            while timer.cursor < count and _all_there(s, slot, timer.cursor):
                calls = _call(s, slot, timer.cursor, calls)
        if calls == total:
            return calls
    return NONE


@kernel
def _all_there(s: Search, slot: int, position: int) -> bool:
    stop = s.now.stops[slot, position]
    if stop.teams > 1:
        first = slot - s.duties[slot].team
        for role in range(stop.teams):
            team = s.now.crews[stop.work, role]
            if s.now.stops[first + team, s.timers[team].cursor].phase != stop.phase:
                return False
    return True


@kernel
def _call(s: Search, slot: int, position: int, calls: int) -> int:
    stop = s.now.stops[slot, position]
    first = slot - s.now.crews[stop.work, 0] if stop.teams == 1 else slot - s.duties[slot].team
    for role in range(stop.teams):
        team = s.now.crews[stop.work, role]
        call = s.calls[calls + role]
        call.slot, call.position = first + team, s.timers[team].cursor
        s.timers[team].cursor += 1
    return calls + stop.teams


@kernel
def _note_earliest(s: Search) -> int:
    """Keep the trials as the earliest starts, and return the minutes by which they are too late."""
    late = 0
    for n in range(s.group.size[0]):
        slot = s.group.items[n]
        route = s.now.routes[slot]
        for position in range(route.count):
            stop = s.now.stops[slot, position]
            stop.earliest = stop.trial
            late += max(0, stop.trial - stop.closes)
            route.first_return = stop.trial + stop.minutes + route.drive_home
        late += max(0, route.first_return - route.closes - LEEWAY)
    return late


@kernel
def _note_return(s: Search, slot: int) -> None:
    """Note when a team is back. A night's work may hold up its next day, which is then timed again."""
    route, following = s.now.routes[slot], slot + s.terms.teams
    before, route.spill = route.spill, -NEVER
    if route.count:
        last = s.now.stops[slot, route.count - 1]
        returns, pause = last.start + last.minutes + route.drive_home, s.pauses[s.duties[slot].day]
        route.spill = returns + pause.minutes * (returns > pause.start) - MINUTES_A_DAY
    delays = following < len(s.duties) and before != route.spill and s.now.routes[following].count > 0
    if delays and max(before, route.spill) >= s.now.routes[following].opens:
        add(s.stale, following)
