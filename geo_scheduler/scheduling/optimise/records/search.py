"""Everything that one annealing of one base holds."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .controls import Penalties, Run
from .data import Data
from .scratch import Changes, InsertionSpace, RuinSpace, TimingSpace
from .solution import Solution


class Search(NamedTuple):
    """Only the kernels that lead a step take all of this. The others take the parts that they use."""

    data: Data

    current: Solution  # the one that moves change
    accepted: Solution  # the same, as it was before the move in hand
    best: Solution  # always valid
    changes: Changes

    run: Run
    penalties: Penalties
    overrun_prices: NDArray[np.float64]  # of a minute, by day

    timing: TimingSpace
    ruin: RuinSpace
    insertion: InsertionSpace
