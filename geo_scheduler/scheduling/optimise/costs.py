"""What a schedule costs. Each `price_` function brings one part of the totals up to date."""

from .compiled import inlined, kernel
from .records import NEVER, Search

LABOUR_A_DAY = 240  # team minutes left undone that count as one more day late
RETIMING = 0.125  # what a piece's new clock times cost in replanning, as a share of a new day or team
OVERRUN_CHARGE = 10  # minutes
DISCOMFORT = 0.004  # the price of a minute of coming home late, or of an outage's lasting through the break


@inlined
def gravity(overrun: int) -> int:
    """Return what an overrun counts for. A near miss is no easier to mend than a wide one, so each has a charge."""
    return overrun + OVERRUN_CHARGE if overrun else 0


@kernel
def _add_overrun(s: Search, slot: int, change: int) -> None:
    s.now.totals[0].overrun += change
    s.now.overruns[s.duties[slot].day] += change


@kernel
def worsening(s: Search) -> float:
    """Return how much worse the schedule in hand is than the one last accepted, at today's prices."""
    now, accepted = s.now.totals[0], s.accepted.totals[0]
    worse = now.cost - accepted.cost + s.run.penalty * (now.trouble - accepted.trouble)
    if now.overrun or accepted.overrun:
        for day in range(s.terms.days):
            worse += s.overrun_prices[day] * (s.now.overruns[day] - s.accepted.overruns[day])
    return worse


@inlined
def evening(s: Search, slot: int, away: int, returns: int) -> int:
    """Return the minutes after the end of a team's normal day that are due to leaving late."""
    duty = s.duties[slot]
    return max(0, returns - duty.opens - max(away, duty.normal))


@kernel
def outage_in_break(s: Search, slot: int, position: int, start: int) -> int:
    """Return the minutes for which a stop that starts then keeps customers off while nobody works."""
    stop, pause = s.now.stops[slot, position], s.pauses[s.duties[slot].day]
    return pause.minutes if stop.outage and start < pause.start < start + stop.minutes else 0


@kernel
def price_route(s: Search, slot: int, excess: int) -> None:
    """Price a route that has just been timed. `excess` is by how much its group misses its windows."""
    route, duty, totals = s.now.routes[slot], s.duties[slot], s.now.totals[0]
    away, returns, outage = 0, -NEVER, 0
    if route.count:
        first, last = s.now.stops[slot, 0], s.now.stops[slot, route.count - 1]
        returns = last.start + last.minutes + route.drive_home
        away = max(route.busy, returns - first.start + first.drive)
    for position in range(route.count if s.pauses[duty.day].minutes else 0):
        outage += outage_in_break(s, slot, position, s.now.stops[slot, position].start)
    route.overtime = max(0, away + route.held - duty.normal)
    overrun = max(0, away + route.held - duty.longest, returns - route.closes)
    cost = route.driving + s.terms.overtime * route.overtime + DISCOMFORT * (evening(s, slot, away, returns) + outage)
    cost += RETIMING * s.terms.change * _retimed(s, slot) if s.terms.replanning else 0.0
    totals.cost += cost - route.cost
    totals.excess += excess - route.excess
    _add_overrun(s, slot, gravity(overrun) - gravity(route.overrun))
    s.now.teams[s.duties[slot].team].away += away - route.away
    route.away, route.cost, route.excess, route.overrun = away, cost, excess, overrun
    if duty.week:
        _price_week(s, duty.week)


@kernel
def _retimed(s: Search, slot: int) -> int:
    count = 0
    for position in range(s.now.routes[slot].count):
        stop = s.now.stops[slot, position]
        former = s.former[stop.phase, s.duties[slot].day]
        count += former.minutes > 0 and (stop.start != former.start or stop.minutes != former.minutes)
    return count


@kernel
def _price_week(s: Search, index: int) -> None:
    """Price the part of a reserve that its own day does not hold; it fills the other days' idle time first."""
    week, load, totals = s.weeks[index], s.now.weeks[index], s.now.totals[0]
    loose, spare, most = week.minutes, 0, 0
    load.spare_if_moved = load.most_if_moved = -week.minutes
    for slot in range(week.first, week.last + 1, s.terms.teams):
        route, duty = s.now.routes[slot], s.duties[slot]
        if duty.week == index:
            idle, room = max(0, duty.normal - route.away), max(0, duty.longest - route.away)
            load.spare_if_moved += idle
            load.most_if_moved += room
            loose -= route.held
            if not route.held:
                spare, most = spare + idle, most + room
    load.spare, load.most = (spare - loose, most - loose) if loose else (NEVER, NEVER)
    overtime, overrun = max(0, -load.spare), max(0, -load.most)
    totals.cost += s.terms.overtime * (overtime - load.overtime)
    _add_overrun(s, week.last, gravity(overrun) - gravity(load.overrun))
    load.overtime, load.overrun = overtime, overrun


@kernel
def price_region(s: Search, team: int, work: int, change: int) -> None:
    """Count a stop in or out. A team's own region is the one where it stops most."""
    load, counts, region = s.now.teams[team], s.now.region_stops, s.jobs[work].region
    counts[team, region] += change
    load.stops += change
    for other in range(counts.shape[1]):
        if counts[team, other] > counts[team, load.region]:
            load.region = other
    strays = load.stops - counts[team, load.region]
    s.now.totals[0].cost += s.terms.region * (strays - load.strays)
    load.strays = strays


@kernel
def price_balance(s: Search) -> None:
    totals, away, cost = s.now.totals[0], 0, 0.0
    for team in range(s.terms.teams):
        away += s.now.teams[team].away
    totals.mean_away = away / s.terms.teams
    for team in range(s.terms.teams):
        cost += s.terms.balance * abs(s.now.teams[team].away - totals.mean_away)
    totals.cost += cost - totals.balance
    totals.balance = cost


@kernel
def ending(s: Search, work: int, phase: int, progress: int, day: int) -> tuple[int, float]:
    """Return the trouble and the cost of a work whose last piece is on `day`. `phase` is the one then in hand."""
    job = s.jobs[work]
    if progress == job.minutes:
        return job.weight * max(0, day - job.deadline), s.terms.early_finish * day
    step = s.steps[phase]
    stake = step.stake if progress == step.begin else step.stake_after
    labour = labour_left(s, phase, progress)
    lateness = job.undone + job.weight * (labour // LABOUR_A_DAY) if job.undone else 0
    return stake + lateness, job.worth * labour + job.last_trip + s.terms.early_finish * s.terms.days


@kernel
def labour_left(s: Search, phase: int, progress: int) -> int:
    step = s.steps[phase]
    return step.labour - (progress - step.begin) * step.teams


@kernel
def price_work(s: Search, work: int) -> None:
    job, outcome = s.jobs[work], s.now.outcomes[work]
    phase, progress, first_day, last_day = job.first_phase, 0, 0, 0
    if outcome.count:
        last = s.now.cuts[work, outcome.count - 1]
        progress, first_day, last_day = last.begin + last.minutes, s.now.cuts[work, 0].day, last.day
        phase = last.phase + (progress == s.steps[last.phase].end)
    s.now.totals[0].finished += (progress == job.minutes) - outcome.finished
    outcome.finished = progress == job.minutes
    outcome.changes = _changes(s, work) if job.former_pieces else 0
    trouble, cost = ending(s, work, phase, progress, last_day)
    cost += s.terms.lead_time * (last_day - first_day) + s.terms.change * outcome.changes
    set_price(s, work, trouble, cost)


@kernel
def set_price(s: Search, work: int, trouble: int, cost: float) -> None:
    outcome, totals = s.now.outcomes[work], s.now.totals[0]
    totals.trouble += trouble - outcome.trouble
    totals.cost += cost - outcome.cost
    outcome.trouble, outcome.cost = trouble, cost


@kernel
def _changes(s: Search, work: int) -> int:
    """Return how many of a work's pieces differ, in day or teams, from the previous schedule."""
    count, kept = s.now.outcomes[work].count, 0
    for index in range(count):
        cut = s.now.cuts[work, index]
        teams = s.steps[cut.phase].teams
        same = s.former[cut.phase, cut.day].minutes > 0
        for role in range(teams):
            same &= was_on(s, work, teams, s.now.crews[work, role])
        kept += same
    return max(count, s.jobs[work].former_pieces) - kept


@kernel
def was_on(s: Search, work: int, teams: int, team: int) -> bool:
    """Return whether the previous schedule had a team in one of a work's first roles."""
    found = False
    for role in range(teams):
        found |= s.former_crews[work, role] == team
    return found
