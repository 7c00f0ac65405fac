"""From what the user names on starting the dashboard to the workspace that it serves."""

from contextlib import suppress
from datetime import date
from pathlib import Path

from geo_scheduler.model import QUIET, InputError, Tables, Watch
from geo_scheduler.tables import build_problem, read_tables

from .database import is_workspace
from .source import follow, start_following
from .store import Workspace


def open_project(input: Path | None, *, watch: Watch = QUIET) -> Path:
    """Return the workspace for a workspace file, a folder, a workbook or, given None, the example."""
    if input is None:
        from .example import open_example

        return open_example(date.today(), watch).path
    if input.suffix == ".sqlite" or is_workspace(input):
        return Workspace(input).path
    return _open_beside(input.resolve()).path


def _open_beside(source: Path) -> Workspace:
    path = source / "workspace.sqlite" if source.is_dir() else source.with_name(f"{source.name}.sqlite")
    if not path.exists():
        build_problem(read_tables(source))  # bad input leaves no workspace behind
        Workspace.create(path, Tables())
    workspace = Workspace(path)
    start_following(workspace, source)
    with suppress(InputError):  # the teams keep their pages, and the dashboard lists the faults on each of its own
        follow(workspace)
    return workspace
