"""Every day's sheet for `map.html`, where a team with nothing to do takes no room. board.js fills those in."""

from collections import defaultdict
from datetime import date

from geo_scheduler.model import DAY, Team, days_between

from .day_sheet import Data, Sheets
from .page import as_json

_OF_THE_TEAM = ("key", "name", "base", "route", "colour", "ink")


class AllDays:
    """`roster` has what is each team's own, and `idle` each distinct way to spend a day with no stop.

    Teams of one kind, that is of one base and calendar, are idle in the same way but for their absences.
    """

    def __init__(self, sheets: Sheets) -> None:
        self.sheets = sheets
        self.teams = list(sheets.problem.teams.values())
        self.places = {team.name: place for place, team in enumerate(self.teams)}
        self.idle: dict[str, tuple[int, Data]] = {}
        self.kinds: dict[object, tuple[int, Team]] = {}
        self.away: dict[date, set[int]] = defaultdict(set)
        self.roster = [self._enrol(place, team) for place, team in enumerate(self.teams)]

    def _enrol(self, place: int, team: Team) -> Data:
        present = Team(team.name, team.base, team.calendar)
        kind, _ = self.kinds.setdefault((team.base, team.calendar), (len(self.kinds), present))
        parts = (day for start, end in team.part_absences for day in days_between(start.date(), end.date()))
        for day in (*team.absent, *parts):
            for near in (day - DAY, day, day + DAY):  # a shift may run through the night
                self.away[near].add(place)
        row = self.sheets.idle_row(team, self.sheets.days[0])
        return {name: row[name] for name in _OF_THE_TEAM} | {"kind": kind}

    def data(self) -> Data:
        days = [self._day(day) for day in self.sheets.days]
        idle = [row for _, row in self.idle.values()]
        return {"sheets": days, "roster": self.roster, "idle": idle, **self.sheets.geography(days, self.roster)}

    def _day(self, day: date) -> Data:
        """Its `usual` gives each kind's idle row, and `away` that of the teams with an absence, by their places."""
        busy = self.sheets.by_day.get(day, {})
        rows = sorted(self.places[name] for name in busy)
        usual = [self._idle(team, day) for _, team in self.kinds.values()]
        away = {place: self._idle(self.teams[place], day) for place in sorted(self.away[day].difference(rows))}
        return self.sheets.sheet_of(day, [self.teams[place] for place in rows]) | {"usual": usual, "away": away}

    def _idle(self, team: Team, day: date) -> int:
        row = {name: value for name, value in self.sheets.idle_row(team, day).items() if name not in _OF_THE_TEAM}
        return self.idle.setdefault(as_json(row), (len(self.idle), row))[0]
