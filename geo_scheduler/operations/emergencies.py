"""Who can reach an emergency first, what sending them would displace, and the schedule once they are sent."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime
from itertools import count
from zoneinfo import ZoneInfo

from geo_scheduler.model import DAY, NO_ROAD, Piece, Schedule, Tables, Team, Text, refusal
from geo_scheduler.pipeline import Result

from .whereabouts import Scene, Whereabouts, find_scene, whereabouts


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

    `displaced` are the day's pieces that would be cut short or dropped; `day_after` is the day as it would be.
    """

    teams: tuple[str, ...]
    arrival: int
    coming_from: str
    displaced: tuple[Piece, ...]
    warnings: tuple[str, ...]
    day_after: tuple[Piece, ...]

    @property
    def displaced_works(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(piece.work for piece in self.displaced))


@dataclass(frozen=True)
class Ranking:
    emergency: Emergency
    scene: Scene
    name: str  # of the work that it would become
    choices: tuple[Choice, ...]


def local_now(result: Result) -> datetime:
    """Return the time on the teams' own clocks."""
    zone = result.case.problem.settings.calendar.timezone
    return datetime.now(ZoneInfo(zone) if zone else None).replace(tzinfo=None, second=0, microsecond=0)


def rank_teams(result: Result, emergency: Emergency) -> Ranking:
    """Rank the choices by arrival. Where several teams are needed, each goes with the quickest of its base."""
    problem, day = result.case.problem, emergency.when.date()
    if emergency.hours <= 0 or emergency.teams < 1:
        raise refusal(Text("An emergency needs some hours and at least one team."), Text("Give both."))
    if not problem.settings.start <= day <= problem.settings.schedule_until:
        first, last = problem.settings.start, problem.settings.schedule_until
        cure = Text("Give a day from {first} to {last}.", first=first, last=last)
        raise refusal(Text("The schedule does not cover {day}.", day=day), cure)
    able = [team for team in problem.teams.values() if day not in team.absent and emergency.skills <= team.skills]
    today = [piece for piece in result.schedule.pieces if piece.day == day]
    scene = find_scene(result.case, emergency.place, {*problem.bases, *(piece.work for piece in today)})
    found = sorted(whereabouts(result, able, day, emergency.minute, scene), key=lambda at: at.arrival)
    name = next(name for n in count(1) if (name := f"EM-{day:%Y%m%d}-{n}") not in problem.works)
    choices = [_choice(result, emergency, scene, name, crew, today) for crew in _crews(found, emergency.teams)]
    if not choices:
        words = Text("No base has the teams present and able to get there (needed: {count}).", count=emergency.teams)
        raise refusal(words, Text("Ask for fewer teams or skills, or check the place."))
    return Ranking(emergency, scene, name, tuple(sorted(choices, key=lambda c: (c.arrival, len(c.displaced)))))


def _crews(found: Sequence[Whereabouts], size: int) -> Iterator[list[Whereabouts]]:
    by_base: dict[str, list[Whereabouts]] = {}
    for at in found:
        quicker = by_base.setdefault(at.team.base, [])
        if at.arrival < NO_ROAD:
            if len(quicker) >= size - 1:
                yield [*quicker[: size - 1], at]
            quicker.append(at)


def _choice(
    result: Result, emergency: Emergency, scene: Scene, name: str, crew: Sequence[Whereabouts], today: Sequence[Piece]
) -> Choice:
    day, teams, arrival = emergency.when.date(), tuple(at.team.name for at in crew), crew[-1].arrival
    minutes = max(1, round(60 * emergency.hours / emergency.teams))
    call_out = Piece(name, 1, day, teams, minutes, arrival, arrival + minutes)
    rest = result.case.problem.break_on(crew[0].team.base, day)
    kept, displaced = [call_out], list[Piece]()
    for piece in sorted(today, key=lambda piece: piece.when):
        leaves = min((at.free for at in crew if at.team.name in piece.teams), default=None)
        start, end = piece.start or 0, piece.end or NO_ROAD
        clashes = leaves is not None and end > leaves and start < arrival + minutes + scene.onward[piece.work]
        if not clashes and all(other.work != piece.work for other in displaced):
            kept.append(piece)
            continue
        displaced.append(piece)
        if leaves is not None and piece.start is not None and start < leaves:
            kept.append(replace(piece, end=leaves, minutes=leaves - start - rest.within(start, leaves)))
    warnings = [*_off_hours([at.team for at in crew], call_out, scene), *_at_stake(result, displaced)]
    return Choice(teams, arrival, crew[-1].words, tuple(displaced), tuple(warnings), tuple(kept))


def _off_hours(teams: Sequence[Team], call_out: Piece, scene: Scene) -> Iterator[str]:
    for team in teams:
        calendar = team.calendar
        closes = calendar.day_start + calendar.longest + calendar.break_minutes
        if not calendar.is_workday(call_out.day):
            yield Text("It is team {team}'s day off.", team=team.name)
        elif (call_out.start or 0) < calendar.day_start or (call_out.end or 0) + scene.onward[team.base] > closes:
            yield Text("Team {team} would be out beyond its longest day.", team=team.name)


def _at_stake(result: Result, displaced: Sequence[Piece]) -> Iterator[str]:
    for piece in displaced:
        work = result.case.problem.works[piece.work]
        if work.phase(piece.phase).fixed_date or work.phase(piece.phase).outage:
            yield Text("The outage of {work} would be called off.", work=work.name)
        elif work.deadline <= piece.day:
            yield Text("{work} would be late.", work=work.name)


def accept(tables: Tables, result: Result, ranking: Ranking, choice: Choice) -> tuple[Tables, Schedule]:
    """Return the tables with the emergency as a call-out, and the schedule to replan from the next day.

    The day itself is settled here and becomes the past, so it may pass the limits that a plan must keep.
    """
    day, problem = ranking.emergency.when.date(), result.case.problem
    base = problem.teams[choice.teams[0]].base
    used = choice.day_after[0].minutes + 2 * ranking.scene.onward[base]
    holds = [
        replace(hold, minutes=hold.minutes - used) if hold.day == day and hold.team in choice.teams else hold
        for hold in result.schedule.holds
    ]
    pieces = [*(piece for piece in result.schedule.pieces if piece.day != day), *choice.day_after]
    schedule = Schedule(
        tuple(sorted((piece for piece in pieces if piece.minutes), key=lambda piece: piece.when)),
        tuple(hold for hold in holds if hold.minutes > 0),
        day + DAY,
    )
    kind = next((name for name, kind in problem.settings.types.items() if kind.emergency), "")
    work = {"work": ranking.name, "type": kind, "deadline": str(day), "importance": "1", "base": base}
    work |= {"crew": ";".join(choice.teams), "call_out": "true", "description": ranking.emergency.description}
    return _with_work(tables, work | ranking.scene.cells(base), ranking.emergency, day), schedule


def _with_work(tables: Tables, work: dict[str, str], emergency: Emergency, day: date) -> Tables:
    phase = {"hours": f"{emergency.hours:g}", "teams": str(emergency.teams), "fixed_date": str(day), "outage": "false"}
    if "hours" in tables.tables["works"].columns:
        return tables.adding("works", [work | phase])
    return tables.adding("works", [work]).adding("phases", [{"work": work["work"], "phase": "1"} | phase])
