"""Each team's break: the window that a route gives it, and its side of each piece.

A team puts its break off for as long as it can. It takes it as soon as it would wait that long anyway, and otherwise
when the next piece would carry it past the window. No other way gets a piece started sooner.
"""

from geo_scheduler.model.calendar import BREAK_LATER, HALF_HOUR, LONGEST_UNBROKEN

from ..compiling import inlined, kernel
from ..records import AFTER_BREAK, AROUND_BREAK, BEFORE_BREAK, NEVER, NONE, Data, Solution, TimingSpace
from .clock import unbroken_minutes
from .lookups import drive, times_of
from .shared_outages import minutes_to_end_of_outage


@kernel
def set_break_window(data: Data, solution: Solution, slot: int, could_leave: int) -> None:
    """Write when a route's break may start. Assumes that its hours are set, and that `opens` is on the wall clock.

    `could_leave` takes no account of the day before, which is the search's own choice and so excuses nothing.
    """
    route = solution.routes[slot]
    team_day = data.team_days[slot]
    moved_by = _minutes_into_night(data, solution, slot)
    route.break_opens = team_day.break_opens + moved_by
    route.break_closes = team_day.break_closes + moved_by
    if route.opens >= route.break_opens + team_day.break_minutes:  # it is over before the team can leave
        route.opens -= team_day.break_minutes
        route.break_opens = -NEVER
        route.break_closes = -NEVER
        return

    widening = 0
    has_window = False
    for position in range(route.count):
        stop = solution.stops[slot, position]
        has_window |= stop.has_window
        if _may_lack_place(data, solution, slot, position):
            widening = max(widening, _distance_to_place(data, solution, slot, position, could_leave))
    if has_window:
        widening = max(widening, _distance_to_place(data, solution, slot, NONE, could_leave))
    route.break_opens -= widening
    route.break_closes += widening
    route.break_strays = widening > 0


@kernel
def _minutes_into_night(data: Data, solution: Solution, slot: int) -> int:
    """Return how far the window moves with a day that begins or ends too far from it. Towards dawn is negative."""
    route = solution.routes[slot]
    team_day = data.team_days[slot]
    if not route.moved:
        return 0
    if route.opens + LONGEST_UNBROKEN + BREAK_LATER < team_day.break_opens:
        return (route.opens - team_day.opens) // HALF_HOUR * HALF_HOUR
    returns = -NEVER
    for position in range(route.count):
        stop = solution.stops[slot, position]
        if stop.has_window:
            start = times_of(data, stop.phase, team_day.day).shift_opens
            returns = max(returns, start + stop.minutes + drive(data, stop.site, team_day.base_site))
    if returns - team_day.longest - team_day.break_minutes < team_day.break_opens:
        return 0
    usual_return = team_day.opens + team_day.normal + team_day.break_minutes
    if not team_day.workday:
        usual_return = team_day.closes
    return (returns - usual_return) // HALF_HOUR * HALF_HOUR


@inlined
def _may_lack_place(data: Data, solution: Solution, slot: int, position: int) -> bool:
    """Return whether a stop is a whole outage that holds no break, and is long enough to cover the break's window."""
    route = solution.routes[slot]
    stop = solution.stops[slot, position]
    if unbroken_minutes(stop.outage, stop.minutes) <= 0:
        return False
    phase_data = data.phases[stop.phase]
    is_long = stop.minutes > route.break_closes - route.break_opens
    return (is_long or phase_data.times > 0) and stop.minutes == phase_data.end - phase_data.begin


@kernel
def _distance_to_place(data: Data, solution: Solution, slot: int, only: int, leaves: int) -> int:
    """Return how far outside its window the nearest place for a break is, were a team to have just some of its stops.

    Those are the one at position `only` or, given NONE, all that have a start window. Times here are on the wall
    clock, and each stop's `latest` is used for the last time at which it can end.
    """
    route = solution.routes[slot]
    team_day = data.team_days[slot]
    site = team_day.base_site
    due_there = min(route.closes + team_day.break_minutes, team_day.free_until)
    for position in range(route.count - 1, -1, -1):
        stop = solution.stops[slot, position]
        if position == only or (only == NONE and stop.has_window):
            stop.latest = due_there - drive(data, stop.site, site)
            due_there = min(times_of(data, stop.phase, team_day.day).shift_closes, stop.latest - stop.minutes)
            site = stop.site

    site = team_day.base_site
    free = leaves
    nearest = NEVER
    for position in range(route.count):
        stop = solution.stops[slot, position]
        if position == only or (only == NONE and stop.has_window):
            times = times_of(data, stop.phase, team_day.day)
            arrives = free + drive(data, site, stop.site)
            starts_by = min(times.shift_closes, stop.latest - stop.minutes)
            if arrives + team_day.break_minutes <= starts_by:
                nearest = min(nearest, _distance(solution, slot, free, starts_by - team_day.break_minutes))
            start = max(arrives, times.shift_opens)
            if start > starts_by + team_day.break_minutes:  # they fit only by a detour, so the break is not at fault
                return 0
            free = start + stop.minutes
            if not unbroken_minutes(stop.outage, stop.minutes) and free + team_day.break_minutes <= stop.latest:
                nearest = min(nearest, _distance(solution, slot, start + 1, free))
            site = stop.site
    return min(nearest, _distance(solution, slot, free, NEVER))


@inlined
def _distance(solution: Solution, slot: int, first: int, last: int) -> int:
    """Return the minutes between a route's window and the starts from `first` to `last`."""
    route = solution.routes[slot]
    return max(0, first - route.break_closes, route.break_opens - last)


@kernel
def start_around_breaks(
    data: Data, solution: Solution, space: TimingSpace, first: int, soonest: int, spare_customers: bool
) -> int:
    """Write the trial start and side of one piece's stops, which begin at `space.order[first]`.

    `soonest` is its first start on the wall clock, by all but the breaks. Returns its time warp. With
    `spare_customers` even a long outage waits for the break. Assumes that the timers have the teams' arrivals.
    """
    order = space.order
    lead = solution.stops[order[first].slot, order[first].position]
    end = first + lead.teams
    inside = _breaks_inside(data, solution, space, first, soonest, spare_customers)
    start = soonest if inside else _after_due_breaks(data, solution, space, first, soonest)
    wall_end = start + lead.minutes
    for k in range(first, end):
        slot = order[k].slot
        team_day = data.team_days[slot]
        timer = space.timers[team_day.team]
        stop = solution.stops[slot, order[k].position]
        stop.trial = start
        stop.trial_side = BEFORE_BREAK
        if inside:
            stop.trial_side = AROUND_BREAK
            timer.has_had_break = True
            wall_end = start + lead.minutes + team_day.break_minutes
        elif timer.has_had_break or _ready_after_break(data, solution, space, slot) <= start:
            stop.trial = start - team_day.break_minutes
            stop.trial_side = AFTER_BREAK
            timer.has_had_break = True
    return max(0, start - lead.closes, wall_end - lead.ends_by)


@inlined
def _ready_after_break(data: Data, solution: Solution, space: TimingSpace, slot: int) -> int:
    """Return when a team could start the piece in hand, on the wall clock, if it took its break first."""
    team_day = data.team_days[slot]
    return max(space.timers[team_day.team].arrives, solution.routes[slot].break_opens) + team_day.break_minutes


@kernel
def _breaks_inside(
    data: Data, solution: Solution, space: TimingSpace, first: int, start: int, spare_customers: bool
) -> bool:
    """Return whether a piece's teams break together inside it: if they may, and it runs past their window."""
    order = space.order
    lead = solution.stops[order[first].slot, order[first].position]
    if unbroken_minutes(lead.outage, lead.minutes) or (lead.outage and spare_customers):
        return False
    opens = -NEVER
    closes = NEVER
    all_ready = start
    for k in range(first, first + lead.teams):
        slot = order[k].slot
        if space.timers[data.team_days[slot].team].has_had_break:
            return False
        opens = max(opens, solution.routes[slot].break_opens)
        closes = min(closes, solution.routes[slot].break_closes)
        all_ready = max(all_ready, _ready_after_break(data, solution, space, slot))
    if all_ready == start:  # they would wait that long anyway
        return False
    if lead.outage and opens <= start and all_ready <= lead.closes and start != lead.former_start:
        return False  # breaking first ends it no later, and keeps the power on meanwhile
    return opens <= closes and start < closes < start + lead.minutes


@kernel
def _after_due_breaks(data: Data, solution: Solution, space: TimingSpace, first: int, start: int) -> int:
    """Return a piece's start on the wall clock, once each team that could not break after it has done so before."""
    order = space.order
    lead = solution.stops[order[first].slot, order[first].position]
    before = NONE
    while start != before:
        before = start
        for k in range(first, first + lead.teams):
            slot = order[k].slot
            minutes = lead.minutes
            if lead.has_partner:
                minutes = minutes_to_end_of_outage(data, solution, slot, order[k].position)
            is_due = start + minutes > solution.routes[slot].break_closes
            if is_due and not space.timers[data.team_days[slot].team].has_had_break:
                start = max(start, _ready_after_break(data, solution, space, slot))
    return start
