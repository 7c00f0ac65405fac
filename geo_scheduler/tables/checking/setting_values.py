"""Checking the settings, and filling in their defaults."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from geo_scheduler.model import (
    DAY,
    GeocodingSettings,
    Origin,
    RoadSettings,
    Settings,
    Text,
    Weights,
    WorkType,
    month_end,
    month_of,
)
from geo_scheduler.model.settings import HourFactors

from .. import limits
from ..schema import SETTINGS, WEEKDAYS, flatten, nest, setting_for
from ..words import closest, shown
from .calendars import local_day, shared_calendar
from .rows import Report
from .values import BadValue, value_of

FILE = Origin("settings")
_SCHEDULE_FIELDS = ("stagger_reserves", "priority_rule", "notice_in_working_days", "emergency_forecast")
SHORTEST_ROLL = 27 * DAY  # how far ahead a live horizon stays, where only its end was given


def setting_text(value: Any) -> str:
    """Return a stored setting as the text of a clean cell."""
    if isinstance(value, list | tuple):
        return ";".join(map(setting_text, value))
    if isinstance(value, float):
        return f"{Decimal(repr(value)).normalize():f}"
    return str(value).lower() if isinstance(value, bool) else "" if value is None else str(value)


def setting_value(key: str, text: str) -> Any:
    """Return a setting's value, None if it is empty, or raise `BadValue`."""
    column = setting_for(key)
    if column is None:
        raise BadValue(Text('There is no setting "{name}".', name=shown(key)), _nearest_setting(key))
    if text and key.endswith("_url") and not _is_web_address(text):
        raise BadValue(
            Text('"{text}" is not a web address.', text=shown(text)), Text("Begin it with http:// or https://.")
        )
    value = value_of(column, text) if text else None
    return float(value) if isinstance(value, Decimal) else value


def _is_web_address(text: str) -> bool:
    try:
        return urlsplit(text).scheme in ("http", "https") and bool(urlsplit(text).hostname)
    except ValueError:
        return False


def _nearest_setting(key: str) -> str:
    if key.startswith("reserves."):
        return Text('Name the type, the month and the base, as in "EM 2027-03 North".')
    own = key.split(".")[1] if key.count(".") > 1 else "NAME"
    weekday = own if own in WEEKDAYS else closest(own[:3], WEEKDAYS, 60) or "sat"
    names = [name.replace("*", weekday if name.startswith("calendar.") else own) for name in SETTINGS]
    names = [name for name in names if not name.startswith("reserves.")]
    by_ending = {name.rpartition(".")[2]: name for name in reversed(names)}
    near = closest(key, names, 85) or by_ending.get(closest(key.rpartition(".")[2], by_ending))
    return Text('Did you mean "{name}"?', name=near) if near else Text("Remove it.")


def checked_settings(stored: Mapping[str, Any], report: Report) -> dict[str, Any]:
    """Return the good settings' values, nested."""
    values = {}
    for key, value in flatten(stored).items():
        try:
            values[key] = setting_value(key, setting_text(value))
        except BadValue as error:
            report.faults.append(FILE.fault(key, *error.args))
    return nest({key: value for key, value in values.items() if value is not None})


def build_settings(
    given: Mapping[str, Any], folder: Path, now: datetime, report: Report, *, live_from: date | None = None
) -> Settings:
    """Return the settings as of a moment. In a live workspace the horizon rolls on to the day `live_from`."""
    today = local_day(given.get("calendar", {}).get("timezone", ""), now)
    start, until, months = _horizon(_rolled(given, live_from, report) if live_from else given, today, report)
    schedule = given.get("schedule", {})

    def fault(column: str, problem: str, cure: str) -> None:
        report.faults.append(FILE.fault(f"calendar.{column}", problem, cure))

    settings = Settings(
        start=start,
        schedule_until=until,
        name=given.get("name", ""),
        planning_months=months,
        types={name: _work_type(values) for name, values in given.get("types", {}).items()},
        roads=build_road_settings(given, folder),
        geocoding=GeocodingSettings(**given.get("geocoding", {})),
        weights=Weights(**given.get("weights", {})),
        now=now,
        starts_now="start" not in given and not given.get("study") and not live_from,
        region_count=given.get("regions", {}).get("count"),
        outage_margin=schedule.get("outage_margin_minutes", Settings.outage_margin),
        daily_reserve=schedule.get("reserve") == "daily",
        **{name: schedule[name] for name in _SCHEDULE_FIELDS if name in schedule},
    )
    return replace(settings, calendar=shared_calendar(given.get("calendar", {}), start, fault, report.notes))


def _work_type(values: Mapping[str, Any]) -> WorkType:
    """Its factors are left out: they are in its works' hours."""
    return WorkType(**{name: value for name, value in values.items() if name not in HourFactors._fields})


def build_road_settings(given: Mapping[str, Any], folder: Path) -> RoadSettings:
    roads = dict(given.get("roads", {}))
    if "file" in roads:
        roads["file"] = folder / roads["file"]
    return RoadSettings(**roads)


def _rolled(given: Mapping[str, Any], today: date, report: Report) -> dict[str, Any]:
    """Return the settings with a horizon that begins no sooner than today, and keeps its length."""
    start, until = given.get("start"), given.get("schedule_until")
    if start and (start >= today or (until and until < start)):
        return dict(given)
    if until is None:
        return {**given, "start": today}
    rolled = today + (until - start) if start else max(until, today + SHORTEST_ROLL)
    if until < today:
        words = Text(
            "schedule_until, {day}, has gone by. The horizon rolls on, now to {until}, since this is no study.",
            day=until,
            until=rolled,
        )
        report.notes.append(words)
    return {**given, "start": today, "schedule_until": rolled, "planning_months": _months(given, today, rolled)}


def _months(given: Mapping[str, Any], start: date, until: date) -> int:
    """Return the months to plan: those asked for, or as many as cover the schedule."""
    asked: int = given.get("planning_months", 12)
    return max(asked, (until.year - start.year) * 12 + until.month - start.month + 1)


def _horizon(given: Mapping[str, Any], today: date, report: Report) -> tuple[date, date, int]:
    start, months = given.get("start", today), given.get("planning_months", 12)
    usual = month_end(month_of(start, min(months, 2) - 1))
    until = given.get("schedule_until", usual)
    if until < start:
        problem = Text("{until} is before the start, {start}.", until=until, start=start)
        cure = Text("Give a later day, or set start to an earlier one.")
    elif (until - start).days >= limits.SCHEDULE_DAYS:
        problem = Text("A schedule covers at most {limit} days.", limit=limits.SCHEDULE_DAYS)
        cure = Text("Give an earlier day.")
    else:
        scheduled = _months(given, start, until)
        if scheduled > months:
            report.notes.append(Text("{months} months are planned, so as to cover the schedule.", months=scheduled))
        return start, until, scheduled
    if not any(fault.column == "start" for fault in report.faults):
        report.faults.append(FILE.fault("schedule_until", problem, cure))
    return start, usual, months
