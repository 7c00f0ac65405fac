"""Bases and teams. A team has a row for each set of working days that has its own hours."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date
from typing import Any

from geo_scheduler.model import Base, Calendar, Fault, Settings, Tables, Team, Text
from geo_scheduler.model.calendar import LONGEST_UNBROKEN
from geo_scheduler.model.wording import WEEKDAYS as DAY_NAMES

from .. import limits
from ..schema.setting_names import HOURS_OF_A_DAY
from ..schema.tables import OWN_BREAK
from .absences import with_absences
from .calendars import own_calendar, with_break_at, with_weekdays
from .latecomers import heading_of, values_in
from .rows import Report, Row, check_repeats, rows_of


def _given(row: Row, *columns: str) -> dict[str, Any]:
    return {column: value for column in columns if (value := row.get(column)) is not None}


def build_bases(tables: Tables, settings: Settings, shared: Mapping[str, Any], report: Report) -> dict[str, Base]:
    """Return the bases. `shared` holds the calendar settings, since a base's state replaces theirs."""
    bases: dict[str, Base] = {}
    for row in rows_of(tables, "bases", report):
        given = _given(row, "country", "subdivision", "timezone")
        if {"country", "subdivision"} & given.keys():
            inherited = {name: shared[name] for name in ("country", "holidays") if name in shared}
            if given.get("country") == shared.get("country") and "subdivision" in shared:
                inherited["subdivision"] = shared["subdivision"]
            given = inherited | given
        calendar = own_calendar(settings.calendar, given, settings.start, row.fault)
        if name := row.text("base"):
            bases.setdefault(name, Base(name, calendar, row.location, row.extra, row.origin))
    return bases


def build_teams(tables: Tables, settings: Settings, bases: Mapping[str, Base], report: Report) -> dict[str, Team]:
    rows = rows_of(tables, "teams", report)
    by_team: dict[str, list[Row]] = defaultdict(list)
    for row in rows:
        row.known("base", bases, "bases")
        by_team[row.text("team")].append(row)
    if len(by_team) > limits.TEAMS:
        problem = Text("There are more than {limit} teams.", limit=limits.TEAMS)
        report.faults.append(Fault(rows[0].origin.file, None, "", problem, Text("Plan each group of bases by itself.")))
    breaks = _own_breaks(tables, by_team, report)
    teams = {}
    for name, own in by_team.items():
        team = _team(own, bases, settings, breaks.get(name))
        if name:
            teams[name] = team
    return with_absences(teams, tables, settings.start, report)


def _own_breaks(tables: Tables, by_team: Mapping[str, Sequence[Row]], report: Report) -> dict[str, int]:
    starts = values_in(tables, "teams", OWN_BREAK, report.notes)
    if not starts:
        return {}
    heading = heading_of(tables.tables["teams"], OWN_BREAK) or ""
    agreed = {name: _agreed(rows, heading, lambda row: starts.get(row.text(heading))) for name, rows in by_team.items()}
    return {name: start for name, start in agreed.items() if start is not None}


def _team(rows: Sequence[Row], bases: Mapping[str, Base], settings: Settings, break_start: int | None) -> Team:
    first = rows[0]
    cure = Text("Delete or rename one of the two, or give each its own working days.")
    check_repeats([row for row in rows if not row.text("workdays")], ("team",), ("team",), cure)
    shared = rows if any(row.text("workdays") for row in rows) else rows[:1]  # plain duplicates are one fault
    base = _agreed(shared, "base", lambda row: row.get("base")) or first.text("base")
    skills = _agreed(shared, "skills", lambda row: frozenset(row.get("skills", ())) or None) or frozenset()
    calendar = _calendar(rows, bases[base].calendar if base in bases else settings.calendar, settings.start)
    if break_start is not None:
        calendar = with_break_at(calendar, break_start)
    extra = {column: next(filter(None, (row.text(column) for row in rows)), "") for column in first.extra}
    return Team(first.text("team"), base, calendar, skills, extra=extra, origin=first.origin)


def _agreed(rows: Sequence[Row], column: str, read: Callable[[Row], Any]) -> Any:
    """Return what a team's rows say of a thing that cannot differ by weekday, and report any that disagrees."""
    said = [(row, value) for row in rows if (value := read(row)) is not None]
    for row, value in said[1:]:
        first, agreed = said[0]
        if value != agreed and row.text("team"):
            problem = Text(
                'Row {row} gives team {team} "{other}" here. Only its hours can differ by weekday.',
                row=first.origin.row or 0,
                team=row.text("team"),
                other=first.text(column),
            )
            row.fault(column, problem, Text("Make the rows agree, or give the other team its own name."))
    return said[0][1] if said else None


def _calendar(rows: Sequence[Row], inherited: Calendar, start: date) -> Calendar:
    """A row's filled cells hold on all its days. The row with the most days gives the usual hours."""
    row_of = _rows_by_weekday(rows, inherited)
    hours = [_given(row, *HOURS_OF_A_DAY) for row in rows]
    main = max(range(len(rows)), key=list(row_of.values()).count)
    usual = own_calendar(inherited, hours[main], start, rows[main].fault)
    days = {
        weekday: own_calendar(_on_weekday(inherited, weekday), hours[place], start, rows[place].fault)
        for weekday, place in row_of.items()
        if place != main or inherited.weekday_hours
    }
    return with_weekdays(replace(usual, workdays=frozenset(row_of)), days)


def _on_weekday(calendar: Calendar, weekday: int) -> Calendar:
    return calendar.on(date.fromisocalendar(2001, 1, weekday + 1))


def _rows_by_weekday(rows: Sequence[Row], inherited: Calendar) -> dict[int, int]:
    """Return the place of each working day's row. One that names no days has the settings', less the others'."""
    row_of: dict[int, int] = {}
    for place, row in enumerate(rows):
        days = sorted(row.get("workdays", ()))
        if (taken := [day for day in days if day in row_of]) and row.text("team"):
            problem = Text(
                "Row {row} already gives team {team} its hours for {weekday}.",
                row=rows[row_of[taken[0]]].origin.row or 0,
                team=row.text("team"),
                weekday=DAY_NAMES[taken[0]],
            )
            row.fault("workdays", problem, Text("Name each working day in only one of the team's rows."))
        row_of = dict.fromkeys(days, place) | row_of
    unnamed = next((place for place, row in enumerate(rows) if not row.get("workdays")), None)
    return row_of if unnamed is None else dict.fromkeys(inherited.workdays, unnamed) | row_of


def hours_notes(teams: Iterable[Team], settings: Settings) -> Iterator[str]:
    """Point out long days with no break, and hours that are set for a day on which nobody works."""
    calendars = [team.calendar for team in teams]
    days = (_on_weekday(calendar, weekday) for calendar in calendars for weekday in calendar.workdays)
    if not settings.calendar.break_minutes and any(day.day_minutes > LONGEST_UNBROKEN for day in days):
        yield Text("Teams work over six hours a day, and no break is set. Give its length in calendar.break_minutes.")
    for own in settings.calendar.weekday_hours:
        if not any(own.weekday in calendar.workdays for calendar in calendars):
            yield Text(
                "Hours are set for {weekday}, when no team works. Add it to calendar.workdays.",
                weekday=DAY_NAMES[own.weekday],
            )
