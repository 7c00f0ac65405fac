"""From a case to its schedule: prepare each base's search, run them all, and gather the results."""

import gc
import time
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any, cast

import numpy as np

from geo_scheduler.model import QUIET, Case, Piece, Schedule, Text, Watch

from .annealing import advance
from .building import new_search
from .chains import Chain, Race
from .decoding import holds_for, pieces_of, time_away
from .encoding import Scope

TWIN_SHARE = 0.6  # a base with more of the work than this gets two chains
WRAPPING_UP = 0.015  # the share of the time kept for the last fill and for decoding
LEAST_SEARCH = 0.5  # the share of the time that the search gets, however long it took to set up


def optimise(
    case: Case,
    *,
    seconds: float = 30,
    iterations: int | None = None,
    seed: int = 1,
    previous: Schedule | None = None,
    watch: Watch = QUIET,
) -> Schedule:
    """Return the best valid schedule found in `seconds`, or sooner on a small case or when stopped.

    With `iterations`, the clock is ignored and the same seed gives the same schedule. With `previous`,
    the search starts from that schedule and moves as little of it as it can.
    """
    began = time.monotonic()
    scopes = _scopes(case)
    total = sum(map(_size, scopes))
    bases = [_Base.of(scope, previous, seed, twins=_size(scope) > TWIN_SHARE * total) for scope in scopes]
    if bases:
        began += _compile(bases[0].chains[0], watch)
    for base in bases:
        base.begin(iterations)
    ready = time.monotonic()
    span = max(1e-9, seconds * LEAST_SEARCH, seconds * (1 - WRAPPING_UP) - (ready - began))
    race = Race(
        [base.chains for base in bases if base.needs_search],
        (lambda: 0.0) if iterations is not None else (lambda: (time.monotonic() - ready) / span),
    )

    def poll() -> bool:
        watch.report(_news(bases), race.share)
        return watch.stopped()

    race.run(poll)
    return _gather(case, bases, previous)


def _scopes(case: Case) -> list[Scope]:
    works = {base: tuple(work for work in case.in_scope.values() if work.base == base) for base in case.problem.bases}
    scopes = (Scope(case, base, own) for base, own in works.items())
    return [scope for scope in scopes if scope.works and scope.teams and scope.days]


def _size(scope: Scope) -> int:
    """Return roughly how many pieces a base will have."""
    return sum(1 + phase.on_site // 400 for _, phase in scope.phases)


def _compile(chain: Chain, watch: Watch) -> float:
    """Load or compile the search; return the seconds spent if it was compiled, since those are extra."""
    began, compiled, collecting = time.monotonic(), cast(Any, advance), gc.isenabled()
    if compiled.signatures:
        return 0.0
    watch.report(Text("Preparing the optimiser (the first time, this takes up to a minute)"), None)
    gc.disable()  # compiling makes millions of objects that all stay alive
    try:
        compiled.compile((compiled.typeof_pyval(chain.search),))
    finally:
        if collecting:
            gc.enable()
    return time.monotonic() - began if compiled.stats.cache_misses else 0.0


@dataclass
class _Base:
    """`untouched` holds a base's first chain as it stood while its previous schedule was whole and valid."""

    scope: Scope
    chains: list[Chain]
    needs_search: bool = True
    untouched: tuple[list[Piece], dict[tuple[str, date], int], tuple[int, int]] | None = None

    @classmethod
    def of(cls, scope: Scope, previous: Schedule | None, seed: int, *, twins: bool) -> "_Base":
        seeds = np.random.SeedSequence(seed % 2**64).generate_state(1 + twins)
        return cls(scope, [Chain(new_search(scope, previous, int(own)), _size(scope)) for own in seeds])

    @property
    def best(self) -> Chain:
        return min(self.chains, key=lambda chain: chain.merit)

    def begin(self, iterations: int | None) -> None:
        first, size = self.chains[0], _size(self.scope)
        first.restore()
        first.fill()
        state = cast(Any, first.search.best)
        intact = first.search.terms.replanning and not state.outcomes.changes.any()
        scale = max(5.0, state.routes.driving.sum() / max(1, state.outcomes["count"].sum()))
        limit = 10_000 + 300 * size if first.search.terms.replanning else 500 + 300 * size**2
        for chain in self.chains:
            run = chain.search.run
            run.limit, run.scale = limit if iterations is None else max(1, iterations), scale
            run.cycle = 50 + size**2
            run.patience = limit // (8 if intact else 2) if first.search.terms.replanning else 2**62
            if chain is not first:
                chain.adopt(first)
        if intact:
            self.needs_search = bool(first.merit[0] > first.search.terms.inevitable)
            self.untouched = (*self._decode(), self._troubles())

    def result(self) -> tuple[list[Piece], dict[tuple[str, date], int]]:
        """Return the pieces and each team's time away. A schedule that still stands moves only to save a work."""
        if self.untouched and self._troubles() >= self.untouched[2]:
            return self.untouched[:2]
        self.chains = [self.best]  # filling may raise its cost, and it must stay the best
        self.best.fill()
        return self._decode()

    def _troubles(self) -> tuple[int, int]:
        search = self.best.search
        return int((cast(Any, search.best.outcomes).trouble // search.terms.stake).sum()), self.late

    @property
    def late(self) -> int:
        return int(np.count_nonzero(cast(Any, self.best.search.best.outcomes).trouble))

    def _decode(self) -> tuple[list[Piece], dict[tuple[str, date], int]]:
        search = self.best.search
        return list(pieces_of(self.scope, search.best)), time_away(self.scope, search)


def _news(bases: Sequence[_Base]) -> Text:
    minutes = 0
    for base in bases:
        routes, weeks = cast(Any, base.best.search.best.routes), cast(Any, base.best.search.best.weeks)
        minutes += int(routes.driving.sum() + routes.overtime.sum() + weeks.overtime.sum())
    return Text(
        "Searching: {hours} h of driving and overtime; late works: {late}",
        hours=round(minutes / 60, 1),
        late=sum(base.late for base in bases),
    )


def _gather(case: Case, bases: Sequence[_Base], previous: Schedule | None) -> Schedule:
    pieces: list[Piece] = []
    away: dict[tuple[str, date], int] = {}
    for base in bases:
        own, own_away = base.result()
        pieces += own
        away |= own_away
    former = previous or Schedule()
    same = {_essence(piece): piece for piece in former.pieces}
    pieces = [same.get(_essence(piece), piece) for piece in pieces]
    holds = list(holds_for(case, pieces, away, former.holds))
    if set(pieces) == set(former.pieces) and set(holds) == set(former.holds):
        return Schedule(former.pieces, former.holds)
    return Schedule(tuple(sorted(pieces, key=lambda piece: (piece.when, piece.teams))), tuple(holds))


def _essence(piece: Piece) -> tuple[object, ...]:
    return piece.work, piece.phase, piece.day, frozenset(piece.teams), piece.minutes, piece.start, piece.end
