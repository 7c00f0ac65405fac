"""Guessing which of a sheet's columns is which of the works table, from its heading and its cells together."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Literal, NamedTuple

from ..reading.cells import name_of
from ..reading.sheet import Cell
from ..reading.ticks import holds_ticks
from ..schema import TABLES
from .clues import CLUES, STRONG, WEAK, is_of_people, is_of_remarks, speaks_for
from .contents import could_be, looks_like

SAMPLED = 200  # rows
MOST, NEARLY_ALL, HARDLY_ANY = 0.5, 0.7, 0.2  # shares of a column's filled cells
DISTINCT = 0.8  # of the works' names; a few may be typed twice
_SAME = {"estimated_hours": "hours", "crew": "lead_team"}  # one of each pair is enough
_IN_EVERY_ROW = ("work", "hours", "deadline", "town", "description")
_NEEDED = ("hours", "estimated_hours", "deadline")  # their faulty cells are to be mended, however many


class Guess(NamedTuple):
    """`column` is empty where the heading names one of ours, but the cells are plainly something else."""

    column: str
    by: Literal["heading", "contents"]


def guess_columns(
    cells: Mapping[str, Sequence[Cell]],
    known: Mapping[str, str],
    settled: Collection[str] = (),
    given: Collection[str] = (),
) -> dict[str, Guess]:
    """Return a guess for each heading of which there is one to make.

    `cells` are by heading. `known` has the column that the reader takes a heading for, and `settled` are
    the headings that someone has answered for, which stand. The columns `given` come from elsewhere.
    """
    rows = min(SAMPLED, max(map(len, cells.values()), default=0))
    filled = {heading: [cell for cell in own[:SAMPLED] if name_of(cell)] for heading, own in cells.items()}
    guesses = {
        heading: Guess("", "contents")
        for heading, column in known.items()
        if heading not in settled and _is_misread(column, filled[heading], known.values())
    }
    unclaimed = {heading: own for heading, own in filled.items() if heading not in {*known, *settled}}
    guesses |= {
        heading: Guess("", "contents")
        for heading, column in known.items()
        if heading not in settled and _has_a_better(column, heading, filled[heading], unclaimed, rows)
    }
    standing = {heading: column for heading, column in known.items() if heading not in guesses}
    taken = {_SAME.get(column, column) for column in (*standing.values(), *given)}
    free = {heading: own for heading, own in filled.items() if own and heading not in {*standing, *settled}}
    has_phases = "phase" in taken
    for _, heading, guess in sorted(_candidates(free, rows, has_phases), key=lambda candidate: -candidate[0]):
        is_a_needless_town = guess == Guess("town", "contents") and bool(taken & {"lat", "address"})
        if heading in free and guess.column not in taken and not is_a_needless_town:
            guesses[heading] = guess
            taken.add(guess.column)
            del free[heading]
    return guesses


def _is_misread(column: str, cells: Sequence[Cell], others: Collection[str]) -> bool:
    """Such as a list of materials under "Materials", which the reader takes for the day that they come."""
    if len(cells) < 3 or column in _NEEDED:
        return False
    if column == "work":
        return "phase" not in others and _distinct(cells) < MOST
    is_free_text = TABLES["works"].offered[column].kind in ("text", "name", "names", "coordinate")
    return not is_free_text and could_be(column, cells) < HARDLY_ANY


def _has_a_better(
    column: str, heading: str, cells: Sequence[Cell], others: Mapping[str, Sequence[Cell]], rows: int
) -> bool:
    """A count of the rows gives way to the orders' numbers, even if one repeats, and man-hours to a duration."""
    is_a_count = column == "work" and [name_of(cell) for cell in cells] == [str(n + 1) for n in range(len(cells))]
    if not is_a_count and not (_SAME.get(column, column) == "hours" and is_of_people(heading)):
        return False
    wanted = Guess(_SAME.get(column, column), "heading")
    rivals = {other: own for other, own in others.items() if len(own) > MOST * rows and not is_of_people(other)}
    found = (other for _, other, guess in _candidates(rivals, rows, has_phases=False) if guess == wanted)
    return any(not is_a_count or looks_like("work", rivals[other]) >= MOST for other in found)


def _distinct(cells: Sequence[Cell]) -> float:
    return len(set(map(name_of, cells))) / len(cells)


def _candidates(free: Mapping[str, Sequence[Cell]], rows: int, has_phases: bool) -> Iterator[tuple[float, str, Guess]]:
    """Yield each pairing that is possible, with its merit. Of two as good, the one further left comes first."""
    for heading, cells in free.items():
        if holds_ticks(heading, list(map(name_of, cells))):
            yield STRONG, heading, Guess("status", "heading")
            continue
        for column in CLUES:
            clue = speaks_for(heading, column)
            if column == "fixed_date" and clue == WEAK and len(cells) > MOST * rows:
                continue  # a day for most works is the office's own plan, and a day for a few is a promise
            if clue < 0 or (column == "work" and not has_phases and _distinct(cells) < DISTINCT):
                continue
            fullness = len(cells) / rows if column in _IN_EVERY_ROW else 1
            likeness = looks_like(column, cells)
            if clue and could_be(column, cells) >= MOST:
                last_resort = STRONG if column == "hours" and is_of_people(heading) else 0
                yield clue + likeness + fullness - last_resort, heading, Guess(column, "heading")
            elif likeness >= NEARLY_ALL and fullness >= MOST and _is_plausible(column, heading, cells):
                yield likeness + fullness / 2 - (column == "town"), heading, Guess(column, "contents")


def _is_plausible(column: str, heading: str, cells: Sequence[Cell]) -> bool:
    """Many things are written as towns are, so those must repeat, under a heading that speaks of nothing else."""
    if column == "town" and (_distinct(cells) >= DISTINCT or any(speaks_for(heading, one) == STRONG for one in CLUES)):
        return False
    return not is_of_remarks(heading)
