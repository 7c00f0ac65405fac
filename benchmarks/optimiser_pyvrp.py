"""Print the hours of driving that PyVRP needs for a case of short one-team jobs at one base.

    python benchmarks/optimiser_pyvrp.py CASE SECONDS SEED

Each team's working day is a vehicle. Every job must be free to go on any day.
"""

import sys
from pathlib import Path

import pyvrp
from pyvrp.stop import MaxRuntime

from geo_scheduler import pipeline
from geo_scheduler.tables import build_problem, read_tables


def driving_hours(folder, seconds, seed):
    case = pipeline.prepare(build_problem(read_tables(folder)))
    settings, works = case.problem.settings, list(case.in_scope.values())
    minutes = case.travel.among([*case.problem.bases, *case.in_scope])
    days = len(settings.calendar.workdays_between(settings.start, settings.schedule_until))
    data = pyvrp.ProblemData(
        locations=[pyvrp.Location(0, 0) for _ in minutes],
        clients=[pyvrp.Client(n, service_duration=work.phases[0].on_site) for n, work in enumerate(works, 1)],
        depots=[pyvrp.Depot(0)],
        vehicle_types=[pyvrp.VehicleType(days * len(case.problem.teams), shift_duration=settings.calendar.longest)],
        distance_matrices=[minutes],
        duration_matrices=[minutes],
    )
    result = pyvrp.solve(data, MaxRuntime(seconds), seed=seed, display=False)
    if not result.is_feasible():
        sys.exit("PyVRP found no valid routes.")
    return result.best.distance() / 60


if __name__ == "__main__":
    print(driving_hours(Path(sys.argv[1]), float(sys.argv[2]), int(sys.argv[3])))
