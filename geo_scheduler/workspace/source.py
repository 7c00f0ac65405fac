"""A workspace kept beside a folder or a workbook follows later edits to those files, table by table."""

from pathlib import Path

from geo_scheduler.tables import build_problem, read_tables

from .database import read_parts, write_parts
from .inputs import clashes, differences, tables_from, tables_parts, taking
from .store import Workspace

IMPORTED = "imported"  # the owner of the tables as the files last had them
SOURCE = "workspace.source"


def source_of(workspace: Workspace) -> Path | None:
    """Return the folder or workbook that a workspace follows, if it is still beside it."""
    stored = workspace.recall(SOURCE)
    if stored is None or workspace.path.name != stored["workspace"]:
        return None  # a backup, or a copy under another name, follows nothing
    source = workspace.path.parent / stored["files"]
    return source if _stamps(source) else None


def start_following(workspace: Workspace, source: Path) -> None:
    files = "." if source.is_dir() else source.name
    workspace.remember(SOURCE, {"workspace": workspace.path.name, "files": files})


def _stamps(source: Path) -> list[tuple[str, int, int]]:
    """Return what tells, without reading them, whether the files may have changed."""
    files = sorted(source.iterdir()) if source.is_dir() else [source]
    ours = [file for file in files if file.is_file() and ".sqlite" not in file.name]
    return [(file.name, file.stat().st_size, file.stat().st_mtime_ns) for file in ours]


_settled: dict[Path, list[tuple[str, int, int]]] = {}


def follow(workspace: Workspace, *, prefer_files: bool | None = None) -> tuple[list[str], list[str]]:
    """Take in what has changed in the files. Return the tables taken, and those changed on both sides.

    While any is so disputed, nothing is taken in, unless `prefer_files` says which side wins. Files with
    faults raise `InputError`, and change nothing. It is quick when the files are as they were.
    """
    source = source_of(workspace)
    if source is None or _settled.get(workspace.path) == (stamps := _stamps(source)):
        return [], []
    files = read_tables(source)
    with workspace.transaction(write=True) as db:
        imported, stored = tables_from(read_parts(db, IMPORTED)), workspace.read_tables(db)
        disputed = clashes(imported, files, stored)
        if disputed and prefer_files is None:
            return [], disputed
        changed = differences(imported, files)
        taken = [name for name in changed if prefer_files or name not in disputed]
        if changed:
            merged = taking(stored, taken, files)
            build_problem(merged)
            workspace.write_tables(db, merged)
            write_parts(db, IMPORTED, tables_parts(files))
    _settled[workspace.path] = stamps
    return taken, []
