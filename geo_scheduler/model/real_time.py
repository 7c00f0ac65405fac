"""Pieces on one clock, so that those of different days and of bases in different time zones can be compared."""

from datetime import date, datetime

from .calendar import minute_of
from .problem import Problem
from .schedule import Piece
from .timeline import Limits, limits_of


def base_limits(problem: Problem, base: str, day: date) -> Limits:
    """Return a base's own day, with no break and nobody away."""
    calendar = problem.bases[base].calendar if base in problem.bases else problem.settings.calendar
    return Limits(calendar.on(day), day, calendar.afternoon_start, None)


def instants_of(problem: Problem, piece: Piece) -> tuple[datetime, datetime] | None:
    """Return when a piece of one of the problem's works starts and ends, if it has clock times."""
    if team := problem.teams.get(piece.teams[0]):
        return limits_of(problem, team, piece.day, [piece]).instants(piece)
    return base_limits(problem, problem.works[piece.work].base, piece.day).instants(piece)


def start_of(problem: Problem, piece: Piece) -> datetime:
    """Return a key that puts the pieces of all bases in order of time. One with no clock times is first in its day."""
    team = problem.teams.get(piece.teams[0])
    limits = base_limits(problem, team.base if team else "", piece.day)
    return limits.instant(limits.steady(piece.start or 0))


def minute_at(problem: Problem, base: str, day: date, instant: datetime) -> int:
    """Return an instant as a time of a base's day. It is negative if it comes before that day's midnight."""
    return minute_of(day, base_limits(problem, base, day).calendar.local(instant))


def end_as_seen_from(problem: Problem, piece: Piece, other: Piece) -> int | None:
    """Return a piece's end on the clock and the day of another piece."""
    instants = instants_of(problem, piece)
    return instants and minute_at(problem, problem.works[other.work].base, other.day, instants[1])
