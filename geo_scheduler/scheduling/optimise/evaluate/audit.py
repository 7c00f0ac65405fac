"""The audit: after each move, the solution is checked and its totals are worked out again from nothing.

The search keeps its totals by adding differences, and undoes a move by copying only what the move says that it changed.
A slip in either gives no error, only worse schedules. These kernels turn it into an AssertionError at the move that
made it. They are compiled only under `GEO_SCHEDULER_AUDIT=1`, and change nothing where all is well.
"""

from ..compiling import kernel
from ..records import AFTER_BREAK, AROUND_BREAK, BEFORE_BREAK, NONE, Data, Search, Solution
from .clock import unbroken_minutes, wall_end, wall_start
from .lookups import drive, drive_back, slot_of
from .route_costs import charged_overrun, price_route
from .work_costs import price_work

ROUNDING = 1e-4  # the minutes of driving by which a sum of many differences may drift
RELATIVE_ROUNDING = 1e-9


@kernel
def audit(search: Search) -> None:
    """Check the current solution. Assumes that the move is complete: no work has a hole, and all is priced."""
    data = search.data
    solution = search.current
    assert not search.changes.untimed.size[0], "a route that has changed was not timed"
    stops = 0
    for work in range(len(data.works)):
        stops += _check_pieces(data, solution, work)
        _check_links(data, solution, work)
        _check_work_price(data, solution, work)
    for slot in range(len(data.team_days)):
        stops -= solution.routes[slot].count
        _check_route(data, solution, slot)
        _check_route_price(data, solution, slot)
    assert not stops, "a route has a stop for no piece"
    for team in range(data.base.teams):
        _check_team(data, solution, team)
    _check_overruns(data, solution)
    _check_totals(data, solution)


@kernel
def audit_settled(search: Search) -> None:
    """Check that a move which was accepted or undone has left the two solutions the same."""
    current = search.current
    accepted = search.accepted
    for slot in range(len(current.routes)):
        route = current.routes[slot]
        same = route.count == accepted.routes[slot].count and route.cost == accepted.routes[slot].cost
        for position in range(route.count):
            stop = current.stops[slot, position]
            other = accepted.stops[slot, position]
            same &= stop.phase == other.phase and stop.minutes == other.minutes and stop.start == other.start
        assert same, "a route was changed without a note in `changes`"
    for work in range(len(current.outcomes)):
        outcome = current.outcomes[work]
        same = outcome.count == accepted.outcomes[work].count and outcome.cost == accepted.outcomes[work].cost
        assert same, "a work was changed without a note in `changes`"
    audit(search)


@kernel
def _check_pieces(data: Data, solution: Solution, work: int) -> int:
    """Check that a work's pieces follow each other, and are in their teams' routes. Return their number of stops."""
    progress = 0
    day = 0
    stops = 0
    for index in range(solution.outcomes[work].count):
        piece = solution.pieces[work, index]
        phase_data = data.phases[piece.phase]
        assert piece.begin == progress and piece.day >= day, "a work's pieces do not follow each other"
        progress += piece.minutes
        day = piece.day
        assert phase_data.begin <= piece.begin < progress <= phase_data.end, "a piece lies outside its phase"
        lead_start = 0
        for role in range(phase_data.teams):
            slot = slot_of(data, day, solution.crews[work, role])
            found = 0
            for position in range(solution.routes[slot].count):
                stop = solution.stops[slot, position]
                if stop.phase == piece.phase and stop.minutes == piece.minutes:
                    found += 1
                    start = wall_start(data, slot, stop)
                    lead_start = lead_start if role else start
                    assert start == lead_start or solution.routes[slot].time_warp, "a piece's teams start apart"
            assert found == 1, "a piece is missing from the route of one of its teams"
        stops += phase_data.teams
    return stops


@kernel
def _check_links(data: Data, solution: Solution, work: int) -> None:
    for before in data.ties.predecessors[work]:
        if before != NONE and solution.outcomes[work].count:
            assert solution.outcomes[before].finished, "a work is begun before the one that it follows is finished"
            last_day = solution.pieces[before, solution.outcomes[before].count - 1].day
            first = solution.pieces[work, 0]
            assert first.day >= last_day + data.phases[first.phase].wait, "a work begins too soon after another"


@kernel
def _check_work_price(data: Data, solution: Solution, work: int) -> None:
    outcome = solution.outcomes[work]
    tardiness = outcome.tardiness
    cost = outcome.cost
    price_work(data, solution, work)
    assert outcome.tardiness == tardiness and outcome.cost == cost, "a work's price is out of date"


@kernel
def _check_route(data: Data, solution: Solution, slot: int) -> None:
    """Drive a route again, and check its sums and its times."""
    route = solution.routes[slot]
    site = data.team_days[slot].base_site
    driving = 0
    working = 0
    free_from = route.opens
    for position in range(route.count):
        stop = solution.stops[slot, position]
        leg = drive(data, site, stop.site)
        if not route.time_warp:
            assert stop.start >= free_from + leg, "a stop starts before its team can be there"
            assert stop.opens <= wall_start(data, slot, stop) <= stop.closes, "a stop starts outside its window"
            assert wall_end(data, slot, stop) <= stop.ends_by, "a stop ends after its promise"
            _check_side(solution, slot, position)
        site = stop.site
        driving += leg
        working += stop.minutes
        free_from = stop.start + stop.minutes
    driving += drive_back(data, slot, site)
    assert route.driving == driving and route.busy == driving + working, "a route's sums are out of date"


@kernel
def _check_side(solution: Solution, slot: int, position: int) -> None:
    """Check that a stop's side leaves the break a place in the route's window."""
    route = solution.routes[slot]
    stop = solution.stops[slot, position]
    if position and solution.stops[slot, position - 1].side != BEFORE_BREAK:
        assert stop.side == AFTER_BREAK, "a team takes its break twice"
    if stop.side == BEFORE_BREAK:
        assert stop.start + stop.minutes <= route.break_closes, "a break is put off past its window"
    elif stop.side == AROUND_BREAK:
        assert not unbroken_minutes(stop.outage, stop.minutes), "a break falls inside a short outage"
    else:
        assert stop.start >= route.break_opens, "a break is taken before its window"


@kernel
def _check_route_price(data: Data, solution: Solution, slot: int) -> None:
    route = solution.routes[slot]
    week = solution.weeks[data.team_days[slot].week]
    cost = route.cost
    before = (route.away, route.overrun, week.overtime, week.overrun)
    price_route(data, solution, slot, route.time_warp)
    after = (route.away, route.overrun, week.overtime, week.overrun)
    assert route.cost == cost and after == before, "a route's price is out of date"


@kernel
def _check_team(data: Data, solution: Solution, team: int) -> None:
    away = 0
    stops = 0
    most_in_a_region = 0
    for day in range(data.base.days):
        route = solution.routes[slot_of(data, day, team)]
        away += route.away
        stops += route.count
    for region in range(solution.region_stops.shape[1]):
        most_in_a_region = max(most_in_a_region, _count_stops(data, solution, team, region))
    load = solution.teams[team]
    assert load.away == away and load.strays == stops - most_in_a_region, "a team's sums are wrong"


@kernel
def _count_stops(data: Data, solution: Solution, team: int, region: int) -> int:
    count = 0
    for day in range(data.base.days):
        slot = slot_of(data, day, team)
        for position in range(solution.routes[slot].count):
            count += data.works[solution.stops[slot, position].work].region == region
    return count


@kernel
def _check_overruns(data: Data, solution: Solution) -> None:
    total = 0
    for day in range(data.base.days):
        overrun = 0
        for team in range(data.base.teams):
            slot = slot_of(data, day, team)
            week = data.team_days[slot].week
            overrun += charged_overrun(solution.routes[slot].overrun)
            if slot == data.weeks[week].last_slot:
                overrun += charged_overrun(solution.weeks[week].overrun)
        assert solution.overruns[day] == overrun, "a day's overrun is not the sum of its parts"
        total += overrun
    assert solution.totals[0].overrun == total, "the total overrun is not the sum of its parts"


@kernel
def _check_totals(data: Data, solution: Solution) -> None:
    totals = solution.totals[0]
    cost = totals.balance
    time_warp = 0
    tardiness = 0
    finished = 0
    for slot in range(len(data.team_days)):
        cost += solution.routes[slot].cost
        time_warp += solution.routes[slot].time_warp
    for week in range(len(data.weeks)):
        cost += data.weights.overtime * solution.weeks[week].overtime
    for team in range(data.base.teams):
        cost += data.weights.region * solution.teams[team].strays
    for work in range(len(data.works)):
        cost += solution.outcomes[work].cost
        tardiness += solution.outcomes[work].tardiness
        finished += solution.outcomes[work].finished
    assert totals.time_warp == time_warp, "the total time warp is not the sum of its parts"
    assert totals.tardiness == tardiness, "the total tardiness is not the sum of its parts"
    assert totals.finished == finished, "the count of finished works is wrong"
    assert abs(totals.cost - cost) <= ROUNDING + RELATIVE_ROUNDING * cost, "the total cost is not the sum of its parts"
