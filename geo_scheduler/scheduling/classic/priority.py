"""The order in which works are served (section 3.3.1), and the other rules that chapter 5 proposes."""

from datetime import date
from math import inf

from geo_scheduler.model import Case, Work
from geo_scheduler.planning.demand import phase_days


def in_priority_order(case: Case, base: str) -> list[Work]:
    """Order a base's works by planned month, then by importance, then by the priority rule."""
    month: dict[str, date] = {}
    for allocation in case.plan.allocations:
        month.setdefault(allocation.work, allocation.month)
    until = case.problem.settings.schedule_until
    works = [work for work in case.in_scope.values() if work.base == base]
    works = [work for work in works if work.due or month.get(work.name, date.max) <= until]  # backlog waits its turn
    return sorted(works, key=lambda w: (month.get(w.name, date.min), w.importance, _rank(case, w), w.deadline))


def _rank(case: Case, work: Work) -> float:
    settings, calendar = case.problem.settings, case.problem.bases[work.base].calendar
    trips = [(phase, case.travel.round_trip(work.base, work.site_of(phase))) for phase in work.phases]
    times = [phase.on_site + round_trip * phase_days(phase, round_trip, calendar) for phase, round_trip in trips]
    match settings.priority_rule:
        case "shortest-time":
            return times[0]
        case "least-remaining":
            return sum(times)
        case "critical-ratio" | "slack-per-operation" if not work.due:
            return inf
        case "critical-ratio" | "slack-per-operation" as rule:
            days = calendar.workdays_between(settings.start, work.deadline)
            available = sum(calendar.on(day).day_minutes for day in days)
            return available / sum(times) if rule == "critical-ratio" else (available - sum(times)) / len(times)
    return 0  # the thesis goes by deadline alone
