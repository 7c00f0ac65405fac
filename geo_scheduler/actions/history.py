"""How the months went, by base, team and type of work, from the record alone."""

import json
import sqlite3
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date
from functools import lru_cache
from typing import Literal, NamedTuple, TypeAlias

from geo_scheduler.model import Problem, Progress, Schedule, Table, month_end, month_of
from geo_scheduler.model.reports import by_stop, most_cautious
from geo_scheduler.planning.accounts import accounts
from geo_scheduler.scheduling.checker.states import settled_state
from geo_scheduler.tables.writing import table_of
from geo_scheduler.workspace import Workspace, archive, record, reports, schedules, told
from geo_scheduler.workspace.database import dumps
from geo_scheduler.workspace.entries import CurrentNames

from .surveying import Present, present

Grouping: TypeAlias = Literal["month", "base", "team", "type"]


class Group(NamedTuple):
    month: date
    base: str
    team: str
    type: str


@dataclass
class Tally:
    """Times are team minutes. What is `planned` is `reported` as worked, `undone`, or `unreported`.

    Work that was reported for another day than its own is in `reported` too. Driving and overtime are as
    the teams were told. `reasons` counts the stops that were not done, or only partly.
    """

    works_done: int = 0
    works_with_deadline: int = 0
    works_on_time: int = 0
    planned: int = 0
    reported: int = 0
    undone: int = 0
    unreported: int = 0
    driving: int = 0
    overtime: int = 0
    emergency: int = 0
    reserve: float = 0
    reasons: Counter[str] = field(default_factory=Counter)

    def add(self, other: "Tally") -> None:
        sums = vars(self)
        for name, amount in vars(other).items():
            if amount:
                sums[name] += amount


Tallies: TypeAlias = dict[Group, Tally]


def history(workspace: Workspace, now: Present | None = None) -> Tallies:
    """Return the tallies of every month in which the teams have worked, up to today."""
    now = now or present(workspace)
    _catch_up(workspace, now)
    tallies: Tallies = defaultdict(Tally)
    with workspace.session(write=True) as session:
        db = session.db
        team_now, base_now = (CurrentNames.of(db, kind, now.tables) for kind in ("teams", "bases"))
        months = {month_of(day) for day in told.days_entered(db)}
        found = [*(row for month in months for row in _month(db, month)), *_archived_works(db)]
    for group, tally in [*found, *_works_in_the_tables(now.problem)]:
        tallies[Group(group.month, base_now(group.base), team_now(group.team), group.type)].add(tally)
    for group, minutes in _reserves(now.problem, months):
        tallies[group].reserve += minutes
    return dict(tallies)


def grouped(
    tallies: Mapping[Group, Tally], by: Grouping, months: Iterable[date] | None = None
) -> dict[date | str, Tally]:
    """Add up the tallies of some months, or of all, by month, base, team or type."""
    wanted = None if months is None else set(months)
    sums: dict[date | str, Tally] = defaultdict(Tally)
    for group, tally in tallies.items():
        if wanted is None or group.month in wanted:
            sums[getattr(group, by)].add(tally)
    return {key: sums[key] for key in sorted(sums, key=str)}


def history_table(tallies: Tallies) -> Table:
    counts = ("works_done", "works_with_deadline", "works_on_time")
    times = ("planned", "reported", "undone", "unreported", "driving", "overtime", "emergency", "reserve")
    rows = (
        (
            f"{group.month:%Y-%m}",
            *group[1:],
            *(getattr(tally, name) for name in counts),
            *(getattr(tally, name) / 60 for name in times),
            "; ".join(f"{reason or '-'} ({count})" for reason, count in tally.reasons.most_common()),
        )
        for group, tally in sorted(tallies.items())
    )
    columns = ("month", "base", "team", "type", *counts, *(f"{name}_hours" for name in times), "reasons")
    return table_of(columns, rows)


def _catch_up(workspace: Workspace, now: Present) -> None:
    """Enter the days that have begun since the last publication."""
    begun, stored = now.problem.record, now.tables.record
    if begun and stored and len(begun.published) < len(stored.published):
        with workspace.session(write=True) as session:
            signed = session.signed(now.tables, "publication")
            record.enter_begun_days(session.db, session.path, now.tables, begun.first_days, signed)


def _month(db: sqlite3.Connection, month: date) -> list[tuple[Group, Tally]]:
    """Return a month's tallies of stops. They are kept until an entry of that month is made."""
    key = f"{month:%Y-%m}"
    stored = db.execute("SELECT rows FROM tallies WHERE month = ?", (key,)).fetchone()
    if stored is None:
        rows = [[*group[1:], vars(tally)] for group, tally in _tally_stops(db, month).items()]
        stored = (dumps(rows),)
        db.execute("INSERT INTO tallies VALUES (?, ?)", (key, *stored))
    return _unpacked(month, stored[0])


@lru_cache(maxsize=120)
def _unpacked(month: date, rows: str) -> list[tuple[Group, Tally]]:
    return [
        (Group(month, base, team, kind), Tally(**{**sums, "reasons": Counter(sums["reasons"])}))
        for base, team, kind, sums in json.loads(rows)
    ]


def _tally_stops(db: sqlite3.Connection, month: date) -> Tallies:
    tallies: Tallies = defaultdict(Tally)
    words = {stop: most_cautious(own) for stop, own in by_stop(reports.between(db, month, month_end(month))).items()}
    query = """SELECT name, phase, day, base, team, teams, type, minutes, driving, call_out, overtime, day_entry
               FROM days_told JOIN stop_entries ON day_entry = days_told.id JOIN works ON work = works.id
               WHERE day BETWEEN ? AND ? ORDER BY day_entry, stop_entries.rowid DESC"""
    seen, days_seen, homes = set(), set(), {}
    for name, phase, day, base, team, teams, kind, minutes, driving, call_out, overtime, entry in db.execute(
        query, (str(month), str(month_end(month)))
    ):
        tally, stop = tallies[Group(month, base, team, kind)], (name, phase, date.fromisoformat(day))
        tally.planned += minutes
        tally.driving += driving
        tally.overtime += overtime * (entry not in days_seen)  # it goes to the day's last stop
        tally.emergency += (minutes + driving) * call_out
        _tally_outcome(tally, minutes, words.get(stop), is_lead=json.loads(teams)[0] == team)
        seen.add(stop)
        days_seen.add(entry)
        homes[team], homes[name] = base, kind
    for stop, word in words.items():
        if stop not in seen and word.status != "not_done" and word.minutes:
            group = Group(month, homes.get(word.team, ""), word.team, homes.get(word.work, ""))
            tallies[group].reported += max(0, word.minutes - word.minutes_left)
    return tallies


def _tally_outcome(tally: Tally, minutes: int, word: Progress | None, *, is_lead: bool) -> None:
    if word is None:
        tally.unreported += minutes
        return
    undone = minutes if word.status == "not_done" else min(minutes, word.minutes_left)
    tally.reported += minutes - undone
    tally.undone += undone
    if word.status != "done" and is_lead:  # a joint stop is one stop
        tally.reasons[word.reason.strip().capitalize()] += 1


def _done(count: int, finished: date, deadline: date | None, *where: str) -> tuple[Group, Tally]:
    tally = Tally(count, count * bool(deadline), count * bool(deadline and finished <= deadline))
    return Group(month_of(finished), *where), tally


def _archived_works(db: sqlite3.Connection) -> Iterator[tuple[Group, Tally]]:
    query = """SELECT substr(finished, 1, 7), base, team, type, count(*), count(deadline), total(finished <= deadline)
               FROM archive WHERE state = 'done' AND finished IS NOT NULL GROUP BY 1, 2, 3, 4"""
    for month, base, team, kind, done, dated, on_time in db.execute(query):
        yield Group(date.fromisoformat(f"{month}-01"), base, team, kind), Tally(done, dated, int(on_time))


def _works_in_the_tables(problem: Problem) -> Iterator[tuple[Group, Tally]]:
    for account in accounts(problem, Schedule(), problem.settings.start).values():
        state = settled_state(problem, account)
        if state and state.state == "done" and state.finished:
            ending = archive.ending_of(problem, account)
            yield _done(1, state.finished, ending.deadline, ending.base, ending.team, ending.type)


def _reserves(problem: Problem, months: set[date]) -> Iterator[tuple[Group, float]]:
    """Yield each month's whole reserve for emergencies, shared evenly over its base's teams."""
    for reserve in problem.reserves:
        kind, teams = problem.settings.types.get(reserve.type), problem.teams_of(reserve.base)
        if kind and kind.emergency and reserve.month in months:
            for team in teams:
                yield Group(reserve.month, reserve.base, team.name, reserve.type), reserve.minutes / len(teams)


def past_days(workspace: Workspace) -> list[date]:
    with workspace.transaction() as db:
        return list(told.days_entered(db))


def schedule_showing(workspace: Workspace, day: date) -> int | None:
    """Return the published schedule that has a past day as the teams were told it, with its sites and routes."""
    with workspace.transaction() as db:
        number = told.publication_showing(db, day)
        publication = None if number is None else schedules.numbered(db, number) or schedules.published(db)
    return publication.schedule if publication else None
