"""Arrays of NumPy records, whose fields are those that a class annotates."""

from typing import Any, Protocol, TypeVar, cast

import numpy as np

R = TypeVar("R")


class Rows(Protocol[R]):
    """An array of records."""

    def __getitem__(self, index: int | tuple[int, int]) -> R: ...
    def __setitem__(self, index: int | tuple[int, int], record: R) -> None: ...
    def __len__(self) -> int: ...


def _dtype(record: type) -> np.dtype[Any]:
    kinds = {int: np.int64, float: np.float64, bool: np.bool_}
    return np.dtype([(name, kinds[kind]) for name, kind in record.__annotations__.items()], align=True)


def rows(record: type[R], *shape: int) -> Rows[R]:
    """Return an array of records that are all zero."""
    return cast(Rows[R], np.zeros(shape, _dtype(record)).view(np.recarray))


def one(record: type[R]) -> R:
    return rows(record, 1)[0]


def columns(array: Rows[R]) -> Any:
    """Return records as the NumPy array that they are, to be read a field at a time."""
    return array
