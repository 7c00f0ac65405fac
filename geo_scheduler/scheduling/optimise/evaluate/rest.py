"""What ties a team's day to its next: the rest between them, and the days that it works in a row (rule 12)."""

from ..compiling import inlined, kernel
from ..records import NEVER, Changes, Data, Solution
from ..records.index_set import add
from .clock import wall_return


@inlined
def soonest_leave(data: Data, solution: Solution, slot: int) -> int:
    """Return when a team is neither absent nor resting, on the wall clock, whatever its usual hours."""
    free_from = data.team_days[slot].free_from
    if slot < data.base.teams:
        return free_from
    return max(free_from, solution.routes[slot - data.base.teams].rested_at)


@inlined
def last_return(data: Data, solution: Solution, slot: int) -> int:
    """Estimate the last return after a break that leaves a team its rest before the next day's stops."""
    next_slot = slot + data.base.teams
    if next_slot >= len(data.team_days):
        return NEVER
    team_day = data.team_days[slot]
    return solution.routes[next_slot].last_leave + team_day.length - team_day.rest - team_day.break_minutes


@kernel
def note_return(data: Data, solution: Solution, changes: Changes, slot: int) -> None:
    """Note when a team has rested. If that holds up its next day, or no longer does, that day must be timed again.

    Assumes that the route has been priced.
    """
    route = solution.routes[slot]
    team_day = data.team_days[slot]
    before = route.rested_at
    if route.count:
        last = solution.stops[slot, route.count - 1]
        returns = wall_return(data, slot, last.side, route.away, last.start + last.minutes + route.drive_home)
        route.rested_at = returns + team_day.rest - team_day.length
    else:
        route.rested_at = max(-NEVER, soonest_leave(data, solution, slot) - team_day.length)
    next_slot = slot + data.base.teams
    has_changed = next_slot < len(data.team_days) and before != route.rested_at
    if has_changed and max(before, route.rested_at) >= solution.routes[next_slot].opens:
        add(changes.untimed, next_slot)


@inlined
def days_run_before(data: Data, solution: Solution, slot: int) -> int:
    """Return how many days in a row a team has worked, up to the day before."""
    in_the_past = data.team_days[slot].days_run_before
    if in_the_past or slot < data.base.teams:
        return in_the_past
    return solution.routes[slot - data.base.teams].days_running


@kernel
def days_run_after(data: Data, solution: Solution, slot: int) -> int:
    """Return how many days in a row a team works, from the day after."""
    count = 0
    slot += data.base.teams
    while slot < len(data.team_days) and solution.routes[slot].count:
        count += 1
        slot += data.base.teams
    return count


@kernel
def count_days_running(data: Data, solution: Solution, changes: Changes, slot: int) -> int:
    """Write a route's days in a row, and return by how many they are too many. A change is passed on to its next."""
    route = solution.routes[slot]
    days = days_run_before(data, solution, slot) + 1 if route.count else 0
    next_slot = slot + data.base.teams
    if days != route.days_running and next_slot < len(data.team_days):
        add(changes.untimed, next_slot)
    route.days_running = days
    return max(0, days - data.team_days[slot].most_days_running)
