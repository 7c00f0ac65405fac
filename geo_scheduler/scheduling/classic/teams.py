"""Give each week's parts to teams, by region and proximity (section 3.3.3, steps 22 to 97)."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date
from itertools import groupby

from geo_scheduler.model import DAY, Case, Team, days_between
from geo_scheduler.model.geography import FAR, SAME

from .parts import Part, able_teams

Queues = list[dict[str, list[Part]]]  # for each week, each team's parts in order
Crews = dict[str, dict[int, str]]  # each work's teams, by role


def assign_teams(case: Case, base: str, groups: dict[date, list[Part]]) -> tuple[Queues, Crews]:
    assigner = _Assigner(case, base, [part for group in groups.values() for part in group])
    return [assigner.assign_week(week, parts) for week, parts in groups.items()], assigner.crews


class _Assigner:
    def __init__(self, case: Case, base: str, parts: list[Part]) -> None:
        self.case, self.teams = case, case.problem.teams_of(base)
        of_work = defaultdict(list)
        for part in parts:
            of_work[part.work.name].append(part)
        self.able = {work: able_teams(case, own) for work, own in of_work.items()}
        self.crews: Crews = {work: dict(enumerate(own[0].work.crew, 1)) for work, own in of_work.items()}
        self.regions = list(dict.fromkeys([*case.regions.proximity, *map(self._region, parts)]))
        self.free = {team.name: 0 for team in self.teams}
        self.alike: dict[object, list[Team]] = defaultdict(list)  # in their days
        for team in self.teams:
            self.alike[team.calendar, team.absent].append(team)
        self.last_region: dict[str, str] = {}
        self.queues: dict[str, list[Part]] = {}

    def _region(self, part: Part) -> str:
        """A work keeps its teams, so all its parts go by the region of its first site."""
        return self.case.regions.of_site.get(part.work.sites[0], "")

    def assign_week(self, sunday: date, parts: list[Part]) -> dict[str, list[Part]]:
        settings = self.case.problem.settings
        days = days_between(max(sunday, settings.start), min(sunday + 6 * DAY, settings.schedule_until))
        for alike in self.alike.values():
            minutes = sum(alike[0].calendar.on(day).day_minutes for day in days if alike[0].works_on(day))
            for team in alike:  # free hours carry over from the week before
                self.free[team.name] += minutes
        self.queues = {team.name: [] for team in self.teams}
        waiting: dict[str, list[Part]] = {region: [] for region in self.regions}
        touched = set()
        for part in sorted(parts, key=lambda part: self.regions.index(self._region(part))):
            if known := self.crews[part.work.name].get(part.role):
                self._give(known, [part])
                touched.add(self._region(part))
            else:
                waiting[self._region(part)].append(part)
        unfit: dict[str, set[str]] = defaultdict(set)
        while busy := [region for region, own in waiting.items() if own]:
            untouched = [region for region in busy if region not in touched]
            region = max(untouched or busy, key=lambda region: _minutes(waiting[region]))
            if len(unfit[region]) == len(self.teams):
                unfit[region].clear()
            if self._fill(self._choose_team(region, unfit[region]), waiting[region], unfit[region]):
                touched.add(region)
        return self.queues

    def _choose_team(self, region: str, unfit: set[str]) -> str:
        """Take the freest team last in this region, else in a near one, else a far one; overloaded teams last."""
        distances = self.case.regions.proximity.get(region, {})
        nearest = sorted(self.regions, key=lambda other: SAME if other == region else distances.get(other, FAR))

        def rank(team: str) -> tuple[bool, int, int]:
            return self.free[team] <= 0, nearest.index(self.last_region.get(team, nearest[0])), -self.free[team]

        return min((team for team in self.free if team not in unfit), key=rank)

    def _fill(self, team: str, waiting: list[Part], unfit: set[str]) -> bool:
        """Give the team a role in one work after another, until it is full. Return whether it took any.

        A work that does not fit is passed over, unless it is the first or the last that waits.
        """
        took = refused = False
        for work, of_work in groupby(list(waiting), lambda part: part.work.name):
            parts = list(of_work)
            if refused := team in self.crews[work].values() or team not in self.able[work]:
                continue
            role = min(part.role for part in parts)
            own = [part for part in waiting if part.work.name == work and part.role == role]
            fits = self.free[team] > _minutes(own)
            if fits or work in (waiting[0].work.name, waiting[-1].work.name):
                self._give(team, own)
                self.crews[work][role], took = team, True
                waiting[:] = [part for part in waiting if part not in own]
                unfit.clear()
                if not fits:
                    break
        if refused or not took:
            unfit.add(team)
        return took

    def _give(self, team: str, parts: list[Part]) -> None:
        self.queues[team] += parts
        self.free[team] -= _minutes(parts)
        if parts[0].role == 1 or team not in self.last_region:
            self.last_region[team] = self._region(parts[0])


def _minutes(parts: Iterable[Part]) -> int:
    return sum(part.minutes for part in parts)
