"""What leads say of a stop besides how it went: its real times, a note, photos, and where the site really is."""

import json
import sqlite3
from collections import defaultdict
from collections.abc import Collection
from datetime import date
from typing import Any, Literal, NamedTuple, TypeAlias

from .database import dumps

Kind: TypeAlias = Literal["arrived", "done", "note", "site", "site settled", "whole job"]
Standing: TypeAlias = dict[Kind, Any]


class TeamStop(NamedTuple):
    """One team's stop. The work goes by its id, and the team by the name that it had then."""

    work: int
    phase: int
    day: date
    team: str

    @property
    def columns(self) -> tuple[int, int, str, str]:
        return self.work, self.phase, str(self.day), self.team


def enter(db: sqlite3.Connection, stop: TeamStop, kind: Kind, value: Any, at: str) -> None:
    """Enter a value, or None to take one back, unless that is what stands already."""
    if of_works(db, [stop.work]).get(stop, {}).get(kind) != value:
        values = (at, *stop.columns, kind, dumps(value))
        db.execute("INSERT INTO field_entries VALUES (NULL, ?, ?, ?, ?, ?, ?, ?)", values)


def of_works(db: sqlite3.Connection, works: Collection[int]) -> dict[TeamStop, Standing]:
    """Return what stands on each stop of these works."""
    query = """SELECT work, phase, day, team, kind, value FROM field_entries
               WHERE work IN (SELECT value FROM json_each(?)) ORDER BY id"""
    stops: dict[TeamStop, Standing] = defaultdict(dict)
    for work, phase, day, team, kind, value in db.execute(query, (dumps(list(works)),)):
        stops[TeamStop(work, phase, date.fromisoformat(day), team)][kind] = json.loads(value)
    return dict(stops)


def works_with(db: sqlite3.Connection, *kinds: Kind) -> dict[int, str]:
    """Return the name today, by id, of each work that has ever had an entry of these kinds."""
    query = """SELECT id, name FROM works
               WHERE id IN (SELECT work FROM field_entries WHERE kind IN (SELECT value FROM json_each(?)))"""
    return dict(db.execute(query, (dumps(kinds),)))


def add_photo(db: sqlite3.Connection, stop: TeamStop, jpeg: bytes, at: str) -> None:
    db.execute("INSERT INTO photos VALUES (NULL, ?, ?, ?, ?, ?, ?)", (at, *stop.columns, jpeg))


def photos_of(db: sqlite3.Connection, work: int) -> dict[TeamStop, list[bytes]]:
    photos = defaultdict(list)
    query = "SELECT phase, day, team, jpeg FROM photos WHERE work = ? ORDER BY id"
    for phase, day, team, jpeg in db.execute(query, (work,)):
        photos[TeamStop(work, phase, date.fromisoformat(day), team)].append(jpeg)
    return dict(photos)


def photo_counts(db: sqlite3.Connection, works: Collection[int]) -> dict[TeamStop, int]:
    query = """SELECT work, phase, day, team, count(*) FROM photos
               WHERE work IN (SELECT value FROM json_each(?)) GROUP BY work, phase, day, team"""
    rows = db.execute(query, (dumps(list(works)),))
    return {TeamStop(work, phase, date.fromisoformat(day), team): count for work, phase, day, team, count in rows}
