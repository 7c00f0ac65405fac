"""Reading what a tablet sends. Each entry goes into the record once, however often it is sent.

An entry with no `kind` is a report, as the page of every release has sent it.
"""

import re
from collections.abc import Mapping
from datetime import date
from typing import Any

from geo_scheduler.actions import reporting, seeing
from geo_scheduler.actions.reporting import Remarks, ShownStop
from geo_scheduler.model import Progress, Text
from geo_scheduler.model.calendar import MINUTES_A_DAY
from geo_scheduler.model.reports import Stop
from geo_scheduler.workspace import Workspace
from geo_scheduler.workspace.field_entries import Kind

LONGEST_REASON = 500
LONGEST_NOTE = 1000
MOST_MINUTES = 200 * 60
CLOCK = range(-MINUTES_A_DAY, 2 * MINUTES_A_DAY)  # a night's work may begin on the day before, or end on the next
ROUGHEST_METRES = 100_000
UNPRINTABLE = re.compile(r"[\x00-\x09\x0b-\x1f\x7f\ud800-\udfff\ufffe\uffff]+")
NOT_OURS = Text("This stop is not in your team's schedule.")
UNREADABLE = Text("The report could not be read.")


class RefusedError(Exception):
    """The entry can never be taken, so the tablet should stop sending it and show why."""

    def __init__(self, reason: str, status: int = 422) -> None:
        super().__init__(reason)
        self.reason = reason
        self.status = status


def take_report(workspace: Workspace, team: str, entry: Any) -> None:
    """Record an entry, or raise `RefusedError`. One that was recorded before is passed over."""
    if not isinstance(entry, dict):
        raise RefusedError(UNREADABLE)
    entry_id = id_of(entry)
    publication = entry.get("publication")
    match entry.get("kind"):
        case None:
            report = _progress(team, entry)
            if not reporting.report_from_tablet(workspace, entry_id, publication, report, _remarks(entry)):
                raise RefusedError(NOT_OURS)
        case "remarks":
            remarks: Remarks = {
                kind: value for kind, value in _remarks(entry).items() if kind not in ("done", "whole job")
            }
            reporting.remarks_from_tablet(workspace, entry_id, stop_of(workspace, team, entry), remarks)
        case "seen" if type(publication) is int:
            seeing.note_seen(workspace, team, publication)  # one that has gone since leaves nothing to be seen
        case _:
            raise RefusedError(UNREADABLE)


def id_of(entry: Mapping[str, Any]) -> str:
    if not re.fullmatch(r"[\w-]{8,64}", str(entry.get("id")), re.ASCII):
        raise RefusedError(UNREADABLE)
    return str(entry["id"])


def stop_of(workspace: Workspace, team: str, entry: Mapping[str, Any]) -> ShownStop:
    shown = reporting.shown_stop(workspace, team, entry.get("publication"), _stop(entry))
    if shown is None:
        raise RefusedError(NOT_OURS)
    return shown


def _stop(entry: Mapping[str, Any]) -> Stop:
    work, phase = entry.get("work"), entry.get("phase")
    try:
        day = date.fromisoformat(entry.get("date", ""))
    except (TypeError, ValueError):
        raise RefusedError(NOT_OURS) from None
    if not isinstance(work, str) or type(phase) is not int:
        raise RefusedError(NOT_OURS)
    return work, phase, day


def _progress(team: str, report: Mapping[str, Any]) -> Progress:
    stop = _stop(report)
    status, minutes = report.get("status"), report.get("minutes_left")
    if status not in ("done", "partly", "not_done"):
        raise RefusedError(UNREADABLE)
    reason = _typed(report.get("reason", ""), LONGEST_REASON).replace("\n", " ")
    if status != "partly":
        minutes = 0
    elif type(minutes) is not int or not 0 < minutes <= MOST_MINUTES:
        raise RefusedError(Text("Give the hours left, such as 2 or 1:30."))
    if status == "not_done" and not reason:
        raise RefusedError(Text("Say why it was not done."))
    return Progress(*stop, status, minutes, reason, team)


def _remarks(entry: Mapping[str, Any]) -> Remarks:
    """Return the remarks that an entry has. One that it leaves out stays as it was, and a null is taken back."""
    remarks: dict[Kind, Any] = {"done": _minute(entry.get("done")), "whole job": entry.get("whole_job") is True}
    if "arrived" in entry:
        remarks["arrived"] = _minute(entry["arrived"])
    if "note" in entry:
        remarks["note"] = _typed("" if entry["note"] is None else entry["note"], LONGEST_NOTE) or None
    if "site" in entry:
        remarks["site"] = None if entry["site"] is None else _site(entry["site"])
    if None not in (remarks["done"], remarks.get("arrived")) and remarks["done"] < remarks["arrived"]:
        raise RefusedError(Text("The time of finishing must come after the time of arriving."))
    return remarks


def _typed(text: object, longest: int) -> str:
    if not isinstance(text, str) or len(text) > longest:
        raise RefusedError(UNREADABLE)
    return UNPRINTABLE.sub(" ", text).strip()


def _minute(value: object) -> int | None:
    if value is None or (type(value) is int and value in CLOCK):
        return value
    raise RefusedError(UNREADABLE)


def _site(site: object) -> dict[str, Any]:
    match site:
        case {"point": [int() | float() as lat, int() | float() as lon], "metres": None | int() as metres} if (
            abs(lat) <= 90 and abs(lon) <= 180 and 0 <= (metres or 0) <= ROUGHEST_METRES
        ):
            return {"point": [round(lat, 6), round(lon, 6)], "metres": metres}
    raise RefusedError(UNREADABLE)
