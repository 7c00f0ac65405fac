"""The search itself: build a schedule, then ruin and recreate parts of it under simulated annealing."""

import math
from collections.abc import Callable

import numpy as np

from .basics import add, chance, clear, copy_changes, copy_state
from .compiled import by_reference, cached, kernel, source_version
from .costs import price_balance, price_work, worsening
from .placing import place
from .records import ANNEAL, FILL, NEVER, Search
from .restoring import restore
from .ruin import left_begun, ruin
from .stretching import relieve, stretch
from .timing import settle

BATCH = 16  # iterations that share a seed; a run may pause between batches without changing its course
UNBOUNDED = float(NEVER) * NEVER / 2
FORBIDDING = 1e13
ALL_LEADS = 12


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
    np.random.seed(run.seed & 0xFFFFFFFF)
    if run.stage == FILL:
        copy_state(s, s.best, s.now)
        copy_state(s, s.best, s.accepted)
        _fill(s)
    else:
        _take_stock(s)
    copy_state(s, s.now, s.accepted)
    copy_state(s, s.now, s.best)


@kernel
def _take_stock(s: Search) -> None:
    """Time and price the empty schedule, with all that can be restored of a previous one."""
    for slot in range(len(s.duties)):
        add(s.stale, len(s.duties) - 1 - slot)
    restore(s)
    for work in range(len(s.jobs)):
        price_work(s, work)
    price_balance(s)


@kernel
def _fill(s: Search) -> None:
    """Place as much of each queued work as fits, in the queue's order, and move nothing else."""
    totals = s.now.totals[0]
    clear(s.ruined)
    leeway, s.run.leeway = s.run.leeway, 0
    for n in range(s.queue.size[0]):
        work = s.queue.items[n]
        count = s.now.outcomes[work].count
        if s.now.outcomes[work].finished or (count and left_begun(s, work, count)):
            continue
        for attempt in range(4):
            s.task.thrift, s.task.rate = 1.0, 0.45
            s.task.noise, s.task.blink = 0.3 * (attempt > 0), 0.1 * attempt
            place(s, work, count, UNBOUNDED, ALL_LEADS)
            price_balance(s)
            if not totals.excess and not totals.overrun:
                copy_changes(s, s.now, s.accepted)
                break
            copy_changes(s, s.accepted, s.now)
    s.run.leeway = leeway


@kernel
def _iterate(s: Search) -> None:
    run, totals, knobs = s.run, s.now.totals[0], s.knobs
    progress = min(1.0, max(run.elapsed, run.iteration / run.limit))
    _set_leeway(s, progress)
    temperature = run.scale * knobs[9] * (knobs[10] / knobs[9]) ** progress
    for _ in range(int(knobs[11])):
        if not s.terms.replanning and stretch(s):
            _judge(s, -0.2 * temperature * math.log(1 - chance()), True)
    allowance = -temperature * math.log(1 - chance())
    ruin(s)
    _judge(s, allowance, _recreate(s, allowance))
    run.penalty = min(knobs[13], max(knobs[12], run.penalty * (1 + knobs[14] if totals.trouble else 1 - knobs[14])))
    if run.squeezing:
        _adapt_prices(s)


@kernel
def _set_leeway(s: Search, progress: float) -> None:
    run, totals, best = s.run, s.now.totals[0], s.best.totals[0]
    if progress < s.knobs[32] or (not totals.overrun and totals.trouble <= best.trouble):
        run.last_valid = progress
    if not run.squeezed and progress >= s.knobs[32]:
        run.squeezed, run.squeezing = True, best.trouble > 0
        _allow(s, int(s.knobs[19]) * run.squeezing)
    if run.squeezing and (progress > s.knobs[33] or progress - run.last_valid > s.knobs[34]):
        run.squeezing = False
        _allow(s, 0)


@kernel
def _allow(s: Search, leeway: int) -> None:
    s.run.leeway = leeway
    for day in range(s.terms.days):
        s.overrun_prices[day] = 5.0 if leeway else FORBIDDING
    for slot in range(len(s.duties)):
        add(s.stale, slot)
    settle(s)
    copy_changes(s, s.now, s.accepted)


@kernel
def _adapt_prices(s: Search) -> None:
    knobs = s.knobs
    easing = 1 - knobs[20] * (knobs[31] if s.now.totals[0].overrun else knobs[21])
    for day in range(s.terms.days):
        step = 1 + knobs[20] if s.now.overruns[day] else easing
        s.overrun_prices[day] = min(1e6, max(knobs[22], s.overrun_prices[day] * step))


@kernel
def _recreate(s: Search, allowance: float) -> bool:
    """Place the queue; give up as soon as the result can no longer be accepted."""
    totals, knobs = s.now.totals[0], s.knobs
    s.task.noise, s.task.blink = knobs[15] * (chance() < 0.5), knobs[16]
    for n in range(s.queue.size[0]):
        work = s.queue.items[n]
        job, excess = s.jobs[work], totals.excess
        budget = allowance - worsening(s) + knobs[17] * (not job.small) + 1
        if excess or (totals.overrun and not s.run.squeezing) or s.steps[job.last_phase].optional:
            budget = UNBOUNDED
        s.task.stretch = chance() * (chance() < knobs[23])
        s.task.share = chance() if chance() < knobs[26] else 0.0
        s.task.blink = knobs[25] * chance() if not job.small and chance() < knobs[24] else knobs[16]
        s.task.thrift = 1 - knobs[27] * chance() * (s.task.noise > 0)
        s.task.rate = 0.45 + knobs[29] * chance() ** 2
        leads = s.terms.teams if job.small and job.crew_size == 1 else int(knobs[18])
        if not place(s, work, s.holes[work].index, budget, leads) or totals.excess > excess:
            return False
    if not s.terms.replanning or totals.excess:
        relieve(s)
    return True


@kernel
def _judge(s: Search, allowance: float, complete: bool) -> None:
    """Accept the changes if they keep every rule and cost no more than the allowance; else undo them."""
    now, best = s.now.totals[0], s.best.totals[0]
    if complete and not now.excess:
        price_balance(s)
        better = now.trouble < best.trouble or (now.trouble == best.trouble and now.cost < best.cost - 1e-6)
        if better and not now.overrun:
            copy_state(s, s.now, s.best)
            s.run.improved = s.run.iteration
        if worsening(s) <= allowance:
            s.run.accepts += 1
            copy_changes(s, s.now, s.accepted)
            return
    s.run.broken += now.excess > 0
    copy_changes(s, s.accepted, s.now)
