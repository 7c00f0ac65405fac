"""The window of a shared outage (rule 15): its price, and drawing its parts together to shorten it."""

from geo_scheduler.model.calendar import LONGEST_UNBROKEN

from ..compiling import kernel
from ..records import NEVER, NONE, Data, Solution, Stop, TimingSpace
from .clock import trial_end, trial_start
from .lookups import slot_of
from .ties import share_outage, tied_stop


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
            start = min(start, trial_start(data, space.tied[n].slot, other))
            end = max(end, trial_end(data, space.tied[n].slot, other))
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
            any_later |= opens > trial_start(data, slot, stop)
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
            opens = min(opens, trial_start(data, slot, member) + room)
    return opens


@kernel
def _end_of_own_part(data: Data, solution: Solution, slot: int, member: Stop) -> int:
    """Return when the last of a piece's teams is done with its shared outage."""
    end = -NEVER
    for role in range(member.teams):
        own = slot_of(data, data.team_days[slot].day, solution.crews[member.work, role])
        for position in range(solution.routes[own].count):
            if share_outage(data, member, solution.stops[own, position]):
                end = max(end, trial_end(data, own, solution.stops[own, position]))
    return end
