"""Placing the missing stretch of one work: a shortest path over days and progress, for each of a few leads."""

from .basics import add, chance
from .compiled import kernel
from .costs import price_work
from .edits import add_cut, add_stop
from .gaps import gaps_in
from .labels import bucket_of, label_index, price_of_ending, trace, waited
from .records import NEVER, NONE, Search
from .timing import settle
from .visits import may_work, next_fixed, try_visit


@kernel
def place(s: Search, work: int, index: int, budget: float) -> bool:
    """Fill what is missing before a work's cut `index`, or as much of its end as is worth doing.

    Return False, with nothing changed, if no way costs less than `budget`. Prices are estimates, so the
    caller must see that the schedule has gained no excess.
    """
    task = s.task
    _describe(s, work, index)
    idle = price_of_ending(s, task.phase, task.begin, task.first_day)
    task.bound, task.visits = min(budget, idle), 0
    count = _draw_candidates(s)
    for n in range(1 if task.settled else min(count, s.style.leads)):
        task.improved = False
        _explore(s, s.now.crews[work, 0] if task.settled else s.candidates[n])
        if task.improved:
            trace(s)
    if not task.visits and (task.inner or idle > budget):
        return False
    add(s.changed_works, work)
    _follow_path(s)
    settle(s)
    price_work(s, work)
    return True


@kernel
def _describe(s: Search, work: int, index: int) -> None:
    task, job, cuts, count = s.task, s.jobs[work], s.now.cuts, s.now.outcomes[work].count
    task.work, task.index, task.inner, task.stamp = work, index, index < count, task.stamp + 1
    task.phase, task.begin, task.first_day = job.first_phase, 0, 0
    if index:
        before = cuts[work, index - 1]
        task.begin, task.first_day = before.begin + before.minutes, before.day + 1
        task.phase = before.phase + (task.begin == s.steps[before.phase].end)
    task.first_day = max(task.first_day, s.steps[task.phase].first_day)
    task.goal = cuts[work, index].begin if task.inner else job.minutes
    task.last_day = cuts[work, index].day - 1 if task.inner else s.terms.days - 1
    task.settled = job.given_roles
    for k in range(count):
        task.settled = max(task.settled, s.steps[cuts[work, k].phase].teams)


@kernel
def _draw_candidates(s: Search) -> int:
    """Shuffle the able teams, with those first that the ruin has freed or that had the work before."""
    task, job, count = s.task, s.jobs[s.task.work], 0
    if task.settled >= job.crew_size:
        return 0
    for team in range(s.terms.teams):
        if s.able[task.work, team]:
            luck = chance() + 0.5 * s.ruined.has[team]
            for role in range(job.crew_size if job.former_pieces else 0):
                luck += (2 + (role == 0)) * (s.former_crews[task.work, role] == team)
            n = count
            while n and s.lots[n - 1] < luck:
                s.lots[n], s.candidates[n] = s.lots[n - 1], s.candidates[n - 1]
                n -= 1
            s.lots[n], s.candidates[n] = luck, team
            count += 1
    task.helpers = min(count, 2 * s.style.leads + job.crew_size)
    return count


@kernel
def _explore(s: Search, lead: int) -> None:
    """Go through the days, continuing every label that may still win in each of the lead's gaps."""
    task, job = s.task, s.jobs[s.task.work]
    low, high = bucket_of(s, task.phase, task.begin), bucket_of(s, job.last_phase + 1, task.goal)
    _plant(s, lead, low, high)
    last = task.last_day if task.inner else min(task.last_day, job.deadline)
    task.floor = _floor(s, task.first_day)
    pressed = task.inner or (job.undone > 0 and task.first_day <= last)
    task.reach = 0 if pressed and not job.small else NEVER
    for day in range(task.first_day, last + 1 if task.reach < NEVER else 0):
        task.reach += _most_progress(s, day * s.terms.teams + lead)
    for day in range(task.first_day, task.last_day + 1):
        task.floor = _floor(s, day)
        if task.floor >= task.bound:
            return
        slot = day * s.terms.teams + lead
        if gaps_in(s, slot) and not _continue_labels(s, slot, low, high):
            return
        if task.reach < NEVER:
            task.reach = task.reach - _most_progress(s, slot) if day < last else NEVER


@kernel
def _floor(s: Search, day: int) -> float:
    job = s.jobs[s.task.work]
    return 0.0 if s.task.inner else price_of_ending(s, job.last_phase, job.minutes, day)


@kernel
def _most_progress(s: Search, slot: int) -> int:
    """Return the most minutes that a slot's team could give the work."""
    duty, route, site = s.duties[slot], s.now.routes[slot], s.task.work + 1
    if not gaps_in(s, slot):
        return 0
    hours = duty.longest - (0 if s.jobs[s.task.work].anchored else route.held)
    return max(0, min(hours + s.run.leeway - route.busy, hours - s.drives[0, site] - s.drives[site, 0]))


@kernel
def _plant(s: Search, lead: int, low: int, high: int) -> None:
    """Clear the buckets, but for the label from which all ways start."""
    task, label = s.task, s.labels[0, low]
    for bucket in range(low, high + 1):
        s.front[bucket] = NONE
    s.front[low] = 0
    label.phase, label.progress, label.settled = task.phase, task.begin, max(1, task.settled)
    label.day = s.now.cuts[task.work, task.index - 1].day if task.index else NONE
    label.cost, label.merit, label.spent, label.spill = 0.0, NEVER, 0, -NEVER
    for role in range(label.settled):
        s.places[label_index(s, 0, low), role].team = s.now.crews[task.work, role] if role else lead


@kernel
def _continue_labels(s: Search, slot: int, low: int, high: int) -> bool:
    """Try a slot with each label that no other beats in both progress and cost; return whether any is left."""
    task, day, cheapest, alive = s.task, s.duties[slot].day, float(NEVER), False
    for bucket in range(high, low - 1, -1):
        row = s.front[bucket]
        if row == NONE:
            continue
        label = s.labels[row, bucket]
        cost, step = waited(s, label, day), s.steps[label.phase]
        if cost > cheapest or cost + task.floor + _doom(s, label.phase, label.progress, day) >= task.bound:
            s.front[bucket] = NONE
            continue
        alive = True
        if label.progress == step.begin or not (step.whole or step.pinned):
            cheapest = cost
        if may_work(s, label.phase, label.progress, label.day, day):
            for gap in range(s.gap_counts[slot].count):
                if cost + s.gaps[slot, gap].detour + task.floor < task.bound:
                    try_visit(s, row, bucket, slot, gap)
    return alive


@kernel
def _doom(s: Search, phase: int, progress: int, day: int) -> float:
    """Return the least that a label must yet pay for a fixed date that has passed, or for being too far behind."""
    task = s.task
    if day > next_fixed(s, phase, progress):
        return s.run.penalty * s.terms.stake
    if task.goal - progress <= task.reach:
        return 0.0
    return float(NEVER) * NEVER if task.inner else s.run.penalty * s.jobs[task.work].weight


@kernel
def _follow_path(s: Search) -> None:
    """Put the pieces of the best way found into the schedule."""
    task, work = s.task, s.task.work
    phase, progress, index = task.phase, task.begin, task.index
    for role in range(s.path[0].settled if task.visits else 0):
        s.now.crews[work, role] = s.path_places[0, role].team
    for n in range(task.visits - 1, -1, -1):
        label = s.path[n]
        while progress < label.progress:
            step = s.steps[phase]
            minutes = min(step.end, label.progress) - progress
            add_cut(s, work, index, label.day, phase, progress, minutes)
            for role in range(step.teams):
                add_stop(s, work, index, role, s.path_places[n, role].position)
                s.path_places[n, role].position += 1
            progress, index = progress + minutes, index + 1
            phase += progress == step.end
