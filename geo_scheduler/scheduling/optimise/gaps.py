"""The places in a route where the work in hand could go, and what taking one would cost a team."""

from .basics import chance
from .compiled import inlined, kernel
from .costs import DISCOMFORT, evening, gravity
from .records import NEVER, NONE, Gap, Search, Seat
from .timing import night_ends


@inlined
def gaps_in(s: Search, slot: int) -> int:
    """Return how many gaps a slot has. They are listed once for each task."""
    known = s.gap_counts[slot]
    if known.stamp != s.task.stamp:
        known.stamp, known.count = s.task.stamp, 0
        job, duty = s.jobs[s.task.work], s.duties[slot]
        if duty.present and duty.day != s.style.barred and (duty.workday or job.anchored):
            known.count = _list_gaps(s, slot)
    return known.count


@kernel
def _list_gaps(s: Search, slot: int) -> int:
    task, route, duty, stops = s.task, s.now.routes[slot], s.duties[slot], s.now.stops
    job, site = s.jobs[task.work], task.work + 1
    room = duty.longest + s.run.leeway - route.busy - job.shortest - (0 if job.anchored else route.held)
    count, before, head = 0, 0, 0
    for position in range(route.count + 1):
        after = stops[slot, position].work + 1 if position < route.count else 0
        direct = stops[slot, position].drive if position < route.count else route.drive_home
        to, onward = s.drives[before, site], s.drives[site, after]
        detour = to + onward - direct
        if detour <= room and detour + task.floor < task.bound:
            gap = s.gaps[slot, count]
            gap.slot, gap.position, gap.head, gap.tail = slot, position, head + to, route.busy - head - direct + onward
            _set_times(s, gap, to, onward)
            luck = chance()
            if (job.anchored or gap.leave_by - gap.arrive >= job.shortest) and (
                luck >= s.style.blink or s.duties[slot].day == s.steps[task.phase].next_fixed
            ):
                gap.detour = detour * (1 - s.style.noise * (luck * 64 % 1)) + _soft_price(s, s.duties[slot].team)
                count += 1
        if position < route.count:
            before, head = after, head + direct + stops[slot, position].minutes
    return count


@kernel
def _set_times(s: Search, gap: Gap, to: int, onward: int) -> None:
    slot, position, route, duty = gap.slot, gap.position, s.now.routes[gap.slot], s.duties[gap.slot]
    if position:
        gap.arrive = s.now.stops[slot, position - 1].earliest + s.now.stops[slot, position - 1].minutes + to
    else:
        gap.arrive = max(route.opens if route.count else duty.opens, night_ends(s, slot)) + to
    gap.leave_by = (
        s.now.stops[slot, position].latest if position < route.count else route.closes + s.run.leeway
    ) - onward


@kernel
def _soft_price(s: Search, team: int) -> float:
    """Return what the weights on regions and balance add to a visit."""
    load, job = s.now.teams[team], s.jobs[s.task.work]
    strays = load.stops > 0 and load.region != job.region
    return s.terms.region * strays + s.terms.balance * job.shortest * (load.away > s.now.totals[0].mean_away)


@inlined
def set_allowance(s: Search, seat: Seat, spent: int) -> None:
    """Work out how long a team may be away, given its reserve and the minutes already added to its week."""
    route, duty = s.now.routes[seat.slot], s.duties[seat.slot]
    held, spare, most = route.held, NEVER, NEVER
    if duty.week:
        week = s.now.weeks[duty.week]
        if held and s.visit.fixed:
            held, spare, most = 0, week.spare_if_moved, week.most_if_moved
        elif not held:
            spare, most = week.spare, week.most
    seat.free = route.away + max(0, min(duty.normal - held - route.away, spare - spent))
    seat.most = route.away + max(0, min(duty.longest - held - route.away, most - spent))
    site = s.task.work + 1
    seat.alone = duty.longest - held - s.drives[0, site] - s.drives[site, 0]
    seat.closes = route.closes + route.overrun


@inlined
def room_within(s: Search, seat: Seat, earliest: int, away: int) -> int:
    """Return the longest next piece that keeps a team's time away within `away`."""
    gap, length = s.gaps[seat.slot, seat.gap], s.visit.length
    since_leaving = max(gap.head - seat.joins, earliest - s.now.routes[seat.slot].last_leave)
    return min(away - since_leaving, seat.closes - earliest) - length - gap.tail


@inlined
def stay(s: Search, seat: Seat, earliest: int, latest: int, until: int) -> tuple[int, float]:
    """Estimate a team's time away, and the price of its added overtime and overrun, if it stays `until` minutes.

    The visit starts between `earliest` and `latest`.
    """
    gap, route = s.gaps[seat.slot, seat.gap], s.now.routes[seat.slot]
    returns = max(route.first_return, earliest + until + gap.tail)
    leaves = min(route.last_leave, latest + seat.joins - gap.head)
    away = max(gap.head + until - seat.joins + gap.tail, returns - leaves, route.away)
    overrun = max(0, away - seat.most, returns - seat.closes)
    if overrun > s.run.leeway or (overrun and until - seat.joins > seat.alone):
        return away, float(NEVER) * NEVER
    overrun = gravity(route.overrun + overrun) - gravity(route.overrun)
    price = s.style.thrift * s.terms.overtime * max(0, away - seat.free) + s.overrun_prices[s.visit.day] * overrun
    return away, price + DISCOMFORT * evening(s, seat.slot, away, returns)


@kernel
def may_deadlock(s: Search, one: Gap, other: Gap) -> bool:
    """Return whether the stop after one gap may be one that the stop before another has to wait for."""
    routes = s.now.routes
    if one.position == routes[one.slot].count or not other.position:
        return False
    if routes[one.slot].group == NONE or routes[one.slot].group != routes[other.slot].group:
        return False
    after, before = s.now.stops[one.slot, one.position], s.now.stops[other.slot, other.position - 1]
    if after.phase == before.phase:
        return True
    return after.earliest + after.minutes <= before.earliest and after.latest + after.minutes <= before.latest
