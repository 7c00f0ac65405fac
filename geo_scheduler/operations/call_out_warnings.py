"""What a supervisor should know before sending teams to an emergency, gravest first."""

from collections.abc import Iterator

from geo_scheduler.model import DAY, Piece, Text, clock
from geo_scheduler.model.outages import group_of, promised_window
from geo_scheduler.model.timeline import ROUNDING
from geo_scheduler.model.wording import day_name

from .call_out_day import CallOutDay


def warnings_of(day: CallOutDay) -> tuple[str, ...]:
    lost = [piece for piece in day.displaced if not _is_made_up(day, piece)]
    of_teams = (words for team in day.sent for find in (_hours, _rest_before, _rest_after) for words in find(day, team))
    return tuple(dict.fromkeys([*_outages(day, lost), *_held_up(day, lost), *of_teams, *_deadlines(day, lost)]))


def _is_made_up(day: CallOutDay, piece: Piece) -> bool:
    """Whether all the minutes that a piece's phase had that day are still done that day."""
    phase = piece.work, piece.phase
    planned = sum(other.minutes for other in day.situation.today if (other.work, other.phase) == phase)
    return sum(other.minutes for other in day.pieces if (other.work, other.phase) == phase) >= planned - ROUNDING


def _outages(day: CallOutDay, lost: list[Piece]) -> Iterator[Text]:
    problem = day.problem
    for piece in sorted(lost, key=lambda piece: promised_window(problem, piece) is None):
        phase = problem.works[piece.work].phase(piece.phase)
        if window := promised_window(problem, piece):
            yield Text(
                "The outage of {work}, announced for {first}–{last}, would be called off.",
                work=piece.work,
                first=clock(window.start),
                last=clock(window.end),
            )
        elif phase.outage:
            yield Text("The outage of {work} would be called off.", work=piece.work)
        elif phase.fixed_date and not problem.works[piece.work].call_out:
            yield Text("{work} would not be finished on its fixed date.", work=piece.work)
        if group := group_of(problem, piece):
            yield from _left_out_of(day, piece, group)
    for piece in lost:
        for later in day.situation.result.schedule.by_work[piece.work]:
            if later.day > piece.day and promised_window(problem, later):
                yield Text(
                    "{work} would lose hours that it needs before its outage, announced for {day}.",
                    work=piece.work,
                    day=day_name(later.day),
                )


def _left_out_of(day: CallOutDay, piece: Piece, group: str) -> Iterator[Text]:
    if staying := [other.work for other in day.pieces if group_of(day.problem, other) == group]:
        yield Text(
            "The shared outage {group} would go on with {others}, and {work} would need another.",
            group=group,
            others=", ".join(dict.fromkeys(staying)),
            work=piece.work,
        )


def _held_up(day: CallOutDay, lost: list[Piece]) -> Iterator[Text]:
    """Name the works that wait for a displaced one: that day's first, then those of later days."""
    for piece, awaited in day.held_up.items():
        yield Text(
            "{work} waits for {awaited}, so team {teams} would be held up too, and must be told.",
            work=piece.work,
            awaited=awaited,
            teams=", ".join(piece.teams),
        )
    by_work = day.situation.result.schedule.by_work
    today = {piece.work for piece in day.situation.today}
    for name in dict.fromkeys(piece.work for piece in lost):
        waiting = [other for other in day.situation.successors(name) if other in by_work and other not in today]
        for later in (piece for other in waiting for piece in by_work[other]):
            if later.day > day.situation.day and promised_window(day.problem, later):
                yield Text(
                    "{work} waits for {awaited}, and its outage is announced for {day}.",
                    work=later.work,
                    awaited=name,
                    day=day_name(later.day),
                )
        if waiting:
            yield Text("Later works that wait for {work} may be put off: {works}.", work=name, works=", ".join(waiting))


def _deadlines(day: CallOutDay, lost: list[Piece]) -> Iterator[Text]:
    for piece in day.displaced:
        work = day.problem.works[piece.work]
        if work.call_out:
            yield Text("The emergency {work} would have to wait.", work=work.name)
        ends = max((other.end or 0 for other in day.pieces if other.work == work.name), default=0)
        is_after_its_time = work.deadline_time is not None and ends > work.deadline_time
        if work.deadline <= piece.day and (piece in lost or is_after_its_time):
            yield Text("{work} would be late.", work=work.name)


def _hours(day: CallOutDay, team: str) -> Iterator[Text]:
    limits = day.limits_of(team)
    call_out = day.call_out
    back = (call_out.end or 0) + day.situation.drive(call_out.work, day.problem.teams[team].base)
    if absence := limits.absence_within(day.sent[team].free, back):
        yield Text(
            "Team {team} would still be out at {time}, when its absence begins.", team=team, time=clock(absence[0])
        )
    if not limits.calendar.is_workday(call_out.day):
        yield Text("It is team {team}'s day off.", team=team)
        return
    if (call_out.start or 0) < limits.opens or back > limits.closes:
        yield Text("Team {team} would be out beyond its longest day.", team=team)
    if day.loses_break(team) and limits.pause:
        yield Text("Team {team} would have to take its break at another time.", team=team)
    elif not limits.pause and (day.loses_break(team) or day.needs_break(team)):
        yield Text("Team {team} would go without its break.", team=team)


def _rest_before(day: CallOutDay, team: str) -> Iterator[Text]:
    limits = day.limits_of(team)
    calendar = limits.calendar
    eve = day.situation.days.get((team, limits.day - DAY))
    if calendar.rest_minutes and eve and eve.returns is not None:
        rested = calendar.steady(eve.day, eve.returns) - calendar.day_length(eve.day) + calendar.rest_minutes
        if limits.steady(day.sent[team].free) < rested:
            yield Text(
                "Team {team} is resting until {until}, after work until {back}.",
                team=team,
                until=clock(limits.wall(rested)),
                back=clock(eve.returns),
            )


def _rest_after(day: CallOutDay, team: str) -> Iterator[Text]:
    limits = day.limits_of(team)
    calendar = day.problem.teams[team].calendar
    if not calendar.rest_minutes:
        return
    if (day.call_out.start or 0) < limits.opens and day.stops_of(team)[-1] != day.call_out:
        yield Text("Team {team} would go on with its day without a rest.", team=team)
    returns = day.returns(team)
    tomorrow = limits.day + DAY
    planned = day.situation.days.get((team, tomorrow))
    leaves = planned.leaves if planned else None
    if leaves is None and day.problem.teams[team].works_on(tomorrow):
        leaves = calendar.on(tomorrow).day_start
    rested = calendar.wall(tomorrow, limits.steady(returns) + calendar.rest_minutes - calendar.day_length(limits.day))
    if leaves is not None and leaves < rested and returns > (day.situation.timeline(team).day.returns or 0):
        yield Text(
            "Team {team} would be back at {back} and must rest until {until}, so its next day is planned again.",
            team=team,
            back=clock(returns),
            until=clock(rested),
        )
