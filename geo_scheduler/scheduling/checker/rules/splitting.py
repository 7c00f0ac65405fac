"""Rule 7: no scrap of a piece, and a fixed or joint phase, or an outage, in as few days as it can be."""

from collections.abc import Iterator, Sequence
from math import ceil

from geo_scheduler.model import MIN_PIECE, Phase, Piece, Text, Window, Work
from geo_scheduler.model.calendar import LONGEST_UNBROKEN

from ..duty import Duty
from ..roster import Roster, Stretch, hours_of, present_in
from .equipment import arrivals
from .findings import SLACK, Found, at_piece
from .phases import is_done


def kept_whole(roster: Roster, work: Work, phase: Phase, pieces: Sequence[Piece]) -> Found:
    for piece in pieces:
        if piece.minutes < min(MIN_PIECE, phase.on_site) - SLACK:
            words = Text("a visit of {minutes} minutes is shorter than an hour.", minutes=piece.minutes)
            yield at_piece(7, piece, words)
    count = len(pieces) + (not is_done(phase, pieces))
    if not phase.kept_whole or phase.begun or count == 1:
        return
    fewest = _fewest_days(roster, work, phase, pieces)
    if fewest == 1:
        yield at_piece(7, pieces[0], Text("the phase fits in one day, and must not be split."))
    elif count > fewest + 1:
        words = Text("the phase fits in {days} days, and is in {count} visits.", days=fewest, count=count)
        yield at_piece(7, pieces[0], words)


def _fewest_days(roster: Roster, work: Work, phase: Phase, pieces: Sequence[Piece]) -> int:
    """Count the days that the phase needs: each like its first, or as short as the day that it really has."""
    first_room = _room(roster, work, phase, pieces[0], is_first=True)
    rooms = [first_room, *(min(first_room, _room(roster, work, phase, piece)) for piece in pieces[1:])]
    left = phase.on_site
    for days, room in enumerate(rooms, 1):
        left -= room
        if left <= 0:
            return days
    return len(rooms) + ceil(left / first_room)


def _room(roster: Roster, work: Work, phase: Phase, piece: Piece, *, is_first: bool = False) -> int:
    """Return the most minutes on site that a piece's teams surely have together on its day."""
    case = roster.case
    duties = [roster.duties[team, piece.day] for team in piece.teams]
    out = case.travel.between(work.base, work.site_of(phase))
    back = case.travel.between(work.site_of(phase), work.base)
    rooms = [1]
    for free in _free_together(roster, duties):
        on_site = Stretch(free.start + out, free.end - back)
        if is_first:
            on_site = _as_asked(roster, work, phase, duties[0], on_site)
        if work.materials_time is not None and piece.day == work.materials_date:
            on_site = on_site.within(duties[0].steady(work.materials_time), on_site.end)
        for arrival in arrivals(case, work, phase, duties[0]).values():
            on_site = on_site.within(arrival, on_site.end)
        for promise in case.problem.promises_of(work.name, phase.number):
            if promise.day == piece.day:
                on_site = on_site.within(duties[0].steady(promise.start), duties[0].steady(promise.end))
        most_load = min(duty.calendar.longest for duty in duties) - out - back
        lost = max(_lost_to_break(roster, duty, on_site, out, back) for duty in duties)
        rooms.append(min(most_load, on_site.minutes - lost) - 2 * SLACK)
    return max(rooms)


def _free_together(roster: Roster, duties: Sequence[Duty]) -> Iterator[Stretch]:
    duty, *others = duties
    for own in present_in(duty, roster.rested_part(duty.team, duty.day, hours_of(duty))):
        for theirs in _free_together(roster, others) if others else [own]:
            yield own.within(*theirs)


def _as_asked(roster: Roster, work: Work, phase: Phase, duty: Duty, on_site: Stretch) -> Stretch:
    """Start as the phase's shift does. A start time that is too late for the day moves it, and so takes nothing off."""
    if phase.shift == "afternoon":
        noon = roster.case.problem.bases[work.base].calendar.afternoon_start
        return on_site.within(duty.steady(noon), on_site.end)
    if not isinstance(phase.shift, Window):
        return on_site
    asked = duty.steady(phase.shift.earliest)
    moves_the_day = asked + MIN_PIECE + duty.drives[-1] > duty.closes
    return on_site if moves_the_day else on_site.within(asked, on_site.end)


def _lost_to_break(roster: Roster, duty: Duty, on_site: Stretch, out: int, back: int) -> int:
    """The break costs nothing where the team can have it while it waits to start.

    Otherwise it does in a long day, and also where the work would use the time that the day's close allows for it.
    """
    minutes = duty.calendar.break_minutes
    own = present_in(duty, roster.rested_part(duty.team, duty.day, hours_of(duty)))
    free_from = max((hours.start for hours in own if hours.start <= on_site.start), default=on_site.start)
    if duty.after_earliest_break(free_from + out) <= on_site.start:
        return 0
    is_long = out + on_site.minutes + back > LONGEST_UNBROKEN
    return minutes if is_long or on_site.end + back > duty.opens + duty.calendar.longest else 0
