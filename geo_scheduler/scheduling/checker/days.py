"""Each team's days: stops in order, driving, load and overtime (rule 9)."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from datetime import date
from itertools import pairwise
from math import inf

from geo_scheduler.model import Case, Piece, Schedule, Team, TeamDay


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
    stops = _in_order(pieces)
    sites = [team.base, *(stop.work for stop in stops), team.base] if stops else []
    drives = tuple(case.travel.between(a, b) if a != b else 0 for a, b in pairwise(sites))
    leaves = returns = None
    away = sum(drives) + sum(stop.minutes for stop in stops)
    if stops and all(stop.start is not None for stop in stops):
        rest = case.problem.break_on(team.base, day)
        out = rest.to_working(stops[0].start or 0) - drives[0]
        back = rest.to_working(max(stop.end or 0 for stop in stops)) + drives[-1]
        leaves, returns, away = rest.to_clock(out), rest.to_clock(back, ending=True), max(away, back - out)
    normal = team.calendar.day_minutes * team.calendar.is_workday(day)
    load = away + reserve
    return TeamDay(team.name, team.base, day, stops, drives, leaves, returns, reserve, load, max(0, load - normal))


def _in_order(pieces: Sequence[Piece]) -> tuple[Piece, ...]:
    """A piece with no clock times goes beside another of its work, since they share a trip, or else last."""
    starts = {piece.work: piece.start for piece in pieces if piece.start is not None}

    def place(piece: Piece) -> tuple[float, str, int]:
        return starts.get(piece.work, inf) if piece.start is None else piece.start, piece.work, piece.phase

    return tuple(sorted(pieces, key=place))
