"""Notes on the hidden, struck-through and merged cells that were read, since a person may mean something by them."""

from collections.abc import Iterator

from geo_scheduler.model import Text

from ..checking.latecomers import is_heading_of
from ..words import listed, spans
from .cells import name_of
from .grid import Grid

_SUMMED = ("hours", "estimated_hours", "quantity")


def marks_noted(grid: Grid) -> Iterator[str]:
    marks = grid.sheet.marks()
    file = grid.sheet.label
    rows = dict(grid.held)
    used = {
        grid.places[place]: place
        for place, name in enumerate(grid.columns)
        if grid.column(place) or any(is_heading_of(late, name) for late in grid.layout.latecomers)
    }
    if hidden := marks.hidden_rows & rows.keys():
        yield Text(
            "{file}: hidden or filtered rows were read too: row {rows}. Delete any that should not count.",
            file=file,
            rows=spans(hidden),
        )
    if struck := {number for number, column in marks.struck if number in rows and column in used}:
        yield Text(
            "{file}: struck-through cells were read like the rest: row {rows}. Delete or cancel what should not count.",
            file=file,
            rows=spans(struck),
        )
    filled = (place for at, place in used.items() if at in marks.hidden_columns and _is_filled(grid, place))
    if headings := [grid.headers[grid.columns[place]] for place in filled]:
        yield Text("{file}: hidden columns were read too: {columns}.", file=file, columns=listed(headings))
    yield from _merged(grid, used)


def _is_filled(grid: Grid, place: int) -> bool:
    return any(name_of(row[place]) for _, row in grid.held)


def _merged(grid: Grid, used: dict[int, int]) -> Iterator[str]:
    """The rows of one work's phases may share its cells, as a matter of course, but not its hours."""
    rows = dict(grid.held)
    key = grid.columns.index("work") if "work" in grid.columns else None
    shared: dict[str, list[int]] = {}
    for span in grid.sheet.marks().merged:
        numbers = [number for number in range(span.top, min(span.bottom, span.top + len(rows)) + 1) if number in rows]
        if span.left not in used or len(numbers) < 2 or not name_of(rows[numbers[0]][used[span.left]]):
            continue
        name = grid.columns[used[span.left]]
        if name in _SUMMED or key is None or len({rows[number][key] for number in numbers} - {""}) > 1:
            shared.setdefault(name, []).extend(numbers)
    for name, numbers in shared.items():
        words = {"file": grid.sheet.label, "column": grid.headers[name], "rows": spans(numbers)}
        if name in _SUMMED:
            yield Text(
                "{file}, column {column}: a merged cell was counted in full for each of its rows: row {rows}. "
                "If it is their sum, unmerge it and give each its share.",
                **words,
            )
        else:
            yield Text("{file}, column {column}: a merged cell holds for each of its rows: row {rows}.", **words)
