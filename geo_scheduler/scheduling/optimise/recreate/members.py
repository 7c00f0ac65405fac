"""One team's part in the visit in hand: when it can be on site, how long it can stay, and what that costs it.

These are estimates, from the earliest and latest starts that timing left in the team's route. `timing.retime` has the
last word once the pieces are in. Only `set_limits` writes, and only to its member.
"""

from ..compiling import inlined, kernel
from ..evaluate.clock import first_start
from ..evaluate.lookups import round_trip
from ..evaluate.measuring import frees_reserve, window_moves_day
from ..evaluate.rest import last_return, soonest_leave
from ..evaluate.route_costs import DISCOMFORT_PRICE, EARLY_SHARE, charged_overrun, evening_minutes
from ..records import NEVER, UNAFFORDABLE, WINDOW, Data, InsertionSpace, Member, Solution, Visit


@inlined
def hours_bind(data: Data, visit: Visit, slot: int) -> bool:
    """Return False if the piece in hand has a start time that moves this team's day."""
    phase_data = data.phases[visit.phase]
    if phase_data.shift != WINDOW or visit.progress != phase_data.begin:
        return True
    return not window_moves_day(data, slot, visit.phase, NEVER)


@inlined
def arrival(data: Data, solution: Solution, space: InsertionSpace, member: Member) -> int:
    """Return when a team can be on site for the piece in hand."""
    gap = space.gaps[member.slot, member.gap]
    if gap.position or hours_bind(data, space.visit, member.slot):
        return gap.arrive - member.lag
    leaves = soonest_leave(data, solution, member.slot)
    return max(
        0, first_start(solution.routes[member.slot], data.team_days[member.slot].break_minutes, leaves) + gap.head
    )


@inlined
def departure(data: Data, solution: Solution, space: InsertionSpace, member: Member) -> int:
    """Return when a team must leave the piece in hand. On a day that is moved, its usual hours do not count."""
    gap = space.gaps[member.slot, member.gap]
    if gap.position < solution.routes[member.slot].count or hours_bind(data, space.visit, member.slot):
        return gap.leave_by - member.lag
    team_day = data.team_days[member.slot]
    return min(last_return(data, solution, member.slot), team_day.free_until - team_day.break_minutes) - gap.tail


@kernel
def set_limits(data: Data, solution: Solution, space: InsertionSpace, member: Member, added_to_week: int) -> None:
    """Work out how long a team may be away, given its reserve and what earlier visits have added to its week."""
    route = solution.routes[member.slot]
    team_day = data.team_days[member.slot]
    member.lag = _lag(data, space.members[0].slot, member.slot) if data.base.has_breaks else 0
    held = route.held
    normal_room = NEVER
    utmost_room = NEVER
    if team_day.week:
        week = solution.weeks[team_day.week]
        if held and (space.visit.moves_reserve or frees_reserve(data, member.slot, space.visit.phase)):
            held = 0
            normal_room = week.normal_room_if_moved
            utmost_room = week.utmost_room_if_moved
        elif not held or data.base.daily_reserve:
            normal_room = week.normal_room
            utmost_room = week.utmost_room
    load = route.away + held
    paid_for = team_day.normal if held != route.held else team_day.normal + route.overtime
    member.normal_away = route.away + max(0, min(paid_for - load, normal_room - added_to_week))
    member.longest_away = route.away + max(0, min(team_day.longest - load, utmost_room - added_to_week))
    member.longest_stay = team_day.longest - held - round_trip(data, member.slot, space.task.site)
    member.closes = route.closes + route.overrun
    if not hours_bind(data, space.visit, member.slot):
        member.closes = NEVER


@inlined
def _lag(data: Data, lead_slot: int, slot: int) -> int:
    """Return how far apart two teams' working clocks are, where one has had its break before the other's day opens."""
    lead = data.team_days[lead_slot]
    own = data.team_days[slot]
    if lead.break_opens == own.break_opens:
        return 0
    both_out = max(lead.opens, own.opens)
    lead_stood_still = lead.break_minutes if lead.break_opens <= both_out else 0
    return lead_stood_still - (own.break_minutes if own.break_opens <= both_out else 0)


@inlined
def room_within(solution: Solution, space: InsertionSpace, member: Member, start: int, away: int) -> int:
    """Return the longest piece in hand that keeps a team's time away within `away`, if the visit begins at `start`."""
    gap = space.gaps[member.slot, member.gap]
    start += member.lag
    away_at_start = max(gap.head - member.joins, start - solution.routes[member.slot].last_leave)
    return min(away - away_at_start, member.closes - start) - space.visit.length - gap.tail


@inlined
def room_in_normal_hours(solution: Solution, space: InsertionSpace, member: Member, start: int) -> int:
    """Return the longest piece in hand that adds no overtime, if the visit begins at `start`."""
    before_shift_ends = space.gaps[member.slot, member.gap].normal_leave_by - member.lag - start - space.visit.length
    return min(room_within(solution, space, member, start, member.normal_away), before_shift_ends)


@inlined
def price_stay(
    data: Data, solution: Solution, space: InsertionSpace, member: Member, earliest: int, latest: int, until: int
) -> tuple[int, int, float]:
    """Return a team's time away, its added overtime, and the price of that and of its added overrun.

    The visit starts between `earliest` and `latest`, and the team stays `until` so many minutes into it.
    """
    gap = space.gaps[member.slot, member.gap]
    route = solution.routes[member.slot]
    earliest += member.lag
    latest += member.lag
    stay = until - member.joins
    returns = max(route.first_return, earliest + until + gap.tail)
    leaves = min(route.last_leave, latest + member.joins - gap.head)
    away = max(gap.head + stay + gap.tail, returns - leaves, route.away)
    overrun = max(0, away - member.longest_away, returns - member.closes)
    # A stay that would not fit even an empty day may not overrun, since nothing else could make way for it.
    if overrun > space.penalties.overrun_allowed or (overrun and stay > member.longest_stay):
        return away, 0, UNAFFORDABLE
    overtime = max(0, away - member.normal_away, min(away, earliest + until - gap.normal_leave_by))
    price = space.style.overtime_share * data.weights.overtime * overtime
    price += EARLY_SHARE * data.weights.overtime * max(0, min(stay, data.team_days[member.slot].opens - earliest))
    added_overrun = charged_overrun(route.overrun + overrun) - charged_overrun(route.overrun)
    price += space.overrun_prices[space.visit.day] * added_overrun
    if data.base.flexible:
        price += DISCOMFORT_PRICE * evening_minutes(data.team_days[member.slot], away, returns)
    return away, overtime, price
