"""A new date, with full notice, for an outage that misses its fixed one.

A trial search first places it with no date, which disturbs little. Where that leaves its work late, the soonest days
are tried as fixed dates, for which other work makes way. A shared outage gets one date, for all its members.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from datetime import date
from typing import TypeAlias

from geo_scheduler.model import DAY, Case, Phase, Problem, Schedule, Work
from geo_scheduler.model.outages import ProposedDate

from .chains import last_day, predecessors
from .checker.missed_dates import missed_dates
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
    fixed = {member: day for outage, day in fixed.items() for member in _members(problem, outage)}
    if not fixed:
        return ()
    trial = search(_redated(ahead, dict.fromkeys(fixed)))
    days = {outage: _first_day(trial, outage) for outage in fixed}
    tried = []
    for name in dict.fromkeys(name for name, _ in fixed):
        first = next(outage for outage in fixed if outage[0] == name)
        if _members(problem, first) not in tried and _leaves_late(ahead, name, trial):
            tried.append(_members(problem, first))
            trial = _with_sooner_day(ahead, days, first, trial, search)
            days = {outage: _first_day(trial, outage) for outage in fixed}
    return tuple(_proposals(problem, fixed, _with_those_beyond(problem, days, trial)))


def _members(problem: Problem, outage: Outage) -> list[Outage]:
    """Return the phases that must have one date with this one, itself included."""
    group = problem.outage_groups.get(problem.works[outage[0]].phase(outage[1]).outage_group, ())
    return [(work.name, phase.number) for work, phase in group if work.name not in problem.blocked] or [outage]


def _proposals(
    problem: Problem, fixed: Mapping[Outage, date], days: Mapping[Outage, date | None]
) -> Iterator[ProposedDate]:
    """Yield each outage's new date once. A day that would leave out a member of a shared one is not offered."""
    for outage, day in days.items():
        first, *others = _members(problem, outage)
        if outage == first and day and day != fixed[outage] and all(days[other] == day for other in others):
            group = problem.works[outage[0]].phase(outage[1]).outage_group if others else ""
            works = dict.fromkeys(name for name, _ in others if name != outage[0])
            yield ProposedDate(*outage, fixed[outage], day, group, tuple(works))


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
    with_notice = problem.after_notice(work.base, problem.first_day(work.base), phase.notice_days)
    return max(with_notice, work.materials_date or date.min, phase.not_before or date.min)


def _soonest_after(problem: Problem, outage: Outage, schedule: Schedule) -> date | None:
    """Return the first day for all of an outage, after what a schedule gives its predecessors and its waits."""
    days = []
    for name, number in _members(problem, outage):
        work = problem.works[name]
        ends = [last_day(problem, before, schedule) for before in work.after]
        if None in ends:
            return None
        day = max(filter(None, ends), default=None)
        for phase in work.phases[: work.phases.index(work.phase(number)) + 1]:
            day = day + phase.wait_days * DAY if day else problem.first_day(work.base)
            day = max(day, phase.not_before or day)
        days.append(max(day or date.min, _soonest(problem, work, work.phase(number))))
    return max(days)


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


def _leaves_late(ahead: Case, name: str, schedule: Schedule) -> bool:
    """Whether a work is late, or one that is due within the horizon and must follow it."""
    problem = ahead.problem
    due = (work for work in ahead.in_scope.values() if work.deadline <= problem.settings.schedule_until)
    followers = (work for work in due if name in predecessors(problem, [work.name]))
    return not all(_is_on_time(work, schedule) for work in (problem.works[name], *followers))


def _with_sooner_day(
    ahead: Case, days: Mapping[Outage, date | None], outage: Outage, best: Schedule, search: Trial
) -> Schedule:
    """Return a schedule with an outage on a sooner day, if one is found that costs no other work its date."""
    problem = ahead.problem
    last = days[outage] or problem.settings.schedule_until + DAY
    free = _days_with_teams(problem, outage, _soonest_after(problem, outage, best) or last, best)
    members = _members(problem, outage)
    own = {name for name, _ in members}
    others = {
        other: None if own & {other[0], *predecessors(problem, [other[0]])} else day for other, day in days.items()
    }
    for _, day in zip(range(SOONER_TRIES), free, strict=False):
        if day >= last:
            break
        case = _redated(ahead, others | dict.fromkeys(members, day))
        trial = search(case)
        is_placed = all(_first_day(trial, member) == day for member in members)
        if is_placed and _in_trouble(case, trial) <= _in_trouble(case, best) | own:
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


def _days_with_teams(problem: Problem, outage: Outage, first: date, schedule: Schedule) -> Iterator[date]:
    """Yield the days on which each member of an outage has enough teams, not taken by a fixed date or a window."""
    taken = {
        (team, piece.day)
        for piece in schedule.pieces
        if problem.works[piece.work].phase(piece.phase).fixed_date or problem.promises_of(piece.work, piece.phase)
        for team in piece.teams
    }
    works = [(problem.works[name], number) for name, number in _members(problem, outage)]
    needs = [(problem.teams_for(work), work.phase(number).teams) for work, number in works]
    for day in (first + n * DAY for n in range(LOOK_AHEAD)):
        if all(
            sum(one.works_on(day) and (one.name, day) not in taken for one in teams) >= count for teams, count in needs
        ):
            yield day


def _with_those_beyond(
    problem: Problem, days: Mapping[Outage, date | None], trial: Schedule
) -> dict[Outage, date | None]:
    """Where the notice outlasts the horizon, no other work is known to be in the way: the calendar decides."""
    until = problem.settings.schedule_until
    found = dict(days)
    for outage in days:
        members = _members(problem, outage)
        soonest = _soonest_after(problem, outage, trial)
        if soonest is None or any(found[member] for member in members):
            continue
        for name, number in members:
            wait = max(1, problem.works[name].phase(number).wait_days) * DAY
            before = (day for (other, earlier), day in found.items() if other == name and earlier < number)
            soonest = max([soonest, *(day + wait if day else date.max for day in before)])
        if until - ROOM < soonest < date.max:
            day = next(_days_with_teams(problem, outage, max(soonest, until + DAY), Schedule()), None)
            found |= dict.fromkeys(members, day)
    return found
