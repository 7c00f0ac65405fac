"""Clock times for the routes of one day that share pieces.

The order of stops is given. A pass forward finds each stop's earliest start and a pass backward its
latest. Waiting counts as load, so teams that would wait then leave later.
"""

from geo_scheduler.model.calendar import MINUTES_A_DAY

from .basics import add, clear, first_start, slot_of
from .compiled import kernel
from .costs import price_route
from .records import NEVER, NONE, Search

LEEWAY = 240
ROUNDS = 4  # of leaving later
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
        _run_forward(s, calls, False)
        excess = _note_earliest(s)
        _run_backward(s, calls)
        _choose_starts(s, calls)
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
                    add(s.group, slot_of(s, stop.work, role, slot // s.terms.teams))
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
    step, duty, day = s.steps[phase], s.duties[slot], slot // s.terms.teams
    leaves = first_start(s, day, step.closes) - s.drives[0, work + 1]
    returns = first_start(s, day, step.opens) + min(minutes, step.core) + s.drives[work + 1, 0]
    return bool(leaves < duty.opens or returns > duty.closes)


@kernel
def _measure(s: Search, slot: int) -> None:
    route, duty, team = s.now.routes[slot], s.duties[slot], slot % s.terms.teams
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
            count, timer = s.now.routes[slot].count, s.timers[slot % s.terms.teams]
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
        first = slot - slot % s.terms.teams
        for role in range(stop.teams):
            team = s.now.crews[stop.work, role]
            if s.now.stops[first + team, s.timers[team].cursor].phase != stop.phase:
                return False
    return True


@kernel
def _call(s: Search, slot: int, position: int, calls: int) -> int:
    stop = s.now.stops[slot, position]
    first = slot - s.now.crews[stop.work, 0] if stop.teams == 1 else slot - slot % s.terms.teams
    for role in range(stop.teams):
        team = s.now.crews[stop.work, role]
        call = s.calls[calls + role]
        call.slot, call.position = first + team, s.timers[team].cursor
        s.timers[team].cursor += 1
    return calls + stop.teams


@kernel
def _run_forward(s: Search, calls: int, as_wished: bool) -> None:
    """Give each stop, as its trial, the first start that the teams' times of leaving allow."""
    stops, n = s.now.stops, 0
    while n < calls:
        piece = stops[s.calls[n].slot, s.calls[n].position]
        start = max(piece.opens, min(piece.wish, piece.latest)) if as_wished else piece.opens
        for k in range(n, n + piece.teams):
            slot, position = s.calls[k].slot, s.calls[k].position
            if position:
                ready = stops[slot, position - 1].trial + stops[slot, position - 1].minutes
            else:
                ready = s.timers[slot % s.terms.teams].leaves
            start = max(start, ready + stops[slot, position].drive)
        for k in range(n, n + piece.teams):
            stops[s.calls[k].slot, s.calls[k].position].trial = start
        n += piece.teams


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
def _run_backward(s: Search, calls: int) -> None:
    stops, n = s.now.stops, calls
    while n:
        piece = stops[s.calls[n - 1].slot, s.calls[n - 1].position]
        latest = piece.closes
        for k in range(n - piece.teams, n):
            slot, position = s.calls[k].slot, s.calls[k].position
            route = s.now.routes[slot]
            if position + 1 < route.count:
                due = stops[slot, position + 1].latest - stops[slot, position + 1].drive
            else:
                due = route.closes + s.run.leeway - route.drive_home
            latest = min(latest, due - piece.minutes)
        for k in range(n - piece.teams, n):
            slot, position = s.calls[k].slot, s.calls[k].position
            stops[slot, position].latest = latest
            if not position:
                s.now.routes[slot].last_leave = latest - stops[slot, 0].drive
        n -= piece.teams


@kernel
def _choose_starts(s: Search, calls: int) -> None:
    """Keep the best of a few timings: the earliest, those in which teams leave later, and the former one."""
    best = _strain(s)
    _keep(s, calls)
    for _ in range(ROUNDS):
        if not _leave_later(s):
            break
        _run_forward(s, calls, False)
        strain = _strain(s)
        if strain < best:
            best = strain
            _keep(s, calls)
    if s.terms.replanning:
        _try_wishes(s, calls, best)


@kernel
def _try_wishes(s: Search, calls: int, best: float) -> None:
    for n in range(s.group.size[0]):
        slot = s.group.items[n]
        s.timers[slot % s.terms.teams].leaves = s.now.routes[slot].opens
    _run_forward(s, calls, True)
    strain, unmoved = _strain(s), True
    for n in range(calls):
        stop = s.now.stops[s.calls[n].slot, s.calls[n].position]
        unmoved &= stop.trial == stop.wish
    if strain < best + 1 or (unmoved and strain < NEVER):
        _keep(s, calls)


@kernel
def _strain(s: Search) -> float:
    """Return how bad the trial times are: loads over the limit, then overtime, then a little for waiting."""
    strain = 0.0
    for n in range(s.group.size[0]):
        slot = s.group.items[n]
        route, duty, timer = s.now.routes[slot], s.duties[slot], s.timers[slot % s.terms.teams]
        timer.away, timer.returns = 0, -NEVER
        if route.count:
            first, last = s.now.stops[slot, 0], s.now.stops[slot, route.count - 1]
            timer.returns = last.trial + last.minutes + route.drive_home
            timer.away = timer.returns - first.trial + first.drive
        load = timer.away + route.held
        strain += NEVER * max(0, load - duty.longest, timer.returns - route.closes)
        strain += max(0, load - duty.normal) + (timer.away - route.busy) / 64
    return strain


@kernel
def _leave_later(s: Search) -> bool:
    """Put off each team's leaving by as long as it waits, where it can; return whether any can."""
    moved = False
    for n in range(s.group.size[0]):
        slot = s.group.items[n]
        route, timer = s.now.routes[slot], s.timers[slot % s.terms.teams]
        leaves = min(route.last_leave, timer.returns - route.busy)
        if route.count and leaves > timer.returns - timer.away:
            timer.leaves, moved = leaves, True
    return moved


@kernel
def _keep(s: Search, calls: int) -> None:
    for n in range(calls):
        stop = s.now.stops[s.calls[n].slot, s.calls[n].position]
        stop.start = stop.trial


@kernel
def _note_return(s: Search, slot: int) -> None:
    """Note when a team is back. A night's work may hold up its next day, which is then timed again."""
    route, following = s.now.routes[slot], slot + s.terms.teams
    before, route.spill = route.spill, -NEVER
    if route.count:
        last = s.now.stops[slot, route.count - 1]
        returns, pause = last.start + last.minutes + route.drive_home, s.pauses[slot // s.terms.teams]
        route.spill = returns + pause.minutes * (returns > pause.start) - MINUTES_A_DAY
    if following < len(s.duties) and s.now.routes[following].count:
        if before != route.spill and max(before, route.spill) >= s.now.routes[following].opens:
            add(s.stale, following)
