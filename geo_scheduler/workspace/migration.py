"""From format 1 to format 2: the record is made from the publications and the reports."""

import json
import sqlite3
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from datetime import date, datetime
from pathlib import Path
from typing import Any

from geo_scheduler.model import DAY, Case, Count, InputError, Problem, Record, Review, Schedule, Table, Tables, Text
from geo_scheduler.now import now
from geo_scheduler.planning.accounts import account_of
from geo_scheduler.scheduling.checker.review import review
from geo_scheduler.tables import build_problem
from geo_scheduler.tables.checking.latecomers import statuses
from geo_scheduler.tables.checking.materials import shelf_of
from geo_scheduler.tables.editing import with_settings

from . import archive, counts, record, register, reports, schedules, told
from .base_breaks import with_base_breaks
from .database import put_parts, read_parts, run_script, write_parts
from .entries import Signature, create_record
from .inputs import PREFIX, differences, tables_from, tables_parts
from .schedules import Publication
from .session import INPUT, Session
from .snapshot import case_from, problem_parts, review_parts, schedule_from, schedule_part

SOURCE = "format 1"
RULES_THEN = 10  # format 1 knew none on the place of the break, on rest or on promises
OLD_STUDY = 365 * DAY  # with no schedule to tell by, a horizon that ended this long ago was a study's


def to_format_2(db: sqlite3.Connection, path: Path) -> None:
    run_script(db, Path(__file__).with_name("format_2.sql"))
    create_record(db)
    stored = read_parts(db, INPUT)
    if not stored:
        return
    session, tables = Session(db, path, now()), tables_from(stored)
    signed = session.signed(tables, SOURCE)
    publications = schedules.publications(db)[::-1]
    lost = _enter_works(db, tables, publications, signed)
    kept = _enter_reports(db, tables, signed)
    if _is_a_study(db, tables, signed):
        kept = with_settings(kept, {"study": True})
        session.tell(
            [Text("This project's dates lie in the past, so it is kept as a study. Settings can change that.")]
        )
    write_parts(db, INPUT, tables_parts(kept))
    for (schedule,) in db.execute("SELECT id FROM schedules").fetchall():
        _convert_schedule(session, schedule, tables)
    if not kept.settings.get("study"):
        _enter_days(session, kept, publications)
    _archive_the_lost(session, lost, signed)
    _date_the_counts(db, kept, signed)


def _tables_of(db: sqlite3.Connection, schedule: int) -> Tables:
    return tables_from(read_parts(db, schedules.owner_of(schedule), but=f"{PREFIX}travel"))


def _enter_works(
    db: sqlite3.Connection, tables: Tables, publications: list[Publication], signed: Signature
) -> dict[str, int]:
    """Register the works. Return those that imports had deleted, each with the last published schedule that has it."""
    said = statuses(tables.tables.get("works", Table()))
    present = dict.fromkeys(row.get("work", "") for row in tables.rows("works"))
    lost: dict[str, int] = {}
    for publication in publications:
        names = (row.get("work", "") for row in _tables_of(db, publication.schedule).rows("works"))
        lost |= {name: publication.schedule for name in names if name not in present}
    for name in lost:
        register.enter(db, name, "closed", signed)
    for name in filter(None, present):
        register.enter(db, name, said.get(name, "open"), signed)
    register.note_listing(db, said, lost)
    return lost


def _enter_reports(db: sqlite3.Connection, tables: Tables, signed: Signature) -> Tables:
    """Move `progress` into the record. Rows with faults stay where they can be mended."""
    if "progress" not in tables.tables:
        return tables
    rows, unsound = reports.in_table(db, tables, signed.day)
    for said in rows:
        reports.enter(db, said, signed)
    return (
        replace(tables, tables={**tables.tables, "progress": unsound}) if unsound.rows else tables.without("progress")
    )


def _is_a_study(db: sqlite3.Connection, tables: Tables, signed: Signature) -> bool:
    """Whether its horizon was over before its first schedule was made, as the thesis's is."""
    (first_saved,) = db.execute("SELECT min(saved_at) FROM schedules").fetchone()
    made = datetime.fromisoformat(first_saved).date() if first_saved else signed.day - OLD_STUDY
    try:
        return "start" in tables.settings and build_problem(tables.without("travel")).settings.schedule_until < made
    except InputError:
        return False


def _convert_schedule(session: Session, schedule: int, current: Tables) -> None:
    """Save a schedule's problem and its review beside it, so that it is never validated again."""
    db, owner = session.db, schedules.owner_of(schedule)
    parts = read_parts(db, owner)
    tables = tables_from(parts)
    with suppress(InputError):  # the release could not open it either; its parts stay as they are
        problem = _problem_of(json.loads(parts["resolved"]), tables.without("travel"), session.now)
        case = case_from(parts, problem)
        saved = with_base_breaks(case, schedule_from(parts))
        found = _review_as_made(case, saved)
        ids = {name: entry.id for name, entry in register.find(db, problem.works).items()}
        put_parts(db, owner, problem_parts(problem) | review_parts(found) | schedule_part(saved) | {"ids": ids})
    if not set(differences(tables, current)) - {"progress"}:
        db.execute("UPDATE schedules SET basis = ? WHERE id = ?", (session.basis(), schedule))


def _review_as_made(case: Case, schedule: Schedule) -> Review:
    """Judge a schedule by the rules that it was made to keep, in which only the load made overtime."""
    teams = {
        name: replace(team, calendar=replace(team.calendar, flexible_start=True))
        for name, team in case.problem.teams.items()
    }
    found = review(replace(case, problem=replace(case.problem, teams=teams)), schedule)
    breaches = tuple(breach for breach in found.breaches if breach.rule <= RULES_THEN)
    return replace(found, breaches=breaches, figures=replace(found.figures, rules_broken=len(breaches)))


def _problem_of(resolved: Mapping[str, Any], tables: Tables, moment: datetime) -> Problem:
    """Return the problem as format 1 understood it: no work had a status, and an estimate was not scheduled."""
    days = {"start": resolved["start"], "schedule_until": resolved["until"]}
    problem = build_problem(with_settings(tables, days), now=moment)
    works = {}
    for name, (base, materials) in resolved["works"].items():
        work = problem.works[name]
        phases = () if work.estimated_minutes else work.phases
        arrival = materials and date.fromisoformat(materials)
        works[name] = replace(
            work,
            base=base,
            materials_date=arrival,
            materials_time=None,
            deadline_time=None,
            phases=phases,
            status="open",
        )
    idle = {name: Text("It had no phases when this schedule was made.") for name in works if not works[name].phases}
    return replace(problem, works=works, blocked=idle)


def _enter_days(session: Session, tables: Tables, publications: list[Publication]) -> None:
    """Go through the publications as they were made, entering the days that each found begun."""
    db = session.db
    before: tuple[Publication, schedules.Loaded] | None = None
    entered: dict[str, date] = {}
    for publication in publications:
        try:
            loaded = schedules.load(db, session.path, publication.schedule)
        except InputError:
            continue
        problem, signed = loaded.result.case.problem, Signature.of(tables, publication.published_at, SOURCE)
        days = before[1].result.review.days if before else ()
        waiting = tuple(day for day in days if day.day >= entered.get(day.base, date.min))
        begun = Record(first_days=entered, published=waiting).at(signed.now, problem.bases, problem.teams.values())
        for day in waiting:
            if before and day.day < begun.first_days[day.base]:
                works = before[1].result.case.problem.works
                told.enter_day(db, day, works, before[1].ids, signed, publication=before[0].number)
        # The teams had nothing else for the day of the first publication, so it stands for that day too.
        entered = dict(begun.first_days) if before else {base: signed.time_at(base).date() for base in problem.bases}
        _enter_emergencies(db, loaded, entered, publication, signed)
        told.set_first_days(db, entered)
        before = publication, loaded


def _enter_emergencies(
    db: sqlite3.Connection,
    loaded: schedules.Loaded,
    entered: Mapping[str, date],
    publication: Publication,
    signed: Signature,
) -> None:
    """A publication brought an emergency into a day that had begun: its base's teams worked that day as it says."""
    works, days = loaded.result.case.problem.works, loaded.result.review.days
    query = "SELECT 1 FROM stop_entries WHERE work = ?"
    sent = {
        (day.base, day.day)
        for day in days
        for stop in day.stops
        if works[stop.work].call_out and not db.execute(query, (loaded.ids[stop.work],)).fetchone()
    }
    for day in days:
        if (day.base, day.day) in sent and day.day < entered[day.base]:
            earlier = told.entries_on(db, day.day, str).get(day.team)
            options: dict[str, Any] = {"publication": publication.number, "replaces": earlier}
            told.enter_day(db, day, works, loaded.ids, signed, **options)


def _archive_the_lost(session: Session, lost: Mapping[str, int], signed: Signature) -> None:
    """Archive the works that imports had deleted, with the rows and reports that their last schedule still holds."""
    db = session.db
    for schedule in dict.fromkeys(lost.values()):
        names = {name for name, last in lost.items() if last == schedule}
        tables = _tables_of(db, schedule)
        if "progress" in tables.tables:
            for said in reports.in_table(db, tables, signed.day)[0]:
                if said.report.work in names:
                    reports.enter(db, said, signed)
    past = record.read_record(db, session.path, session.tables(light=True)) if lost else Record()
    said_of: dict[str, list[Any]] = {name: [] for name in lost}
    for report in past.deciding_reports():
        said_of.get(report.work, []).append(report)
    for schedule in dict.fromkeys(lost.values()):
        names = {name for name, last in lost.items() if last == schedule}
        rows = archive.rows_by_work(_tables_of(db, schedule), names)
        problem = None
        with suppress(InputError):
            problem = schedules.load(db, session.path, schedule).result.case.problem
        for name in names:
            ending = archive.Ending()
            if problem:
                account = account_of(problem, problem.works[name], past.told_by_work.get(name, []), said_of[name])
                ending = archive.ending_of(problem, account)
            archive.put_away(db, past.ids[name], ending, rows[name])


def _date_the_counts(db: sqlite3.Connection, tables: Tables, signed: Signature) -> None:
    """Format 1 took the stock as counted on the first day, beside all its receipts."""
    counts.note_counts(db, Tables(), tables, signed)
    start = signed.day
    with suppress(ValueError, TypeError):
        start = min(start, date.fromisoformat(tables.settings.get("start", "")))
    dated = counts.read_counts(db, str, str)
    shelves = (shelf_of(tables, row) for row in tables.rows("stock"))
    undated = {shelf: Count(date.min, start) for shelf in shelves if dated[shelf].day == date.min}
    counts.write_counts(db, dated | undated)
