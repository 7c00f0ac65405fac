"""Every team's duties in a schedule, and the hours that its absences and its rest leave free on a day."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time
from functools import cached_property
from typing import NamedTuple, Self
from zoneinfo import ZoneInfo

from geo_scheduler.model import DAY, Calendar, Case, Piece, Team, TeamDay, minute_of
from geo_scheduler.model.calendar import MINUTES_A_DAY
from geo_scheduler.model.clock_changes import NOON

from .duty import Duty, Visit, duty_of

REST_REACHES = 2  # the most days between two duties of which one can cut into the other's rest


class Stretch(NamedTuple):
    """Part of a day, on its steady clock or on the world's."""

    start: int
    end: int

    @property
    def minutes(self) -> int:
        return max(0, self.end - self.start)

    def within(self, start: int, end: int) -> "Stretch":
        return Stretch(max(self.start, start), min(self.end, end))


@dataclass(frozen=True)
class Roster:
    """`duties` are by team and date, in order of date, and leave out days with no stops."""

    case: Case
    duties: Mapping[tuple[str, date], Duty]

    @classmethod
    def of(cls, case: Case, days: Sequence[TeamDay]) -> Self:
        teams = case.problem.teams
        out = (day for day in days if day.stops)
        return cls(case, {(day.team, day.day): duty_of(case, teams[day.team], day.day, day.stops) for day in out})

    @cached_property
    def visits(self) -> dict[Piece, Visit]:
        """The steady times of each piece that has any."""
        return {visit.piece: visit for duty in self.duties.values() for visit in duty.visits}

    def real_times(self, piece: Piece) -> Stretch | None:
        """Return a piece's times on the world's clock, to set beside those of other days and time zones."""
        visit = self.visits.get(piece)
        if visit is None:
            return None
        begins = day_begins(self.case.problem.teams[piece.teams[0]].calendar, piece.day)
        return Stretch(begins + visit.start, begins + visit.end)

    def duty(self, team: Team, day: date) -> Duty:
        """Return a team's duty, which may have no stops."""
        return self.duties.get((team.name, day)) or duty_of(self.case, team, day, ())

    def last_return(self, team: Team, day: date) -> int | None:
        """Return when the team was last back before a day, on that day's clock, if that was lately."""
        for earlier in (day - n * DAY for n in range(1, REST_REACHES + 1)):
            duty = self.duties.get((team.name, earlier))
            if duty and duty.is_timed:
                return duty.returns - clocks_apart(team.calendar, earlier, day)
        last = self.case.last_duties.get(team.name)
        if last and 0 < (day - last.day).days <= REST_REACHES:
            returns = team.calendar.steady(last.day, minute_of(last.day, last.returns))
            return returns - clocks_apart(team.calendar, last.day, day)
        return None

    def next_departure(self, team: Team, day: date) -> int | None:
        """Return when the team next leaves after a day, on that day's clock, if that is soon."""
        for later in (day + n * DAY for n in range(1, REST_REACHES + 1)):
            duty = self.duties.get((team.name, later))
            if duty and duty.is_timed:
                return duty.leaves + clocks_apart(team.calendar, day, later)
        return None

    def days_running_before(self, team: Team, day: date) -> int:
        """Return how many days in a row the team is out just before this one, those of the past included."""
        count = self._run(team, day, -1)
        last = self.case.last_duties.get(team.name)
        return count + last.days_running if last and last.day == day - (count + 1) * DAY else count

    def needs_day_off(self, team: Team, day: date) -> bool:
        """Whether going out on a day that is now free would make too many days in a row."""
        running = self.days_running_before(team, day) + 1 + self._run(team, day, 1)
        return (team.name, day) not in self.duties and 0 < team.calendar.max_days_running < running

    def _run(self, team: Team, day: date, step: int) -> int:
        count = 0
        while (team.name, day + (count + 1) * step * DAY) in self.duties:
            count += 1
        return count

    def rested_part(self, team: Team, day: date, hours: Stretch) -> Stretch:
        """Return the part of some hours of a day that keeps the team's rest from the duties before and after."""
        rest = team.calendar.rest_minutes
        back = self.last_return(team, day)
        leaves = self.next_departure(team, day)
        return hours.within(
            hours.start if back is None else back + rest, hours.end if leaves is None else leaves - rest
        )


def clocks_apart(calendar: Calendar, earlier: date, later: date) -> int:
    """Return the minutes by which the steady clock of a day close by is behind an earlier one's."""
    return calendar.steady(earlier, (later - earlier).days * MINUTES_A_DAY + NOON) - NOON


def day_begins(calendar: Calendar, day: date) -> int:
    """Return when a day's steady clock reads zero, on the world's clock, which counts minutes from 1970."""
    noon = datetime.combine(day, time(12), ZoneInfo(calendar.timezone) if calendar.timezone else None)
    return round(noon.timestamp() / 60) - NOON


def hours_of(duty: Duty) -> Stretch:
    return Stretch(duty.opens, duty.closes)


def absences_of(duty: Duty) -> list[Stretch]:
    return [Stretch(duty.steady(start), duty.steady(end)) for start, end in duty.team.away_around(duty.day)]


def present_in(duty: Duty, hours: Stretch) -> Iterator[Stretch]:
    """Yield the parts of these hours in which the team is not absent."""
    start = hours.start
    for absence in [*absences_of(duty), Stretch(hours.end, hours.end)]:
        if (free := hours.within(start, absence.start)).minutes:
            yield free
        start = max(start, absence.end)
