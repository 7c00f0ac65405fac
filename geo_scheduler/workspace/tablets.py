"""Which publications each team knows of, and when its tablets were last in touch."""

import sqlite3
from collections.abc import Sequence
from datetime import datetime
from typing import Literal, NamedTuple, TypeAlias

from .database import dumps, stamp

How: TypeAlias = Literal["linked", "fetched", "seen", "told"]
MOST_TABLETS = 6  # of one team. A browser that keeps nothing takes a new name at each visit


class Sighting(NamedTuple):
    publication: int
    how: How
    at: datetime


class Contact(NamedTuple):
    """A tablet's last visit. `publication` is the one that it was given, or 0."""

    team: str
    tablet: str
    kind: str
    on_wifi: bool
    publication: int
    at: datetime


def note_sighting(db: sqlite3.Connection, team: str, sighting: Sighting) -> None:
    values = (team, sighting.publication, sighting.how, stamp(sighting.at))
    db.execute("INSERT OR IGNORE INTO sightings VALUES (?, ?, ?, ?)", values)


def note_links(db: sqlite3.Connection, moment: datetime, *, publications_back: int = 0) -> None:
    """Give each newly linked team its starting point: nothing that was published before can be a change to it."""
    query = """INSERT INTO sightings
               SELECT team, coalesce((SELECT number FROM publications ORDER BY number DESC LIMIT 1 OFFSET ?), 0),
                      'linked', ?
               FROM links WHERE revoked_at IS NULL AND team NOT IN (SELECT team FROM sightings)"""
    db.execute(query, (publications_back, stamp(moment)))


def sightings_of(db: sqlite3.Connection, team: str, since: Sequence[How]) -> list[Sighting]:
    """Return a team's sightings, from the last publication that it came to know in one of these ways."""
    query = """SELECT publication, how, at FROM sightings WHERE team = :team AND publication >= (
                   SELECT coalesce(max(publication), 0) FROM sightings
                   WHERE team = :team AND how IN (SELECT value FROM json_each(:since))
               ) ORDER BY publication, rowid"""
    rows = db.execute(query, {"team": team, "since": dumps(since)})
    return [Sighting(number, how, datetime.fromisoformat(at)) for number, how, at in rows]


def note_contact(db: sqlite3.Connection, contact: Contact) -> None:
    db.execute("REPLACE INTO contacts VALUES (?, ?, ?, ?, ?, ?)", (*contact[:-1], stamp(contact.at)))
    query = """DELETE FROM contacts WHERE team = :team AND rowid NOT IN (
                   SELECT rowid FROM contacts WHERE team = :team ORDER BY rowid DESC LIMIT :most
               )"""
    db.execute(query, {"team": contact.team, "most": MOST_TABLETS})


def contacts_of(db: sqlite3.Connection, team: str) -> list[Contact]:
    """Return a team's tablets, the one last in touch first."""
    rows = db.execute("SELECT * FROM contacts WHERE team = ? ORDER BY rowid DESC", (team,))
    return [
        Contact(team, tablet, kind, bool(on_wifi), publication, datetime.fromisoformat(at))
        for _, tablet, kind, on_wifi, publication, at in rows
    ]
