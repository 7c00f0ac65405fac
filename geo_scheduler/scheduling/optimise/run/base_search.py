"""One base's search, from its first solution to its result."""

from typing import NamedTuple

import numpy as np

from geo_scheduler.model import Schedule

from ..encode.allocation import new_search
from ..encode.decoding import BaseSchedule, decode
from ..encode.scope import Scope
from ..records import columns
from .annealer import Annealer

# The iterations beyond which a base gains nothing more: a least number, and more for its size
LEAST_ITERATIONS = 500
ITERATIONS_PER_PAIR = 300  # of pieces
LEAST_REPLANNING_ITERATIONS = 10_000
REPLANNING_ITERATIONS_PER_PIECE = 300

# Replanning gives up after that many divided by these, with no better solution.
PATIENCE_DIVISOR = 2
STANDING_PATIENCE_DIVISOR = 8  # where the previous schedule is still valid

LEAST_CYCLE_UNIT = 50  # iterations; each pair of pieces adds one
LEAST_TYPICAL_DRIVE = 5.0  # minutes, so that a case with no driving still has a temperature


class Faults(NamedTuple):
    dates_missed: int
    works_late: int


class Standing(NamedTuple):
    """A previous schedule that is still valid."""

    schedule: BaseSchedule
    faults: Faults


class BaseSearch:
    """The annealer of a base, or its twin annealers."""

    def __init__(self, scope: Scope, previous: Schedule | None, seed: int, *, twins: bool) -> None:
        seeds = np.random.SeedSequence(seed % 2**64).generate_state(2 if twins else 1)
        self.scope = scope
        self._previous = previous or Schedule()
        self.annealers = [Annealer(new_search(scope, previous, int(own)), scope.size) for own in seeds]
        self.needs_search = True
        self._standing: Standing | None = None

    @property
    def best(self) -> Annealer:
        return min(self.annealers, key=lambda annealer: annealer.merit)

    @property
    def score(self) -> int:
        """The best solution's minutes of driving and overtime."""
        solution = self.best.search.best
        routes = columns(solution.routes)
        return int(routes.driving.sum() + routes.overtime.sum() + columns(solution.weeks).overtime.sum())

    @property
    def faults(self) -> Faults:
        """Those of the best solution."""
        search = self.best.search
        tardiness = columns(search.best.outcomes).tardiness
        dates_missed = (tardiness // search.data.base.missed_date_tardiness).sum()
        return Faults(int(dates_missed), int(np.count_nonzero(tardiness)))

    def begin(self, iterations: int | None) -> None:
        """Make a first valid solution, and decide whether to search and for how long."""
        first = self.annealers[0]
        first.restore()
        first.fill()
        stands = self._previous_stands()
        for annealer in self.annealers:
            annealer.adopt(first)
            annealer.learn_least_tardiness(first)
            self._set_length(annealer, iterations, stands)
        if stands:
            self._standing = Standing(decode(self.scope, first.search, self._previous), self.faults)
            tardiness, _ = first.merit
            self.needs_search = tardiness > first.search.data.base.least_tardiness

    def result(self) -> BaseSchedule:
        """Return the best schedule. A previous one that still stands gives way only to save a date or a work."""
        if self._standing and self.faults >= self._standing.faults:
            return self._standing.schedule
        best = self.best
        self.annealers = [best]  # filling may raise its cost, and it must stay the best
        best.fill()
        return decode(self.scope, best.search, self._previous)

    def _previous_stands(self) -> bool:
        """Return whether every work that had pieces has them still, on their days and with their teams."""
        search = self.annealers[0].search
        return bool(search.data.base.replanning and not columns(search.best.outcomes).changes.any())

    def _set_length(self, annealer: Annealer, iterations: int | None, stands: bool) -> None:
        """Set the length of an annealing and the scale of its temperatures. A small case needs only so much."""
        size = self.scope.size
        search = annealer.search
        run = search.run
        if search.data.base.replanning:
            enough = LEAST_REPLANNING_ITERATIONS + REPLANNING_ITERATIONS_PER_PIECE * size
        else:
            enough = LEAST_ITERATIONS + ITERATIONS_PER_PAIR * size**2
        run.limit = enough if iterations is None else max(1, iterations)
        run.patience = run.limit
        if search.data.base.replanning:
            run.patience = enough // (STANDING_PATIENCE_DIVISOR if stands else PATIENCE_DIVISOR)
        run.cycle_unit = LEAST_CYCLE_UNIT + size**2

        driving = columns(search.best.routes).driving.sum()
        pieces = columns(search.best.outcomes)["count"].sum()
        run.typical_drive = max(LEAST_TYPICAL_DRIVE, driving / max(1, pieces))
