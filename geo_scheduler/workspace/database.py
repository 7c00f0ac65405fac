"""The SQLite file: its format and migrations, transactions, and content shared by hash."""

import hashlib
import json
import os
import sqlite3
import tempfile
import threading
import zlib
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from contextlib import closing, contextmanager, nullcontext
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, NamedTuple

from geo_scheduler.model import Fault, InputError, Text
from geo_scheduler.now import now

APPLICATION_ID = 0x47534348  # "GSCH"
WAIT_SECONDS = 30
LONGEST_TEXT = 4096  # bytes; longer content is compressed
_turns: dict[Path, threading.RLock] = defaultdict(threading.RLock)


def _to_format_2(db: sqlite3.Connection, path: Path) -> None:
    from .migration import to_format_2

    to_format_2(db, path)


def _to_format_3(db: sqlite3.Connection, path: Path) -> None:
    from .base_breaks import to_format_3

    to_format_3(db, path)


def _to_format_4(db: sqlite3.Connection, path: Path) -> None:
    from .entries import extend_record
    from .tablets import note_links

    extend_record(db)
    note_links(db, now(), publications_back=1)  # until now a tablet marked what the last publication had changed


MIGRATIONS: list[Callable[[sqlite3.Connection, Path], None]] = [_to_format_2, _to_format_3, _to_format_4]


def latest_format() -> int:
    return 1 + len(MIGRATIONS)


def stamp(moment: datetime) -> str:
    return moment.astimezone(UTC).isoformat(timespec="seconds")


def refusal(path: Path, problem: str, cure: str) -> InputError:
    return InputError([Fault(str(path), None, "", problem, cure)])


def is_workspace(path: Path) -> bool:
    """Whether a file is an SQLite database, and so is to be opened as a workspace, whatever its name."""
    if not path.is_file():
        return False
    try:
        with closing(_connect(path)) as db:  # not open(): closing it would drop the locks of other threads
            return bool(db.execute("PRAGMA page_count").fetchone()[0])
    except sqlite3.DatabaseError as error:
        return error.sqlite_errorcode != sqlite3.SQLITE_NOTADB


def _connect(path: Path) -> sqlite3.Connection:
    if not path.is_file():
        raise refusal(path, Text("There is no workspace here."), Text("Check its name and its folder."))
    return sqlite3.connect(path, timeout=WAIT_SECONDS, isolation_level=None)


@contextmanager
def transaction(path: Path, *, write: bool = False) -> Iterator[sqlite3.Connection]:
    """Yield a connection of its own, and commit if the block succeeds. Writers take turns.

    Those of one process queue for a lock, since SQLite's own waiting sleeps ever longer and can starve one of many.
    """
    with _turns[path] if write else nullcontext(), _explained(path), closing(_connect(path)) as db:
        db.execute("PRAGMA foreign_keys = ON")
        db.execute("PRAGMA synchronous = FULL")
        db.execute("BEGIN IMMEDIATE" if write else "BEGIN")
        yield db
        db.execute("COMMIT")


@contextmanager
def _explained(path: Path) -> Iterator[None]:
    """Turn what goes wrong with the file into words. Mistakes in a query stay as they are."""
    damaged = Text("This file is damaged, or is not a workspace."), Text("Open a backup of it instead.")
    unwritable = Text("The workspace cannot be written."), Text("Copy it to a folder that you may change.")
    reasons = {
        sqlite3.SQLITE_NOTADB: damaged,
        sqlite3.SQLITE_CORRUPT: damaged,
        sqlite3.SQLITE_READONLY: unwritable,
        sqlite3.SQLITE_CANTOPEN: unwritable,
        sqlite3.SQLITE_FULL: (Text("The disk is full, so nothing was saved."), Text("Free some space and try again.")),
        sqlite3.SQLITE_BUSY: (Text("Another program is holding the workspace."), Text("Close it and try again.")),
    }
    try:
        yield
    except zlib.error as error:
        raise refusal(path, *damaged) from error
    except sqlite3.DatabaseError as error:
        if reason := reasons.get(getattr(error, "sqlite_errorcode", 0) & 0xFF):
            raise refusal(path, *reason) from error
        raise


@contextmanager
def new_file(path: Path) -> Iterator[Path]:
    """Yield an empty file that only this user may read. It becomes `path` if the block succeeds."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        handle, name = tempfile.mkstemp(".partial", f"{path.name}.", path.parent)
    except OSError as error:
        problem = Text("The workspace cannot be written.")
        raise refusal(path, problem, Text("Choose a folder that you may change.")) from error
    os.close(handle)
    staged = Path(name)
    try:
        yield staged
        if path.exists():
            raise refusal(path, Text("This file already exists."), Text("Choose another name."))
        staged.replace(path)
    finally:
        staged.unlink(missing_ok=True)


def initialise(path: Path) -> None:
    """Give an empty file the latest format."""
    schema = Path(__file__).with_name("schema.sql").read_text("utf-8")
    with _explained(path), closing(_connect(path)) as db:
        db.executescript(f"BEGIN; PRAGMA application_id = {APPLICATION_ID}; PRAGMA user_version = 1; {schema} COMMIT;")
    _migrate(path)


def run_script(db: sqlite3.Connection, script: Path) -> None:
    """Run a file of statements within the transaction, which `executescript` would commit."""
    statement = ""
    for line in script.read_text("utf-8").splitlines(keepends=True):
        statement += line
        if sqlite3.complete_statement(statement):
            db.execute(statement)
            statement = ""


def verify(path: Path) -> None:
    """Refuse a file that is foreign or too new. Bring an older one up to date, keeping a copy as it was."""
    with transaction(path) as db:
        application, version = (db.execute(f"PRAGMA {key}").fetchone()[0] for key in ("application_id", "user_version"))
    if application != APPLICATION_ID or version < 1:
        problem = Text("This file is not a geo-scheduler workspace.")
        raise refusal(path, problem, Text("Choose a workspace, a workbook or a folder of tables."))
    if version > latest_format():
        problem = Text("A newer geo-scheduler saved this workspace (format {format}).", format=version)
        raise refusal(path, problem, Text("Upgrade geo-scheduler to open it."))
    if version < latest_format():
        kept = path.with_stem(f"{path.stem}-format-{version}")
        if not kept.exists():
            copy(path, kept)
        _migrate(path)


def _migrate(path: Path) -> None:
    with transaction(path, write=True) as db:
        for migration in MIGRATIONS[db.execute("PRAGMA user_version").fetchone()[0] - 1 :]:
            migration(db, path)
        db.execute(f"PRAGMA user_version = {latest_format()}")


def copy(path: Path, target: Path) -> None:
    """Make a whole, compact copy of a file that others may be writing to."""
    with new_file(target) as staged, _explained(path), closing(_connect(path)) as db:
        db.execute("VACUUM INTO ?", (str(staged),))


def dumps(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False, separators=(",", ":"), allow_nan=False)


class Prepared(NamedTuple):
    """A part that is hashed, and perhaps compressed, before other writers are kept waiting."""

    key: str
    data: bytes
    is_text: bool
    compressed: bytes | None = None


def _hashed(value: Any) -> Prepared:
    data = value if isinstance(value, bytes) else dumps(value).encode()
    return Prepared(hashlib.sha256(data).hexdigest(), data, len(data) <= LONGEST_TEXT and not isinstance(value, bytes))


def prepared(value: Any) -> Prepared:
    part = _hashed(value)
    return part if part.is_text else part._replace(compressed=zlib.compress(part.data, 3))


def hashes_of(db: sqlite3.Connection, owner: str) -> dict[str, str]:
    return dict(db.execute("SELECT name, hash FROM parts WHERE owner = ? ORDER BY rowid", (owner,)))


def read_parts(db: sqlite3.Connection, owner: str, *, only: str | None = None, but: str = "") -> dict[str, bytes]:
    """Return what an owner holds: all of it, `only` one part, or all `but` those whose names match an SQL pattern."""
    query = """SELECT name, data FROM parts JOIN content USING (hash)
               WHERE owner = ? AND name = coalesce(?, name) AND name NOT LIKE ? ORDER BY parts.rowid"""
    rows = db.execute(query, (owner, only, but))
    return {name: data.encode() if isinstance(data, str) else zlib.decompress(data) for name, data in rows}


def write_parts(db: sqlite3.Connection, owner: str, parts: Mapping[str, Any]) -> None:
    """Replace all that an owner holds with these bytes or JSON values. Equal content is stored once."""
    former = hashes_of(db, owner)
    db.execute("DELETE FROM parts WHERE owner = ?", (owner,))
    put_parts(db, owner, parts)
    _drop_unused(db, former)


def copy_parts(db: sqlite3.Connection, owner: str, other: str) -> None:
    """Let `other` hold just what `owner` does."""
    former = hashes_of(db, other)
    db.execute("DELETE FROM parts WHERE owner = ?", (other,))
    db.execute("INSERT INTO parts SELECT ?, name, hash FROM parts WHERE owner = ? ORDER BY rowid", (other, owner))
    _drop_unused(db, former)


def put_parts(db: sqlite3.Connection, owner: str, parts: Mapping[str, Any]) -> None:
    """Add or replace some of an owner's parts."""
    former = hashes_of(db, owner)
    for name, value in parts.items():
        key, data, is_text, compressed = value if isinstance(value, Prepared) else _hashed(value)
        if not db.execute("SELECT 1 FROM content WHERE hash = ?", (key,)).fetchone():
            stored = data.decode() if is_text else compressed or zlib.compress(data, 3)
            db.execute("INSERT INTO content VALUES (?, ?)", (key, stored))
        db.execute("INSERT INTO parts VALUES (?, ?, ?) ON CONFLICT DO UPDATE SET hash = ?", (owner, name, key, key))
    _drop_unused(db, former)


def _drop_unused(db: sqlite3.Connection, former: Mapping[str, str]) -> None:
    unused = "DELETE FROM content WHERE hash = :hash AND NOT EXISTS (SELECT 1 FROM parts WHERE hash = :hash)"
    db.executemany(unused, [{"hash": key} for key in former.values()])


def recall(db: sqlite3.Connection, key: str, default: Any = None) -> Any:
    row = db.execute("SELECT value FROM memory WHERE key = ?", (key,)).fetchone()
    return json.loads(row[0]) if row else default


def remember(db: sqlite3.Connection, key: str, value: Any) -> None:
    if value is None:
        db.execute("DELETE FROM memory WHERE key = ?", (key,))
    else:
        db.execute("REPLACE INTO memory VALUES (?, ?)", (key, dumps(value)))
