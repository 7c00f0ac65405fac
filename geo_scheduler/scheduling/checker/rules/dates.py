"""Rules 4, 5, 6 and 13: the days and times on which a phase may be done, must be done, or has been announced."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from geo_scheduler.model import DAY, Breach, Case, Phase, Piece, Promise, Schedule, Text, Work, clock, days_between

from .findings import Found, at_piece, times
from .phases import is_done


def not_too_soon(case: Case, work: Work, phase: Phase, pieces: Sequence[Piece]) -> Found:
    settings = case.problem.settings
    first = pieces[0]
    arrive_at = work.materials_time or 0
    if first.day < settings.start:
        yield at_piece(4, first, Text("the schedule only begins on {day}.", day=settings.start))
    elif work.materials_date and first.day < work.materials_date:
        yield at_piece(4, first, Text("its materials only arrive on {day}.", day=work.materials_date))
    elif first.day < case.problem.earliest_day(work, replace(phase, not_before=None)):  # a wait is rule 14's
        words = Text("customers need {days} days' notice of the outage.", days=phase.notice_days)
        if settings.notice_in_working_days:
            words = Text("customers need {days} working days' notice of the outage.", days=phase.notice_days)
        yield at_piece(4, first, words)
    elif first.day == work.materials_date and first.start is not None and first.start < arrive_at:
        yield at_piece(4, first, Text("its materials only arrive at {time}.", time=clock(arrive_at)))
    if pieces[-1].day > settings.schedule_until:
        yield at_piece(4, pieces[-1], Text("the schedule ends on {day}.", day=settings.schedule_until))


def on_its_date(case: Case, phase: Phase, pieces: Sequence[Piece]) -> Found:
    if not phase.fixed_date:
        return
    if pieces[0].day != phase.fixed_date:
        yield at_piece(5, pieces[0], Text("it must start on its fixed date, {day}.", day=phase.fixed_date))
    calendars = [case.problem.teams[team].calendar for team in pieces[0].teams]
    resumes = [piece.day for piece in pieces[1:]]
    if not is_done(phase, pieces) and not phase.begun:
        resumes.append(case.problem.settings.schedule_until + DAY)
    for piece, resumed in zip(pieces, resumes, strict=False):
        between = days_between(piece.day + DAY, resumed - DAY)
        if idle := next((day for day in between if all(c.is_workday(day) for c in calendars)), None):
            yield at_piece(5, piece, Text("a fixed phase must run on, but this one pauses on {day}.", day=idle))


def in_its_shift(case: Case, work: Work, phase: Phase, first: Piece, pieces: Sequence[Piece]) -> Found:
    noon = case.problem.bases[work.base].calendar.afternoon_start
    shift = phase.shift
    start = first.start
    last_day = max(piece.day for piece in pieces if piece.phase == phase.number)
    if shift == "morning":
        preceded = any(piece.phase < phase.number and piece.day == first.day for piece in pieces)
        if preceded or (start is not None and start >= noon):
            yield at_piece(
                5, first, Text("it must start before {time}, with no earlier phase that day.", time=clock(noon))
            )
    elif shift == "afternoon":
        followed = any(piece.phase > phase.number and piece.day == last_day for piece in pieces)
        if followed or (start is not None and start < noon):
            yield at_piece(
                5, first, Text("it must start at {time} or later, with no later phase that day.", time=clock(noon))
            )
    elif shift and start is not None and not shift.earliest <= start <= shift.latest:
        yield at_piece(5, first, Text("it must start at {time}.", time=times(*shift)))


def holds_pin(schedule: Schedule, work: str, phase: int, day: date, teams: Sequence[str]) -> bool:
    pieces = schedule.by_work.get(work, ())
    return any((piece.phase, piece.day) == (phase, day) and set(teams) <= set(piece.teams) for piece in pieces)


def pins_held(case: Case, schedule: Schedule) -> Found:
    for pin in case.problem.pins:
        own = [piece for piece in schedule.by_work.get(pin.work, ()) if piece.phase == pin.phase]
        within = pin.day <= case.problem.settings.schedule_until
        if own and within and not holds_pin(schedule, pin.work, pin.phase, pin.day, pin.teams):
            pinned = Text("{day} ({teams})", day=pin.day, teams=", ".join(pin.teams)) if pin.teams else pin.day
            yield at_piece(5, own[0], Text("it is pinned to {pinned}.", pinned=pinned))


def on_working_days(case: Case, phase: Phase, pieces: Sequence[Piece]) -> Found:
    for piece in pieces:
        for team in (case.problem.teams[name] for name in piece.teams):
            if piece.day in team.absent:
                yield at_piece(6, piece, Text("team {team} is absent.", team=team.name), team.name)
            elif not team.calendar.is_workday(piece.day) and piece.day != phase.fixed_date:
                yield at_piece(6, piece, Text("it is a day off for team {team}.", team=team.name), team.name)


def keeps_promise(schedule: Schedule, promise: Promise) -> bool:
    return any(
        promise.start <= piece.start and piece.end <= promise.end
        for piece in schedule.by_work.get(promise.work, ())
        if (piece.phase, piece.day) == (promise.phase, promise.day)
        and piece.start is not None
        and piece.end is not None
    )


def open_promises(case: Case, work: Work) -> list[Promise]:
    """Return the promises that a schedule can still keep: those of phases to do, on days that it covers."""
    problem = case.problem
    promises = [promise for phase in work.phases for promise in problem.promises_of(work.name, phase.number)]
    return [p for p in promises if problem.first_day(work.base) <= p.day <= problem.settings.schedule_until]


def promises_kept(case: Case, schedule: Schedule) -> Found:
    for work in case.problem.works.values():
        for promise in open_promises(case, work):
            if not keeps_promise(schedule, promise):
                yield broken_promise(schedule, promise)
    for members in case.problem.outage_groups.values():
        yield from _shared_promises_kept(case, schedule, members)


def _shared_promises_kept(case: Case, schedule: Schedule, members: Sequence[tuple[Work, Phase]]) -> Found:
    """Customers hear of a shared outage once, so what was announced for one member binds those with no word."""
    told = [one for work, phase in members for one in open_promises(case, work) if one.phase == phase.number]
    for work, phase in members if told else ():
        is_scheduled = any(piece.phase == phase.number for piece in schedule.by_work.get(work.name, ()))
        if is_scheduled and not case.problem.promises_of(work.name, phase.number):
            shared = [replace(promise, work=work.name, phase=phase.number) for promise in told]
            if not any(keeps_promise(schedule, promise) for promise in shared):
                yield broken_promise(schedule, shared[0])


def broken_promise(schedule: Schedule, promise: Promise) -> Breach:
    pieces = [piece for piece in schedule.by_work.get(promise.work, ()) if piece.phase == promise.phase]
    nearest = min(pieces, key=lambda piece: abs(piece.day - promise.day), default=None)
    if nearest is None:
        instead = Text("it is not in the schedule")
    elif nearest.start is None or nearest.end is None:
        instead = Text("it is on {day}, with no clock times", day=nearest.day)
    else:
        instead = Text("it is {hours} on {day}", hours=times(nearest.start, nearest.end), day=nearest.day)
    message = Text(
        "{work}, phase {phase}: its outage was announced for {hours} on {day}, but {instead}.",
        work=promise.work,
        phase=promise.phase,
        hours=times(promise.start, promise.end),
        day=promise.day,
        instead=instead,
    )
    return Breach(13, message, promise.work, nearest.teams[0] if nearest else "", promise.day)
