"""From a problem and its travel times to a case: materials dates, the monthly plan and the weekly reserves."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date

from geo_scheduler.model import Case, Position, Problem, Regions, Schedule, Travel, Work

from .materials import materials_dates
from .months import make_plan
from .progress import as_of
from .reserves import reserve_weeks


def make_case(
    problem: Problem,
    travel: Travel,
    regions: Regions,
    positions: Mapping[str, Position],
    schedule: Schedule | None = None,
) -> Case:
    """Plan what is left at the start, given the progress reported and the past of a replanned `schedule`.

    Every work must have its base by now.
    """
    history = schedule if schedule and schedule.replanned_from else Schedule()
    left = as_of(problem, history, problem.settings.start)
    dates = materials_dates(left)

    def dated(undated: Problem) -> Problem:
        works = undated.works.items()
        return replace(undated, works={name: _supplied_on(work, dates.get(name)) for name, work in works})

    problem, plan = dated(problem), make_plan(dated(left), travel)
    kept = frozenset([*history.by_work, *(pin.work for pin in problem.pins), *(told.work for told in problem.promises)])
    return Case(problem, travel, regions, plan, reserve_weeks(problem, plan, travel), positions, kept)


def _supplied_on(work: Work, day: date | None) -> Work:
    """A time of day belongs to the date that it was given with."""
    return work if day in (None, work.materials_date) else replace(work, materials_date=day, materials_time=None)
