"""From a case to its schedule: prepare each base's search, run them all, and join the results."""

import time
from collections.abc import Callable, Sequence

from geo_scheduler.model import QUIET, Case, Schedule, Text, Watch

from .anneal import advance
from .encode.decoding import join_bases
from .encode.scope import scopes_of
from .encode.spare_teams import without_spare_teams
from .records import Search
from .run.base_search import BaseSearch
from .run.race import Race

TWIN_SHARE = 0.6  # a base with more of the work than this gets twin annealers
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

    Args:
        case: What is still to be scheduled.
        seconds: The wall time allowed. Compiling, the first time, is extra.
        iterations: If given, replaces the clock, and the same seed then always gives the same schedule.
        seed: Varies the search.
        previous: A schedule to start from, of which as little as possible is moved. If it is still valid, it gives way
            only to one that meets more fixed dates or has fewer works late.
        watch: Is told how the search goes, and may stop it.
    """
    began = time.monotonic()
    scopes = scopes_of(without_spare_teams(case, previous or Schedule()))
    total_size = sum(scope.size for scope in scopes)
    bases = [BaseSearch(scope, previous, seed, twins=scope.size > TWIN_SHARE * total_size) for scope in scopes]
    if bases:
        began += _prepare_program(bases[0].annealers[0].search, watch)
    for base in bases:
        base.begin(iterations)

    elapsed = _share_of_time(seconds, began) if iterations is None else lambda: 0.0
    race = Race([base.annealers for base in bases if base.needs_search], elapsed)

    def should_stop() -> bool:
        watch.report(_news(bases), race.share)
        return watch.stopped()

    race.run(should_stop)
    return join_bases(case, [base.result() for base in bases], previous or Schedule())


def _prepare_program(example: Search, watch: Watch) -> float:
    """Load or compile the search. Return the seconds spent if it had to be compiled, since those are extra."""
    if advance.ready:
        return 0.0
    watch.report(Text("Preparing the optimiser (the first time, this takes up to a minute)"), None)
    began = time.monotonic()
    compiled = advance.prepare(example)
    return time.monotonic() - began if compiled else 0.0


def _share_of_time(seconds: float, began: float) -> Callable[[], float]:
    """Return a function that tells how much has passed of the time that is left for the search, from now."""
    ready = time.monotonic()
    span = max(seconds * LEAST_SEARCH, seconds * (1 - WRAPPING_UP) - (ready - began))
    if span <= 0:
        return lambda: 1.0
    return lambda: (time.monotonic() - ready) / span


def _news(bases: Sequence[BaseSearch]) -> Text:
    return Text(
        "Searching: {hours} h of driving and overtime; late works: {late}",
        hours=round(sum(base.score for base in bases) / 60, 1),
        late=sum(base.faults.works_late for base in bases),
    )
