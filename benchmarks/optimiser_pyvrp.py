"""PyVRP as a peer of the optimiser, on the cases that it can state. Its routes come back as a schedule to be checked.

Each team's working day is a vehicle. Skills are routing profiles, in which what a team cannot do is out of reach.
"""

from collections import defaultdict
from datetime import date

import numpy as np

from geo_scheduler.model import Case, Piece, Schedule, Window, Work

OUT_OF_REACH = 100_000  # minutes


def can_state(case: Case) -> bool:
    """Return whether a case is only short jobs for one team, at one base, that may go on any of its days."""
    problem = case.problem
    calendar = problem.settings.calendar
    if len(problem.bases) > 1 or case.reserve_weeks or calendar.break_minutes or calendar.overtime_minutes:
        return False
    return all(_is_plain_job(case, work) for work in case.in_scope.values())


def _is_plain_job(case: Case, work: Work) -> bool:
    settings = case.problem.settings
    phase, *later_phases = work.phases
    if later_phases or phase.teams > 1 or work.crew or phase.shift in ("morning", "afternoon"):
        return False
    if phase.fixed_date and settings.start != settings.schedule_until:
        return False
    return case.problem.earliest_day(work, phase) == settings.start and work.deadline >= settings.schedule_until


def pyvrp_schedule(case: Case, seconds: float, seed: int) -> Schedule:
    """Return PyVRP's best routes, whether or not they are valid. It runs on one core."""
    import pyvrp
    from pyvrp.stop import MaxRuntime

    works = list(case.in_scope.values())
    minutes = case.travel.among([*case.problem.bases, *case.in_scope]).astype(np.int64)
    np.fill_diagonal(minutes, 0)
    fleets = _fleets(case)
    profiles = list(dict.fromkeys(skills for skills, _, _ in fleets))
    matrices = [_within_reach(minutes, works, skills) for skills in profiles]
    data = pyvrp.ProblemData(
        locations=[pyvrp.Location(0, 0) for _ in minutes],
        clients=[
            pyvrp.Client(n, service_duration=work.phases[0].on_site, **_window(work)) for n, work in enumerate(works, 1)
        ],
        depots=[pyvrp.Depot(0)],
        vehicle_types=[
            pyvrp.VehicleType(len(team_days), tw_early=opens, tw_late=closes, profile=profiles.index(skills))
            for (skills, opens, closes), team_days in fleets.items()
        ],
        distance_matrices=matrices,
        duration_matrices=matrices,
    )
    best = pyvrp.solve(data, MaxRuntime(seconds), seed=seed, collect_stats=False, display=False).best

    unused = list(fleets.values())
    pieces = []
    for route in best.routes():
        team, day = unused[route.vehicle_type()].pop()
        for visit in route:
            if visit.is_client():
                work = works[visit.idx]
                phase = work.phases[0]
                pieces.append(
                    Piece(work.name, phase.number, day, (team,), phase.on_site, visit.start_time, visit.end_time)
                )
    return Schedule(tuple(pieces))


def _fleets(case: Case) -> dict[tuple[frozenset[str], int, int], list[tuple[str, date]]]:
    """Group the teams' days by skills and hours."""
    settings = case.problem.settings
    fleets = defaultdict(list)
    for team in case.problem.teams.values():
        calendar = team.calendar
        for day in filter(team.works_on, calendar.workdays_between(settings.start, settings.schedule_until)):
            fleets[team.skills, calendar.day_start, calendar.day_start + calendar.longest].append((team.name, day))
    return fleets


def _within_reach(minutes: np.ndarray, works: list[Work], skills: frozenset[str]) -> np.ndarray:
    matrix = minutes.copy()
    barred = [n for n, work in enumerate(works, 1) if not work.skills <= skills]
    matrix[barred, :] = OUT_OF_REACH
    matrix[:, barred] = OUT_OF_REACH
    np.fill_diagonal(matrix, 0)
    return matrix


def _window(work: Work) -> dict[str, int]:
    shift = work.phases[0].shift
    return {"tw_early": shift.earliest, "tw_late": shift.latest} if isinstance(shift, Window) else {}
