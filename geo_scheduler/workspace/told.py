"""The record of what each team had been told when its day began.

A published day becomes an entry at the next publication, which is the first thing that could change it.
Until then the publication itself stands for it, so that reading a workspace never writes to it.
"""

import json
import sqlite3
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from datetime import date
from typing import Any

from geo_scheduler.model import Announced, Break, Hold, Piece, TeamDay, Work
from geo_scheduler.model.breaks import TeamAndDay, with_breaks

from .database import dumps, recall, remember
from .entries import Signature

FIRST_DAYS = "record.first_days"  # by base, the first day that is not entered yet
KEPT_SINCE = "record.kept_since"
Rename = Callable[[str], str]


def first_days(db: sqlite3.Connection, base_now: Rename) -> dict[str, date]:
    return {base_now(base): date.fromisoformat(day) for base, day in recall(db, FIRST_DAYS, {}).items()}


def set_first_days(db: sqlite3.Connection, days: Mapping[str, date]) -> None:
    remember(db, FIRST_DAYS, {base: str(day) for base, day in days.items()})
    if days and kept_since(db) is None:
        remember(db, KEPT_SINCE, str(min(days.values())))


def kept_since(db: sqlite3.Connection) -> date | None:
    stored = recall(db, KEPT_SINCE)
    return date.fromisoformat(stored) if stored else None


def enter_day(
    db: sqlite3.Connection,
    day: TeamDay,
    works: Mapping[str, Work],
    ids: Mapping[str, int],
    signed: Signature,
    *,
    publication: int,
    why: str = "published",
    replaces: int | None = None,
) -> int:
    """Enter one team's day, and return the entry's id. `works` and `ids` go by the names that its stops use."""
    head = (signed.at, why, replaces, publication, str(day.day), day.team, day.base)
    times = (day.leaves, day.returns, day.reserve, day.overtime)
    query = "INSERT INTO day_entries VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)"
    entry = db.execute(query, head + times).lastrowid or 0
    for place, stop in enumerate(day.stops):
        driving = day.drives[place] + (day.drives[-1] if place == len(day.stops) - 1 else 0)
        what = (entry, ids[stop.work], stop.phase, dumps(stop.teams), dumps(dict(stop.took_over)))
        work = works[stop.work]
        values = (*what, stop.minutes, stop.start, stop.end, driving, work.type, work.call_out)
        db.execute("INSERT INTO stop_entries VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", values)
        if stop.announced:
            window = (entry, ids[stop.work], stop.phase, stop.start, *stop.announced)
            db.execute("INSERT INTO window_entries VALUES (?, ?, ?, ?, ?, ?)", window)
        if stop.own_site:
            site = (entry, ids[stop.work], stop.phase, stop.own_site.removeprefix(stop.work))
            db.execute("INSERT OR IGNORE INTO site_entries VALUES (?, ?, ?, ?)", site)
    if said := [stop.breaks[day.team] for stop in day.stops if day.team in stop.breaks]:
        enter_break(db, entry, said[0])
    db.execute("DELETE FROM tallies WHERE month = ?", (f"{day.day:%Y-%m}",))
    return entry


def enter_break(db: sqlite3.Connection, entry: int, pause: Break | None) -> None:
    times = (pause.start, pause.end) if pause else (None, None)
    db.execute("INSERT INTO break_entries VALUES (?, ?, ?)", (entry, *times))


def entries_on(db: sqlite3.Connection, day: date, team_now: Rename) -> dict[str, int]:
    """Return the entry that stands for each team's day."""
    rows = db.execute("SELECT team, id FROM days_told WHERE day = ?", (str(day),))
    return {team_now(team): entry for team, entry in rows}


def take_back(db: sqlite3.Connection, entry: int, signed: Signature) -> None:
    """Enter a day again as it was before this entry, unless a later one has changed it since."""
    row = db.execute("SELECT replaces, day FROM days_told WHERE id = ?", (entry,)).fetchone()
    if row is None:
        return
    before, day = row
    times = "leaves, returns, reserve, overtime" if before else "NULL, NULL, 0, 0"
    query = f"""INSERT INTO day_entries
                SELECT NULL, ?, 'taken back', ?, publication, day, team, base, {times} FROM day_entries WHERE id = ?"""
    restored = db.execute(query, (signed.at, entry, before or entry)).lastrowid
    stops = """INSERT INTO stop_entries
               SELECT ?, work, phase, teams, took_over, minutes, starts, ends, driving, type, call_out
               FROM stop_entries WHERE day_entry = ?"""
    pause = "INSERT INTO break_entries SELECT ?, starts, ends FROM break_entries WHERE day_entry = ?"
    windows = """INSERT INTO window_entries SELECT ?, work, phase, starts, announced_start, announced_end
                 FROM window_entries WHERE day_entry = ?"""
    sites = "INSERT INTO site_entries SELECT ?, work, phase, suffix FROM site_entries WHERE day_entry = ?"
    for copying in (stops, pause, windows, sites):
        db.execute(copying, (restored, before))
    db.execute("DELETE FROM tallies WHERE month = ?", (day[:7],))


def stops_of_works(db: sqlite3.Connection, team_now: Rename) -> tuple[Piece, ...]:
    """Return the past stops of the works that are in the tables, under today's names."""
    query = """SELECT name, stop.phase, day, teams, minutes, stop.starts, stop.ends, took_over,
                      announced_start, announced_end, suffix, team, pause.day_entry, pause.starts, pause.ends
               FROM works CROSS JOIN stop_entries AS stop ON stop.work = works.id
               CROSS JOIN days_told ON days_told.id = stop.day_entry
               LEFT JOIN break_entries AS pause ON pause.day_entry = stop.day_entry
               LEFT JOIN window_entries AS told ON told.day_entry = stop.day_entry
                    AND told.work = stop.work AND told.phase = stop.phase AND told.starts IS stop.starts
               LEFT JOIN site_entries AS site ON site.day_entry = stop.day_entry
                    AND site.work = stop.work AND site.phase = stop.phase
               WHERE archived = 0 ORDER BY day, stop.starts"""
    pieces = []
    breaks: dict[TeamAndDay, Break | None] = {}
    for *stop, team, is_said, break_start, break_end in db.execute(query):
        piece = _piece_from(*stop)
        pieces.append(renamed(piece, piece.work, team_now))
        if is_said:
            breaks[team_now(team), piece.day] = None if break_start is None else Break(break_start, break_end)
    return with_breaks(dict.fromkeys(pieces), breaks)


def _piece_from(*row: Any) -> Piece:
    work, phase, day, teams, minutes, start, end, relief, told_start, told_end, suffix = row
    announced = None if told_start is None else Announced(told_start, told_end)
    crew = tuple(json.loads(teams))
    piece = Piece(work, phase, date.fromisoformat(day), crew, minutes, start, end, json.loads(relief), {}, announced)
    return replace(piece, own_site=work + suffix) if suffix else piece


def holds_since(db: sqlite3.Connection, first: date, team_now: Rename) -> tuple[Hold, ...]:
    query = "SELECT team, day, reserve FROM days_told WHERE day >= ? AND reserve > 0"
    rows = db.execute(query, (str(first),))
    return tuple(Hold(team_now(team), date.fromisoformat(day), minutes) for team, day, minutes in rows)


def renamed(piece: Piece, work: str, team_now: Rename) -> Piece:
    teams = tuple(map(team_now, piece.teams))
    if work == piece.work and teams == piece.teams and not piece.took_over:
        return piece
    took_over = {team_now(new): team_now(old) for new, old in piece.took_over.items()}
    breaks = {team_now(team): pause for team, pause in piece.breaks.items()}
    site = piece.own_site and work + piece.own_site.removeprefix(piece.work)
    return replace(piece, work=work, teams=teams, took_over=took_over, breaks=breaks, own_site=site)


def publication_showing(db: sqlite3.Connection, day: date) -> int | None:
    """Return the number of the first publication that has all of a day as it was told."""
    number: int | None = db.execute("SELECT max(publication) FROM days_told WHERE day = ?", (str(day),)).fetchone()[0]
    return number


def days_entered(db: sqlite3.Connection) -> Iterable[date]:
    """Yield the days that have entries, hopping along the index so that their number of teams does not matter."""
    day = ""
    while day := db.execute("SELECT min(day) FROM day_entries WHERE day > ?", (day,)).fetchone()[0]:
        yield date.fromisoformat(day)
