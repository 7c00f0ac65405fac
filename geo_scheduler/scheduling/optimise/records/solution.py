"""What a search changes: a schedule, with its times and prices."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .arrays import Rows

# A stop's side of its team's break
BEFORE_BREAK = 0
AROUND_BREAK = 1
AFTER_BREAK = 2


class PieceRecord:
    """A piece, as its work sees it. Each of its teams has a `Stop` for it."""

    day: int
    phase: int
    begin: int  # the work's progress when the piece starts
    minutes: int


class Stop:
    """One team's part in a piece. It repeats what timing needs to know of the phase."""

    work: int
    phase: int
    site: int
    teams: int
    minutes: int
    opens: int  # on the wall clock, the first start allowed
    closes: int  # on the wall clock, the last start allowed
    ends_by: int  # on the wall clock, the last end allowed
    due: int  # on the wall clock, the end after which its work is late
    former_start: int  # on the wall clock, in the previous schedule, or NONE
    has_window: bool  # its shift is a start time or a window, which may move the team's day
    outage: bool
    tied: bool  # its phase is, and this is the lead's stop
    begins_work: bool
    ends_work: bool
    turn: int  # those that share a machine have it in this order; timing keeps it at their starts

    # Timing writes the rest.
    drive: int  # from the stop before
    has_partner: bool  # another work's stop on this day is tied to it
    night_opens: int  # on the wall clock, the first start that such a stop of the night before allows
    together_at: int  # on the wall clock, the start that would shorten its outage group's window
    earliest: int  # the first start that the stops before it allow
    latest: int  # the last start that the stops after it allow
    latest_normal: int  # the last start that gives no team more time after its shift
    trial: int  # its start in the timing that is being tried
    start: int
    trial_side: int
    side: int  # of the team's break


class Route:
    """A slot's stops, summed up. Moves write the two counts, and timing and pricing the rest."""

    count: int
    tied_stops: int
    driving: int
    busy: int  # driving and working
    drive_home: int
    opens: int  # the team day's, unless a start window, an absence or its rest moves it
    closes: int  # the team day's, unless a start window or an absence moves it
    moved: bool  # a start window lies outside the team's hours
    break_opens: int  # the first start of its break: -NEVER if that is over before it can leave, NEVER if it has none
    break_closes: int  # the last start of its break, likewise
    break_strays: bool  # those are wider than the team day's, since start times leave the break no place
    window_cost: float  # of the outage groups that are charged to it
    deferred: int  # minutes of fixed outages that run over into later days
    last_leave: int  # the latest that the team can leave its base
    first_return: int  # the soonest that it can be back
    away: int  # from leaving to return, waits included
    rested_at: int  # when it may leave again, on the next day's wall clock
    days_running: int  # those with stops, up to this one
    held: int  # the reserve that it holds
    group: int  # the same for routes that share pieces; NONE for a route on its own
    overtime: int
    overrun: int  # minutes past its closing time or its greatest load
    time_warp: int  # minutes by which its group cannot be timed, even with the most overrun
    cost: float


class WeekLoad:
    """How a reserve fits into its week. The room is negative where it does not."""

    normal_room: int  # the normal hours that are left once the reserve is held
    utmost_room: int  # the same, with all the overtime allowed
    normal_room_if_moved: int  # were a fixed phase to free the reserve day
    utmost_room_if_moved: int
    overtime: int
    overrun: int


class TeamLoad:
    """A team's sums over the horizon."""

    away: int
    stops: int
    region: int  # where it has most stops
    strays: int  # its stops in other regions


class Outcome:
    """How a work fares."""

    count: int  # of its pieces
    finished: bool
    changes: int  # its pieces that differ from the previous schedule, in day or teams
    tardiness: int
    overdue: int  # the part of its tardiness that is for ending on its last day, but after its time
    cost: float


class Totals:
    """A valid solution has no time warp and no overrun. Valid ones compare by tardiness, and then by cost."""

    time_warp: int
    overrun: int  # as charged: see `evaluate.route_costs.charged_overrun`
    tardiness: int
    cost: float  # in minutes of driving
    balance: float  # the part of the cost that is for uneven loads
    mean_away: float  # over the teams
    finished: int  # works


class Solution(NamedTuple):
    """A base's schedule. `evaluate.undo` must copy whatever is added here."""

    routes: Rows[Route]  # by slot
    stops: Rows[Stop]  # by slot and position
    weeks: Rows[WeekLoad]
    overruns: NDArray[np.int64]  # as charged, by day
    teams: Rows[TeamLoad]
    region_stops: NDArray[np.int64]  # by team and region
    outcomes: Rows[Outcome]  # by work
    pieces: Rows[PieceRecord]  # by work, in order of time
    crews: NDArray[np.int64]  # by work and role
    totals: Rows[Totals]  # a single row, so that it can be copied whole
