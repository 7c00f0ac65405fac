"""A quick way to tell that a work is in no danger, which saves trying it with the optimiser."""

from geo_scheduler.model import DAY, Work, days_between

from .alone import absent_days
from .chains import Chains
from .rules.equipment import far_machines_of

AMPLE = 3  # times the days that a work's hours and drives come to


def has_ample_time(chains: Chains, work: Work) -> bool:
    """Whether a work's deadline is so far off that a trial would be wasted. A forecast may yet get several teams."""
    case = chains.case
    problem = case.problem
    if any(
        phase.fixed_date or phase.shift or phase.outage_group or far_machines_of(case, work, phase)
        for phase in work.phases
    ):
        return False
    first = max(problem.earliest_day(work, phase) for phase in work.phases)
    for before in chains.predecessors(work):
        end = chains.end_of(before)
        if end is None:
            return False
        first = max(first, end.day + DAY)
    first += sum(phase.wait_days for phase in work.phases) * DAY
    if work.estimated_minutes or not work.due:
        return first <= work.deadline
    teams = problem.teams_for(work)
    if not teams:
        return False
    week = days_between(first, first + 6 * DAY)
    calendars = {id(team.calendar): team.calendar for team in teams}.values()  # most teams share their base's
    shortest = min(calendar.on(day).day_minutes for calendar in calendars for day in week)
    away = {team.name: absent_days(team) for team in teams}
    on_site_a_day = shortest - max(case.travel.round_trip(work.base, site) for site in work.sites)
    needed = AMPLE * sum(1 + phase.on_site // max(1, on_site_a_day) for phase in work.phases)
    day = first
    while needed and day <= work.deadline:
        present = sum(team.works_on(day) and day not in away[team.name] for team in teams)
        needed -= present >= (len(teams) if work.crew else work.crew_size)
        day += DAY
    return not needed
