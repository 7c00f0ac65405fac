"""Keeping a whole command near its `--seconds`, however much lies around the search."""

import time

GRACE = 2.0  # the seconds by which a command may run over, so that a small case's search loses none
SECONDS_A_PHASE = 0.0024  # to check a schedule, set it beside another and write its files; see docs/measured/tables.md
LEAST_SHARE = 0.5  # of the time asked for, which the search gets in any case
MOST_SLOWDOWN = 3.0  # that is put down to a busy machine, since waiting for a disk or a server looks the same


class Budget:
    """The time that a command was given, from when this is made."""

    def __init__(self, seconds: float) -> None:
        self.seconds = seconds
        self.began = time.monotonic()
        self.cpu_began = time.process_time()

    def for_the_search(self, phases: int) -> float:
        """Return the seconds that are left, less those that so many phases will need after the search."""
        spent = time.monotonic() - self.began
        slowdown = min(MOST_SLOWDOWN, max(1.0, spent / max(time.process_time() - self.cpu_began, 0.1)))
        around = spent + SECONDS_A_PHASE * phases * slowdown
        return max(LEAST_SHARE * self.seconds, self.seconds - max(0.0, around - GRACE))
