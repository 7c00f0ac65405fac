"""The search itself: build a schedule, then ruin and recreate parts of it under simulated annealing."""

import math
from collections.abc import Callable

import numpy as np

from .basics import chance, clear, copy_changes, copy_state
from .compiled import by_reference, cached, kernel, source_version
from .cooling import RIGID, allow_overrun, cool, resume_from_best
from .costs import price_balance, price_work, worsening
from .placing import place
from .records import ANNEAL, NEVER, NONE, RESTORE, Search
from .restoring import restore
from .ruin import left_begun, ruin
from .stretching import relieve, stretch

BATCH = 16  # iterations that share a seed; a run may pause between batches without changing its course
UNBOUNDED = float(NEVER) * NEVER / 2
LEADS, LEADS_IN_FILLING = 3, 12  # tried for a large work
RELIEF = 20.0  # what moving minutes between pieces may yet save on a large work
PROGRESS_RATE = 0.45


def _make_advance() -> Callable[[Search], int]:
    version = source_version()

    def advance(arrays: Search) -> int:
        """Carry out the stage that `run` names."""
        _advance(by_reference(arrays))
        return version  # Numba's cache watches only this file, but it is also keyed by a closure's values

    return cached(advance)


advance = _make_advance()


@kernel
def _advance(s: Search) -> None:
    run = s.run
    if run.stage == ANNEAL:
        while run.iteration < run.until:
            if run.iteration % BATCH == 0:
                if run.iteration - run.improved >= run.patience:
                    return
                np.random.seed((run.seed + run.iteration // BATCH) & 0xFFFFFFFF)
            _iterate(s)
            run.iteration += 1
        return
    resume_from_best(s)
    allow_overrun(s, False)
    if run.stage == RESTORE:
        for work in range(len(s.jobs)):
            _try_alone(s, work)
        restore(s)
        for work in range(len(s.jobs)):
            price_work(s, work)
    else:
        if s.now.totals[0].excess or s.now.totals[0].overrun or s.now.totals[0].cost > s.best.totals[0].cost + 1e-6:
            resume_from_best(s)  # its times were found in a squeeze, and are the better ones
        for n in range(s.queue.size[0]):
            _fill(s, s.queue.items[n])
    price_balance(s)
    copy_state(s, s.now, s.best)


@kernel
def _try_alone(s: Search, work: int) -> None:
    """Note the trouble that a work has in the empty schedule, which no search need chase."""
    job, totals = s.jobs[work], s.now.totals[0]
    former_pieces, job.former_pieces = job.former_pieces, 0
    for leads in (1, s.terms.teams):
        if leads == 1 or job.inevitable:
            _plain_style(s, work, leads)
            place(s, work, 0, UNBOUNDED)
            job.inevitable = 0 if totals.excess or totals.overrun else s.now.outcomes[work].trouble
            copy_changes(s, s.accepted, s.now)
    job.former_pieces = former_pieces
    s.terms.inevitable += job.inevitable


@kernel
def _plain_style(s: Search, work: int, leads: int) -> None:
    clear(s.ruined)
    np.random.seed(work)
    style, s.run.penalty = s.style, RIGID * 100
    style.noise, style.blink, style.thrift, style.share = 0.0, 0.0, 1.0, 0.0
    style.rate, style.barred, style.leads = PROGRESS_RATE, NONE, leads


@kernel
def _fill(s: Search, work: int) -> None:
    """Place as much more of a work as fits, and move nothing else. The same schedule always gets the same."""
    count, totals, style = s.now.outcomes[work].count, s.now.totals[0], s.style
    if s.now.outcomes[work].finished or (count and left_begun(s, work, count)):
        return
    _plain_style(s, work, LEADS_IN_FILLING)
    for attempt in range(4):
        style.noise, style.blink = 0.3 * (attempt > 0), 0.1 * attempt
        place(s, work, count, UNBOUNDED)
        price_balance(s)
        if not totals.excess and not totals.overrun:
            copy_changes(s, s.now, s.accepted)
            return
        copy_changes(s, s.accepted, s.now)


@kernel
def _iterate(s: Search) -> None:
    cool(s)
    for _ in range(0 if s.terms.replanning else 2):
        if stretch(s):
            _judge(s, 0.2 * _draw_allowance(s), True)
    allowance = _draw_allowance(s)
    ruin(s)
    _judge(s, allowance, _recreate(s, allowance))


@kernel
def _draw_allowance(s: Search) -> float:
    """Return how much worse the next move may make things. Knowing it first lets a move give up early."""
    return -s.run.temperature * math.log(1 - chance())


@kernel
def _recreate(s: Search, allowance: float) -> bool:
    """Place the queue; give up as soon as the result can no longer be accepted."""
    totals, noisy = s.now.totals[0], chance() < 0.5
    for n in range(s.queue.size[0]):
        work = s.queue.items[n]
        job, excess = s.jobs[work], totals.excess
        budget = allowance - worsening(s) + (1 if job.small else RELIEF)
        if excess or (totals.overrun and not s.run.leeway) or s.steps[job.last_phase].optional:
            budget = UNBOUNDED
        _draw_style(s, work, noisy)
        if not place(s, work, s.holes[work].index, budget) or totals.excess > excess:
            return False
    if not s.terms.replanning:
        relieve(s)
    return True


@kernel
def _draw_style(s: Search, work: int, noisy: bool) -> None:
    """Vary how a work is placed: the way that is cheapest for it may leave no room for the next."""
    style, small = s.style, s.jobs[work].small
    style.barred, style.leads = s.holes[work].barred, s.terms.teams if small else LEADS
    style.noise, style.thrift = 0.8 * noisy, 1 - 0.8 * noisy * chance()
    style.blink = 0.4 * chance() if not small and chance() < 0.5 else 0.01
    style.share = chance() if chance() < 0.3 else 0.0
    style.stretch = chance() if chance() < 0.5 else 0.0
    style.rate = PROGRESS_RATE + 2 * chance() ** 2


@kernel
def _judge(s: Search, allowance: float, complete: bool) -> None:
    """Accept the changes if they can be timed and cost no more than the allowance; else undo them."""
    now, best = s.now.totals[0], s.best.totals[0]
    if complete and not now.excess:
        price_balance(s)
        better = now.trouble < best.trouble or (now.trouble == best.trouble and now.cost < best.cost - 1e-6)
        if better and not now.overrun:
            copy_state(s, s.now, s.best)
            s.run.improved = s.run.iteration
        if worsening(s) <= allowance:
            copy_changes(s, s.now, s.accepted)
            return
    copy_changes(s, s.accepted, s.now)
