"""Running the annealings of all bases on threads, against one clock or one count of iterations.

A base with most of the work gets two chains, which now and then share the better schedule.
How many chains there are never depends on the number of cores, and so neither does the result.
"""

import os
import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass, field
from typing import Any, cast

import numpy as np

from .annealing import BATCH, advance
from .building import by_urgency, queue_works
from .records import ANNEAL, FILL, RESTORE, Search

SLICE = 0.04  # seconds that a chain runs before looking at the clock
POLL = 0.1
MEETINGS = (0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0)  # the shares of the run at which twins compare


@dataclass
class Chain:
    """One annealing. `batches` is how many it runs in a slice of time, and `seconds` what it has had."""

    search: Search
    size: int
    seconds: float = 0.0
    batches: int = 1
    busy: bool = False

    @property
    def merit(self) -> tuple[int, float]:
        totals = self.search.best.totals[0]
        return totals.trouble, totals.cost

    def do(self, stage: int, works: Sequence[int] = ()) -> None:
        queue_works(self.search, works)
        self.search.run.stage = stage
        advance(self.search)

    def restore(self) -> None:
        self.do(RESTORE, by_urgency(self.search))

    def fill(self) -> None:
        """Add all that fits to the best schedule, moving nothing."""
        before = None
        while before != self.merit:
            before = self.merit
            self.do(FILL, by_urgency(self.search))

    def adopt(self, other: "Chain") -> None:
        """Take another chain's best schedule, from which the next cycle starts."""
        for target, source in zip(self.search.best, other.search.best, strict=True):
            np.copyto(cast(Any, target), cast(Any, source))

    def goal(self, share: float) -> int:
        """Return the iteration at which to stop for the meeting at this share of the run."""
        run = self.search.run
        whole_batches = -(-int(share * run.limit) // BATCH) * BATCH
        return int(min(run.limit, whole_batches)) if run.iteration - run.improved < run.patience else 0

    def anneal(self, share: float, elapsed: float) -> None:
        run, began = self.search.run, time.perf_counter()
        run.stage, run.elapsed = ANNEAL, elapsed
        run.until = min(self.goal(share), run.iteration + self.batches * BATCH)
        advance(self.search)
        taken = time.perf_counter() - began
        self.seconds += taken
        self.batches = max(1, min(4 * self.batches, int(self.batches * SLICE / max(taken, 1e-6))))


@dataclass
class Race:
    """`elapsed` gives the share of the time that has passed; it stays 0 when iterations set the length."""

    groups: list[list[Chain]]  # by base
    elapsed: Callable[[], float]
    stop: threading.Event = field(default_factory=threading.Event)
    lock: threading.Lock = field(default_factory=threading.Lock)

    @property
    def chains(self) -> list[Chain]:
        return [chain for group in self.groups for chain in group]

    @property
    def share(self) -> float:
        counted = min((c.search.run.iteration / c.search.run.limit for c in self.chains if c.goal(1.0)), default=1.0)
        return min(1.0, float(max(self.elapsed(), counted)))

    def run(self, poll: Callable[[], bool]) -> None:
        """Anneal to the end, or until `poll`, which is called from this thread, returns True or Ctrl-C comes."""
        threads = max(1, min(len(self.chains), os.cpu_count() or 1))
        with ThreadPoolExecutor(threads) as pool:
            try:
                for share in MEETINGS:
                    self._run_until(pool, threads, share, poll)
                    if self.stop.is_set():
                        break
                    self._meet()
            except KeyboardInterrupt:
                pass
            finally:
                self.stop.set()

    def _run_until(self, pool: ThreadPoolExecutor, threads: int, share: float, poll: Callable[[], bool]) -> None:
        if poll():
            self.stop.set()
        workers = [pool.submit(self._work, share) for _ in range(threads)]
        while wait(workers, POLL).not_done:
            if poll():
                self.stop.set()
        for worker in workers:
            worker.result()

    def _work(self, share: float) -> None:
        while not self.stop.is_set() and self.elapsed() < share and (chain := self._take(share)):
            chain.anneal(share, self.elapsed())
            chain.busy = False

    def _take(self, share: float) -> Chain | None:
        """Claim the free chain that has had the least time for its size."""
        with self.lock:
            free = [c for c in self.chains if not c.busy and c.search.run.iteration < c.goal(share)]
            chain = min(free, key=lambda chain: chain.seconds / chain.size, default=None)
            if chain:
                chain.busy = True
            return chain

    def _meet(self) -> None:
        for group in self.groups:
            best = min(group, key=lambda chain: chain.merit)
            for chain in group:
                if chain is not best:
                    chain.adopt(best)
