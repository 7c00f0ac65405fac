"""Negative indices, which no kernel means to use.

Like Python, Numba counts a negative index from the end. The search's most likely bad index is NONE, which is -1, so
an audit must catch what Numba would let through. Outside an audit, the test that Numba makes at every index is only
a waste of time, and it makes none for an unsigned one. So each `array[i]` is rewritten as `array[through(i)]`.
"""

import ast
import inspect
from collections.abc import Callable
from functools import cache
from types import CodeType, FunctionType
from typing import Any

import numpy as np


def checked_index(index: int) -> int:
    if index < 0:
        raise IndexError("an index is negative")
    return index


def check_indices(function: Callable[..., Any]) -> None:
    """Rewrite a module-level function in place, so that plain Python checks too."""
    function.__code__ = _with_indices_through(function, checked_index)


@cache
def with_unsigned_indices(function: Callable[..., Any]) -> Callable[..., Any]:
    """Return a copy of a module-level function, for the compiler alone."""
    return FunctionType(_with_indices_through(function, np.uint64), function.__globals__)


def _with_indices_through(function: Callable[..., Any], through: Callable[[int], Any]) -> CodeType:
    """The lines keep their numbers, for tracebacks and debuggers."""
    lines, first_line = inspect.getsourcelines(function)
    module = ast.increment_lineno(ast.parse("".join(lines)), first_line - 1)
    for node in list(ast.walk(module)):
        if isinstance(node, ast.Subscript):
            node.slice = _wrapped(node.slice, through.__name__)
    compiled = compile(ast.fix_missing_locations(module), function.__code__.co_filename, "exec")
    function.__globals__[through.__name__] = through
    return next(code for code in compiled.co_consts if isinstance(code, CodeType) and code.co_name == function.__name__)


def _wrapped(index: ast.expr, name: str) -> ast.expr:
    if isinstance(index, ast.Constant):
        return index
    if isinstance(index, ast.Tuple):
        return ast.Tuple([_wrapped(part, name) for part in index.elts], ast.Load())
    return ast.copy_location(ast.Call(ast.Name(name, ast.Load()), [index], []), index)
