"""Finding things in a problem and a solution. Nothing here writes."""

from ..compiling import inlined, kernel
from ..records import Data, PhaseTimes, Solution


@inlined
def slot_of(data: Data, day: int, team: int) -> int:
    """Return the index of a team's day. The same team's next day is `data.base.teams` further on."""
    return day * data.base.teams + team


@inlined
def drive(data: Data, origin: int, destination: int) -> int:
    """Return the minutes from one site to another."""
    return int(data.drives[origin, destination])


@inlined
def drive_out(data: Data, slot: int, site: int) -> int:
    return int(data.drives[data.team_days[slot].base_site, site])


@inlined
def drive_back(data: Data, slot: int, site: int) -> int:
    return int(data.drives[site, data.team_days[slot].base_site])


@inlined
def round_trip(data: Data, slot: int, site: int) -> int:
    return drive_out(data, slot, site) + drive_back(data, slot, site)


@inlined
def times_of(data: Data, phase: int, day: int) -> PhaseTimes:
    return data.times[data.phases[phase].times, day]


@inlined
def workdays_from(data: Data, first_day: int, end_day: int) -> int:
    """Return how many working days the base has from one day up to another, which is left out."""
    return int(data.workdays_before[end_day] - data.workdays_before[first_day])


@kernel
def position_of(solution: Solution, slot: int, phase: int) -> int:
    """Return where a route has its stop for a phase. Assumes that it has one; it never has two."""
    position = 0
    while solution.stops[slot, position].phase != phase:
        position += 1
    return position


@kernel
def was_in_crew(data: Data, work: int, roles: int, team: int) -> bool:
    """Return whether the previous schedule had a team in one of a work's first roles."""
    found = False
    for role in range(roles):
        found |= data.former_crews[work, role] == team
    return found
