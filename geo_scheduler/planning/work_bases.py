"""The base of a work that names none is that of its teams, so a move to a neighbour lasts without being stored."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from geo_scheduler.model import NO_ROAD, Piece, Problem, Schedule, Travel, Work
from geo_scheduler.model.reach import Reach

from .accounts import accounts
from .neighbours import can_serve, round_trips


def moved_to(problem: Problem, bases: Mapping[str, str]) -> Problem:
    """Return the problem with these works at these bases."""
    if not bases:
        return problem
    works = {name: replace(problem.works[name], base=base) for name, base in bases.items()}
    return replace(problem, works={**problem.works, **works})


def with_bases_of_teams(problem: Problem, travel: Travel, schedule: Schedule) -> Problem:
    """Give each work that names no base that of the teams which began it, else of its pins, else of its stops.

    One that is not started stays with its nearest base if theirs can no longer do it.
    """
    if len(problem.bases) < 2:
        return problem
    teams = _Teams(problem, schedule)
    abroad = {name: work for name, work in problem.works.items() if work.any_base and teams.are_from_elsewhere(work)}
    day = schedule.replanned_from or problem.settings.start
    past = schedule if schedule.replanned_from else Schedule()
    reach = Reach(problem)
    bases = {}
    for name, account in accounts(replace(problem, works=abroad), past, day).items():
        work = abroad[name]
        worked = [piece for piece in teams.stops(name) if piece.day in account.days]
        if account.left.started:
            base = teams.base_of([*_leads(worked), *teams.reporting(name), *_leads(teams.stops(name))])
            is_possible = base and round_trips(travel, work, base) < NO_ROAD
        else:
            base = teams.base_of([*teams.pinned(name), *_leads(teams.planned(name))])
            is_possible = base and can_serve(reach, travel, work, base)
        if is_possible and base != work.base:
            bases[name] = base
    return moved_to(problem, bases)


def _leads(pieces: Sequence[Piece]) -> list[str]:
    return [piece.teams[0] for piece in pieces]


class _Teams:
    """The teams that the record, the reports, the pins and a schedule give each work."""

    def __init__(self, problem: Problem, schedule: Schedule) -> None:
        self.problem = problem
        self.schedule = schedule
        self.told = problem.record.told_by_work if problem.record else {}
        self.reporters: dict[str, list[str]] = {}
        for report in problem.progress:
            if report.status != "not_done":
                self.reporters.setdefault(report.work, []).append(report.team)

    def stops(self, work: str) -> list[Piece]:
        return [*self.told.get(work, ()), *self.schedule.by_work.get(work, ())]

    def planned(self, work: str) -> list[Piece]:
        """Return a work's stops that are still to come or, failing any, those gone by, the latest first."""
        first = self.schedule.replanned_from or self.problem.settings.start
        stops = self.stops(work)
        ahead = [stop for stop in stops if stop.day >= first and not self.problem.has_begun(stop.teams[0], stop.day)]
        return ahead or sorted(stops, key=lambda stop: stop.when, reverse=True)

    def reporting(self, work: str) -> list[str]:
        return self.reporters.get(work, [])

    def pinned(self, work: str) -> list[str]:
        pins = (pin for pin in self.problem.pins if pin.work == work)
        first = self.schedule.replanned_from or self.problem.settings.start
        return [team for pin in pins if pin.day >= first for team in pin.teams]

    def base_of(self, teams: Iterable[str]) -> str:
        """Return the base of the first of these teams that is still in the tables, if any is."""
        return next((self.problem.teams[team].base for team in teams if team in self.problem.teams), "")

    def are_from_elsewhere(self, work: Work) -> bool:
        teams = [*_leads(self.stops(work.name)), *self.reporting(work.name), *self.pinned(work.name)]
        return any(self.base_of([team]) not in ("", work.base) for team in teams)
