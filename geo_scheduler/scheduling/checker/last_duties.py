"""Each team's last day out before a replan, which ties its rest to the past."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import date, datetime

from geo_scheduler.model import DAY, NO_ROAD, Case, LastDuty, Piece, Schedule, Team, moment_of
from geo_scheduler.model.sites import site_of

from .duty import duty_of


def last_duties(case: Case, past: Schedule) -> dict[str, LastDuty]:
    """Return the last duty of each team that has any, in the record or in a schedule's past."""
    problem = case.problem
    told = problem.record.told if problem.record else ()
    worked = {report.stop for report in problem.progress if report.status != "not_done"}
    stops: dict[str, dict[date, list[Piece]]] = defaultdict(lambda: defaultdict(list))
    for piece in dict.fromkeys([*told, *past.pieces]):
        for team in (problem.teams[name] for name in piece.teams if name in problem.teams):
            if (piece.work, piece.phase, piece.day) in worked or not _was_away(team, piece):
                stops[team.name][piece.day].append(piece)
    return {name: _last_duty(case, problem.teams[name], days) for name, days in stops.items()}


def _was_away(team: Team, piece: Piece) -> bool:
    """Whether the team was absent when the stop was to begin."""
    if piece.day in team.absent or piece.start is None:
        return piece.day in team.absent
    begins = moment_of(piece.day, piece.start)
    return any(absence.start <= begins < absence.end for absence in team.part_absences)


def _last_duty(case: Case, team: Team, days: Mapping[date, Sequence[Piece]]) -> LastDuty:
    last = max(days)
    running = 1
    while last - running * DAY in days:
        running += 1
    return LastDuty(last, _back_at(case, team, last, days[last]), running)


def _back_at(case: Case, team: Team, day: date, stops: Sequence[Piece]) -> datetime:
    """A site that has left the tables has no drive home, and a day with no clock times is taken as a normal one."""
    duty = duty_of(case, team, day, [stop for stop in stops if _has_road(case, team, stop)])
    ends = [stop.end for stop in stops if stop.end is not None]
    if duty.is_timed:
        ends.append(duty.wall(duty.returns))
    return moment_of(day, max(ends, default=duty.wall(duty.shift_ends)))


def _has_road(case: Case, team: Team, stop: Piece) -> bool:
    site = site_of(case.problem, stop)
    return site in case.travel.index and case.travel.between(site, team.base) < NO_ROAD
