"""The days gone by, with their reports and real times, read from the record and from the publication in force."""

import sqlite3
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import date, datetime

from geo_scheduler.model import DAY, Break, Problem, Progress, TeamDay
from geo_scheduler.model.calendar import minute_of
from geo_scheduler.model.reports import by_stop, most_cautious
from geo_scheduler.planning.learning.days import PastDay, Visit
from geo_scheduler.workspace import Workspace, reports, schedules
from geo_scheduler.workspace.entries import CurrentNames

from .field_notes import real_times
from .surveying import Present

_TOLD = """SELECT stop.day_entry, day, team, base, publication, returns, pause.day_entry, pause.starts, pause.ends,
                  stop.work, stop.phase, type, minutes, stop.starts, stop.ends, driving, call_out,
                  coalesce(announced_start, 0), coalesce(suffix, '')
           FROM days_told JOIN stop_entries AS stop ON stop.day_entry = days_told.id
           LEFT JOIN break_entries AS pause ON pause.day_entry = stop.day_entry
           LEFT JOIN window_entries AS told ON told.day_entry = stop.day_entry
                AND told.work = stop.work AND told.phase = stop.phase AND told.starts IS stop.starts
           LEFT JOIN site_entries AS site ON site.day_entry = stop.day_entry
                AND site.work = stop.work AND site.phase = stop.phase
           WHERE day BETWEEN ? AND ? AND stop.starts IS NOT NULL ORDER BY day, stop.day_entry, stop.starts"""


def last_day_over(problem: Problem) -> date:
    return min(map(problem.today_at, problem.bases)) - DAY


def past_days(workspace: Workspace, now: Present, first: date) -> list[PastDay]:
    """Return the teams' days from `first` until yesterday, under today's names. A study has none."""
    problem, stored = now.problem, now.tables.record
    if problem.record is None or stored is None:
        return []
    last = last_day_over(problem)
    with workspace.transaction() as db:
        team_now, base_now = (CurrentNames.of(db, kind, now.tables) for kind in ("teams", "bases"))
        days = [replace(day, base=base_now(day.base)) for day in _told(db, problem, team_now, first, last)]
        ids = dict(db.execute("SELECT name, id FROM works"))
        said = by_stop(reports.between(db, first, last, team_now=team_now))
        publication = schedules.published(db)
    waiting = (day for day in stored.published if first <= day.day <= last and day.stops)
    days += [_as_published(day, problem, ids, publication.number if publication else 0) for day in waiting]
    words = {(ids[work], phase, day): most_cautious(own) for (work, phase, day), own in said.items()}
    taps = {
        (ids.get(real.work), real.phase, real.day, real.team): (real.arrived, real.done)
        for real in real_times(workspace)
    }
    return [_as_it_went(day, words, taps) for day in days]


def _told(
    db: sqlite3.Connection, problem: Problem, team_now: CurrentNames, first: date, last: date
) -> Iterator[PastDay]:
    visits = defaultdict(list)
    for row in db.execute(_TOLD, (str(first), str(last))):
        visits[row[:9]].append(Visit(*row[9:]))
    for (_, told_on, name, base, publication, returns, is_said, starts, ends), own in visits.items():
        day, team = date.fromisoformat(told_on), team_now(name)
        pause = Break(starts, ends) if starts is not None else None if is_said else _usual_break(problem, team, day)
        home = (returns or 0) - own[-1].end - (pause.within(own[-1].end, returns or 0) if pause else 0)
        yield PastDay(day, team, base, tuple(own), pause, max(0, home), publication)


def _as_published(day: TeamDay, problem: Problem, ids: Mapping[str, int], publication: int) -> PastDay:
    visits = tuple(
        Visit(
            work=ids[stop.work],
            phase=stop.phase,
            type=problem.works[stop.work].type,
            minutes=stop.minutes,
            start=stop.start,
            end=stop.end,
            driving=drive + day.drives[-1] * (stop is day.stops[-1]),
            call_out=problem.works[stop.work].call_out,
            opens=stop.announced.start if stop.announced else 0,
            site=stop.site.removeprefix(stop.work),
        )
        for stop, drive in zip(day.stops, day.drives, strict=False)
        if stop.start is not None and stop.end is not None and stop.work in problem.works
    )
    pause = day.stops[0].breaks.get(day.team, _usual_break(problem, day.team, day.day))
    return PastDay(day.day, day.team, day.base, visits, pause, day.drives[-1], publication)


def _usual_break(problem: Problem, team: str, day: date) -> Break | None:
    hours = (problem.teams[team].calendar if team in problem.teams else problem.settings.calendar).on(day)
    return Break(hours.usual_break, hours.usual_break + hours.break_minutes) if hours.break_minutes else None


def _as_it_went(
    day: PastDay,
    words: Mapping[tuple[int, int, date], Progress],
    taps: Mapping[tuple[int | None, int, date, str], tuple[datetime | None, datetime | None]],
) -> PastDay:
    """A stop that was reported ahead of its day was not made on it, so its times are of no use."""
    visits = []
    for visit in day.visits:
        word = words.get((visit.work, visit.phase, day.day))
        times = taps.get((visit.work, visit.phase, day.day, day.team), (None, None))
        arrived, done = (
            minute_of(day.day, time.replace(tzinfo=None)) if time and not (word and word.early) else None
            for time in times
        )
        visits.append(replace(visit, word=word, arrived=arrived, done=done))
    return replace(day, visits=tuple(visits))
