"""Put works into months (thesis, section 3.2). The bases go month by month together, since links may join them."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from datetime import date
from functools import cache, partial

from geo_scheduler.model import Allocation, MonthLoad, Plan, Problem, Travel, Work, days_between, month_end, month_of
from geo_scheduler.model.works import NO_DEADLINE

from .covers import covers
from .demand import demands, is_programmed
from .hours import normal_minutes
from .plan_steps import Step, linked_steps, linked_works
from .reserves import updated_reserves

BACKLOG_MONTHS = 60


def make_plan(problem: Problem, travel: Travel) -> Plan:
    """Plan every work. Months are added past those asked for where a work or the horizon needs them."""
    planner = _Planner(problem, travel)
    planner.fill_months()
    bases = planner.bases.values()
    placed = (Allocation(month, work, one.base, n) for one in bases for (month, work), n in one.placed.items())
    allocations = tuple(sorted(placed, key=lambda allocation: allocation.month))
    months = tuple(sorted((load for one in bases for load in one.loads), key=lambda load: load.month))
    reserves = tuple(reserve for one in bases for reserve in one.reserves)
    return Plan(allocations, months, reserves, tuple(covers(problem, travel, allocations, months)))


def capacity(problem: Problem, base: str, first: date, last: date) -> int:
    """Return the normal minutes of a base's teams between two days, less absences."""
    return sum(capacity_by_day(problem, base, first, last).values())


def capacity_by_day(problem: Problem, base: str, first: date, last: date) -> dict[date, int]:
    alike = defaultdict(list)
    for team in problem.teams_of(base):
        alike[team.calendar, team.absent, team.part_absences].append(team)
    return {
        day: sum(len(teams) * normal_minutes(teams[0], day) for teams in alike.values())
        for day in days_between(first, last)
    }


class _Planner:
    def __init__(self, problem: Problem, travel: Travel) -> None:
        self.problem = problem
        self.bases = {base: _BaseMonths(problem, base, demands(problem, travel, base)) for base in problem.bases}
        demand = {name: minutes for one in self.bases.values() for name, minutes in one.demand.items()}
        linked = linked_works(problem)
        steps = []
        for work in sorted((problem.works[name] for name in demand), key=lambda work: work.deadline):
            if work.name in linked:
                continue
            if any(phase.fixed_date for phase in work.phases):
                self.bases[work.base].place_fixed(work)
            else:
                steps.append(Step({work.name: sum(demand[work.name])}, problem.earliest_day(work), work.deadline))
        self.steps = sorted([*steps, *linked_steps(problem, linked, demand)], key=lambda step: step.deadline)

    def fill_months(self) -> None:
        month = month_of(self.problem.settings.start)
        while planning := self._bases_planning(month):
            for one in planning:
                one.open(month)
            for step in self._steps_in_reach(month):
                self._place(step, month)
            for one in planning:
                one.close(month)
            self.steps = [step for step in self.steps if step.last_month is None]
            month = month_of(month, 1)

    def _bases_planning(self, month: date) -> list["_BaseMonths"]:
        """Backlog that a base never has room for would add months without end."""
        takes_backlog = month < month_of(self.problem.settings.start, BACKLOG_MONTHS)
        waiting = (step for step in self.steps if takes_backlog or step.deadline < NO_DEADLINE)
        busy = {self.problem.works[name].base for step in waiting for name in step.waiting}
        return [one for base, one in self.bases.items() if base in busy or month <= one.last_month]

    def _steps_in_reach(self, month: date) -> Iterable[Step]:
        return (step for step in self.steps if all(self._base_of(name).month == month for name in step.waiting))

    def _base_of(self, work: str) -> "_BaseMonths":
        return self.bases[self.problem.works[work].base]

    def _place(self, step: Step, month: date) -> None:
        """A step that is due is forced in; any other takes only the room that there is."""
        ready = step.ready
        if ready is None or ready > month_end(month):
            return
        is_due = step.deadline <= month_end(month)
        if step.is_whole and not is_due and not self._fits(step, ready):
            return
        for name, minutes in step.waiting.items():
            base = self._base_of(name)
            taken = minutes if is_due or step.is_whole else min(minutes, base.room_from(ready))
            if taken or not minutes:
                base.take(name, taken)
                step.waiting[name] -= taken
        if not any(step.waiting.values()):
            step.finish_in(month)

    def _fits(self, step: Step, ready: date) -> bool:
        needed = Counter[_BaseMonths]()
        for name, minutes in step.waiting.items():
            needed[self._base_of(name)] += minutes
        return all(minutes <= base.room_from(ready) for base, minutes in needed.items())


class _BaseMonths:
    """One base's months. `month` is the one being filled, and `free` is what is left of it."""

    def __init__(self, problem: Problem, base: str, demand: Mapping[str, list[int]]) -> None:
        settings = problem.settings
        self.problem = problem
        self.base = base
        self.demand = demand
        self.capacity = cache(partial(capacity, problem, base))
        self.reserves = updated_reserves(problem, base, demand)
        self.placed: Counter[tuple[date, str]] = Counter()
        self.loads: list[MonthLoad] = []
        self.last_asked = month_of(settings.start, settings.planning_months - 1)
        self.last_month = max(self.last_asked, month_of(settings.schedule_until))  # it has a load even if idle
        self.month = date.min
        self.free = 0

    def place_fixed(self, work: Work) -> None:
        """Phases go to the month of the first fixed date, and then to that of the latest one before them."""
        day = next(phase.fixed_date for phase in work.phases if phase.fixed_date)
        for phase, minutes in zip(work.phases, self.demand[work.name], strict=True):
            day = max(day, phase.fixed_date or day, self.problem.earliest_day(work))
            self.placed[month_of(day), work.name] += minutes
        self.last_month = max(self.last_month, month_of(day))

    def open(self, month: date) -> None:
        self.month = month
        self.free = self._load(month).net

    def room_from(self, ready: date) -> int:
        if self.free > 0 and ready > self.month:
            return min(self.free, self.capacity(ready, month_end(self.month)))
        return max(0, self.free)

    def take(self, work: str, minutes: int) -> None:
        self.placed[self.month, work] += minutes
        self.free -= minutes

    def close(self, month: date) -> None:
        self.loads.append(self._load(month))

    def _load(self, month: date) -> MonthLoad:
        total = self.capacity(max(month, self.problem.first_day(self.base)), month_end(month))
        reserved = sum(reserve.minutes for reserve in self.reserves if reserve.month == month)
        placed = {name: minutes for (when, name), minutes in self.placed.items() if when == month}
        programmed = sum(m for name, m in placed.items() if is_programmed(self.problem, self.problem.works[name]))
        forecast = sum(placed.values()) - programmed
        return MonthLoad(month, self.base, total, programmed, forecast, reserved, month > self.last_asked)
