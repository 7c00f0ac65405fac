"""Turning the search into machine code with Numba, and keeping that code on disk."""

from .kernels import AUDIT, by_reference, compiled_as, inlined, kernel
from .program import Program

__all__ = ["AUDIT", "Program", "by_reference", "compiled_as", "inlined", "kernel"]
