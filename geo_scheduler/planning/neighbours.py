"""Which other base could do a work, and whether a schedule leaves it the hours.

These are estimates, by each team's minutes a day. They pick what to suggest or to try, and judge no rule.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date

from geo_scheduler.model import DAY, MIN_PIECE, NO_ROAD, Case, Phase, Problem, Team, TeamDay, Travel, Work, days_between
from geo_scheduler.model.reach import Reach

from .hours import normal_minutes
from .materials import materials_dates

Booking = Counter[tuple[str, date]]  # minutes by team and day, driving included


def other_bases(problem: Problem, travel: Travel, work: Work) -> list[str]:
    """Return the other bases that could do a work, nearest first. One that is started stays where it is."""
    others = [base for base in problem.bases if base != work.base and not work.started]
    reach = Reach(problem)
    able = [base for base in others if can_serve(reach, travel, work, base)]
    return sorted(able, key=lambda base: round_trips(travel, work, base))


def can_serve(reach: Reach, travel: Travel, work: Work, base: str) -> bool:
    """Whether a base has enough teams at once with a work's skills, and each of its sites within their reach."""
    there = replace(work, base=base, crew=())
    for phase in work.phases:
        trip = travel.round_trip(base, work.site_of(phase))
        hours = reach.best_day(there, phase) if trip < NO_ROAD else None
        if hours is None or hours.longest - trip < min(phase.on_site, MIN_PIECE):
            return False
    return bool(work.phases)


def round_trips(travel: Travel, work: Work, base: str) -> int:
    """Return the minutes from a base to each of a work's sites and back."""
    return sum(travel.round_trip(base, site) for site in work.sites)


def at_base(problem: Problem, work: Work, base: str) -> Work:
    """Return a work as another base would have it: with no teams yet, and waiting for that base's stock.

    It gets only what the other works leave of that stock, and a materials date that it has still holds.
    """
    there = replace(work, base=base, crew=())
    if work.name not in problem.materials.needs:
        return there
    works = {name: other for name, other in problem.works.items() if other.base == base}
    works[work.name] = replace(there, materials_date=None)
    supplied = materials_dates(replace(problem, works=works))[work.name]
    if work.materials_date and supplied <= work.materials_date:
        return there
    return replace(there, materials_date=supplied, materials_time=None)


class SpareHours:
    """What a schedule's days leave of each team's hours, overtime included."""

    def __init__(self, case: Case, days: Iterable[TeamDay]) -> None:
        self.case = case
        self.taken = Booking()
        self.last_days: dict[str, date] = {}  # by work
        for day in days:
            self.taken[day.team, day.day] += day.load
            for stop in day.stops:
                self.last_days[stop.work] = max(day.day, self.last_days.get(stop.work, day.day))

    def booking_for(self, work: Work, released: Booking | None = None) -> Booking | None:
        """Return the minutes in which a work's base could do it in time, or None. `released` count as spare too."""
        problem = self.case.problem
        awaited = [name for name in work.after if name in problem.works]
        if any(name not in self.last_days for name in awaited):
            return None
        follows = max((self.last_days[name] for name in awaited), default=None)
        taken = self.taken - released if released else self.taken
        days = days_between(problem.earliest_day(work), min(work.deadline, problem.settings.schedule_until))
        teams = sorted(problem.teams_for(work), key=lambda team: sum(_used(team, day, taken) for day in days))
        for lead in teams:
            crew = [lead, *(team for team in teams if team is not lead)]
            if booking := _Trial(self.case, work, taken).booking_for(crew, follows):
                return booking
        return None

    def book(self, booking: Booking) -> None:
        self.taken.update(booking)


def _used(team: Team, day: date, taken: Booking) -> int:
    """Count an absence as hours taken, so that the teams with the most to spare sort first."""
    return taken[team.name, day] - normal_minutes(team, day)


class _Trial:
    """One crew's attempt at a work, each phase as soon as it can be."""

    def __init__(self, case: Case, work: Work, taken: Booking) -> None:
        self.case = case
        self.work = work
        self.taken = taken
        self.booking = Booking()

    def booking_for(self, crew: Sequence[Team], follows: date | None) -> Booking | None:
        """`follows` is the last day of the works that it comes after."""
        for phase in self.work.phases:
            first = self.case.problem.earliest_day(self.work, phase)
            if follows:
                first = max(first, follows + phase.wait_days * DAY)
            if phase.teams > len(crew) or first > (phase.fixed_date or first):
                return None
            follows = self._book_phase(phase, crew[: phase.teams], phase.fixed_date or first)
            if follows is None:
                return None
        return self.booking

    def _book_phase(self, phase: Phase, teams: Sequence[Team], first: date) -> date | None:
        """Return the phase's last day, or None if the days run out."""
        trip = self.case.travel.round_trip(self.work.base, self.work.site_of(phase))
        left = phase.on_site
        for day in days_between(first, min(self.work.deadline, self.case.problem.settings.schedule_until)):
            room = min(self._spare(team, day, phase) for team in teams) - trip
            whole_day = min(team.calendar.on(day).longest for team in teams) - trip
            is_kept_whole = phase.kept_whole and phase.on_site <= whole_day
            if room >= (left if is_kept_whole else min(left, MIN_PIECE)):
                minutes = min(left, room)
                self.booking.update({(team.name, day): minutes + trip for team in teams})
                left -= minutes
            elif day == phase.fixed_date:
                return None
            if not left:
                return day
        return None

    def _spare(self, team: Team, day: date, phase: Phase) -> int:
        hours = team.calendar.on(day)
        normal = normal_minutes(team, day)
        most = normal + hours.overtime_minutes if normal else 0
        if day == phase.fixed_date and not team.calendar.is_workday(day) and day not in team.absent:
            most = hours.longest
        spare = most - self.taken[team.name, day] - self.booking[team.name, day]
        if day == self.work.deadline and self.work.deadline_time is not None:
            home = self.case.travel.between(self.work.site_of(phase), self.work.base)
            return min(spare, self.work.deadline_time + home - hours.day_start - self.booking[team.name, day])
        return spare
