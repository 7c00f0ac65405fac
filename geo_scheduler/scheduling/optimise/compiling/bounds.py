"""The audit's check for negative indices.

Numba can check that an index is not too large. But like Python it counts a negative one from the end, and the
search's most likely bad index is NONE, which is -1. So in an audit each `array[i]` of a kernel is rewritten as
`array[checked_index(i)]`.
"""

import ast
import inspect
from collections.abc import Callable
from types import CodeType
from typing import Any


def checked_index(index: int) -> int:
    if index < 0:
        raise IndexError("an index is negative")
    return index


def check_indices(function: Callable[..., Any]) -> None:
    """Rewrite a module-level function in place. Its lines keep their numbers, for tracebacks and debuggers."""
    lines, first_line = inspect.getsourcelines(function)
    module = ast.increment_lineno(ast.parse("".join(lines)), first_line - 1)
    for node in list(ast.walk(module)):
        if isinstance(node, ast.Subscript):
            node.slice = _checked(node.slice)
    compiled = compile(ast.fix_missing_locations(module), function.__code__.co_filename, "exec")
    function.__code__ = next(
        code for code in compiled.co_consts if isinstance(code, CodeType) and code.co_name == function.__name__
    )
    function.__globals__[checked_index.__name__] = checked_index


def _checked(index: ast.expr) -> ast.expr:
    if isinstance(index, ast.Constant):
        return index
    if isinstance(index, ast.Tuple):
        return ast.Tuple([_checked(part) for part in index.elts], ast.Load())
    call = ast.Call(ast.Name(checked_index.__name__, ast.Load()), [index], [])
    return ast.copy_location(call, index)
