"""Stops of different works that depend on each other's clock times (rules 14 to 16).

On one day, a work may follow another, share its outage, or need the same machine. Their routes are then timed as one
group. Which days the works may have is no matter of clock times: see `recreate.link_rules`.

Each piece is represented here by its lead's stop.
"""

from ..compiling import inlined, kernel
from ..records import NONE, Changes, Data, Solution, Stop, TimingSpace
from ..records.index_set import add
from .clock import wall_end
from .lookups import drive, slot_of


@kernel
def follows(data: Data, later: Stop, sooner: Stop) -> bool:
    """Return whether one stop begins a work that waits for the work which another ends."""
    found = False
    if later.begins_work and sooner.ends_work:
        for work in data.ties.predecessors[later.work]:
            found |= work == sooner.work
    return found


@inlined
def share_equipment(data: Data, one: Stop, other: Stop) -> int:
    """Return the kinds of machine that two different pieces both need, as bits."""
    if one.phase == other.phase:
        return 0
    return data.phases[one.phase].equipment & data.phases[other.phase].equipment


@inlined
def share_outage(data: Data, one: Stop, other: Stop) -> bool:
    group = data.phases[one.phase].outage_group
    return group != NONE and group == data.phases[other.phase].outage_group


@kernel
def waits_for(data: Data, later: Stop, sooner: Stop) -> bool:
    """Return whether a stop cannot be timed until another of its day has been."""
    if share_equipment(data, later, sooner) and (sooner.turn, sooner.phase) < (later.turn, later.phase):
        return True
    return follows(data, later, sooner)


@inlined
def tied_stop(solution: Solution, space: TimingSpace, n: int) -> Stop:
    return solution.stops[space.tied[n].slot, space.tied[n].position]


@kernel
def gather_partners(data: Data, solution: Solution, space: TimingSpace, slot: int, stop: Stop) -> None:
    """Add to the group the routes that are tied to a stop, and note what the night before does to it."""
    day = data.team_days[slot].day
    if not space.tied_count[0]:
        _list_tied_stops(data, solution, space, day)
    stop.has_partner = False
    for n in range(space.tied_count[0]):
        other = tied_stop(solution, space, n)
        in_order = follows(data, stop, other) or follows(data, other, stop)
        if (
            in_order
            or share_equipment(data, stop, other)
            or (share_outage(data, stop, other) and other.phase != stop.phase)
        ):
            stop.has_partner = True
            add(space.group, space.tied[n].slot)
    stop.night_opens = _opens_after_night(data, solution, slot, stop) if day else 0


@kernel
def _list_tied_stops(data: Data, solution: Solution, space: TimingSpace, day: int) -> None:
    for team in range(data.base.teams):
        slot = slot_of(data, day, team)
        for position in range(solution.routes[slot].count if solution.routes[slot].tied_stops else 0):
            if solution.stops[slot, position].tied:
                entry = space.tied[space.tied_count[0]]
                entry.slot = slot
                entry.position = position
                space.tied_count[0] += 1


@kernel
def _opens_after_night(data: Data, solution: Solution, slot: int, stop: Stop) -> int:
    """Return when the day before has done with all that a stop waits for. It counts every machine of a kind as one."""
    opens = 0
    for team in range(data.base.teams):
        before = slot_of(data, data.team_days[slot].day - 1, team)
        team_day = data.team_days[before]
        route = solution.routes[before]
        for position in range(route.count if route.tied_stops and _is_late(data, before, route.rested_at) else 0):
            other = solution.stops[before, position]
            ends = wall_end(data, before, other) - team_day.length - team_day.zone + data.team_days[slot].zone
            if other.tied and share_equipment(data, stop, other):
                opens = max(opens, ends + drive(data, other.site, stop.site))
            elif other.tied and follows(data, stop, other):
                opens = max(opens, ends)
    return opens


@inlined
def _is_late(data: Data, slot: int, rested_at: int) -> bool:
    return rested_at - data.team_days[slot].rest + data.team_days[slot].length > data.base.late_return


@kernel
def pass_night_on(data: Data, solution: Solution, changes: Changes, slot: int, rested_before: int) -> None:
    """Have the next day's tied stops timed again, if a route that has just been timed ends late, or did."""
    day = data.team_days[slot].day
    if day + 1 < data.base.days and _is_late(data, slot, max(rested_before, solution.routes[slot].rested_at)):
        for team in range(data.base.teams):
            if solution.routes[slot_of(data, day + 1, team)].tied_stops:
                add(changes.untimed, slot_of(data, day + 1, team))


@kernel
def is_released(data: Data, solution: Solution, space: TimingSpace, stop: Stop) -> bool:
    """Return whether all the stops that one waits for have been put in order."""
    for n in range(space.tied_count[0]):
        entry = space.tied[n]
        is_waited_for = waits_for(data, stop, tied_stop(solution, space, n))
        if is_waited_for and entry.position >= space.timers[data.team_days[entry.slot].team].cursor:
            return False
    return True
