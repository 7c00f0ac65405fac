"""Trying one work with the optimiser, as if it had its teams to itself."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from datetime import date
from functools import lru_cache
from typing import Literal, Self, TypeAlias

from geo_scheduler.model import DAY, Case, Pin, Plan, Problem, Regions, ReserveWeek, Schedule, Team, Travel, Work

from ..fingerprint import digest
from .rules import holds_pin, is_done

Obstacle: TypeAlias = Literal["materials", "notice", "absences", "reserves"]
MINUTES_A_DAY_AT_WORST = 150  # on site, weekends and long drives included; it only sets how far a trial looks
SECOND_LOOK = 6  # times as far, where the work did not end within the first


@dataclass(frozen=True)
class Alone:
    """A work and all that bears on it but other works. It can be asked what would happen if something were lifted."""

    case: Case
    work: Work
    teams: tuple[Team, ...]
    pins: tuple[Pin, ...]
    reserve_weeks: tuple[ReserveWeek, ...]

    @classmethod
    def of(cls, case: Case, work: Work) -> Self:
        pins = tuple(pin for pin in case.problem.pins if pin.work == work.name)
        teams = tuple(_unlike_teams(case, work, pins))
        names = {team.name for team in teams}
        return cls(case, work, teams, pins, tuple(week for week in case.reserve_weeks if week.team in names))

    @property
    def first_day(self) -> date:
        return self.case.problem.first_day(self.work.base)

    @property
    def materials_arrive(self) -> date:
        return self.case.problem.earliest_day(self.work)

    @property
    def finish(self) -> date | None:
        """The soonest day on which it ends, or None if it cannot."""
        schedule = self.schedule()
        return max(piece.day for piece in schedule.pieces) if self._is_finished(schedule) else None

    def meets(self, phase: int, day: date) -> bool:
        """Whether a phase is done on its fixed or pinned day."""
        teams = next((pin.teams for pin in self.pins if (pin.phase, pin.day) == (phase, day)), ())
        return holds_pin(self.schedule(), self.work.name, phase, day, teams)

    def first_day_for(self, number: int) -> date | None:
        """Return the soonest day on which a phase could begin, were its own date not set."""
        *before, phase = self.up_to(number).work.phases
        notice = 0 if phase.fixed_date else phase.notice_days
        undated = replace(phase, fixed_date=None, notice_days=notice, outage=phase.kept_whole)
        pins = tuple(pin for pin in self.pins if pin.phase < number)
        freed = replace(self, work=replace(self.work, phases=(*before, undated)), pins=pins)
        return min((piece.day for piece in freed.schedule().pieces if piece.phase == number), default=None)

    def up_to(self, number: int) -> Self:
        """Return it without the phases after one."""
        work = replace(self.work, phases=tuple(phase for phase in self.work.phases if phase.number <= number))
        return replace(self, work=work, pins=tuple(pin for pin in self.pins if pin.phase <= number))

    def with_materials_on(self, day: date | None) -> Self:
        return replace(self, work=replace(self.work, materials_date=day))

    def without(self, obstacle: Obstacle) -> Self:
        if obstacle == "materials":
            return self.with_materials_on(None)
        if obstacle == "notice":
            phases = tuple(replace(phase, notice_days=0) for phase in self.work.phases)
            return replace(self, work=replace(self.work, phases=phases))
        if obstacle == "absences":
            return replace(self, teams=tuple(replace(team, absent=frozenset()) for team in self.teams))
        return replace(self, reserve_weeks=())

    def absent_days(self, until: date) -> list[date]:
        """Return the days up to one on which some team that could do it is absent."""
        return sorted({day for team in self.teams for day in team.absent if self.first_day <= day <= until})

    def obstacle_to(self, goal: Callable[[Self], bool], until: date) -> Obstacle | None:
        """Return what keeps it from a goal that falls due on `until`, or None if lifting everything would not do.

        Where no one thing is enough, it is the last that had to be lifted.
        """
        present = list(self._obstacles(until))
        for obstacle in present:
            if goal(self.without(obstacle)):
                return obstacle
        lifted = self
        for obstacle in reversed(present):
            lifted = lifted.without(obstacle)
            if goal(lifted):
                return obstacle
        return None

    def _obstacles(self, until: date) -> Iterator[Obstacle]:
        if self.materials_arrive > self.first_day:
            yield "materials"
        if any(phase.notice_days and not phase.fixed_date for phase in self.work.phases):
            yield "notice"
        if self.absent_days(until):
            yield "absences"
        if any(min(week.days) <= until for week in self.reserve_weeks):
            yield "reserves"

    def schedule(self) -> Schedule:
        """Return its pieces, as early as they can be. The days are kept few, since the time goes by their number."""
        problem = self.case.problem
        dates = [phase.fixed_date or problem.earliest_day(self.work, phase) for phase in self.work.phases]
        last_date = max([self.materials_arrive, *dates, *(pin.day for pin in self.pins)])
        days = 7 + sum(1 + phase.on_site // MINUTES_A_DAY_AT_WORST for phase in self.work.phases)
        schedule = self._until(last_date + days * DAY)
        if self._is_finished(schedule):
            return schedule
        everyone_back = max([last_date, *self.absent_days(last_date + 366 * DAY)])
        return self._until(everyone_back + SECOND_LOOK * days * DAY)

    def _is_finished(self, schedule: Schedule) -> bool:
        return all(is_done(phase, schedule.pieces) for phase in self.work.phases)

    def _until(self, until: date) -> Schedule:
        whole = self.case.problem
        work = replace(self.work, deadline=self.first_day - DAY)  # so that every day counts
        settings = replace(whole.settings, start=self.first_day, schedule_until=until, types={})
        teams = {team.name: team for team in self.teams}
        problem = Problem(settings, {work.base: whole.bases[work.base]}, teams, {work.name: work}, pins=self.pins)
        sites = (work.base, work.name)
        weeks = tuple(
            week for week in self.reserve_weeks if self.first_day <= min(week.days) and max(week.days) <= until
        )
        travel = Travel(sites, self.case.travel.among(sites).astype("float32"))
        case = Case(problem, travel, Regions(), Plan(), weeks)
        return _tried(_Question(digest(case), case))


def _unlike_teams(case: Case, work: Work, pins: tuple[Pin, ...]) -> Iterator[Team]:
    """Yield the teams that may do a work, but of those with the same days no more than it can use."""
    named = {*work.crew, *(team for pin in pins for team in pin.teams)}
    reserves = defaultdict(list)
    for week in case.reserve_weeks:
        reserves[week.team].append((week.days, week.minutes))
    alike: dict[object, int] = defaultdict(int)
    for team in case.problem.teams_for(work):
        days = (team.calendar, team.absent, tuple(reserves[team.name]))
        alike[days] += 1
        if team.name in named or alike[days] <= work.crew_size:
            yield team


@dataclass(frozen=True)
class _Question:
    key: str
    case: Case = field(compare=False)


@lru_cache(maxsize=4096)
def _tried(question: _Question) -> Schedule:
    """Every review of a schedule asks much the same, so the answers are kept."""
    from ..optimise import first_solution

    return first_solution(question.case)
