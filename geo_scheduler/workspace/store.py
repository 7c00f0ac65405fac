"""The `Workspace` class."""

import json
import secrets
import sqlite3
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager
from copy import copy
from dataclasses import replace
from datetime import date, datetime
from pathlib import Path
from typing import Any, Self

from geo_scheduler.model import Fault, InputError, Progress, Result, Schedule, Tables, Text
from geo_scheduler.model.text import from_json, to_json
from geo_scheduler.now import now
from geo_scheduler.scheduling.past import missed_departures
from geo_scheduler.tables.checking.problem import filled_cells, is_a_study, is_live
from geo_scheduler.tables.editing import with_statuses

from . import archive, database, record, register, reports, schedules, tablets
from .database import dumps, read_parts, refusal, stamp, write_parts
from .entries import CurrentNames
from .inputs import PREFIX, clashes, differences, tables_from, taking
from .road_file import with_roads
from .schedules import Publication, Saved, owner_of
from .session import INPUT, Session

VARIABLE = "GEO_SCHEDULER_WORKSPACE"
TOKEN_BYTES = 24
NEW_LINK = "INSERT OR IGNORE INTO links VALUES (?, ?, ?, NULL)"


class ConflictError(InputError):
    """Someone else changed the same tables meanwhile, and nothing was saved. `tables` names them."""

    def __init__(self, tables: Sequence[str]) -> None:
        problem = Text("Someone else changed this while you were editing it, so your changes were not saved.")
        cure = Text("Reload it and make your changes again.")
        super().__init__(Fault(name, None, "", problem, cure) for name in tables)
        self.tables = tuple(tables)
        self.args = (self.tables,)


class OvertakenError(InputError):
    """A day has begun since a schedule was made, so it cannot be published as it is."""

    def __init__(self, *_: object) -> None:
        problem = Text("A day has begun since this schedule was made.")
        super().__init__([Fault("", None, "", problem, Text("Publish it again, to bring it up to date."))])


class Workspace:
    """A project's file. Each method is one transaction, so threads and processes may share it."""

    def __init__(self, path: Path | str) -> None:
        """Open a workspace, or raise `InputError` saying why the file is none that can be read."""
        self.path = Path(path).resolve()
        self._moment: datetime | None = None
        database.verify(self.path)

    def now(self) -> datetime:
        return self._moment or now()

    def at(self, moment: datetime) -> Self:
        """Return the same workspace with its clock stopped at a moment, so that one action has one time."""
        stopped = copy(self)
        stopped._moment = moment
        return stopped

    @classmethod
    def create(cls, path: Path | str, tables: Tables) -> Self:
        """Make a workspace that holds these tables. An existing file is never replaced."""
        with database.new_file(Path(path)) as staged:
            database.initialise(staged)
            cls(staged).update(lambda _: tables)
        return cls(path)

    def backup(self, target: Path) -> None:
        """Copy the workspace, while in use, to a new file. To restore the copy, open it."""
        database.copy(self.path, target)

    def transaction(self, *, write: bool = False) -> AbstractContextManager[sqlite3.Connection]:
        return database.transaction(self.path, write=write)

    @contextmanager
    def session(self, *, write: bool = False) -> Iterator[Session]:
        with self.transaction(write=write) as db:
            yield Session(db, self.path, self.now())

    # The tables

    def tables(self) -> Tables:
        """Return the tables that are in use, with their record."""
        with self.session() as session:
            return session.recorded(session.tables())

    def whole_tables(self) -> Tables:
        """Return the tables with the archived works and every report as well, as an export needs them."""
        with self.session() as session:
            db, tables = session.db, session.recorded(session.tables())
            assert tables.record
            archived, states = list(archive.everything(db)), tuple(archive.states(db))
            teams = {row.get("team", "") for row in tables.rows("teams")}
            said = list(reports.as_rows(db, CurrentNames.of(db, "teams", tables), teams))
        whole = replace(tables.record, archived=states, exported=frozenset(map(filled_cells, said)))
        tables = archive.with_works(tables, ((entry.name, rows) for entry, rows in archived), first=True)
        tables = with_statuses(tables, {s.work: s.state for s in states if s.state in ("done", "cancelled", "closed")})
        tables = tables.with_rows("progress", [*said, *tables.rows("progress")]) if said else tables
        return replace(tables, record=whole)

    def rows(self, name: str) -> tuple[Mapping[str, str], ...]:
        """Return one table's rows, without reading the others."""
        with self.transaction() as db:
            return tables_from(read_parts(db, INPUT, only=PREFIX + name)).rows(name)

    def is_live(self) -> bool:
        """Whether it follows the clock, as all but a study do."""
        with self.session() as session:
            return not is_a_study(session.settings())

    def basis(self) -> str:
        """Return a key that changes with the tables, the roads and the statuses. It is quick, and suits a cache."""
        with self.session() as session:
            return session.basis()

    def revision(self) -> str:
        """Return a key that changes as `basis` does, and with each report and publication too."""
        counted = ("max(id) FROM report_entries", "count(*) FROM withdrawals", "max(number) FROM publications")
        with self.session() as session:
            counts = [session.db.execute(f"SELECT {what}").fetchone()[0] for what in counted]
            return schedules.fingerprint(session.basis(), counts)

    def save(self, edited: Tables, *, based_on: Tables) -> Tables:
        """Save the tables in which `edited` differs from `based_on`, and return all as they now are.

        Raises `ConflictError` if someone has meanwhile changed one of those same tables.
        """

        def merge(stored: Tables) -> Tables:
            if names := clashes(based_on, edited, stored):
                raise ConflictError(names)
            return replace(taking(stored, differences(based_on, edited), edited), renamed=edited.renamed)

        return self.update(merge)

    def update(self, change: Callable[[Tables], Tables]) -> Tables:
        """Apply a quick change to the tables as they are now, with other writers kept waiting.

        If `change` raises, nothing is saved. It must not call the workspace itself.
        """
        with self.session(write=True) as session:
            session.write(change(session.tables()))
        return self.tables()

    # Schedules

    def save_schedule(self, result: Result, tables: Tables, name: str = "", mishaps: Sequence[Any] = ()) -> int:
        """Save a result as a draft, with the tables that it was made from, and return its id."""
        from .snapshot import result_parts

        parts = {name: database.prepared(part) for name, part in result_parts(result, tables).items()}
        known = result.case.problem.record or tables.record
        with self.session(write=True) as session:
            db = session.db
            values = dumps(to_json(name)), result.method, stamp(session.now), dumps(list(mishaps))
            saved = db.execute("INSERT INTO schedules VALUES (NULL, ?, ?, ?, '', ?)", values).lastrowid or 0
            ids = dict(known.ids) if known else {}
            unknown = result.case.problem.works.keys() - ids.keys()
            ids |= {work: entry.id for work, entry in register.find(db, sorted(unknown)).items()}
            write_parts(db, owner_of(saved), parts | {"ids": ids})
            revision = known.revision if known else record.revision_of(db, tables)
            basis = schedules.basis_of(db, owner_of(saved), revision)
            db.execute("UPDATE schedules SET basis = ? WHERE id = ?", (basis, saved))
        return saved

    def schedules(self, most: int = -1, *, among: Iterable[int] = ()) -> list[Saved]:
        """Return the saved schedules, newest first: all, or the `most` newest and those `among` some ids."""
        query = """SELECT id, name, method, saved_at, basis, mishaps,
                          (SELECT max(published_at) FROM publications WHERE schedule = id)
                   FROM schedules
                   WHERE id IN (SELECT id FROM schedules ORDER BY id DESC LIMIT ?)
                      OR id IN (SELECT value FROM json_each(?))
                   ORDER BY id DESC"""
        when = datetime.fromisoformat
        with self.transaction() as db:
            return [
                Saved(
                    saved, _name(name), method, when(saved_at), published and when(published), basis, json.loads(made)
                )
                for saved, name, method, saved_at, basis, made, published in db.execute(
                    query, (most, dumps(list(among)))
                )
            ]

    def saved(self, schedule: int) -> Saved:
        with self.transaction() as db:
            schedules.method_of(db, self.path, schedule)
        return self.schedules(0, among=[schedule])[0]

    def load(self, schedule: int) -> "Result":
        """Return a saved schedule as it was. The last few are kept in memory and shared: change nothing in them."""
        with self.transaction() as db:
            loaded = schedules.load(db, self.path, schedule)
        return loaded.result

    def schedule_now(self, schedule: int) -> Schedule:
        """Return a saved schedule's pieces under the names that their works and teams have now."""
        self.load(schedule)  # so that it is unpacked outside the transaction
        with self.transaction() as db:
            teams = tables_from(read_parts(db, INPUT, only=f"{PREFIX}teams"))
            return record.under_todays_names(db, schedules.load(db, self.path, schedule), teams)

    def reports_for(
        self, schedule: int, first: date, last: date, works: Collection[str] | None = None
    ) -> list[Progress]:
        """Return the reports on some days, under the names that a saved schedule has for all its works or for these."""
        with self.transaction() as db:
            ids = schedules.load(db, self.path, schedule).ids
            names = {ids[name]: name for name in (ids if works is None else works) if name in ids}
            return reports.between(db, first, last, names)

    def tables_of(self, schedule: int) -> Tables:
        """Return the tables that a saved schedule was made from."""
        with self.transaction() as db:
            schedules.method_of(db, self.path, schedule)
            return with_roads(db, tables_from(read_parts(db, owner_of(schedule))), self.path.parent)

    def discard(self, schedule: int) -> None:
        """Delete a draft. What was ever published stays, as the record of what the teams were told."""
        with self.transaction(write=True) as db:
            if db.execute("SELECT 1 FROM publications WHERE schedule = ?", (schedule,)).fetchone():
                raise refusal(self.path, Text("A published schedule is kept."), Text("Discard only drafts."))
            db.execute("DELETE FROM schedules WHERE id = ?", (schedule,))
            write_parts(db, owner_of(schedule), {})

    def publish(self, schedule: int, *, replacing: int | None = None) -> None:
        """Show a saved schedule to the teams as it is, having entered in the record the days that have begun.

        `replacing` is the schedule that the caller saw as published, or 0 for none. If someone has since
        published another, `InputError` says so. `OvertakenError` says that it would change a day that has begun.
        """
        result = self.load(schedule)
        with self.session(write=True) as session:
            db = session.db
            shown = publication.schedule if (publication := schedules.published(db)) else 0
            if shown == schedule:
                return
            if replacing not in (None, shown):
                problem = Text("Someone else has just published another schedule.")
                raise refusal(self.path, problem, Text("Compare yours with it, then publish again."))
            tables = session.recorded(session.tables(light=True))
            if tables.record and is_live(tables):
                own, signed = result.case.problem, session.signed(tables, "publication")
                begun = tables.record.at(session.now, own.bases, own.teams.values())
                if is_overtaken(result, begun.first_days, session.now):
                    raise OvertakenError
                begun = begun.until(own.record.first_days if own.record else {})
                record.enter_begun_days(db, self.path, tables, begun.first_days, signed)
                record.enter_absences(db, tables, begun, signed)
            db.execute("INSERT INTO publications VALUES (NULL, ?, ?)", (schedule, stamp(session.now)))
            db.execute("UPDATE schedules SET mishaps = '[]' WHERE mishaps != '[]'")  # the teams know of them now

    def publications(self, most: int = -1) -> list[Publication]:
        """Return the acts of publishing, newest first."""
        with self.transaction() as db:
            return schedules.publications(db, most)

    def published(self) -> Publication | None:
        return next(iter(self.publications(1)), None)

    # Team links

    def links(self) -> dict[str, str]:
        """Return the token of each team that has a live link."""
        with self.transaction() as db:
            return dict(db.execute("SELECT team, token FROM links WHERE revoked_at IS NULL"))

    def link(self, team: str) -> str:
        """Return the token of a team's link, making one if it has none."""
        with self.transaction(write=True) as db:
            db.execute(NEW_LINK, (secrets.token_urlsafe(TOKEN_BYTES), team, stamp(self.now())))
            tablets.note_links(db, self.now())
        return self.links()[team]

    def give_links(self, teams: Iterable[str]) -> None:
        """Make a link for each of these teams that never had one. One whose link was revoked gets none."""
        with self.transaction() as db:
            known = {team for (team,) in db.execute("SELECT team FROM links")}
        if new := [
            (secrets.token_urlsafe(TOKEN_BYTES), team, stamp(self.now())) for team in teams if team not in known
        ]:
            with self.transaction(write=True) as db:
                db.executemany(NEW_LINK, new)
                tablets.note_links(db, self.now())

    def team_of(self, token: str) -> str | None:
        """Return the team whose live link this is."""
        given = token.encode(errors="replace")
        return next((team for team, own in self.links().items() if secrets.compare_digest(own.encode(), given)), None)

    def revoke(self, team: str) -> None:
        with self.transaction(write=True) as db:
            db.execute(
                "UPDATE links SET revoked_at = ? WHERE team = ? AND revoked_at IS NULL", (stamp(self.now()), team)
            )

    # Small things to remember

    def recall(self, key: str, default: Any = None) -> Any:
        with self.transaction() as db:
            return database.recall(db, key, default)

    def remember(self, key: str, value: Any) -> None:
        """Keep a JSON value under a key; None forgets it."""
        with self.transaction(write=True) as db:
            database.remember(db, key, value)


def is_overtaken(result: Result, first_days: Mapping[str, date], moment: datetime) -> bool:
    """Whether a schedule plans a day that has begun by now, or a departure that has gone."""
    problem = result.case.problem
    if any(problem.first_day(base) < first_days[base] for base in problem.bases):
        return True
    return bool(missed_departures(replace(problem, settings=replace(problem.settings, now=moment)), result.review.days))


def _name(stored: str) -> str:
    name = from_json(json.loads(stored))
    return name if isinstance(name, str) else str(name)
