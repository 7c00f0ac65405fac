"""Marking the functions that are compiled, and the two ways of running them for inspection.

- `NUMBA_DISABLE_JIT=1` runs them as plain Python, for a debugger or a `print`.
- `GEO_SCHEDULER_AUDIT=1` checks every index, and the totals after every move.

Both are read once, on import. They can be combined, and neither changes the schedule that comes out.
"""

import os
from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

from numba import config

from .indices import check_indices, checked_index

PLAIN_PYTHON = bool(vars(config)["DISABLE_JIT"])
AUDIT = os.environ.get("GEO_SCHEDULER_AUDIT", "") not in ("", "0")

F = TypeVar("F", bound=Callable[..., Any])
T = TypeVar("T")


class Kernel(NamedTuple):
    function: Callable[..., Any]
    inline: bool
    stands_for: Callable[..., Any] | None = None  # the plain function that it replaces in compiled code


KERNELS = [Kernel(checked_index, inline=False)]  # all that have been marked


def kernel(function: F, *, inline: bool = False) -> F:
    """Let compiled code call a function. It may not allocate, since references are not counted."""
    if AUDIT:
        check_indices(function)
    KERNELS.append(Kernel(function, inline))
    return function


def inlined(function: F) -> F:
    """Mark a kernel that is so small, and called so often, that the call would be most of its cost."""
    return kernel(function, inline=True)


def compiled_as(twin: F) -> Callable[[F], F]:
    """Mark a function for plain Python alone. Compiled code calls its twin instead."""

    def mark(function: F) -> F:
        KERNELS.append(Kernel(twin, inline=False, stands_for=function))
        return function

    return mark


def by_reference(arrays: T) -> T:
    """Let a named tuple travel between kernels as one pointer, not as hundreds of words.

    In Python it does so already. `shortcuts` supplies the compiled meaning.
    """
    return arrays
