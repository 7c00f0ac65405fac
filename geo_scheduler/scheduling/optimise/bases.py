"""One base's search, from its first schedule to its result."""

from datetime import date
from typing import NamedTuple

import numpy as np

from geo_scheduler.model import Piece, Schedule

from .building import new_search
from .chains import Chain
from .decoding import pieces_of, time_away
from .encoding import Scope
from .records import columns


class Found(NamedTuple):
    pieces: list[Piece]
    away: dict[tuple[str, date], int]  # minutes, by team and day


class BaseSearch:
    """The one or two chains of a base."""

    def __init__(self, scope: Scope, previous: Schedule | None, seed: int, *, twins: bool) -> None:
        seeds = np.random.SeedSequence(seed % 2**64).generate_state(1 + twins)
        self.scope = scope
        self.chains = [Chain(new_search(scope, previous, int(own)), scope.size) for own in seeds]
        self.needs_search = True
        self._standing: tuple[Found, tuple[int, int]] | None = None  # a previous schedule that is still valid

    @property
    def best(self) -> Chain:
        return min(self.chains, key=lambda chain: chain.merit)

    @property
    def score(self) -> int:
        """The best schedule's minutes of driving and overtime."""
        state = self.best.search.best
        routes = columns(state.routes)
        return int(routes.driving.sum() + routes.overtime.sum() + columns(state.weeks).overtime.sum())

    @property
    def late(self) -> int:
        return int(np.count_nonzero(columns(self.best.search.best.outcomes).trouble))

    def begin(self, iterations: int | None) -> None:
        """Make a first valid schedule, and set the length of the search: a small case needs only so much."""
        first, size = self.chains[0], self.scope.size
        first.restore()
        first.fill()
        terms, state = first.search.terms, first.search.best
        outcomes = columns(state.outcomes)
        stands = terms.replanning and not outcomes.changes.any()
        enough = 10_000 + 300 * size if terms.replanning else 500 + 300 * size**2
        for chain in self.chains:
            run = chain.search.run
            run.limit, run.cycle = enough if iterations is None else max(1, iterations), 50 + size**2
            run.patience = enough // (8 if stands else 2) if terms.replanning else run.limit
            run.scale = max(5.0, columns(state.routes).driving.sum() / max(1, outcomes["count"].sum()))
            chain.adopt(first)
        if stands:
            self.needs_search = bool(first.merit[0] > terms.inevitable)
            self._standing = self._found(), self._faults()

    def result(self) -> Found:
        """Return the best schedule. A previous one that still stands gives way only to save a date or a work."""
        if self._standing and self._faults() >= self._standing[1]:
            return self._standing[0]
        self.chains = [self.best]  # filling may raise its cost, and it must stay the best
        self.best.fill()
        return self._found()

    def _faults(self) -> tuple[int, int]:
        """Count the fixed dates missed and the works late."""
        search = self.best.search
        return int((columns(search.best.outcomes).trouble // search.terms.stake).sum()), self.late

    def _found(self) -> Found:
        state = self.best.search.best
        return Found(list(pieces_of(self.scope, state)), time_away(self.scope, state))
