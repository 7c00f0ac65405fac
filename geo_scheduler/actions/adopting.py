"""Trying what-ifs on a workspace, and making one's change for real."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from geo_scheduler.model import QUIET, Problem, Tables, Text, Watch, refusal
from geo_scheduler.operations.what_if import Outcome, Scenario, changed_by, compare
from geo_scheduler.tables.editing import followed_through, with_settings
from geo_scheduler.tables.schema import flatten
from geo_scheduler.tables.writing import decimal_text
from geo_scheduler.workspace import Workspace

from .mishaps import Mishap, record_change
from .outages import outage_of, with_fixed_dates
from .surveying import present


@dataclass(frozen=True)
class Trial:
    """The outcome as things were at `basis`, and then each scenario's."""

    basis: str
    outcomes: list[Outcome]


def try_scenarios(path: Path, scenarios: Sequence[Scenario], *, seconds: float, watch: Watch = QUIET) -> Trial:
    workspace = Workspace(path)
    now = present(workspace)
    publication = workspace.published()
    previous = workspace.schedule_now(publication.schedule) if publication else None
    return Trial(now.basis, compare(now.problem, scenarios, previous=previous, seconds=seconds, watch=watch))


def adopt(workspace: Workspace, scenario: Scenario, basis: str) -> Mishap:
    """Write a scenario into the tables, which must be as they were when it was tried."""
    now = present(workspace)
    if now.basis != basis:
        raise refusal(Text("The data has changed since this was compared."), Text("Compare it again."))
    changed = changed_by(now.problem, scenario)

    def change(tables: Tables) -> Tables:
        tables = _with_teams(tables, now.problem, changed)
        if scenario.overtime_hours is not None:
            tables = _with_overtime(tables, scenario.overtime_hours)
        return _with_outages(_with_deadlines(tables, now.problem, changed), now.problem, changed)

    return record_change(workspace, Text("Adopted: {change}", change=scenario.name), change)


def _with_teams(tables: Tables, problem: Problem, changed: Problem) -> Tables:
    new = [team for team in changed.teams.values() if team.name not in problem.teams]
    gone = problem.teams.keys() - changed.teams.keys()
    if not new and not gone:
        return tables
    kept = [row for row in tables.rows("teams") if row.get("team") not in gone]
    added = [
        {"team": team.name, "base": team.base} | ({"skills": ";".join(sorted(team.skills))} if team.skills else {})
        for team in new
    ]
    tables = followed_through(tables.with_rows("teams", [*kept, *added]), "teams", {}, gone)
    pins = [row for row in tables.rows("pins") if gone.isdisjoint(row.get("teams", "").split(";"))]
    if len(pins) < len(tables.rows("pins")):
        tables = tables.with_rows("pins", pins)
    works = [dict(row) for row in tables.rows("works")]
    for row in works:
        for column in {"lead_team", "crew"} & row.keys():
            row[column] = ";".join(team for team in row[column].split(";") if team not in gone)
    return tables.with_rows("works", works) if gone else tables


def _with_overtime(tables: Tables, hours: float) -> Tables:
    """The scenario gave every team this limit on every day, so any other limit goes."""
    others = (
        key for key in flatten(tables.settings) if key.startswith("calendar.") and key.endswith(".overtime_hours")
    )
    tables = with_settings(tables, dict.fromkeys(others) | {"calendar.overtime_hours": hours})
    rows = tables.rows("teams")
    if not any(row.get("overtime_hours") for row in rows):
        return tables
    return tables.with_rows("teams", ({**row, "overtime_hours": decimal_text(hours)} for row in rows))


def _with_deadlines(tables: Tables, problem: Problem, changed: Problem) -> Tables:
    days = {
        name: work.deadline for name, work in changed.works.items() if work.deadline != problem.works[name].deadline
    }
    rows = (
        {**row, "deadline": str(days[row["work"]])} if row.get("work") in days else row for row in tables.rows("works")
    )
    return tables.with_rows("works", rows) if days else tables


def _with_outages(tables: Tables, problem: Problem, changed: Problem) -> Tables:
    """A mark of what customers were told stays, so that the draft says that they must be told again."""
    days: dict[tuple[str, int], date] = {
        (name, phase.number): phase.fixed_date
        for name, work in changed.works.items()
        for phase in work.phases
        if phase.fixed_date and phase.fixed_date != problem.works[name].phase(phase.number).fixed_date
    }
    pins = [row for row in tables.rows("pins") if outage_of(row) not in days]
    if len(pins) < len(tables.rows("pins")):
        tables = tables.with_rows("pins", pins)
    return with_fixed_dates(tables, days)
