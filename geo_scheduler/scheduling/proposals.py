"""A new date, with full notice, for an outage that misses its fixed one.

A trial search first places it with no date, which disturbs little. Where that leaves its work late, the soonest days
are tried as fixed dates, for which other work makes way.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from datetime import date
from typing import TypeAlias

from geo_scheduler.model import DAY, Case, Phase, Problem, Schedule, Work
from geo_scheduler.model.outages import ProposedDate

from .checker.causes import missed_dates
from .checker.rules import holds_pin, is_done
from .promises import unkept

Outage: TypeAlias = tuple[str, int]  # a work and a phase
Trial: TypeAlias = Callable[[Case], Schedule]
SOONER_TRIES = 2
ROOM = 7 * DAY  # how much of the horizon a search needs, after an outage's notice, to find it a day
LOOK_AHEAD = 366  # days


def proposed_dates(ahead: Case, future: Schedule, search: Trial) -> tuple[ProposedDate, ...]:
    problem = ahead.problem
    fixed = {
        (work.name, phase.number): day
        for work in ahead.in_scope.values()
        for phase, day in _to_redate(problem, work, future)
    }
    if not fixed:
        return ()
    trial = search(_redated(ahead, dict.fromkeys(fixed)))
    days = {outage: _first_day(trial, outage) for outage in fixed}
    for name in dict.fromkeys(name for name, _ in fixed):
        if not _is_on_time(problem.works[name], trial):
            first = next(outage for outage in fixed if outage[0] == name)
            trial = _with_sooner_day(ahead, days, first, trial, search)
            days = {outage: _first_day(trial, outage) for outage in fixed}
    days = _with_those_beyond(problem, days)
    return tuple(
        ProposedDate(*outage, fixed[outage], day) for outage, day in days.items() if day and day != fixed[outage]
    )


def _to_redate(problem: Problem, work: Work, future: Schedule) -> Iterator[tuple[Phase, date]]:
    """Yield a work's first outage that misses its date, and any later one whose own date is then too soon."""
    too_soon = problem.settings.schedule_until
    for phase in work.phases:
        fixed = phase.fixed_date
        if not fixed or not phase.outage or phase.begun or fixed > too_soon:
            continue
        if not holds_pin(future, work.name, phase.number, fixed, ()):
            too_soon = min(too_soon, _soonest(problem, work, phase))
            yield phase, fixed


def _soonest(problem: Problem, work: Work, phase: Phase) -> date:
    told_on = problem.first_day(work.base)
    return max(problem.after_notice(work.base, told_on, phase.notice_days), work.materials_date or date.min)


def _redated(ahead: Case, days: Mapping[Outage, date | None]) -> Case:
    """Return the case with these fixed dates, or with none, and nothing that holds those outages to their old ones."""
    problem = ahead.problem
    works = dict(problem.works)
    for (name, number), day in days.items():
        phases = (replace(phase, fixed_date=day) if phase.number == number else phase for phase in works[name].phases)
        works[name] = replace(works[name], phases=tuple(phases))
    pins = tuple(pin for pin in problem.pins if (pin.work, pin.phase) not in days)
    promises = tuple(promise for promise in problem.promises if (promise.work, promise.phase) not in days)
    return replace(ahead, problem=replace(problem, works=works, pins=pins, promises=promises))


def _first_day(schedule: Schedule, outage: Outage) -> date | None:
    name, number = outage
    return next((piece.day for piece in schedule.by_work.get(name, ()) if piece.phase == number), None)


def _is_on_time(work: Work, schedule: Schedule) -> bool:
    pieces = schedule.by_work.get(work.name, [])
    return all(is_done(phase, pieces) for phase in work.phases) and pieces[-1].day <= work.deadline


def _with_sooner_day(
    ahead: Case, days: Mapping[Outage, date | None], outage: Outage, best: Schedule, search: Trial
) -> Schedule:
    """Return a schedule with an outage on a sooner day, if one is found that costs no other work its date."""
    problem = ahead.problem
    work = problem.works[outage[0]]
    phase = work.phase(outage[1])
    last = days[outage] or problem.settings.schedule_until + DAY
    free = _days_with_teams(problem, work, phase, _soonest(problem, work, phase), best)
    others = {other: None if other[0] == work.name else day for other, day in days.items()}
    for _, day in zip(range(SOONER_TRIES), free, strict=False):
        if day >= last:
            break
        case = _redated(ahead, others | {outage: day})
        trial = search(case)
        if _first_day(trial, outage) == day and _in_trouble(case, trial) <= _in_trouble(case, best) | {work.name}:
            return trial
    return best


def _in_trouble(case: Case, schedule: Schedule) -> set[str]:
    """Return the works that are late, or miss a date or a window."""
    problem = case.problem
    found = {promise.work for promise in unkept(problem, problem.promises, schedule)}
    for work in case.in_scope.values():
        is_late = work.deadline <= problem.settings.schedule_until and not _is_on_time(work, schedule)
        if is_late or missed_dates(case, schedule, work):
            found.add(work.name)
    return found


def _days_with_teams(problem: Problem, work: Work, phase: Phase, first: date, schedule: Schedule) -> Iterator[date]:
    """Yield the days on which enough of a work's teams are there, and not taken by another's fixed date or window."""
    taken = {
        (team, piece.day)
        for piece in schedule.pieces
        if problem.works[piece.work].phase(piece.phase).fixed_date or problem.promises_of(piece.work, piece.phase)
        for team in piece.teams
    }
    teams = problem.teams_for(work)
    for day in (first + n * DAY for n in range(LOOK_AHEAD)):
        if sum(team.works_on(day) and (team.name, day) not in taken for team in teams) >= phase.teams:
            yield day


def _with_those_beyond(problem: Problem, days: Mapping[Outage, date | None]) -> dict[Outage, date | None]:
    """Where the notice outlasts the horizon, no other work is known to be in the way: the calendar decides."""
    until = problem.settings.schedule_until
    found = dict(days)
    before: dict[str, date | None] = {}  # the day of each work's outage before
    for (name, number), day in days.items():
        work = problem.works[name]
        phase = work.phase(number)
        after = before.get(name, date.min)
        if day is None and after and (soonest := max(after + DAY, _soonest(problem, work, phase))) + ROOM > until:
            day = next(_days_with_teams(problem, work, phase, max(soonest, until + DAY), Schedule()), None)
        found[name, number] = before[name] = day
    return found
