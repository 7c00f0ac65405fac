"""One work: all that a workspace knows of it, and the office's changes to it."""

import json
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date

from geo_scheduler.model import InputError, Piece, Progress, Status, Tables, Text, WorkState, refusal
from geo_scheduler.tables import faults_of
from geo_scheduler.workspace import Workspace, archive, register, reports
from geo_scheduler.workspace.entries import CurrentNames
from geo_scheduler.workspace.register import WorkEvent

from .mishaps import Mishap, record_change
from .outages import outage_of
from .status import Standing

Cells = Mapping[str, str]


@dataclass(frozen=True)
class WorkFile:
    """`rows` are its own, by table. `visits` are all that it has had and is to have, in order of time."""

    name: str
    state: WorkState
    status: Status
    rows: archive.Rows
    visits: list[Piece]
    reports: list[Progress]
    events: list[WorkEvent]
    is_archived: bool

    @property
    def cells(self) -> Cells:
        return next(iter(self.rows.get("works", ())), {})


def file_of(workspace: Workspace, tables: Tables, now: Standing, name: str) -> WorkFile | None:
    """Return a work's file, whether it is in the tables or in the archive; None if there never was such a work."""
    with workspace.transaction() as db:
        entry = register.find(db, [name]).get(name)
        if entry is None:
            return None
        team_now = CurrentNames.of(db, "teams", tables)
        said = reports.between(db, date.min, date.max, {entry.id: name}, team_now)
        events = register.events(db, name)
        state = next((state for state in now.states if state.work == name), None)
        if not entry.archived:
            rows = archive.rows_by_work(tables, [name])[name]
            visits = [stop for stop in now.stops if stop.work == name]
            return WorkFile(name, state or WorkState(name, "blocked"), entry.status, rows, visits, said, events, False)
        ending, finished, rows = archive.look_up(db, entry.id)
        query = """SELECT DISTINCT phase, day, teams, minutes, starts, ends
                   FROM stop_entries JOIN days_told ON days_told.id = day_entry WHERE work = ? ORDER BY day, starts"""
        visits = [
            Piece(name, phase, date.fromisoformat(day), tuple(map(team_now, json.loads(teams))), *times)
            for phase, day, teams, *times in db.execute(query, (entry.id,))
        ]
    return WorkFile(
        name, state or WorkState(name, ending, finished=finished), entry.status, rows, visits, said, events, True
    )


def edit_work(workspace: Workspace, name: str, cells: Cells, phases: Mapping[int, Cells]) -> Mishap:
    """Change some cells of a work and of its phases. A change that would be a fault is refused, and nothing saved."""

    def change(tables: Tables) -> Tables:
        if all(row.get("work") != name for row in tables.rows("works")):
            raise refusal(Text("There is no work called {work} any more.", work=name), Text("Reload the page."))
        edited = _with_cells(tables, name, cells, phases)
        known = {fault.problem for fault in faults_of(tables, strict=True)}
        if faults := [fault for fault in faults_of(edited, strict=True) if fault.problem not in known]:
            raise InputError(faults)
        return edited

    return record_change(workspace, Text("{work} edited", work=name), change)


def _with_cells(tables: Tables, name: str, cells: Cells, phases: Mapping[int, Cells]) -> Tables:
    """A new address would count for nothing beside the old coordinates, and a new date beside the old pin."""
    cells = dict(cells)
    if cells.keys() & {"address", "town"}:
        own = next(row for row in tables.rows("works") if row.get("work") == name)
        cells |= {column: "" for column in ("lat", "lon", "crs") if own.get(column)}
        tables = _without(tables, "corrections", lambda row: row.get("site") == name)
    redated = {(name, number) for number, own in phases.items() if own.get("fixed_date")}
    tables = _without(tables, "pins", lambda row: outage_of(row) in redated)
    if not any(row.get("work") == name for row in tables.rows("phases")):
        cells |= phases.get(1, {})
    elif phases:
        rows = tables.rows("phases")
        changed = ({**row, **phases.get(outage_of(row)[1], {})} if row.get("work") == name else row for row in rows)
        tables = tables.with_rows("phases", changed)
    return tables.with_rows(
        "works", ({**row, **cells} if row.get("work") == name else row for row in tables.rows("works"))
    )


def _without(tables: Tables, name: str, is_unwanted: Callable[[Cells], bool]) -> Tables:
    rows = [row for row in tables.rows(name) if not is_unwanted(row)]
    return tables if len(rows) == len(tables.rows(name)) else tables.with_rows(name, rows)
