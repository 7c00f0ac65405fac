"""Schedules made by hand, for the checker to judge."""

from dataclasses import replace

from geo_scheduler.model import Break, Calendar, Schedule, Window
from geo_scheduler.scheduling.checker.review import review
from tests.builders import at, case, day, phase, piece

EIGHT = Calendar(day_start=at("08:00"), day_minutes=480)  # 08:00 to 16:00, and two hours of overtime
LUNCH = replace(EIGHT, break_minutes=60)
BERLIN = replace(EIGHT, timezone="Europe/Berlin")
SPRING, AUTUMN = 54, 271  # the Saturdays on whose nights Berlin's clocks go forward and back


def reviewed(works, *pieces, holds=(), **more):
    return review(case(*works if isinstance(works, list) else [works], **more), Schedule(pieces, tuple(holds)))


def broken(works, *pieces, **more):
    return sorted({breach.rule for breach in reviewed(works, *pieces, **more).breaches})


def one(n, start, end, teams="T1", number=1, minutes=None):
    return piece("A", number, n, teams, start, end, minutes)


def fixed(hours, n, shift=None, teams=1, **more):
    return phase(hours, teams, fixed_date=day(n), shift=shift, **more)


def starting(earliest, latest=None):
    return Window(at(earliest), at(latest or earliest))


def with_break(stop, start, minutes=60):
    """Give all the stop's teams a break at `start`, or none. The part of it inside the stop is not work."""
    pause = start and Break(at(start), at(start) + minutes)
    inside = pause.within(stop.start, stop.end) if pause else 0
    return replace(stop, minutes=stop.end - stop.start - inside, breaks=dict.fromkeys(stop.teams, pause))
