"""The part of a case that one search has: a base, or a few whose works depend on one another."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from geo_scheduler.model import Calendar, Case, Phase, Pin, Problem, Promise, ReserveWeek, Team, Work, days_between

TYPICAL_PIECE = 400  # minutes


@dataclass(frozen=True)
class Scope:
    """Its works, phases, sites, teams and days, each in the order of its indices."""

    case: Case
    bases: tuple[str, ...]
    works: tuple[Work, ...]

    @cached_property
    def phases(self) -> list[tuple[Work, Phase]]:
        return [(work, phase) for work in self.works for phase in work.phases]

    @cached_property
    def sites(self) -> list[str]:
        return [*self.bases, *(site for work in self.works for site in work.sites)]

    @cached_property
    def site_index(self) -> dict[str, int]:
        return {site: n for n, site in enumerate(self.sites)}

    @cached_property
    def teams(self) -> list[Team]:
        return [team for base in self.bases for team in self.case.problem.teams_of(base)]

    @cached_property
    def team_index(self) -> dict[str, int]:
        return {team.name: n for n, team in enumerate(self.teams)}

    @cached_property
    def days(self) -> list[date]:
        return days_between(self.case.problem.settings.start, self.case.problem.settings.schedule_until)

    @cached_property
    def all_hours(self) -> set[Calendar]:
        """Every kind of day that any of its teams has."""
        return {team.calendar.on(day) for team in self.teams for day in self.days[:7]}

    @cached_property
    def longest_day(self) -> int:
        return max(hours.longest for hours in self.all_hours)

    @cached_property
    def holds_reserve_daily(self) -> bool:
        return any(week.shares for week in self.reserve_weeks)

    @cached_property
    def reserve_weeks(self) -> list[ReserveWeek]:
        return [week for week in self.case.reserve_weeks if week.team in self.team_index and week.minutes > 0]

    @cached_property
    def size(self) -> int:
        """Roughly how many pieces the base will have."""
        return sum(1 + phase.on_site // TYPICAL_PIECE for _, phase in self.phases)

    @cached_property
    def _pins(self) -> dict[tuple[str, int], list[Pin]]:
        pins = defaultdict(list)
        for pin in self.case.problem.pins:
            pins[pin.work, pin.phase].append(pin)
        for work, phase in self.phases:
            for promise in self.promises_of(work, phase):
                if promise.day >= self.case.problem.first_day(work.base):
                    pins[work.name, phase.number].append(Pin(work.name, phase.number, promise.day))
        return dict(pins)

    def promises_of(self, work: Work, phase: Phase) -> list[Promise]:
        """Return what customers were told of a phase or, failing that, of the outage that it shares."""
        problem = self.case.problem
        members = () if phase.begun else problem.outage_groups.get(phase.outage_group, ())
        told = (problem.promises_of(member.name, part.number) for member, part in [(work, phase), *members])
        return next(filter(None, told), [])

    def day_index(self, day: date) -> int:
        """Return a day's index, which is out of range for a day outside the horizon."""
        return (day - self.case.problem.settings.start).days

    def covers(self, day: date) -> bool:
        return 0 <= self.day_index(day) < len(self.days)

    def slot(self, team: str, day: date) -> int:
        return self.day_index(day) * len(self.teams) + self.team_index[team]

    def calendar_of(self, work: Work) -> Calendar:
        return self.case.problem.bases[work.base].calendar

    def round_trip(self, work: Work, phase: Phase) -> int:
        return self.case.travel.round_trip(work.base, work.site_of(phase))

    def is_able(self, work: Work, team: str) -> bool:
        found = self.case.problem.teams.get(team)
        return found is not None and found.base == work.base and work.skills <= found.skills

    def pins_of(self, work: Work, phase: Phase) -> list[Pin]:
        return self._pins.get((work.name, phase.number), [])

    def pinned_days(self, work: Work, phase: Phase) -> list[int]:
        """Return the days within the horizon to which a phase is pinned."""
        return sorted({self.day_index(pin.day) for pin in self.pins_of(work, phase) if self.covers(pin.day)})

    def given_crew(self, work: Work) -> list[str]:
        """Return the teams, by role, that the work or its pins name. Pins that ask too much are passed over."""
        crew = list(work.crew)
        for phase in sorted(work.phases, key=lambda phase: phase.teams):
            for pin in self.pins_of(work, phase):
                joined = list(dict.fromkeys([*crew, *pin.teams]))
                has_room = set(pin.teams) <= set(joined[: phase.teams])
                if has_room and all(self.is_able(work, team) for team in pin.teams):
                    crew = joined
        return crew[: work.crew_size]

    def given_roles(self, work: Work) -> list[int]:
        """Return the indices of a work's given crew, up to the first team that cannot do it."""
        roles = []
        for team in self.given_crew(work):
            if not self.is_able(work, team):
                break
            roles.append(self.team_index[team])
        return roles


def scopes_of(case: Case) -> list[Scope]:
    """Return the scope of each base that has works, teams and days. Bases whose works are tied share one."""
    works = [work for work in case.in_scope.values() if case.problem.teams_of(work.base)]
    scopes = []
    for bases in _tied_bases(case.problem, works):
        scope = Scope(case, bases, tuple(work for work in works if work.base in bases))
        if scope.works and scope.days:
            scopes.append(scope)
    return scopes


def _tied_bases(problem: Problem, works: Sequence[Work]) -> list[tuple[str, ...]]:
    """Group the bases that have something in common: a work that one follows, an outage or a machine."""
    bases_of: dict[object, set[str]] = defaultdict(set)
    for work in works:
        shared: list[object] = [("work", name) for name in (work.name, *work.after)]
        for phase in work.phases:
            shared += [("outage", phase.outage_group)] if phase.outage_group else []
            shared += filter(None, (problem.equipment_for(work, kind) for kind in phase.equipment))
        for thing in shared:
            bases_of[thing].add(work.base)
    together = {base: {base} for base in problem.bases}
    for bases in (bases for bases in bases_of.values() if len(bases) > 1):
        joined = set().union(*(together[base] for base in bases))
        together |= dict.fromkeys(joined, joined)
    return list(dict.fromkeys(tuple(base for base in problem.bases if base in own) for own in together.values()))
