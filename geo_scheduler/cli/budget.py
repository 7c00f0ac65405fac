"""Keeping a whole command near its `--seconds`, however much lies around the search."""

import time

GRACE = 2.0  # the seconds by which a command may run over, so that a small case's search loses none
SECONDS_A_PHASE = 0.0024  # to check a schedule, set it beside another and write its files; see docs/measured/tables.md
LEAST_SHARE = 0.5  # of the time asked for, which the search gets in any case
TRIAL_SECONDS = 0.0025  # that one round of `_slowdown`'s trial takes on the machine of that measurement
TRIAL_ROUNDS = 100


class Budget:
    """The time that a command was given, from when this is made."""

    def __init__(self, seconds: float) -> None:
        self.seconds = seconds
        self.began = time.monotonic()

    def for_the_search(self, phases: int) -> float:
        """Return the seconds that are left, less those that so many phases will need after the search."""
        afterwards = SECONDS_A_PHASE * phases
        if afterwards > 1:
            afterwards *= _slowdown()
        around = time.monotonic() - self.began + afterwards
        return max(LEAST_SHARE * self.seconds, self.seconds - max(0.0, around - GRACE))


def _slowdown() -> float:
    """Time a little Python, to see how much slower or busier this machine is."""
    began = time.perf_counter()
    for _ in range(TRIAL_ROUNDS):
        dict.fromkeys(map(str, range(20_000)))
    return (time.perf_counter() - began) / (TRIAL_ROUNDS * TRIAL_SECONDS)
