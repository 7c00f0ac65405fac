"""From a problem and its travel times to a case: materials dates, the monthly plan and the weekly reserves."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date

from geo_scheduler.model import Case, Position, Problem, Regions, Schedule, Travel, Work
from geo_scheduler.model.chains import chain_dates, with_those_tied

from .links import has_links, with_groups_of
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
    case = Case(problem, travel, regions, plan, reserve_weeks(problem, plan, travel), positions, kept)
    if not has_links(left):
        return case
    seam = history.replanned_from or date.min
    return _with_links(case, as_of(problem, history, seam) if seam > left.settings.start else dated(left))


def _with_links(case: Case, left: Problem) -> Case:
    """Bring into scope all that the works in it depend on, and say of the whole problem what the links have decided."""
    until = left.settings.schedule_until
    pulled = {name for name, dates in chain_dates(left).items() if dates.pulled_by and dates.deadline <= until}
    started = {name for name, work in left.works.items() if work.started}
    wanted = replace(case, problem=left).in_scope.keys()
    added = with_those_tied(left, {*wanted, *pulled, *started}) - wanted
    problem = replace(with_groups_of(case.problem, left), blocked=left.blocked, notes=left.notes)
    return replace(case, problem=problem, kept=case.kept | added)


def _supplied_on(work: Work, day: date | None) -> Work:
    """A time of day belongs to the date that it was given with."""
    return work if day in (None, work.materials_date) else replace(work, materials_date=day, materials_time=None)
