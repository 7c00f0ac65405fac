"""The record of reports: from tablets, from the supervisor, and from rows of a `progress` table."""

import json
import sqlite3
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date
from typing import Any, NamedTuple

from geo_scheduler.model import Progress, Table, Tables
from geo_scheduler.model.reports import Stop
from geo_scheduler.tables.checking.problem import report_of
from geo_scheduler.tables.checking.rows import Report, checked_rows
from geo_scheduler.tables.schema import TABLES
from geo_scheduler.tables.writing import decimal_text

from . import register
from .database import dumps
from .entries import Signature
from .told import Rename

_FIELDS = "phase, day, report.status, minutes_left, reason, team, coalesce(minutes, published_minutes), source, early"


class Said(NamedTuple):
    """A report about the work with this id, with its row if it came in a table."""

    work: int
    report: Progress
    cells: Mapping[str, str] | None = None


def enter(db: sqlite3.Connection, said: Said, signed: Signature, published_minutes: int | None = None) -> None:
    report = said.report
    stop = (said.work, report.phase, str(report.day), report.team)
    outcome = (report.status, report.minutes_left, report.minutes, report.reason, report.early, published_minutes)
    values = (signed.at, report.source, *stop, *outcome, dumps(dict(said.cells or _row_of(report))))
    db.execute("INSERT INTO report_entries VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", values)
    db.execute("DELETE FROM tallies WHERE month = ?", (f"{report.day:%Y-%m}",))


def _row_of(report: Progress) -> dict[str, str]:
    def hours(minutes: int | None) -> str:
        return decimal_text(minutes / 60, 3) if minutes else ""

    stop = {"date": str(report.day), "work": report.work, "phase": str(report.phase)}
    outcome = {"status": report.status, "hours_left": hours(report.minutes_left), "reason": report.reason}
    return stop | outcome | {"team": report.team, "hours": hours(report.minutes)}


def last_id(db: sqlite3.Connection) -> int:
    return int(db.execute("SELECT coalesce(max(id), 0) FROM report_entries").fetchone()[0])


def withdraw(db: sqlite3.Connection, ids: Collection[int], signed: Signature) -> set[int]:
    """Withdraw reports, and return the works that they were about."""
    db.executemany("INSERT OR IGNORE INTO withdrawals VALUES (?, ?)", [(report, signed.at) for report in ids])
    if ids:
        db.execute("DELETE FROM tallies")
    return {db.execute("SELECT work FROM report_entries WHERE id = ?", (report,)).fetchone()[0] for report in ids}


def _report(name: str, row: Sequence[Any], team_now: Rename) -> Progress:
    phase, day, status, left, reason, team, minutes, source, early = row
    return Progress(
        name,
        phase,
        date.fromisoformat(day),
        status,
        left,
        reason,
        team and team_now(team),
        minutes,
        source=source,
        early=bool(early),
    )


def of_works(db: sqlite3.Connection, team_now: Rename) -> tuple[Progress, ...]:
    """Return the reports on the works that are in the tables, in the order in which they came."""
    query = f"""SELECT name, {_FIELDS} FROM works CROSS JOIN reports_made AS report ON work = works.id
                WHERE archived = 0 ORDER BY report.id"""
    return tuple(_report(name, row, team_now) for name, *row in db.execute(query))


def between(
    db: sqlite3.Connection, first: date, last: date, names: Mapping[int, str] | None = None, team_now: Rename = str
) -> list[Progress]:
    """Return the reports on some days' stops. With `names`, only those on these works, which are called so."""
    among = "" if names is None else "AND work IN (SELECT value FROM json_each(:works))"
    query = f"""SELECT work, name, {_FIELDS} FROM reports_made AS report CROSS JOIN works ON work = works.id
                WHERE day BETWEEN :first AND :last {among} ORDER BY report.id"""
    rows = db.execute(query, {"first": str(first), "last": str(last), "works": dumps(list(names or ()))})
    return [_report(name if names is None else names[work], row, team_now) for work, name, *row in rows]


def as_rows(db: sqlite3.Connection, team_now: Rename, teams: Collection[str]) -> Iterator[dict[str, str]]:
    """Yield every report as a row of `progress`. A team that has gone is left out, since a table cannot name it."""
    query = "SELECT name, cells FROM reports_made JOIN works ON work = works.id ORDER BY reports_made.id"
    for name, cells in db.execute(query):
        row = json.loads(cells) | {"work": name}
        if row.get("team"):
            row["team"] = team if (team := team_now(row["team"])) in teams else ""
        yield row


def in_table(db: sqlite3.Connection, tables: Tables, today: date) -> tuple[list[Said], Table]:
    """Return the sound rows of a `progress` table as reports, and the table of the others, which need mending."""
    table, found = tables.tables["progress"], Report()
    rows = checked_rows(table, TABLES["progress"], found)
    if not rows or not set(TABLES["progress"].required) <= set(table.columns):
        return [], table
    last_phases = {row.get("work", ""): 1 for row in tables.rows("works")}
    for row in tables.rows("phases"):
        number = row.get("phase", "")
        last_phases[row.get("work", "")] = max(
            last_phases.get(row.get("work", ""), 1), int(number) if number.isdecimal() else 1
        )
    said, unsound = [], []
    for checked in rows:
        report = report_of(checked)
        work = None if checked.bad else register.holder_of(db, report.work, report.day)
        is_sound = work is not None and report.phase <= last_phases.get(report.work, report.phase)
        unsound.append(not is_sound)
        if work is not None and is_sound:
            said.append(Said(work, replace(report, early=report.day > today), checked.cells))
    return said, table.only("progress", unsound)


def news_among(db: sqlite3.Connection, rows: Sequence[Said]) -> list[Said]:
    """Return the rows of a table that say something new, since an office may send the same rows every night.

    A row that came before is new only where it takes the table's word on a stop back to what it once was.
    """
    voices: dict[tuple[int, Stop, str], list[int]] = defaultdict(list)
    for place, said in enumerate(rows):
        voices[said.work, said.report.stop, said.report.team].append(place)
    query = """SELECT source, status, minutes_left, minutes, reason FROM reports_made
               WHERE work = ? AND phase = ? AND +day = ? AND team = ? ORDER BY id"""
    new: list[int] = []
    for (work, (_, phase, day), team), places in voices.items():
        known = [(source, tuple(words)) for source, *words in db.execute(query, (work, phase, str(day), team))]
        tabled = [words for source, words in known if source == "table"]
        unheard = [place for place in places if _words(rows[place].report) not in [words for _, words in known]]
        last = _words(rows[places[-1]].report)
        if unheard or (last in tabled and last != tabled[-1]):
            new += {*unheard, places[-1]}
    return [rows[place] for place in sorted(new)]


def _words(report: Progress) -> tuple[object, ...]:
    return report.status, report.minutes_left, report.minutes, report.reason
