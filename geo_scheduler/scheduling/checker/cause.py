"""What keeps a work from a date, in words."""

from typing import NamedTuple

from geo_scheduler.model import Text


class Root(NamedTuple):
    """The work at the head of a chain, with what holds it and what would clear that."""

    work: str
    cause: str
    cure: str


class Cause(NamedTuple):
    """`kind` is as a `Delay`'s. A work that is held by a chain has its `root`, to hand on to those that follow."""

    kind: str
    cause: str
    cure: str
    root: Root | None = None

    def after(self, words: str) -> "Cause":
        """Return the cause with a sentence before it."""
        return self._replace(cause=Text("{first} {second}", first=words, second=self.cause))

    def before(self, words: str) -> "Cause":
        """Return the cause with a sentence after it."""
        return self._replace(cause=Text("{first} {second}", first=self.cause, second=words))


def either(cure: str, other: str) -> Text:
    return Text("{cure} Or: {move}", cure=cure, move=other)
