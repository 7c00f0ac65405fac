"""Rows of a square table, packed so that ten thousand sites fit in memory."""

from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache

SEPARATOR = "\t"
NOT_GIVEN = "?"  # in `travel`, between two sites that came in different imports: the roads decide


class PackedRow(Mapping[str, str]):
    """A row held as one string. `index` gives each column's place, and is shared by the table's rows."""

    def __init__(self, index: Mapping[str, int], text: str) -> None:
        self.index, self.text = index, text

    def __getitem__(self, column: str) -> str:
        place = self.index[column]
        return _split(self.text)[place] if place else self.text.partition(SEPARATOR)[0]

    def __iter__(self) -> Iterator[str]:
        return iter(self.index)

    def __len__(self) -> int:
        return len(self.index)


@lru_cache(maxsize=2)
def _split(text: str) -> list[str]:
    return text.split(SEPARATOR)


def cells_of(row: Mapping[str, str], columns: Sequence[str]) -> list[str]:
    """Return any row's cells in the order of its table's columns."""
    if isinstance(row, PackedRow) and len(row) == len(columns):
        return row.text.split(SEPARATOR)
    return [row.get(column, "") for column in columns]
