"""Stops of different works that depend on each other's clock times (rules 14 to 16).

On one day, a work may follow another, share its outage, or need the same machine. Their routes are then timed as one
group. Which days the works may have is no matter of clock times: see `recreate.link_rules`.

Each piece is represented here by its lead's stop.
"""

from geo_scheduler.model.calendar import LONGEST_UNBROKEN

from ..compiling import inlined, kernel
from ..records import AFTER_BREAK, BEFORE_BREAK, NEVER, NONE, Changes, Data, Solution, Stop, TimingSpace
from ..records.index_set import add
from .clock import wall_end, wall_start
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


@inlined
def _trial_start(data: Data, slot: int, stop: Stop) -> int:
    """Return it on the first base's wall clock."""
    team_day = data.team_days[slot]
    return stop.trial - team_day.zone + (team_day.break_minutes if stop.trial_side == AFTER_BREAK else 0)


@inlined
def _trial_end(data: Data, slot: int, stop: Stop) -> int:
    """Return it on the first base's wall clock."""
    team_day = data.team_days[slot]
    return (
        stop.trial + stop.minutes - team_day.zone + (0 if stop.trial_side == BEFORE_BREAK else team_day.break_minutes)
    )


@kernel
def first_tied_start(data: Data, solution: Solution, space: TimingSpace, slot: int, stop: Stop) -> int:
    """Return when the works before a stop are over and its machines can be there, on its wall clock."""
    start = -NEVER
    for n in range(space.tied_count[0] if stop.begins_work else 0):
        other = tied_stop(solution, space, n)
        if follows(data, stop, other):
            start = max(start, _trial_end(data, space.tied[n].slot, other))
    for kind in range(len(data.ties.equipment)):
        if data.phases[stop.phase].equipment >> kind & 1:
            start = max(start, _arrival(data, space, _best_machine(data, space, kind, stop.site, -NEVER), stop.site))
    return max(stop.night_opens, start + data.team_days[slot].zone)


@inlined
def _arrival(data: Data, space: TimingSpace, machine: int, site: int) -> int:
    state = space.machines[machine]
    return -NEVER if state.site == NONE else state.free_from + drive(data, state.site, site)


@kernel
def _best_machine(data: Data, space: TimingSpace, kind: int, site: int, start: int) -> int:
    """Return the last machine to reach a site by `start`, which leaves the others free; if none does, the first."""
    equipment = data.ties.equipment[kind]
    best = equipment.first_machine
    for machine in range(best + 1, best + equipment.count):
        arrives = _arrival(data, space, machine, site)
        to_beat = _arrival(data, space, best, site)
        if (start < to_beat and arrives < to_beat) or to_beat < arrives <= start:
            best = machine
    return best


@kernel
def take_machines(data: Data, space: TimingSpace, slot: int, stop: Stop) -> None:
    """Give a stop its machines, now that it has its trial start."""
    for kind in range(len(data.ties.equipment)):
        if data.phases[stop.phase].equipment >> kind & 1:
            machine = space.machines[_best_machine(data, space, kind, stop.site, _trial_start(data, slot, stop))]
            machine.free_from = _trial_end(data, slot, stop)
            machine.site = stop.site


@kernel
def last_tied_ends(data: Data, solution: Solution, space: TimingSpace, stop: Stop) -> tuple[int, int]:
    """Estimate when a stop must end for those that wait for it, and when it should if they are to need no overtime."""
    must_end = NEVER
    should_end = NEVER
    for n in range(space.tied_count[0]):
        other = tied_stop(solution, space, n)
        if not waits_for(data, other, stop):
            continue
        move = NONE
        for kind in range(len(data.ties.equipment)):
            if share_equipment(data, stop, other) >> kind & 1 and data.ties.equipment[kind].count == 1:
                move = drive(data, stop.site, other.site)
        if move != NONE or follows(data, other, stop):
            must_end = min(must_end, other.latest - max(0, move))
            should_end = min(should_end, other.latest_normal - max(0, move))
    return must_end, should_end


@kernel
def minutes_to_end_of_outage(data: Data, solution: Solution, slot: int, position: int) -> int:
    """Return a stop's length with the team's next stops in the same shared outage, if no break may part them."""
    stop = solution.stops[slot, position]
    minutes = stop.minutes
    for later in range(position + 1, solution.routes[slot].count):
        if not share_outage(data, stop, solution.stops[slot, later]):
            break
        minutes += solution.stops[slot, later].drive + solution.stops[slot, later].minutes
    return minutes if minutes <= LONGEST_UNBROKEN else stop.minutes


@kernel
def _window(data: Data, solution: Solution, space: TimingSpace, stop: Stop) -> tuple[int, int, int]:
    """Return the trial start and end of a stop's shared outage, and the first of its entries in `space.tied`."""
    start = NEVER
    end = -NEVER
    first = NONE
    for n in range(space.tied_count[0] - 1, -1, -1):
        other = tied_stop(solution, space, n)
        if share_outage(data, stop, other):
            start = min(start, _trial_start(data, space.tied[n].slot, other))
            end = max(end, _trial_end(data, space.tied[n].slot, other))
            first = n
    return start, end, first


@kernel
def price_windows(data: Data, solution: Solution, space: TimingSpace, slot: int) -> float:
    """Return the price of the trial windows of the shared outages whose first tied stop is in a route."""
    cost = 0.0
    for position in range(solution.routes[slot].count):
        stop = solution.stops[slot, position]
        if stop.tied and data.phases[stop.phase].outage_group != NONE:
            start, end, first = _window(data, solution, space, stop)
            if space.tied[first].slot == slot and space.tied[first].position == position:
                cost += data.phases[stop.phase].window_price * (end - start)
    return cost


@kernel
def draw_outages_together(data: Data, solution: Solution, space: TimingSpace) -> bool:
    """Write each tied stop's `together_at`, and return whether that puts any off.

    Each team's part in a shared outage moves up to the end of the whole, and the one that then starts first opens it.
    """
    any_later = False
    for n in range(space.tied_count[0]):
        slot = space.tied[n].slot
        stop = tied_stop(solution, space, n)
        if not space.group.has[slot]:
            continue
        stop.together_at = 0
        if stop.has_partner and data.phases[stop.phase].outage_group != NONE:
            opens = _last_opening(data, solution, space, stop)
            stop.together_at = opens + data.team_days[slot].zone
            any_later |= opens > _trial_start(data, slot, stop)
    return any_later


@kernel
def _last_opening(data: Data, solution: Solution, space: TimingSpace, stop: Stop) -> int:
    """Return the last time at which a stop's shared outage could open, and yet end as it does and keep its windows."""
    _, end, _ = _window(data, solution, space, stop)
    opens = NEVER
    for n in range(space.tied_count[0]):
        member = tied_stop(solution, space, n)
        if share_outage(data, stop, member):
            slot = space.tied[n].slot
            room = min(end - _end_of_own_part(data, solution, slot, member), member.latest - member.trial)
            opens = min(opens, _trial_start(data, slot, member) + room)
    return opens


@kernel
def _end_of_own_part(data: Data, solution: Solution, slot: int, member: Stop) -> int:
    """Return when the last of a piece's teams is done with its shared outage."""
    end = -NEVER
    for role in range(member.teams):
        own = slot_of(data, data.team_days[slot].day, solution.crews[member.work, role])
        for position in range(solution.routes[own].count):
            if share_outage(data, member, solution.stops[own, position]):
                end = max(end, _trial_end(data, own, solution.stops[own, position]))
    return end


@kernel
def settle_ties(data: Data, solution: Solution, space: TimingSpace) -> None:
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
