"""The team time that a work takes, driving included (thesis, equations 77 to 79)."""

from collections.abc import Sequence
from math import ceil

import numpy as np

from geo_scheduler.model import Calendar, Phase, Problem, Travel, Work
from geo_scheduler.model.reach import Reach
from geo_scheduler.model.works import MIN_PIECE


def phase_days(phase: Phase, round_trip: int, calendar: Calendar) -> int:
    """Return the days that a phase takes, if the last may run into overtime.

    Where the driving leaves a normal day no useful time on site, every day does.
    """
    on_site_a_day = calendar.day_minutes - round_trip
    if on_site_a_day < MIN_PIECE:
        return ceil(phase.on_site / max(MIN_PIECE, calendar.longest - round_trip))
    return max(1, ceil((phase.on_site - calendar.overtime_minutes) / on_site_a_day))


def phase_demand(phase: Phase, round_trip: int, calendar: Calendar) -> int:
    return phase.minutes + round_trip * phase_days(phase, round_trip, calendar) * phase.teams


def is_programmed(problem: Problem, work: Work) -> bool:
    """Whether a work's phases and its driving are known, and not only forecast."""
    return bool(work.phases) and not work.estimated_minutes and work.name not in problem.blocked


def demands(problem: Problem, travel: Travel, base: str) -> dict[str, list[int]]:
    """Return the minutes of each phase of a base's works. A forecast or a blocked work has its hours alone."""
    calendar = problem.bases[base].calendar
    works = [work for work in problem.works.values() if work.base == base]
    minutes = {work.name: [phase.minutes for phase in work.phases] or [work.estimated_minutes] for work in works}
    programmed = [work for work in works if is_programmed(problem, work)]
    reach = Reach(problem)
    for work in programmed:
        minutes[work.name] = [
            phase_demand(phase, travel.round_trip(base, work.site_of(phase)), reach.best_day(work, phase) or calendar)
            for phase in work.phases
        ]
    short = [work for work in programmed if _is_short(work, travel, calendar)]
    for work, saved in zip(short, _shared_driving(short, travel, calendar), strict=True):
        minutes[work.name][0] -= saved
    return minutes


def _is_short(work: Work, travel: Travel, calendar: Calendar) -> bool:
    """Whether it is one team's single job, and two of its kind would fit in one trip."""
    if len(work.phases) != 1 or work.crew_size > 1:
        return False
    return 2 * work.phases[0].minutes + travel.round_trip(work.base, work.sites[0]) <= calendar.day_minutes


def _shared_driving(jobs: Sequence[Work], travel: Travel, calendar: Calendar) -> list[int]:
    """Estimate the driving that each short job saves by sharing a trip.

    Going straight from one job to the next saves the detour through the base (Clarke and Wright's
    saving). A job is credited the mean of its two best, among the jobs open at the same time, on
    all but one of the jobs that fit in a day. Sites joined only by way of the base save nothing.
    """
    if not jobs:
        return []
    drive = travel.among([jobs[0].base, *(job.sites[0] for job in jobs)])
    opens = np.array([(job.materials_date or job.deadline.min).toordinal() for job in jobs])
    closes = np.maximum(opens, [job.deadline.toordinal() for job in jobs])
    saved = []
    for n, job in enumerate(jobs):
        savings = drive[n + 1, 0] + drive[0, 1:] - drive[n + 1, 1:]
        savings[n] = 0
        savings = savings[(opens <= closes[n]) & (closes >= opens[n]) & (savings > 0)]
        round_trip = int(drive[0, n + 1] + drive[n + 1, 0])
        saving = min(round_trip, float(np.sort(savings)[-2:].mean())) if savings.size else 0
        fit = (calendar.day_minutes - saving) // (job.phases[0].on_site + round_trip - saving)
        saved.append(round(saving * (1 - 1 / max(1, min(fit, savings.size + 1)))))
    return saved
