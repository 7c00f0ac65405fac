"""Which column names a table's own records: the heading suggests it, and the cells decide."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from typing import NamedTuple

from ..schema.office_headings import CODES, ORDER_NUMBERS
from ..words import fold, gist
from .dates import date_readings

NAMING = (
    *("work", "obra", "trabajo", "site", "name", "nome", "nombre"),
    *("id", "codigo", "code", "os", "no", "numero", "base", "place"),
)
_OUR_OWN = ("work", "obra", "site", "local")
_CODE = re.compile(r"(?=.*\d)[^\W\d_]{1,6}[ ./_-]?\d[\w./-]*|\d{4,}([/-]\d+)?")
_QUANTITY = re.compile(r"\d{1,3}([.,]\d+)?")


class Candidate(NamedTuple):
    """A column, by its place, with its cells in the rows that are no mere layout."""

    place: int
    heading: str
    cells: Sequence[str]

    @property
    def distinct(self) -> int:
        return len(set(self.cells) - {""})

    @property
    def holds_codes(self) -> bool:
        return self._mostly(lambda text: re.search(r"\d", text) and len(text.split()) <= 2)

    @property
    def repeats_words(self) -> bool:
        """Whether it is plainly a kind of job, such as Pruning, under a heading that may as well mean a name."""
        return self.distinct < len(self.cells) and not self.holds_codes and fold(self.heading) not in _OUR_OWN

    @property
    def holds_quantities(self) -> bool:
        return self._mostly(_QUANTITY.fullmatch)

    @property
    def counts_the_rows(self) -> bool:
        """Such numbers change with each export, so they identify nothing."""
        return list(self.cells) == [str(number) for number in range(1, len(self.cells) + 1)]

    def _mostly(self, test: Callable[[str], object]) -> bool:
        return 2 * sum(bool(test(text)) for text in self.cells) > sum(map(bool, self.cells))


def may_name(heading: str) -> bool:
    return fold(heading) in NAMING or gist(heading) in ORDER_NUMBERS or gist(heading) in CODES


def by_heading(free: Mapping[int, str]) -> int | None:
    """Where no heading is the table's own word for its records, take one such as Name or Code."""
    places = {fold(heading): place for place, heading in free.items()}
    return next((places[word] for word in NAMING if word in places), None)


def best_name(
    first: Candidate | None, rivals: Sequence[Candidate], cited: Callable[[], Collection[str]], *, repeats: bool
) -> Candidate | None:
    """Choose between the column that the headings give `first` and its rivals.

    `cited` gives the names that other tables, or the project, already use. With `repeats`, a work has several rows.
    """
    rivals = [one for one in rivals if one.distinct and (_is_order(one) or not one.counts_the_rows or not first)]
    if not rivals:
        return first
    best = max(rivals, key=lambda one: (one.distinct, _is_order(one), -ORDER_NUMBERS.get(gist(one.heading), 0)))
    if first is None:
        return best
    known = cited()
    votes = {one.place: len(set(map(fold, one.cells)) & set(known)) for one in (first, *rivals)}
    if max(votes.values()) > min(votes.values()):
        return max((first, *rivals), key=lambda one: votes[one.place])
    return best if _is_better(best, first, repeats) else first


def _is_order(column: Candidate) -> bool:
    return gist(column.heading) in ORDER_NUMBERS


def _is_better(rival: Candidate, first: Candidate, repeats: bool) -> bool:
    if first.holds_quantities and not rival.holds_quantities and fold(first.heading) in ("work", "trabajo"):
        return _is_order(rival) and not first.counts_the_rows  # in SAP, that word heads the hours
    if not repeats and rival.distinct > first.distinct:
        return rival.holds_codes and (_is_order(rival) or not first.holds_codes)
    is_a_description = fold(first.heading) not in _OUR_OWN and not first.holds_codes
    return is_a_description and _is_order(rival) and rival.holds_codes and rival.distinct >= first.distinct


def by_cells_alone(columns: Sequence[Candidate]) -> Candidate | None:
    """Return the one column of distinct codes, or the first column if it is among several such."""
    coded = [
        one
        for one in columns
        if 1 < one.distinct == len(one.cells)
        and all(_CODE.fullmatch(text) and (text.isdigit() or not date_readings(text)) for text in one.cells)
    ]
    return coded[0] if len(coded) == 1 or (coded and coded[0].place == 0) else None
