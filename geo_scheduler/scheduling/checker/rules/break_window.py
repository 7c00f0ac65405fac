"""How far a break must leave its window, found by trying every minute of the day for it.

Only what the user set counts: start times, and outages that may hold no break. Other stops could have gone elsewhere.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from geo_scheduler.model import Break, Case, Piece, Schedule, Window
from geo_scheduler.model.calendar import LONGEST_UNBROKEN

from ..duty import NO_BREAK, Duty
from ..roster import Roster, Stretch, hours_of, present_in
from .moved_days import phase_of, start_window
from .phases import is_done


class _Appointment(NamedTuple):
    site: str
    starts: Window  # on the steady clock
    minutes: int
    is_unbroken: bool


def minutes_outside(duty: Duty, start: int) -> int:
    """Return how far from its window a break that starts then is."""
    window = duty.calendar.break_starts
    return max(0, duty.steady(window.earliest) - start, start - duty.steady(window.latest))


def least_widening(case: Case, schedule: Schedule, duty: Duty) -> int:
    """Return the minutes by which the window must grow, on both sides, for the break to have a place."""
    return max((_widening(case, duty, route) for route in _routes(case, schedule, duty)), default=0)


def _routes(case: Case, schedule: Schedule, duty: Duty) -> Iterator[list[_Appointment]]:
    """Yield the stops with start times together, then each whole short outage by itself."""
    if timed := [stop for stop in duty.stops if start_window(case, schedule, stop)]:
        yield [_appointment(case, duty, stop) for stop in timed]
    for stop in duty.stops:
        if _is_unbroken(case, stop) and is_done(phase_of(case, stop), [stop]):
            yield [_appointment(case, duty, stop)]


def _is_unbroken(case: Case, stop: Piece) -> bool:
    return phase_of(case, stop).outage and stop.minutes <= LONGEST_UNBROKEN


def _appointment(case: Case, duty: Duty, stop: Piece) -> _Appointment:
    shift = phase_of(case, stop).shift
    noon = duty.steady(case.problem.bases[duty.team.base].calendar.afternoon_start)
    if isinstance(shift, Window):
        starts = Window(duty.steady(shift.earliest), duty.steady(shift.latest))
    else:
        starts = Window(noon if shift == "afternoon" else duty.opens, noon - 1 if shift == "morning" else duty.closes)
    return _Appointment(stop.site, starts, stop.minutes, _is_unbroken(case, stop))


def _widening(case: Case, duty: Duty, route: Sequence[_Appointment]) -> int:
    """Where no time at all would do, any is excused; but not if the route does not fit even with no break."""
    minutes = duty.calendar.break_minutes
    day = Roster(case, {}).rested_part(duty.team, duty.day, hours_of(duty))  # only the past's rest is beyond choice
    free = [hours for hours in present_in(duty, day) if _fits(case, duty, route, hours, NO_BREAK)]
    for start in sorted(range(day.start, day.end - minutes + 1), key=lambda start: minutes_outside(duty, start)):
        pause = Break(start, start + minutes)
        if any(
            hours.start <= start <= hours.end - minutes and _fits(case, duty, route, hours, pause) for hours in free
        ):
            return minutes_outside(duty, start)
    return day.minutes if free else 0


def _fits(case: Case, duty: Duty, route: Sequence[_Appointment], hours: Stretch, pause: Break) -> bool:
    """Whether a team that does everything as soon as it can keeps its appointments around this break."""

    def after(time: int, minutes: int) -> int:
        return max(time, pause.to_clock(pause.to_working(time) + minutes, ending=True))

    time = hours.start
    place = duty.team.base
    for site, starts, minutes, is_unbroken in route:
        start = max(starts.earliest, after(time, case.travel.between(place, site)))
        if pause.within(start, start + (minutes if is_unbroken else 1)):
            start = pause.end
        if start > starts.latest:
            return False
        time = after(start, minutes)
        place = site
    return after(time, case.travel.between(place, duty.team.base)) <= hours.end
