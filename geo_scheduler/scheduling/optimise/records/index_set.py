"""A set of small indices that remembers their order, and allocates nothing once it is made."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..compiling import kernel


class IndexSet(NamedTuple):
    """The members are `items[:size[0]]`. The size is an array because a tuple's own fields cannot change."""

    items: NDArray[np.int64]
    has: NDArray[np.bool_]  # by index
    size: NDArray[np.int64]


def new_index_set(capacity: int) -> IndexSet:
    """Return an empty set for the indices below `capacity`."""
    return IndexSet(np.zeros(capacity, np.int64), np.zeros(capacity, np.bool_), np.zeros(1, np.int64))


@kernel
def add(indices: IndexSet, index: int) -> bool:
    """Add an index, and return whether it is new to the set."""
    if indices.has[index]:
        return False
    indices.has[index] = True
    indices.items[indices.size[0]] = index
    indices.size[0] += 1
    return True


@kernel
def clear(indices: IndexSet) -> None:
    for n in range(indices.size[0]):
        indices.has[indices.items[n]] = False
    indices.size[0] = 0
