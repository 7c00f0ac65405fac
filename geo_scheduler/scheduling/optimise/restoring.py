"""Replanning: putting back each work of the previous schedule whose pieces still keep the rules."""

from geo_scheduler.model import MIN_PIECE

from .basics import slot_of
from .compiled import kernel
from .edits import add_cut, add_stop, remove_cuts
from .labels import skips_workday
from .records import AFTERNOON, MORNING, NEVER, NONE, Search
from .timing import settle
from .visits import all_at_work, may_work, pieces_allowed


@kernel
def restore(s: Search) -> None:
    """Restore the queued works, then drop those last in the queue from any day that is over its limits."""
    for n in range(s.queue.size[0]):
        work = s.queue.items[n]
        s.holes[work].rank = n
        if s.jobs[work].restorable:
            _restore_work(s, work)
    settle(s)
    while s.now.totals[0].excess or s.now.totals[0].overrun:
        work = _least_needed(s)
        remove_cuts(s, work, 0, s.now.outcomes[work].count)
        settle(s)


@kernel
def _restore_work(s: Search, work: int) -> None:
    job, outcome = s.jobs[work], s.now.outcomes[work]
    s.task.work = work
    for role in range(job.crew_size):
        s.crew[role] = s.former_crews[work, role]
    valid = True
    for phase in range(job.first_phase, job.last_phase + 1):
        if valid and outcome.count < job.former_pieces:
            valid = _restore_phase(s, work, phase)
    if not valid:
        outcome.count = 0
    for index in range(outcome.count):
        cut = s.now.cuts[work, index]
        for role in range(s.steps[cut.phase].teams):
            s.now.crews[work, role] = s.crew[role]
            slot = slot_of(s, work, role, cut.day)
            add_stop(s, work, index, role, _position(s, work, slot, s.former[cut.phase, cut.day].start))


@kernel
def _position(s: Search, work: int, slot: int, start: int) -> int:
    position = 0
    for k in range(s.now.routes[slot].count):
        if s.now.stops[slot, k].work == work or s.now.stops[slot, k].wish <= start:
            position = k + 1
    return position


@kernel
def _restore_phase(s: Search, work: int, phase: int) -> bool:
    """Add the cuts that a phase had, and return whether they keep every rule that is not about clock times."""
    step, outcome, visit = s.steps[phase], s.now.outcomes[work], s.visit
    progress, last_day, allowed = step.begin, NONE, NEVER
    for day in range(s.terms.days):
        minutes = s.former[phase, day].minutes
        if not minutes:
            continue
        visit.phase, visit.day = phase, day
        if not _may_resume(s, work, progress, last_day) or minutes < min(MIN_PIECE, step.end - step.begin):
            return False
        if step.whole and progress == step.begin:
            allowed = pieces_allowed(s, step.teams)
        add_cut(s, work, outcome.count, day, phase, progress, minutes)
        progress, last_day, allowed = progress + minutes, day, allowed - 1
    if last_day == NONE or (step.pinned and s.pins[phase, last_day + 1]):
        return False
    if progress == step.end:
        return allowed >= 0
    paused = step.fixed_day != NONE and skips_workday(s, step.teams, last_day, s.terms.days)
    return (
        outcome.count == s.jobs[work].former_pieces and step.end - progress >= MIN_PIECE and allowed > 0 and not paused
    )


@kernel
def _may_resume(s: Search, work: int, progress: int, last_day: int) -> bool:
    phase, day, count = s.visit.phase, s.visit.day, s.now.outcomes[work].count
    step = s.steps[phase]
    if not may_work(s, phase, progress, last_day, day) or not all_at_work(s):
        return False
    if progress > step.begin:
        return step.fixed_day == NONE or not skips_workday(s, step.teams, last_day, day)
    if not count:
        return True
    before = s.now.cuts[work, count - 1].day
    return before < day or (before == day and s.steps[phase - 1].shift != AFTERNOON and step.shift != MORNING)


@kernel
def _least_needed(s: Search) -> int:
    """Return the work that is last in the queue, of those on a day or in a week with excess."""
    found = NONE
    for slot in range(len(s.duties)):
        route = s.now.routes[slot]
        if route.excess or route.overrun or s.now.weeks[s.duties[slot].week].overrun:
            for position in range(route.count):
                work = s.now.stops[slot, position].work
                if found == NONE or s.holes[work].rank > s.holes[found].rank:
                    found = work
    return found
