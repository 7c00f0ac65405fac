"""The rules about a phase's days and pieces, as docs/rules.md numbers them. Nothing here writes.

Both inserting and restoring ask these, so a rule that needs no clock times is stated here once.
`crew` holds the teams by role.
"""

import numpy as np
from numpy.typing import NDArray

from geo_scheduler.model import MIN_PIECE
from geo_scheduler.model.calendar import LONGEST_UNBROKEN

from ..compiling import kernel
from ..evaluate.lookups import drive_back, drive_out, round_trip, slot_of, times_of
from ..records import MORNING, NEVER, NONE, WINDOW, Data


@kernel
def may_work_on(data: Data, phase: int, progress: int, last_day: int, day: int) -> bool:
    """Rules 4 and 5: return whether a phase's first day, fixed date and pins allow a piece on `day`.

    `last_day` is that of the work's piece before.
    """
    phase_data = data.phases[phase]
    begun = progress > phase_data.begin
    if day < phase_data.first_day:
        return False
    if phase_data.fixed_day != NONE and not begun and day != phase_data.fixed_day:
        return False
    if not phase_data.pinned:
        return True
    idle_from = last_day + 1 if begun else 0
    return bool(data.pins_from[phase, idle_from] == data.pins_from[phase, day])  # no pinned day is passed over


@kernel
def pins_after(data: Data, phase: int, day: int) -> int:
    """Rule 5: return how many pinned days a phase has after `day`."""
    return int(data.pins_from[phase, day + 1]) if data.phases[phase].pinned else 0


@kernel
def next_fixed_day(data: Data, phase: int, progress: int) -> int:
    """Rule 5: return the first fixed day that a work has still to meet, or NEVER."""
    phase_data = data.phases[phase]
    return phase_data.fixed_day_from_here if progress == phase_data.begin else phase_data.fixed_day_after


@kernel
def fixed_phase_pauses(data: Data, crew: NDArray[np.int64], phase: int, last_day: int, resumes: int) -> bool:
    """Rule 5: return whether a fixed phase would pass over a working day that all its teams share."""
    phase_data = data.phases[phase]
    if phase_data.fixed_day == NONE:
        return False
    for day in range(last_day + 1, resumes):
        shared = True
        for role in range(phase_data.teams):
            shared &= data.team_days[slot_of(data, day, crew[role])].workday
        if shared:
            return True
    return False


@kernel
def may_follow_on_same_day(data: Data, phase: int) -> bool:
    """Rule 5: return whether the shifts let a phase start on the day when the one before it ends."""
    return not data.phases[phase - 1].ends_its_day and data.phases[phase].shift != MORNING


@kernel
def may_be_called(data: Data, slot: int, phase: int) -> bool:
    """Rule 6: return whether a team can work on a phase that day. A fixed date calls it in on a day off."""
    team_day = data.team_days[slot]
    return team_day.present and (team_day.workday or data.phases[phase].fixed_day == team_day.day)


@kernel
def all_may_be_called(data: Data, crew: NDArray[np.int64], phase: int, day: int) -> bool:
    able = True
    for role in range(data.phases[phase].teams):
        able &= may_be_called(data, slot_of(data, day, crew[role]), phase)
    return able


@kernel
def most_pieces(data: Data, crew: NDArray[np.int64], roles: int, phase: int, day: int) -> int:
    """Rule 7: return the most pieces for a phase that is kept whole and begins on `day`.

    It goes by the hours of the teams in the first `roles`. A phase with no fixed date could wait for their longest day.
    """
    phase_data = data.phases[phase]
    minutes = phase_data.end - phase_data.begin
    if phase_data.one_piece:
        return 1
    lead_slot = slot_of(data, day, crew[0])
    longest = NEVER
    arrives = 0
    departs = NEVER
    for role in range(roles):
        slot = slot_of(data, day, crew[role])
        team_day = data.team_days[slot]
        longer = team_day.longest_of_week - team_day.longest if phase_data.fixed_day == NONE else 0
        longest = min(longest, team_day.longest + longer)
        arrives = max(arrives, team_day.opens + drive_out(data, slot, phase_data.site))
        closes = team_day.closes + longer + team_day.break_minutes
        departs = min(departs, closes - drive_back(data, slot, phase_data.site))
    longest_stay = longest - round_trip(data, lead_slot, phase_data.site)
    if phase_data.shift == WINDOW and minutes <= longest_stay:
        return 1  # the window can move the day to fit it
    shift_opens = times_of(data, phase, day).shift_opens
    if shift_opens + MIN_PIECE <= departs:
        arrives = max(arrives, shift_opens)

    minutes_a_day = min(longest_stay, departs - arrives)
    is_long = departs - arrives + round_trip(data, lead_slot, phase_data.site) > LONGEST_UNBROKEN
    for role in range(roles):
        slot = slot_of(data, day, crew[role])
        uses_break_time = departs + drive_back(data, slot, phase_data.site) > data.team_days[slot].closes
        if is_long or uses_break_time:
            minutes_a_day = min(minutes_a_day, _less_break(data, slot, phase, arrives, departs))
    minutes_a_day = max(1, minutes_a_day)
    fewest = (minutes + minutes_a_day - 1) // minutes_a_day
    return 1 if fewest == 1 else fewest + 1


@kernel
def _less_break(data: Data, slot: int, phase: int, start: int, end: int) -> int:
    """Return the most that a team can work on a phase between two wall times, breaking before, between or after."""
    team_day = data.team_days[slot]
    on_site = team_day.opens + drive_out(data, slot, data.phases[phase].site)
    after_break = max(on_site, team_day.break_opens) + team_day.break_minutes
    lost = min(team_day.break_minutes, max(0, after_break - start))
    return max(end - lost, min(end, team_day.break_closes)) - start
