"""Random numbers that are the same compiled and in plain Python. Each thread has its own sequence."""

import threading

import numpy as np

from .compiling import PLAIN_PYTHON, kernel


class _PerThread(threading.local):
    """Plain Python's generators. NumPy's global one would be shared by the threads, and with the caller."""

    def __init__(self) -> None:
        self.generator = np.random.RandomState()


_plain = _PerThread()


@kernel
def reseed(seed: int) -> None:
    """Restart the sequence from a seed of 32 bits."""
    if PLAIN_PYTHON:
        _plain.generator.seed(seed)
    else:
        np.random.seed(seed)


@kernel
def chance() -> float:
    """Return a number from 0 up to 1."""
    if PLAIN_PYTHON:
        return _plain.generator.random()
    return np.random.random()


@kernel
def pick(count: int) -> int:
    """Return one of 0 to `count - 1`."""
    return int(chance() * count)
