"""The p-median problem: the centres that make the total drive to the nearest one least."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

Costs = NDArray[np.float32]
SMALL, RESTARTS = 40_000, 12  # a problem of up to so many cells is searched so many more times


@dataclass
class Medians:
    """`costs[i, j]` is row i's cost with centre j, and `ceiling[i]` its cost with no new centre at all."""

    costs: Costs
    ceiling: Costs
    centres: list[int] = field(default_factory=list)

    def current(self) -> Costs:
        least: Costs = np.column_stack([self.ceiling, self.costs[:, self.centres]]).min(axis=1)
        return least

    def total(self) -> float:
        return float(self.current().sum(dtype=np.float64))

    def grown(self) -> "Medians":
        """Return the solution with one more centre, or this one if no centre would lower the total."""
        gains = (self.current()[:, None] - self.costs).clip(0).sum(axis=0, dtype=np.float64)
        if gains.max(initial=0) <= 0:
            return self
        return self.improved([*self.centres, int(gains.argmax())])

    def improved(self, centres: list[int]) -> "Medians":
        """Return the solution that starts from these centres and exchanges them for as long as that helps."""
        solution = Medians(self.costs, self.ceiling, list(centres))
        while centres and solution._swap():
            pass
        return solution

    def polished(self) -> "Medians":
        """Return the best of this solution and, for a small problem, of those from other seeded starts."""
        if self.costs.size > SMALL or not self.centres:
            return self
        rng, columns = np.random.default_rng(0), self.costs.shape[1]
        starts = (rng.choice(columns, len(self.centres), replace=False).tolist() for _ in range(RESTARTS))
        return min([self, *map(self.improved, starts)], key=Medians.total)

    def _swap(self) -> bool:
        """Make the best exchange of a centre for another column, if one helps (Whitaker's fast interchange)."""
        options = np.column_stack([self.costs[:, self.centres], self.ceiling])
        first, second = np.partition(options, 1, axis=1)[:, :2].T
        rows = np.arange(len(options))
        served_by = csr_array((np.ones(len(rows), np.float32), (options.argmin(axis=1), rows)), options.shape[::-1])
        with_both = np.minimum(self.costs, first[:, None])
        losses = served_by @ (np.minimum(self.costs, second[:, None]) - with_both)
        totals = losses[:-1] + with_both.sum(axis=0, dtype=np.float64)
        leaving, entering = np.unravel_index(totals.argmin(), totals.shape)
        if totals[leaving, entering] >= first.sum(dtype=np.float64) * (1 - 1e-5):
            return False
        self.centres[leaving] = int(entering)
        return True
