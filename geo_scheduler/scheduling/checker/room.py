"""The room that a schedule leaves in a work's teams' days, and whether their rest is what takes it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from geo_scheduler.model import MIN_PIECE, Phase, Team, Text, Window, Work, clock, moment_of

from .duty import Duty
from .roster import Roster, Stretch, day_begins, hours_of, present_in


@dataclass(frozen=True)
class Room:
    """An estimate for one phase. It picks the words for a cause, and judges no rule."""

    roster: Roster
    loads: Mapping[tuple[str, date], int]
    work: Work
    phase: Phase

    def teams_free(self, teams: Iterable[Team], day: date) -> int:
        """Count the teams that could take a piece of the phase, their rest aside."""
        return sum(self._on_site(team, day, resting=False) > 0 for team in teams)

    def supply(self, days: Sequence[date]) -> int:
        """Return the minutes on site that the teams could give the phase on these days."""
        return self._supply(days, resting=True)

    def site_hours(self, day: date) -> Stretch | None:
        """Return when teams with nothing else to do could be on site, on the world's clock, if any works that day."""
        travel = self.roster.case.travel
        present = [team for team in self._teams if team.works_on(day) or day == self.phase.fixed_date]
        if not present:
            return None
        hours = [self._hours(self.roster.duty(team, day)) for team in present]
        begins = day_begins(present[0].calendar, day)
        first = min(own.start for own in hours) + travel.between(self.work.base, self._site)
        last = max(own.end for own in hours) - travel.between(self._site, self.work.base)
        return Stretch(begins + first, begins + last) if first < last else None

    def taken_by_rest(self, days: Sequence[date], minutes: int) -> str | None:
        """Return which team must rest and why, if these days would otherwise have so many minutes on site."""
        if not self._supply(days, resting=True) < minutes <= self._supply(days, resting=False):
            return None
        return next(
            self._why_resting(team, day)
            for day in days
            for team in self._teams
            if self._on_site(team, day, resting=True) < self._on_site(team, day, resting=False)
        )

    @property
    def _site(self) -> str:
        return self.work.site_of(self.phase)

    @property
    def _teams(self) -> list[Team]:
        able = self.roster.case.problem.teams_for(self.work)
        settled = self.work.crew[: self.phase.teams]
        return [team for team in able if team.name in settled or len(settled) < self.phase.teams]

    def _supply(self, days: Sequence[date], *, resting: bool) -> int:
        """A phase is at one site, so a day gives it no more than the last of the teams that it needs has."""
        total = 0
        for day in days:
            rooms = sorted((self._on_site(team, day, resting=resting) for team in self._teams), reverse=True)
            total += sum(rooms[self.phase.teams - 1 : self.phase.teams])
        return total

    def _on_site(self, team: Team, day: date, *, resting: bool) -> int:
        """Return the minutes that a team could spend on the phase, or 0 if they would not make a piece."""
        is_there = team.works_on(day) or (day == self.phase.fixed_date and day not in team.absent)
        if not is_there or (resting and self.roster.needs_day_off(team, day)):
            return 0
        duty = self.roster.duty(team, day)
        longest = duty.calendar.longest
        trip = self.roster.case.travel.round_trip(self.work.base, self._site)
        hours = self._hours(duty)
        if resting:
            hours = self.roster.rested_part(team, day, hours)
        present = max((stretch.minutes for stretch in present_in(duty, hours)), default=0)
        room = min(present, longest - self.loads.get((team.name, day), 0)) - trip
        least = min(self.phase.on_site if self.phase.kept_whole else MIN_PIECE, self.phase.on_site, longest - trip)
        return room if room >= max(1, least) else 0

    def _hours(self, duty: Duty) -> Stretch:
        """Return when the team could be out for the phase: a start time sets that, and a deadline's time ends it."""
        travel = self.roster.case.travel
        out = travel.between(self.work.base, self._site)
        back = travel.between(self._site, self.work.base)
        hours = hours_of(duty)
        if isinstance(shift := self.phase.shift, Window):
            hours = Stretch(duty.steady(shift.earliest) - out, duty.steady(shift.latest) + self.phase.on_site + back)
        if duty.day == self.work.deadline and self.work.deadline_time is not None:
            return hours.within(hours.start, duty.steady(self.work.deadline_time) + back)
        return hours

    def _why_resting(self, team: Team, day: date) -> str:
        if self.roster.needs_day_off(team, day):
            return Text(
                "team {team} needs {day} off, since it may work at most {count} days in a row.",
                team=team.name,
                day=day,
                count=team.calendar.max_days_running,
            )
        duty = self.roster.duty(team, day)
        rest = team.calendar.rest_minutes
        back = self.roster.last_return(team, day)
        if back is not None and back + rest > self._hours(duty).start:
            return Text(
                "team {team} is back from its work at {back} on {day}, and must rest until {until}.",
                team=team.name,
                back=clock(duty.wall(back)),
                day=moment_of(day, duty.wall(back)).date(),
                until=clock(duty.wall(back + rest)),
            )
        leaves = duty.wall(self.roster.next_departure(team, day) or 0)
        return Text(
            "team {team} must rest before it leaves at {time} on {day}.",
            team=team.name,
            time=clock(leaves),
            day=moment_of(day, leaves).date(),
        )
