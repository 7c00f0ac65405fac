"""The search of one base.

`first_solution` and `restoring` give it somewhere to start. `iteration` then ruins and recreates, as `cooling` allows.
Python calls all of it through `stages.advance`.
"""

from .stages import BATCH, advance

__all__ = ["BATCH", "advance"]
