"""Marking on a team's page what has changed, and what has been said of each stop."""

from collections.abc import Iterable
from datetime import date, datetime

from geo_scheduler.actions.team_changes import Changes, StopChange
from geo_scheduler.model import Progress
from geo_scheduler.model.calendar import minute_of
from geo_scheduler.model.reports import by_stop, most_cautious
from geo_scheduler.tables.writing import decimal_text
from geo_scheduler.workspace import Workspace, field_entries, register, schedules
from geo_scheduler.workspace.field_entries import Standing, TeamStop

from .agenda import Json


def mark_changes(own: Json, changes: Changes) -> None:
    """Mark changes in an agenda.

    A stop gets `change`: `new`, `moved` (with the day it was on) or `changed` (with what). A day gets
    `removed`, its former stops, and `left_at` if the time to leave was another.
    """
    for shown in own["days"]:
        day = date.fromisoformat(shown["date"])
        for place, stop in enumerate(shown["stops"]):
            if change := changes.stops.get((day, place)):
                stop["change"] = _change(change)
        shown["removed"] = [
            {"work": work, "phase": phase, "date": str(day)} | ({"moved_to": str(moved_to)} if moved_to else {})
            for (left, (work, phase)), moved_to in changes.removed.items()
            if left == day
        ]
        if day in changes.left_at:
            shown["left_at"] = changes.left_at[day]


def _change(change: StopChange) -> Json:
    if change.kind == "changed":
        return {"kind": "changed", "what": list(change.what), "start": change.start, "end": change.end}
    return {"kind": "moved", "from": str(change.moved_from)} if change.moved_from else {"kind": "new"}


def add_reports(own: Json, reports: Iterable[Progress]) -> None:
    """Give each stop the team's own word on it or, failing that, the one that the office goes by."""
    words = by_stop(reports)
    for day in own["days"]:
        for stop in day["stops"]:
            if said := words.get((stop["work"], stop["phase"], date.fromisoformat(day["date"]))):
                report = next((word for word in said if word.team == own["team"]), None) or most_cautious(said)
                left = decimal_text(report.minutes_left / 60, 3) if report.minutes_left else ""
                stop["report"] = {"status": report.status, "hours_left": left, "reason": report.reason}


def add_remarks(own: Json, workspace: Workspace, schedule: int) -> None:
    """Give each stop what the team has `said` of it besides, and each work the day on which it was `finished` early."""
    with workspace.transaction() as db:
        every_id = schedules.load(db, workspace.path, schedule).ids
        ids = {work["name"]: every_id[work["name"]] for work in own["works"] if work["name"] in every_id}
        standing = field_entries.of_works(db, ids.values())
        photos = field_entries.photo_counts(db, ids.values())
        whole = {stop.work: stop.day for stop, said in standing.items() if said.get("whole job")}
        finished = {work: day for work, day in whole.items() if register.with_id(db, work).status == "done"}
    for work in own["works"]:
        if ids.get(work["name"]) in finished:
            work["finished"] = str(finished[ids[work["name"]]])
    for day in own["days"]:
        for stop in day["stops"]:
            key = TeamStop(ids.get(stop["work"], 0), stop["phase"], date.fromisoformat(day["date"]), own["team"])
            if said := _said(key.day, standing.get(key, {}), photos.get(key, 0)):
                stop["said"] = said


def _said(day: date, standing: Standing, photos: int) -> Json:
    def minute(moment: str | None) -> int | None:
        return minute_of(day, datetime.fromisoformat(moment).replace(tzinfo=None)) if moment else None

    site = standing.get("site")
    said = {
        "arrived": minute(standing.get("arrived")),
        "done": minute(standing.get("done")),
        "note": standing.get("note"),
        "site": site and {"point": site["point"], "metres": site["metres"]},
        "whole_job": standing.get("whole job"),
        "photos": photos or None,
    }
    return {key: value for key, value in said.items() if value is not None}
