"""A schedule: every team's pieces and reserves."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from .calendar import Break

if TYPE_CHECKING:
    from .review import TeamDay


class Announced(NamedTuple):
    """The clock times between which customers are told that they may be without power."""

    start: int
    end: int


@dataclass(frozen=True)
class Piece:
    """The part of a phase done in one go, by all its teams, lead first.

    `minutes` is the time on site, less any break. `start` and `end` are minutes after the day's
    midnight (past 1440 for a night's work), or None where the day cannot hold the piece.
    `took_over` maps a team that stands in on a started work to the team that it replaces.

    `breaks` gives each team's break that day, wherever in the day it falls, or None if it has none. A team that it
    leaves out has its break at the usual time. `announced` is set once an outage's window has become a promise.
    `own_site` is its phase's, where that is not its work's.
    """

    work: str
    phase: int
    day: date
    teams: tuple[str, ...]
    minutes: int
    start: int | None = None
    end: int | None = None
    took_over: Mapping[str, str] = field(default_factory=dict, hash=False)
    breaks: Mapping[str, Break | None] = field(default_factory=dict, compare=False)
    announced: Announced | None = field(default=None, compare=False)
    own_site: str = field(default="", compare=False)

    @property
    def site(self) -> str:
        return self.own_site or self.work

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
    breaks: dict[Piece, dict[str, Break | None]] = {}
    for day in days:
        for stop in day.stops:
            known = breaks.setdefault(stop, dict(stop.breaks))
            if day.team in stop.breaks:  # a team's own day has the last word on its break
                known[day.team] = stop.breaks[day.team]
    pieces = [piece if own == piece.breaks else replace(piece, breaks=own) for piece, own in breaks.items()]
    holds = (Hold(day.team, day.day, day.reserve) for day in days if day.reserve)
    return Schedule(tuple(sorted(pieces, key=lambda piece: piece.when)), tuple(holds))
