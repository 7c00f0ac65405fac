"""Small tools of the compiled search: chance, sets of indices, the working clock and undoing."""

import numpy as np

from .compiled import kernel
from .records import Pile, Search, State


@kernel
def chance() -> float:
    return np.random.random()


@kernel
def pick(count: int) -> int:
    """Return one of 0 to `count - 1`."""
    return int(chance() * count)


@kernel
def add(pile: Pile, item: int) -> bool:
    """Add an item to a pile, and return whether it is new there."""
    if pile.has[item]:
        return False
    pile.has[item] = True
    pile.items[pile.size[0]] = item
    pile.size[0] += 1
    return True


@kernel
def clear(pile: Pile) -> None:
    for n in range(pile.size[0]):
        pile.has[pile.items[n]] = False
    pile.size[0] = 0


@kernel
def first_start(s: Search, day: int, minute: int) -> int:
    """Return the first time on the working clock that is not before a time on the wall clock."""
    pause = s.pauses[day]
    return minute if minute <= pause.start else max(pause.start, minute - pause.minutes)


@kernel
def last_start(s: Search, day: int, minute: int) -> int:
    """Return the last time on the working clock at which a start is not after a time on the wall clock."""
    pause = s.pauses[day]
    return minute if minute < pause.start else max(pause.start - 1, minute - pause.minutes)


@kernel
def slot_of(s: Search, work: int, role: int, day: int) -> int:
    return int(day * s.terms.teams + s.now.crews[work, role])


@kernel
def copy_route(s: Search, source: State, target: State, slot: int) -> None:
    team, week = s.duties[slot].team, s.duties[slot].week
    target.routes[slot] = source.routes[slot]
    for position in range(source.routes[slot].count):
        target.stops[slot, position] = source.stops[slot, position]
    target.weeks[week] = source.weeks[week]
    for day in (s.duties[slot].day, s.duties[s.weeks[week].last].day):
        target.overruns[day] = source.overruns[day]
    target.teams[team] = source.teams[team]
    for region in range(source.region_stops.shape[1]):
        target.region_stops[team, region] = source.region_stops[team, region]


@kernel
def copy_work(source: State, target: State, work: int) -> None:
    target.outcomes[work] = source.outcomes[work]
    for index in range(source.outcomes[work].count):
        target.cuts[work, index] = source.cuts[work, index]
    for role in range(source.crews.shape[1]):
        target.crews[work, role] = source.crews[work, role]


@kernel
def copy_changes(s: Search, source: State, target: State) -> None:
    """Make two states agree on all that has changed: this both accepts a move and undoes one."""
    for n in range(s.changed_slots.size[0]):
        copy_route(s, source, target, s.changed_slots.items[n])
    for n in range(s.changed_works.size[0]):
        copy_work(source, target, s.changed_works.items[n])
    target.totals[0] = source.totals[0]
    clear(s.changed_slots)
    clear(s.changed_works)


@kernel
def copy_state(s: Search, source: State, target: State) -> None:
    for slot in range(len(s.duties)):
        copy_route(s, source, target, slot)
    for work in range(len(s.jobs)):
        copy_work(source, target, work)
    target.totals[0] = source.totals[0]
