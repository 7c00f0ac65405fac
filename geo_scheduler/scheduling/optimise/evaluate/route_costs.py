"""What routes cost: driving, overtime, reserves, regions and balance.

Each `price_` kernel works out one part afresh, and adds to the totals the difference from what that part was.
So pricing a part twice changes nothing, which the audit relies on.
"""

from geo_scheduler.model.calendar import LONGEST_UNBROKEN

from ..compiling import inlined, kernel
from ..records import AFTER_BREAK, AROUND_BREAK, BEFORE_BREAK, NEVER, Data, Route, Search, Solution, TeamDayRecord
from .clock import wall_return, wall_start
from .ties import share_outage

RETIMING_SHARE = 0.125  # what a piece's new clock times cost in replanning, as a share of a new day or team
OVERRUN_CHARGE = 10  # the minutes that any overrun counts besides its own
DISCOMFORT_PRICE = 0.004  # of a minute of coming home late, with a flexible start
EARLY_SHARE = 0.5  # of the price of overtime, for a minute out before the day's start
STRAY_BREAK_PRICE = 120.0  # of a break outside its window
PARTING_BREAK_PRICE = 120.0  # of a break between a team's stops in one shared outage
DEFERRING_SHARE = 0.002  # of `weights.split`, for each minute of a fixed outage that is left for another day


@kernel
def worsening(search: Search) -> float:
    """Return how much worse the current solution is than the accepted one, at the present penalties."""
    current = search.current.totals[0]
    accepted = search.accepted.totals[0]
    added_tardiness = current.tardiness - accepted.tardiness
    worse = current.cost - accepted.cost + search.penalties.tardiness_price * added_tardiness
    if current.overrun or accepted.overrun:
        for day in range(search.data.base.days):
            worse += search.overrun_prices[day] * (search.current.overruns[day] - search.accepted.overruns[day])
    return worse


@inlined
def charged_overrun(overrun: int) -> int:
    """Return what an overrun counts for. A near miss is no easier to mend than a wide one, so each has a charge."""
    return overrun + OVERRUN_CHARGE if overrun else 0


@inlined
def evening_minutes(team_day: TeamDayRecord, away: int, returns: int) -> int:
    """Return the minutes after the end of a team's normal day that are due to its leaving late."""
    return max(0, returns - team_day.opens - max(away, team_day.normal))


@inlined
def overtime_of(team_day: TeamDayRecord, route: Route, away: int, returns: int) -> int:
    """Return the load beyond normal hours, or the time out after the shift's end, whichever is more (rule 9)."""
    return max(0, away + route.held - team_day.normal, min(away, returns - team_day.shift_ends))


@inlined
def overrun_of(data: Data, route: Route, slot: int, last_side: int, away: int, returns: int) -> int:
    """Return the minutes by which a day passes its greatest load, its closing time or the beginning of an absence."""
    team_day = data.team_days[slot]
    overrun = max(0, away + route.held - team_day.longest, returns - route.closes)
    if team_day.free_until < NEVER:
        overrun = max(overrun, wall_return(data, slot, last_side, away, returns) - team_day.free_until)
    return overrun


@kernel
def price_route(data: Data, solution: Solution, slot: int, time_warp: int) -> None:
    """Price a route, and the reserve week that it is in. `time_warp` is that of the route's group.

    Reads the stops' starts. Writes the route's time away, overtime, overrun and cost, and the sums that hold them.
    Assumes that the route has just been timed.
    """
    route = solution.routes[slot]
    team_day = data.team_days[slot]
    away = 0
    returns = -NEVER
    last_side = BEFORE_BREAK
    if route.count:
        first = solution.stops[slot, 0]
        last = solution.stops[slot, route.count - 1]
        returns = last.start + last.minutes + route.drive_home
        away = max(route.busy, returns - first.start + first.drive)
        last_side = last.side
    route.overtime = overtime_of(team_day, route, away, returns)
    overrun = overrun_of(data, route, slot, last_side, away, returns)

    cost = route.driving + data.weights.overtime * route.overtime + route.window_cost
    cost += DEFERRING_SHARE * data.weights.split * route.deferred
    if route.moved:
        cost += EARLY_SHARE * data.weights.overtime * max(0, min(returns, team_day.opens) - (returns - away))
    if data.base.flexible:
        cost += DISCOMFORT_PRICE * evening_minutes(team_day, away, returns)
    if team_day.break_minutes and route.count:
        cost += _price_break(data, solution, slot, away)
    if data.base.replanning:
        cost += RETIMING_SHARE * data.weights.change * _count_retimed(data, solution, slot)

    totals = solution.totals[0]
    totals.cost += cost - route.cost
    totals.time_warp += time_warp - route.time_warp
    _replace_overrun(solution, team_day.day, route.overrun, overrun)
    solution.teams[team_day.team].away += away - route.away
    route.cost = cost
    route.time_warp = time_warp
    route.overrun = overrun
    route.away = away
    if team_day.week:
        _price_week(data, solution, team_day.week)


@kernel
def _price_break(data: Data, solution: Solution, slot: int, away: int) -> float:
    """Return what a team's break costs for keeping customers without power, or for being outside its window."""
    route = solution.routes[slot]
    cost = 0.0
    for position in range(route.count):
        stop = solution.stops[slot, position]
        if stop.outage and stop.side == AROUND_BREAK:
            cost += data.phases[stop.phase].outage_price * data.team_days[slot].break_minutes / stop.teams
        if position and stop.side != solution.stops[slot, position - 1].side:
            cost += PARTING_BREAK_PRICE * share_outage(data, stop, solution.stops[slot, position - 1])
    if route.break_strays and not route.moved:
        is_before_all = solution.stops[slot, 0].side == AFTER_BREAK
        is_after_all = solution.stops[slot, route.count - 1].side == BEFORE_BREAK
        if away > LONGEST_UNBROKEN or not (is_before_all or is_after_all):
            cost += STRAY_BREAK_PRICE
    return cost


@kernel
def _replace_overrun(solution: Solution, day: int, old: int, new: int) -> None:
    change = charged_overrun(new) - charged_overrun(old)
    solution.totals[0].overrun += change
    solution.overruns[day] += change


@kernel
def _count_retimed(data: Data, solution: Solution, slot: int) -> int:
    """Count a route's stops that are on their former day, but not at their former times."""
    day = data.team_days[slot].day
    count = 0
    for position in range(solution.routes[slot].count):
        stop = solution.stops[slot, position]
        former = data.former_pieces[stop.phase, day]
        if former.minutes and (wall_start(data, slot, stop) != former.start or stop.minutes != former.minutes):
            count += 1
    return count


@kernel
def _price_week(data: Data, solution: Solution, week: int) -> None:
    """Price the part of a reserve that its own days do not hold. It fills the other days' idle time first."""
    week_data = data.weeks[week]
    load = solution.weeks[week]
    unheld = week_data.minutes
    normal_room = 0
    utmost_room = 0
    load.normal_room_if_moved = -week_data.minutes
    load.utmost_room_if_moved = -week_data.minutes
    for slot in range(week_data.first_slot, week_data.last_slot + 1, data.base.teams):
        route = solution.routes[slot]
        team_day = data.team_days[slot]
        if team_day.week != week:
            continue
        idle = max(0, team_day.normal - route.away)
        room = max(0, team_day.longest - route.away)
        load.normal_room_if_moved += idle
        load.utmost_room_if_moved += room
        unheld -= route.held
        if not route.held or data.base.daily_reserve:
            normal_room += max(0, idle - route.held)
            utmost_room += max(0, room - route.held)
    if unheld:
        load.normal_room = normal_room - unheld
        load.utmost_room = utmost_room - unheld
    else:
        load.normal_room = NEVER
        load.utmost_room = NEVER

    overtime = max(0, -load.normal_room)
    overrun = max(0, -load.utmost_room)
    solution.totals[0].cost += data.weights.overtime * (overtime - load.overtime)
    _replace_overrun(solution, data.team_days[week_data.last_slot].day, load.overrun, overrun)
    load.overtime = overtime
    load.overrun = overrun


@kernel
def price_region(data: Data, solution: Solution, team: int, work: int, change: int) -> None:
    """Count a stop in (+1) or out (-1), and price the team's stops outside the region where it has most."""
    load = solution.teams[team]
    counts = solution.region_stops
    counts[team, data.works[work].region] += change
    load.stops += change
    for region in range(counts.shape[1]):
        if counts[team, region] > counts[team, load.region]:
            load.region = region
    strays = load.stops - counts[team, load.region]
    solution.totals[0].cost += data.weights.region * (strays - load.strays)
    load.strays = strays


@kernel
def price_balance(data: Data, solution: Solution) -> None:
    """Price the teams' distances from their mean load. Any route changes it, so it is done once for a whole move."""
    totals = solution.totals[0]
    away = 0
    for team in range(data.base.teams):
        away += solution.teams[team].away
    totals.mean_away = away / data.base.teams
    cost = 0.0
    for team in range(data.base.teams):
        cost += data.weights.balance * abs(solution.teams[team].away - totals.mean_away)
    totals.cost += cost - totals.balance
    totals.balance = cost
