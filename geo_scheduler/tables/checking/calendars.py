"""Calendars: the settings', then each base's, then each team's, each changing the one before."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from datetime import date, datetime
from functools import cache
from typing import Any, TypeAlias
from zoneinfo import available_timezones

from geo_scheduler.model import Calendar, Tables, Text, Window, clock
from geo_scheduler.model.calendar import MINUTES_A_DAY, WeekdayHours

from ..schema import WEEKDAYS
from ..words import fold, shown, suggest, vocabulary
from .values import BadValue

Complain: TypeAlias = Callable[[str, str, str], None]  # column, problem, cure

YEARS_BEFORE, YEARS_AFTER = 1, 10  # a plan runs on past its months until no work is left
_FIELDS = {"day_hours": "day_minutes", "overtime_hours": "overtime_minutes", "rest_hours": "rest_minutes"}
_COUNTRIES = vocabulary({"BR": "Brasil", "ES": "España, Espanha", "PY": "Paraguai", "UY": "Uruguai"})


def own_calendar(inherited: Calendar, given: Mapping[str, Any], start: date, complain: Complain) -> Calendar:
    """Return `inherited` with the given values, which are named as in the settings."""
    values = {_FIELDS.get(name, name): value for name, value in given.items()}
    country, subdivision = values.pop("country", ""), values.pop("subdivision", "")
    if country or subdivision:
        try:
            public = public_holidays(country, subdivision, start.year)
            values["holidays"] = values.get("holidays", frozenset()) | public
        except BadValue as error:
            complain(*error.args)
    if zone := values.pop("timezone", ""):
        values["timezone"] = _zone_named(zone)
        if not values["timezone"]:
            cure = suggest(zone, _zones().values(), Text("Write a name such as America/Sao_Paulo."))
            complain("timezone", Text('"{text}" is not a time zone.', text=shown(zone)), cure)
    calendar = replace(inherited, **values)
    if calendar.longest + calendar.break_minutes > MINUTES_A_DAY and {"day_hours", "overtime_hours"} & given.keys():
        problem = Text("The day, its overtime and its break come to more than 24 hours.")
        complain("day_hours" if "day_hours" in given else "overtime_hours", problem, Text("Shorten one of them."))
    return calendar


def shared_calendar(given: Mapping[str, Any], start: date, complain: Complain, notes: list[str]) -> Calendar:
    """Return the settings' calendar, with the hours that they give for single weekdays."""
    usual = own_calendar(Calendar(), {name: given[name] for name in given if name not in WEEKDAYS}, start, complain)
    if window := usual.break_window:
        nearest = min(max(usual.break_start, window.earliest), window.latest)
        if "break_start" in given and nearest != usual.break_start:
            words = Text(
                "calendar.break_start lies outside calendar.break_window, so the break is aimed at {time}.",
                time=clock(nearest),
            )
            notes.append(words)
        usual = replace(usual, break_start=nearest)
    days = {
        weekday: own_calendar(usual, given[name], start, _under(name, complain))
        for weekday, name in enumerate(WEEKDAYS)
        if name in given
    }
    return with_weekdays(usual, days)


def _under(section: str, complain: Complain) -> Complain:
    return lambda column, problem, cure: complain(f"{section}.{column}", problem, cure)


def with_weekdays(usual: Calendar, days: Mapping[int, Calendar]) -> Calendar:
    """Return a calendar that has, on each of these weekdays, the hours of that day's own."""
    hours = (hours_of(own, weekday) for weekday, own in sorted(days.items()))
    return replace(usual, weekday_hours=tuple(own for own in hours if own != hours_of(usual, own.weekday)))


def hours_of(calendar: Calendar, weekday: int) -> WeekdayHours:
    return WeekdayHours(weekday, calendar.day_start, calendar.day_minutes, calendar.overtime_minutes)


def with_break_at(calendar: Calendar, start: int) -> Calendar:
    """Return the calendar with a team's own break. A window that would leave it out moves with it."""
    window = calendar.break_window
    if window and not window.earliest <= start <= window.latest:
        moved_by = start - calendar.break_start
        window = Window(window.earliest + moved_by, window.latest + moved_by)
    return replace(calendar, break_start=start, break_window=window)


def local_moment(moment: datetime, calendar: Calendar) -> datetime:
    """Return a cell's time on the calendar's clocks, where it came with an offset from UTC."""
    return calendar.local(moment) if moment.tzinfo else moment


def _zone_named(text: str) -> str:
    return _zones().get(text.casefold().replace(" ", "_"), "")


def local_day(zone: str, now: datetime) -> date:
    return Calendar(timezone=_zone_named(zone)).local(now).date()


def local_times(tables: Tables, now: datetime) -> dict[str, datetime]:
    """Return the time at each base, and under "" the project's own. It needs no valid tables."""
    calendar = tables.settings.get("calendar")
    shared = str(calendar.get("timezone") or "") if isinstance(calendar, Mapping) else ""
    zones = {row.get("base", ""): row.get("timezone") or shared for row in tables.rows("bases")}
    zones[""] = shared or next(iter(zones.values()), "")
    return {base: Calendar(timezone=_zone_named(zone)).local(now) for base, zone in zones.items()}


@cache
def _zones() -> dict[str, str]:
    return {zone.casefold(): zone for zone in sorted(available_timezones())}


@cache
def public_holidays(country: str, subdivision: str, year: int) -> frozenset[date]:
    """Return the public holidays of the years around one. Countries and states go by code or by name."""
    import holidays
    from holidays.registry import COUNTRIES

    if not country:
        raise BadValue("subdivision", Text("A subdivision needs its country."), Text("Give the country too."))
    codes = {fold(name): names[1] for names in COUNTRIES.values() for name in names} | _COUNTRIES
    if fold(country) not in codes:
        cure = Text("Write its two-letter code, such as BR or CL.")
        raise BadValue("country", Text('No holidays are known for "{text}".', text=shown(country)), cure)
    code = codes[fold(country)]
    nation = holidays.country_holidays(code)
    states = {fold(name): state for name, state in nation.subdivisions_aliases.items()}
    states |= {fold(name): state for state in nation.subdivisions for name in (state, code + state)}
    if subdivision and fold(subdivision) not in states:
        listed = ", ".join(nation.subdivisions)
        cure = Text("Write one of: {choices}.", choices=listed) if listed else Text("Remove it.")
        raise BadValue("subdivision", Text('No holidays are known for "{text}".', text=shown(subdivision)), cure)
    years = range(year - YEARS_BEFORE, year + YEARS_AFTER + 1)
    return frozenset(holidays.country_holidays(code, subdiv=states.get(fold(subdivision)), years=years))
