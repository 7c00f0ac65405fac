"""What the record proposes: corrections of hours by type of work, their spreads, and each month's reserves."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from math import log
from pathlib import Path
from typing import get_args

from geo_scheduler.model import DAY, InputError, Problem, Schedule, Text, month_of
from geo_scheduler.model.settings import HourFactors
from geo_scheduler.model.sites import known_phase
from geo_scheduler.planning.accounts import accounts
from geo_scheduler.planning.learning.days import PastDay
from geo_scheduler.planning.learning.hours import ROUNDING, Pace, paces
from geo_scheduler.planning.learning.reserves import usages
from geo_scheduler.tables.checking.learned import factors_in, reserve_key
from geo_scheduler.tables.checking.reserves import build_reserves
from geo_scheduler.tables.checking.rows import Report
from geo_scheduler.tables.words import listed
from geo_scheduler.workspace import Workspace, archive

from . import speeds
from .past_days import last_day_over, past_days
from .proposals import SET_ASIDE, Kind, Proposal, is_set_aside, values_in
from .surveying import Present, local_time, present

SPREAD_CHANGE = log(1.2)  # the least that is worth proposing, at either end
FIRST_DAYS_OF_A_MONTH = 4 * DAY  # a record that begins within these has the whole month, but for a weekend or a holiday
KEPT_IN_MEMORY = 4


@dataclass(frozen=True)
class Lessons:
    """`paces` has every type that the record knows, whether or not it calls for a correction.

    `fit` is the last fit of the speeds, and `trips` counts those that the tablets have timed.
    """

    proposals: tuple[Proposal, ...] = ()
    set_aside: tuple[Proposal, ...] = ()
    paces: Mapping[str, Pace] = field(default_factory=dict)
    trips: int = 0
    fit: Proposal | None = None


_found: dict[Path, tuple[object, Lessons]] = {}


def waiting(workspace: Workspace) -> int:
    """Return how many proposals wait for the supervisor; none while the tables have faults."""
    try:
        return len(lessons(workspace).proposals)
    except InputError:
        return 0


def lessons(workspace: Workspace) -> Lessons:
    """Return what the days gone by propose. It is worked out again only when they, or the tables, have changed."""
    state = _state(workspace)
    known = _found.get(workspace.path)
    if known is None or known[0] != state:
        if len(_found) >= KEPT_IN_MEMORY:
            _found.clear()
        known = _found[workspace.path] = state, _learn(workspace)
    found, aside = known[1], workspace.recall(SET_ASIDE, {})
    return replace(
        found,
        proposals=tuple(one for one in found.proposals if not is_set_aside(one, aside)),
        set_aside=tuple(one for one in found.proposals if is_set_aside(one, aside)),
    )


def _state(workspace: Workspace) -> object:
    """Today's reports are left out, since nothing is learnt from a day until it is over."""
    with workspace.session() as session:
        today = str(local_time(session.settings(), session.now).date())
        last = "SELECT id FROM {} WHERE +day < ? ORDER BY id DESC LIMIT 1"
        entries = [
            session.db.execute(last.format(one), (today,)).fetchone() for one in ("reports_made", "field_entries")
        ]
        marks = "SELECT (SELECT count(*) FROM withdrawals), (SELECT max(number) FROM publications)"
        state = session.basis(), today, entries, session.db.execute(marks).fetchone()
    return state, workspace.recall(speeds.FIT)


def _learn(workspace: Workspace) -> Lessons:
    now = present(workspace)
    problem, today = now.problem, last_day_over(now.problem) + DAY
    days = past_days(workspace, now, month_of(today, -12))
    recent = [day for day in days if day.day >= today - speeds.RECENT]
    older = {(visit.work, visit.phase) for day in days if day.day < today - speeds.RECENT for visit in day.visits}
    typed = _typed_minutes(workspace, now, recent)
    found = paces(recent, {phase: minutes for phase, minutes in typed.items() if phase not in older})
    fit = speeds.last_fit(workspace, now)
    proposals = [*_of_hours(now, found), *_of_reserves(now, days, today), *([fit] if fit and fit.after else [])]
    proposals.sort(key=lambda one: get_args(Kind).index(one.kind))
    has_roads = problem.settings.roads.file or problem.settings.roads.osrm_url
    return Lessons(tuple(proposals), (), found, len(speeds.trips_in(workspace, recent)) if has_roads else 0, fit)


def _typed_minutes(workspace: Workspace, now: Present, days: Sequence[PastDay]) -> dict[tuple[int, int], int]:
    """Return the minutes on site, as the office typed them, of the phases whose planned days are over."""
    record = now.problem.record
    if record is None:
        return {}
    seen = {visit.work for day in days for visit in day.visits}
    query = "SELECT work, rows FROM archive WHERE state = 'done' AND work IN (SELECT value FROM json_each(?))"
    with workspace.transaction() as db:
        rows = {work: json.loads(own) for work, own in db.execute(query, (json.dumps(list(seen)),))}
    names = [name for name in now.problem.works if record.ids.get(name) in seen]
    rows |= {record.ids[name]: own for name, own in archive.rows_by_work(now.tables, names).items()}
    typed = {(work, number): minutes for work, own in rows.items() for number, minutes in _minutes_in(own)}
    for name, number in _under_way(now.problem):
        typed.pop((record.ids[name], number), None)
    return typed


def _minutes_in(rows: archive.Rows) -> Iterator[tuple[int, int]]:
    for row in rows.get("phases") or rows.get("works", []):
        try:
            minutes = 60 * float(row.get("hours") or row.get("estimated_hours") or 0) / float(row.get("teams") or 1)
            number = int(float(row.get("phase") or 1)) if rows.get("phases") else 1
        except (ValueError, ZeroDivisionError):  # a work may have been archived with a faulty cell
            continue
        if minutes >= 1:
            yield number, round(minutes)


def _under_way(problem: Problem) -> Iterator[tuple[str, int]]:
    """Yield the phases with more to do than a lead has just said is left. Those that ran over count at once.

    To wait for them to be finished would leave the last weeks with none but the quick ones.
    """
    yesterday = last_day_over(problem)
    last_words = {report.stop[:2]: report for report in sorted(problem.progress, key=lambda report: report.day)}
    told = problem.record.told if problem.record else ()
    yield from ((piece.work, piece.phase) for piece in told if piece.day > yesterday)
    for name, account in accounts(problem, Schedule(), problem.settings.start).items():
        for phase in account.left.phases if account.left.status != "done" else ():
            word = last_words.get((name, phase.number))
            if word is None or word.status != "partly" or phase.on_site > word.minutes_left + ROUNDING:
                yield name, phase.number


def _of_hours(now: Present, found: Mapping[str, Pace]) -> Iterator[Proposal]:
    in_force = factors_in(now.tables.settings)
    for kind, pace in found.items():
        factors = in_force.get(kind, HourFactors())
        if pace.factor and pace.differs_from(factors.hours_factor):
            yield _hours(now, kind, pace, round(min(10, max(0.1, pace.factor)), 2), factors.hours_factor)
        if pace.spreads:
            low, high = (round(20 * spread) / 20 for spread in pace.spreads)
            changes = abs(log(low / factors.optimistic_factor)), abs(log(high / factors.pessimistic_factor))
            if max(changes) > SPREAD_CHANGE:
                yield _spreads(now, kind, pace, low, high)


def _hours(now: Present, kind: str, pace: Pace, factor: float, in_force: float) -> Proposal:
    percent = round(100 * abs(factor - 1))
    if factor >= 1:
        title = Text("Give works of type {type} {percent}% more than their typed hours.", type=kind, percent=percent)
    else:
        title = Text("Give works of type {type} {percent}% less than their typed hours.", type=kind, percent=percent)
    figures = {"count": pace.phases, "factor": factor, "now": in_force}
    if pace.is_timed:
        evidence = Text(
            "From Arrived to Done, {count} phases usually took {factor} times their typed hours. "
            "Their factor is now {now}.",
            **figures,
        )
    else:
        evidence = Text(
            "Most of {count} phases were left partly done. By the hours that the leads said were left, they usually "
            "need {factor} times their typed hours. Their factor is now {now}.",
            **figures,
        )
    after = {f"types.{kind}.hours_factor": factor}
    caution = _about_outages(now.problem, kind) if factor > in_force else ""
    return Proposal("hours", kind, title, evidence, values_in(now.tables, after), after, caution)


def _about_outages(problem: Problem, kind: str) -> str:
    ahead = problem.record.ahead.pieces if problem.record else ()
    told = {piece.work for piece in ahead if (phase := known_phase(problem, piece)) and phase.outage}
    told |= {promise.work for promise in problem.promises if promise.day >= problem.settings.start}
    names = sorted(name for name in told if name in problem.works and problem.works[name].type == kind)
    words = Text(
        "These have an outage whose window may then be too short: {works}. If it is, the next replan warns you.",
        works=listed(names),
    )
    return words if names else ""


def _spreads(now: Present, kind: str, pace: Pace, low: float, high: float) -> Proposal:
    title = Text(
        "Expect works of type {type} to take {less}% less than usual at best, and {more}% more at worst.",
        type=kind,
        less=round(100 * (1 - low)),
        more=round(100 * (high - 1)),
    )
    evidence = Text(
        "So say the real times of {count} phases. It sets the risk of being late, and the slack before outages and "
        "deadlines, where a phase has no optimistic or pessimistic hours of its own.",
        count=pace.phases,
    )
    after = {f"types.{kind}.optimistic_factor": low, f"types.{kind}.pessimistic_factor": high}
    return Proposal("spreads", kind, title, evidence, values_in(now.tables, after), after)


def _of_reserves(now: Present, days: Sequence[PastDay], today: date) -> Iterator[Proposal]:
    problem, settings = now.problem, now.problem.settings
    if not problem.record or not problem.record.kept_since:
        return
    typed = build_reserves(now.tables, settings, problem.bases, problem.works, Report(), live=True)
    types = {one.type for one in problem.reserves} | {name for name, kind in settings.types.items() if kind.emergency}
    months = [month_of(settings.start, n) for n in range(settings.planning_months)]
    first = month_of(problem.record.kept_since - FIRST_DAYS_OF_A_MONTH, 1)
    for usage in usages(days, types, first, today):
        if usage.base not in problem.bases:
            continue
        table, held = (
            {one.month: one.minutes for one in reserves if (one.type, one.base) == (usage.type, usage.base)}
            for reserves in (typed, problem.reserves)
        )
        expected = usage.expected(table, months)
        rows = tuple((month, held.get(month, 0) / 60, float(hours)) for month, hours in expected.items())
        held_hours = sum(hours for _, hours, _ in rows)
        if usage.differs(sum(expected.values()), held_hours):
            title = Text(
                "Hold {hours} h a month on average for {type} at {base}, in place of {held} h.",
                hours=round(sum(expected.values()) / len(months)),
                type=usage.type,
                base=usage.base,
                held=round(held_hours / len(months)),
            )
            evidence = Text(
                "In {months} whole months, its works took {hours} h a month there, driving included.",
                months=len(usage.minutes),
                hours=round(sum(usage.minutes.values()) / len(usage.minutes) / 60),
            )
            after = {reserve_key(usage.type, month, usage.base): hours for month, hours in expected.items()}
            subject = f"{usage.type} {usage.base}"
            yield Proposal("reserve", subject, title, evidence, values_in(now.tables, after), after, months=rows)
