"""What a search changes: a schedule, with its times and prices."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .arrays import Rows


class Stop:
    """One team's part in a piece."""

    work: int
    phase: int
    teams: int
    minutes: int
    opens: int
    closes: int
    wish: int  # its start in the previous schedule
    windowed: bool
    outage: bool
    drive: int  # from the stop before
    earliest: int
    latest: int
    trial: int
    start: int


class Route:
    """A slot's stops, summed up."""

    count: int
    driving: int
    busy: int  # driving and working
    drive_home: int
    opens: int
    closes: int
    last_leave: int
    first_return: int
    away: int
    spill: int  # the return, on the next day's wall clock
    held: int
    group: int  # the same for routes that share pieces; NONE for one alone
    overtime: int
    overrun: int  # minutes past the day's end or its greatest load
    excess: int  # minutes by which it cannot be timed, even with the leeway
    cost: float


class WeekLoad:
    """What a week has to spare once its reserve is held: in normal hours, and at the very most."""

    spare: int
    most: int
    spare_if_moved: int  # were a fixed phase to free the reserve day
    most_if_moved: int
    overtime: int
    overrun: int


class TeamLoad:
    away: int
    stops: int
    region: int  # where it has most stops
    strays: int


class Cut:
    """A piece, as its work sees it."""

    day: int
    phase: int
    begin: int
    minutes: int


class Outcome:
    """How a work fares."""

    count: int
    finished: bool
    changes: int
    trouble: int
    cost: float


class Totals:
    """A valid schedule has no `excess` and no `overrun`. Those compare by `trouble`, then `cost`."""

    excess: int
    overrun: int
    trouble: int  # fixed dates missed and days late, weighted
    cost: float
    balance: float  # part of the cost
    mean_away: float
    finished: int  # works


class State(NamedTuple):
    """A schedule."""

    routes: Rows[Route]  # by slot
    stops: Rows[Stop]  # by slot and position
    weeks: Rows[WeekLoad]
    overruns: NDArray[np.int64]  # by day
    teams: Rows[TeamLoad]
    region_stops: NDArray[np.int64]  # by team and region
    outcomes: Rows[Outcome]  # by work
    cuts: Rows[Cut]  # by work, in order of time
    crews: NDArray[np.int64]  # by work and role
    totals: Rows[Totals]  # one
