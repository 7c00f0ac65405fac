"""What a search is given: one base's works, phases and team days."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .arrays import Rows

NEVER = 10**9  # more minutes than any day has, and more days than any horizon
NONE = -1  # in place of an index, a day or a time
UNAFFORDABLE = float(NEVER) * NEVER  # the price of what cannot be done

# The kinds of shift
ANY_TIME = 0
MORNING = 1
AFTERNOON = 2
WINDOW = 3


class BaseRecord:
    """What holds for the whole base."""

    teams: int
    days: int
    replanning: bool  # there is a previous schedule
    same_hours: bool  # all the teams start together, and may work as long
    flexible: bool  # overtime goes by the load alone
    daily_reserve: bool
    has_breaks: bool
    has_ties: bool  # some works follow each other, or share an outage or equipment
    late_return: int  # a team that is back sooner holds up no other on the next day
    has_due_times: bool  # some deadline has a time of day
    missed_date_tardiness: int  # the least that a missed fixed date counts; more than all lateness together
    least_tardiness: int  # the sum of the works' own


class WeightsRecord:
    """The model's `Weights`, in minutes of driving."""

    overtime: float
    early_finish: float
    lead_time: float
    balance: float
    region: float
    change: float
    split: float
    slack: float
    customer_hour: float
    outage_window: float


class WorkRecord:
    """A work: one timeline of `minutes` on site, which its phases divide."""

    first_phase: int
    last_phase: int
    minutes: int
    crew_size: int
    first_team: int  # its base's teams are so many from this one on
    base_teams: int
    given_roles: int  # how many of its roles, from the lead on, the user has filled
    deadline: int
    weight: int  # the tardiness of each day late
    unfinished_tardiness: int  # what leaving it unfinished counts; 0 if it is due after the horizon
    least_tardiness: int  # its tardiness even with every team to itself
    undone_price: float  # for each minute of labour that is left undone
    unfinished_price: int  # paid once besides, so that a short last phase is worth its drive
    region: int
    shortest_piece: int
    linked: bool  # it follows or precedes another work, shares an outage, or has a wait
    pulled_deadline: int  # its own, or the sooner one that the works which wait for it need
    held_up_tardiness: int  # what leaving those works unfinished counts
    several_sites: bool
    has_set_time: bool  # some phase has a fixed date or a start window
    has_window: bool  # some phase has a start window
    may_free_reserve: bool  # some phase may move a day's reserve to other days
    small: bool  # it takes one team, and seldom more than one piece
    former_pieces: int  # how many the previous schedule gave it
    restorable: bool  # its former teams may still do it, in their former roles


class PhaseRecord:
    """A phase, which covers its work's progress from `begin` to `end`."""

    work: int
    site: int
    begin: int
    end: int
    teams: int
    first_day: int  # the earliest that is allowed; past the horizon if the phase cannot be done at all
    fixed_day: int  # or NONE
    due_day: int  # its fixed day, else its first pinned day, else NONE
    fixed_day_from_here: int  # the first of this phase and the later ones, or NEVER
    fixed_day_after: int  # the first of the later phases, or NEVER
    pinned: bool
    wait: int  # the days after the piece before its first, or after the works that its own follows
    pulled_day: int  # its last day, if the works that wait for it are to be on time; or NEVER
    outage_group: int  # or NONE
    window_price: float  # of a minute of that group's window
    joins_previous: bool  # it is on the day of the phase before, since a group has phases on both sides
    one_piece: bool
    equipment: int  # a bit for each kind that it needs
    tied: bool  # its clock times may depend on those of other works
    shift: int
    ends_its_day: bool  # no later phase may start on its last day
    times: int  # its row of `Data.times`, or 0 if it may be done at any hour
    first_piece: int  # the minutes that a start window must make room for
    outage: bool
    outage_price: float  # of a minute more without power
    begun: bool  # it was started before the horizon
    had_pieces: bool  # in the previous schedule
    short: bool  # it should be done in one visit
    kept_whole: bool  # rule 7 limits its pieces
    optional: bool  # nothing makes it due within the horizon, so it is worth no overtime
    tardiness_from_here: int  # for the dates that are missed if the work stops before this phase
    tardiness_after: int  # for the dates that are missed if the work stops within this phase
    labour: int  # team minutes from its beginning to the end of its work


class PhaseTimes:
    """The hours that bind a phase on one day, on the wall clock."""

    shift_opens: int  # the first start of its first piece
    shift_closes: int  # the last start of its first piece
    opens: int  # the first start of any piece, by its materials or a promise
    ends_by: int  # the last end of any piece, by a promise
    due: int  # its work is late if it finishes after this


class TeamDayRecord:
    """What one team's day offers."""

    team: int
    day: int
    base_site: int  # where the route starts and ends
    workday: bool
    present: bool
    opens: int  # the first time of leaving
    closes: int  # the last time of return
    shift_ends: int  # a later return is overtime; NEVER with a flexible start
    free_from: int  # on the wall clock: the end of an absence, or of the rest after a day before the horizon
    free_until: int  # on the wall clock: the beginning of an absence
    normal: int  # the load that is not overtime
    longest: int  # the greatest load
    longest_of_week: int  # the greatest on any of the team's days
    break_minutes: int  # 0 if the day has no break
    break_opens: int  # the first start of the break, or NEVER
    break_closes: int  # its last start, or NEVER
    length: int  # the minutes by which the next day's wall clock is behind
    zone: int  # the minutes by which its wall clock is ahead of the first base's
    rest: int
    most_days_running: int  # NEVER where the team's calendar keeps the rule by itself
    days_run_before: int  # if the day before is the past, how many the team had then worked in a row
    week: int  # the reserve week that it is part of, or 0 for none
    reserve: int  # the minutes that it must hold, unless a phase frees it
    former_stops: int  # how many the previous schedule gave it


class ReserveWeekRecord:
    """A team's reserve for one week, and the span of the slots that may hold it."""

    minutes: int
    first_slot: int
    last_slot: int


class FormerPiece:
    """The piece that the previous schedule had of one phase on one day. It had none if `minutes` is 0."""

    minutes: int
    start: int  # on the wall clock


class EquipmentRecord:
    """One kind of machine. The machines of all kinds are numbered together."""

    first_machine: int
    count: int


class Ties(NamedTuple):
    """How works depend on one another. Each row of indices ends with NONE."""

    predecessors: NDArray[np.int64]  # by work
    successors: NDArray[np.int64]  # by work
    relatives: NDArray[np.int64]  # by work: those that chains and groups join to it, the nearest first
    group_phases: NDArray[np.int64]  # by outage group
    equipment: Rows[EquipmentRecord]  # by kind


class Data(NamedTuple):
    """One base's problem. Only `anneal.first_solution` writes to it, to note the least tardiness."""

    base: BaseRecord
    weights: WeightsRecord
    works: Rows[WorkRecord]
    phases: Rows[PhaseRecord]  # work by work, in order
    times: Rows[PhaseTimes]  # by a phase's `times` and day
    team_days: Rows[TeamDayRecord]  # by slot
    weeks: Rows[ReserveWeekRecord]
    drives: NDArray[np.int32]  # minutes, from site to site
    neighbours: NDArray[np.int64]  # by work: the nearest works, itself first
    able: NDArray[np.bool_]  # by work and team: the team has the skills
    pins_from: NDArray[np.int32]  # by phase and day: how many of its pinned days are that day or later
    workdays_before: NDArray[np.int64]  # by day, and for some days past the horizon
    outage_risks: NDArray[np.float64]  # by phase and days since its preparation: the chance that it is not ready
    deadline_risks: NDArray[np.float64]  # by work and working days to spare: the chance that it is late
    ties: Ties
    former_pieces: Rows[FormerPiece]  # by phase and day
    former_crews: NDArray[np.int64]  # by work and role
