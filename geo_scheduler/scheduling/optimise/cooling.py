"""The course of a search: its temperature, the price of lateness, and when days may overrun.

A search is a series of *cycles*, each an annealing that ends in a quench. The first takes in the whole
horizon, and on a large case it is the only one. Most later ones reheat some weeks of the best schedule.

Where works are late, a cycle *squeezes*: days may overrun their limits, at a price that rises for as long as
they do. That pushes the overrun from day to day until it meets idle time.
"""

from .basics import add, chance, copy_changes, copy_state, pick
from .compiled import kernel
from .records import Search
from .timing import LEEWAY, settle

# Iterations, as multiples of `run.cycle`, and shares of a cycle
WHOLE_CYCLE, PARTIAL_CYCLE = 8.0, 1.5
STARTING_OVER = 0.08  # the chance that a later cycle takes in the whole horizon too
OPENING, QUENCH, LAST_SQUEEZE = 0.06, 0.85, 0.94
# Temperatures and prices of a unit of trouble, as multiples of `run.scale`
HOT, COLD = 0.6, 0.04
HOT_SQUEEZING, COLD_SQUEEZING = 1.2, 0.3
FROZEN = 0.005
LENIENT, STRICT, RIGID = 0.2, 5.0, 1000.0
PRESSURE = 100.0  # the price of all the trouble there is: the less is left, the dearer each unit
# Prices of a minute's overrun
CHEAPEST, DEAREST, FORBIDDING = 3.0, 1e6, 1e13
RISE, EASING = 1.002, 0.9994


@kernel
def cool(s: Search) -> None:
    """Set the temperature and the prices for the next iteration."""
    run = s.run
    if run.iteration >= run.cycle_end:
        _begin_cycle(s)
    by_count = (run.iteration - run.cycle_start) / (run.cycle_end - run.cycle_start)
    progress = min(1.0, max(by_count, (run.elapsed - run.cycle_elapsed) / (1.001 - run.cycle_elapsed)))
    if not run.opened and progress >= OPENING:
        run.opened, run.tight = True, s.best.totals[0].trouble > s.terms.inevitable
        allow_overrun(s, run.tight)
    if run.leeway and progress > (LAST_SQUEEZE if s.now.totals[0].overrun else QUENCH):
        allow_overrun(s, False)
    hot, cold = (HOT_SQUEEZING * run.heat, COLD_SQUEEZING) if run.squeezed else (HOT * run.heat, COLD)
    run.trouble += (max(0, s.now.totals[0].trouble - s.terms.inevitable) - run.trouble) / 200
    if progress < QUENCH:
        run.temperature = run.scale * _between(hot, cold, progress / QUENCH)
        run.penalty = run.scale * max(_between(LENIENT, STRICT, progress), PRESSURE / (1 + run.trouble))
    else:
        run.temperature = run.scale * _between(cold, FROZEN, (progress - QUENCH) / (1 - QUENCH))
        run.penalty = run.scale * RIGID
    for day in range(s.terms.days if run.leeway else 0):
        price = s.overrun_prices[day] * (
            RISE if s.now.overruns[day] else EASING if s.now.totals[0].overrun else 1 / RISE
        )
        s.overrun_prices[day] = min(DEAREST, max(CHEAPEST, price))


@kernel
def _between(first: float, last: float, share: float) -> float:
    return float(first * (last / first) ** share)


@kernel
def _begin_cycle(s: Search) -> None:
    run, days, first = s.run, s.terms.days, not s.run.iteration
    run.cycle_start, run.cycle_elapsed, run.squeezed = run.iteration, run.elapsed, False
    whole = first or chance() < STARTING_OVER
    run.cycle_end = min(run.limit, run.iteration + int(run.cycle * (WHOLE_CYCLE if whole else PARTIAL_CYCLE)))
    width = days if whole or days < 14 else int(days * (0.3 + 0.3 * chance()))
    run.first_day = max(0, min(days - width, pick(days + width // 2) - width * 3 // 4))
    run.last_day = run.first_day + width - 1
    run.heat = 1.0 if whole else 0.5 + chance()
    resume_from_best(s)
    allow_overrun(s, not first and (run.tight or chance() < 0.25))


@kernel
def resume_from_best(s: Search) -> None:
    copy_state(s, s.best, s.now)
    copy_state(s, s.best, s.accepted)


@kernel
def allow_overrun(s: Search, allowed: bool) -> None:
    """Begin or end a squeeze. Every route is timed again, since the latest starts depend on it."""
    s.run.leeway = LEEWAY * allowed
    s.run.squeezed |= allowed
    for day in range(s.terms.days):
        s.overrun_prices[day] = CHEAPEST if allowed else FORBIDDING
    for slot in range(len(s.duties) - 1, -1, -1):
        add(s.stale, slot)
    settle(s)
    copy_changes(s, s.now, s.accepted)
