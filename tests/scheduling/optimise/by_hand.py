"""Solving small cases, and reading their answers."""

from geo_scheduler.model import clock
from geo_scheduler.scheduling.checker.review import review
from geo_scheduler.scheduling.optimise import optimise
from tests.builders import day


def solved(given, iterations=1500, **options):
    schedule = optimise(given, iterations=iterations, **options)
    assert review(given, schedule).breaches == ()
    return schedule


def times(schedule, name):
    return [((p.day - day(0)).days, clock(p.start), clock(p.end)) for p in schedule.by_work.get(name, ())]


def breaks(schedule):
    """When each team's break starts, in a schedule of one day."""
    return {team: own and clock(own.start) for piece in schedule.pieces for team, own in piece.breaks.items()}
