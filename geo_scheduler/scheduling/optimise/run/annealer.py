"""One annealing of one base, as Python drives it."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, cast

import numpy as np

from ..anneal import BATCH, advance
from ..records import ANNEAL, FILL, RESTORE, Search, columns

SLICE = 0.04  # the seconds for which an annealer runs before Python looks at the clock
MOST_GROWTH = 4  # of the batches in a slice, from one slice to the next
MINUTES_PER_DAY_OF_LEAD = 200  # a first solution takes a work a day sooner for each so many of its minutes


@dataclass
class Annealer:
    search: Search
    size: int  # of its base
    seconds: float = 0.0  # the time that it has had
    batches: int = 1  # how many it runs in a slice
    busy: bool = False  # a thread is running it
    advance: Callable[[Search], None] = advance

    @property
    def merit(self) -> tuple[int, float]:
        """Its best solution's tardiness and cost. Lower is better."""
        totals = self.search.best.totals[0]
        return totals.tardiness, totals.cost

    def restore(self) -> None:
        """Start from what still stands of the previous schedule, if there is one. This comes first, and only once."""
        self._build(RESTORE)

    def fill(self) -> None:
        """Add all that fits to the best solution, moving nothing."""
        before = None
        while before != self.merit:
            before = self.merit
            self._build(FILL)

    def adopt(self, other: "Annealer") -> None:
        """Take another's best solution, from which the next cycle starts."""
        for target, source in zip(self.search.best, other.search.best, strict=True):
            np.copyto(cast(Any, target), cast(Any, source))

    def learn_least_tardiness(self, other: "Annealer") -> None:
        """Take what a twin has found by trying each work alone."""
        data = self.search.data
        columns(data.works).least_tardiness = columns(other.search.data.works).least_tardiness
        data.base.least_tardiness = other.search.data.base.least_tardiness

    def goal(self, share: float) -> int:
        """Return the iteration at which it has had this share of its run, or 0 if its patience has run out."""
        run = self.search.run
        if run.iteration - run.improved_at >= run.patience:
            return 0
        batches = math.ceil(int(share * run.limit) / BATCH)
        return int(min(run.limit, batches * BATCH))

    def anneal(self, share: float, elapsed: float) -> None:
        """Run for about one slice, but not past `share` of the run. `elapsed` is the share of the time gone."""
        run = self.search.run
        run.stage = ANNEAL
        run.elapsed = elapsed
        run.pause_at = min(self.goal(share), run.iteration + self.batches * BATCH)
        began = time.perf_counter()
        self.advance(self.search)
        taken = time.perf_counter() - began
        self.seconds += taken
        speedup = SLICE / max(taken, SLICE / MOST_GROWTH)
        self.batches = max(1, int(self.batches * speedup))

    def _build(self, stage: int) -> None:
        """Carry out a stage that takes all the works, the most urgent first."""
        queue = self.search.ruin.queue
        works = sorted(range(len(self.search.data.works)), key=self._urgency)
        queue.items[:] = works
        queue.has[:] = True
        queue.size[0] = len(works)
        self.search.run.stage = stage
        self.advance(self.search)

    def _urgency(self, work: int) -> tuple[int, bool, int, int]:
        """Return a key that puts fixed dates first, optional works last, and the rest by when they must begin."""
        data = self.search.data
        work_data = data.works[work]
        first_phase = data.phases[work_data.first_phase]
        dates = -first_phase.tardiness_from_here // data.base.missed_date_tardiness
        must_begin = work_data.pulled_deadline - work_data.minutes // MINUTES_PER_DAY_OF_LEAD
        return dates, first_phase.optional, must_begin, -work_data.weight
