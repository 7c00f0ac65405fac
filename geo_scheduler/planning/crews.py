"""Which teams a work has had."""

from collections.abc import Iterable

from geo_scheduler.model import Piece


def nested(a: Iterable[str], b: Iterable[str]) -> bool:
    """Whether two pieces' teams could be one work's crew: the smaller lies within the larger (rule 3)."""
    a, b = set(a), set(b)
    return a <= b or b <= a


def current_crews(pieces: Iterable[Piece]) -> list[tuple[str, ...]]:
    """Return the teams of a work's pieces, smallest first, but for those that a handover has replaced."""
    crews: list[tuple[str, ...]] = []
    for piece in sorted(pieces, key=lambda piece: piece.when, reverse=True):
        if all(nested(piece.teams, crew) for crew in crews):
            crews.append(piece.teams)
    return sorted(crews, key=len)


def crew_of(pieces: Iterable[Piece]) -> tuple[str, ...]:
    """Return a work's teams in the order of their roles, lead first."""
    return tuple(dict.fromkeys(team for crew in current_crews(pieces) for team in crew))
