"""From what the user names on starting the dashboard to the workspace that it serves."""

import os
from datetime import date
from pathlib import Path

from platformdirs import user_data_path

from geo_scheduler.model import QUIET, Tables, Text, Watch
from geo_scheduler.tables import build_problem, read_tables

from .database import is_workspace, read_parts, write_parts
from .inputs import differences, tables_from, tables_parts
from .source import IMPORTED, follow, start_following
from .store import Workspace

EXAMPLE = "coquimbo"
EXAMPLE_MADE = "workspace.example_made"
EXAMPLE_KEPT = "workspace.example_kept"  # the file that holds the user's edits to an example since renewed
FIRST_SECONDS = 3


def open_project(input: Path | None, *, watch: Watch = QUIET) -> Path:
    """Return the workspace for a workspace file, a folder, a workbook or, given None, the example."""
    if input is None:
        return _open_example(date.today(), watch).path
    if input.suffix == ".sqlite" or is_workspace(input):
        return Workspace(input).path
    return _open_beside(input.resolve()).path


def _open_beside(source: Path) -> Workspace:
    path = source / "workspace.sqlite" if source.is_dir() else source.with_name(f"{source.name}.sqlite")
    if path.exists():
        workspace = Workspace(path)
    else:
        build_problem(read_tables(source))  # bad input leaves no workspace behind
        workspace = Workspace.create(path, Tables())
    start_following(workspace, source)
    follow(workspace)  # the dashboard asks about any table that was changed on both sides
    return workspace


def _open_example(today: date, watch: Watch) -> Workspace:
    folder = Path(os.environ.get("GEO_SCHEDULER_DATA") or user_data_path("geo-scheduler", appauthor=False))
    path = folder / "workspace.sqlite"
    workspace = Workspace(path) if path.exists() else Workspace.create(path, Tables())
    with workspace.transaction() as db:
        example, stored = tables_from(read_parts(db, IMPORTED)), workspace.read_tables(db)
    if workspace.recall(EXAMPLE_MADE) == str(today) or not _is_example(stored, example) or _has_work(workspace, today):
        return workspace
    if set(differences(example, stored)) - {"settings"} or _but_roads(example) != _but_roads(stored):
        kept = next(file for n in range(1, 10_000) if not (file := path.with_stem(f"example-{n}")).exists())
        workspace.backup(kept)
        workspace.remember(EXAMPLE_KEPT, kept.name)
    _renew_example(workspace, today, watch)
    return workspace


def _but_roads(tables: Tables) -> dict[str, object]:
    """Return the settings less the road file's path, which changes when geo-scheduler is installed anew."""
    return {**tables.settings, "roads": {**tables.settings.get("roads", {}), "file": ""}}


def _is_example(stored: Tables, example: Tables) -> bool:
    """Whether the tables are the example's still, edited or not, and not the user's own in its place."""
    if not example.tables:
        return not stored.tables
    ours = {(row["work"], row.get("description")) for row in example.rows("works")}
    works = stored.rows("works")
    return sum((row.get("work"), row.get("description")) in ours for row in works) > len(works) / 2


def _has_work(workspace: Workspace, today: date) -> bool:
    """Whether the published schedule has work on the next working day."""
    published = workspace.published()
    if not published:
        return False
    result = workspace.load(published.schedule)
    tomorrow = result.case.problem.settings.calendar.next_workday(today)
    return any(piece.day == tomorrow for piece in result.schedule.pieces)


def _renew_example(workspace: Workspace, today: date, watch: Watch) -> None:
    """Put in the example as of today, and publish a schedule. Saved schedules, links and the password stay."""
    from geo_scheduler.examples import example_tables
    from geo_scheduler.pipeline import solve

    tables = example_tables(EXAMPLE, today)
    result = solve(build_problem(tables, today=today), seconds=FIRST_SECONDS, watch=watch)
    with workspace.transaction(write=True) as db:
        workspace.write_tables(db, tables)
        write_parts(db, IMPORTED, tables_parts(tables))
    workspace.publish(workspace.save_schedule(result, tables, Text("First schedule")))
    workspace.remember(EXAMPLE_MADE, str(today))
