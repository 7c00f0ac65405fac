"""Put works into months (thesis, section 3.2)."""

from collections import Counter
from collections.abc import Mapping
from datetime import date
from functools import cache, partial

from geo_scheduler.model import Allocation, MonthLoad, Plan, Problem, Travel, Work, days_between, month_end, month_of

from .demand import demands, is_programmed
from .hours import normal_minutes
from .reserves import updated_reserves

BACKLOG_MONTHS = 60


def make_plan(problem: Problem, travel: Travel) -> Plan:
    """Plan every work. Months are added past those asked for where a work or the horizon needs them."""
    allocations, months, reserves = [], [], []
    for base in problem.bases:
        planner = _BasePlanner(problem, base, demands(problem, travel, base))
        planner.fill_months()
        allocations += [Allocation(month, work, base, minutes) for (month, work), minutes in planner.placed.items()]
        months += planner.loads
        reserves += planner.reserves
    allocations.sort(key=lambda allocation: allocation.month)
    return Plan(tuple(allocations), tuple(sorted(months, key=lambda load: load.month)), tuple(reserves))


def capacity(problem: Problem, base: str, first: date, last: date) -> int:
    """Return the normal minutes of a base's teams between two days, less absences."""
    days = days_between(first, last)
    return sum(normal_minutes(team, day) for team in problem.teams_of(base) for day in days)


class _BasePlanner:
    def __init__(self, problem: Problem, base: str, demand: Mapping[str, list[int]]) -> None:
        self.problem, self.base = problem, base
        self.capacity = cache(partial(capacity, problem, base))
        self.reserves = updated_reserves(problem, base, demand)
        self.placed: Counter[tuple[date, str]] = Counter()
        self.waiting: dict[str, int] = {}
        self.loads: list[MonthLoad] = []
        for work in sorted((problem.works[name] for name in demand), key=lambda work: work.deadline):
            if any(phase.fixed_date for phase in work.phases):
                self._place_fixed(work, demand[work.name])
            else:
                self.waiting[work.name] = sum(demand[work.name])

    def _place_fixed(self, work: Work, demand: list[int]) -> None:
        """Phases go to the month of the first fixed date, and then to that of the latest one before them."""
        day = next(phase.fixed_date for phase in work.phases if phase.fixed_date)
        for phase, minutes in zip(work.phases, demand, strict=True):
            day = max(day, phase.fixed_date or day, self.problem.earliest_day(work))
            self.placed[month_of(day), work.name] += minutes

    def fill_months(self) -> None:
        settings = self.problem.settings
        month, asked = month_of(settings.start), month_of(settings.start, settings.planning_months - 1)
        last = max([asked, month_of(settings.schedule_until), *(month for month, _ in self.placed)])
        while month <= last or self._has_work_waiting(month):
            total = self.capacity(max(month, self.problem.first_day(self.base)), month_end(month))
            reserved = sum(reserve.minutes for reserve in self.reserves if reserve.month == month)
            self._fill(month, total - reserved - sum(self._known(month)))
            self.loads.append(MonthLoad(month, self.base, total, *self._known(month), reserved, month > asked))
            month = month_of(month, 1)

    def _has_work_waiting(self, month: date) -> bool:
        """Backlog that a base never has room for would add months without end."""
        in_reach = month < month_of(self.problem.settings.start, BACKLOG_MONTHS)
        return any(self.problem.works[name].due or in_reach for name in self.waiting)

    def _fill(self, month: date, free: int) -> None:
        """Take works by deadline. One that is due is forced in; any other takes only the room that there is."""
        end = month_end(month)
        for name, minutes in list(self.waiting.items()):
            work = self.problem.works[name]
            ready = self.problem.earliest_day(work)
            if ready > end:
                continue
            room = min(free, self.capacity(ready, end)) if free > 0 and ready > month else free
            taken = minutes if work.deadline <= end else min(minutes, max(0, room))
            if taken or not minutes:
                self.placed[month, name] += taken
                self.waiting[name] -= taken
                free -= taken
            if taken == minutes:
                del self.waiting[name]

    def _known(self, month: date) -> tuple[int, int]:
        """Return the month's programmed and forecast minutes."""
        placed = {name: minutes for (when, name), minutes in self.placed.items() if when == month}
        programmed = sum(m for name, m in placed.items() if is_programmed(self.problem, self.problem.works[name]))
        return programmed, sum(placed.values()) - programmed
