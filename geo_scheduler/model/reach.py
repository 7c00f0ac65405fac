"""How long a day the teams can give a work, and so whether its site is within their reach."""

from collections.abc import Sequence
from datetime import date

from .calendar import Calendar
from .geography import NO_ROAD, Travel
from .problem import Problem
from .teams import Team
from .text import Text
from .works import MIN_PIECE, Phase, Work

A_WEEK = [date.fromisocalendar(2001, 1, day) for day in range(1, 8)]


class Reach:
    """The hours of a problem's teams, worked out once for all the works that ask the same of them."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._known: dict[tuple[str, frozenset[str], tuple[str, ...], int], Calendar | None] = {}

    def best_day(self, work: Work, phase: Phase) -> Calendar | None:
        """Return the hours of the longest day that a phase's teams have together, or None if it has no such teams."""
        crew = work.crew[: phase.teams]
        key = work.base, work.skills, crew, phase.teams
        if key not in self._known:
            able = self._problem.teams_for(work)
            days = filter(None, (_day_together(able, crew, phase.teams, day) for day in A_WEEK))
            self._known[key] = max(days, key=_length, default=None)
        return self._known[key]

    def too_far(self, work: Work, travel: Travel) -> Text | None:
        """Say why a work cannot be done, if the longest day leaves a phase too little time on site for one piece."""
        for phase in work.phases:
            day = self.best_day(work, phase)
            round_trip = travel.round_trip(work.base, work.site_of(phase))
            if day and round_trip < NO_ROAD and day.longest - round_trip < min(phase.on_site, MIN_PIECE):
                return Text(
                    "The round trip from {base} takes {trip} h, which leaves too little of its teams' longest day, "
                    "{day} h with overtime. Check its location or travel time, or give it a nearer base or a team "
                    "with a longer day.",
                    base=work.base,
                    trip=round_trip / 60,
                    day=day.longest / 60,
                )
        return None


def _length(hours: Calendar) -> tuple[int, int]:
    return hours.longest, hours.day_minutes


def _day_together(able: Sequence[Team], crew: Sequence[str], count: int, day: date) -> Calendar | None:
    """Return the shortest hours among the settled teams and the best of the others, on one day of the week."""
    hours = {team.name: team.calendar.on(day) for team in able if day.weekday() in team.calendar.workdays}
    if len(hours) < count or not hours.keys() >= set(crew):
        return None
    settled = [hours.pop(name) for name in crew]
    others = sorted(hours.values(), key=_length, reverse=True)
    return min([*settled, *others][:count], key=_length)
