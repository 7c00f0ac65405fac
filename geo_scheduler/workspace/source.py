"""A workspace kept beside a folder or a workbook follows later edits to those files, table by table."""

import sqlite3
from collections.abc import Iterable
from pathlib import Path

from geo_scheduler.model import Text
from geo_scheduler.model.text import to_json
from geo_scheduler.tables import build_problem, read_tables

from .database import read_parts, recall, remember, write_parts
from .inputs import clashes, differences, tables_from, tables_parts, taking
from .store import Workspace

IMPORTED = "imported"  # the owner of the tables as the files last had them
SOURCE = "workspace.source"
NEWS = "workspace.news"  # what was done to the tables unasked; the dashboard shows it until it is dismissed

Stamps = dict[str, tuple[int, int]]
_settled: dict[Path, Stamps] = {}


def tell(db: sqlite3.Connection, news: Iterable[str]) -> None:
    told = recall(db, NEWS, [])
    remember(db, NEWS, told + [stored for stored in map(to_json, news) if stored not in told] or None)


def start_following(workspace: Workspace, source: Path) -> None:
    files = "." if source.is_dir() else source.name
    workspace.remember(SOURCE, {"workspace": workspace.path.name, "source": files, "files": list(_stamps(source))})


def _source_of(workspace: Workspace) -> Path | None:
    """Return what a workspace follows. A backup, or a workspace moved away from those files, follows nothing."""
    stored = workspace.recall(SOURCE)
    if stored is None or workspace.path.name != stored["workspace"]:
        return None
    present = [name for name in stored["files"] if workspace.path.with_name(name).is_file()]
    return workspace.path.parent / stored["source"] if 2 * len(present) > len(stored["files"]) else None


def _stamps(source: Path) -> Stamps:
    """Return what tells, without reading them, whether the files may have changed."""
    files = sorted(source.iterdir()) if source.is_dir() else [source]
    ours = [file for file in files if ".sqlite" not in file.name and file.is_file()]
    return {file.name: (file.stat().st_size, file.stat().st_mtime_ns) for file in ours}


def follow(workspace: Workspace, *, prefer_files: bool | None = None) -> list[str]:
    """Take in what has changed in the files, and return the tables that were changed on both sides.

    While there are any, nothing is taken in, unless `prefer_files` says which side wins. Files with
    faults raise `InputError`, and change nothing. It is quick when the files are as they were.
    """
    source = _source_of(workspace)
    if source is None or _settled.get(workspace.path) == (stamps := _stamps(source)):
        return []
    files = read_tables(source)
    with workspace.transaction(write=True) as db:
        imported, stored = tables_from(read_parts(db, IMPORTED)), workspace.read_tables(db)
        disputed = clashes(imported, files, stored)
        if disputed and prefer_files is None:
            return disputed
        if changed := differences(imported, files):
            merged = taking(stored, [name for name in changed if prefer_files or name not in disputed], files)
            build_problem(merged)
            workspace.write_tables(db, merged)
            write_parts(db, IMPORTED, tables_parts(files))
            if imported.tables and (taken := differences(stored, merged)):
                tell(db, [Text("Taken in from the project's files: {tables}.", tables=", ".join(taken))])
            tell(db, files.notes)
    _settled[workspace.path] = stamps
    return []
