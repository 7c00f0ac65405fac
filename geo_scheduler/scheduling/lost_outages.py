"""Saying which announced windows a schedule loses, and finding a new date for an outage that misses its fixed one."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date

from geo_scheduler.model import DAY, Case, Phase, Piece, Problem, Promise, Schedule, Text, Work
from geo_scheduler.model.outages import (
    ANY_HOUR,
    LostOutage,
    ProposedDate,
    announced_window,
    notify_by,
    window_name,
)
from geo_scheduler.model.wording import day_name

from .checker.rules import holds_pin
from .promises import Told, keeps, unkept, window_of

ROOM = 7 * DAY  # how much of the horizon a search needs, after an outage's notice, to find it a day
LOOK_AHEAD = 366  # days


def lost_outages(problem: Problem, told: Iterable[Told], schedule: Schedule) -> tuple[LostOutage, ...]:
    """Return the windows that are missed, or that a schedule does not keep, the nearest first."""
    lost = []
    for outage in told:
        for promise in (*outage.missed, *unkept(outage.problem, outage.ahead, schedule)):
            message = Text(
                "{work}, phase {phase}: the outage announced for {window} is not kept. {why} {instead}",
                work=promise.work,
                phase=promise.phase,
                window=window_name(promise.day, window_of(promise)),
                why=outage.obstacle_to(promise) or Text("This schedule has no place for it in that window."),
                instead=_instead(problem, outage, promise, schedule),
            )
            lost.append(LostOutage(promise.work, promise.phase, promise.day, window_of(promise), message))
    return tuple(sorted(lost, key=lambda one: (one.day, one.window)))


def _instead(problem: Problem, outage: Told, promise: Promise, schedule: Schedule) -> Text:
    first_day = outage.problem.first_day(outage.work.base)
    pieces = [p for p in schedule.by_work.get(promise.work, ()) if p.phase == promise.phase and p.day >= first_day]
    new = [piece for piece in pieces if not any(keeps(piece, other) for other in outage.ahead)]
    if not new:
        return Text("Its other days stand.") if pieces else Text("It has no new date yet.")
    if same_day := [piece for piece in new if piece.day == promise.day]:
        return Text("It stays on that day, at another time: {window}.", window=_name(problem, same_day[0]))
    piece = new[0]
    due = notify_by(problem, piece)
    if due is None:
        return Text("It is now on {window}.", window=_name(problem, piece))
    if due < (problem.today_at(outage.work.base) if problem.record else first_day):
        return Text("It is now on {window}, too soon for full notice.", window=_name(problem, piece))
    return Text("It is now on {window}: announce that by {day}.", window=_name(problem, piece), day=day_name(due))


def _name(problem: Problem, piece: Piece) -> Text:
    return window_name(piece.day, announced_window(problem, piece) or ANY_HOUR)


def proposed_dates(ahead: Case, future: Schedule, search: Callable[[Case], Schedule]) -> tuple[ProposedDate, ...]:
    """Propose a day for each outage that misses its fixed date: the one that a search gives it when it has none."""
    problem = ahead.problem
    missed = {name: phases for name, work in ahead.in_scope.items() if (phases := _to_redate(problem, work, future))}
    if not missed:
        return ()
    trial = search(replace(ahead, problem=_undated(problem, missed)))
    return tuple(proposal for name in missed for proposal in _proposals(problem, name, missed[name], trial))


def _to_redate(problem: Problem, work: Work, future: Schedule) -> list[Phase]:
    """Return a work's first outage that misses its date, and any later one whose own date is then too soon."""
    found: list[Phase] = []
    for phase in work.phases:
        fixed = phase.fixed_date
        if not fixed or not phase.outage or phase.begun or fixed > problem.settings.schedule_until:
            continue
        is_missed = not holds_pin(future, work.name, phase.number, fixed, ())
        if is_missed and (not found or fixed <= _soonest(problem, work, found[0])):
            found.append(phase)
    return found


def _soonest(problem: Problem, work: Work, phase: Phase) -> date:
    told_on = problem.first_day(work.base)
    return max(problem.after_notice(work.base, told_on, phase.notice_days), work.materials_date or date.min)


def _undated(problem: Problem, missed: dict[str, list[Phase]]) -> Problem:
    keys = {(name, phase.number) for name, phases in missed.items() for phase in phases}
    works = dict(problem.works)
    for name in missed:
        phases = (replace(p, fixed_date=None) if (name, p.number) in keys else p for p in works[name].phases)
        works[name] = replace(works[name], phases=tuple(phases))
    pins = tuple(pin for pin in problem.pins if (pin.work, pin.phase) not in keys)
    promises = tuple(promise for promise in problem.promises if (promise.work, promise.phase) not in keys)
    return replace(problem, works=works, pins=pins, promises=promises)


def _proposals(problem: Problem, name: str, phases: Sequence[Phase], trial: Schedule) -> Iterator[ProposedDate]:
    """Where the notice outlasts the horizon, no other work is known to be in the way: the calendar decides."""
    work = problem.works[name]
    until = problem.settings.schedule_until
    after = date.min
    for phase in phases:
        day = next((piece.day for piece in trial.by_work.get(name, ()) if piece.phase == phase.number), None)
        soonest = max(after, _soonest(problem, work, phase))
        if day is None and soonest + ROOM > until:
            day = _first_day_with_teams(problem, work, phase, max(soonest, until + DAY))
        if day is None:
            return
        after = day + DAY
        if phase.fixed_date and day != phase.fixed_date:
            yield ProposedDate(name, phase.number, phase.fixed_date, day)


def _first_day_with_teams(problem: Problem, work: Work, phase: Phase, soonest: date) -> date | None:
    teams = problem.teams_for(work)
    days = (soonest + n * DAY for n in range(LOOK_AHEAD))
    return next((day for day in days if sum(team.works_on(day) for team in teams) >= phase.teams), None)
