"""Putting outages into a group, and taking them out again. Only the supervisor does either."""

from collections.abc import Collection
from functools import reduce
from itertools import count

from geo_scheduler.model import Tables, Text, refusal
from geo_scheduler.operations.groupings import Grouping, suggested_groups
from geo_scheduler.tables.checking.latecomers import is_nothing
from geo_scheduler.workspace import Workspace

from .outages import outage_of, with_fixed_dates
from .status import standing

COLUMN = "outage_group"
Phases = Collection[tuple[str, int]]


def accept_suggestions(workspace: Workspace, works: Collection[str]) -> None:
    """Group these works' outages as the latest schedule suggests."""
    results = (standing(workspace, saved.id).result for saved in workspace.schedules(1))
    found = [one for result in results if result for one in suggested_groups(result.case, result.schedule)]
    chosen = [one for one in found if any(piece.work in works for piece in one.pieces)]
    for work in works:
        if all(piece.work != work for one in chosen for piece in one.pieces):
            words = Text("The latest schedule suggests no outage to group with that of {work}.", work=work)
            raise refusal(words, Text("Check the name, or replan first."))
    group_outages(workspace, *chosen)


def group_outages(workspace: Workspace, *groupings: Grouping) -> None:
    """Make each suggestion a shared outage, under a name that is not in use. Its members get one fixed date, if any."""
    workspace.update(lambda tables: reduce(_grouped, groupings, tables))


def _grouped(tables: Tables, grouping: Grouping) -> Tables:
    rows = {outage_of(row): row for name in ("works", "phases") for row in tables.rows(name)}
    for work, phase in grouping.phases:
        if (work, phase) not in rows or not is_nothing(rows[work, phase].get(COLUMN, "")):
            words = Text("{work} has changed since this was suggested.", work=work)
            raise refusal(words, Text("Look at the suggestions again."))
    taken = {row.get(COLUMN, "").casefold() for name in ("works", "phases") for row in tables.rows(name)}
    name = next(f"G{n}" for n in count(1) if f"g{n}" not in taken)
    tables = with_fixed_dates(tables, {(piece.work, piece.phase): grouping.day for piece in grouping.redated})
    return _with_group(tables, grouping.phases, name)


def ungroup_outages(workspace: Workspace, phases: Phases) -> None:
    """Make these phases separate outages again. One that is marked as announced keeps its window."""
    workspace.update(lambda tables: _with_group(tables, phases, ""))


def _with_group(tables: Tables, phases: Phases, group: str) -> Tables:
    """A work with no rows in `phases` holds its one phase in its own row. Any other may name a group there too."""
    in_phases = {row.get("work") for row in tables.rows("phases")}
    named = {outage_of(row) for row in tables.rows("phases") if row.get(COLUMN)}
    by_work_row = {work for work, phase in phases if (work, phase) not in named}
    for name in ("phases", "works"):
        rows = []
        for row in tables.rows(name):
            if name == "works" and row.get("work") in in_phases:
                is_wanted = not group and row.get("work") in by_work_row and bool(row.get(COLUMN))
            else:
                is_wanted = outage_of(row) in phases
            rows.append({**row, COLUMN: group} if is_wanted else row)
        if rows != list(tables.rows(name)):
            if not any(row.get(COLUMN) for row in rows):  # so that undoing leaves the table as it was
                tables = tables.without(name)
                rows = [{column: cell for column, cell in row.items() if column != COLUMN} for row in rows]
            tables = tables.with_rows(name, rows)
    return tables
