"""One iteration: a few stretches and then a ruin and recreate, each kept or undone by simulated annealing."""

import math

from ..chance import chance, pick
from ..compiling import AUDIT, kernel
from ..evaluate.audit import audit, audit_settled
from ..evaluate.route_costs import price_balance, worsening
from ..evaluate.undo import accept_move, copy_solution, undo_move
from ..records import UNAFFORDABLE, Data, Run, Search, Style, Totals
from ..recreate.insertion import insert
from ..recreate.stretching import relieve_overtime, stretch_by_chance
from ..ruin import ruin
from .cooling import cool

STRETCHES = 2  # tried in each iteration
STRETCH_TEMPERATURE = 0.2  # as a share of a ruin's, since a stretch changes so little
SAME_COST = 1e-6  # a smaller difference is only rounding

# An insertion may pass its budget by what moving minutes between its pieces may yet save.
SMALL_WORK_RELIEF = 1.0
LARGE_WORK_RELIEF = 20.0
NO_BUDGET = UNAFFORDABLE / 2  # allows all that is possible

# The styles of insertion
LEADS = 3  # the teams tried as the lead of a large work; a small one tries them all
NOISY = 0.5  # the chance that a whole recreate has noise
MOST_NOISE = 0.8  # the share of a detour, or of overtime, that it may forgive
USUAL_BLINK = 0.01
BLINKERED = 0.5  # the chance that a large work overlooks many gaps
MOST_BLINK = 0.4
ODD_SPLIT = 0.3  # the chance of trying a piece of any length
OVERLONG_SPLIT = 0.5  # the chance of otherwise trying one that overruns, in a squeeze
DISPLACING_BREAK = 0.15  # the chance that a work with a start window is let take the break's place
MOST_PULL_MARGIN = 6  # days
LATER_GROUP = 0.6  # the chance that a shared outage passes over some of its first days
LEAST_PROGRESS_VALUE = 0.45
PROGRESS_VALUE_RANGE = 2


@kernel
def iterate(search: Search) -> None:
    """Try a few moves.

    Writes all three solutions, the temperature and the penalties. Assumes, and leaves it so, that the current solution
    is timed and priced and is the same as the accepted one.
    """
    cool(search)
    if not search.data.base.replanning:  # there, a stretch would change pieces that need no care
        for _ in range(STRETCHES):
            if stretch_by_chance(search):
                _judge(search, STRETCH_TEMPERATURE * _draw_threshold(search.run))
    threshold = _draw_threshold(search.run)
    ruin(search)
    if _recreate(search, threshold):
        _judge(search, threshold)
    else:
        undo_move(search)
    if AUDIT:
        audit_settled(search)


@kernel
def _draw_threshold(run: Run) -> float:
    """Return how much worse the next move may make things. Knowing it first lets a move give up early."""
    return -run.temperature * math.log(1 - chance())


@kernel
def _recreate(search: Search, threshold: float) -> bool:
    """Insert the queued works. Return False, leaving holes, as soon as the result can no longer be accepted."""
    data = search.data
    queue = search.ruin.queue
    totals = search.current.totals[0]
    noise = MOST_NOISE if chance() < NOISY else 0.0
    for n in range(queue.size[0]):
        work = queue.items[n]
        hole = search.ruin.holes[work]
        time_warp = totals.time_warp
        _draw_style(data, search.insertion.style, work, hole.barred_day, noise)
        if not insert(search, work, hole.index, _budget(search, work, threshold)) or totals.time_warp > time_warp:
            return False
    if not data.base.replanning:
        relieve_overtime(search)
    return True


@kernel
def _budget(search: Search, work: int, threshold: float) -> float:
    """Return the most that inserting a work may cost, if the move is to have a chance of being accepted."""
    work_data = search.data.works[work]
    totals = search.current.totals[0]
    # A removal can make a route longer, where a detour was quicker than the direct road. Inserting may mend that.
    broken = totals.time_warp > 0 or (totals.overrun > 0 and not search.penalties.overrun_allowed)
    # The price of an optional work's path has a reward in it, and so is no guide.
    # Nor is that of a work which others wait for, which has a guess at their lateness.
    if broken or search.data.phases[work_data.last_phase].optional or work_data.held_up_tardiness:
        return NO_BUDGET
    relief = SMALL_WORK_RELIEF if work_data.small else LARGE_WORK_RELIEF
    return threshold - worsening(search) + relief


@kernel
def _draw_style(data: Data, style: Style, work: int, barred_day: int, noise: float) -> None:
    """Vary how a work is inserted: the way that is cheapest for it may leave no room for the next."""
    small = data.works[work].small
    style.leads = data.base.teams if small else LEADS
    style.barred_day = barred_day
    style.displaces_break = data.base.has_breaks and data.works[work].has_window and chance() < DISPLACING_BREAK
    style.ignores_links = False
    if data.works[work].linked:
        style.pull_margin = pick(MOST_PULL_MARGIN + 1)
        style.group_floor = chance() if chance() < LATER_GROUP else 0.0
    style.noise = noise
    style.overtime_share = 1 - noise * chance()
    style.blink = USUAL_BLINK
    if not small and chance() < BLINKERED:
        style.blink = MOST_BLINK * chance()
    style.split_share = chance() if chance() < ODD_SPLIT else 0.0
    style.overrun_share = chance() if chance() < OVERLONG_SPLIT else 0.0
    style.progress_value = LEAST_PROGRESS_VALUE + PROGRESS_VALUE_RANGE * chance() ** 2


@kernel
def _judge(search: Search, threshold: float) -> None:
    """Accept a complete move if it can be timed and is no more than `threshold` worse; else undo it."""
    if AUDIT:
        audit(search)
    totals = search.current.totals[0]
    if totals.time_warp:
        undo_move(search)
        return
    price_balance(search.data, search.current)
    if not totals.overrun and _is_better(totals, search.best.totals[0]):
        copy_solution(search.data, search.current, search.best)
        search.run.improved_at = search.run.iteration
    if worsening(search) <= threshold:
        accept_move(search)
    else:
        undo_move(search)


@kernel
def _is_better(one: Totals, other: Totals) -> bool:
    if one.tardiness != other.tardiness:
        return one.tardiness < other.tardiness
    return one.cost < other.cost - SAME_COST
