"""One transaction on a workspace, in which the tables and the record are kept in step.

Every change of the tables comes through `Session.write`. So whoever makes it, a work that leaves them is
archived and never lost, a change of status is entered, and rows of `progress` go into the record.
"""

import sqlite3
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path
from typing import TypeAlias

from geo_scheduler.model import RECENT, InputError, Problem, Schedule, Status, Table, Tables, Text
from geo_scheduler.model.text import to_json
from geo_scheduler.planning.accounts import Account, accounts
from geo_scheduler.scheduling.checker.states import SETTLED, settled_state
from geo_scheduler.tables import build_problem
from geo_scheduler.tables.checking.latecomers import statuses
from geo_scheduler.tables.checking.links import has_order
from geo_scheduler.tables.checking.problem import is_a_study
from geo_scheduler.tables.editing import with_statuses
from geo_scheduler.tables.words import listed

from . import archive, counts, record, register, reports, schedules
from .database import put_parts, read_parts, recall, remember, write_parts
from .entries import Signature, note_renaming
from .inputs import PREFIX, tables_from, tables_parts
from .road_file import as_named_before, keep_roads, with_roads

INPUT = "input"
NEWS = "workspace.news"  # what was done unasked; the dashboard shows it until it is dismissed
Accounts: TypeAlias = tuple[Problem, dict[str, Account]]


@dataclass(frozen=True)
class Session:
    db: sqlite3.Connection
    path: Path
    now: datetime

    def tables(self, *, light: bool = False) -> Tables:
        """Return the tables alone; if `light`, without `travel`, which may be very large."""
        parts = read_parts(self.db, INPUT, but=f"{PREFIX}travel" if light else "")
        return with_roads(self.db, tables_from(parts), self.path.parent)

    def recorded(self, tables: Tables) -> Tables:
        return self.with_endings(replace(tables, record=record.read_record(self.db, self.path, tables)))

    def with_endings(self, tables: Tables) -> Tables:
        """A work may wait for one that is archived. Where none waits, the archive is not read."""
        return replace(tables, ended=archive.endings(self.db) if has_order(tables) else ())

    def signed(self, tables: Tables, source: str) -> Signature:
        return Signature.of(tables, self.now, source)

    def settings(self) -> Tables:
        return with_roads(self.db, tables_from(read_parts(self.db, INPUT, only="settings")), self.path.parent)

    def basis(self) -> str:
        """Return the basis of a schedule that was made from things as they are."""
        return schedules.basis_of(self.db, INPUT, record.revision_of(self.db, self.settings()))

    def tell(self, news: Iterable[str]) -> None:
        known = recall(self.db, NEWS, [])
        remember(self.db, NEWS, known + [stored for stored in map(to_json, news) if stored not in known] or None)

    def accounts(self, tables: Tables) -> Accounts | None:
        """Return each work's account as of now, or None while the tables have faults."""
        try:
            problem = build_problem(self.recorded(tables.without("travel").without("progress")), now=self.now)
        except InputError:
            return None
        day = problem.settings.start if problem.record else datetime.max.date()
        return problem, accounts(problem, Schedule(), day)

    def write(self, tables: Tables, source: str = "supervisor", said: Mapping[str, Status] | None = None) -> None:
        """Make these the tables. `said` gives statuses that are to hold whatever the cells say."""
        before, signed = self.tables(light=True), self.signed(tables, source)
        self._keep_absences(before, tables, signed)
        before = self._follow_renamings(before, tables, signed)
        tables, still_told = self._archive_the_missing(before, tables, signed)
        tables = self._enter_statuses(before, tables, {**still_told, **(said or {})}, signed)
        counts.note_counts(self.db, before, tables, signed)
        if "progress" in tables.tables:
            tables = self._enter_reports(tables, signed)
        stored = tables_from(read_parts(self.db, INPUT, only="settings"))
        write_parts(self.db, INPUT, tables_parts(as_named_before(tables, stored)))
        keep_roads(self.db, tables, self.path.parent)

    def _keep_absences(self, before: Tables, after: Tables, signed: Signature) -> None:
        """A team that is removed takes its absences with it, so enter first what they kept it from doing."""
        teams = {row.get("team") for row in after.rows("teams")}
        is_leaving = any(row.get("team") not in teams for row in before.rows("absences"))
        if is_leaving and (known := self.accounts(before)) and known[0].record:
            record.enter_absences(self.db, before, known[0].record, signed)

    def _follow_renamings(self, before: Tables, after: Tables, signed: Signature) -> Tables:
        """Return `before` with its works under their new names."""
        for renaming in after.renamed:
            if renaming.table != "works":
                note_renaming(self.db, renaming, signed)
                continue
            found = register.find(self.db, (renaming.old, renaming.new))
            if renaming.old not in found:
                continue
            if renaming.new in found:
                before = self.set_aside(before, renaming.new, signed)
            register.rename(self.db, found[renaming.old], renaming.new, signed)
            rows = archive.rows_by_work(before, [renaming.old])[renaming.old]
            before = archive.with_works(archive.without_works(before, [renaming.old]), [(renaming.new, rows)])
        return before

    def _archive_the_missing(
        self, before: Tables, after: Tables, signed: Signature
    ) -> tuple[Tables, dict[str, Status]]:
        """Archive the works that have left the tables. Return the tables, and the works to close in them.

        Those are the ones that teams are still being sent to, whose account cannot be drawn up yet.
        """
        names = {row.get("work", "") for row in after.rows("works")}
        entries = register.in_the_tables(self.db)
        missing = entries.keys() - names
        if not missing or "" in names:  # a name that was blanked by mistake is about to be typed again
            return after, {}
        kept = sorted(missing & self._still_published(before))
        if gone := missing - set(kept):
            self._put_away(before, gone, signed, self.accounts(before))
        if kept:
            words = Text("Still in the published schedule, so closed and not removed: {works}.", works=listed(kept))
            self.tell([words])
            after = archive.with_works(archive.without_works(after, kept), archive.rows_by_work(before, kept).items())
        return after, {name: entries[name].status if entries[name].status in SETTLED else "closed" for name in kept}

    def _still_published(self, tables: Tables) -> set[str]:
        """Return the works that have a published stop from today on."""
        today = min(self.signed(tables, "").local.values()).date()
        days = () if is_a_study(tables) else record.read_record(self.db, self.path, tables).published
        return {stop.work for day in days if day.day >= today for stop in day.stops}

    def _put_away(self, tables: Tables, names: Collection[str], signed: Signature, known: Accounts | None) -> None:
        rows = archive.rows_by_work(tables, names)
        in_force = schedules.in_force(self.db, self.path)
        placed = in_force[1].result.case.problem.works if in_force else {}  # it knows a base that the roads chose
        for name, entry in register.find(self.db, names).items():
            if known and name in known[1]:
                ending = archive.ending_of(known[0], known[1][name], placed[name].base if name in placed else "")
            else:
                ending = archive.Ending(entry.status if entry.status in ("done", "cancelled") else "closed")
            if ending.state == "closed":
                register.set_status(self.db, entry, "closed", signed)
            archive.put_away(self.db, entry.id, ending, rows[name])

    def set_aside(self, tables: Tables, name: str, signed: Signature) -> Tables:
        """Archive a work under a dated name, so that a new job can have its own. Return the tables without it."""
        entry = register.find(self.db, [name])[name]
        if not entry.archived:
            self._put_away(tables, [name], signed, self.accounts(tables))
        dated = register.give_up_name(self.db, entry, signed)
        self.tell([Text("{work} is a new job. The earlier one of that name is now {old}.", work=name, old=dated)])
        tables = archive.without_works(tables, [name])
        self._put_tables(tables)
        return tables

    def _enter_statuses(self, before: Tables, after: Tables, said: Mapping[str, Status], signed: Signature) -> Tables:
        """Enter new works and changes of status. Return the tables with `said` written into their cells."""
        was, now = (statuses(tables.tables.get("works", Table())) for tables in (before, after))
        entries = register.in_the_tables(self.db)
        for name in dict.fromkeys(row.get("work", "") for row in after.rows("works")):
            if name in entries:
                changed = now.get(name) if now.get(name) != was.get(name, "open") else None
                register.set_status(self.db, entries[name], said.get(name) or changed or entries[name].status, signed)
            elif name:
                self._enter_work(name, said.get(name) or now.get(name, "open"), signed)
        return with_statuses(after, said)

    def _enter_work(self, name: str, status: Status, signed: Signature) -> None:
        """A closed work whose name is typed again is open again, with its past. After any other it is a new job."""
        entry = register.find(self.db, [name]).get(name)
        if entry and archive.look_up(self.db, entry.id)[0] == "closed":
            archive.take_out(self.db, entry.id)
            register.set_status(self.db, entry, status, signed)
            return
        if entry:
            self.set_aside(Tables(), name, signed)
        register.enter(self.db, name, status, signed)

    def _enter_reports(self, tables: Tables, signed: Signature) -> Tables:
        rows, unsound = reports.in_table(self.db, tables, signed.day)
        new = reports.news_among(self.db, rows)
        lengths = {}
        if any(said.report.early for said in new):
            lengths = record.published_minutes(record.read_record(self.db, self.path, tables))
        for said in new:
            reports.enter(self.db, said, signed, lengths.get(said.report.stop) if said.report.early else None)
        tables = replace(tables, tables={**tables.tables, "progress": unsound})
        return self.brought_back(tables if unsound.rows else tables.without("progress"), {said.work for said in new})

    def brought_back(self, tables: Tables, works: Iterable[int]) -> Tables:
        """Return the tables with any of these works that were archived, since there is new word of them."""
        query = "SELECT name FROM works WHERE id = ? AND archived = 1"
        names = {work: row[0] for work in works if (row := self.db.execute(query, (work,)).fetchone())}
        rows = {name: archive.take_out(self.db, work) for work, name in names.items()}
        entries = register.find(self.db, rows)
        tables = archive.with_works(tables, rows.items())
        return with_statuses(tables, {name: entry.status for name, entry in entries.items()})

    def report(self, said: reports.Said, signed: Signature) -> None:
        """Enter one report. Unless it is on an archived work, no table is read."""
        reports.enter(self.db, said, signed)
        self.bring_back([said.work])

    def bring_back(self, works: Collection[int]) -> None:
        if any(self.db.execute("SELECT 1 FROM archive WHERE work = ?", (work,)).fetchone() for work in works):
            self._put_tables(self.brought_back(self.tables(light=True), works))

    def _put_tables(self, tables: Tables) -> None:
        """Save the tables that name works, and leave the others as they are."""
        own = Tables({name: table for name, table in tables.tables.items() if name in archive.NAMED_IN})
        put_parts(self.db, INPUT, {name: part for name, part in tables_parts(own).items() if name.startswith(PREFIX)})

    def archive_the_settled(self) -> None:
        """Archive the works that have been done, cancelled or closed for a week. No schedule goes out of date by it."""
        tables = self.tables(light=True)
        if is_a_study(tables) or not (known := self.accounts(tables)):
            return
        problem, found = known
        signed = self.signed(tables, "archive")
        named = {row.get("work") for row in tables.rows("progress")} | self._still_published(tables)
        names = []
        for name, account in found.items():
            state = settled_state(problem, account)
            last = max([*account.days, *filter(None, [account.left.status_day])], default=signed.day)
            if state and state.state in SETTLED and last < signed.day - RECENT and name not in named:
                names.append(name)
        if names:
            basis = self.basis()
            self._put_away(tables, names, signed, known)
            self._put_tables(archive.without_works(tables, set(names)))
            self.db.execute("UPDATE schedules SET basis = ? WHERE basis = ?", (self.basis(), basis))
