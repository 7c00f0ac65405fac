"""The example's workspace, in the user's data folder. It always has work tomorrow, and loses nothing saved in it."""

import os
from contextlib import suppress
from datetime import date, datetime
from pathlib import Path

from platformdirs import user_data_path

from geo_scheduler.examples import example_tables
from geo_scheduler.model import QUIET, InputError, Tables, Text, Watch
from geo_scheduler.model.record import first_open_days
from geo_scheduler.tables import build_problem
from geo_scheduler.tables.checking.latecomers import statuses
from geo_scheduler.tables.checking.problem import filled_cells
from geo_scheduler.tables.editing import with_settings
from geo_scheduler.workspace import Workspace
from geo_scheduler.workspace.database import read_parts, write_parts
from geo_scheduler.workspace.inputs import tables_from, tables_parts

from .example_past import live_the_past
from .importing import FOLLOWED, UNDO, take_in
from .intake import Options
from .outages import STAND_IN
from .planning import is_out_of_date, publish, replan
from .project import forget_project, keep_a_copy

EXAMPLE = "coquimbo"
MADE = "workspace.example_made"
BEING_MADE = "not yet"  # so that a start which was interrupted begins again


def open_example(now: datetime, watch: Watch = QUIET) -> Workspace:
    folder = Path(os.environ.get("GEO_SCHEDULER_DATA") or user_data_path("geo-scheduler", appauthor=False))
    path = folder / "workspace.sqlite"
    workspace = (Workspace(path) if path.exists() else Workspace.create(path, Tables())).at(now)
    with workspace.session() as session:
        example, stored = tables_from(read_parts(session.db, FOLLOWED)), session.tables()
        today = session.signed(stored, "example").day
    is_half_made = workspace.recall(MADE) == BEING_MADE
    if not is_half_made:
        if workspace.recall(MADE) == str(today) or not _is_example(stored, example) or _has_work(workspace, today):
            return workspace
        if _content(example) != _content(workspace.whole_tables()):
            _keep_edits(workspace)
    _renew(workspace, watch)
    return workspace


def holds_the_example(workspace: Workspace) -> bool:
    if workspace.recall(MADE) is None:
        return False
    with workspace.session() as session:
        return _is_example(session.tables(light=True), tables_from(read_parts(session.db, FOLLOWED)))


def _is_example(stored: Tables, example: Tables) -> bool:
    """Whether the tables are the example's still, edited or not, and not the user's own in its place."""
    if not example.tables:
        return not stored.tables
    ours = {(row["work"], row.get("description")) for row in example.rows("works")}
    said = statuses(stored.tables["works"]) if "works" in stored.tables else {}
    works = [row for row in stored.rows("works") if said.get(row.get("work", "")) != "closed"]
    return sum((row.get("work"), row.get("description")) in ours for row in works) > len(works) / 2


def _has_work(workspace: Workspace, today: date) -> bool:
    """Whether the published schedule has work on the next working day."""
    if not (published := workspace.published()):
        return False
    result = workspace.load(published.schedule)
    tomorrow = result.case.problem.settings.calendar.next_workday(today)
    return any(piece.day == tomorrow for piece in result.schedule.pieces)


def _content(tables: Tables) -> object:
    """Return what a user can have changed. Archiving and a new install change the rest by themselves."""
    rows = {
        name: sorted(filled_cells({**row, "status": ""} if name == "works" else row) for row in table.rows)
        for name, table in tables.tables.items()
    }
    return {name: own for name, own in rows.items() if own}, with_settings(tables, {"roads.file": None}).settings


def _keep_edits(workspace: Workspace) -> None:
    kept = keep_a_copy(workspace, "example")
    news = Text(
        "The example was renewed with today's dates. Your changes to the old one are in {file}.", file=str(kept)
    )
    with workspace.session(write=True) as session:
        session.tell([news])


def _renew(workspace: Workspace, watch: Watch) -> None:
    """Put in the example as of now, after its invented past. Saved schedules, links and the password stay.

    It is published with `classic`, which takes a moment, whereas the optimiser's first run has to compile it.
    """
    watch.report(Text("Making the example…"), None)
    now = workspace.now()
    problem = build_problem(example_tables(EXAMPLE), now=now)
    calendar = problem.settings.calendar
    first = max(first_open_days(now, problem.bases, problem.teams.values()).values())
    tables = example_tables(EXAMPLE, first if calendar.is_workday(first) else calendar.next_workday(first))
    workspace.remember(MADE, BEING_MADE)
    with workspace.session(write=True) as session:
        forget_project(session)
        session.db.execute("DELETE FROM publications")  # they were of the old example's works
    live_the_past(workspace, tables, now)
    take_in(workspace, tables, Options())
    stand_in = publish(workspace, replan(workspace, method="classic", watch=watch))
    made = tables_parts(workspace.whole_tables())
    with workspace.transaction(write=True) as db:
        write_parts(db, FOLLOWED, made)
    workspace.remember(UNDO, None)
    workspace.remember(STAND_IN, stand_in)
    workspace.remember(MADE, str(calendar.local(now).date()))


def awaits_optimising(workspace: Workspace) -> bool:
    stand_in = workspace.recall(STAND_IN)
    return bool(stand_in and (published := workspace.published()) and published.schedule == stand_in)


def optimise_example(path: Path, *, seconds: float = 6, watch: Watch = QUIET) -> int:
    """Save an optimised schedule of the example and return its id. It is published unless the user has stepped in."""
    workspace = Workspace(path)
    stand_in = workspace.recall(STAND_IN)
    saved = replan(workspace, previous=None, seconds=seconds, watch=watch)
    if not watch.stopped() and not is_out_of_date(workspace, stand_in):
        with suppress(InputError):  # the user has published another meanwhile
            saved = publish(workspace, saved, replacing=stand_in)
            with workspace.transaction(write=True) as db:  # no team can have seen it, so none is shown changes from it
                db.execute(
                    "DELETE FROM publications WHERE schedule = ? AND NOT EXISTS (SELECT 1 FROM links)", (stand_in,)
                )
    workspace.remember(STAND_IN, None)
    return saved
