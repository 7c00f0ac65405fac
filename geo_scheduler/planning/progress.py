"""The problem that is left on a given day."""

from dataclasses import replace
from datetime import date

from geo_scheduler.model import Pin, Problem, Schedule
from geo_scheduler.model.problem import Promise

from .accounts import accounts
from .links import with_links_left
from .stock import stock_on


def as_of(problem: Problem, schedule: Schedule, day: date) -> Problem:
    """Return the problem from `day` on.

    Finished phases are gone, and so are works that are finished or not open. Started works keep their
    teams, and have drawn their materials. Links join only the works that are left.
    """
    found = accounts(problem, schedule, day)
    day = max(day, min(map(problem.first_day, problem.bases)))
    works = {name: own.left for name, own in found.items() if own.left.status == "open" and not own.is_complete}
    ahead = {(name, phase.number) for name, work in works.items() for phase in work.phases}

    def is_ahead(held: Pin | Promise) -> bool:
        return (held.work, held.phase) in ahead and held.day >= max(day, problem.first_day(works[held.work].base))

    left = replace(
        problem,
        settings=replace(problem.settings, start=day),
        works=works,
        pins=tuple(filter(is_ahead, problem.pins)),
        promises=tuple(filter(is_ahead, problem.promises)),
        progress=(),
        materials=stock_on(problem, found, day),
        whole=problem,
    )
    return with_links_left(left, problem, found)
