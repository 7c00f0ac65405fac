"""Random numbers that are the same compiled and in plain Python. Each thread has its own sequence."""

import threading

import numpy as np

from .compiling import compiled_as, kernel


class _PerThread(threading.local):
    """Plain Python's generators. NumPy's global one would be shared by the threads, and with the caller."""

    def __init__(self) -> None:
        self.generator = np.random.RandomState()


_plain = _PerThread()


def _reseed_numba(seed: int) -> None:
    np.random.seed(seed)


def _draw_from_numba() -> float:
    return np.random.random()


@compiled_as(_reseed_numba)
def reseed(seed: int) -> None:
    """Restart the sequence from a seed of 32 bits."""
    _plain.generator.seed(seed)


@compiled_as(_draw_from_numba)
def chance() -> float:
    """Return a number from 0 up to 1."""
    return _plain.generator.random()


@kernel
def pick(count: int) -> int:
    """Return one of 0 to `count - 1`."""
    return int(chance() * count)
