"""Schedule variants of a problem side by side. Nothing is saved."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from itertools import count, islice

from geo_scheduler.geo.travel import too_far
from geo_scheduler.model import (
    QUIET,
    Calendar,
    Delay,
    Fault,
    Figures,
    InputError,
    MonthLoad,
    Problem,
    Schedule,
    Team,
    Text,
    Watch,
)
from geo_scheduler.model.settings import PRIORITY_RULES
from geo_scheduler.pipeline import RoadSource, Survey, solve, survey


@dataclass(frozen=True, kw_only=True)
class Scenario:
    """What to change. `teams` adds teams to a base, or with a minus takes its last ones away.

    `outages` moves fixed dates, by work and phase; a shared outage moves as one. A `priority_rule` schedules with
    `classic`.
    """

    name: str
    teams: Mapping[str, int] = field(default_factory=dict)
    overtime_hours: float | None = None
    deadlines: Mapping[str, date] = field(default_factory=dict)
    outages: Mapping[tuple[str, int], date] = field(default_factory=dict)
    priority_rule: str | None = None


@dataclass(frozen=True)
class Outcome:
    """`peaks` are the months whose demand passes their capacity, by minus `net` minutes."""

    name: str
    figures: Figures
    delays: tuple[Delay, ...]
    peaks: tuple[MonthLoad, ...]
    scenario: Scenario | None = field(default=None, compare=False, repr=False)
    schedule: Schedule | None = field(default=None, compare=False, repr=False)

    @property
    def hours_to_find(self) -> float:
        return round(-sum(peak.net for peak in self.peaks) / 60, 1)


def compare(
    problem: Problem,
    scenarios: Sequence[Scenario],
    *,
    roads: RoadSource = None,
    previous: Schedule | None = None,
    seconds: float = 10,
    iterations: int | None = None,
    seed: int = 1,
    watch: Watch = QUIET,
) -> list[Outcome]:
    """Return the outcome as things are, then each scenario's. All get the same search, and keep `previous`'s past."""
    if faults := [fault for scenario in scenarios for fault in _faults(problem, scenario)]:
        raise InputError(faults)
    known = survey(problem, roads=roads, watch=watch)
    outcomes, every = list[Outcome](), [Scenario(name=Text("As it is")), *scenarios]
    for n, scenario in enumerate(every):
        if outcomes and watch.stopped():
            break
        watch.report(scenario.name, n / len(every))
        result = solve(
            _surveyed(known, scenario),
            method="classic" if scenario.priority_rule else "optimise",
            seconds=seconds,
            iterations=iterations,
            seed=seed,
            previous=previous,
            afresh=True,
            watch=Watch(stopped=watch.stopped),
        )
        peaks = tuple(month for month in result.case.plan.months if month.net < 0)
        outcomes.append(
            Outcome(scenario.name, result.review.figures, result.review.delays, peaks, scenario, result.schedule)
        )
    return outcomes


def _faults(problem: Problem, scenario: Scenario) -> Iterator[Fault]:
    phases = {(work.name, phase.number) for work in problem.works.values() for phase in work.phases}
    unknown = [
        *(base for base in scenario.teams if base not in problem.bases),
        *(work for work in scenario.deadlines if work not in problem.works),
        *(f"{work}/{phase}" for work, phase in scenario.outages if (work, phase) not in phases),
    ]
    for name in unknown:
        words = Text("There is no base, work or phase {name}.", name=name)
        yield Fault(scenario.name, None, "", words, Text("Write it as the tables do."))
    known = {key: day for key, day in scenario.outages.items() if key in phases}
    for name, number in (key for key, day in _with_their_groups(problem, known).items() if known.get(key, day) != day):
        words = Text(
            "{work}, phase {phase}, shares its outage with a work that is given another date.", work=name, phase=number
        )
        yield Fault(scenario.name, None, "", words, Text("Move one of them; the others go with it."))
    if scenario.priority_rule not in (None, *PRIORITY_RULES):
        words = Text("There is no priority rule {name}.", name=scenario.priority_rule or "")
        yield Fault(scenario.name, None, "", words, Text("Use one of: {names}.", names=", ".join(PRIORITY_RULES)))
    too_few = any(len(problem.teams_of(base)) + more < 0 for base, more in scenario.teams.items())
    if too_few or not 0 <= (scenario.overtime_hours or 0) <= 12:
        words = Text("A base cannot lose more teams than it has, and overtime is from 0 to 12 hours.")
        yield Fault(scenario.name, None, "", words, Text("Ask for less."))


def changed_by(problem: Problem, scenario: Scenario) -> Problem:
    outages = _with_their_groups(problem, scenario.outages)
    teams, bases = _teams(problem, scenario.teams), problem.bases
    if scenario.overtime_hours is not None:
        minutes = round(60 * scenario.overtime_hours)
        teams = {n: replace(t, calendar=_with_overtime(t.calendar, minutes)) for n, t in teams.items()}
        bases = {n: replace(b, calendar=_with_overtime(b.calendar, minutes)) for n, b in bases.items()}
    works = {
        name: replace(
            work,
            deadline=scenario.deadlines.get(name, work.deadline),
            deadline_time=work.deadline_time if scenario.deadlines.get(name) in (None, work.deadline) else None,
            crew=tuple(team for team in work.crew if team in teams),
            phases=tuple(replace(p, fixed_date=outages.get((name, p.number), p.fixed_date)) for p in work.phases),
        )
        for name, work in problem.works.items()
    }
    pins = tuple(p for p in problem.pins if set(p.teams) <= set(teams) and (p.work, p.phase) not in outages)
    promises = tuple(told for told in problem.promises if (told.work, told.phase) not in outages)
    settings = replace(problem.settings, priority_rule=scenario.priority_rule or problem.settings.priority_rule)
    return replace(problem, settings=settings, bases=bases, teams=teams, works=works, pins=pins, promises=promises)


def _with_their_groups(problem: Problem, outages: Mapping[tuple[str, int], date]) -> dict[tuple[str, int], date]:
    moved = dict(outages)
    for (name, number), day in outages.items():
        members = problem.outage_groups.get(problem.works[name].phase(number).outage_group, ())
        moved |= {(work.name, phase.number): day for work, phase in members}
    return moved


def _with_overtime(calendar: Calendar, minutes: int) -> Calendar:
    weekdays = tuple(own._replace(overtime_minutes=minutes) for own in calendar.weekday_hours)
    return replace(calendar, overtime_minutes=minutes, weekday_hours=weekdays)


def _surveyed(known: Survey, scenario: Scenario) -> Survey:
    """Other teams or other hours may bring a far site within reach, or put it beyond."""
    changed = changed_by(known.problem, scenario)
    was_too_far = too_far(known.problem, known.travel)
    otherwise = {name: reason for name, reason in changed.blocked.items() if reason != was_too_far.get(name)}
    return replace(known, problem=replace(changed, blocked=too_far(changed, known.travel) | otherwise), roads=None)


def _teams(problem: Problem, more: Mapping[str, int]) -> dict[str, Team]:
    """A new team keeps its base's hours, and has every skill that the base's teams have."""
    teams = dict(problem.teams)
    for base, change in more.items():
        own = problem.teams_of(base)
        skills = frozenset[str]().union(*(team.skills for team in own))
        names = (name for n in count(1) if (name := f"{base} +{n}") not in problem.teams)
        teams |= {n: Team(n, base, problem.bases[base].calendar, skills) for n in islice(names, max(0, change))}
        for team in own[len(own) + change :]:
            del teams[team.name]
    return teams
