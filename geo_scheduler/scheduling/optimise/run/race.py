"""Running the annealers of all bases on threads, against one clock or one count of iterations.

A base with most of the work has twin annealers, which now and then share the better solution.
How many annealers there are never depends on the number of cores, and so neither does the result.
"""

import os
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass, field

from .annealer import Annealer

POLL = 0.1  # the seconds between reports
MEETINGS = (0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0)  # the shares of the run at which twins compare


def usable_cores() -> int:
    """Return how many cores this process may use, which can be fewer than the computer has."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


@dataclass
class Race:
    by_base: list[list[Annealer]]
    elapsed: Callable[[], float]  # the share of the time that has passed; it stays 0 when iterations set the length
    _stop: threading.Event = field(default_factory=threading.Event)
    _lock: threading.Lock = field(default_factory=threading.Lock)

    @property
    def annealers(self) -> list[Annealer]:
        return [annealer for twins in self.by_base for annealer in twins]

    @property
    def share(self) -> float:
        """How much of the race is over, by the clock or by the slowest annealer's count."""
        running = [annealer.search.run for annealer in self.annealers if annealer.goal(1.0)]
        by_count = min((run.iteration / run.limit for run in running), default=1.0)
        return min(1.0, float(max(self.elapsed(), by_count)))

    def run(self, should_stop: Callable[[], bool]) -> None:
        """Anneal to the end, or until Ctrl-C or `should_stop`, which is called from this thread."""
        threads = max(1, min(len(self.annealers), usable_cores()))
        with ThreadPoolExecutor(threads) as pool:
            try:
                for share in MEETINGS:
                    self._run_until(share, pool, threads, should_stop)
                    if self._stop.is_set():
                        break
                    self._meet()
            except KeyboardInterrupt:
                pass
            finally:
                self._stop.set()

    def _run_until(self, share: float, pool: ThreadPoolExecutor, threads: int, should_stop: Callable[[], bool]) -> None:
        if should_stop():
            self._stop.set()
        workers = [pool.submit(self._work, share) for _ in range(threads)]
        while wait(workers, POLL).not_done:
            if should_stop():
                self._stop.set()
        for worker in workers:
            worker.result()

    def _work(self, share: float) -> None:
        while not self._stop.is_set() and self.elapsed() < share:
            annealer = self._claim(share)
            if annealer is None:
                return
            annealer.anneal(share, self.elapsed())
            annealer.busy = False

    def _claim(self, share: float) -> Annealer | None:
        """Take the free annealer that has had the least time for its size, of those short of `share`."""
        with self._lock:
            free = [one for one in self.annealers if not one.busy and one.search.run.iteration < one.goal(share)]
            annealer = min(free, key=lambda one: one.seconds / one.size, default=None)
            if annealer:
                annealer.busy = True
            return annealer

    def _meet(self) -> None:
        for twins in self.by_base:
            best = min(twins, key=lambda annealer: annealer.merit)
            for annealer in twins:
                if annealer is not best:
                    annealer.adopt(best)
