"""What differs between two schedules, and who is affected."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import date
from itertools import zip_longest

from geo_scheduler.model import Piece, Schedule, Text, clock


@dataclass(frozen=True)
class Change:
    """A piece that is new (no `before`), dropped (no `after`), moved, or only retimed."""

    work: str
    phase: int
    before: Piece | None
    after: Piece | None

    @property
    def pieces(self) -> list[Piece]:
        return [piece for piece in (self.before, self.after) if piece]

    @property
    def teams(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(team for piece in self.pieces for team in piece.teams))

    @property
    def day(self) -> date:
        return min(piece.day for piece in self.pieces)

    @property
    def moved(self) -> bool:
        """Whether the day or the teams differ, and not just the clock times."""
        return not (self.before and self.after and _slot(self.before) == _slot(self.after))

    @property
    def message(self) -> str:
        places = [_describe(piece) for piece in self.pieces]
        if not self.before:
            words = Text("new on {place}.", place=places[0])
        elif not self.after:
            words = Text("no longer on {place}.", place=places[0])
        else:
            words = Text("from {old} to {new}.", old=places[0], new=places[1])
        for new, old in self.after.took_over.items() if self.after else ():
            words = Text("{words} Team {new} takes over from team {old}.", words=words, new=new, old=old)
        return Text("{work}, phase {phase}: {words}", work=self.work, phase=self.phase, words=words)


def _describe(piece: Piece) -> Text:
    times = f" {clock(piece.start)}–{clock(piece.end)}" if piece.start is not None and piece.end is not None else ""
    return Text("{day}{times} ({teams})", day=piece.day, times=times, teams=", ".join(piece.teams))


def _slot(piece: Piece) -> tuple[object, ...]:
    return piece.day, frozenset(piece.teams)


def _exact(piece: Piece) -> tuple[object, ...]:
    return *_slot(piece), piece.start, piece.end


def changes(before: Schedule, after: Schedule, since: date | None = None) -> list[Change]:
    """List what has moved, by day. A phase's pieces are paired by day and teams, then in order.

    Args:
        before: The earlier result's `schedule`.
        after: The later one's.
        since: The first day to compare; by default, all are.
    """
    phases: dict[tuple[str, int], tuple[list[Piece], list[Piece]]] = defaultdict(lambda: ([], []))
    for side, schedule in enumerate((before, after)):
        for piece in sorted(schedule.pieces, key=lambda piece: piece.when):
            if piece.day >= (since or date.min):
                phases[piece.work, piece.phase][side].append(piece)
    found = []
    for (work, phase), (old, new) in phases.items():
        _pair_off(old, new, _exact)
        pairs: Iterable[tuple[Piece | None, Piece | None]] = [*_pair_off(old, new, _slot), *zip_longest(old, new)]
        found += [Change(work, phase, *pair) for pair in pairs]
    return sorted(found, key=lambda change: change.day)


def _pair_off(old: list[Piece], new: list[Piece], key: Callable[[Piece], object]) -> list[tuple[Piece, Piece]]:
    """Take out of both lists the pieces that agree in `key`, and return them."""
    pairs = []
    for piece in list(old):
        if twin := next((other for other in new if key(other) == key(piece)), None):
            old.remove(piece)
            new.remove(twin)
            pairs.append((piece, twin))
    return pairs
