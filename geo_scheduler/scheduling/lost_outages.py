"""Saying which announced windows a schedule loses, why, and what becomes of those outages."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from geo_scheduler.model import Piece, Problem, Promise, Schedule, Text
from geo_scheduler.model.outages import ANY_HOUR, LostOutage, announced_window, notify_by, window_name
from geo_scheduler.model.wording import day_name

from .chains import holding_back
from .promises import Told, by_outage, is_window_kept, keeps, unkept, window_of


def lost_outages(problem: Problem, told: Iterable[Told], schedule: Schedule) -> tuple[LostOutage, ...]:
    """Return the windows that are missed, or that a schedule does not keep, the nearest first. Each is said once."""
    lost: list[LostOutage] = []
    for members in by_outage(told):
        lost += _lost_windows(problem, members, schedule)
        lost += _left_out(members, schedule)
    return tuple(sorted(lost, key=lambda one: (one.day, one.window)))


def _lost_windows(problem: Problem, members: Sequence[Told], schedule: Schedule) -> Iterator[LostOutage]:
    windows: dict[Promise, list[tuple[Told, Promise]]] = {}
    for member in members:
        coming = (*member.ahead, *member.superseded)
        for promise in (*member.missed, *(one for one in coming if not is_window_kept(member.problem, one, schedule))):
            windows.setdefault(replace(promise, work="", phase=0), []).append((member, promise))
    for losers in windows.values():
        member, promise = losers[0]
        window = window_name(promise.day, window_of(promise))
        if len(losers) == 1:
            message = Text(
                "{work}, phase {phase}: the outage announced for {window} is not kept. {why} {instead}",
                work=promise.work,
                phase=promise.phase,
                window=window,
                why=_why(member, promise, schedule) or _no_place(),
                instead=_instead(problem, member, promise, schedule),
            )
        else:
            placed = (loser for loser in losers if _pieces_ahead(loser[0], schedule))
            message = Text(
                "The shared outage {group} ({works}), announced for {window}, is not kept. {why} {instead}",
                group=member.group,
                works=", ".join(dict.fromkeys(own.work for _, own in losers)),
                window=window,
                why=_why_of_all(losers, schedule),
                instead=_instead(problem, *next(placed, losers[0]), schedule),
            )
        yield LostOutage(promise.work, promise.phase, promise.day, window_of(promise), message)


def _left_out(members: Sequence[Told], schedule: Schedule) -> Iterator[LostOutage]:
    """Yield the members of a shared outage that keeps its window without them."""
    for member in members:
        for promise in unkept(member.problem, member.ahead, schedule):
            if is_window_kept(member.problem, promise, schedule):
                message = Text(
                    "{work}, phase {phase}, is not in the window announced for the shared outage {group}: {window}. "
                    "{why} The others keep that window. For a date of its own, take it out of the group and replan.",
                    work=promise.work,
                    phase=promise.phase,
                    group=member.group,
                    window=window_name(promise.day, window_of(promise)),
                    why=_why(member, promise, schedule) or _no_place(),
                )
                yield LostOutage(promise.work, promise.phase, promise.day, window_of(promise), message, left_out=True)


def _why(member: Told, promise: Promise, schedule: Schedule) -> Text | None:
    if promise in member.superseded:
        return Text("It is now part of the shared outage {group}.", group=member.group)
    return member.obstacle_to(promise) or holding_back(member.problem, promise, schedule) or _teams_off(member, promise)


def _teams_off(member: Told, promise: Promise) -> Text | None:
    teams = member.problem.teams
    own = (name for piece in member.pieces if piece.day == promise.day for name in piece.teams if name in teams)
    if off := ", ".join(dict.fromkeys(name for name in own if promise.day in teams[name].absent)):
        return Text("Off that day: {teams}. This schedule has no other team free in that window.", teams=off)
    return None


def _why_of_all(losers: Sequence[tuple[Told, Promise]], schedule: Schedule) -> Text:
    """Name the first member that has a reason, unless that reason is every member's."""
    reasons = [(promise.work, _why(member, promise, schedule)) for member, promise in losers]
    for work, why in reasons:
        if why:
            return why if all(other == why for _, other in reasons) else Text("{work}: {why}", work=work, why=why)
    return _no_place()


def _no_place() -> Text:
    return Text("This schedule has no place for it in that window.")


def _pieces_ahead(member: Told, schedule: Schedule) -> list[Piece]:
    first_day = member.problem.first_day(member.work.base)
    pieces = schedule.by_work.get(member.work.name, ())
    return [piece for piece in pieces if piece.phase == member.phase.number and piece.day >= first_day]


def _instead(problem: Problem, outage: Told, promise: Promise, schedule: Schedule) -> Text:
    first_day = outage.problem.first_day(outage.work.base)
    pieces = _pieces_ahead(outage, schedule)
    kept = [other for other in outage.ahead if is_window_kept(outage.problem, other, schedule)]
    new = [piece for piece in pieces if outage.group or not any(keeps(piece, other) for other in kept)]
    if not new:
        return Text("Its other days stand.") if pieces else Text("It has no new date yet.")
    if same_day := [piece for piece in new if piece.day == promise.day]:
        return Text("It stays on that day, at another time: {window}.", window=_name(problem, same_day[0], schedule))
    piece = new[0]
    due = notify_by(problem, piece)
    if due is None:
        return Text("It is now on {window}.", window=_name(problem, piece, schedule))
    if due < (problem.today_at(outage.work.base) if problem.record else first_day):
        return Text("It is now on {window}, too soon for full notice.", window=_name(problem, piece, schedule))
    return Text(
        "It is now on {window}: announce that by {day}.", window=_name(problem, piece, schedule), day=day_name(due)
    )


def _name(problem: Problem, piece: Piece, schedule: Schedule) -> Text:
    return window_name(piece.day, announced_window(problem, piece, schedule) or ANY_HOUR)
