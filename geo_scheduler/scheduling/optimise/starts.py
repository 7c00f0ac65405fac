"""Clock times for a group's stops, which `timing` has listed in `calls`.

A pass forward finds each stop's earliest start and a pass backward its latest. Waiting counts as load, so teams
that would wait then leave later.
"""

import numpy as np

from .compiled import kernel
from .costs import evening, outage_in_break
from .records import NEVER, Search

SOONEST, AFTER_BREAK, AS_BEFORE = 0, 1, 2  # when a stop starts: outages may wait for the break to pass
ROUNDS = 5  # of leaving later


@kernel
def run_forward(s: Search, calls: int, manner: int) -> None:
    """Give each stop, as its trial, the first start that the teams' times of leaving allow."""
    stops, n = s.now.stops, 0
    while n < calls:
        piece = stops[s.calls[n].slot, s.calls[n].position]
        start = max(piece.opens, min(piece.wish, piece.latest)) if manner == AS_BEFORE else piece.opens
        for k in range(n, n + piece.teams):
            slot, position = s.calls[k].slot, s.calls[k].position
            if position:
                ready = stops[slot, position - 1].trial + stops[slot, position - 1].minutes
            else:
                ready = s.timers[s.duties[slot].team].leaves
            start = max(start, ready + stops[slot, position].drive)
        if manner == AFTER_BREAK and outage_in_break(s, s.calls[n].slot, s.calls[n].position, start):
            noon = s.pauses[s.duties[s.calls[n].slot].day].start
            start = noon if noon <= piece.latest else start
        for k in range(n, n + piece.teams):
            stops[s.calls[k].slot, s.calls[k].position].trial = start
        n += piece.teams


@kernel
def run_backward(s: Search, calls: int) -> None:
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
def choose_starts(s: Search, calls: int) -> None:
    """Keep the best of a few timings: the earliest, those in which teams leave later, and the former one."""
    best, spanned = _improve(s, calls, SOONEST, np.inf), 0
    for n in range(calls if s.pauses[s.duties[s.group.items[0]].day].minutes else 0):
        slot, position = s.calls[n].slot, s.calls[n].position
        spanned += outage_in_break(s, slot, position, s.now.stops[slot, position].start)
    if spanned:
        _start_afresh(s, calls, AFTER_BREAK)
        best = _improve(s, calls, AFTER_BREAK, best)
    if s.terms.replanning:
        _try_wishes(s, calls, best)


@kernel
def _improve(s: Search, calls: int, manner: int, best: float) -> float:
    for _ in range(ROUNDS):
        strain = _strain(s)
        if strain < best:
            best = strain
            _keep(s, calls)
        if not _leave_later(s):
            break
        run_forward(s, calls, manner)
    return best


@kernel
def _start_afresh(s: Search, calls: int, manner: int) -> None:
    for n in range(s.group.size[0]):
        slot = s.group.items[n]
        s.timers[s.duties[slot].team].leaves = s.now.routes[slot].opens
    run_forward(s, calls, manner)


@kernel
def _try_wishes(s: Search, calls: int, best: float) -> None:
    _start_afresh(s, calls, AS_BEFORE)
    strain, unmoved = _strain(s), True
    for n in range(calls):
        stop = s.now.stops[s.calls[n].slot, s.calls[n].position]
        unmoved &= stop.trial == stop.wish
    if strain < best + 1 or (unmoved and strain < NEVER):
        _keep(s, calls)


@kernel
def _strain(s: Search) -> float:
    """Return how bad the trial times are: loads over the limit, then overtime, then a little for discomfort."""
    strain = 0.0
    for n in range(s.group.size[0]):
        slot = s.group.items[n]
        route, duty, timer = s.now.routes[slot], s.duties[slot], s.timers[s.duties[slot].team]
        timer.away, timer.returns = 0, -NEVER
        if route.count:
            first, last = s.now.stops[slot, 0], s.now.stops[slot, route.count - 1]
            timer.returns = last.trial + last.minutes + route.drive_home
            timer.away = timer.returns - first.trial + first.drive
        load = timer.away + route.held
        strain += NEVER * max(0, load - duty.longest, timer.returns - route.closes)
        discomfort = timer.away - route.busy + 2 * evening(s, slot, timer.away, timer.returns)
        for position in range(route.count if s.pauses[duty.day].minutes else 0):
            discomfort += outage_in_break(s, slot, position, s.now.stops[slot, position].trial)
        strain += max(0, load - duty.normal) + discomfort / 4096
    return strain


@kernel
def _leave_later(s: Search) -> bool:
    """Put off each team's leaving by as long as it waits, where it can; return whether any can."""
    moved = False
    for n in range(s.group.size[0]):
        slot = s.group.items[n]
        route, timer = s.now.routes[slot], s.timers[s.duties[slot].team]
        leaves = min(route.last_leave, timer.returns - route.busy)
        if route.count and leaves > timer.returns - timer.away:
            timer.leaves, moved = leaves, True
    return moved


@kernel
def _keep(s: Search, calls: int) -> None:
    for n in range(calls):
        stop = s.now.stops[s.calls[n].slot, s.calls[n].position]
        stop.start = stop.trial
