"""Labels: the ways found so far to bring a work to some progress.

Progress is divided into buckets, and each keeps its one most promising label.
"""

from geo_scheduler.model.calendar import MINUTES_A_DAY

from .compiled import kernel
from .costs import ending, labour_left
from .records import NEVER, NONE, Label, Place, Rows, Search

BUCKET_MINUTES = 90
EAGERNESS = 20.0  # what is offered for a minute of optional work, so that all that fits is placed


@kernel
def bucket_of(s: Search, phase: int, progress: int) -> int:
    """Return a number that grows with progress. The beginning of each phase has one to itself."""
    begun = phase <= s.jobs[s.task.work].last_phase and progress > s.steps[phase].begin
    return 2 * (phase - s.jobs[s.task.work].first_phase) + begun + progress // BUCKET_MINUTES


@kernel
def label_index(s: Search, row: int, bucket: int) -> int:
    return row * len(s.front) + bucket


@kernel
def price_of_ending(s: Search, phase: int, progress: int, day: int) -> float:
    """Return what a work's own price would be if the task stopped at this progress on this day."""
    task, job = s.task, s.jobs[s.task.work]
    if task.inner:
        if progress != task.goal:
            return float(NEVER) * NEVER
        return 0.0 if task.index else s.terms.lead_time * (task.last_day - day)
    trouble, cost = ending(s, task.work, phase, progress, day)
    if progress < job.minutes and s.steps[job.last_phase].optional:
        cost += EAGERNESS * labour_left(s, phase, progress)
    return s.run.penalty * trouble + cost


@kernel
def waited(s: Search, label: Label, day: int) -> float:
    """Return a label's cost once it has waited until `day`."""
    return label.cost if label.day == NONE else label.cost + s.terms.lead_time * (day - label.day)


@kernel
def skips_workday(s: Search, teams: int, after: int, before: int) -> bool:
    """Return whether the visit's teams share a working day between two days (rule 5)."""
    for day in range(after + 1, before):
        shared = True
        for role in range(teams):
            shared &= s.duties[day * s.terms.teams + s.crew[role]].workday
        if shared:
            return True
    return False


@kernel
def _may_stop(s: Search, phase: int, progress: int) -> bool:
    """Return whether a work may be left at this progress once the visit is over."""
    if progress == s.task.goal or s.task.inner:
        return progress == s.task.goal
    step, day = s.steps[phase], s.visit.day
    if progress == step.begin:
        return True
    if step.pinned and s.pins[phase, day + 1]:
        return False
    return step.fixed_day == NONE or not skips_workday(s, step.teams, day, s.terms.days)


@kernel
def offer(s: Search, minutes: int, cost: float, lead_away: int, ends: int) -> None:
    """Record the visit, with `minutes` for the piece in hand, as a label and perhaps as the best way."""
    task, visit = s.task, s.visit
    progress = visit.progress + minutes
    phase = visit.phase + (progress == s.steps[visit.phase].end)
    if _may_stop(s, phase, progress):
        price = cost + price_of_ending(s, phase, progress, visit.day)
        if price < task.bound:
            task.bound, task.improved = price, True
            _write(s, s.path[0], s.path_places, 0, phase, progress)
    if progress == task.goal:
        return
    bucket, row = bucket_of(s, phase, progress), visit.day + 1
    merit = cost - s.terms.lead_time * visit.day - s.style.rate * s.steps[phase].teams * progress
    if s.front[bucket] != NONE and s.labels[s.front[bucket], bucket].merit <= merit:
        return
    label, source, lead = s.labels[row, bucket], s.labels[visit.row, visit.bucket], s.seats[0]
    _write(s, label, s.places, label_index(s, row, bucket), phase, progress)
    label.cost, label.merit, label.allowed = cost, merit, visit.allowed - 1
    label.week = s.duties[lead.slot].week
    label.spent = lead_away - s.now.routes[lead.slot].away + source.spent * (source.week == label.week)
    label.spill = ends + s.gaps[lead.slot, lead.gap].tail + s.pauses[visit.day].minutes - MINUTES_A_DAY
    s.front[bucket] = row


@kernel
def _write(s: Search, label: Label, places: Rows[Place], index: int, phase: int, progress: int) -> None:
    visit = s.visit
    label.day, label.phase, label.progress, label.settled = visit.day, phase, progress, visit.settled
    label.parent_row, label.parent_bucket = visit.row, visit.bucket
    for role in range(visit.settled):
        places[index, role].team = s.crew[role]
    for role in range(visit.seated):
        places[index, role].position = s.gaps[s.seats[role].slot, s.seats[role].gap].position


@kernel
def trace(s: Search) -> None:
    """Copy the best way's earlier labels to the path, before another lead's overwrite them."""
    n = 0
    while s.path[n].parent_row:
        row, bucket = s.path[n].parent_row, s.path[n].parent_bucket
        n += 1
        s.path[n] = s.labels[row, bucket]
        for role in range(s.path[n].settled):
            s.path_places[n, role] = s.places[label_index(s, row, bucket), role]
    s.task.visits = n + 1
