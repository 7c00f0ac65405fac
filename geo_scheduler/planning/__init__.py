"""From a problem and its travel times to a case: materials dates, the monthly plan and the weekly reserves."""

from collections.abc import Mapping
from dataclasses import replace

from geo_scheduler.model import Case, Position, Problem, Regions, Schedule, Travel

from .materials import materials_dates
from .months import make_plan
from .progress import as_of
from .reserves import reserve_weeks


def with_bases(problem: Problem, travel: Travel) -> Problem:
    """Give each work without a base the nearest by road, of those that have the teams for it."""
    works = dict(problem.works)
    for work in problem.works.values():
        if not work.base:
            able = [b for b in problem.bases if len(problem.teams_for(replace(work, base=b))) >= work.crew_size]
            trips = {base: travel.round_trip(base, work.name) for base in able or problem.bases}
            works[work.name] = replace(work, base=min(trips, key=trips.__getitem__))
    return replace(problem, works=works)


def make_case(
    problem: Problem,
    travel: Travel,
    regions: Regions,
    positions: Mapping[str, Position],
    schedule: Schedule | None = None,
) -> Case:
    """Plan what is left at the start, given the progress reported and the past of a replanned `schedule`."""
    problem = with_bases(problem, travel)
    history = schedule if schedule and schedule.replanned_from else Schedule()
    left = as_of(problem, history, problem.settings.start)
    dates = materials_dates(left)

    def dated(undated: Problem) -> Problem:
        works = undated.works.items()
        return replace(undated, works={n: replace(w, materials_date=dates.get(n, w.materials_date)) for n, w in works})

    problem, plan = dated(problem), make_plan(dated(left), travel)
    kept = frozenset([*history.by_work, *(pin.work for pin in problem.pins)])
    return Case(problem, travel, regions, plan, reserve_weeks(problem, plan, travel), positions, kept)
