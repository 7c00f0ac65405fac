"""A schedule's measures."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import date
from itertools import pairwise
from statistics import fmean

from geo_scheduler.model import DAY, SHORT_PHASE, Case, Figures, Phase, Schedule, TeamDay, Work
from geo_scheduler.model.schedule import schedule_of
from geo_scheduler.planning.months import capacity

from .deadlines import Finish
from .missed_dates import missed_dates
from .outage_windows import outage_windows
from .roster import Roster

LEFT_OPEN_AFTER = 2  # working days with nothing done, between two pieces of a phase


def figures(
    case: Case,
    ahead: Case,
    whole: Schedule,
    future: Schedule,
    days: Sequence[TeamDay],
    due: Sequence[Work],
    finishes: Mapping[str, Finish],
    broken: int,
) -> Figures:
    """`days` are those that count, and `due` the works that are to be on time or late."""
    problem = case.problem
    start = problem.settings.start
    until = problem.settings.schedule_until
    lateness = [finishes.get(work.name, Finish(until + DAY)).days_late(work) for work in due]
    leads = [(finishes[n].day - min(p.day for p in own)).days + 1 for n, own in whole.by_work.items() if n in finishes]
    undone = sum(
        sum(p.on_site * p.teams for p in work.phases) - sum(p.minutes * len(p.teams) for p in future.by_work.get(n, ()))
        for n, work in ahead.problem.works.items()
        if n not in finishes and work.due and (n in ahead.in_scope or work.deadline <= until)
    )
    driving = sum(day.driving for day in days)
    overtime = sum(day.overtime for day in days)
    normal = sum(capacity(problem, base, problem.first_day(base), until) for base in problem.bases)
    split = _split_phases(case, days)
    return Figures(
        works_due=len(due),
        works_on_time=lateness.count(0),
        works_finished=len(finishes),
        days_late=sum(lateness),
        fixed_missed=sum(len(missed_dates(ahead, future, work)) for work in ahead.in_scope.values()),
        rules_broken=broken,
        work_hours=round(sum(day.working for day in days) / 60, 1),
        unscheduled_hours=round(undone / 60, 1),
        travel_hours=round(driving / 60, 1),
        overtime_hours=round(overtime / 60, 1),
        score=round((driving + overtime) / 60, 1),
        longest_day_hours=round(max((day.load for day in days), default=0) / 60, 1),
        mean_lead_days=round(fmean(leads or [0]), 1),
        utilisation=round(sum(day.load - day.overtime for day in days if day.day >= start) / max(1, normal), 3),
        customer_hours=round((_customer_minutes(case, days) + _shared_customer_minutes(case, days)) / 60, 1),
        short_phases_split=sum(not phase.kept_whole and phase.on_site <= SHORT_PHASE for _, phase, _ in split),
        phases_left_open=sum(_is_left_open(case, work, dates) for work, _, dates in split),
    )


def _customer_minutes(case: Case, days: Sequence[TeamDay]) -> int:
    """Customers wait through a break, so an outage counts by the real clock. A shared one is counted apart."""
    customers = {
        (work.name, phase.number): phase.customers
        for work in case.problem.works.values()
        for phase in work.phases
        if phase.outage and phase.customers and not phase.outage_group
    }
    with_outage = [day for day in days if any((stop.work, stop.phase) in customers for stop in day.stops)]
    visits = Roster.of(case, with_outage).visits
    total = 0
    for stop in {stop for day in with_outage for stop in day.stops}:
        minutes = visits[stop].end - visits[stop].start if stop in visits else stop.minutes
        total += minutes * customers.get((stop.work, stop.phase), 0)
    return total


def _shared_customer_minutes(case: Case, days: Sequence[TeamDay]) -> int:
    """A shared outage's customers are counted once, from its first start to its last end."""
    groups = case.problem.outage_groups
    if not groups:
        return 0
    roster = Roster.of(case, days)
    total = 0
    for window in outage_windows(case, schedule_of(days)):
        members = groups[window.group]
        customers = max((phase.customers for work, phase in members if work.status in ("open", "done")), default=0)
        total += customers * window.minutes(roster)
    return total


def _split_phases(case: Case, days: Sequence[TeamDay]) -> list[tuple[Work, Phase, list[date]]]:
    """Return the phases that are in several pieces, with each piece's date."""
    dates = defaultdict(list)
    for stop in dict.fromkeys(stop for day in days for stop in day.stops):
        dates[stop.work, stop.phase].append(stop.day)
    works = case.problem.works
    return [(works[name], works[name].phase(number), own) for (name, number), own in dates.items() if len(own) > 1]


def _is_left_open(case: Case, work: Work, dates: Sequence[date]) -> bool:
    calendar = case.problem.bases[work.base].calendar
    return any(len(calendar.workdays_between(a + DAY, b - DAY)) > LEFT_OPEN_AFTER for a, b in pairwise(dates))
