"""Which stops move a team's day out of its usual hours (rule 8)."""

from geo_scheduler.model import Case, Phase, Piece, Schedule, Window
from geo_scheduler.model.calendar import LONGEST_UNBROKEN

from ..duty import Duty
from .phases import is_done


def phase_of(case: Case, piece: Piece) -> Phase:
    return case.problem.works[piece.work].phase(piece.phase)


def start_window(case: Case, schedule: Schedule, piece: Piece) -> Window | None:
    """Return the start time or window that binds a piece. Only a phase's first has any."""
    shift = phase_of(case, piece).shift
    if not isinstance(shift, Window):
        return None
    first = next(other for other in schedule.by_work[piece.work] if other.phase == piece.phase)
    return shift if piece == first else None


def is_moved(case: Case, schedule: Schedule, duty: Duty) -> bool:
    return any(
        _moves_by_start_time(case, schedule, duty, stop) or moves_by_afternoon(case, duty, stop) for stop in duty.stops
    )


def _moves_by_start_time(case: Case, schedule: Schedule, duty: Duty, stop: Piece) -> bool:
    window = start_window(case, schedule, stop)
    if window is None:
        return False
    out = case.travel.between(duty.team.base, stop.site)
    if duty.steady(window.latest) - out < duty.opens:
        return True
    start = max(duty.steady(window.earliest), duty.opens + out)
    busy = stop.minutes + case.travel.between(stop.site, duty.team.base)
    break_follows = duty.calendar.longest > LONGEST_UNBROKEN and duty.after_earliest_break(duty.opens + out) > start
    return start + busy + duty.calendar.break_minutes * break_follows > duty.closes_unbroken


def moves_by_afternoon(case: Case, duty: Duty, stop: Piece) -> bool:
    """Whether a stop is all of a phase fixed for this afternoon, which the team's day is too short for."""
    phase = phase_of(case, stop)
    if phase.shift != "afternoon" or not phase.fixed_date or not is_done(phase, [stop]):
        return False
    noon = duty.steady(case.problem.bases[duty.team.base].calendar.afternoon_start)
    soonest = max(noon, duty.opens + case.travel.between(duty.team.base, stop.site))
    if duty.calendar.break_minutes:
        soonest = max(soonest, duty.steady(duty.calendar.break_starts.earliest) + duty.calendar.break_minutes)
    return soonest + stop.minutes + case.travel.between(stop.site, duty.team.base) > duty.closes_unbroken
