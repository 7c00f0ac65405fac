"""The checker's verdict on a few changed days, by the same rules as a review but quick enough to ask for each day."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property

from geo_scheduler.model import DAY, Breach, Case, Piece, ReserveWeek, Schedule, TeamDay

from . import rules
from .days import team_day, team_days
from .duty import Visit, duty_of
from .review import notice_given
from .roster import REST_REACHES, Roster
from .rules import dates, equipment, hours, reserves, rest, shared_outages

TeamAndDay = tuple[str, date]
Stops = Mapping[TeamAndDay, Sequence[Piece]]


@dataclass(frozen=True)
class _AmendedRoster(Roster):
    """It is handed its visits, since gathering them from every duty would cost more than the check itself."""

    known_visits: dict[Piece, Visit] = field(default_factory=dict)

    @cached_property
    def visits(self) -> dict[Piece, Visit]:
        return self.known_visits


class SpotCheck:
    """For the `case` that is left and its `schedule`. Notice is not judged, since that depends on what was told."""

    def __init__(self, case: Case, schedule: Schedule) -> None:
        self.case = notice_given(case)
        self.days = {(day.team, day.day): day for day in team_days(case, schedule)}
        self.roster = Roster.of(case, list(self.days.values()))
        self.followers = defaultdict(list)
        for work in case.problem.works.values():
            for earlier in work.after:
                self.followers[earlier].append(work.name)
        self.machine_users = [name for name, work in case.problem.works.items() if self._has_machines(name)]

    def days_after(self, changed: Stops) -> dict[TeamAndDay, TeamDay]:
        """Return the changed days, with their driving and overtime."""
        teams = self.case.problem.teams
        return {key: team_day(self.case, teams[key[0]], key[1], own, self.reserve(key)) for key, own in changed.items()}

    def reserve(self, key: TeamAndDay) -> int:
        return self.days[key].reserve if key in self.days else 0

    def breaches(
        self, days: Mapping[TeamAndDay, TeamDay], by_work: Mapping[str, Sequence[Piece]], works: Collection[str]
    ) -> Iterator[Breach]:
        """Yield what is broken on these `days`, and by these `works` or their followers. Pins are not judged."""
        case, problem = self.case, self.case.problem
        roster = self._roster_with(days)
        judged = [*works, *(follower for name in works for follower in self.followers.get(name, ()))]
        judged = [name for name in dict.fromkeys(judged) if by_work.get(name)]
        needed = {*judged, *(stop.work for day in days.values() for stop in day.stops)}
        needed.update(earlier for name in judged for earlier in problem.works[name].after)
        schedule = _schedule_of(by_work, needed)
        for name in judged:
            yield from rules.of_work(case, schedule, roster, problem.works[name])
            for promise in dates.open_promises(case, problem.works[name]):
                if not dates.keeps_promise(schedule, promise):
                    yield dates.broken_promise(schedule, promise)
        for key, day in days.items():
            yield from hours.within_load(case, day)
            if key in roster.duties:
                yield from rules.of_duty(case, schedule, roster, roster.duties[key])
                yield from self._of_the_days_after(roster, *key)
        yield from self._of_what_is_shared(roster, by_work, works)
        yield from self._of_reserves(days)

    def _roster_with(self, days: Mapping[TeamAndDay, TeamDay]) -> Roster:
        duties = dict(self.roster.duties)
        visits = dict(self.roster.visits)
        for (team, day), changed in days.items():
            duties.pop((team, day), None)
            if changed.stops:
                duty = duties[team, day] = duty_of(self.case, self.case.problem.teams[team], day, changed.stops)
                visits.update((visit.piece, visit) for visit in duty.visits)
        return _AmendedRoster(self.case, duties, visits)

    def _of_the_days_after(self, roster: Roster, team: str, day: date) -> Iterator[Breach]:
        """A later return cuts into the next day's rest, and a new day may join two runs of days."""
        for n in range(1, REST_REACHES + 1):
            if duty := roster.duties.get((team, day + n * DAY)):
                yield from rest.rested(roster, duty)
        while (team, day + DAY) in roster.duties:
            day += DAY
        yield from rest.days_running(roster, roster.duties[team, day])

    def _of_what_is_shared(
        self, roster: Roster, by_work: Mapping[str, Sequence[Piece]], works: Collection[str]
    ) -> Iterator[Breach]:
        problem = self.case.problem
        groups = {phase.outage_group for name in works for phase in problem.works[name].phases}
        if members := {work.name for group in groups for work, _ in problem.outage_groups.get(group, ())}:
            yield from shared_outages.in_one_window(self.case, _schedule_of(by_work, members))
        if own := [piece for name in works if self._has_machines(name) for piece in by_work.get(name, ())]:
            near = {piece.day + n * DAY for piece in own for n in (-1, 0, 1)}
            uses = (piece for name in self.machine_users for piece in by_work.get(name, ()) if piece.day in near)
            yield from equipment.enough_machines(roster, Schedule(tuple(uses)))

    def _has_machines(self, name: str) -> bool:
        return any(phase.equipment for phase in self.case.problem.works[name].phases)

    def _of_reserves(self, days: Mapping[TeamAndDay, TeamDay]) -> Iterator[Breach]:
        """No reserve is moved, but a fixed phase that leaves a day no longer excuses that day from holding it."""
        weeks = dict.fromkeys(self._weeks[key] for key in days if key in self._weeks)
        keys = [(week.team, day) for week in weeks for day in week.days]
        own = [day for key in keys if (day := days.get(key) or self.days.get(key))]
        if weeks:
            yield from reserves.held(replace(self.case, reserve_weeks=tuple(weeks)), Schedule(), own)

    @cached_property
    def _weeks(self) -> dict[TeamAndDay, ReserveWeek]:
        return {(week.team, day): week for week in self.case.reserve_weeks for day in week.days}


def _schedule_of(by_work: Mapping[str, Sequence[Piece]], works: Collection[str]) -> Schedule:
    return Schedule(tuple(piece for name in works for piece in by_work.get(name, ())))
