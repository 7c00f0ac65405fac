"""The arrays that the compiled search works on, for one base.

Each class here only describes the fields of a NumPy record. Works, phases, teams and days are
indices. A *slot* is one team's day: `day * teams + team`. A work's *progress* is its minutes on site
so far. Times of day are on the working clock, which stands still during the break.
"""

from typing import Any, NamedTuple, Protocol, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

NEVER = 10**9  # more minutes than any day has
NONE = -1
ANY_TIME, MORNING, AFTERNOON, WINDOW = 0, 1, 2, 3
RESTORE, FILL, ANNEAL = 0, 1, 2

R = TypeVar("R")


class Rows(Protocol[R]):
    """An array of records."""

    def __getitem__(self, index: int | tuple[int, int]) -> R: ...
    def __setitem__(self, index: int | tuple[int, int], record: R) -> None: ...
    def __len__(self) -> int: ...


def _dtype(record: type) -> np.dtype[Any]:
    kinds = {int: np.int64, float: np.float64, bool: np.bool_}
    return np.dtype([(name, kinds[kind]) for name, kind in record.__annotations__.items()], align=True)


def rows(record: type[R], *shape: int) -> Rows[R]:
    """Return an array of records that are all zero."""
    return cast(Rows[R], np.zeros(shape, _dtype(record)).view(np.recarray))


def one(record: type[R]) -> R:
    return rows(record, 1)[0]


# What is given


class Terms:
    """The sizes, and the prices in minutes of driving."""

    teams: int
    days: int
    overtime: float
    early_finish: float
    lead_time: float
    balance: float
    region: float
    change: float
    inevitable: int  # the sum of the works'
    replanning: bool
    same_hours: bool  # of all the teams
    stake: int  # the least trouble of a missed fixed date


class Job:
    """A work. Its site is its index plus one; the base is site 0."""

    first_phase: int
    last_phase: int
    minutes: int
    crew_size: int
    given_roles: int  # those of its crew that the user settled
    deadline: int
    weight: int  # the trouble of a day late
    undone: int  # the trouble of leaving it unfinished
    inevitable: int  # its trouble even with every team to itself
    worth: float  # the price of a team's minute left undone
    last_trip: int  # what finishing it is worth besides, so that a short last phase pays for its drive
    region: int
    shortest: int  # the shortest piece that it can have
    anchored: bool  # some phase has a fixed date or a start window
    small: bool  # one team, and seldom more than one piece
    former_pieces: int
    restorable: bool  # its former teams may still do it


class Step:
    """A phase, which covers its work's progress from `begin` to `end`."""

    begin: int
    end: int
    teams: int
    first_day: int
    fixed_day: int
    due_day: int  # its fixed day, or else a pinned one
    next_fixed: int  # the first fixed day from it on
    next_fixed_after: int
    pinned: bool
    shift: int
    opens: int  # the start window of its first piece, on the wall clock
    closes: int
    core: int  # all its minutes if they fit in a day, else the shortest piece
    outage: bool
    whole: bool
    optional: bool  # not worth any overtime
    stake: int  # the trouble of doing neither it nor the later ones
    stake_after: int  # and of doing it alone
    labour: int  # team minutes from its beginning to the end of its work


class Duty:
    """What a slot offers."""

    team: int
    day: int
    workday: bool
    present: bool
    opens: int
    closes: int
    normal: int
    longest: int
    week: int  # 0 if it can hold no reserve
    reserve: int  # held here, unless the team has a fixed phase


class Week:
    """A team's reserve, and the span of the slots that may hold it."""

    minutes: int
    first: int
    last: int


class Pause:
    """A day's break."""

    start: int
    minutes: int


class Former:
    """The piece that the previous schedule had of one phase on one day, if `minutes` is not 0."""

    minutes: int
    start: int


# What the search changes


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


# Working space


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


class Search(NamedTuple):
    """One annealing of one base."""

    terms: Terms
    jobs: Rows[Job]
    steps: Rows[Step]
    duties: Rows[Duty]
    weeks: Rows[Week]
    pauses: Rows[Pause]
    drives: NDArray[np.int32]
    neighbours: NDArray[np.int64]  # each work's nearest, itself first
    able: NDArray[np.bool_]  # by work and team
    pins: NDArray[np.int32]  # by phase and day: its pins on that day and later
    former: Rows[Former]  # by phase and day
    former_crews: NDArray[np.int64]

    now: State
    accepted: State
    best: State
    run: Run
    overrun_prices: NDArray[np.float64]  # of a minute, by day

    changed_slots: Pile
    changed_works: Pile
    stale: Pile  # slots to be timed
    group: Pile  # slots that share pieces
    queue: Pile  # works to be placed
    ruined: Pile  # teams
    timers: Rows[Timer]  # by team
    calls: Rows[Call]
    holes: Rows[Hole]
    style: Style
    task: Task
    candidates: NDArray[np.int64]  # teams
    lots: NDArray[np.float64]  # what each candidate drew
    gap_counts: Rows[Gaps]
    gaps: Rows[Gap]  # by slot
    visit: Visit
    seats: Rows[Seat]  # by role
    crew: NDArray[np.int64]  # the visit's teams, by role
    labels: Rows[Label]  # by row (the day plus one) and bucket
    places: Rows[Place]  # by label and role
    front: NDArray[np.int64]  # by bucket: the row of its best label
    path: Rows[Label]  # the best way found, last visit first
    path_places: Rows[Place]
