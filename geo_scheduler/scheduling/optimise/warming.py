"""Compiling the search before anybody is waiting for it."""

from datetime import date

import numpy as np

from geo_scheduler.model import Base, Calendar, Case, Phase, Plan, Problem, Regions, Settings, Team, Travel, Work

from .solving import optimise


def warm_up() -> None:
    """Compile the search, or load it if that is done, by scheduling a tiny invented case.

    Any number of threads and processes may call this, or `optimise`, at once: one compiles, and the others wait for
    its result. If it is killed on the way, the next one starts again.
    """
    optimise(_tiny_case(), iterations=1)


def _tiny_case() -> Case:
    """The compiled code depends only on the types of the arrays, and those are the same for every case."""
    monday = date(2001, 1, 1)
    work = Work("Work", deadline=monday, phases=(Phase(number=1, minutes=60),), base="Base")
    problem = Problem(
        Settings(start=monday, schedule_until=monday),
        bases={"Base": Base("Base", Calendar())},
        teams={"Team": Team("Team", "Base")},
        works={"Work": work},
    )
    travel = Travel(("Base", "Work"), np.zeros((2, 2), np.float32))
    return Case(problem, travel, Regions(), Plan())
