"""The register of every work that a workspace has held. The record knows a work by its id here, never by its name."""

import sqlite3
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from itertools import count
from typing import NamedTuple

from geo_scheduler.model import Status

from .entries import Signature


class Registered(NamedTuple):
    """`listed` is False while the office's whole list lacks the work; `listed_status` is what it last said."""

    id: int
    name: str
    status: Status
    status_day: str
    listed: bool
    listed_status: Status | None
    same_job: str | None
    archived: bool


class OnTheList(NamedTuple):
    listed: bool
    status: Status | None
    work: int


class WorkEvent(NamedTuple):
    """A change of a work's status or name, as the record has it."""

    at: str
    source: str
    what: str
    detail: str


def in_the_tables(db: sqlite3.Connection) -> dict[str, Registered]:
    return {row[1]: Registered(*row) for row in db.execute("SELECT * FROM works WHERE archived = 0")}


def find(db: sqlite3.Connection, names: Iterable[str]) -> dict[str, Registered]:
    rows = (db.execute("SELECT * FROM works WHERE name = ?", (name,)).fetchone() for name in names)
    return {row[1]: Registered(*row) for row in rows if row}


def with_id(db: sqlite3.Connection, work: int) -> Registered:
    return Registered(*db.execute("SELECT * FROM works WHERE id = ?", (work,)).fetchone())


def all_names(db: sqlite3.Connection) -> list[str]:
    return [name for (name,) in db.execute("SELECT name FROM works")]


def listed_names(db: sqlite3.Connection) -> list[str]:
    return [name for (name,) in db.execute("SELECT name FROM works WHERE listed = 1")]


def events(db: sqlite3.Connection, name: str) -> list[WorkEvent]:
    query = """SELECT at, source, what, detail FROM work_entries
               WHERE work = (SELECT id FROM works WHERE name = ?) ORDER BY id"""
    return [WorkEvent(*row) for row in db.execute(query, (name,))]


def enter(db: sqlite3.Connection, name: str, status: Status, signed: Signature) -> int:
    query = "INSERT INTO works (name, status, status_day) VALUES (?, ?, ?)"
    work = db.execute(query, (name, status, str(signed.day))).lastrowid or 0
    _note(db, work, status, "", signed)
    return work


def set_status(db: sqlite3.Connection, entry: Registered, status: Status, signed: Signature) -> None:
    if status != entry.status:
        db.execute("UPDATE works SET status = ?, status_day = ? WHERE id = ?", (status, str(signed.day), entry.id))
        _note(db, entry.id, status, "", signed)


def rename(db: sqlite3.Connection, entry: Registered, name: str, signed: Signature) -> None:
    db.execute("UPDATE works SET name = ? WHERE id = ?", (name, entry.id))
    _note(db, entry.id, "renamed", entry.name, signed)


def give_up_name(db: sqlite3.Connection, entry: Registered, signed: Signature) -> str:
    """Free an archived work's name for a new job, and return the one that it has from now on."""
    (finished,) = db.execute("SELECT finished FROM archive WHERE work = ?", (entry.id,)).fetchone()
    last_day = date.fromisoformat(finished or entry.status_day)
    names = (f"{entry.name} ({last_day}{f', {n}' * (n > 1)})" for n in count(1))
    name = next(name for name in names if not find(db, [name]))
    rename(db, entry, name, signed)
    db.execute("UPDATE works SET listed = 0 WHERE id = ?", (entry.id,))
    query = "UPDATE archive SET was_named = ?, named_until = ? WHERE work = ?"
    db.execute(query, (entry.name, str(last_day), entry.id))
    return name


def holder_of(db: sqlite3.Connection, name: str, day: date) -> int | None:
    """Return the work that a name stood for on a day, where it has been used for more than one job."""
    query = "SELECT work FROM archive WHERE was_named = ? AND named_until >= ? ORDER BY named_until LIMIT 1"
    row = db.execute(query, (name, str(day))).fetchone()
    row = row or db.execute("SELECT id FROM works WHERE name = ?", (name,)).fetchone()
    return int(row[0]) if row else None


def note_listing(
    db: sqlite3.Connection, listed: Mapping[str, Status | None], unlisted: Iterable[str]
) -> list[OnTheList]:
    """Remember which works the office has sent, with the status that it gave them, and which it has left out.

    Returns the listings that this replaces.
    """
    was, now = [], []
    for name, entry in find(db, [*listed, *unlisted]).items():
        listing = OnTheList(name in listed, listed.get(name) or entry.listed_status, entry.id)
        if listing != (entry.listed, entry.listed_status, entry.id):
            was.append(OnTheList(entry.listed, entry.listed_status, entry.id))
            now.append(listing)
    restore_listings(db, now)
    return was


def restore_listings(db: sqlite3.Connection, listings: Iterable[Sequence[object]]) -> None:
    db.executemany("UPDATE works SET listed = ?, listed_status = ? WHERE id = ?", listings)


def note_same_job(db: sqlite3.Connection, name: str, fingerprint: str) -> None:
    db.execute("UPDATE works SET same_job = ? WHERE name = ?", (fingerprint, name))


def _note(db: sqlite3.Connection, work: int, what: str, detail: str, signed: Signature) -> None:
    db.execute("INSERT INTO work_entries VALUES (NULL, ?, ?, ?, ?, ?)", (signed.at, signed.source, work, what, detail))
