"""From format 2 to format 3. Until then a break was its base's, and was not saved: here each team is given its own."""

import sqlite3
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import date
from pathlib import Path

from geo_scheduler.model import Base, Break, Case, Problem, Schedule, Window, Work
from geo_scheduler.model.breaks import TeamAndDay, is_out_for_break, stops_by_day, with_breaks
from geo_scheduler.model.timeline import limits_of

from . import schedules, told
from .codec import packed, unpacked
from .database import put_parts, read_parts
from .entries import extend_record
from .inputs import PREFIX
from .snapshot import case_from, fields_from, schedule_from, schedule_part


class BaseBreaks:
    """The one break that all of a base's teams took, when schedules were made that way."""

    def __init__(self, bases: Mapping[str, Base], works: Iterable[Work]) -> None:
        self.bases = bases
        self.windows: dict[tuple[str, date | None], list[Window]] = defaultdict(list)
        for work in works:
            for phase in work.phases:
                if isinstance(phase.shift, Window):
                    self.windows[work.base, phase.fixed_date].append(phase.shift)

    def on(self, base: str, day: date) -> Break | None:
        """Return a base's break. It came earlier where a phase had to start during it."""
        if base not in self.bases or not self.bases[base].calendar.break_minutes:
            return None
        calendar = self.bases[base].calendar
        end = calendar.break_start + calendar.break_minutes
        windows = [*self.windows.get((base, day), ()), *self.windows.get((base, None), ())]
        for window in sorted(windows, key=lambda window: -window.latest):
            if end - calendar.break_minutes <= window.earliest and window.latest < end:
                end = window.latest
        return Break(end - calendar.break_minutes, end)


def with_base_breaks(case: Case, schedule: Schedule) -> Schedule:
    """Return an old schedule with the breaks that it was made with."""
    return replace(schedule, pieces=with_breaks(schedule.pieces, _breaks_taken(case, schedule)))


def _breaks_taken(case: Case, schedule: Schedule) -> dict[TeamAndDay, Break | None]:
    problem = case.problem
    base_breaks = BaseBreaks(problem.bases, problem.works.values())
    breaks = {}
    for (name, day), stops in stops_by_day(schedule.pieces).items():
        team = problem.teams.get(name)
        if team and not any(name in stop.breaks for stop in stops) and (pause := base_breaks.on(team.base, day)):
            limits = limits_of(problem, team, day).with_break(pause)
            breaks[name, day] = pause if is_out_for_break(case, team.base, stops, limits) else None
    return breaks


def to_format_3(db: sqlite3.Connection, path: Path) -> None:
    extend_record(db)
    found = {}
    for (schedule,) in db.execute("SELECT id FROM schedules").fetchall():
        found[schedule] = _give_breaks(db, schedules.owner_of(schedule))
    _enter_breaks(db, {one.number: found[one.schedule] for one in schedules.publications(db)})


def _give_breaks(db: sqlite3.Connection, owner: str) -> BaseBreaks:
    """Write a saved schedule's breaks into its pieces and its days. Its verdict and its figures stay as they are."""
    stored = read_parts(db, owner, only="problem:bases")
    bases = unpacked(stored["problem:bases"]) if stored else {}  # a schedule that cannot be read has none
    if not any(base.calendar.break_minutes for base in bases.values()):
        return BaseBreaks({}, ())
    parts = read_parts(db, owner, but=f"{PREFIX}%")
    problem = Problem(**fields_from(parts, "problem:"))
    saved = schedule_from(parts)
    if breaks := _breaks_taken(case_from(parts, problem), saved):
        days = [replace(day, stops=with_breaks(day.stops, breaks)) for day in unpacked(parts["review:days"])]
        given = replace(saved, pieces=with_breaks(saved.pieces, breaks))
        put_parts(db, owner, schedule_part(given) | {"review:days": packed(days)})
    return BaseBreaks(bases, problem.works.values())


def _enter_breaks(db: sqlite3.Connection, published: Mapping[int, BaseBreaks]) -> None:
    """Give each day of the record the break of the publication that showed it, or of the last before that."""
    numbers = sorted(published)
    query = """SELECT id, publication, day, base, leaves, returns FROM day_entries
               WHERE leaves IS NOT NULL AND id NOT IN (SELECT day_entry FROM break_entries)"""
    for entry, publication, day, base, leaves, returns in db.execute(query).fetchall() if numbers else ():
        shown = published[numbers[max(0, bisect_right(numbers, publication) - 1)]]
        if pause := shown.on(base, date.fromisoformat(day)):
            told.enter_break(db, entry, pause if pause.within(leaves, returns) else None)
