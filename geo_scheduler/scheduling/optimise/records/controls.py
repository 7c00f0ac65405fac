"""What steers a search: its stage, its temperature, and the penalties on what is not wanted."""

# The stages
RESTORE = 0
FILL = 1
ANNEAL = 2


class Penalties:
    """How strict the search is at present. `anneal.cooling` sets them, along with each day's price of overrun."""

    tardiness_price: float
    overrun_allowed: int  # the minutes by which a day may overrun; 0 outside a squeeze


class Run:
    """The annealing's controls and its counters."""

    # Python sets these.
    stage: int
    seed: int
    pause_at: int  # the iteration at which to return to Python
    limit: int  # the iteration at which the search ends
    patience: int  # it ends sooner after so many iterations with no better solution
    cycle_unit: int  # the iterations of which the lengths of cycles are multiples
    typical_drive: float  # the minutes of which temperatures and prices are multiples
    elapsed: float  # the share of the time that has passed

    # The search keeps these.
    iteration: int
    improved_at: int  # the iteration that found the best solution
    temperature: float
    recent_tardiness: float  # a moving mean of what could be avoided
    past_opening: bool
    tight: bool  # some work was still later than it need be after the opening

    # These describe the cycle in hand.
    cycle_start: int
    cycle_end: int
    cycle_elapsed: float  # `elapsed` when it began
    first_day: int  # of those that it reheats
    last_day: int
    heat: float  # multiplies its first temperature
    squeezed: bool
