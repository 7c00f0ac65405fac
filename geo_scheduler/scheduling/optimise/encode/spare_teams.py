"""Leaving out of the search the teams that it could never need, since it keeps a record of each team's every day."""

from collections import Counter, defaultdict
from dataclasses import replace

from geo_scheduler.model import Case, ReserveWeek, Schedule

LEAST_KEPT = 20  # of each kind, so that a base of a usual size is searched whole


def without_spare_teams(case: Case, previous: Schedule) -> Case:
    """Of teams that are alike in every way, keep as many as would give each role in each work a team of its own."""
    problem = case.problem
    roles = Counter[str]()
    for work in case.in_scope.values():
        roles[work.base] += work.crew_size
    named = {
        *(team for work in problem.works.values() for team in work.crew),
        *(team for pin in problem.pins for team in pin.teams),
        *(team for piece in previous.pieces for team in piece.teams),
    }
    reserves: dict[str, list[ReserveWeek]] = defaultdict(list)
    for week in case.reserve_weeks:
        reserves[week.team].append(replace(week, team=""))
    seen = Counter[object]()
    kept = {}
    for name, team in problem.teams.items():
        hours = team.calendar, team.absent, team.part_absences, case.last_duties.get(name), tuple(reserves[name])
        kind = team.base, team.skills, hours
        seen[kind] += name not in named
        if name in named or seen[kind] <= max(LEAST_KEPT, roles[team.base]):
            kept[name] = team
    return case if len(kept) == len(problem.teams) else replace(case, problem=replace(problem, teams=kept))
