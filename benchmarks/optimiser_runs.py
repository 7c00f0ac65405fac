"""One run of a scheduler on a case folder, in a process of its own, as the product's checker judges it."""

from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

from measure import Cost, measure_function, measure_here
from optimiser_pyvrp import can_state, pyvrp_schedule

from geo_scheduler import pipeline
from geo_scheduler.model import Case, Review
from geo_scheduler.scheduling.optimise import warm_up
from geo_scheduler.tables import build_problem, read_schedule, read_tables


class Verdict(NamedTuple):
    """What the checker says of a schedule."""

    score: int  # minutes of driving and overtime
    overtime: int
    broken: int  # rules
    late: int  # works, unfinished ones included
    dates_missed: int
    unscheduled_hours: float

    @property
    def is_clean(self) -> bool:
        return not (self.broken or self.late or self.dates_missed or self.unscheduled_hours)


def verdict_of(review: Review) -> Verdict:
    figures = review.figures
    overtime = sum(day.overtime for day in review.days)
    return Verdict(
        score=sum(day.driving for day in review.days) + overtime,
        overtime=overtime,
        broken=figures.rules_broken,
        late=figures.works_due - figures.works_on_time,
        dates_missed=figures.fixed_missed,
        unscheduled_hours=figures.unscheduled_hours,
    )


def read_case(folder: Path) -> Case:
    return pipeline.prepare(build_problem(read_tables(folder)))


def judge_file(folder: Path, schedule: Path) -> Verdict:
    return verdict_of(pipeline.judge(build_problem(read_tables(folder)), read_schedule(schedule)).review)


def run_classic(folder: Path) -> Verdict:
    return verdict_of(pipeline.solve(build_problem(read_tables(folder)), method="classic").review)


def run_optimiser(folder: Path, seconds: float, seed: int) -> Cost:
    """Return the cost of planning, scheduling and checking. Its result is the verdict."""
    return measure_function(_optimise, folder, seconds, seed).result


def _optimise(folder: Path, seconds: float, seed: int) -> Cost:
    warm_up()  # as PyVRP's import is, loading the compiled search is left out of the time
    survey = pipeline.survey(build_problem(read_tables(folder)))
    cost = measure_here(pipeline.solve, survey, seconds=seconds, seed=seed)
    return cost._replace(result=verdict_of(cost.result.review))


def run_pyvrp(folder: Path, seconds: float, seed: int, cores: int) -> Cost | None:
    """Run PyVRP once on each core, with different seeds, and return the best. Return None if it cannot state the case.

    The CPU time is that of all the runs together.
    """
    if not can_state(read_case(folder)):
        return None

    def run(own_seed: int) -> Cost:
        return measure_function(_route, folder, seconds, own_seed).result

    with ThreadPoolExecutor(cores) as pool:
        costs = list(pool.map(run, range(seed * cores, (seed + 1) * cores)))
    best = min(costs, key=lambda cost: (not cost.result.is_clean, cost.result.score))
    return best._replace(cpu_seconds=sum(cost.cpu_seconds for cost in costs))


def _route(folder: Path, seconds: float, seed: int) -> Cost:
    case = read_case(folder)
    cost = measure_here(pyvrp_schedule, case, seconds, seed)
    return cost._replace(result=verdict_of(pipeline.assess(case, cost.result).review))
