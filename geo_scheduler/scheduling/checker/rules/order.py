"""Rule 14: a work starts after those that it follows, and a phase after its wait."""

from geo_scheduler.model import DAY, Phase, Piece, Schedule, Text, Work, moment_of

from ..deadlines import day_and_time
from ..roster import Roster
from .findings import Found, at_piece
from .phases import is_done


def after_its_predecessors(roster: Roster, schedule: Schedule, work: Work) -> Found:
    first = schedule.by_work[work.name][0]
    works = roster.case.problem.works
    for name in (name for name in work.after if name in works):
        pieces = schedule.by_work.get(name, [])
        if not pieces or not all(is_done(phase, pieces) for phase in works[name].phases):
            yield at_piece(14, first, Text("it must follow {other}, which this schedule does not finish.", other=name))
        elif _starts_too_soon(roster, first, pieces[-1]):
            last = pieces[-1]
            ends = day_and_time(moment_of(last.day, last.end or 0).date(), last.end)
            yield at_piece(14, first, Text("it must follow {other}, which only ends on {day}.", other=name, day=ends))


def _starts_too_soon(roster: Roster, piece: Piece, before: Piece) -> bool:
    own = roster.real_times(piece)
    theirs = roster.real_times(before)
    return own.start < theirs.end if own and theirs else piece.day < before.day


def after_its_wait(schedule: Schedule, work: Work, phase: Phase, first: Piece) -> Found:
    if phase.not_before and first.day < phase.not_before:
        yield at_piece(
            14, first, Text("it must wait until {day}, after the work done before it.", day=phase.not_before)
        )
    if not phase.wait_days:
        return
    for last in _pieces_waited_for(schedule, work, phase):
        ready = last.day + phase.wait_days * DAY
        if first.day < ready:
            before = Text("phase {phase}", phase=last.phase) if last.work == work.name else last.work
            words = Text(
                "it must wait until {ready}, since {before} ends on {day}. Days to wait: {days}.",
                ready=ready,
                before=before,
                day=last.day,
                days=phase.wait_days,
            )
            yield at_piece(14, first, words)


def _pieces_waited_for(schedule: Schedule, work: Work, phase: Phase) -> list[Piece]:
    """Return the last piece of the phase before or, for a first phase, of each work that this one follows."""
    if phase.number == work.phases[0].number:
        return [schedule.by_work[name][-1] for name in work.after if name in schedule.by_work]
    return [piece for piece in schedule.by_work[work.name] if piece.phase < phase.number][-1:]
