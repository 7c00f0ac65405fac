"""Rain, absences and emergencies: recording one, and taking it back with the draft that was made for it.

Each returns a mishap, a JSON value that the draft keeps: its words, and what to undo. So does any other change of the
tables that a draft is made for.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from datetime import date
from typing import Any, TypeAlias

from geo_scheduler.model import DAY, Result, Schedule, Status, Tables, Text
from geo_scheduler.model.text import from_json, to_json
from geo_scheduler.model.wording import day_name
from geo_scheduler.operations import emergencies
from geo_scheduler.operations.absences import with_absence, with_rain
from geo_scheduler.operations.emergencies import Choice, Emergency, Ranking
from geo_scheduler.tables import build_problem
from geo_scheduler.workspace import ConflictError, Workspace, record, register, schedules, told
from geo_scheduler.workspace.entries import CurrentNames
from geo_scheduler.workspace.session import Session

from .row_changes import changes_to_undo, undone
from .status import standing

Mishap: TypeAlias = dict[str, Any]


def words_of(mishap: Mapping[str, Any]) -> str:
    words = from_json(mishap["words"])
    return words if isinstance(words, str) else str(words)


def call_off_day(workspace: Workspace, day: date, base: str = "") -> Mishap:
    return record_change(workspace, Text("Rain on {day}", day=day_name(day)), lambda t: with_rain(t, day, base))


def record_absence(workspace: Workspace, team: str, first_day: date, last_day: date) -> Mishap:
    """Record a team as away. For part of a day, give `datetime`s."""
    words = Text("{team} off", team=team)
    return record_change(workspace, words, lambda tables: with_absence(tables, team, first_day, last_day))


def record_change(
    workspace: Workspace, words: Text, change: Callable[[Tables], Tables], said: Mapping[str, Status] | None = None
) -> Mishap:
    """Change the tables, or the statuses that are `said`, in a way that can be taken back."""
    with workspace.session(write=True) as session:
        basis = session.basis()
        before = session.tables()
        statuses = {name: entry.status for name, entry in register.find(session.db, said or {}).items()}
        session.write(change(before), said=said)
        to_undo = changes_to_undo(before, session.tables())
        return {"words": to_json(words), **to_undo, "statuses": statuses, "bases": [basis, session.basis()]}


@dataclass(frozen=True)
class Call:
    """An emergency with its teams ranked, on the schedule as it stood."""

    basis: str
    result: Result
    ranking: Ranking


def rank(workspace: Workspace, emergency: Emergency, schedule: int) -> Call:
    """Rank the teams. For a day that has begun they are where the record has them, whichever schedule is given."""
    now = standing(workspace, schedule)
    assert now.result
    return Call(now.basis, now.result, emergencies.rank_teams(now.result, emergency))


def send(workspace: Workspace, call: Call, choice: Choice) -> tuple[Mishap, Schedule]:
    """Accept an emergency. Return its mishap, and the schedule to replan from.

    The teams are on their way whether or not a draft is published, so today's change goes straight into the record.
    """
    ranking, problem = call.ranking, call.result.case.problem
    day, entries = ranking.emergency.when.date(), []
    with workspace.session(write=True) as session:
        if session.basis() != call.basis:
            raise ConflictError(["works"])
        tables, settled = emergencies.accept(session.tables(), call.result, ranking, choice)
        session.write(tables, "emergency")
        base = problem.teams[choice.teams[0]].base
        if problem.record and day <= problem.today_at(base):
            first_days = problem.record.until(dict.fromkeys(choice.bases(problem), day + DAY)).first_days
            signed = session.signed(tables, "emergency")
            record.enter_begun_days(session.db, session.path, tables, first_days, signed)
            entries = _enter_the_day(session, tables, call, choice, settled)
            settled = replace(settled, replanned_from=None)
    words = Text("Emergency at {place}", place=ranking.emergency.place)
    return {"words": to_json(words), "work": ranking.name, "entries": entries}, settled


def _enter_the_day(session: Session, tables: Tables, call: Call, choice: Choice, settled: Schedule) -> list[int]:
    db, signed = session.db, session.signed(tables, "emergency")
    works = build_problem(session.recorded(tables.without("travel")), now=session.now).works
    ids = {name: entry.id for name, entry in register.in_the_tables(db).items()}
    earlier = told.entries_on(db, call.ranking.emergency.when.date(), CurrentNames.of(db, "teams", tables))
    last = schedules.published(db)
    options: dict[str, Any] = {"publication": (last.number if last else 0) + 1, "why": "emergency"}
    return [
        told.enter_day(db, day, works, ids, signed, replaces=earlier.get(day.team), **options)
        for day in emergencies.days_changed(call.result, call.ranking, choice, settled)
    ]


def discard(workspace: Workspace, schedule: int, *, take_back: bool = False) -> None:
    """Delete a draft. With `take_back`, the changes that it was made for go too; its emergencies are cancelled."""
    mishaps = workspace.saved(schedule).mishaps
    workspace.discard(schedule)
    if take_back:
        for mishap in reversed(mishaps):
            undo_mishap(workspace, mishap)


def undo_mishap(workspace: Workspace, mishap: Mapping[str, Any]) -> None:
    """Take a change back. If nothing else has changed since, what was up to date before it is so again."""
    with workspace.session(write=True) as session:
        before, after = mishap.get("bases", ("", ""))
        is_the_last = session.basis() == after
        added = {"absences": [[None, row] for row in mishap.get("absences", ())]}  # as format 3 has them
        tables = undone(session.tables(), {"rows": added, **mishap})
        for entry in mishap.get("entries", ()):
            told.take_back(session.db, entry, session.signed(tables, "taken back"))
        statuses: Mapping[str, Status] = (
            {mishap["work"]: "cancelled"} if "work" in mishap else mishap.get("statuses", {})
        )
        session.write(tables, "taken back", statuses)
        if is_the_last:
            session.db.execute("UPDATE schedules SET basis = ? WHERE basis = ?", (session.basis(), before))
