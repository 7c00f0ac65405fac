"""The teams' usual day, and what to propose for it in each country."""

from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import cache
from typing import Any
from zoneinfo import available_timezones

from geo_scheduler.model import Calendar, InputError, Tables, Text, clock, refusal
from geo_scheduler.model.calendar import MINUTES_A_DAY
from geo_scheduler.tables import faults_of
from geo_scheduler.tables.checking.rows import Report
from geo_scheduler.tables.checking.setting_values import checked_settings
from geo_scheduler.tables.editing import with_settings
from geo_scheduler.tables.schema import WEEKDAYS
from geo_scheduler.tables.words import fold
from geo_scheduler.workspace import Workspace

HOUR = 60


@dataclass(frozen=True)
class WorkingDay:
    """Times are minutes after midnight. `minutes` are those of work and driving, so without the lunch."""

    country: str = ""
    state: str = ""
    zone: str = ""
    start: int = 8 * HOUR
    minutes: int = 8 * HOUR
    lunch_start: int = 12 * HOUR
    lunch_minutes: int = HOUR
    overtime_minutes: int = HOUR
    workdays: frozenset[int] = frozenset(range(5))
    days_off: frozenset[date] = frozenset()
    notice_days: int = 0  # before an outage that has no date

    @property
    def end(self) -> int:
        return (self.start + self.minutes + self.lunch_minutes) % MINUTES_A_DAY

    def ending_at(self, end: int) -> "WorkingDay":
        return replace(self, minutes=(end - self.start) % MINUTES_A_DAY - self.lunch_minutes)


# Starting points for a supervisor to correct, and no statement of any country's law.
_CUSTOMS = {
    "BR": WorkingDay(
        start=Calendar.day_start,
        minutes=Calendar.day_minutes,
        overtime_minutes=Calendar.overtime_minutes,
        notice_days=3,
    ),
    "AD ES MX": WorkingDay(lunch_start=13 * HOUR + 30),
    "AR CL IT PT UY": WorkingDay(lunch_start=13 * HOUR),
    "AU CA NZ US": WorkingDay(start=7 * HOUR, lunch_minutes=30),
    "AT CH DE GB IE LI MT NL": WorkingDay(lunch_minutes=30),
}
_MAIN_ZONES = (  # of the countries that have several
    *("America/Sao_Paulo", "America/Buenos_Aires", "America/Santiago", "America/Mexico_City", "America/Guayaquil"),
    *("America/New_York", "America/Toronto", "Australia/Sydney", "Pacific/Auckland"),
    *("Europe/Madrid", "Europe/Lisbon", "Europe/Berlin"),
)
_NAMES = {"day_start": "start", "day_hours": "minutes", "break_start": "lunch_start", "break_minutes": "lunch_minutes"}
_NAMES |= {"overtime_hours": "overtime_minutes", "workdays": "workdays", "holidays": "days_off", "timezone": "zone"}


@cache
def countries(language: str) -> dict[str, str]:
    """Return the name of each country whose holidays are known, by its code, in alphabetical order."""
    from babel import Locale
    from holidays.registry import COUNTRIES

    names = Locale.parse(language).territories
    known = {code: names.get(code, name) for name, code, *_ in COUNTRIES.values()}
    return dict(sorted(known.items(), key=lambda pair: fold(pair[1])))


def country_of(zone: str) -> str:
    """Return the country of a time zone, or "" for one such as UTC."""
    from babel.core import get_global

    code: str = get_global("zone_territories").get(get_global("zone_aliases").get(zone, zone), "")
    return code if code in countries("en") else ""


def zones_of(country: str) -> list[str]:
    """Return a country's time zones, the main one first."""
    from babel.core import get_global

    zones = set(get_global("territory_zones").get(country, ())) & _all_zones()
    return sorted(zones, key=lambda zone: (zone not in _MAIN_ZONES, zone))


_all_zones = cache(available_timezones)


def states_of(country: str) -> dict[str, str]:
    """Return the name of each part of a country that has holidays of its own, by its code."""
    import holidays

    nation = holidays.country_holidays(country)
    names = {code: name for name, code in reversed(nation.subdivisions_aliases.items()) if len(name) > len(code) + 1}
    return dict(sorted(((code, names.get(code, code)) for code in nation.subdivisions), key=lambda pair: fold(pair[1])))


def next_holidays(day: WorkingDay, today: date, language: str) -> dict[date, str]:
    """Return the public holidays of the coming year, with their names."""
    import holidays

    spoken = holidays.country_holidays(day.country).supported_languages
    tongue = next((code for code in spoken if code[:2] == language[:2]), None)
    found = holidays.country_holidays(day.country, day.state or None, (today.year, today.year + 1), language=tongue)
    return {when: name for when, name in sorted(found.items()) if today <= when < today + timedelta(365)}


def given_country(tables: Tables) -> str:
    """Return the code of the country that the settings name, in whatever way."""
    typed = fold(_given(tables).get("country", ""))
    spellings = ((code, name) for language in ("en", "pt_BR", "es") for code, name in countries(language).items())
    return next((code for code, name in spellings if typed in (fold(code), fold(name))), "")


def _given(tables: Tables) -> dict[str, Any]:
    return dict(checked_settings(tables.settings, Report()).get("calendar", {}))


def proposed_day(tables: Tables, country: str, viewers_zone: str) -> WorkingDay:
    """Return what the settings say, and the country's custom for the rest. For another country they do not count."""
    import holidays

    day = next((day for codes, day in _CUSTOMS.items() if country in codes.split()), WorkingDay())
    zone = viewers_zone if country_of(viewers_zone) == country else next(iter(zones_of(country)), "")
    weekend = holidays.country_holidays(country).weekend
    day = replace(day, country=country, zone=zone, workdays=frozenset(range(7)) - weekend)
    schedule = checked_settings(tables.settings, Report()).get("schedule", {})
    day = replace(day, notice_days=schedule.get("outage_notice_days", day.notice_days))
    if given_country(tables) not in ("", country):
        return day
    given, states = _given(tables), states_of(country)
    typed = fold(given.get("subdivision", ""))
    state = next((code for code, name in states.items() if typed in map(fold, (code, name, country + code))), "")
    return replace(day, state=state, **{ours: given[name] for name, ours in _NAMES.items() if name in given})


def save_day(workspace: Workspace, day: WorkingDay) -> None:
    """Make this the usual day of all teams, or raise `InputError`."""
    if not day.workdays:
        raise refusal(Text("No day of the week is a working day."), Text("Choose at least one."))
    if day.minutes < HOUR:
        raise refusal(Text("The day has less than an hour of work."), Text("Check when it starts and ends."))
    if day.lunch_minutes and (day.lunch_start - day.start) % MINUTES_A_DAY >= day.minutes:
        raise refusal(Text("The lunch lies outside the working day."), Text("Check when it starts and ends."))
    values = {
        "country": day.country,
        "subdivision": day.state or None,
        "timezone": day.zone or None,
        "day_start": clock(day.start),
        "day_hours": round(day.minutes / HOUR, 4),
        "overtime_hours": round(day.overtime_minutes / HOUR, 4),
        "break_start": clock(day.lunch_start),
        "break_minutes": day.lunch_minutes,
        "workdays": [WEEKDAYS[number] for number in sorted(day.workdays)],
        "holidays": sorted(map(str, day.days_off)) or None,
    }

    def change(tables: Tables) -> Tables:
        changed = with_settings(tables, {f"calendar.{name}": value for name, value in values.items()})
        changed = with_settings(changed, {"schedule.outage_notice_days": day.notice_days})
        if faults := [fault for fault in faults_of(changed) if fault.column.startswith("calendar.")]:
            raise InputError(faults)
        return changed

    workspace.update(change)
