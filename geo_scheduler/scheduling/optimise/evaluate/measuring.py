"""All that is known of a route before its stops have times: its drives, its hours and the reserve that it holds."""

from geo_scheduler.model.calendar import LONGEST_UNBROKEN

from ..compiling import inlined, kernel
from ..records import NEVER, NONE, Data, Solution
from .breaks import set_break_window
from .lookups import drive, drive_back, drive_out, round_trip, times_of
from .rest import soonest_leave


@kernel
def measure_route(data: Data, solution: Solution, slot: int) -> None:
    """Write a route's sums and limits, and its stops' drives."""
    route = solution.routes[slot]
    team_day = data.team_days[slot]
    route.opens = team_day.opens
    route.closes = team_day.closes
    route.moved = False
    route.held = team_day.reserve
    route.deferred = 0
    route.window_cost = 0.0
    site = team_day.base_site
    driving = 0
    working = 0
    for position in range(route.count):
        stop = solution.stops[slot, position]
        stop.drive = drive(data, site, stop.site)
        site = stop.site
        driving += stop.drive
        working += stop.minutes
        if route.held and frees_reserve(data, slot, stop.phase):
            route.held = 0
        if stop.outage and data.phases[stop.phase].fixed_day == team_day.day:
            route.deferred += data.phases[stop.phase].end - data.phases[stop.phase].begin - stop.minutes
        if stop.has_window and window_moves_day(data, slot, stop.phase, stop.minutes):
            route.moved = True
            window_opens = times_of(data, stop.phase, team_day.day).shift_opens  # a promise takes no hours away
            route.opens = min(route.opens, window_opens - drive_out(data, slot, site))
            route.closes = max(route.closes, stop.closes + stop.minutes + drive_back(data, slot, site))
    route.drive_home = drive_back(data, slot, site)
    route.driving = driving + route.drive_home
    route.busy = route.driving + working
    route.last_leave = NEVER
    route.first_return = -NEVER

    could_leave = max(route.opens, team_day.free_from)
    route.opens = max(route.opens, soonest_leave(data, solution, slot))
    route.break_opens = NEVER
    route.break_closes = NEVER
    route.break_strays = False
    if team_day.break_minutes:
        set_break_window(data, solution, slot, could_leave)
    if team_day.free_until < NEVER or team_day.free_from > team_day.opens:
        _keep_out_of_absence(data, solution, slot)


@kernel
def _keep_out_of_absence(data: Data, solution: Solution, slot: int) -> None:
    """Close a route before its team's absence. One that has no break in its hours is out for six of them at most."""
    route = solution.routes[slot]
    team_day = data.team_days[slot]
    unbroken = route.opens + LONGEST_UNBROKEN
    if route.break_closes == -NEVER and not route.moved:
        route.closes = min(route.closes, unbroken)
    before_break = min(team_day.free_until, route.break_closes, unbroken)
    route.closes = min(route.closes, max(team_day.free_until - team_day.break_minutes, before_break))


@inlined
def frees_reserve(data: Data, slot: int, phase: int) -> bool:
    """Return whether a phase moves a day's reserve to the week's other days (rule 10)."""
    phase_data = data.phases[phase]
    if phase_data.fixed_day != NONE:
        return True
    if not data.base.daily_reserve or not phase_data.kept_whole:
        return False
    team_day = data.team_days[slot]
    away = phase_data.end - phase_data.begin + round_trip(data, slot, phase_data.site)
    return min(away, team_day.longest) + team_day.reserve > team_day.longest


@kernel
def window_moves_day(data: Data, slot: int, phase: int, minutes: int) -> bool:
    """Return whether the start window of a first piece of `minutes` lies outside a team's hours (rule 8)."""
    phase_data = data.phases[phase]
    team_day = data.team_days[slot]
    times = times_of(data, phase, team_day.day)
    if times.shift_closes - drive_out(data, slot, phase_data.site) < team_day.opens:
        return True
    start = min(times.shift_opens, max(team_day.break_opens, times.shift_opens - team_day.break_minutes))
    return start + min(minutes, phase_data.first_piece) + drive_back(data, slot, phase_data.site) > team_day.closes
