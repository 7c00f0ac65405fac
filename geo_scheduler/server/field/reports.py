"""Reading what a tablet sends as a report. Each goes into the record once, however often it is sent."""

import re
from collections.abc import Mapping
from datetime import date
from typing import Any

from geo_scheduler.actions.reporting import report_from_tablet
from geo_scheduler.model import Progress, Text
from geo_scheduler.workspace import Workspace

LONGEST_REASON = 500
MOST_MINUTES = 200 * 60
UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f\ud800-\udfff\ufffe\uffff]+")
NOT_OURS = Text("This stop is not in your team's schedule.")


class RefusedError(Exception):
    """The report can never be taken, so the tablet should stop sending it and show why."""

    def __init__(self, reason: Text) -> None:
        super().__init__(reason)
        self.reason = reason


def take_report(workspace: Workspace, team: str, report: Any) -> None:
    """Record a report, or raise `RefusedError`. One that was recorded before is passed over."""
    if not isinstance(report, dict) or not re.fullmatch(r"[\w-]{8,64}", str(report.get("id")), re.ASCII):
        raise RefusedError(Text("The report could not be read."))
    said = _progress(team, report)
    if not report_from_tablet(workspace, str(report["id"]), report.get("publication"), said):
        raise RefusedError(NOT_OURS)


def _progress(team: str, report: Mapping[str, Any]) -> Progress:
    work, phase = report.get("work"), report.get("phase")
    try:
        day = date.fromisoformat(report.get("date", ""))
    except (TypeError, ValueError):
        raise RefusedError(NOT_OURS) from None
    if not isinstance(work, str) or type(phase) is not int:
        raise RefusedError(NOT_OURS)
    status, minutes, reason = report.get("status"), report.get("minutes_left"), report.get("reason", "")
    if status not in ("done", "partly", "not_done") or not isinstance(reason, str) or len(reason) > LONGEST_REASON:
        raise RefusedError(Text("The report could not be read."))
    reason = UNPRINTABLE.sub(" ", reason).strip()
    if status != "partly":
        minutes = 0
    elif type(minutes) is not int or not 0 < minutes <= MOST_MINUTES:
        raise RefusedError(Text("Give the hours left, such as 2 or 1:30."))
    if status == "not_done" and not reason:
        raise RefusedError(Text("Say why it was not done."))
    return Progress(work, phase, day, status, minutes, reason, team)
