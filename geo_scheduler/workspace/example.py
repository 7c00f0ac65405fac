"""The example's workspace, in the user's data folder. It always has work tomorrow, and loses nothing saved in it."""

import os
from contextlib import suppress
from datetime import date
from itertools import count
from pathlib import Path

from platformdirs import user_data_path

from geo_scheduler.examples import example_tables
from geo_scheduler.model import QUIET, InputError, Tables, Text, Watch
from geo_scheduler.pipeline import solve
from geo_scheduler.tables import build_problem

from .database import read_parts, write_parts
from .inputs import tables_from, tables_parts
from .source import IMPORTED, tell
from .store import Workspace

EXAMPLE = "coquimbo"
MADE = "workspace.example_made"
STAND_IN = "workspace.example_stand_in"  # the id of the quick schedule that `optimise_example` replaces


def open_example(today: date, watch: Watch = QUIET) -> Workspace:
    folder = Path(os.environ.get("GEO_SCHEDULER_DATA") or user_data_path("geo-scheduler", appauthor=False))
    path = folder / "workspace.sqlite"
    workspace = Workspace(path) if path.exists() else Workspace.create(path, Tables())
    with workspace.transaction() as db:
        example, stored = tables_from(read_parts(db, IMPORTED)), workspace.read_tables(db)
    if workspace.recall(MADE) == str(today) or not _is_example(stored, example) or _has_work(workspace, today):
        return workspace
    if example.tables != stored.tables or _but_roads(example) != _but_roads(stored):
        _keep_edits(workspace)
    _renew(workspace, today, watch)
    return workspace


def _is_example(stored: Tables, example: Tables) -> bool:
    """Whether the tables are the example's still, edited or not, and not the user's own in its place."""
    if not example.tables:
        return not stored.tables
    ours = {(row["work"], row.get("description")) for row in example.rows("works")}
    works = stored.rows("works")
    return sum((row.get("work"), row.get("description")) in ours for row in works) > len(works) / 2


def _has_work(workspace: Workspace, today: date) -> bool:
    """Whether the published schedule has work on the next working day."""
    if not (published := workspace.published()):
        return False
    result = workspace.load(published.schedule)
    tomorrow = result.case.problem.settings.calendar.next_workday(today)
    return any(piece.day == tomorrow for piece in result.schedule.pieces)


def _but_roads(tables: Tables) -> dict[str, object]:
    """Return the settings less the road file's path, which changes when geo-scheduler is installed anew."""
    return {**tables.settings, "roads": {**tables.settings.get("roads", {}), "file": ""}}


def _keep_edits(workspace: Workspace) -> None:
    kept = next(file for n in count(1) if not (file := workspace.path.with_stem(f"example-{n}")).exists())
    workspace.backup(kept)
    news = Text(
        "The example was renewed with today's dates. Your changes to the old one are in {file}.", file=str(kept)
    )
    with workspace.transaction(write=True) as db:
        tell(db, [news])


def _renew(workspace: Workspace, today: date, watch: Watch) -> None:
    """Put in the example as of today. Saved schedules, links and the password stay.

    It is published with `classic`, which takes a moment, whereas the optimiser's first run has to compile it.
    """
    tables = example_tables(EXAMPLE, today)
    result = solve(build_problem(tables, today=today), method="classic", watch=watch)
    with workspace.transaction(write=True) as db:
        workspace.write_tables(db, tables)
        write_parts(db, IMPORTED, tables_parts(tables))
    first = workspace.save_schedule(result, tables)
    workspace.publish(first)
    workspace.remember(STAND_IN, first)
    workspace.remember(MADE, str(today))


def awaits_optimising(workspace: Workspace) -> bool:
    stand_in = workspace.recall(STAND_IN)
    return bool(stand_in and (published := workspace.published()) and published.schedule == stand_in)


def optimise_example(path: Path, *, seconds: float = 6, watch: Watch = QUIET) -> int:
    """Save an optimised schedule of the example and return its id. It is published unless the user has stepped in."""
    workspace = Workspace(path)
    stand_in = workspace.recall(STAND_IN)
    tables = workspace.tables_of(stand_in)
    saved = workspace.save_schedule(solve(build_problem(tables), seconds=seconds, watch=watch), tables)
    workspace.remember(STAND_IN, None)
    if not watch.stopped() and tables == workspace.tables():
        with suppress(InputError):  # the user has published another meanwhile
            workspace.publish(saved, replacing=stand_in)
            with workspace.transaction(write=True) as db:  # no team can have seen it, so none is shown changes from it
                db.execute(
                    "DELETE FROM publications WHERE schedule = ? AND NOT EXISTS (SELECT 1 FROM links)", (stand_in,)
                )
    return saved
