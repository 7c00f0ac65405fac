"""Where a ruin strikes: a work and a day, more often where the schedule is at fault."""

from .basics import chance, pick
from .compiled import kernel
from .records import NONE, Search

AT_TROUBLE, AT_OVERRUN = 0.4, 0.3  # the shares of the ruins that go there
MISSED_DATE_TICKETS = 5


@kernel
def draw_seed(s: Search) -> tuple[int, int]:
    """Return a work and a day, which is within the cycle's days unless those seem empty."""
    work = day = 0
    for _ in range(10):
        work = _draw_work(s)
        day = _draw_day(s, work)
        if s.run.first_day <= day <= s.run.last_day:
            break
    if s.now.totals[0].overrun and chance() < AT_OVERRUN:
        return _draw_overrun(s, work, day)
    return work, day


@kernel
def needs_care(s: Search, work: int) -> bool:
    """Return whether a work is later than it need be, or unfinished or, in replanning, moved or new."""
    outcome = s.now.outcomes[work]
    moved = s.terms.replanning and (outcome.changes > 0 or not s.jobs[work].former_pieces)
    job = s.jobs[work]
    return outcome.trouble > job.inevitable or not (outcome.finished or job.inevitable) or moved


@kernel
def _draw_work(s: Search) -> int:
    """Favour works of many pieces. Replanning draws only those that need care, and so leaves the rest alone."""
    works, trouble = len(s.jobs), max(0, s.now.totals[0].trouble - s.terms.inevitable)
    seed, other = pick(works), pick(works)
    seed = other if s.now.outcomes[other].count > s.now.outcomes[seed].count else seed
    if s.terms.replanning or (trouble and chance() < AT_TROUBLE):
        count, late_only = 0, trouble > 0 and chance() < 0.7
        for work in range(works):
            own = s.now.outcomes[work].trouble - s.jobs[work].inevitable
            if own > 0 if late_only else needs_care(s, work):
                tickets = MISSED_DATE_TICKETS if own >= s.terms.stake else 1
                count += tickets
                seed = work if pick(count) < tickets else seed
    return seed


@kernel
def _draw_day(s: Search, work: int) -> int:
    """Return a day on which a work is done or, if it fares badly, on which it might be."""
    job, outcome, last = s.jobs[work], s.now.outcomes[work], s.terms.days - 1
    if outcome.count and (not needs_care(s, work) or chance() < 0.3):
        return s.now.cuts[work, pick(outcome.count)].day
    step = s.steps[job.first_phase + pick(job.last_phase - job.first_phase + 1)]
    if step.due_day != NONE and chance() < 0.7:
        return step.due_day
    first = min(step.first_day, last)
    return first + pick(max(first, min(job.deadline, last)) - first + 1)


@kernel
def _draw_overrun(s: Search, work: int, day: int) -> tuple[int, int]:
    count = 0
    for slot in range(len(s.duties)):
        route = s.now.routes[slot]
        if route.count and (route.overrun or s.now.weeks[s.duties[slot].week].overrun):
            count += 1
            if not pick(count):
                work, day = s.now.stops[slot, pick(route.count)].work, s.duties[slot].day
    return work, day
