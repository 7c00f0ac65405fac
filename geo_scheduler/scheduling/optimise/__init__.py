"""The optimiser: one search for teams, days, splits, the order of stops and clock times.

`solving` is the way in. `encoding`, `previous` and `building` turn a base into the arrays of `records`, and
`decoding` turns them back. The rest is compiled by Numba: `annealing` repeats `ruin` and `placing`, and
`timing` and `costs` judge the result exactly.
"""

from .solving import optimise

__all__ = ["optimise"]
