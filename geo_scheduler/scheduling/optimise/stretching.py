"""Moving minutes between the pieces of a phase, to trade one day's overtime for another's idle time."""

from geo_scheduler.model import MIN_PIECE

from .basics import chance, pick, slot_of
from .compiled import kernel
from .costs import worsening
from .edits import move_minutes
from .records import NEVER, Search
from .timing import settle


@kernel
def _margins(s: Search, work: int, index: int) -> tuple[int, int, int]:
    """Return a piece's overtime, and the minutes that it could gain without overtime and with."""
    cut, over, free, most = s.now.cuts[work, index], 0, NEVER, NEVER
    for role in range(s.steps[cut.phase].teams):
        slot = slot_of(s, work, role, cut.day)
        route, duty = s.now.routes[slot], s.duties[slot]
        week = s.now.weeks[duty.week]
        load = route.busy + route.held
        over = max(over, route.overrun if route.overrun else max(route.overtime, week.overtime))
        free = min(free, duty.normal - load, week.spare + route.away - route.busy)
        most = min(most, duty.longest - load, route.closes - route.first_return)
    return over, max(0, min(free, most)), max(0, most)


@kernel
def _overruns(s: Search, work: int, index: int) -> bool:
    cut, found = s.now.cuts[work, index], False
    for role in range(s.steps[cut.phase].teams):
        found |= s.now.routes[slot_of(s, work, role, cut.day)].overrun > 0
    return found


@kernel
def _siblings(s: Search, work: int, index: int) -> tuple[int, int]:
    """Return the range of a work's cuts that are of the same phase as one."""
    cuts, first, end = s.now.cuts, index, index + 1
    while first and cuts[work, first - 1].phase == cuts[work, index].phase:
        first -= 1
    while end < s.now.outcomes[work].count and cuts[work, end].phase == cuts[work, index].phase:
        end += 1
    return first, end


@kernel
def relieve(s: Search) -> None:
    """On each changed day with overtime, pass minutes to other days' pieces that have idle time."""
    for n in range(s.changed_slots.size[0]):
        slot = s.changed_slots.items[n]
        route = s.now.routes[slot]
        for position in range(route.count):
            stop = s.now.stops[slot, position]
            if (route.overtime or route.overrun) and stop.minutes < s.steps[stop.phase].end - s.steps[stop.phase].begin:
                index = 0
                while s.now.cuts[stop.work, index].phase != stop.phase or (
                    s.now.cuts[stop.work, index].day != s.duties[slot].day
                ):
                    index += 1
                _relieve_piece(s, stop.work, index)


@kernel
def _relieve_piece(s: Search, work: int, source: int) -> None:
    first, end = _siblings(s, work, source)
    totals = s.now.totals[0]
    for target in range(first, end):
        minutes = min(_margins(s, work, source)[0], s.now.cuts[work, source].minutes - MIN_PIECE)
        _, free, most = _margins(s, work, target)
        minutes = min(minutes, most if _overruns(s, work, source) else free)
        if target != source and minutes > 0:
            excess, cost = totals.excess, worsening(s)
            move_minutes(s, work, source, target, minutes)
            settle(s)
            if totals.excess > excess or (totals.excess == excess and worsening(s) > cost):
                move_minutes(s, work, target, source, minutes)
                settle(s)


@kernel
def stretch(s: Search) -> bool:
    """Move some minutes between two pieces drawn by chance; return whether any could be."""
    work = pick(len(s.jobs))
    count = s.now.outcomes[work].count
    if count < 2:
        return False
    source = pick(count)
    first, end = _siblings(s, work, source)
    if end - first < 2:
        return False
    target = first + (source - first + 1 + pick(end - first - 1)) % (end - first)
    over, (_, free, most) = _margins(s, work, source)[0], _margins(s, work, target)
    minutes = free if free and chance() < 0.7 else min(most, over) if chance() < 0.7 else most
    minutes = min(minutes, s.now.cuts[work, source].minutes - MIN_PIECE)
    if minutes <= 0:
        return False
    move_minutes(s, work, source, target, minutes if chance() < 0.5 else 1 + pick(minutes))
    settle(s)
    return True
