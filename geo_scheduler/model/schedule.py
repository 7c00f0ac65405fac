"""A schedule: every team's pieces and reserves."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .review import TeamDay


@dataclass(frozen=True)
class Piece:
    """The part of a phase done in one go, by all its teams, lead first.

    `minutes` is the time on site, less any break. `start` and `end` are minutes after the day's
    midnight (past 1440 for a night's work), or None where the day cannot hold the piece.
    `took_over` maps a team that stands in on a started work to the team that it replaces.
    """

    work: str
    phase: int
    day: date
    teams: tuple[str, ...]
    minutes: int
    start: int | None = None
    end: int | None = None
    took_over: Mapping[str, str] = field(default_factory=dict, hash=False)

    @property
    def when(self) -> tuple[date, int]:
        """A key that puts pieces in order of time; those without clock times keep their order."""
        return self.day, self.start or 0


@dataclass(frozen=True)
class Hold:
    """Minutes of one team's day held for emergencies."""

    team: str
    day: date
    minutes: int


@dataclass(frozen=True)
class Schedule:
    """After replanning, what lies before `replanned_from` is the past, kept as it was.

    `fingerprint` is a key to the input that it was made from, by which a replan knows that nothing has changed.
    """

    pieces: tuple[Piece, ...] = ()
    holds: tuple[Hold, ...] = ()
    replanned_from: date | None = None
    fingerprint: str = field(default="", compare=False, repr=False)

    @cached_property
    def by_work(self) -> dict[str, list[Piece]]:
        """Each scheduled work's pieces, by phase and then in order of time."""
        works = defaultdict(list)
        for piece in sorted(self.pieces, key=lambda piece: (piece.phase, piece.when)):
            works[piece.work].append(piece)
        return dict(works)


def schedule_of(days: Iterable["TeamDay"]) -> Schedule:
    """Return the schedule that these teams' days make up. A joint piece is in it once."""
    days = list(days)
    pieces = dict.fromkeys(stop for day in days for stop in day.stops)
    holds = (Hold(day.team, day.day, day.reserve) for day in days if day.reserve)
    return Schedule(tuple(sorted(pieces, key=lambda piece: piece.when)), tuple(holds))
