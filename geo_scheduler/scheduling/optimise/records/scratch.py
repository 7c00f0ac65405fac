"""Each step's working space. Kernels may not allocate, so all of it is made beforehand."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .arrays import Rows
from .controls import Penalties
from .index_set import IndexSet


class Changes(NamedTuple):
    """Where the current solution differs from the accepted one, so that a move is kept or undone cheaply."""

    slots: IndexSet
    works: IndexSet
    untimed: IndexSet  # slots whose times and prices are out of date


class RouteTimer:
    """A route while its group is being timed."""

    cursor: int  # the position of its next stop to be put in order
    leaves: int  # the team leaves no sooner
    arrives: int  # at the piece in hand
    has_had_break: bool  # by then
    away: int
    returns: int


class StopIndex:
    """Where a stop is."""

    slot: int
    position: int


class Machine:
    """A piece of equipment while its day is being timed."""

    free_from: int  # on the first base's wall clock
    site: int  # or NONE before its first use


class TimingSpace(NamedTuple):
    """The group of routes that is being timed."""

    group: IndexSet  # slots of one day that share pieces, or whose stops are tied
    timers: Rows[RouteTimer]  # by team
    order: Rows[StopIndex]  # the group's stops, each after all that it waits for
    tied: Rows[StopIndex]  # the tied stops of the group's day, if the group has any
    tied_count: NDArray[np.int64]  # a single number
    machines: Rows[Machine]


class Hole:
    """The run of days that a ruin takes out of a work."""

    first_day: int
    last_day: int
    index: int  # of the first piece taken out
    barred_day: int  # one to which the work may not go back, or NONE
    rank: float  # the lowest goes back first


class RuinSpace(NamedTuple):
    """What a ruin leaves for recreating."""

    queue: IndexSet  # the works to be inserted, in order
    holes: Rows[Hole]  # by work; only those of queued works are current
    freed_teams: IndexSet  # those that have lost stops
    cut_slots: IndexSet  # those that have lost a string


class Style:
    """How the work in hand is inserted. It varies, so that the same hole is not always filled in the same way."""

    leads: int  # how many teams are tried as its lead
    barred_day: int
    displaces_break: bool  # a start time may leave a team's break no place in its window
    ignores_links: bool  # the work is tried as if it followed no other
    pull_margin: int  # the days that it had best leave to spare for the works that wait for it
    group_floor: float  # the share of its possible days that a group with no day yet passes over
    noise: float  # the greatest share of a detour that chance may forgive
    blink: float  # the chance of overlooking a gap
    overtime_share: float  # how much of the price of overtime counts
    split_share: float  # if not 0, a split piece also tries this share of its room
    overrun_share: float  # otherwise it tries all its room, and this share of the overrun allowed
    progress_value: float  # what a minute of labour done now is taken to save later


class Task:
    """The span of a work's progress that is being inserted, and how the search for its best path stands."""

    number: int  # counts the tasks, to tell which lists of gaps are current
    work: int
    site: int
    phase: int  # the one in hand at `begin`
    begin: int
    goal: int
    index: int  # that its first piece will have among the work's
    first_day: int
    last_day: int
    must_reach_goal: bool  # later pieces of the work stand
    must_finish: bool  # pieces stand of a work that follows it
    known_roles: int  # how many roles already have their teams
    helpers: int  # how many of the candidates are tried for each other role

    to_beat: float  # the price of the best path so far
    ending_floor: float  # the least that ending on the day in hand, or later, adds to a path
    reach: int  # the most progress that the lead can still make in time
    visits: int  # on the best path
    improved: bool  # the lead in hand has a better path than those before


class Gap:
    """A place in a route where the work could go."""

    slot: int
    position: int
    price: float  # of the detour, with noise, and of the weights on regions and balance
    arrive: int  # the soonest that the team can be on site
    leave_by: int
    normal_leave_by: int  # if no team is to be out for longer after its shift
    head: int  # busy minutes from the base to the site
    tail: int  # busy minutes from the site to the base


class GapCount:
    """How many gaps a slot has, as listed for one task."""

    task: int
    site: int
    count: int


class Member:
    """One team's part in the visit in hand."""

    slot: int
    gap: int
    site: int  # where that gap leads
    lag: int  # what its working clock shows beyond the lead's, on which the visit is timed
    joins: int  # minutes from the visit's start
    leaves: int  # minutes from the visit's start
    normal_away: int  # the most time away that adds no overtime
    longest_away: int  # the most time away that adds no overrun
    longest_stay: int  # on site, were its day otherwise empty
    closes: int  # the last return that adds no overrun


class Visit:
    """Pieces of the work, one after another on one day, as they are being put together."""

    day: int
    row: int  # of the label that it continues
    bucket: int  # of that label
    phase: int  # of the piece in hand
    progress: int  # when that piece starts
    pieces_left: int  # that the phase may still have, this one included
    earliest: int  # the visit's first possible start
    latest: int  # its last possible start
    ends_by: int  # the last end of the piece in hand
    length: int  # its minutes before the piece in hand
    members: int  # how many teams have joined
    known_roles: int
    forced_overtime: int  # what an optional piece needs even in an empty day
    moves_reserve: bool  # it has a fixed phase, which frees the day of its reserve
    days_running: int  # the lead's, this one included
    cost: float  # of the path, up to the piece in hand


class Label:
    """A path that brings the work to some progress, with its last visit on `day`."""

    day: int
    progress: int
    phase: int
    pieces_left: int  # that this phase may still have
    cost: float
    rank: float  # its cost less the value of its progress; a bucket keeps the lowest
    start: int  # of that visit
    last_start: int  # of its last piece
    parent_row: int
    parent_bucket: int
    known_roles: int
    week: int  # the lead's reserve week on `day`
    added_to_week: int  # the minutes that the path adds to that week
    rested_at: int  # when the lead may leave again, on the next day's wall clock
    days_running: int  # the lead's, up to `day`


class Placement:
    """A label's team in one role, and where the label's last visit goes in that team's route."""

    team: int
    position: int


class InsertionSpace(NamedTuple):
    """The search for one work's best path. It only reads the first three, which it shares with other steps."""

    penalties: Penalties
    overrun_prices: NDArray[np.float64]
    freed_teams: NDArray[np.bool_]  # by team: the ruin has taken stops from it

    style: Style
    task: Task
    candidates: NDArray[np.int64]  # the able teams, in the order in which they are tried
    priorities: NDArray[np.float64]  # what each candidate drew
    gap_counts: Rows[GapCount]  # by slot
    gaps: Rows[Gap]  # by slot; its last is for a visit that moves on to another site
    group_days: NDArray[np.int64]  # by outage group: the day that other works hold it to, or NONE
    visit: Visit
    members: Rows[Member]  # by role
    crew: NDArray[np.int64]  # the visit's teams, by role
    labels: Rows[Label]  # by row (the day plus one; row 0 is the start) and bucket
    placements: Rows[Placement]  # by label and role
    front: NDArray[np.int64]  # by bucket: the row of its best label, or NONE
    path: Rows[Label]  # the best path, last visit first
    path_placements: Rows[Placement]  # by visit and role
