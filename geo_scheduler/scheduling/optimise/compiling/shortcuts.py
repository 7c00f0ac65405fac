"""Handing the kernels to Numba: with the shortcuts that its internals allow, or else by its public interface alone.

The schedules are the same either way. docs/optimiser.md says what each shortcut saves.
"""

# Numba's extension interface has no type hints.
# mypy: disable-error-code="no-untyped-call"

import warnings
from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

import numba
import numpy as np
from numba.extending import overload, register_jitable
from numpy.typing import NDArray

from .indices import with_unsigned_indices
from .kernels import AUDIT, KERNELS, Kernel, by_reference

TESTED_VERSIONS = {(0, 68)}  # of Numba
PUBLIC_OPTIONS: Any = {"no_cfunc_wrapper": True, "error_model": "numpy", "boundscheck": AUDIT}
UNCOUNTED = {"_nrt": False}  # the private option that stops Numba from counting references to arrays

_registered: set[Callable[..., Any]] = set()


def register_kernels() -> None:
    """Make each kernel known to Numba, if it is not yet."""
    options = kernel_options()
    for kernel in KERNELS:
        if kernel.function not in _registered:
            _register(kernel, options | {"forceinline": kernel.inline})
            _registered.add(kernel.function)


def _register(kernel: Kernel, options: Any) -> None:
    define = overload(kernel.stands_for or kernel.function, jit_options=options, strict=False)
    define(lambda *arguments, **named: kernel.function if AUDIT else with_unsigned_indices(kernel.function))


@cache
def kernel_options() -> Any:
    """Choose the shortcuts, give `by_reference` its compiled meaning, and return the kernels' options."""
    tested = numba.version_info.short in TESTED_VERSIONS
    pointer_to = _working_references(tested)

    def as_pointer(arrays: Any) -> Any:
        return pointer_to(arrays)

    def as_value(arrays: Any) -> Any:
        return arrays

    # It is inlined because a pointer is into the stack of whoever makes it.
    define = overload(by_reference, jit_options=PUBLIC_OPTIONS, inline="always", strict=False)
    define(lambda arrays: as_pointer if pointer_to else as_value)
    if not pointer_to:
        tested_versions = ", ".join(f"{major}.{minor}" for major, minor in sorted(TESTED_VERSIONS))
        warning = f"The optimiser is many times slower with Numba {numba.__version__} than with {tested_versions}."
        warnings.warn(warning, RuntimeWarning, stacklevel=1)
        return PUBLIC_OPTIONS
    return PUBLIC_OPTIONS | UNCOUNTED | _linking_options(tested)


def _working_references(tested: bool) -> Any:
    """Return the maker of pointers, or None if it fails. With an untested Numba, it must first pass a trial."""
    try:
        from .references import pointer_to

        if tested or _passes_trial(pointer_to):
            return pointer_to
    except Exception:  # there is no telling how another Numba fails
        pass
    return None


def _linking_options(tested: bool) -> dict[str, Any]:
    """No trial could show that private methods still mean the same, so only a tested Numba gets this shortcut."""
    if not tested:
        return {}
    try:
        from .linking import KernelCompiler
    except (ImportError, AttributeError):
        return {}
    return {"pipeline_class": KernelCompiler}


class _Inner(NamedTuple):
    numbers: NDArray[np.int64]


class _Outer(NamedTuple):
    source: NDArray[np.int64]
    inner: _Inner


def _passes_trial(pointer_to: Any) -> bool:
    """Return whether a kernel can read and write through a pointer to nested tuples."""

    def copy_second(outer: _Outer) -> None:
        outer.inner.numbers[0] = outer.source[1]

    register_jitable(**PUBLIC_OPTIONS, **UNCOUNTED)(copy_second)
    outer = _Outer(np.arange(2), _Inner(np.zeros(1, np.int64)))
    numba.njit(lambda arrays: copy_second(pointer_to(arrays)))(outer)
    return bool(outer.inner.numbers[0] == outer.source[1])
