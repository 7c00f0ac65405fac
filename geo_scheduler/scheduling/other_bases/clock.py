"""The time that the searches of one schedule share."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

from geo_scheduler.model import Text, Watch

GLANCE = 0.04  # the share of a search after which works that are still late may need a neighbour
LONGEST_SET_UP = 5.0  # seconds; a longer wait for the first search's news was spent compiling, which is extra


class Clock:
    """The time allowed, from now. With `seconds` None, iterations set each search's length and it never runs out.

    The searches report to its `watch`, which passes their news on to the user's.
    """

    def __init__(self, seconds: float | None, user: Watch) -> None:
        self.seconds = seconds
        self.user = user
        self.watch = Watch(self._hear, lambda: user.stopped() or (self._is_glancing and self.cut_short))
        self.cut_short = False  # the search that was glanced at
        self._began = time.monotonic()
        self._is_glancing = False
        self._has_heard = False

    @property
    def left(self) -> float:
        """The share of the time that is left."""
        if self.seconds is None:
            return 1.0
        return max(0.0, 1 - (time.monotonic() - self._began) / self.seconds) if self.seconds else 0.0

    @contextmanager
    def glancing(self) -> Iterator[None]:
        """Cut a search short if it still has late works after its first moments. Any other runs on, and loses none."""
        self._is_glancing = True
        try:
            yield
        finally:
            self._is_glancing = False

    def _hear(self, words: str, share: float | None) -> None:
        self.user.report(words, share)
        if share is None:
            return
        if not self._has_heard and time.monotonic() - self._began > LONGEST_SET_UP:
            self._began = time.monotonic()
        self._has_heard = True
        if self._is_glancing and share >= GLANCE and isinstance(words, Text) and words.values.get("late"):
            self.cut_short = True
