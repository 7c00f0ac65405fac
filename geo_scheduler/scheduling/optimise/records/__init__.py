"""The arrays that the compiled search works on, for one base.

Each plain class here only describes the fields of a NumPy record. Works, phases, teams and days are
indices. A *slot* is one team's day: `day * teams + team`. A work's *progress* is its minutes on site
so far. Times of day are on the working clock, which stands still during the break.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .arrays import Rows, columns, one, rows
from .given import AFTERNOON, ANY_TIME, MORNING, NEVER, NONE, WINDOW, Duty, Former, Job, Pause, Step, Terms, Week
from .scratch import (
    ANNEAL,
    FILL,
    RESTORE,
    Call,
    Gap,
    Gaps,
    Hole,
    Label,
    Pile,
    Place,
    Run,
    Seat,
    Style,
    Task,
    Timer,
    Visit,
)
from .state import Cut, Outcome, Route, State, Stop, TeamLoad, Totals, WeekLoad

__all__ = [
    "AFTERNOON",
    "ANNEAL",
    "ANY_TIME",
    "FILL",
    "MORNING",
    "NEVER",
    "NONE",
    "RESTORE",
    "WINDOW",
    "Call",
    "Cut",
    "Duty",
    "Former",
    "Gap",
    "Gaps",
    "Hole",
    "Job",
    "Label",
    "Outcome",
    "Pause",
    "Pile",
    "Place",
    "Route",
    "Rows",
    "Run",
    "Search",
    "Seat",
    "State",
    "Step",
    "Stop",
    "Style",
    "Task",
    "TeamLoad",
    "Terms",
    "Timer",
    "Totals",
    "Visit",
    "Week",
    "WeekLoad",
    "columns",
    "one",
    "rows",
]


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
