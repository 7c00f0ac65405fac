"""From a case to its schedule: prepare each base's search, run them all, and gather the results."""

import gc
import time
from collections.abc import Sequence
from datetime import date
from typing import Any, cast

from geo_scheduler.model import QUIET, Case, Piece, Schedule, Text, Watch

from .annealing import advance
from .bases import BaseSearch
from .chains import Chain, Race
from .decoding import holds_for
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
    total = sum(scope.size for scope in scopes)
    bases = [BaseSearch(scope, previous, seed, twins=scope.size > TWIN_SHARE * total) for scope in scopes]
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


def _news(bases: Sequence[BaseSearch]) -> Text:
    return Text(
        "Searching: {hours} h of driving and overtime; late works: {late}",
        hours=round(sum(base.score for base in bases) / 60, 1),
        late=sum(base.late for base in bases),
    )


def _gather(case: Case, bases: Sequence[BaseSearch], previous: Schedule | None) -> Schedule:
    """Join the bases' results. A piece that has not changed stays the very piece that it was."""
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
