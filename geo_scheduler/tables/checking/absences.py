"""Absences: the whole days that a team is away, and the parts of days."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from datetime import date, datetime, time

from geo_scheduler.model import DAY, Calendar, Tables, Team, Text, days_between
from geo_scheduler.model.teams import Absence

from ..schema import TABLES
from .calendars import YEARS_AFTER, YEARS_BEFORE, local_moment
from .rows import Report, Row, rows_of
from .values import BadValue, value_of

_END_OF_DAY = (time(), time(23, 59))  # as a last day's time, either means the whole of it


def absence_of(row: Mapping[str, str], calendar: Calendar | None = None) -> Absence | None:
    """Return the time that a row of the table covers, or None if its cells are at fault."""
    columns = TABLES["absences"].by_name
    try:
        first, last = (value_of(columns[name], row.get(name, "")) for name in ("first_day", "last_day"))
    except BadValue:
        return None
    calendar = calendar or Calendar()
    return _span(local_moment(first, calendar), local_moment(last, calendar))


def _span(first: datetime, last: datetime) -> Absence | None:
    """Times that leave nothing between them say only which day it is."""
    if last.date() < first.date():
        return None
    if last.time() in _END_OF_DAY:
        return Absence(first, _midnight(last.date() + DAY))
    return Absence(first, last) if first < last else Absence(_midnight(first.date()), _midnight(first.date() + DAY))


def _midnight(day: date) -> datetime:
    return datetime.combine(day, time())


def with_absences(teams: Mapping[str, Team], tables: Tables, start: date, report: Report) -> dict[str, Team]:
    earliest = datetime(start.year - YEARS_BEFORE, 1, 1)
    latest = datetime(start.year + YEARS_AFTER + 1, 1, 1)
    spans = defaultdict(list)
    for row in rows_of(tables, "absences", report):
        team = teams[row.text("team")] if row.known("team", teams, "teams") else None
        if span := _checked_span(row, team.calendar if team else Calendar()):
            spans[row.text("team")].append(Absence(max(span.start, earliest), min(span.end, latest)))
    return {name: _away(team, spans[name]) for name, team in teams.items()}


def _checked_span(row: Row, calendar: Calendar) -> Absence | None:
    given = [row.get("first_day"), row.get("last_day")]
    if not all(given):
        return None
    first, last = (local_moment(moment, calendar) for moment in given)
    span = _span(first, last)
    if span is None:
        problem = Text("The absence ends on {last}, before it begins on {first}.", first=first.date(), last=last.date())
        row.fault("last_day", problem, Text("Correct one of the two days."))
    elif span.start != first:
        words = Text(
            "The absence of {team} on {day} ends no later than it begins, and counts as the whole day.",
            team=row.text("team"),
            day=first.date(),
        )
        row.report.notes.append(words)
    return span


def _away(team: Team, spans: Iterable[Absence]) -> Team:
    days = [part for span in _joined(spans) for part in _by_day(span)]
    whole = frozenset(part.start.date() for part in days if part.end - part.start == DAY)
    return replace(team, absent=whole, part_absences=tuple(part for part in days if part.start.date() not in whole))


def _joined(spans: Iterable[Absence]) -> list[Absence]:
    """Join those that overlap or touch, so that no hour is counted twice."""
    joined: list[Absence] = []
    for span in sorted(span for span in spans if span.start < span.end):
        if joined and span.start <= joined[-1].end:
            joined[-1] = Absence(joined[-1].start, max(joined[-1].end, span.end))
        else:
            joined.append(span)
    return joined


def _by_day(span: Absence) -> Iterator[Absence]:
    for day in days_between(span.start.date(), span.end.date()):
        if _midnight(day) < span.end:
            yield Absence(max(span.start, _midnight(day)), min(span.end, _midnight(day + DAY)))
