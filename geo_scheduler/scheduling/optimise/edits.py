"""Putting pieces into routes and taking them out. `settle` must follow."""

from .basics import add, first_start, last_start, slot_of
from .compiled import kernel
from .costs import price_region
from .records import ANY_TIME, NEVER, NONE, WINDOW, Search


@kernel
def _touch(s: Search, slot: int) -> None:
    add(s.changed_slots, slot)
    add(s.stale, slot)


@kernel
def position_of(s: Search, slot: int, phase: int) -> int:
    """Return where a route has its piece of a phase; it never has two."""
    position = 0
    while s.now.stops[slot, position].phase != phase:
        position += 1
    return position


@kernel
def add_cut(s: Search, work: int, index: int, day: int, phase: int, begin: int, minutes: int) -> None:
    outcome = s.now.outcomes[work]
    for k in range(outcome.count, index, -1):
        s.now.cuts[work, k] = s.now.cuts[work, k - 1]
    outcome.count += 1
    cut = s.now.cuts[work, index]
    cut.day, cut.phase, cut.begin, cut.minutes = day, phase, begin, minutes


@kernel
def add_stop(s: Search, work: int, index: int, role: int, position: int) -> None:
    """Put one of a work's cuts into the route of one of its teams."""
    cut = s.now.cuts[work, index]
    slot, step = slot_of(s, work, role, cut.day), s.steps[cut.phase]
    route = s.now.routes[slot]
    for k in range(route.count, position, -1):
        s.now.stops[slot, k] = s.now.stops[slot, k - 1]
    route.count += 1
    stop = s.now.stops[slot, position]
    stop.work, stop.phase, stop.teams, stop.minutes = work, cut.phase, step.teams, cut.minutes
    stop.opens, stop.closes, stop.windowed, stop.wish, stop.outage = 0, NEVER, False, NONE, step.outage
    if step.shift != ANY_TIME and cut.begin == step.begin:
        stop.opens, stop.closes = first_start(s, cut.day, step.opens), last_start(s, cut.day, step.closes)
        stop.windowed = step.shift == WINDOW
    if s.terms.replanning and s.former[cut.phase, cut.day].minutes:
        stop.wish = s.former[cut.phase, cut.day].start
    price_region(s, s.now.crews[work, role], work, 1)
    _touch(s, slot)


@kernel
def remove_cuts(s: Search, work: int, first: int, end: int) -> None:
    """Take a run of a work's pieces out of the schedule."""
    add(s.changed_works, work)
    outcome = s.now.outcomes[work]
    for index in range(first, end):
        cut = s.now.cuts[work, index]
        for role in range(s.steps[cut.phase].teams):
            slot = slot_of(s, work, role, cut.day)
            route = s.now.routes[slot]
            route.count -= 1
            for k in range(position_of(s, slot, cut.phase), route.count):
                s.now.stops[slot, k] = s.now.stops[slot, k + 1]
            price_region(s, s.now.crews[work, role], work, -1)
            add(s.ruined, s.now.crews[work, role])
            _touch(s, slot)
    for index in range(end, outcome.count):
        s.now.cuts[work, index - end + first] = s.now.cuts[work, index]
    outcome.count -= end - first


@kernel
def move_minutes(s: Search, work: int, source: int, target: int, minutes: int) -> None:
    """Shorten one piece of a phase and lengthen another."""
    add(s.changed_works, work)
    cuts = s.now.cuts
    cuts[work, source].minutes -= minutes
    cuts[work, target].minutes += minutes
    for index in range(min(source, target) + 1, max(source, target) + 1):
        cuts[work, index].begin = cuts[work, index - 1].begin + cuts[work, index - 1].minutes
    for index in (source, target):
        cut = cuts[work, index]
        for role in range(s.steps[cut.phase].teams):
            slot = slot_of(s, work, role, cut.day)
            s.now.stops[slot, position_of(s, slot, cut.phase)].minutes = cut.minutes
            _touch(s, slot)
