"""A team's working clock, which stands still during its break.

On it, a drive or a piece lasts the same whenever it starts, and the break is a single moment. A stop that starts after
that moment is later on the wall clock by the break's length. So the break's exact time costs nothing and moves nothing,
and the search need only know on which *side* of it each stop lies. `encode.break_times` picks the minute at the end.

The wall clock here is the model's steady one, which does not jump when the clocks change.
"""

from geo_scheduler.model.calendar import LONGEST_UNBROKEN

from ..compiling import inlined, kernel
from ..records import AFTER_BREAK, BEFORE_BREAK, Data, Route, Stop


@inlined
def first_start(route: Route, break_minutes: int, wall_time: int) -> int:
    """Return the first working time that is not before a wall time, on whichever side of the break that is."""
    return min(wall_time, max(route.break_opens, wall_time - break_minutes))


@inlined
def last_start(route: Route, break_minutes: int, wall_time: int, unbroken: int) -> int:
    """Return the last working time that is not after a wall time, to start `unbroken` minutes that hold no break."""
    return min(wall_time, max(route.break_closes - unbroken, wall_time - break_minutes))


@inlined
def unbroken_minutes(outage: bool, minutes: int) -> int:
    """Return the length of a piece that may not hold a break, or 0 if it may."""
    return minutes if outage and minutes <= LONGEST_UNBROKEN else 0


@inlined
def covers_break(route: Route, start: int, unbroken: int) -> bool:
    """Return whether so many unbroken minutes would leave the break no place, before them or after."""
    return start < route.break_opens and start + unbroken > route.break_closes


@inlined
def wall_start(data: Data, slot: int, stop: Stop) -> int:
    return stop.start + data.team_days[slot].break_minutes if stop.side == AFTER_BREAK else stop.start


@inlined
def wall_end(data: Data, slot: int, stop: Stop) -> int:
    end = stop.start + stop.minutes
    return end if stop.side == BEFORE_BREAK else end + data.team_days[slot].break_minutes


@kernel
def wall_return(data: Data, slot: int, last_side: int, away: int, returns: int) -> int:
    """Return when a team is back, on the wall clock. One that is out for only a short morning takes no break."""
    if last_side == BEFORE_BREAK and away <= LONGEST_UNBROKEN:
        return returns
    return returns + data.team_days[slot].break_minutes


@inlined
def trial_start(data: Data, slot: int, stop: Stop) -> int:
    """Return a stop's trial start on the first base's wall clock."""
    team_day = data.team_days[slot]
    return stop.trial - team_day.zone + (team_day.break_minutes if stop.trial_side == AFTER_BREAK else 0)


@inlined
def trial_end(data: Data, slot: int, stop: Stop) -> int:
    """Return a stop's trial end on the first base's wall clock."""
    team_day = data.team_days[slot]
    return (
        stop.trial + stop.minutes - team_day.zone + (0 if stop.trial_side == BEFORE_BREAK else team_day.break_minutes)
    )
