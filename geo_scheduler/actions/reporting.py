"""What teams and the supervisor say of stops. A report is one new entry: it validates no table, and waits for none."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date

from geo_scheduler.model import Piece, Progress, Text, refusal
from geo_scheduler.model.reports import Outcome
from geo_scheduler.workspace import Workspace, register, reports, schedules
from geo_scheduler.workspace.database import stamp
from geo_scheduler.workspace.entries import Signature
from geo_scheduler.workspace.reports import Said


def report_from_tablet(workspace: Workspace, report_id: str, publication: object, report: Progress) -> bool:
    """Record a team's word on a stop of the publication that its tablet was showing, which may be an old one by now.

    A report whose id has come before is passed over. Returns False if the team never had that stop.
    """
    with workspace.transaction() as db:
        shown = schedules.numbered(db, publication) if type(publication) is int else None
        loaded = shown and schedules.load(db, workspace.path, shown.schedule)
    pieces = loaded.result.schedule.by_work.get(report.work, []) if loaded else []
    stops = [p for p in pieces if report.team in p.teams and (p.work, p.phase, p.day) == report.stop]
    if not loaded or not stops or report.work not in loaded.ids:
        return False
    problem = loaded.result.case.problem
    calendar = problem.teams[report.team].calendar if report.team in problem.teams else problem.settings.calendar
    with workspace.session(write=True) as session:
        local = calendar.local(session.now)
        minutes = sum(stop.minutes for stop in stops)
        report = replace(report, minutes=minutes, source="tablet", early=report.day > local.date())
        received = (f"{report.team}/{report_id}", stamp(session.now))
        if session.db.execute("INSERT OR IGNORE INTO reports VALUES (?, ?)", received).rowcount:
            session.report(Said(loaded.ids[report.work], report), Signature(session.now, "tablet", {"": local}))
    return True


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


def reports_between(workspace: Workspace, first: date, last: date) -> list[Progress]:
    with workspace.transaction() as db:
        return reports.between(db, first, last)
