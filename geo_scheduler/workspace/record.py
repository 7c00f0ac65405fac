"""Reading the record for the works in the tables, and entering the published days that have begun."""

import sqlite3
from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from pathlib import Path

from geo_scheduler.model import DAY, RECENT, Absence, Piece, Progress, Record, Schedule, Tables, TeamDay, moment_of
from geo_scheduler.model.record import StatusSince
from geo_scheduler.model.schedule import schedule_of
from geo_scheduler.tables.checking.absences import absence_of

from . import counts, register, reports, schedules, told
from .entries import CurrentNames, Signature
from .hour_factors import hour_factors
from .road_file import road_digest
from .schedules import Loaded


def revision_of(db: sqlite3.Connection, tables: Tables) -> str:
    """Return a key to what a schedule rests on besides its tables and the reports."""
    statuses = db.execute("SELECT max(id) FROM work_entries").fetchone()[0]
    emergencies = db.execute("SELECT max(id) FROM day_entries WHERE why != 'published'").fetchone()[0]
    return f"{road_digest(tables)} {statuses} {emergencies}"


def read_record(db: sqlite3.Connection, path: Path, tables: Tables) -> Record:
    team_now, base_now, item_now = (CurrentNames.of(db, kind, tables) for kind in ("teams", "bases", "items"))
    works = register.in_the_tables(db)
    first_days = told.first_days(db, base_now)
    counted = counts.read_counts(db, item_now, base_now)
    published: list[TeamDay] = []
    if in_force := schedules.in_force(db, path):
        publication, loaded = in_force
        names = names_now(loaded, works)
        for day in _not_entered(loaded, publication.published_at.date(), first_days, base_now):
            stops = tuple(told.renamed(stop, names[stop.work], team_now) for stop in day.stops if stop.work in names)
            published.append(replace(day, team=team_now(day.team), base=base_now(day.base), stops=stops))
    return Record(
        told=told.stops_of_works(db, team_now),
        held=told.holds_since(db, min(first_days.values()) - RECENT, team_now) if first_days else (),
        first_days=first_days,
        published=tuple(published),
        reports=reports.of_works(db, team_now),
        statuses={
            name: StatusSince(entry.status, date.fromisoformat(entry.status_day))
            for name, entry in works.items()
            if entry.status != "open"
        },
        counts=counted,
        drawn=counts.drawn_since(db, counted, item_now, base_now),
        kept_since=told.kept_since(db),
        revision=revision_of(db, tables),
        ids={name: entry.id for name, entry in works.items()},
        hour_factors=hour_factors(db, tables, published),
    )


def names_now(loaded: Loaded, works: Mapping[str, register.Registered]) -> dict[str, str]:
    """Return what the works of a saved schedule are called now, for those that are still in the tables."""
    by_id = {entry.id: name for name, entry in works.items()}
    return {name: by_id[work] for name, work in loaded.ids.items() if work in by_id}


def under_todays_names(db: sqlite3.Connection, loaded: Loaded, tables: Tables) -> Schedule:
    names, team_now = names_now(loaded, register.in_the_tables(db)), CurrentNames.of(db, "teams", tables)
    given = loaded.result.schedule
    pieces = tuple(told.renamed(piece, names[piece.work], team_now) for piece in given.pieces if piece.work in names)
    return replace(given, pieces=pieces, holds=tuple(replace(hold, team=team_now(hold.team)) for hold in given.holds))


def _not_entered(
    loaded: Loaded, published_on: date, first_days: Mapping[str, date], base_now: CurrentNames
) -> list[TeamDay]:
    """A schedule that was published as a study told nobody anything of the days before."""
    return [day for day in loaded.result.review.days if day.day >= first_days.get(base_now(day.base), published_on)]


def enter_begun_days(
    db: sqlite3.Connection, path: Path, tables: Tables, first_days: Mapping[str, date], signed: Signature
) -> None:
    """Enter the published days that lie before each base's first open day."""
    base_now = CurrentNames.of(db, "bases", tables)
    entered = told.first_days(db, base_now)
    if in_force := schedules.in_force(db, path):
        publication, loaded = in_force
        days = _not_entered(loaded, publication.published_at.date(), entered, base_now)
        for day in days:
            if day.day < first_days.get(base_now(day.base), date.min):
                works = loaded.result.case.problem.works
                told.enter_day(db, day, works, loaded.ids, signed, publication=publication.number)
    told.set_first_days(db, entered | {base: max(day, entered.get(base, day)) for base, day in first_days.items()})


def enter_absences(db: sqlite3.Connection, tables: Tables, record: Record, signed: Signature) -> None:
    """Report as not done each past stop whose team was away, so that the fact outlives the team and its absence."""
    away = [(row, absence) for row in tables.rows("absences") if (absence := absence_of(row))]
    reported = {report.stop for report in record.reports}
    for piece in record.told if away else ():
        stop = piece.work, piece.phase, piece.day
        if stop in reported or piece.day >= signed.day:
            continue
        for row, absence in away:
            if row.get("team") in piece.teams and _falls_in(piece, absence):
                report = Progress(*stop, "not_done", reason=row.get("reason", ""), source="absence")
                reports.enter(db, reports.Said(record.ids[piece.work], report), signed)
                reported.add(stop)
                break


def _falls_in(piece: Piece, absence: Absence) -> bool:
    """Whether an absence takes the whole of a piece's day, or any of its hours."""
    if absence.start <= moment_of(piece.day, 0) and moment_of(piece.day + DAY, 0) <= absence.end:
        return True
    if piece.start is None or piece.end is None:
        return False
    return absence.start < moment_of(piece.day, piece.end) and moment_of(piece.day, piece.start) < absence.end


def published_minutes(record: Record) -> dict[tuple[str, int, date], int]:
    minutes: dict[tuple[str, int, date], int] = {}
    for piece in schedule_of(record.published).pieces:
        stop = piece.work, piece.phase, piece.day
        minutes[stop] = minutes.get(stop, 0) + piece.minutes
    return minutes
