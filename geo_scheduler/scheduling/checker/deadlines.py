"""When a work ends, against a deadline that may have a time of day."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date
from math import inf
from typing import NamedTuple, Self

from geo_scheduler.model import Piece, Text, Work, clock, moment_of


class Finish(NamedTuple):
    """The day on which a work's last piece begins, and the clock time at which it ends, if that is known."""

    day: date
    end: int | None = None

    @classmethod
    def of(cls, pieces: Iterable[Piece]) -> Self:
        last = max(pieces, key=lambda piece: (piece.day, piece.end or 0))
        return cls(last.day, last.end)

    @property
    def when(self) -> tuple[date, float]:
        """A key that puts ends in order of time. One with no clock time may take its whole day."""
        return self.day, inf if self.end is None else self.end

    def due(self, work: Work) -> Work:
        """Return a work that has this for its deadline."""
        return replace(work, deadline=self.day, deadline_time=self.end)

    def days_late(self, work: Work) -> int:
        """A night's work belongs to the day on which it began, unless the deadline has a time."""
        if self.day > work.deadline or work.deadline_time is None or self.end is None:
            return max(0, (self.day - work.deadline).days)
        return int(moment_of(self.day, self.end) > moment_of(work.deadline, work.deadline_time))

    def is_by(self, limit: date, work: Work) -> bool:
        """Whether it meets both a last day and the work's own deadline."""
        return self.day <= limit and not self.days_late(work)

    def as_deadline(self, work: Work) -> date | Text:
        """Return the deadline that it would just meet, with a time if the work's has one."""
        if work.deadline_time is None or self.end is None:
            return self.day
        return day_and_time(moment_of(self.day, self.end).date(), self.end)


def day_and_time(day: date, time: int | None) -> date | Text:
    return day if time is None else Text("{day} at {time}", day=day, time=clock(time))
