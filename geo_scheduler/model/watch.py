"""How long-running steps report, and learn that they should stop."""

from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Watch:
    """`report` gets a line of words and the share done, if known. `stopped` is polled."""

    report: Callable[[str, float | None], None] = lambda words, share: None
    stopped: Callable[[], bool] = lambda: False


QUIET = Watch()
