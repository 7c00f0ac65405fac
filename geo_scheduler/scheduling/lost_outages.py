"""Saying which announced windows a schedule loses, why, and what becomes of those outages."""

from collections.abc import Iterable

from geo_scheduler.model import Piece, Problem, Promise, Schedule, Text
from geo_scheduler.model.outages import (
    ANY_HOUR,
    LostOutage,
    announced_window,
    notify_by,
    window_name,
)
from geo_scheduler.model.wording import day_name

from .promises import Told, keeps, unkept, window_of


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
