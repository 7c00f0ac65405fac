"""Bases, teams and absences."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from datetime import date
from typing import Any

from geo_scheduler.model import Base, Fault, Settings, Tables, Team, Text, days_between

from .. import limits
from .calendars import YEARS_AFTER, YEARS_BEFORE, own_calendar
from .rows import Report, Row, rows_of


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
    if len(rows) > limits.TEAMS:
        problem = Text("There are more than {limit} teams.", limit=limits.TEAMS)
        report.faults.append(Fault(rows[0].origin.file, None, "", problem, Text("Plan each group of bases by itself.")))
    absent = _absences(tables, {row.text("team") for row in rows} - {""}, settings.start, report)
    teams: dict[str, Team] = {}
    for row in rows:
        name, base = row.text("team"), row.text("base")
        inherited = bases[base].calendar if row.known("base", bases, "bases") else settings.calendar
        given = _given(row, "day_start", "day_hours", "overtime_hours", "workdays")
        calendar = own_calendar(inherited, given, settings.start, row.fault)
        skills = frozenset(row.get("skills", ()))
        if name:
            teams.setdefault(name, Team(name, base, calendar, skills, frozenset(absent[name]), row.extra, row.origin))
    return teams


def _absences(tables: Tables, teams: Collection[str], start: date, report: Report) -> dict[str, set[date]]:
    earliest, latest = date(start.year - YEARS_BEFORE, 1, 1), date(start.year + YEARS_AFTER, 12, 31)
    absent: dict[str, set[date]] = defaultdict(set)
    for row in rows_of(tables, "absences", report):
        row.known("team", teams, "teams")
        first, last = row.get("first_day"), row.get("last_day")
        if first and last and last < first:
            problem = Text("The absence ends on {last}, before it begins on {first}.", first=first, last=last)
            row.fault("last_day", problem, Text("Correct one of the two days."))
        elif first and last:
            absent[row.text("team")].update(days_between(max(first, earliest), min(last, latest)))
    return absent
