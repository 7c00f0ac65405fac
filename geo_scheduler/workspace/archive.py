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
        for row in tables.rows(table):
            if row.get(column) in found:
                found[row[column]].setdefault(table, []).append(dict(row))
    return found


def without_works(tables: Tables, names: Collection[str]) -> Tables:
    kept = dict(tables.tables)
    for table, column in NAMED_IN.items():
        if table in kept and names:
            kept[table] = kept[table].only(table, [row.get(column) not in names for row in kept[table].rows])
    return replace(tables, tables=kept)


def with_works(tables: Tables, works: Iterable[tuple[str, Rows]], *, first: bool = False) -> Tables:
    """Return the tables with these works' rows, each under the name given."""
    added: Rows = defaultdict(list)
    for name, rows in works:
        for table, own in rows.items():
            added[table] += [row | {NAMED_IN[table]: name} for row in own]
    for table, own in added.items():
        tables = tables.with_rows(table, [*own, *tables.rows(table)]) if first else tables.adding(table, own)
    return tables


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


def _done_on(state: State, finished: str | None) -> date | None:
    return date.fromisoformat(finished) if finished and state == "done" else None


def count_by_state(db: sqlite3.Connection) -> Counter[State]:
    return Counter(dict(db.execute("SELECT state, count(*) FROM archive GROUP BY state")))
