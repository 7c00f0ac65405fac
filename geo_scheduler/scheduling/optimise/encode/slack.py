"""How likely an outage is not to be ready, or a deadline to be missed, by the working days that are left to spare.

These are rough closed forms of what `operations.risk` simulates. A work slips for two reasons: its own phases take
longer than planned, by their three-point estimates, or its team is behind because of emergencies.
"""

from collections.abc import Sequence
from math import exp, sqrt
from statistics import NormalDist, fmean

import numpy as np
from numpy.typing import NDArray

from geo_scheduler.model import DAY, Phase

from .scope import Scope

SPARE_DAYS = 4  # with so many, nothing is at risk
DAYS_PAST_HORIZON = 14  # that are counted, for deadlines which lie there
ROUNDING_ROOM = 15  # the minutes that rounding adds to an announced window, on average
NOT_CAUGHT_UP = 0.5  # the share of a backlog that the day's idle time and waiting do not clear
BACKLOG_MINUTES = 300  # how far behind a team is on average, when emergencies have put it behind at all


def workdays_before(scope: Scope) -> NDArray[np.int64]:
    """Count the days before each on which some team of the base works."""
    days = [scope.days[0] + n * DAY for n in range(len(scope.days) + DAYS_PAST_HORIZON)]
    calendars = {team.calendar for team in scope.teams}
    worked = [any(calendar.is_workday(day) for calendar in calendars) for day in days]
    return np.cumsum([0, *worked], dtype=np.int64)


def outage_risks(scope: Scope) -> NDArray[np.float64]:
    """Return, by phase, the chance with its preparation on the same day, on the day before, and so on."""
    margin = scope.case.problem.settings.outage_margin + ROUNDING_ROOM
    rooms = [margin] + [margin + room for room in _rooms(scope)[: SPARE_DAYS - 1]]
    behind = _chance_of_backlog(scope)
    risks = np.zeros((len(scope.phases), SPARE_DAYS + 1))
    for row, (work, phase) in enumerate(scope.phases):
        before = [other for other in work.phases if other.number < phase.number]
        if phase.outage and before:
            risks[row, :SPARE_DAYS] = _chances(before, rooms, behind)
    return risks


def deadline_risks(scope: Scope) -> NDArray[np.float64]:
    """Return, by work, the chance if it ends on its last day, on the day before, and so on."""
    rooms = _rooms(scope)
    behind = _chance_of_backlog(scope)
    risks = np.zeros((len(scope.works), SPARE_DAYS + 1))
    for row, work in enumerate(scope.works):
        if work.due and scope.case.problem.settings.weights.slack:
            risks[row, :SPARE_DAYS] = _chances(work.phases, rooms, behind)
    return risks


def _rooms(scope: Scope) -> list[float]:
    """Return the minutes by which a job may slip and still be over that day, the next, and so on."""
    overtime = fmean(team.calendar.overtime_minutes for team in scope.teams)
    day = fmean(team.calendar.longest for team in scope.teams)
    return [overtime + n * day for n in range(SPARE_DAYS)]


def _chance_of_backlog(scope: Scope) -> float:
    """Return how often a team begins its day behind: as in any queue, emergencies' share of the time to catch up."""
    days = sum(team.works_on(day) for team in scope.teams for day in scope.days)
    emergencies = sum(week.minutes for week in scope.reserve_weeks) / max(1, days)
    overtime = fmean(team.calendar.overtime_minutes for team in scope.teams)
    return NOT_CAUGHT_UP * emergencies / (emergencies + overtime) if emergencies else 0.0


def _chances(phases: Sequence[Phase], rooms: Sequence[float], behind: float) -> list[float]:
    """Return the chance that these phases slip by more than each room. PERT gives their mean and spread."""
    mean = 0.0
    variance = 0.0
    for phase in phases:
        low = phase.optimistic or phase.minutes
        high = phase.pessimistic or phase.minutes
        mean += (low + high - 2 * phase.minutes) / 6 / phase.teams
        variance += ((high - low) / 6 / phase.teams) ** 2
    chances = []
    for room in rooms:
        by_itself = 1 - NormalDist(mean, sqrt(variance)).cdf(room) if variance else 0.0
        by_backlog = behind * exp(-max(0.0, room - mean) / BACKLOG_MINUTES)
        chances.append(1 - (1 - by_itself) * (1 - by_backlog))
    return chances
