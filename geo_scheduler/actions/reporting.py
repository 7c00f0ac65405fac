"""What teams and the supervisor say of stops. A report is one new entry: it validates no table, and waits for none."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from datetime import date
from types import MappingProxyType
from typing import Any, TypeAlias
from zoneinfo import ZoneInfo

from geo_scheduler.model import Calendar, Piece, Progress, Text, moment_of, refusal
from geo_scheduler.model.reports import Outcome, Stop
from geo_scheduler.model.sites import site_of
from geo_scheduler.workspace import Workspace, field_entries, register, reports, schedules
from geo_scheduler.workspace.database import stamp
from geo_scheduler.workspace.entries import Signature
from geo_scheduler.workspace.field_entries import Kind, TeamStop
from geo_scheduler.workspace.reports import Said
from geo_scheduler.workspace.session import Session

from . import whole_job

MOST_PHOTOS = 4  # of one team's stop
# By kind, what a lead adds to a stop; None takes one back. `arrived` and `done` are minutes after its day's midnight,
# and `site` has a `point` and the `metres` that it is good to.
Remarks: TypeAlias = Mapping[Kind, Any]


@dataclass(frozen=True)
class ShownStop:
    """A team's stop as a publication showed it. `suffix` is what the name of its site adds to its work's."""

    key: TeamStop
    minutes: int
    suffix: str
    calendar: Calendar


def shown_stop(workspace: Workspace, team: str, publication: object, stop: Stop) -> ShownStop | None:
    """Find a stop in the publication that a tablet was showing, which may be an old one by now."""
    with workspace.transaction() as db:
        shown = schedules.numbered(db, publication) if type(publication) is int else None
        loaded = shown and schedules.load(db, workspace.path, shown.schedule)
    work, phase, day = stop
    if not loaded or work not in loaded.ids:
        return None
    pieces = loaded.result.schedule.by_work.get(work, [])
    visits = [piece for piece in pieces if team in piece.teams and (piece.phase, piece.day) == (phase, day)]
    if not visits:
        return None
    problem = loaded.result.case.problem
    return ShownStop(
        key=TeamStop(loaded.ids[work], phase, day, team),
        minutes=sum(visit.minutes for visit in visits),
        suffix=site_of(problem, visits[0]).removeprefix(work),
        calendar=problem.teams[team].calendar if team in problem.teams else problem.settings.calendar,
    )


def report_from_tablet(
    workspace: Workspace, report_id: str, publication: object, report: Progress, remarks: Remarks = MappingProxyType({})
) -> bool:
    """Record a team's word on a stop. Returns False if the team never had that stop.

    A report whose id has come before is passed over. Its time of being done, and its word on the whole job,
    go with it: a correction that has neither takes them back.
    """
    shown = shown_stop(workspace, report.team, publication, report.stop)
    if shown is None:
        return False
    with workspace.session(write=True) as session:
        if not _is_new(session, report.team, report_id):
            return True
        signed = Signature(session.now, "tablet", {"": shown.calendar.local(session.now)})
        report = replace(report, minutes=shown.minutes, source="tablet", early=report.day > signed.day)
        session.report(Said(shown.key.work, report), signed)
        is_done = report.status == "done"
        is_whole = is_done and remarks.get("whole job")
        outcome: Remarks = {"done": remarks.get("done") if is_done else None, "whole job": is_whole or None}
        _enter_remarks(session, shown, {**remarks, **outcome})
        if is_whole:
            whole_job.finish(session, shown.key, signed)
        else:
            whole_job.reconsider(session, shown.key.work, signed)
    return True


def remarks_from_tablet(workspace: Workspace, entry_id: str, shown: ShownStop, remarks: Remarks) -> None:
    """Record what a lead says of a stop without reporting on it, such as that the team has arrived."""
    with workspace.session(write=True) as session:
        if _is_new(session, shown.key.team, entry_id):
            _enter_remarks(session, shown, remarks)


def photo_from_tablet(workspace: Workspace, photo_id: str, shown: ShownStop, jpeg: bytes) -> bool:
    """Keep a photo of a stop, once. Returns False if the stop has as many others as it may."""
    with workspace.session(write=True) as session:
        if field_entries.photo_counts(session.db, [shown.key.work]).get(shown.key, 0) >= MOST_PHOTOS:
            received = session.db.execute("SELECT 1 FROM reports WHERE id = ?", (f"{shown.key.team}/{photo_id}",))
            return received.fetchone() is not None
        if _is_new(session, shown.key.team, photo_id):
            field_entries.add_photo(session.db, shown.key, jpeg, stamp(session.now))
    return True


def _is_new(session: Session, team: str, entry_id: str) -> bool:
    """Note that something has come from a tablet, and return whether this is the first time."""
    received = (f"{team}/{entry_id}", stamp(session.now))
    return bool(session.db.execute("INSERT OR IGNORE INTO reports VALUES (?, ?)", received).rowcount)


def _enter_remarks(session: Session, shown: ShownStop, remarks: Remarks) -> None:
    for kind, value in remarks.items():
        stored = None if value is None else _as_stored(shown, kind, value)
        field_entries.enter(session.db, shown.key, kind, stored, stamp(session.now))


def _as_stored(shown: ShownStop, kind: Kind, value: Any) -> Any:
    if kind in ("arrived", "done"):
        zone = ZoneInfo(shown.calendar.timezone) if shown.calendar.timezone else None
        return moment_of(shown.key.day, value).replace(tzinfo=zone).astimezone(zone).isoformat()
    return {**value, "suffix": shown.suffix} if kind == "site" else value


def report_stops(
    workspace: Workspace, stops: Iterable[Piece], status: Outcome, minutes_left: int = 0, reason: str = ""
) -> None:
    """Record the supervisor's word on one stop or a day's worth. It settles whatever was said of them before."""
    if status == "partly" and minutes_left <= 0:
        raise refusal(Text("A partly done stop needs its hours left."), Text("Give them, or mark it done."))
    lengths: dict[tuple[str, int, date], int] = {}
    for stop in stops:
        lengths[stop.work, stop.phase, stop.day] = lengths.get((stop.work, stop.phase, stop.day), 0) + stop.minutes
    left = minutes_left if status == "partly" else 0
    with workspace.session(write=True) as session:
        signed = session.signed(session.tables(light=True), "supervisor")
        entries = register.find(session.db, {work for work, _, _ in lengths})
        for (work, phase, day), minutes in lengths.items():
            if work not in entries:
                raise refusal(Text("There is no work called {work} any more.", work=work), Text("Reload the page."))
            report = Progress(work, phase, day, status, left, reason, "", minutes)
            session.report(Said(entries[work].id, replace(report, source="supervisor", early=day > signed.day)), signed)
            whole_job.reconsider(session, entries[work].id, signed)


def reports_between(workspace: Workspace, first: date, last: date) -> list[Progress]:
    with workspace.transaction() as db:
        return reports.between(db, first, last)
