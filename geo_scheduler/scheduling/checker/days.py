"""Each team's days: stops in order, driving, load and overtime (rule 9)."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from datetime import date

from geo_scheduler.model import Case, Piece, Schedule, Team, TeamDay

from .duty import Duty, duty_of


def team_days(case: Case, schedule: Schedule) -> tuple[TeamDay, ...]:
    """Return every day on which a team has a stop or a reserve, by date and then by team."""
    stops: dict[tuple[date, str], list[Piece]] = defaultdict(list)
    held: Counter[tuple[date, str]] = Counter()
    for piece in schedule.pieces:
        for team in piece.teams:
            stops[piece.day, team].append(piece)
    for hold in schedule.holds:
        held[hold.day, hold.team] += hold.minutes
    order = {name: n for n, name in enumerate(case.problem.teams)}
    keys = sorted({*stops, *held}, key=lambda key: (key[0], order[key[1]]))
    return tuple(team_day(case, case.problem.teams[name], day, stops[day, name], held[day, name]) for day, name in keys)


def team_day(case: Case, team: Team, day: date, pieces: Sequence[Piece], reserve: int = 0) -> TeamDay:
    duty = duty_of(case, team, day, pieces)
    leaves = duty.wall(duty.leaves) if duty.is_timed else None
    returns = duty.wall(duty.returns) if duty.is_timed else None
    load = duty.minutes_out + reserve
    return TeamDay(
        team.name, team.base, day, duty.stops, duty.drives, leaves, returns, reserve, load, _overtime(duty, load)
    )


def _overtime(duty: Duty, load: int) -> int:
    """Return the load beyond a normal day, or the time out after the shift's end, whichever is more."""
    normal = duty.calendar.day_minutes * duty.calendar.is_workday(duty.day)
    beyond = max(0, load - normal)
    if duty.calendar.flexible_start or not duty.is_timed:
        return beyond
    return max(beyond, min(duty.minutes_out, duty.returns - duty.shift_ends))
