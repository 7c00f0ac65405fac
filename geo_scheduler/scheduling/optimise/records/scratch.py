"""A search's working space."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

RESTORE, FILL, ANNEAL = 0, 1, 2  # stages


class Pile(NamedTuple):
    """A set of indices that remembers their order. `size` has one element."""

    items: NDArray[np.int64]
    has: NDArray[np.bool_]
    size: NDArray[np.int64]


class Timer:
    """A route while its day is being timed."""

    cursor: int
    leaves: int
    away: int
    returns: int


class Call:
    """Where a stop is."""

    slot: int
    position: int


class Hole:
    """The days that a ruin takes out of a work, and its place in the queue."""

    first_day: int
    last_day: int
    index: int  # of the first cut taken
    barred: int  # a day that it may not use
    rank: float


class Style:
    """How the work in hand is placed."""

    leads: int  # how many teams are tried as its lead
    barred: int
    noise: float  # the share of a detour that chance may forgive
    blink: float  # the chance of overlooking a gap
    thrift: float  # the share of overtime that counts
    share: float  # of its room, for a split piece to try besides the usual lengths
    stretch: float  # or else the share of the leeway
    rate: float  # what a team's minute of progress is taken to save later


class Task:
    """The stretch of a work that is being placed."""

    work: int
    phase: int
    begin: int
    goal: int
    index: int  # of its first cut
    first_day: int
    last_day: int
    inner: bool  # later pieces stand, so the goal must be reached
    settled: int  # roles
    helpers: int  # candidates
    bound: float  # the price to beat
    floor: float  # the least that ending on the day in hand or later adds
    reach: int  # the most progress that the lead can still make in time
    visits: int  # on the path
    improved: bool
    stamp: int


class Gap:
    """A place in a route where the work could go."""

    slot: int
    position: int
    detour: float
    arrive: int
    leave_by: int
    head: int  # busy minutes from the base to the site
    tail: int  # and from the site to the base


class Gaps:
    """How many gaps a slot has, if `stamp` is the task's."""

    stamp: int
    count: int


class Seat:
    """A team's part in a visit, in minutes from the visit's start."""

    slot: int
    gap: int
    joins: int
    until: int
    free: int  # the time away that costs no more overtime
    most: int  # and no more overrun
    alone: int  # the longest stay, were the day otherwise empty
    closes: int  # the last return with no more overrun


class Visit:
    """Pieces of the work, one after another on one day. It starts between `earliest` and `latest`."""

    day: int
    row: int  # of the label that it continues
    bucket: int
    phase: int
    progress: int
    allowed: int
    earliest: int
    latest: int
    length: int
    seated: int
    settled: int
    forced: int  # the overtime that an optional piece needs even in an empty day
    fixed: bool  # it has a fixed phase, which moves the day's reserve
    cost: float


class Label:
    """A way to bring the work to some progress by some day."""

    day: int
    progress: int
    phase: int
    allowed: int  # the pieces that this phase may still have
    cost: float
    merit: float
    parent_row: int
    parent_bucket: int
    settled: int
    week: int
    spent: int  # minutes added to the lead's week
    spill: int


class Place:
    """A label's team in one role, and where its last visit goes in that team's route."""

    team: int
    position: int


class Run:
    """The annealing's controls, which Python sets, and its own counters."""

    stage: int
    seed: int
    until: int  # the iteration at which to pause
    limit: int  # and to end
    patience: int  # the iterations without a better schedule after which to end
    cycle: int  # sets the length of cycles
    scale: float  # the minutes of a typical drive, which set temperatures and prices
    elapsed: float  # the share of the time that has passed

    iteration: int
    improved: int  # the iteration of the best schedule
    temperature: float
    penalty: float  # the price of a unit of trouble
    trouble: float  # its recent mean
    leeway: int  # the minutes by which a day may overrun
    opened: bool
    tight: bool  # some work was still late after the opening

    cycle_start: int
    cycle_end: int
    cycle_elapsed: float
    first_day: int
    last_day: int
    heat: float
    squeezed: bool
