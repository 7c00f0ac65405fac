"""A schedule as a table, and back."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date

from geo_scheduler.model import Hold, InputError, Piece, Schedule, Table, Text, clock
from geo_scheduler.model.calendar import MINUTES_A_DAY

from .checking.problem import in_order
from .checking.rows import Report, Row, checked_rows, missing_column
from .schema import SCHEDULE

COLUMNS = ("date", "team", "kind", "work", "phase", "start", "end", "hours")


def schedule_table(schedule: Schedule) -> Table:
    """Return a row for each team on each piece, lead first, and for each reserve, in order of time."""
    rows = [row for piece in sorted(schedule.pieces, key=lambda piece: piece.when) for row in _piece_rows(piece)]
    for hold in schedule.holds:
        rows.append({"date": str(hold.day), "team": hold.team, "kind": "reserve", "hours": f"{hold.minutes / 60:.2f}"})
    rows.sort(key=lambda row: row["date"])
    empty = dict.fromkeys(COLUMNS, "")
    if any(piece.took_over for piece in schedule.pieces):
        empty["took_over_from"] = ""
    if schedule.replanned_from:
        empty["replanned_from"] = str(schedule.replanned_from)
    return Table(tuple(empty), tuple(empty | row for row in rows))


def _piece_rows(piece: Piece) -> Iterator[dict[str, str]]:
    shared = {
        "date": str(piece.day),
        "kind": "work",
        "work": piece.work,
        "phase": str(piece.phase),
        "start": "" if piece.start is None else clock(piece.start),
        "end": "" if piece.end is None else clock(piece.end),
        "hours": f"{piece.minutes / 60:.2f}",
    }
    if piece.start is not None and piece.start >= MINUTES_A_DAY:  # after midnight, on the evening's date
        shared["start"] = f"{piece.start // 60}:{piece.start % 60:02}"
    for team in piece.teams:
        yield shared | {"team": team} | ({"took_over_from": piece.took_over[team]} if team in piece.took_over else {})


def parse_schedule(table: Table) -> Schedule:
    """Return the schedule of a clean table, valid or not: judging it is the checker's job."""
    absent = [] if table.rows else [name for name in SCHEDULE.required if name not in table.columns]
    report = Report([missing_column(table, SCHEDULE, name) for name in absent])
    pieces: list[Piece] = []
    holds: list[Hold] = []
    places: dict[Piece, list[int]] = {}
    replanned: set[date] = set()
    for row in checked_rows(table, SCHEDULE, report):
        replanned.add(row.get("replanned_from", date.min))
        if row.get("kind", "work") == "reserve":
            _require(row, "hours")
            holds.append(Hold(row.text("team"), row.get("date"), row.get("hours", 0)))
        elif "kind" not in row.bad:
            _join(pieces, places, _piece(row))
    if report.faults:
        raise InputError(in_order(report.faults))
    return Schedule(tuple(pieces), tuple(holds), max(replanned - {date.min}, default=None))


def _require(row: Row, *columns: str) -> None:
    for column in columns:
        if not row.text(column):
            row.fault(column, Text("This cell is empty."), Text("Fill it in, or delete the row."))


def _time(row: Row, column: str) -> int | None:
    hours, _, minutes = row.text(column).partition(":")
    if hours in map(str, range(24, 48)) and minutes in (f"{minute:02}" for minute in range(60)):
        return 60 * int(hours) + int(minutes)
    time: int | None = row.get(column)
    return time


def _piece(row: Row) -> Piece:
    _require(row, "work", "phase", *(("start", "end") if row.text("start") or row.text("end") else ("hours",)))
    start, end, span = _time(row, "start"), _time(row, "end"), 0
    if start is not None and end is not None:
        span = (end - start) % MINUTES_A_DAY
        end = start + span
    team, replaced = row.text("team"), row.text("took_over_from")
    work, phase, day, minutes = row.text("work"), row.get("phase"), row.get("date"), row.get("hours", span)
    return Piece(work, phase, day, (team,), minutes, start, end, {team: replaced} if replaced else {})


def _join(pieces: list[Piece], places: dict[Piece, list[int]], new: Piece) -> None:
    """Add one team's row to the first like piece that lacks that team, or else as a piece of its own."""
    alike = places.setdefault(replace(new, teams=(), took_over={}), [])
    for place in alike:
        old = pieces[place]
        if new.teams[0] not in old.teams:
            pieces[place] = replace(old, teams=old.teams + new.teams, took_over={**old.took_over, **new.took_over})
            return
    alike.append(len(pieces))
    pieces.append(new)
