"""The supervisor's own word: a piece put exactly where they say, whatever rule that breaks, and a work's status."""

from datetime import date

from geo_scheduler import pipeline
from geo_scheduler.model import Case, Schedule, Status, Text, refusal
from geo_scheduler.scheduling.moving import Edit
from geo_scheduler.scheduling.past import first_open_day
from geo_scheduler.workspace import Workspace

from .drafts import note_origin
from .mishaps import Mishap, record_change
from .surveying import present

STATUS_WORDS: dict[Status, Text] = {
    "open": Text("Open"),
    "on_hold": Text("On hold"),
    "done": Text("Done"),
    "cancelled": Text("Cancelled"),
    "closed": Text("Closed"),
}


def first_day_to_edit(workspace: Workspace, schedule: int, base: str) -> date:
    """Return the first day on which a base's pieces in a saved schedule may be moved, or be moved to."""
    result = workspace.load(schedule)
    own = result.schedule.replanned_from or result.case.problem.settings.start
    if not workspace.is_live():
        return own
    problem = present(workspace).problem
    return max(own, problem.first_day(base) if base in problem.bases else first_open_day(problem, Schedule()))


def save_edit(workspace: Workspace, schedule: int, edit: Edit) -> int:
    """Save a schedule with one change as a new draft, and return its id. A pin goes into the tables too."""
    result = workspace.load(schedule)
    first = first_day_to_edit(workspace, schedule, result.case.problem.works[edit.piece.work].base)
    if min(edit.day, edit.piece.day) < first:
        raise refusal(
            Text("The days before {day} have begun, and cannot be changed.", day=first), Text("Choose a later day.")
        )
    case: Case = edit.on_case(result.case)
    edited = pipeline.assess(case, edit.on_schedule(case, result.schedule), method=result.method)
    name = Text("#{number} with {work} changed by hand", number=schedule, work=edit.piece.work)
    tables = edit.on_tables(workspace.tables_of(schedule))
    mishaps = list(workspace.saved(schedule).mishaps)
    is_known = any(row.get("work") == edit.piece.work for row in workspace.rows("works"))
    if is_known and tables != workspace.tables_of(schedule):
        mishaps.append(record_change(workspace, Text("The pin of {work}", work=edit.piece.work), edit.on_tables))
    draft = workspace.save_schedule(edited, tables, name, mishaps)
    note_origin(workspace, draft, schedule)
    return draft


def set_status(workspace: Workspace, work: str, status: Status) -> Mishap:
    """Give the office's word on a work, as its `status` cell does."""
    words = Text("{work}: {status}", work=work, status=STATUS_WORDS[status])
    return record_change(workspace, words, lambda tables: tables, {work: status})
