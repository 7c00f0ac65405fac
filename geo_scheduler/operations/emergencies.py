"""Who can reach an emergency first, what sending them would displace, and the schedule once they are sent."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta
from itertools import count, pairwise

import numpy as np

from geo_scheduler.model import (
    DAY,
    NO_ROAD,
    Piece,
    Problem,
    Record,
    Result,
    Schedule,
    Tables,
    TeamDay,
    Text,
    Travel,
    points_of,
    refusal,
)
from geo_scheduler.model.sites import site_of
from geo_scheduler.model.timeline import limits_of
from geo_scheduler.now import now
from geo_scheduler.scheduling.checker.days import team_day
from geo_scheduler.tables.drives import with_drives

from .backlog import Backlog
from .call_out_day import CallOutDay, Situation
from .call_out_warnings import warnings_of
from .whereabouts import Scene, Whereabouts, find_scene, whereabouts

GRACE = timedelta(minutes=15)  # the time that filling in the form may take, which calls for no remark


@dataclass(frozen=True)
class Emergency:
    """`place` is a site's name, a town, an address or coordinates; `hours` are those of all the teams together."""

    place: str
    when: datetime
    hours: float
    teams: int = 1
    skills: frozenset[str] = frozenset()
    description: str = ""

    @property
    def minute(self) -> int:
        return self.when.hour * 60 + self.when.minute


@dataclass(frozen=True)
class Choice:
    """Teams to send. They are all there at `arrival`, in minutes after midnight.

    `displaced` are the day's pieces that would be cut short, put off or dropped; `day_after` is the day as it would be.
    `goes_on` are the stops that fill the teams' day again, and `taken_from` the planned piece that each comes out of.
    """

    teams: tuple[str, ...]
    arrival: int
    coming_from: str
    displaced: tuple[Piece, ...]
    warnings: tuple[str, ...]
    day_after: tuple[Piece, ...]
    goes_on: tuple[Piece, ...] = ()
    taken_from: tuple[Piece, ...] = ()

    @property
    def displaced_works(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(piece.work for piece in self.displaced))

    @property
    def affected_teams(self) -> tuple[str, ...]:
        """Those that are sent, and those that lose a stop by it."""
        return tuple(dict.fromkeys([*self.teams, *(team for piece in self.displaced for team in piece.teams)]))

    def bases(self, problem: Problem) -> set[str]:
        """Return the bases whose day changes. A work that waits for a displaced one may be another base's."""
        return {problem.teams[team].base for team in self.affected_teams if team in problem.teams}

    @property
    def next_works(self) -> tuple[str, ...]:
        """The works that the teams go on with that day."""
        return tuple(dict.fromkeys(piece.work for piece in self.goes_on))


@dataclass(frozen=True)
class Ranking:
    emergency: Emergency
    scene: Scene
    name: str  # of the work that it would become
    choices: tuple[Choice, ...]


def local_now(problem: Problem, base: str = "", moment: datetime | None = None) -> datetime:
    """Return the next whole minute on the clocks of a base; by default, of the first."""
    calendar = problem.bases[base or next(iter(problem.bases))].calendar
    local = calendar.local(moment or problem.settings.now or now())
    return local.replace(second=0, microsecond=0) + timedelta(minutes=bool(local.second))


def _no_sooner_than_now(result: Result, emergency: Emergency) -> tuple[Emergency, tuple[str, ...]]:
    """In a live workspace no team can be sent in the past. The time is that of the nearest base."""
    problem, base = result.case.problem, ""
    if problem.record is None:
        return emergency, ()
    if len({other.calendar.timezone for other in problem.bases.values()}) > 1:
        drives = find_scene(result.case, emergency.place, problem.bases).inward
        base = min(drives, key=drives.__getitem__)
    soonest = local_now(problem, base)
    if emergency.when >= soonest:
        return emergency, ()
    note = Text("That time has gone by, so the teams are ranked from now, {time}.", time=f"{soonest:%H:%M}")
    return replace(emergency, when=soonest), (note,) if soonest - emergency.when > GRACE else ()


def rank_teams(result: Result, emergency: Emergency) -> Ranking:
    """Rank the choices by arrival. Where several teams are needed, each goes with the quickest of its base.

    Args:
        result: The schedule, which says where each team is.
        emergency: Its place and time, and the hours, teams and skills that it needs.
    """
    emergency, notes = _no_sooner_than_now(result, emergency)
    problem, day = result.case.problem, emergency.when.date()
    if emergency.hours <= 0 or emergency.teams < 1:
        raise refusal(Text("An emergency needs some hours and at least one team."), Text("Give both."))
    if not problem.settings.start <= day <= problem.settings.schedule_until:
        first, last = problem.settings.start, problem.settings.schedule_until
        cure = Text("Give a day from {first} to {last}.", first=first, last=last)
        raise refusal(Text("The schedule does not cover {day}.", day=day), cure)
    able = [team for team in problem.teams.values() if day not in team.absent and emergency.skills <= team.skills]
    backlog = Backlog(result, day)
    scene = find_scene(result.case, emergency.place, _sites_in_play(result, backlog))
    scene = replace(scene, notes=(*notes, *scene.notes))
    found = sorted(whereabouts(result, able, day, emergency.minute, scene), key=lambda at: at.arrival)
    name = next(name for n in count(1) if (name := f"EM-{day:%Y%m%d}-{n}") not in problem.works)
    situation = Situation(result, backlog, scene, name, emergency.minute)
    choices = [_choice(situation, emergency, crew) for crew in _crews(found, emergency.teams)]
    if not choices:
        words = Text("No base has the teams present and able to get there (needed: {count}).", count=emergency.teams)
        raise refusal(words, Text("Ask for fewer teams or skills, or check the place."))
    return Ranking(emergency, scene, name, tuple(sorted(choices, key=lambda c: (c.arrival, len(c.displaced)))))


def _sites_in_play(result: Result, backlog: Backlog) -> set[str]:
    """Return the bases, the day's sites, and those that a team might go on to. None may cost the others their roads."""
    problem = result.case.problem
    today = (piece for piece in result.schedule.pieces if piece.day == backlog.day and piece.work in problem.works)
    sites = {*problem.bases, *(site_of(problem, piece) for piece in today)}
    coming = {piece.site for pieces in backlog.coming.values() for piece in pieces}
    located = points_of(result.case.positions).keys()
    return sites | (coming & located if sites <= located else coming)


def _crews(found: Sequence[Whereabouts], size: int) -> Iterator[list[Whereabouts]]:
    by_base: dict[str, list[Whereabouts]] = {}
    for at in found:
        quicker = by_base.setdefault(at.team.base, [])
        if at.arrival < NO_ROAD:
            if len(quicker) >= size - 1:
                yield [*quicker[: size - 1], at]
            quicker.append(at)


def _choice(situation: Situation, emergency: Emergency, crew: Sequence[Whereabouts]) -> Choice:
    day = CallOutDay(situation, crew, max(1, round(60 * emergency.hours / emergency.teams)))
    return Choice(
        teams=day.call_out.teams,
        arrival=crew[-1].arrival,
        coming_from=crew[-1].words,
        displaced=tuple(day.displaced),
        warnings=warnings_of(day),
        day_after=tuple(day.pieces),
        goes_on=tuple(taken.stop for taken in day.taken),
        taken_from=tuple(taken.planned for taken in day.taken),
    )


def accept(tables: Tables, result: Result, ranking: Ranking, choice: Choice) -> tuple[Tables, Schedule]:
    """Return the tables with the emergency as a call-out, and the schedule to replan from the next day.

    The day itself is settled here and becomes the past, so it may pass the limits that a plan must keep.
    """
    day, problem = ranking.emergency.when.date(), result.case.problem
    base = problem.teams[choice.teams[0]].base
    used = ranking.scene.reserve_used(choice.day_after[0].minutes, base)
    holds = [
        replace(hold, minutes=hold.minutes - used) if hold.day == day and hold.team in choice.teams else hold
        for hold in result.schedule.holds
    ]
    done_sooner = {planned: stop.minutes for planned, stop in zip(choice.taken_from, choice.goes_on, strict=True)}
    other_days = (
        _less(problem, piece, done_sooner.get(piece, 0)) for piece in result.schedule.pieces if piece.day != day
    )
    pieces = [*other_days, *choice.day_after]
    schedule = Schedule(
        tuple(sorted((piece for piece in pieces if piece.minutes), key=lambda piece: piece.when)),
        tuple(hold for hold in holds if hold.minutes > 0),
        day + DAY,
    )
    kind = next((name for name, kind in problem.settings.types.items() if kind.emergency), "")
    work = {"work": ranking.name, "type": kind, "deadline": str(day), "importance": "1", "base": base}
    work |= {"crew": ";".join(choice.teams), "call_out": "true", "description": ranking.emergency.description}
    if tables.record and problem.record and day <= problem.today_at(base):
        tables = replace(tables, record=_with_the_day(tables.record, problem, choice.bases(problem), day, schedule))
    tables = with_drives(tables, _drives_to_keep(result, ranking, choice, base))
    return _with_work(tables, work | ranking.scene.cells(base), ranking.emergency, day), schedule


def _less(problem: Problem, piece: Piece, minutes: int) -> Piece:
    """Return a later day's piece without the minutes of it that are done on the emergency's day."""
    if not minutes:
        return piece
    left = replace(piece, minutes=piece.minutes - minutes)
    if piece.start is None:
        return left
    limits = limits_of(problem, problem.teams[piece.teams[0]], piece.day, [piece])
    return replace(left, end=limits.later(piece.start, left.minutes, ending=True))


def _drives_to_keep(result: Result, ranking: Ranking, choice: Choice, base: str) -> dict[tuple[str, str], int]:
    """With no roads, a new site is reached by way of its base. Return the teams' drives to and from it that are not."""
    scene = ranking.scene
    drives = {}
    for team in () if scene.roads else choice.teams:
        stops = sorted((piece for piece in choice.day_after if team in piece.teams), key=lambda piece: piece.when)
        for origin, site in pairwise(stop.site for stop in stops if stop.site in (ranking.name, *scene.inward)):
            if site == ranking.name:
                direct = scene.inward[origin]
                by_base = result.case.travel.between(origin, base) + scene.inward[base]
            elif origin == ranking.name:
                direct = scene.onward[site]
                by_base = scene.inward[base] + result.case.travel.between(base, site)
            else:
                continue
            if direct != by_base:
                drives[origin, site] = direct
    return drives


def _with_the_day(record: Record, problem: Problem, bases: Collection[str], day: date, settled: Schedule) -> Record:
    """Return a workspace's record with some bases' day as an emergency has left it."""
    teams = {team.name for team in problem.teams.values() if team.base in bases}
    record = record.until(dict.fromkeys(bases, day + DAY))
    others = (piece for piece in record.told if piece.day != day or piece.teams[0] not in teams)
    own = (piece for piece in settled.pieces if piece.day == day and piece.teams[0] in teams)
    return replace(record, told=(*others, *own))


def days_changed(result: Result, ranking: Ranking, choice: Choice, settled: Schedule) -> list[TeamDay]:
    """Return the emergency's day for each team that is sent to it, or that loses a stop by it."""
    day, scene = ranking.emergency.when.date(), ranking.scene
    sites = tuple(scene.inward)
    minutes = np.zeros((len(sites) + 1, len(sites) + 1), np.float32)
    minutes[:-1, :-1] = result.case.travel.among(sites)
    minutes[:-1, -1] = [scene.inward[site] for site in sites]
    minutes[-1, :-1] = [scene.onward[site] for site in sites]
    case = replace(result.case, travel=Travel((*sites, ranking.name), minutes))
    days = []
    for name in choice.affected_teams:
        stops = [piece for piece in settled.pieces if piece.day == day and name in piece.teams]
        reserve = sum(hold.minutes for hold in settled.holds if (hold.team, hold.day) == (name, day))
        if name in case.problem.teams:
            days.append(team_day(case, case.problem.teams[name], day, stops, reserve))
    return days


def _with_work(tables: Tables, work: dict[str, str], emergency: Emergency, day: date) -> Tables:
    phase = {"hours": f"{emergency.hours:g}", "teams": str(emergency.teams), "fixed_date": str(day), "outage": "false"}
    if "hours" in tables.tables["works"].columns:
        return tables.adding("works", [work | phase])
    return tables.adding("works", [work]).adding("phases", [{"work": work["work"], "phase": "1"} | phase])
