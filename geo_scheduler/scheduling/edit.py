"""A supervisor's own change to a schedule. It is made as asked; the checker says what it breaks."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from geo_scheduler.model import Case, Piece, Schedule, Window


def move_piece(
    case: Case, schedule: Schedule, piece: Piece, *, day: date, teams: Sequence[str], start: int | None = None
) -> Schedule:
    """Move one piece and nothing else. With no `start`, it takes the first gap that all its teams have."""
    others = list(schedule.pieces)
    others.remove(piece)
    moved = replace(piece, day=day, teams=tuple(teams), took_over={})
    rest = case.problem.break_on(case.problem.works[piece.work].base, day)
    begins = _first_gap(case, others, moved) if start is None else rest.to_working(start)
    moved = replace(moved, start=rest.to_clock(begins), end=rest.to_clock(begins + piece.minutes, ending=True))
    return replace(schedule, pieces=tuple(sorted([*others, moved], key=lambda piece: piece.when)))


def _first_gap(case: Case, others: list[Piece], piece: Piece) -> int:
    work, drive = case.problem.works[piece.work], case.travel.between
    rest, shift = case.problem.break_on(work.base, piece.day), work.phase(piece.phase).shift
    noon = case.problem.bases[work.base].calendar.afternoon_start
    opens = max(rest.to_working(case.problem.teams[team].calendar.day_start) for team in piece.teams)
    asked = shift.earliest if isinstance(shift, Window) else noon * (shift == "afternoon")
    start = max(opens + drive(work.base, work.name), rest.to_working(asked))
    if isinstance(shift, Window):
        start = min(start, rest.to_working(shift.latest))
    for other in sorted(others, key=lambda other: other.when):
        if other.day == piece.day and set(other.teams) & set(piece.teams) and other.start is not None and other.end:
            precedes = other.work == work.name and other.phase < piece.phase
            if precedes or start + piece.minutes + drive(work.name, other.work) > rest.to_working(other.start):
                start = max(start, rest.to_working(other.end) + drive(other.work, work.name))
    return start
