"""What a workspace knows to have happened, as planning needs it. No schedule can change it."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple, Self

from .calendar import DAY, moment_of
from .materials import Count, Shelf
from .reports import Progress, Stop, most_cautious, standing_words
from .review import TeamDay, WorkState
from .schedule import Hold, Piece, Schedule, schedule_of
from .teams import Base, Team
from .works import Status

RECENT = 7 * DAY  # how much of the past a schedule shows, and how long a settled work stays in the tables


class StatusSince(NamedTuple):
    status: Status
    day: date


@dataclass(frozen=True)
class Record:
    """The past of the works that are in the tables.

    `told` and `held` are the stops and reserves that teams had been given when their days began.
    `first_days` has each base's first day that has not begun, and `published` the days given from then on.
    `statuses` leaves out open works. `drawn` is what archived works have taken since each count.
    """

    told: tuple[Piece, ...] = ()
    held: tuple[Hold, ...] = ()
    first_days: Mapping[str, date] = field(default_factory=dict)
    published: tuple[TeamDay, ...] = field(default=(), compare=False)
    reports: tuple[Progress, ...] = ()
    statuses: Mapping[str, StatusSince] = field(default_factory=dict)
    counts: Mapping[Shelf, Count] = field(default_factory=dict)
    drawn: Mapping[Shelf, Decimal] = field(default_factory=dict)
    kept_since: date | None = None  # the first day that it covers; None if nothing was ever published
    revision: str = ""  # changes with the roads, the statuses and the emergencies
    ids: Mapping[str, int] = field(default_factory=dict)  # each work's, which outlasts its name
    archived: tuple[WorkState, ...] = ()  # works that are in the tables only to make an export whole
    exported: frozenset[tuple[tuple[str, str], ...]] = frozenset()  # likewise, the filled cells of `progress` rows
    # The `hours_factor` that each stop was planned with, where that was not 1.
    hour_factors: Mapping[Stop, float] = field(default_factory=dict, compare=False)

    @cached_property
    def told_by_work(self) -> dict[str, list[Piece]]:
        return Schedule(self.told).by_work

    @property
    def ahead(self) -> Schedule:
        """The published schedule, from the first days on."""
        return schedule_of(self.published)

    def at(self, now: datetime, bases: Mapping[str, Base], teams: Iterable[Team]) -> Self:
        """Return the record as of a moment. A base's day begins when the first of its teams may leave."""
        first_days = first_open_days(now, bases, teams)
        for day in self.published:
            calendar = bases[day.base].calendar if day.base in bases else None
            if calendar is None:
                first_days.setdefault(day.base, min(first_days.values(), default=now.date()))
            elif day.leaves is not None and moment_of(day.day, day.leaves) < calendar.local(now):
                first_days[day.base] = max(first_days[day.base], day.day + DAY)
        return self.until(first_days)

    def until(self, first_days: Mapping[str, date]) -> Self:
        """Return the record with the published days before these counted as told. A day never reopens."""
        firsts = {**self.first_days}
        for base, day in first_days.items():
            firsts[base] = max(day, firsts.get(base, day))
        begun = schedule_of(day for day in self.published if day.day < firsts.get(day.base, date.min))
        return replace(
            self,
            told=self.told + begun.pieces,
            held=self.held + begun.holds,
            first_days=firsts,
            published=tuple(day for day in self.published if day.day >= firsts.get(day.base, date.min)),
        )

    def deciding_reports(self) -> tuple[Progress, ...]:
        """Return the one report to plan by on each stop.

        Work done ahead of its day stays apart, as `early`, from any other stop that was then put on that day.
        """
        lengths: dict[Stop, int] = defaultdict(int)
        for piece in self.told:
            lengths[piece.work, piece.phase, piece.day] += piece.minutes
        stops = defaultdict(list)
        for report in self.reports:
            apart = report.early and lengths.get(report.stop, -1) != report.minutes
            stops[report.stop, apart].append(report)
        return tuple(replace(most_cautious(standing_words(own)), early=apart) for (_, apart), own in stops.items())


def first_open_days(now: datetime, bases: Mapping[str, Base], teams: Iterable[Team]) -> dict[str, date]:
    """Return each base's first day that none of its teams can have begun, by its own clock."""
    calendars = defaultdict(list)
    for team in teams:
        calendars[team.base].append(team.calendar)
    days = {}
    for name, base in bases.items():
        local = base.calendar.local(now)
        opens = min(calendar.on(local.date()).day_start for calendar in calendars[name] or [base.calendar])
        begins = moment_of(local.date(), opens)
        days[name] = local.date() + DAY * (begins < local)
    return days
