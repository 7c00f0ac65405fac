"""Where a ruin strikes: a work and a day, more often where the solution is at fault. Nothing here writes."""

from ..chance import chance, pick
from ..compiling import kernel
from ..records import NONE, Data, Run, Solution

DRAWS = 10  # of a work and a day, to find one within the cycle's days
MISSED_DATE_TICKETS = 5  # a work that misses a fixed date is this many times as likely as one that is late

# Chances
AT_OVERRUN = 0.3  # that the ruin goes to a day that overruns, if there is one
AT_FAULT = 0.4  # that it goes to a work that needs care, if any is late
LATE_ONLY = 0.7  # that it then goes to a late one
WHERE_IT_IS = 0.3  # that the day of a work that needs care is one of its own
ON_DUE_DAY = 0.7  # that it is otherwise a phase's fixed or pinned day


@kernel
def draw_centre(data: Data, solution: Solution, run: Run) -> tuple[int, int]:
    """Return a work and a day, which is within the cycle's days unless those seem empty."""
    work = 0
    day = 0
    for _ in range(DRAWS):
        work = _draw_work(data, solution)
        day = _draw_day(data, solution, work)
        if run.first_day <= day <= run.last_day:
            break
    if solution.totals[0].overrun and chance() < AT_OVERRUN:
        return _draw_overrun(data, solution, work, day)
    return work, day


@kernel
def needs_care(data: Data, solution: Solution, work: int) -> bool:
    """Return whether a work is later than it need be, or unfinished or, in replanning, moved or new."""
    work_data = data.works[work]
    outcome = solution.outcomes[work]
    if outcome.tardiness > work_data.least_tardiness:
        return True
    if not outcome.finished and not work_data.least_tardiness:
        return True
    return data.base.replanning and (outcome.changes > 0 or not work_data.former_pieces)


@kernel
def _draw_work(data: Data, solution: Solution) -> int:
    """Favour works of many pieces. Replanning draws only those that need care, and so leaves the rest alone."""
    drawn = pick(len(data.works))
    rival = pick(len(data.works))
    if solution.outcomes[rival].count > solution.outcomes[drawn].count:
        drawn = rival

    any_late = solution.totals[0].tardiness > data.base.least_tardiness
    if not data.base.replanning and not (any_late and chance() < AT_FAULT):
        return drawn
    late_only = any_late and chance() < LATE_ONLY
    all_tickets = 0
    for work in range(len(data.works)):
        avoidable = solution.outcomes[work].tardiness - data.works[work].least_tardiness
        eligible = avoidable > 0 if late_only else needs_care(data, solution, work)
        if eligible:
            tickets = MISSED_DATE_TICKETS if avoidable >= data.base.missed_date_tardiness else 1
            all_tickets += tickets
            if pick(all_tickets) < tickets:  # reservoir sampling
                drawn = work
    return drawn


@kernel
def _draw_day(data: Data, solution: Solution, work: int) -> int:
    """Return a day on which a work is done or, if it needs care, on which it might be."""
    work_data = data.works[work]
    count = solution.outcomes[work].count
    if count and (not needs_care(data, solution, work) or chance() < WHERE_IT_IS):
        return solution.pieces[work, pick(count)].day
    phase_data = data.phases[work_data.first_phase + pick(work_data.last_phase - work_data.first_phase + 1)]
    if phase_data.due_day != NONE and chance() < ON_DUE_DAY:
        return phase_data.due_day
    horizon = data.base.days - 1
    first = min(phase_data.first_day, horizon)
    last = max(first, min(work_data.pulled_deadline, horizon))
    return first + pick(last - first + 1)


@kernel
def _draw_overrun(data: Data, solution: Solution, work: int, day: int) -> tuple[int, int]:
    """Return a work and its day from a route that overruns, or whose week does; failing that, those given."""
    seen = 0
    for slot in range(len(data.team_days)):
        route = solution.routes[slot]
        team_day = data.team_days[slot]
        if route.count and (route.overrun or solution.weeks[team_day.week].overrun):
            seen += 1
            if not pick(seen):  # reservoir sampling
                work = solution.stops[slot, pick(route.count)].work
                day = team_day.day
    return work, day
