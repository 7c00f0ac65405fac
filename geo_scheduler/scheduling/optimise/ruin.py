"""Choosing what to take out of the schedule, and the order in which it goes back.

A work loses one run of whole days, its *hole*. Strings of stops around one work follow Christiaens and
Vanden Berghe's "slack induction by string removals".
"""

from .basics import add, chance, clear, pick, slot_of
from .compiled import kernel
from .costs import set_price
from .edits import position_of, remove_cuts
from .records import NEVER, NONE, Search
from .seeds import draw_seed, needs_care
from .timing import settle

MOST_EFFORT = 16  # a small work counts 1
LARGE_WORK_EFFORT = 3
LONGEST_STRING = 10
WHOLE_WORK, ONE_MORE_PIECE = 0.3, 0.3  # the chances that a hole grows so
BARRING = 0.4  # the chance that the seed may not go back to its day


@kernel
def ruin(s: Search) -> None:
    """Open holes in a few works that are near each other in place or time, and queue them."""
    clear(s.queue)
    clear(s.ruined)
    seed, day = draw_seed(s)
    effort = 2 + pick(MOST_EFFORT)
    if s.now.outcomes[seed].trouble > s.jobs[seed].inevitable and chance() < 0.3:
        effort += pick(s.steps[s.jobs[seed].first_phase].labour // 200 + 1)
        _mark_days(s, seed, day, effort, s.terms.days)
    elif chance() < (0.9 if s.jobs[seed].small else 0.4):
        _mark_strings(s, seed, day, effort)
    else:
        _mark_days(s, seed, day, effort, 2 + pick(5))
    if needs_care(s, seed):
        _mark(s, seed, day)
        s.holes[seed].first_day = s.holes[seed].first_day if pick(2) else 0
    _mark_unfinished(s)
    barring = _may_bar(s, seed, day)
    for n in range(s.queue.size[0]):
        _open_hole(s, s.queue.items[n])
    s.holes[seed].barred = day if chance() < BARRING and barring else NONE
    settle(s)
    _rank(s, seed)


@kernel
def _may_bar(s: Search, work: int, day: int) -> bool:
    """Most ruins are rebuilt just as they were; barring a large work from its day forces something new."""
    job, free = s.jobs[work], True
    for phase in range(job.first_phase, job.last_phase + 1):
        free &= s.steps[phase].due_day != day
    return free and not job.small and not needs_care(s, work)


@kernel
def _mark(s: Search, work: int, day: int) -> int:
    """Widen a work's hole to a day; return the effort of placing it, if it is new to the queue."""
    hole, new = s.holes[work], add(s.queue, work)
    hole.first_day, hole.last_day = (day, day) if new else (min(hole.first_day, day), max(hole.last_day, day))
    return new * (1 if s.jobs[work].small else LARGE_WORK_EFFORT)


@kernel
def _mark_strings(s: Search, seed: int, day: int, effort: int) -> None:
    """Take a string of stops from the route of each of the seed's neighbours, until the effort is spent."""
    longest = 1 + pick(LONGEST_STRING)
    reach = NEVER if chance() < 0.5 else 3 + pick(10)
    clear(s.group)
    for n in range(s.neighbours.shape[1]):
        work = s.neighbours[seed, n]
        count = s.now.outcomes[work].count
        if not count or s.queue.has[work]:
            continue
        cut = s.now.cuts[work, pick(count)]
        slot = slot_of(s, work, pick(s.steps[cut.phase].teams), cut.day)
        related = work == seed or (abs(cut.day - day) <= reach and _could_swap(s, seed, day, work, cut.day))
        if related and add(s.group, slot):
            effort -= _mark_string(s, slot, position_of(s, slot, cut.phase), longest)
            if effort <= 0:
                return


@kernel
def _could_swap(s: Search, seed: int, seed_day: int, work: int, day: int) -> bool:
    """Return whether either work could go on the other's day."""
    one, other = s.jobs[seed], s.jobs[work]
    if s.steps[one.first_phase].first_day <= day <= max(one.deadline, seed_day):
        return True
    return s.steps[other.first_phase].first_day <= seed_day <= other.deadline


@kernel
def _mark_string(s: Search, slot: int, position: int, longest: int) -> int:
    """Mark a run of stops that takes in one position, perhaps sparing some in its middle."""
    count, effort = s.now.routes[slot].count, 0
    length = 1 + pick(min(count, longest))
    spared = 1 + pick(count - length) if 1 < length < count and chance() < 0.5 else 0
    span, spared_from = length + spared, 1 + pick(length - 1)
    lowest = max(0, position - span + 1)
    first = lowest + pick(min(position, count - span) - lowest + 1)
    for k in range(span):
        if not spared_from <= k < spared_from + spared:
            effort += _mark(s, s.now.stops[slot, first + k].work, s.duties[slot].day)
    return effort


@kernel
def _mark_days(s: Search, seed: int, day: int, effort: int, span: int) -> None:
    """Empty some slots of a few teams on the days around one."""
    job, teams, outcome = s.jobs[seed], s.terms.teams, s.now.outcomes[seed]
    if outcome.count:
        add(s.ruined, s.now.crews[seed, pick(s.steps[s.now.cuts[seed, outcome.count - 1].phase].teams)])
    for _ in range(1 + pick(job.crew_size + 1)):
        team = pick(teams)
        if s.able[seed, team]:
            add(s.ruined, team)
    for role in range(job.given_roles):
        add(s.ruined, s.now.crews[seed, role])
    first, last = day, day
    for _ in range(span):
        for n in range(s.ruined.size[0]):
            slot = day * teams + s.ruined.items[n]
            for position in range(s.now.routes[slot].count):
                effort -= _mark(s, s.now.stops[slot, position].work, day)
        if effort <= 0:
            return
        day = first - 1 if first and (last == s.terms.days - 1 or pick(2)) else min(last + 1, s.terms.days - 1)
        first, last = min(first, day), max(last, day)


@kernel
def _mark_unfinished(s: Search) -> None:
    """Give a few unfinished works another try in the room that is made."""
    works, wanted = len(s.jobs), pick(4)
    if s.now.totals[0].finished < works:
        first = pick(works)
        for n in range(works):
            work = (first + n) % works
            if wanted and not s.now.outcomes[work].finished:
                _mark(s, work, s.terms.days)
                wanted -= 1


@kernel
def _open_hole(s: Search, work: int) -> None:
    hole, outcome, cuts = s.holes[work], s.now.outcomes[work], s.now.cuts
    count, first = outcome.count, 0
    while first < count and cuts[work, first].day < hole.first_day:
        first += 1
    end = first
    while end < count and cuts[work, end].day <= hole.last_day:
        end += 1
    if chance() < WHOLE_WORK:
        first, end = 0, count
    while first and (
        chance() < ONE_MORE_PIECE or (first < count and _tied(s, work, first)) or left_begun(s, work, first)
    ):
        first -= 1
    if outcome.trouble or not outcome.finished:
        end = count
    while end < count and (end == first or chance() < ONE_MORE_PIECE or _tied(s, work, end)):
        end += 1
    hole.index, hole.barred = first, NONE
    remove_cuts(s, work, first, end)
    set_price(s, work, 0, 0.0)


@kernel
def _tied(s: Search, work: int, index: int) -> bool:
    """Return whether a cut can only move with the one before it."""
    return s.now.cuts[work, index - 1].day == s.now.cuts[work, index].day or left_begun(s, work, index)


@kernel
def left_begun(s: Search, work: int, index: int) -> bool:
    """Return whether the cuts before `index` end within a phase whose pieces depend on each other."""
    cut = s.now.cuts[work, index - 1]
    step = s.steps[cut.phase]
    return (step.whole or step.pinned or step.fixed_day != NONE) and cut.begin + cut.minutes < step.end


@kernel
def _rank(s: Search, seed: int) -> None:
    """Order the queue by one of several rules. What is optional goes last."""
    queue, rule, seed_first = s.queue, pick(11), needs_care(s, seed) and chance() < 0.7
    for n in range(queue.size[0]):
        work = queue.items[n]
        rank = _key(s, work, rule)
        rank += NEVER * (s.steps[s.jobs[work].first_phase].optional - 2 * (seed_first and work == seed))
        s.holes[work].rank = rank
        while n and s.holes[queue.items[n - 1]].rank > rank:
            queue.items[n] = queue.items[n - 1]
            n -= 1
        queue.items[n] = work


@kernel
def _key(s: Search, work: int, rule: int) -> float:
    """By chance, the largest first, the farthest, the nearest, or by deadline. Odd rules take inner holes first."""
    job, drive = s.jobs[work], float(s.drives[0, work + 1])
    head_start = 1e6 * (rule % 2 == 1 and s.holes[work].index < s.now.outcomes[work].count)
    if rule < 4:
        return chance() - head_start
    if rule < 7:
        return -s.steps[job.first_phase].labour * (0.5 + chance()) - head_start
    return (-drive if rule < 9 else drive if rule < 10 else job.deadline + chance()) - head_start
