"""Trying one work with the optimiser, as if it had its teams to itself."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from datetime import date
from functools import lru_cache
from typing import Literal, Self, TypeAlias

from geo_scheduler.model import (
    DAY,
    Case,
    Equipment,
    Phase,
    Pin,
    Plan,
    Problem,
    Promise,
    Regions,
    ReserveWeek,
    Schedule,
    Team,
    Travel,
    Work,
    days_between,
)
from geo_scheduler.model.clock_changes import MINUTE

from ..fingerprint import digest
from .deadlines import Finish
from .rules import holds_pin, is_done, keeps_promise, open_promises
from .rules.equipment import far_machines_of

Obstacle: TypeAlias = Literal[
    "materials", "wait", "notice", "absences", "rest", "reserves", "equipment", "outage_group"
]
MINUTES_A_DAY_AT_WORST = 150  # on site, weekends and long drives included; it only sets how far a trial looks
SECOND_LOOK = 6  # times as far, where the work did not end within the first


@dataclass(frozen=True)
class Alone:
    """A work and all that bears on it but other works. It can be asked what would happen if something were lifted.

    It follows no work and shares its outages with none: `Chains` adds what those would ask of it.
    """

    case: Case
    work: Work
    teams: tuple[Team, ...]
    pins: tuple[Pin, ...]
    reserve_weeks: tuple[ReserveWeek, ...]
    promises: tuple[Promise, ...]

    @classmethod
    def of(cls, case: Case, work: Work) -> Self:
        work = _unlinked(case, work)
        numbers = {phase.number for phase in work.phases}
        pins = tuple(pin for pin in case.problem.pins if pin.work == work.name and pin.phase in numbers)
        teams = tuple(_unlike_teams(case, work, pins))
        names = {team.name for team in teams}
        weeks = tuple(week for week in case.reserve_weeks if week.team in names)
        return cls(case, work, teams, pins, weeks, tuple(open_promises(case, work)))

    @property
    def first_day(self) -> date:
        return self.case.problem.first_day(self.work.base)

    @property
    def materials_arrive(self) -> date:
        return self.case.problem.earliest_day(self.work)

    @property
    def far_machines(self) -> tuple[Equipment, ...]:
        """The machines that come to it from another base. No others can hinder a work that has them to itself."""
        kinds = (kind for phase in self.work.phases for kind in far_machines_of(self.case, self.work, phase))
        return tuple(dict.fromkeys(kinds))

    @property
    def finish(self) -> Finish | None:
        """Its end, on the soonest day, or None if it cannot end."""
        return self._finish_of(self.schedule())

    def is_in_time(self, limit: date) -> bool:
        """Whether it can end by a day, and by its deadline. The soonest day may not have the soonest hour."""
        finish = self.finish
        if finish and finish.day <= limit and finish.days_late(self.work):
            finish = self._finish_of(self._until(limit, self.work))
        return finish is not None and finish.is_by(limit, self.work)

    def meets(self, phase: int, day: date) -> bool:
        """Whether a phase is done on its fixed or pinned day, and within what was announced for that day."""
        teams = next((pin.teams for pin in self.pins if (pin.phase, pin.day) == (phase, day)), ())
        promises = [promise for promise in self.promises if (promise.phase, promise.day) == (phase, day)]
        schedule = self.schedule()
        is_as_announced = all(keeps_promise(schedule, promise) for promise in promises)
        return is_as_announced and holds_pin(schedule, self.work.name, phase, day, teams)

    def first_day_for(self, number: int) -> date | None:
        """Return the soonest day on which a phase could begin, were its own date not set."""
        *before, phase = self.up_to(number).work.phases
        notice = 0 if phase.fixed_date else phase.notice_days
        undated = replace(phase, fixed_date=None, notice_days=notice, outage=phase.kept_whole)
        freed = replace(self.up_to(number - 1), work=replace(self.work, phases=(*before, undated)))
        return min((piece.day for piece in freed.schedule().pieces if piece.phase == number), default=None)

    def up_to(self, number: int) -> Self:
        """Return it without the phases after one."""
        work = replace(self.work, phases=tuple(phase for phase in self.work.phases if phase.number <= number))
        pins = tuple(pin for pin in self.pins if pin.phase <= number)
        promises = tuple(promise for promise in self.promises if promise.phase <= number)
        return replace(self, work=work, pins=pins, promises=promises)

    def with_materials_on(self, day: date | None) -> Self:
        return replace(self, work=replace(self.work, materials_date=day, materials_time=None))

    def starting_from(self, day: date, time: int | None) -> Self:
        """Return it held back until a moment, which binds a work just as its materials' arrival does."""
        if (day, time or 0) <= (self.work.materials_date or date.min, self.work.materials_time or 0):
            return self
        return replace(self, work=replace(self.work, materials_date=day, materials_time=time))

    def with_phase_from(self, number: int, day: date) -> Self:
        def held(phase: Phase) -> Phase:
            return replace(phase, not_before=max(day, phase.not_before or day)) if phase.number == number else phase

        return self._with_phases(held)

    def _with_phases(self, change: Callable[[Phase], Phase]) -> Self:
        return replace(self, work=replace(self.work, phases=tuple(map(change, self.work.phases))))

    def without(self, obstacle: Obstacle) -> Self:
        if obstacle == "materials":
            return self.with_materials_on(None)
        if obstacle == "notice":
            return self._with_phases(lambda phase: replace(phase, notice_days=0))
        if obstacle == "wait":
            return self._with_phases(lambda phase: replace(phase, wait_days=0, not_before=None))
        if obstacle == "equipment":
            return self._with_phases(lambda phase: replace(phase, equipment=()))
        if obstacle == "outage_group":
            return self._with_phases(lambda phase: replace(phase, outage_group=""))
        if obstacle == "absences":
            return replace(
                self, teams=tuple(replace(team, absent=frozenset(), part_absences=()) for team in self.teams)
            )
        if obstacle == "rest":
            return replace(self, teams=tuple(map(_tireless, self.teams)), case=replace(self.case, last_duties={}))
        return replace(self, reserve_weeks=())

    def absent_days(self, until: date) -> list[date]:
        """Return the days up to one on which some team that could do it is absent, for all or part of the day."""
        days = {day for team in self.teams for day in absent_days(team)}
        return sorted(day for day in days if self.first_day <= day <= until)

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
        if self.materials_arrive > self.first_day or self.work.materials_time is not None:
            yield "materials"
        if any(phase.wait_days or (phase.not_before or date.min) > self.first_day for phase in self.work.phases):
            yield "wait"
        if any(phase.notice_days and not phase.fixed_date for phase in self.work.phases):
            yield "notice"
        if self.absent_days(until + DAY):  # a night's work runs into the next day
            yield "absences"
        if any(team != _tireless(team) or team.name in self.case.last_duties for team in self.teams):
            yield "rest"
        if any(min(week.days) <= until for week in self.reserve_weeks):
            yield "reserves"
        if self.far_machines:
            yield "equipment"
        if any(phase.outage_group for phase in self.work.phases):
            yield "outage_group"

    def schedule(self) -> Schedule:
        """Return its pieces, as early as they can be. The days are kept few, since the time goes by their number."""
        problem = self.case.problem
        dates = [phase.fixed_date or problem.earliest_day(self.work, phase) for phase in self.work.phases]
        last_date = max(
            [self.materials_arrive, *dates, *(told.day for told in self.promises), *(pin.day for pin in self.pins)]
        )
        days = 7 + sum(1 + phase.on_site // MINUTES_A_DAY_AT_WORST for phase in self.work.phases)
        last_date += sum(phase.wait_days for phase in self.work.phases) * DAY
        overdue = replace(self.work, deadline=self.first_day - DAY, deadline_time=None)  # so that every day counts
        schedule = self._until(last_date + days * DAY, overdue)
        if self._finish_of(schedule):
            return schedule
        everyone_back = max([last_date, *self.absent_days(last_date + 366 * DAY)])
        return self._until(everyone_back + SECOND_LOOK * days * DAY, overdue)

    def _finish_of(self, schedule: Schedule) -> Finish | None:
        is_finished = all(is_done(phase, schedule.pieces) for phase in self.work.phases)
        return Finish.of(schedule.pieces) if is_finished else None

    def _until(self, until: date, work: Work) -> Schedule:
        whole = self.case.problem
        settings = replace(whole.settings, start=self.first_day, schedule_until=until, types={})
        teams = {team.name: team for team in self.teams}
        machines = self.far_machines
        bases = {name: whole.bases[name] for name in (work.base, *(kind.base for kind in machines))}
        problem = Problem(
            settings, bases, teams, {work.name: work}, pins=self.pins, promises=self.promises, equipment=machines
        )
        sites = tuple(dict.fromkeys([*bases, work.name, *work.sites]))
        weeks = tuple(
            week for week in self.reserve_weeks if self.first_day <= min(week.days) and max(week.days) <= until
        )
        travel = Travel(sites, self.case.travel.among(sites).astype("float32"))
        duties = {name: duty for name, duty in self.case.last_duties.items() if name in teams}
        case = Case(problem, travel, Regions(), Plan(), weeks, last_duties=duties)
        return _tried(_Question(digest(case), case))


def absent_days(team: Team) -> set[date]:
    """Return the days of which a team is away for all or part."""
    parts = (days_between(start.date(), (end - MINUTE).date()) for start, end in team.part_absences)
    return {*team.absent, *(day for days in parts for day in days)}


def _unlinked(case: Case, work: Work) -> Work:
    """Return a work without its predecessors and the wait after them, and with only its machines from afar."""
    if not work.after and not any(phase.equipment or phase.wait_days for phase in work.phases):
        return work
    phases = []
    for n, phase in enumerate(work.phases):
        from_afar = tuple(kind.name for kind in far_machines_of(case, work, phase))
        phases.append(replace(phase, equipment=from_afar, wait_days=phase.wait_days if n else 0))
    return replace(work, phases=tuple(phases), after=())


def _tireless(team: Team) -> Team:
    return replace(team, calendar=replace(team.calendar, rest_minutes=0, max_days_running=0))


def _unlike_teams(case: Case, work: Work, pins: tuple[Pin, ...]) -> Iterator[Team]:
    """Yield the teams that may do a work, but of those with the same days no more than it can use."""
    named = {*work.crew, *(team for pin in pins for team in pin.teams)}
    reserves = defaultdict(list)
    for week in case.reserve_weeks:
        reserves[week.team].append((week.days, week.minutes, week.shares))
    alike: dict[object, int] = defaultdict(int)
    for team in case.problem.teams_for(work):
        away = (team.absent, team.part_absences, case.last_duties.get(team.name))
        days = (team.calendar, away, tuple(reserves[team.name]))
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
