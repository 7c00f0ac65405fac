"""A supervisor's own change to a schedule. It is made as asked; the checker says what it breaks."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

from geo_scheduler.model import Case, Piece, Pin, Schedule, Tables, Window
from geo_scheduler.model.timeline import Limits, limits_of


@dataclass(frozen=True)
class Edit:
    """Where a piece is to go. With no `start` it takes the first gap.

    With `whole`, the teams that leave it and those that join it change places throughout its work.
    """

    piece: Piece
    day: date
    teams: tuple[str, ...]
    start: int | None = None
    whole: bool = False
    pinned: bool = False

    @property
    def moves(self) -> bool:
        piece = self.piece
        return (self.day, self.teams) != (piece.day, piece.teams) or self.start not in (None, piece.start)

    def on_schedule(self, case: Case, schedule: Schedule) -> Schedule:
        if not self.moves:
            return schedule
        leaving = [team for team in self.piece.teams if team not in self.teams]
        joining = [team for team in self.teams if team not in self.piece.teams]
        swaps = dict(zip(leaving + joining, joining + leaving, strict=True)) if self.whole else {}
        for piece in schedule.by_work[self.piece.work]:
            teams = tuple(swaps.get(team, team) for team in piece.teams)
            if piece == self.piece:
                teams = teams if self.whole else self.teams
                schedule = move_piece(case, schedule, piece, day=self.day, teams=teams, start=self.start)
            elif set(teams) != set(piece.teams) and piece.day >= (schedule.replanned_from or date.min):
                schedule = move_piece(case, schedule, piece, day=piece.day, teams=teams)
        return schedule

    def on_case(self, case: Case) -> Case:
        """Drop any pin that held the piece, and add the new one."""
        pins = [pin for pin in case.problem.pins if not self._held_by(pin.work, str(pin.phase), str(pin.day))]
        pins += [Pin(self.piece.work, self.piece.phase, self.day, self.teams)] * self.pinned
        return replace(case, problem=replace(case.problem, pins=tuple(pins)))

    def on_tables(self, tables: Tables) -> Tables:
        rows = [row for row in tables.rows("pins") if not self._held_by(*map(row.get, ("work", "phase", "date")))]
        if self.pinned:
            work, phase = self.piece.work, str(self.piece.phase)
            rows.append({"work": work, "phase": phase, "date": str(self.day), "teams": ";".join(self.teams)})
        return tables if tuple(rows) == tables.rows("pins") else tables.with_rows("pins", rows)

    def _held_by(self, work: str | None, phase: str | None, day: str | None) -> bool:
        return (work, phase) == (self.piece.work, str(self.piece.phase)) and day in (str(self.piece.day), str(self.day))


def move_piece(
    case: Case, schedule: Schedule, piece: Piece, *, day: date, teams: Sequence[str], start: int | None = None
) -> Schedule:
    """Move one piece and nothing else. With no `start`, it takes the first gap that all its teams have."""
    others = list(schedule.pieces)
    others.remove(piece)
    moved = replace(piece, day=day, teams=tuple(teams), took_over={})
    limits = [limits_of(case.problem, case.problem.teams[team], day) for team in teams]
    last_out = max(limits, key=lambda own: own.opens)
    begins = last_out.later(_first_gap(case, others, moved, last_out) if start is None else start, 0)
    moved = replace(moved, start=begins, end=last_out.later(begins, piece.minutes, ending=True))
    return replace(schedule, pieces=tuple(sorted([*others, moved], key=lambda piece: piece.when)))


def _first_gap(case: Case, others: list[Piece], piece: Piece, limits: Limits) -> int:
    work = case.problem.works[piece.work]
    phase = work.phase(piece.phase)
    drive = case.travel.between
    window = limits.window_of(phase)
    start = max(limits.later(limits.opens, drive(work.base, work.name)), window.earliest)
    if isinstance(phase.shift, Window):  # a set time moves the team's day
        start = min(start, window.latest)
    for other in sorted(others, key=lambda other: other.when):
        if other.day == piece.day and set(other.teams) & set(piece.teams) and other.start is not None and other.end:
            precedes = other.work == work.name and other.phase < piece.phase
            if precedes or limits.between(start, other.start) < piece.minutes + drive(work.name, other.work):
                start = max(start, limits.later(other.end, drive(other.work, work.name)))
    return start
