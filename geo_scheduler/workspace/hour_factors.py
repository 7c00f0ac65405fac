"""The correction of hours that each stop was planned with, which is in the settings of the schedule that gave it."""

import json
import sqlite3
from collections.abc import Iterable, Iterator, Mapping
from datetime import date
from functools import cache
from typing import Any

from geo_scheduler.model import Tables, TeamDay
from geo_scheduler.model.reports import Stop

from .database import read_parts
from .inputs import SETTINGS
from .schedules import owner_of


def hour_factors(db: sqlite3.Connection, tables: Tables, published: Iterable[TeamDay]) -> dict[Stop, float]:
    """Return the factors other than 1 of the stops of the works in the tables. `published` are not entered yet."""
    by_publication = _by_publication(db)
    if not any(by_publication.values()):
        return {}
    types = {row.get("work", ""): row.get("type", "") for row in tables.rows("works")}
    ahead = (((stop.work, stop.phase, stop.day), None, max(by_publication)) for day in published for stop in day.stops)
    factors: dict[Stop, float] = {}
    for stop, kind, number in (*_told(db), *ahead, *_reported(db)):
        kind = types.get(stop[0], "") if kind is None else kind
        factors.setdefault(stop, by_publication.get(number, {}).get(kind, 1.0))
    return {stop: factor for stop, factor in factors.items() if factor != 1}


def _by_publication(db: sqlite3.Connection) -> dict[int, Mapping[str, float]]:
    query = """SELECT number, schedule, hash FROM publications
               JOIN parts ON owner = 'schedule:' || schedule AND name = ?"""
    rows = db.execute(query, (SETTINGS,)).fetchall()
    holders = {key: schedule for _, schedule, key in rows}

    @cache
    def factors(key: str) -> dict[str, float]:
        settings: dict[str, Any] = json.loads(read_parts(db, owner_of(holders[key]), only=SETTINGS)[SETTINGS])
        types = settings.get("types", {}).items()
        return {kind: float(own["hours_factor"]) for kind, own in types if own.get("hours_factor")}

    return {number: factors(key) for number, _, key in rows}


def _told(db: sqlite3.Connection) -> Iterator[tuple[Stop, str | None, int]]:
    """An emergency's entry names the publication to come, but its day was cut from the one before."""
    query = """SELECT name, phase, day, type, publication - (why = 'emergency')
               FROM works CROSS JOIN stop_entries ON work = works.id
               CROSS JOIN day_entries ON day_entries.id = day_entry
               WHERE archived = 0 ORDER BY day_entry"""
    for work, phase, day, kind, number in db.execute(query):
        yield (work, phase, date.fromisoformat(day)), kind, number


def _reported(db: sqlite3.Connection) -> Iterator[tuple[Stop, str | None, int]]:
    """Work that was done ahead of its day, or on a day with no such stop, goes by what the teams had at the time."""
    query = """SELECT name, phase, day, coalesce((SELECT max(number) FROM publications WHERE published_at < at), 1)
               FROM works CROSS JOIN reports_made ON work = works.id WHERE archived = 0 ORDER BY reports_made.id"""
    for work, phase, day, number in db.execute(query):
        yield (work, phase, date.fromisoformat(day)), None, number
