"""Settled works, kept apart from the tables so that a year's past costs today's work nothing."""

import json
import sqlite3
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from typing import TypeAlias

from geo_scheduler.model import Problem, State, Tables, WorkState
from geo_scheduler.planning.accounts import Account
from geo_scheduler.planning.stock import drawn_on
from geo_scheduler.scheduling.checker.states import LEFT_THE_LIST, settled_state
from geo_scheduler.tables.checking.phase_sites import work_of_site

from .database import dumps
from .register import Registered

Rows: TypeAlias = dict[str, list[dict[str, str]]]  # of one work, by table
NAMED_IN = {
    "works": "work",
    "phases": "work",
    "needs": "work",
    "pins": "work",
    "announcements": "work",
    "corrections": "site",
}


@dataclass(frozen=True)
class Ending:
    """How a work ended, and what History and the stock need to know of it."""

    state: State = "closed"
    finished: date | None = None
    deadline: date | None = None
    base: str = ""
    team: str = ""
    type: str = ""
    drew_on: date | None = None
    needs: Mapping[str, Decimal] = field(default_factory=dict)


def ending_of(problem: Problem, account: Account, base: str = "") -> Ending:
    """Return a work's ending as of now. One that nobody has called done or cancelled is closed."""
    work = account.left
    if work.status in ("open", "on_hold"):
        account = replace(account, left=replace(work, status="closed"))
    state = settled_state(problem, account)
    assert state
    finished = state.finished or (account.days[-1] if account.is_complete and account.days else None)
    needs = problem.materials.needs.get(work.name, {})
    lead = work.crew[0] if work.crew else ""
    base = work.base or (problem.teams[lead].base if lead in problem.teams else base)
    return Ending(state.state, finished, work.due, base, lead, work.type, drawn_on(account), needs)


def rows_by_work(tables: Tables, names: Collection[str]) -> dict[str, Rows]:
    found: dict[str, Rows] = {name: {} for name in names}
    for table, column in NAMED_IN.items():
        for row, owner in zip(tables.rows(table), _owners(tables, table, column), strict=True):
            if owner in found:
                found[owner].setdefault(table, []).append(dict(row))
    return found


def _owners(tables: Tables, table: str, column: str) -> list[str]:
    """Return the work that each row belongs to. The correction of a phase's site belongs to its work."""
    names = [row.get(column, "") for row in tables.rows(table)]
    if column != "site" or not any(map(work_of_site, names)):
        return names
    others = {*(row.get("work") for row in tables.rows("works")), *(row.get("base") for row in tables.rows("bases"))}
    return [name if name in others else work_of_site(name) or name for name in names]


def without_works(tables: Tables, names: Collection[str]) -> Tables:
    kept = dict(tables.tables)
    for table, column in NAMED_IN.items():
        if table in kept and names:
            kept[table] = kept[table].only(table, [owner not in names for owner in _owners(tables, table, column)])
    return replace(tables, tables=kept)


def with_works(tables: Tables, works: Iterable[tuple[str, Rows]], *, first: bool = False) -> Tables:
    """Return the tables with these works' rows, each under the name given."""
    added: Rows = defaultdict(list)
    for name, rows in works:
        was = rows["works"][0].get("work") if rows.get("works") else None
        for table, own in rows.items():
            added[table] += [row | {NAMED_IN[table]: name + _phase_part(row, table, was)} for row in own]
    for table, own in added.items():
        tables = tables.with_rows(table, [*own, *tables.rows(table)]) if first else tables.adding(table, own)
    return tables


def _phase_part(row: Mapping[str, str], table: str, work: str | None) -> str:
    """Return the "/2" of a row about the site of a work's second phase."""
    site = row.get("site", "") if NAMED_IN[table] == "site" else ""
    return site.removeprefix(work) if work and work_of_site(site) == work else ""


def put_away(db: sqlite3.Connection, work: int, ending: Ending, rows: Rows) -> None:
    days = (day and str(day) for day in (ending.finished, ending.deadline))
    values = (work, ending.state, *days, ending.base, ending.team, ending.type, dumps(rows))
    db.execute("INSERT INTO archive VALUES (?, ?, ?, ?, ?, ?, ?, NULL, NULL, ?)", values)
    db.execute("UPDATE works SET archived = 1 WHERE id = ?", (work,))
    if ending.drew_on:
        drawn = [(work, item, ending.base, str(ending.drew_on), str(n)) for item, n in ending.needs.items()]
        db.executemany("INSERT INTO draws VALUES (?, ?, ?, ?, ?)", drawn)


def take_out(db: sqlite3.Connection, work: int) -> Rows:
    """Take a work out of the archive, and return its rows, which the caller must see into the tables."""
    _, _, rows = look_up(db, work)
    db.execute("DELETE FROM archive WHERE work = ?", (work,))
    db.execute("UPDATE works SET archived = 0 WHERE id = ?", (work,))
    return rows


def look_up(db: sqlite3.Connection, work: int) -> tuple[State, date | None, Rows]:
    """Return an archived work's state, its last day if all its days had gone by, and its rows."""
    state, finished, rows = db.execute("SELECT state, finished, rows FROM archive WHERE work = ?", (work,)).fetchone()
    return state, finished and date.fromisoformat(finished), json.loads(rows)


def everything(db: sqlite3.Connection) -> Iterator[tuple[Registered, Rows]]:
    for *entry, rows in db.execute("SELECT works.*, rows FROM archive JOIN works ON works.id = work ORDER BY work"):
        yield Registered(*entry), json.loads(rows)


def states(db: sqlite3.Connection) -> list[WorkState]:
    query = "SELECT name, state, finished FROM archive JOIN works ON works.id = work ORDER BY work"
    return [
        WorkState(name, state, reason=LEFT_THE_LIST if state == "closed" else "", finished=_done_on(state, finished))
        for name, state, finished in db.execute(query)
    ]


def endings(db: sqlite3.Connection) -> tuple[WorkState, ...]:
    """Return how each archived work ended, with its last day. Failing that, it has the day of the office's word."""
    query = """SELECT name, state, coalesce(finished, status_day)
               FROM archive JOIN works ON works.id = work"""
    return tuple(
        WorkState(name, state, finished=day and date.fromisoformat(day)) for name, state, day in db.execute(query)
    )


def _done_on(state: State, finished: str | None) -> date | None:
    return date.fromisoformat(finished) if finished and state == "done" else None


def count_by_state(db: sqlite3.Connection) -> Counter[State]:
    return Counter(dict(db.execute("SELECT state, count(*) FROM archive GROUP BY state")))
