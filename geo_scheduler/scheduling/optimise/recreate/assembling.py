"""Bringing the teams of a piece together, and how long they can all stay."""

from ..compiling import inlined, kernel
from ..evaluate.clock import covers_break, first_start, last_start, unbroken_minutes
from ..evaluate.lookups import drive_back, slot_of, times_of, was_in_crew
from ..records import NEVER, NONE, WINDOW, Data, InsertionSpace, Member, Solution, Visit
from .gaps import count_gaps, may_deadlock
from .members import arrival, departure, hours_bind, price_stay, room_in_normal_hours, room_within, set_limits
from .partners import end_of_predecessors, start_of_successors, time_with_machines
from .phase_rules import may_be_called

# What counts against a helper, besides its own costs
SHORTFALL_PRICE = 0.6  # a minute of the piece that it cannot stay for
DELAY_PRICE = 0.1  # a minute that it makes the others wait


@kernel
def assemble(data: Data, solution: Solution, space: InsertionSpace, wanted: int, least: int) -> bool:
    """Apply the hours of the piece in hand, and find the helpers that it lacks. Return whether it can start.

    The piece would last `wanted` minutes, and must last `least`. Writes the visit's times, its members and its crew.
    Assumes that the lead has joined.
    """
    visit = space.visit
    phase_data = data.phases[visit.phase]
    visit.ends_by = NEVER
    last_allowed = _keep_to_times(data, solution, space, least) if phase_data.times else NEVER
    if phase_data.tied:
        _keep_to_chain(data, solution, space)
    ends_by = visit.ends_by
    if visit.length and phase_data.shift == WINDOW:  # it may move the days of those who came for an earlier phase
        for role in range(min(visit.members, phase_data.teams)):
            if not hours_bind(data, visit, space.members[role].slot):
                space.members[role].closes = NEVER
    unbroken = unbroken_minutes(phase_data.outage, wanted) if data.base.has_breaks else 0
    while visit.earliest <= visit.latest:
        if unbroken:
            _make_way_for_break(data, solution, space, unbroken, last_allowed)
        if phase_data.equipment:
            start, end = time_with_machines(data, solution, space, wanted, least)
            _start_no_sooner(visit, start)
            visit.ends_by = min(ends_by, end)
        if visit.members >= phase_data.teams:
            break
        if not _add_helper(data, solution, space, wanted, least):
            return False
    return visit.earliest <= visit.latest


@kernel
def _keep_to_times(data: Data, solution: Solution, space: InsertionSpace, least: int) -> int:
    """Bound the visit by the shift, the materials and the promise of the piece in hand. Return its last start."""
    visit = space.visit
    phase_data = data.phases[visit.phase]
    slot = space.members[0].slot
    route = solution.routes[slot]
    break_minutes = data.team_days[slot].break_minutes
    times = times_of(data, visit.phase, visit.day)
    _start_no_sooner(visit, first_start(route, break_minutes, times.opens))
    visit.ends_by = last_start(route, break_minutes, times.ends_by, 0)
    if space.style.displaces_break:
        visit.ends_by = times.ends_by
    if visit.progress > phase_data.begin:
        return NEVER
    first = first_start(route, break_minutes, times.shift_opens)
    last = last_start(route, break_minutes, times.shift_closes, unbroken_minutes(phase_data.outage, least))
    if last < first or space.style.displaces_break:  # the break will have to give way
        last = times.shift_closes
    _start_no_sooner(visit, first)
    visit.latest = min(visit.latest, last - visit.length)
    return last


@kernel
def _keep_to_chain(data: Data, solution: Solution, space: InsertionSpace) -> None:
    """Bound the visit by the works before and after that share its day."""
    visit = space.visit
    work = space.task.work
    if not visit.progress:
        _start_no_sooner(visit, end_of_predecessors(data, solution, work, visit.day))
    if space.task.must_finish:
        visit.ends_by = min(visit.ends_by, start_of_successors(data, solution, work, visit.day))


@kernel
def _make_way_for_break(
    data: Data, solution: Solution, space: InsertionSpace, unbroken: int, last_allowed: int
) -> None:
    """Put off an outage that would leave the lead's break no place, unless even an empty day would leave it none."""
    visit = space.visit
    slot = space.members[0].slot
    route = solution.routes[slot]
    if covers_break(route, visit.earliest + visit.length, unbroken) and not space.style.displaces_break:
        returns = route.break_opens + unbroken + drive_back(data, slot, space.task.site)
        if route.break_opens <= last_allowed and returns <= route.closes:
            _start_no_sooner(visit, route.break_opens)


@kernel
def _start_no_sooner(visit: Visit, time: int) -> None:
    """Put off the piece in hand. The whole visit moves if it can, and the teams wait on site if not."""
    visit.earliest = max(visit.earliest, time - visit.length)
    if visit.earliest > visit.latest and visit.length:
        visit.length += visit.earliest - visit.latest
        visit.earliest = visit.latest


@inlined
def latest_end(data: Data, solution: Solution, space: InsertionSpace, roles: int) -> int:
    """Return when the first of the teams in the first `roles` must leave."""
    end = space.visit.ends_by
    for role in range(roles):
        end = min(end, departure(data, solution, space, space.members[role]))
    return end


@kernel
def longest_pieces(data: Data, solution: Solution, space: InsertionSpace, roles: int) -> tuple[int, int, int]:
    """Return the longest piece that the first `roles` allow: with no overtime, with no overrun, and at all."""
    visit = space.visit
    normal = NEVER
    valid = NEVER
    in_empty_days = NEVER
    for role in range(roles):
        member = space.members[role]
        normal = min(normal, room_in_normal_hours(solution, space, member, visit.earliest))
        valid = min(valid, room_within(solution, space, member, visit.earliest, member.longest_away))
        in_empty_days = min(in_empty_days, member.longest_stay + member.joins - visit.length)
    before_leaving = latest_end(data, solution, space, roles) - visit.earliest - visit.length
    utmost = min(valid + space.penalties.overrun_allowed, max(valid, in_empty_days), before_leaving)
    valid = min(valid, utmost)
    return min(normal, valid), valid, utmost


@kernel
def _add_helper(data: Data, solution: Solution, space: InsertionSpace, wanted: int, least: int) -> bool:
    """Fill the next role with the team and the gap that look cheapest. Return False if none will do."""
    visit = space.visit
    role = visit.members
    _, valid, utmost = longest_pieces(data, solution, space, role)
    if utmost < least:
        return False
    if wanted > utmost:
        wanted = max(least, valid)
    others_leave = latest_end(data, solution, space, role)

    member = space.members[role]
    member.joins = visit.length
    member.site = space.task.site
    known = role < visit.known_roles
    best_price = float(NEVER)
    best_slot = NONE
    best_gap = 0
    for n in range(1 if known else space.task.helpers):
        team = space.crew[role] if known else space.candidates[n]
        slot = slot_of(data, visit.day, team)
        gaps = count_gaps(data, solution, space, slot) if known or not _is_in_crew(space, team) else 0
        if gaps and may_be_called(data, slot, visit.phase):
            member.slot = slot
            set_limits(data, solution, space, member, 0)
            for gap in range(gaps):
                member.gap = gap
                price = _price_helper(data, solution, space, member, wanted, least, others_leave, best_price)
                if price < best_price:
                    best_price = price
                    best_slot = slot
                    best_gap = gap
    if best_slot == NONE:
        return False

    member.slot = best_slot
    member.gap = best_gap
    set_limits(data, solution, space, member, 0)
    _start_no_sooner(visit, arrival(data, solution, space, member))
    member.joins = visit.length
    member.leaves = visit.length
    space.crew[role] = data.team_days[best_slot].team
    visit.members += 1
    visit.known_roles = max(visit.known_roles, visit.members)
    return True


@kernel
def _is_in_crew(space: InsertionSpace, team: int) -> bool:
    found = False
    for role in range(space.visit.known_roles):
        found |= space.crew[role] == team
    return found


@kernel
def _price_helper(
    data: Data,
    solution: Solution,
    space: InsertionSpace,
    member: Member,
    wanted: int,
    least: int,
    others_leave: int,
    to_beat: float,
) -> float:
    """Return what a helper would cost in its gap, or NEVER if it cannot come or cannot cost less than `to_beat`."""
    visit = space.visit
    work = space.task.work
    gap = space.gaps[member.slot, member.gap]
    price = gap.price
    team = data.team_days[member.slot].team
    if data.works[work].former_pieces and not was_in_crew(data, work, data.phases[visit.phase].teams, team):
        price += data.weights.change
    if price >= to_beat:
        return NEVER

    earliest = max(visit.earliest, arrival(data, solution, space, member) - visit.length)
    end = min(others_leave, departure(data, solution, space, member))
    room = max(least, room_within(solution, space, member, earliest, member.longest_away))
    minutes = min(wanted, end - earliest - visit.length, room)
    if minutes < least or (earliest > visit.latest and not visit.length):
        return NEVER
    for role in range(visit.members):
        other = space.gaps[space.members[role].slot, space.members[role].gap]
        if may_deadlock(solution, gap, other) or may_deadlock(solution, other, gap):
            return NEVER

    until = visit.length + minutes
    _, _, stay_price = price_stay(data, solution, space, member, earliest, min(visit.latest, end - until), until)
    return price + stay_price + SHORTFALL_PRICE * (wanted - minutes) + DELAY_PRICE * (earliest - visit.earliest)
