"""The `Workspace` class."""

import hashlib
import json
import os
import secrets
import sqlite3
import threading
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import AbstractContextManager
from datetime import datetime
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from geo_scheduler.model import Fault, InputError, Tables, Text
from geo_scheduler.model.text import from_json, to_json

from . import database
from .database import dumps, hashes_of, now, read_parts, refusal, write_parts
from .history import Publication, Saved
from .inputs import PREFIX, clashes, differences, tables_from, tables_parts, taking
from .road_file import keep_roads, with_roads

if TYPE_CHECKING:
    from geo_scheduler.pipeline import Result

VARIABLE = "GEO_SCHEDULER_WORKSPACE"
INPUT = "input"
TOKEN_BYTES = 24
NEW_LINK = "INSERT OR IGNORE INTO links VALUES (?, ?, ?, NULL)"


class ConflictError(InputError):
    """Someone else changed the same tables meanwhile, and nothing was saved. `tables` names them."""

    def __init__(self, tables: Sequence[str]) -> None:
        problem = Text("Someone else changed this while you were editing it, so your changes were not saved.")
        cure = Text("Reload it and make your changes again.")
        super().__init__(Fault(name, None, "", problem, cure) for name in tables)
        self.tables = tuple(tables)
        self.args = (self.tables,)


class Workspace:
    """A project's file. Each method is one transaction, so threads and processes may share it."""

    def __init__(self, path: Path | str) -> None:
        """Open a workspace, or raise `InputError` saying why the file is none that can be read."""
        self.path = Path(path).resolve()
        database.verify(self.path)

    @classmethod
    def create(cls, path: Path | str, tables: Tables) -> Self:
        """Make a workspace that holds these tables. An existing file is never replaced."""
        with database.new_file(Path(path)) as staged:
            database.initialise(staged)
            cls(staged).update(lambda _: tables)
        return cls(path)

    def backup(self, target: Path) -> None:
        """Copy the workspace, while in use, to a new file. To restore the copy, open it."""
        database.copy(self.path, target)

    def transaction(self, *, write: bool = False) -> AbstractContextManager[sqlite3.Connection]:
        return database.transaction(self.path, write=write)

    # The tables

    def tables(self) -> Tables:
        with self.transaction() as db:
            return self.read_tables(db)

    def rows(self, name: str) -> tuple[Mapping[str, str], ...]:
        """Return one table's rows, without reading the others."""
        with self.transaction() as db:
            return tables_from(read_parts(db, INPUT, only=PREFIX + name)).rows(name)

    def revision(self) -> str:
        """Return a key that changes whenever the tables or settings do. It is quick, and suits a cache."""
        with self.transaction() as db:
            return _fingerprint(hashes_of(db, INPUT) | hashes_of(db, "roads"))

    def save(self, edited: Tables, *, based_on: Tables) -> Tables:
        """Save the tables in which `edited` differs from `based_on`, and return all as they now are.

        Raises `ConflictError` if someone has meanwhile changed one of those same tables.
        """

        def merge(stored: Tables) -> Tables:
            if names := clashes(based_on, edited, stored):
                raise ConflictError(names)
            return taking(stored, differences(based_on, edited), edited)

        return self.update(merge)

    def update(self, change: Callable[[Tables], Tables]) -> Tables:
        """Apply a quick change to the tables as they are now, with other writers kept waiting.

        If `change` raises, nothing is saved. It must not call the workspace itself.
        """
        with self.transaction(write=True) as db:
            self.write_tables(db, change(self.read_tables(db)))
            return self.read_tables(db)

    def update_once(self, report: str, change: Callable[[Tables], Tables]) -> bool:
        """Do as `update`, unless a report with this id came before. Return whether it was new."""
        with self.transaction(write=True) as db:
            new = bool(db.execute("INSERT OR IGNORE INTO reports VALUES (?, ?)", (report, now())).rowcount)
            if new:
                self.write_tables(db, change(self.read_tables(db)))
            return new

    def read_tables(self, db: sqlite3.Connection) -> Tables:
        return with_roads(db, tables_from(read_parts(db, INPUT)), self.path.parent)

    def write_tables(self, db: sqlite3.Connection, tables: Tables) -> None:
        write_parts(db, INPUT, tables_parts(tables))
        keep_roads(db, tables, self.path.parent)

    # Schedules

    def save_schedule(self, result: "Result", tables: Tables, name: str = "") -> int:
        """Save a result as a draft, with the tables that it was made from, and return its id."""
        from .snapshot import result_parts

        parts = result_parts(result, tables)
        with self.transaction(write=True) as db:
            values = dumps(to_json(name)), result.method, now()
            saved = db.execute("INSERT INTO schedules VALUES (NULL, ?, ?, ?)", values).lastrowid or 0
            write_parts(db, f"schedule:{saved}", parts)
        return saved

    def schedules(self) -> list[Saved]:
        """Return the saved schedules, newest first."""
        query = """SELECT id, name, method, saved_at, max(published_at)
                   FROM schedules LEFT JOIN publications ON schedule = id GROUP BY id ORDER BY id DESC"""
        when = datetime.fromisoformat
        with self.transaction() as db:
            return [
                Saved(saved, _name(name), method, when(saved_at), published_at and when(published_at))
                for saved, name, method, saved_at, published_at in db.execute(query)
            ]

    def load(self, schedule: int) -> "Result":
        """Return a saved schedule as it was. The last few are kept in memory and shared: change nothing in them."""
        with self.transaction() as db:
            method = self._method(db, schedule)
            fingerprint = _fingerprint(hashes_of(db, f"schedule:{schedule}"))
        with _loading:  # after a publication every tablet asks at once
            return _load(self.path, schedule, method, fingerprint)

    def tables_of(self, schedule: int) -> Tables:
        """Return the tables that a saved schedule was made from."""
        with self.transaction() as db:
            self._method(db, schedule)
            return with_roads(db, tables_from(read_parts(db, f"schedule:{schedule}")), self.path.parent)

    def discard(self, schedule: int) -> None:
        """Delete a draft. What was ever published stays, as the record of what the teams were told."""
        with self.transaction(write=True) as db:
            if db.execute("SELECT 1 FROM publications WHERE schedule = ?", (schedule,)).fetchone():
                raise refusal(self.path, Text("A published schedule is kept."), Text("Discard only drafts."))
            db.execute("DELETE FROM schedules WHERE id = ?", (schedule,))
            write_parts(db, f"schedule:{schedule}", {})

    def publish(self, schedule: int, *, replacing: int | None = None) -> None:
        """Show a saved schedule to the teams. Publishing an earlier one restores it.

        `replacing` is the schedule that the caller saw as published, or 0 for none. If someone has
        since published another, `InputError` says so.
        """
        with self.transaction(write=True) as db:
            self._method(db, schedule)
            (shown,) = db.execute("SELECT schedule FROM publications ORDER BY number DESC").fetchone() or (0,)
            if shown == schedule:
                return
            if replacing not in (None, shown):
                problem = Text("Someone else has just published another schedule.")
                raise refusal(self.path, problem, Text("Compare yours with it, then publish again."))
            db.execute("INSERT INTO publications VALUES (NULL, ?, ?)", (schedule, now()))

    def publications(self) -> list[Publication]:
        """Return every act of publishing, newest first."""
        with self.transaction() as db:
            rows = db.execute("SELECT number, schedule, published_at FROM publications ORDER BY number DESC")
            return [Publication(number, schedule, datetime.fromisoformat(at)) for number, schedule, at in rows]

    def published(self) -> Publication | None:
        return next(iter(self.publications()), None)

    def _method(self, db: sqlite3.Connection, schedule: int) -> str:
        row = db.execute("SELECT method FROM schedules WHERE id = ?", (schedule,)).fetchone()
        if not row:
            problem = Text("There is no saved schedule {number}.", number=schedule)
            raise refusal(self.path, problem, Text("Someone may have discarded it. Choose another."))
        return str(row[0])

    # Team links

    def links(self) -> dict[str, str]:
        """Return the token of each team that has a live link."""
        with self.transaction() as db:
            return dict(db.execute("SELECT team, token FROM links WHERE revoked_at IS NULL"))

    def link(self, team: str) -> str:
        """Return the token of a team's link, making one if it has none."""
        with self.transaction(write=True) as db:
            db.execute(NEW_LINK, (secrets.token_urlsafe(TOKEN_BYTES), team, now()))
        return self.links()[team]

    def give_links(self, teams: Iterable[str]) -> None:
        """Make a link for each of these teams that never had one. One whose link was revoked gets none."""
        with self.transaction() as db:
            known = {team for (team,) in db.execute("SELECT team FROM links")}
        if new := [(secrets.token_urlsafe(TOKEN_BYTES), team, now()) for team in teams if team not in known]:
            with self.transaction(write=True) as db:
                db.executemany(NEW_LINK, new)

    def team_of(self, token: str) -> str | None:
        """Return the team whose live link this is."""
        given = token.encode(errors="replace")
        return next((team for team, own in self.links().items() if secrets.compare_digest(own.encode(), given)), None)

    def revoke(self, team: str) -> None:
        with self.transaction(write=True) as db:
            db.execute("UPDATE links SET revoked_at = ? WHERE team = ? AND revoked_at IS NULL", (now(), team))

    # Small things to remember

    def recall(self, key: str, default: Any = None) -> Any:
        with self.transaction() as db:
            return database.recall(db, key, default)

    def remember(self, key: str, value: Any) -> None:
        """Keep a JSON value under a key; None forgets it."""
        with self.transaction(write=True) as db:
            database.remember(db, key, value)


def current() -> Workspace:
    """Return the workspace that this process serves."""
    return Workspace(os.environ[VARIABLE])


def _fingerprint(hashes: Mapping[str, str]) -> str:
    return hashlib.sha256(dumps(sorted(hashes.items())).encode()).hexdigest()[:16]


def _name(stored: str) -> str:
    name = from_json(json.loads(stored))
    return name if isinstance(name, str) else str(name)


_loading = threading.Lock()


@lru_cache(maxsize=6)
def _load(path: Path, schedule: int, method: str, fingerprint: str) -> "Result":
    from .snapshot import result_from

    with database.transaction(path) as db:
        parts = read_parts(db, f"schedule:{schedule}")
        tables = with_roads(db, tables_from(parts), path.parent)
    return result_from(parts, tables, method)
