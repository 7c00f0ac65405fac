"""The optimiser: one search for teams, days, splits, the order of stops and clock times.

`solving` is the way in, and docs/optimiser.md has a map of the modules.
"""

from .solving import optimise

__all__ = ["optimise"]
