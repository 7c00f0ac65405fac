"""How a breach is told, and what rounding is forgiven."""

from collections.abc import Iterator
from datetime import date

from geo_scheduler.model import Breach, Piece, Text, clock

SLACK = 1  # minutes forgiven at each end of a piece or a day, for rounding to the clock
Found = Iterator[Breach]


def at_piece(rule: int, piece: Piece, words: str, team: str = "") -> Breach:
    message = Text(
        "{work}, phase {phase}, on {day}: {words}", work=piece.work, phase=piece.phase, day=piece.day, words=words
    )
    return Breach(rule, message, piece.work, team or piece.teams[0], piece.day)


def on_day(rule: int, team: str, day: date, words: str) -> Breach:
    return Breach(rule, Text("Team {team}, on {day}: {words}", team=team, day=day, words=words), "", team, day)


def times(start: int, end: int) -> str:
    """Return two clock times as a span, or the one time where they are the same."""
    return clock(start) if start == end else f"{clock(start)}–{clock(end)}"
