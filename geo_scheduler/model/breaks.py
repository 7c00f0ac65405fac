"""Each team's break, as the pieces of a schedule carry it."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import date

from .calendar import Break
from .case import Case
from .schedule import Piece, Schedule
from .sites import site_of
from .timeline import Limits, limits_of

TeamAndDay = tuple[str, date]


def stops_by_day(pieces: Iterable[Piece]) -> dict[TeamAndDay, list[Piece]]:
    """Return each team's pieces of each day, in order of time."""
    stops = defaultdict(list)
    for piece in sorted(pieces, key=lambda piece: piece.when):
        for team in piece.teams:
            stops[team, piece.day].append(piece)
    return dict(stops)


def with_breaks(pieces: Iterable[Piece], breaks: Mapping[TeamAndDay, Break | None]) -> tuple[Piece, ...]:
    """Return the pieces with these teams' breaks on these days. No time is changed."""
    found = []
    for piece in pieces:
        own = {team: breaks[team, piece.day] for team in piece.teams if (team, piece.day) in breaks}
        found.append(replace(piece, breaks={**piece.breaks, **own}) if own else piece)
    return tuple(found)


def with_breaks_said(case: Case, schedule: Schedule) -> Schedule:
    """Return a schedule that spells out the breaks that it left unsaid: at the usual time, if the team is out then."""
    teams = case.problem.teams
    breaks = {}
    for (team, day), stops in stops_by_day(schedule.pieces).items():
        if team not in teams or all(team in stop.breaks for stop in stops):
            continue
        limits = limits_of(case.problem, teams[team], day, stops)
        if any(team in stop.breaks for stop in stops):
            breaks[team, day] = limits.pause
        elif limits.pause:
            breaks[team, day] = limits.pause if is_out_for_break(case, teams[team].base, stops, limits) else None
    return replace(schedule, pieces=with_breaks(schedule.pieces, breaks)) if breaks else schedule


def is_out_for_break(case: Case, base: str, stops: Sequence[Piece], limits: Limits) -> bool:
    """Whether a team with these stops is away from its base during the break of `limits`."""
    timed = [stop for stop in stops if stop.start is not None]
    if not timed or not limits.pause:
        return False
    first_site = site_of(case.problem, timed[0])
    last_site = site_of(case.problem, timed[-1])
    leaves = limits.later(timed[0].start or 0, -known_drive(case, base, first_site))
    returns = limits.later(timed[-1].end or 0, known_drive(case, last_site, base), ending=True)
    return limits.pause.within(leaves, returns) > 0


def known_drive(case: Case, origin: str, site: str) -> int:
    """Return the drive between two sites, or 0 if one is a work of the past that has left the tables."""
    known = case.travel.index
    return case.travel.between(origin, site) if origin != site and origin in known and site in known else 0
