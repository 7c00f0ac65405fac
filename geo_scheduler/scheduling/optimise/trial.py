"""The optimiser's first solution of a very small case, for those who only ask whether something can be done."""

import time

from geo_scheduler.model import Case, Schedule

from .anneal import advance
from .encode.allocation import new_search
from .encode.decoding import decode
from .encode.scope import scopes_of
from .records import Search
from .run.annealer import Annealer

PLAIN_SECONDS = 10.0  # of trials in plain Python, after which it pays to wait for the compiler


class _Runner:
    """On a new install the first trials run uncompiled, so that checking a schedule does not wait. Both ways agree."""

    def __init__(self) -> None:
        self.plain_seconds = 0.0

    def __call__(self, search: Search) -> None:
        if advance.ready or self.plain_seconds > PLAIN_SECONDS or advance.is_on_disk(search):
            advance(search)
            return
        began = time.perf_counter()
        advance.uncompiled(search)
        self.plain_seconds += time.perf_counter() - began


_run = _Runner()


def first_solution(case: Case) -> Schedule:
    """Return the pieces of all that fits at the first attempt. A single work is then placed as well as it can be."""
    pieces = []
    for scope in scopes_of(case):
        annealer = Annealer(new_search(scope, None, 0), scope.size, advance=_run)
        annealer.restore()
        annealer.fill()
        pieces += decode(scope, annealer.search, Schedule()).pieces
    return Schedule(tuple(pieces))
