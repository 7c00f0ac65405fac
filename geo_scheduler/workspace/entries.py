"""What the record's tables share: how an entry is signed, that none can be changed, and names that have changed."""

import sqlite3
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from datetime import date, datetime
from pathlib import Path

from geo_scheduler.model import Renaming, Tables
from geo_scheduler.tables.checking.calendars import local_times
from geo_scheduler.tables.schema import TABLES

from .database import run_script, stamp, transaction, verify

RECORD_TABLES = (
    "work_entries",
    "renamings",
    "day_entries",
    "stop_entries",
    "report_entries",
    "withdrawals",
    "break_entries",
    "window_entries",
    "site_entries",
    "field_entries",
)
FROM_TABLETS = ("photos", "sightings", "contacts")  # they come and go with the record, but are no part of it
RECORD_VIEWS = ("days_told", "reports_made")
OF_THE_PROJECT = "key NOT LIKE 'access.%' AND key NOT LIKE 'server.%'"  # what is remembered, but for who may get in


@dataclass(frozen=True)
class Signature:
    """When entries are made and by what, with the time at each base and, under "", the project's own."""

    now: datetime
    source: str
    local: Mapping[str, datetime]

    @classmethod
    def of(cls, tables: Tables, now: datetime, source: str) -> "Signature":
        return cls(now, source, local_times(tables, now))

    @property
    def at(self) -> str:
        return stamp(self.now)

    @property
    def day(self) -> date:
        return self.local[""].date()

    def time_at(self, base: str) -> datetime:
        return self.local.get(base, self.local[""])


def create_record(db: sqlite3.Connection) -> None:
    """Make the record's tables. The database itself then refuses to change or delete an entry."""
    run_script(db, Path(__file__).with_name("record.sql"))
    extend_record(db)


def extend_record(db: sqlite3.Connection) -> None:
    """Add what the record of format 2 lacks."""
    for script in ("format_3.sql", "format_4.sql"):
        run_script(db, Path(__file__).with_name(script))
    for table in RECORD_TABLES:
        for change in ("UPDATE", "DELETE"):
            db.execute(
                f"""CREATE TRIGGER IF NOT EXISTS no_{change.lower()}_of_{table} BEFORE {change} ON {table}
                    BEGIN SELECT RAISE(ABORT, 'The record is only added to.'); END"""
            )


def start_record_anew(db: sqlite3.Connection) -> None:
    """Empty the record and the register, for a workspace that is to hold another project. No id is used again."""
    for view in RECORD_VIEWS:
        db.execute(f"DROP VIEW {view}")
    for table in (*RECORD_TABLES, *FROM_TABLETS):
        db.execute(f"DROP TABLE {table}")
    for table in ("works", "counts", "tallies"):
        db.execute(f"DELETE FROM {table}")
    create_record(db)


def take_over_project(db: sqlite3.Connection, copy: Path) -> None:
    """Replace the whole project with that of another workspace. Who may get in stays as it is."""
    verify(copy)  # an earlier release may have made it
    start_record_anew(db)
    emptied = ("publications", "schedules", "parts", "content")
    for table in emptied:
        db.execute(f"DELETE FROM {table}")
    db.execute(f"DELETE FROM memory WHERE {OF_THE_PROJECT}")
    with transaction(copy) as other:
        for table in (*reversed(emptied), "works", "archive", "draws", "counts", *RECORD_TABLES, *FROM_TABLETS):
            for row in other.execute(f"SELECT * FROM {table}"):
                db.execute(f"INSERT INTO {table} VALUES ({', '.join('?' * len(row))})", row)
        db.executemany(
            "INSERT INTO memory VALUES (?, ?)", other.execute(f"SELECT * FROM memory WHERE {OF_THE_PROJECT}")
        )


def note_renaming(db: sqlite3.Connection, renaming: Renaming, signed: Signature) -> None:
    db.execute("INSERT INTO renamings VALUES (NULL, ?, ?, ?, ?)", (signed.at, *renaming))


class CurrentNames:
    """What the teams, bases or items of old entries are called now. A name that is in use stands for itself."""

    def __init__(self, db: sqlite3.Connection, kind: str, in_use: Collection[str]) -> None:
        self._now: dict[str, str] = {}
        for old, new in db.execute("SELECT old, new FROM renamings WHERE kind = ? ORDER BY id", (kind,)):
            self._now = {first: new if last == old else last for first, last in self._now.items()} | {old: new}
        self._now = {old: new for old, new in self._now.items() if old not in in_use}

    @classmethod
    def of(cls, db: sqlite3.Connection, kind: str, tables: Tables) -> "CurrentNames":
        return cls(db, kind, {row.get(TABLES[kind].key[0], "") for row in tables.rows(kind)})

    def __call__(self, name: str) -> str:
        return self._now.get(name, name)
