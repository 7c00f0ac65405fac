"""Arrays of NumPy records, whose fields are those that a class annotates."""

from collections.abc import Sequence
from functools import cache
from typing import Any, Protocol, TypeVar, cast

import numpy as np

R = TypeVar("R")
FIELD_TYPES = {int: np.int64, float: np.float64, bool: np.bool_}


class Rows(Protocol[R]):
    """An array of records. Indexing gives a view: setting a field of the record changes the array."""

    shape: tuple[int, ...]

    def __getitem__(self, index: int | tuple[int, int]) -> R: ...
    def __setitem__(self, index: int | tuple[int, int], record: R) -> None: ...
    def __len__(self) -> int: ...


@cache
def _dtype(record: Any) -> np.dtype[Any]:
    """Return a dtype whose records have their fields as attributes, in Python as they have in compiled code.

    NumPy's own `record` does that too, but ten times more slowly.
    """
    fields = record.__annotations__
    if taken := [name for name in fields if hasattr(np.void, name)]:
        raise TypeError(f"NumPy's records already have {taken}: rename these fields of {record.__name__}")
    attributes = {name: _attribute(name, kind) for name, kind in fields.items()}
    scalar = type(record.__name__, (np.void,), {"__slots__": (), **attributes})
    layout = np.dtype([(name, FIELD_TYPES[kind]) for name, kind in fields.items()], align=True)
    return np.dtype((scalar, layout))


def _attribute(name: str, kind: type) -> property:
    def read(record: np.void) -> Any:
        return kind(record[name])

    def write(record: np.void, value: Any) -> None:
        record[name] = value

    return property(read, write)


def new_rows(record: type[R], *shape: int) -> Rows[R]:
    """Return an array of records that are all zero."""
    return cast(Rows[R], np.zeros(shape, _dtype(cast(Any, record))))


def new_record(record: type[R], **fields: Any) -> R:
    """Return one record with the given fields; the rest are zero."""
    return table(record, [fields])[0]


def table(record: type[R], entries: Sequence[dict[str, Any]]) -> Rows[R]:
    """Return a record for each entry. They all give the same fields, and the rest are zero."""
    result = new_rows(record, len(entries))
    for name in entries[0]:
        cast(Any, result)[name] = [entry[name] for entry in entries]
    return result


def columns(array: Rows[R]) -> Any:
    """Return a view of records that has each field as an array."""
    return cast(Any, array).view(np.recarray)
