"""From what the user names on starting the dashboard to the workspace that it serves."""

from contextlib import suppress
from dataclasses import replace
from itertools import count
from pathlib import Path

from geo_scheduler.model import QUIET, InputError, Record, Tables, Watch
from geo_scheduler.now import now
from geo_scheduler.tables import build_problem, read_tables
from geo_scheduler.workspace import Workspace, is_workspace
from geo_scheduler.workspace.database import remember, write_parts
from geo_scheduler.workspace.entries import start_record_anew
from geo_scheduler.workspace.projects import open_at_home
from geo_scheduler.workspace.schedules import owner_of
from geo_scheduler.workspace.session import INPUT, Session
from geo_scheduler.workspace.told import FIRST_DAYS, KEPT_SINCE

from .following import follow, start_following
from .importing import UNDO
from .intake import SENT
from .returning import QUESTIONS


def open_project(input: Path | None, *, watch: Watch = QUIET) -> Path:
    """Return the workspace for a workspace file, a folder, a workbook or, given None, the example.

    What is named is what the dashboard shows. With None, it shows whichever project was chosen last.
    """
    if input is None:
        from .example import open_example

        return open_example(now(), watch).path
    workspace = Workspace(input) if input.suffix == ".sqlite" or is_workspace(input) else _open_beside(input.resolve())
    open_at_home(workspace)
    return workspace.path


def workspace_in(path: Path) -> Path:
    """Return the workspace that a path stands for: itself, or the one that a folder or a workbook is opened with."""
    if path.is_dir():
        return path / "workspace.sqlite"
    beside = path.with_name(f"{path.name}.sqlite")
    return beside if beside.is_file() and not is_workspace(path) else path


def _open_beside(source: Path) -> Workspace:
    path = source / "workspace.sqlite" if source.is_dir() else source.with_name(f"{source.name}.sqlite")
    if not path.exists():
        build_problem(
            replace(read_tables(source), record=Record()), strict=True
        )  # bad input leaves no workspace behind
        Workspace.create(path, Tables())
    workspace = Workspace(path)
    start_following(workspace, source)
    with suppress(InputError):  # the teams keep their pages, and the dashboard lists the faults on each of its own
        follow(workspace)
    return workspace


def keep_a_copy(workspace: Workspace, stem: str) -> Path:
    kept = next(file for n in count(1) if not (file := workspace.path.with_stem(f"{stem}-{n}")).exists())
    workspace.backup(kept)
    return kept


def forget_project(session: Session) -> None:
    """Empty the tables and the record. Links, the password and saved schedules stay."""
    start_record_anew(session.db)
    write_parts(session.db, INPUT, {})
    for key in (FIRST_DAYS, KEPT_SINCE, QUESTIONS, SENT, UNDO):
        remember(session.db, key, None)


def replace_project(workspace: Workspace, tables: Tables) -> None:
    """Put these tables in place of all that a workspace holds, its record and its schedules included."""
    with workspace.session(write=True) as session:
        forget_project(session)
        session.db.execute("DELETE FROM publications")
        for (schedule,) in session.db.execute("DELETE FROM schedules RETURNING id").fetchall():
            write_parts(session.db, owner_of(schedule), {})
        session.write(tables, "import")
