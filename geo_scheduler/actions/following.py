"""A workspace kept beside a folder or a workbook takes in each later edit to those files, as an import."""

from collections.abc import Iterator
from pathlib import Path

from geo_scheduler.model import Text
from geo_scheduler.tables import read_tables
from geo_scheduler.tables.words import listed
from geo_scheduler.workspace import Workspace
from geo_scheduler.workspace.database import read_parts
from geo_scheduler.workspace.inputs import differences, tables_from

from .importing import FOLLOWED, preview, take_in
from .intake import Imported, Options

SOURCE = "workspace.source"

Stamps = dict[str, tuple[int, int]]
_settled: dict[Path, Stamps] = {}


def start_following(workspace: Workspace, source: Path) -> None:
    files = "." if source.is_dir() else source.name
    workspace.remember(SOURCE, {"workspace": workspace.path.name, "source": files, "files": list(_stamps(source))})


def source_of(workspace: Workspace) -> Path | None:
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
    """Take in what has changed in the files, and return the tables in which a cell was changed on both sides.

    While there are any, nothing is taken in, unless `prefer_files` says which side wins. A work that the files
    have dropped is closed. Files with faults raise `InputError`, and change nothing. It is quick when the
    files are as they were.
    """
    source = source_of(workspace)
    if source is None or _settled.get(workspace.path) == (stamps := _stamps(source)):
        return []
    files = read_tables(source)
    with workspace.transaction() as db:
        earlier = tables_from(read_parts(db, FOLLOWED))
    if differences(earlier, files):
        options = Options(since=earlier, overrule=prefer_files is not False)
        intake = preview(workspace, files, options)
        if prefer_files is None and (disputed := intake.disputed()):
            return disputed
        outcome = take_in(workspace, files, options)
        taken = differences(intake.current, intake.after) if earlier.tables else []
        with workspace.session(write=True) as session:
            session.tell(_news(taken, outcome))
    _settled[workspace.path] = stamps
    return []


def _news(taken: list[str], outcome: Imported) -> Iterator[str]:
    if taken:
        yield Text("Taken in from the project's files: {tables}.", tables=", ".join(taken))
    if outcome.closed:
        yield Text("No longer in the files, and so closed: {works}.", works=listed(outcome.closed))
    yield from outcome.notes
