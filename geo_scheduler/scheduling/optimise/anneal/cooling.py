"""The course of a search: its temperature, the price of tardiness, and when days may overrun.

A search is a series of *cycles*, each an annealing that ends in a quench. The first takes in the whole
horizon, and on a large case it is the only one. Most later ones reheat some weeks of the best solution.

Where works are late, a cycle *squeezes*: days may overrun their limits, at a price that rises for as long as
they do. That pushes the overrun from day to day until it meets idle time.
"""

from ..chance import chance, pick
from ..compiling import kernel
from ..evaluate.timing import MOST_OVERRUN, retime
from ..evaluate.undo import accept_move, resume_from_best
from ..records import Penalties, Run, Search
from ..records.index_set import add

# The lengths of cycles, as multiples of `run.cycle_unit`
WHOLE_CYCLE = 8.0
PARTIAL_CYCLE = 1.5

# The kinds of later cycle
STARTING_OVER = 0.08  # the chance that one takes in the whole horizon too
SQUEEZING_ANYWAY = 0.25  # the chance that one squeezes although nothing was late
LEAST_HEAT = 0.5  # a partial one's first temperature is multiplied by this, plus up to 1
SHORT_HORIZON = 14  # fewer days are always reheated together
LEAST_WIDTH = 0.3  # the share of the horizon that a partial one reheats
WIDTH_RANGE = 0.3

# The shares of a cycle at which
OPENING_ENDS = 0.06  # the first cycle decides whether to squeeze
QUENCH_BEGINS = 0.85  # and a squeeze ends, once no day overruns
SQUEEZE_MUST_END = 0.94
END_OF_TIME = 1.001  # just past all the time, so that a cycle which begins at the very end has some

# Temperatures, as multiples of `run.typical_drive`
HOT = 0.6
COLD = 0.04
HOT_SQUEEZING = 1.2
COLD_SQUEEZING = 0.3
FROZEN = 0.005

# Prices of a unit of tardiness, as multiples of `run.typical_drive`
LENIENT = 0.2  # as a cycle begins
STRICT = 5.0  # towards its end
RIGID = 1000.0  # in the quench
PRESSURE = 100.0  # the price of all the tardiness there is: the less is left, the dearer each unit
TARDINESS_MEMORY = 200  # the iterations over which that is averaged

# Prices of a minute's overrun, and what an iteration multiplies a day's by
CHEAPEST_OVERRUN = 3.0
DEAREST_OVERRUN = 1e6
FORBIDDEN_OVERRUN = 1e13  # outside a squeeze
RISE = 1.002  # while that day overruns
EASING = 0.9994  # while only other days do
FALL = 1 / RISE  # while none does


@kernel
def cool(search: Search) -> None:
    """Set the temperature and the penalties for the next iteration.

    Reads the count of iterations and the time elapsed, and goes by whichever is further on. A new cycle resumes from
    the best solution, and a squeeze that begins or ends times the current one again. Assumes that no move is in hand.
    """
    run = search.run
    if run.iteration >= run.cycle_end:
        _begin_cycle(search)
    by_count = (run.iteration - run.cycle_start) / (run.cycle_end - run.cycle_start)
    by_clock = (run.elapsed - run.cycle_elapsed) / (END_OF_TIME - run.cycle_elapsed)
    share = min(1.0, max(by_count, by_clock))

    least_tardiness = search.data.base.least_tardiness
    totals = search.current.totals[0]
    if not run.past_opening and share >= OPENING_ENDS:
        run.past_opening = True
        run.tight = search.best.totals[0].tardiness > least_tardiness
        set_squeeze(search, run.tight)
    squeeze_ends = SQUEEZE_MUST_END if totals.overrun else QUENCH_BEGINS
    if search.penalties.overrun_allowed and share > squeeze_ends:
        set_squeeze(search, False)

    avoidable = max(0, totals.tardiness - least_tardiness)
    run.recent_tardiness += (avoidable - run.recent_tardiness) / TARDINESS_MEMORY
    _set_temperature(run, search.penalties, share)
    if search.penalties.overrun_allowed:
        _adjust_overrun_prices(search)


@kernel
def _set_temperature(run: Run, penalties: Penalties, share: float) -> None:
    """Set the temperature, and the price of tardiness, for a share of the cycle."""
    hot = (HOT_SQUEEZING if run.squeezed else HOT) * run.heat
    cold = COLD_SQUEEZING if run.squeezed else COLD
    if share < QUENCH_BEGINS:
        temperature = _between(hot, cold, share / QUENCH_BEGINS)
        price = max(_between(LENIENT, STRICT, share), PRESSURE / (1 + run.recent_tardiness))
    else:
        temperature = _between(cold, FROZEN, (share - QUENCH_BEGINS) / (1 - QUENCH_BEGINS))
        price = RIGID
    run.temperature = run.typical_drive * temperature
    penalties.tardiness_price = run.typical_drive * price


@kernel
def _between(first: float, last: float, share: float) -> float:
    """Interpolate geometrically."""
    return float(first * (last / first) ** share)


@kernel
def _adjust_overrun_prices(search: Search) -> None:
    otherwise = EASING if search.current.totals[0].overrun else FALL
    for day in range(search.data.base.days):
        factor = RISE if search.current.overruns[day] else otherwise
        search.overrun_prices[day] = min(DEAREST_OVERRUN, max(CHEAPEST_OVERRUN, search.overrun_prices[day] * factor))


@kernel
def _begin_cycle(search: Search) -> None:
    run = search.run
    days = search.data.base.days
    is_first = run.iteration == 0
    is_whole = is_first or chance() < STARTING_OVER
    length = WHOLE_CYCLE if is_whole else PARTIAL_CYCLE
    run.cycle_start = run.iteration
    run.cycle_end = min(run.limit, run.iteration + int(run.cycle_unit * length))
    run.cycle_elapsed = run.elapsed

    width = days
    if not is_whole and days >= SHORT_HORIZON:
        width = int(days * (LEAST_WIDTH + WIDTH_RANGE * chance()))
    # The draw overhangs both ends of the horizon, so that its first and last days get their share of cycles.
    first_day = pick(days + width // 2) - width * 3 // 4
    run.first_day = max(0, min(days - width, first_day))
    run.last_day = run.first_day + width - 1
    run.heat = 1.0 if is_whole else LEAST_HEAT + chance()

    resume_from_best(search)
    run.squeezed = False
    set_squeeze(search, not is_first and (run.tight or chance() < SQUEEZING_ANYWAY))


@kernel
def set_squeeze(search: Search, squeezing: bool) -> None:
    """Begin or end a squeeze. Every route is timed again, since the latest starts depend on it."""
    search.run.squeezed |= squeezing
    search.penalties.overrun_allowed = MOST_OVERRUN if squeezing else 0
    for day in range(search.data.base.days):
        search.overrun_prices[day] = CHEAPEST_OVERRUN if squeezing else FORBIDDEN_OVERRUN
    for slot in range(len(search.data.team_days) - 1, -1, -1):  # the last added is timed first
        add(search.changes.untimed, slot)
    retime(search)
    accept_move(search)
