"""Saved schedules and publications, within a transaction."""

import hashlib
import json
import sqlite3
import threading
from collections import OrderedDict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import Any

from geo_scheduler.model import Result, Tables, Text

from .database import dumps, hashes_of, read_parts, refusal
from .inputs import PREFIX, SETTINGS
from .road_file import with_roads

KEPT_IN_MEMORY = 6


@dataclass(frozen=True)
class Saved:
    """A saved schedule. It is a draft while `published_at`, the last time that it was published, is None."""

    id: int
    name: str
    method: str
    saved_at: datetime
    published_at: datetime | None
    basis: str = ""  # what `Workspace.basis` was when it was made
    mishaps: Sequence[Mapping[str, Any]] = ()  # the absences and emergencies that it was made for


@dataclass(frozen=True)
class Publication:
    """One act of publishing. The teams see the schedule of the highest `number`."""

    number: int
    schedule: int
    published_at: datetime


class Loaded:
    """A saved schedule, with the id in the register of each work that it names.

    It is unpacked when first asked for, which can be after the transaction: no report can be saved during one.
    """

    def __init__(self, parts: Mapping[str, bytes], settings: Tables, method: str) -> None:
        self.ids: Mapping[str, int] = json.loads(parts["ids"])
        self._parts, self._settings, self._method = parts, settings, method
        self._result: Result | None = None
        self._unpacking = threading.Lock()

    @property
    def result(self) -> Result:
        from .snapshot import result_from

        with self._unpacking:
            if self._result is None:
                self._result = result_from(self._parts, self._settings, self._method)
                self._parts = {}
            return self._result


_loaded: OrderedDict[tuple[Path, str, str], Loaded] = OrderedDict()
_loading = threading.Lock()  # after a publication every tablet asks at once


def owner_of(schedule: int) -> str:
    return f"schedule:{schedule}"


def fingerprint(*values: object) -> str:
    return hashlib.sha256(dumps(values).encode()).hexdigest()[:16]


def basis_of(db: sqlite3.Connection, owner: str, revision: str) -> str:
    """Return a key to the tables that an owner holds and to a revision of the record.

    The road file counts by its content, which is in the revision, and not by where it lies.
    """
    tables = sorted(pair for pair in hashes_of(db, owner).items() if pair[0].startswith(PREFIX))
    settings = json.loads(read_parts(db, owner, only=SETTINGS).get(SETTINGS, b"{}"))
    if isinstance(settings.get("roads"), dict):
        settings["roads"].pop("file", None)
    return fingerprint(tables, json.dumps(settings, sort_keys=True), revision)


def method_of(db: sqlite3.Connection, path: Path, schedule: int) -> str:
    row = db.execute("SELECT method FROM schedules WHERE id = ?", (schedule,)).fetchone()
    if not row:
        problem = Text("There is no saved schedule {number}.", number=schedule)
        raise refusal(path, problem, Text("Someone may have discarded it. Choose another."))
    return str(row[0])


def load(db: sqlite3.Connection, path: Path, schedule: int) -> Loaded:
    """Return a saved schedule as it was. The last few are kept in memory and shared: change nothing in them."""
    method, hashes = method_of(db, path, schedule), hashes_of(db, owner_of(schedule))
    key = path, method, fingerprint(sorted(hashes.items()))
    with _loading:
        if key not in _loaded:
            parts = read_parts(db, owner_of(schedule), but=f"{PREFIX}%")
            if "ids" not in parts:
                problem = Text("Schedule {number} was saved from tables that cannot be read.", number=schedule)
                raise refusal(path, problem, Text("Make a new one."))
            settings = with_roads(db, Tables(settings=json.loads(parts[SETTINGS])), path.parent)
            _loaded[key] = Loaded(parts, settings, method)
        _loaded.move_to_end(key)
        if len(_loaded) > KEPT_IN_MEMORY:
            _loaded.popitem(last=False)
        return _loaded[key]


def publications(db: sqlite3.Connection, most: int = -1) -> list[Publication]:
    """Return the acts of publishing, newest first."""
    rows = db.execute("SELECT number, schedule, published_at FROM publications ORDER BY number DESC LIMIT ?", (most,))
    return [Publication(number, schedule, datetime.fromisoformat(at)) for number, schedule, at in rows]


def numbered(db: sqlite3.Connection, number: int) -> Publication | None:
    query = "SELECT schedule, published_at FROM publications WHERE number = ?"
    row = db.execute(query, (number,)).fetchone() if 0 < number < 2**63 else None
    return Publication(number, row[0], datetime.fromisoformat(row[1])) if row else None


def is_readable(db: sqlite3.Connection, schedule: int) -> bool:
    return "ids" in hashes_of(db, owner_of(schedule))


def in_force(db: sqlite3.Connection, path: Path) -> tuple[Publication, Loaded] | None:
    """Return the publication that the teams see, with its schedule, if there is one that can be read."""
    publication = published(db)
    if publication is None or not is_readable(db, publication.schedule):
        return None
    return publication, load(db, path, publication.schedule)


def published(db: sqlite3.Connection) -> Publication | None:
    return next(iter(publications(db, 1)), None)
