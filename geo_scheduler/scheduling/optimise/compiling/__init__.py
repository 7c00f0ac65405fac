"""Turning the search into machine code with Numba, and keeping that code on disk."""

from .kernels import AUDIT, PLAIN_PYTHON, by_reference, inlined, kernel
from .program import Program

__all__ = ["AUDIT", "PLAIN_PYTHON", "Program", "by_reference", "inlined", "kernel"]
