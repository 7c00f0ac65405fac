"""The working clock, which stands still during the break.

On it, a drive or a piece lasts the same whenever it starts, so timing needs nothing but sums. This assumes that the
teams of a piece share their break. No other kernel reads a team day's break: each asks here, by slot.
"""

from geo_scheduler.model.calendar import MINUTES_A_DAY

from ..compiling import inlined, kernel
from ..records import Data, Stop


@kernel
def first_start(data: Data, slot: int, wall_time: int) -> int:
    """Return the first time on the working clock that is not before a time on the wall clock."""
    team_day = data.team_days[slot]
    if wall_time <= team_day.break_start:
        return wall_time
    return max(team_day.break_start, wall_time - team_day.break_minutes)


@kernel
def last_start(data: Data, slot: int, wall_time: int) -> int:
    """Return the last time on the working clock at which a start is not after a time on the wall clock."""
    team_day = data.team_days[slot]
    if wall_time < team_day.break_start:
        return wall_time
    return max(team_day.break_start - 1, wall_time - team_day.break_minutes)


@inlined
def has_break(data: Data, slot: int) -> bool:
    return data.team_days[slot].break_minutes > 0


@inlined
def end_of_break(data: Data, slot: int) -> int:
    """Return the first start after the break. On the working clock, that is also when the break begins."""
    return data.team_days[slot].break_start


@kernel
def outage_in_break(data: Data, slot: int, stop: Stop, start: int) -> int:
    """Return the minutes for which a stop that starts then keeps customers off while nobody works."""
    team_day = data.team_days[slot]
    if stop.outage and start < team_day.break_start < start + stop.minutes:
        return team_day.break_minutes
    return 0


@inlined
def day_length(data: Data, slot: int) -> int:
    """Return the minutes from midnight to midnight on the working clock."""
    return MINUTES_A_DAY - data.team_days[slot].break_minutes


@inlined
def on_next_days_clock(data: Data, slot: int, returns: int) -> int:
    """Return a time of return on the next day's wall clock. It is negative if it is before midnight."""
    team_day = data.team_days[slot]
    if returns > team_day.break_start:
        return returns + team_day.break_minutes - MINUTES_A_DAY
    return returns - MINUTES_A_DAY
