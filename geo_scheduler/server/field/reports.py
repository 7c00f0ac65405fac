"""Progress reports from tablets. Each goes into the `progress` table once, however often it is sent."""

import re
from collections.abc import Mapping
from typing import Any

from geo_scheduler.model import Piece, Tables, Text
from geo_scheduler.tables import faults_of
from geo_scheduler.workspace import Workspace

LONGEST_REASON = 500
MOST_MINUTES = 200 * 60
UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f\ud800-\udfff\ufffe\uffff]+")


class RefusedError(Exception):
    """The report can never be taken, so the tablet should stop sending it and show why."""

    def __init__(self, reason: Text) -> None:
        super().__init__(reason)
        self.reason = reason


def take_report(workspace: Workspace, team: str, report: Any) -> None:
    """Record a report, or raise `RefusedError`. One that was recorded before is passed over."""
    if not isinstance(report, dict) or not re.fullmatch(r"[\w-]{8,64}", str(report.get("id")), re.ASCII):
        raise RefusedError(Text("The report could not be read."))
    stops = _stops(workspace, team, report)
    row = {
        "date": str(stops[0].day),
        "work": stops[0].work,
        "phase": str(stops[0].phase),
        **_outcome(report),
        "team": team,
        "hours": _hours(sum(stop.minutes for stop in stops)),
    }

    def add(tables: Tables) -> Tables:
        added = tables.adding("progress", [row])
        if (faults := faults_of(added)) and len(faults) > len(faults_of(tables)):
            raise RefusedError(Text("The office has changed or removed this work."))
        return added

    workspace.update_once(f"{team}/{report['id']}", add)


def _stops(workspace: Workspace, team: str, report: Mapping[str, Any]) -> list[Piece]:
    """Find the team's stop in the publication that the tablet was showing, which may be an old one by now."""
    shown = next((p for p in workspace.publications() if p.number == report.get("publication")), None)
    pieces = workspace.load(shown.schedule).schedule.pieces if shown else ()
    named = report.get("date"), report.get("work"), report.get("phase")
    stops = [piece for piece in pieces if team in piece.teams and (str(piece.day), piece.work, piece.phase) == named]
    if not stops:
        raise RefusedError(Text("This stop is not in your team's schedule."))
    return stops


def _outcome(report: Mapping[str, Any]) -> dict[str, str]:
    status, minutes, reason = report.get("status"), report.get("minutes_left"), report.get("reason", "")
    if status not in ("done", "partly", "not_done") or not isinstance(reason, str) or len(reason) > LONGEST_REASON:
        raise RefusedError(Text("The report could not be read."))
    reason, hours_left = UNPRINTABLE.sub(" ", reason).strip(), ""
    if status == "partly":
        if type(minutes) is not int or not 0 < minutes <= MOST_MINUTES:
            raise RefusedError(Text("Give the hours left, such as 2 or 1:30."))
        hours_left = _hours(minutes)
    if status == "not_done" and not reason:
        raise RefusedError(Text("Say why it was not done."))
    return {"status": status, "hours_left": hours_left, "reason": reason}


def _hours(minutes: int) -> str:
    return f"{round(minutes / 60, 3):g}"
