"""Random links between a problem's works: chains, waits, shared outages, equipment and phases' own sites."""

from dataclasses import replace

from geo_scheduler.model import DAY, Equipment, days_between
from geo_scheduler.model.contradictions import contradictions

MACHINES = ("Crane", "Digger", "Generator")


def linked(rng, whole):
    """Each kind of link comes or not by itself, so that it is tried both alone and with the others."""
    for add in (with_chains, _with_waits, _with_groups, _with_equipment, _with_sites):
        if rng.random() < 0.55:
            whole = add(rng, whole)
    return consistent(whole)


def _with_phases(whole, change):
    works = {name: replace(w, phases=tuple(change(w, p) for p in w.phases)) for name, w in whole.works.items()}
    return replace(whole, works=works)


def with_chains(rng, whole):
    """A work follows only those before it in a shuffled order, whatever their bases, so there is no loop."""
    names = rng.sample(list(whole.works), len(whole.works))
    share = rng.choice([0.2, 0.6])
    works = dict(whole.works)
    for n, name in enumerate(names):
        count = min(n, rng.choice([1, 1, 1, 2, 3])) * (rng.random() < share)
        works[name] = replace(works[name], after=tuple(rng.sample(names[:n], count)))
    return replace(whole, works=works)


def _with_waits(rng, whole):
    days = days_between(whole.settings.start - DAY, whole.settings.schedule_until)

    def wait(work, phase):
        waits_for_the_past = phase == work.phases[0] and rng.random() < 0.15
        not_before = rng.choice(days) if waits_for_the_past else None
        return replace(phase, wait_days=rng.choice([0, 0, 0, 1, 1, 2, 7]), not_before=not_before)

    return _with_phases(whole, wait)


def _with_groups(rng, whole):
    """Most members are short enough to share a day. A work may be in two groups, or twice in one."""
    phases = [(work.name, phase.number) for work in whole.works.values() for phase in work.phases]
    rng.shuffle(phases)
    group_of = {}
    for group in ("G1", "G2", "G3")[: rng.randint(1, 3)]:
        for _ in range(min(len(phases), rng.choice([1, 2, 2, 3, 4]))):
            group_of[phases.pop()] = group

    def join(work, phase):
        if (work.name, phase.number) not in group_of:
            return phase
        minutes = min(phase.minutes, phase.teams * rng.choice([60, 150, 240, 1300]))
        group = group_of[work.name, phase.number]
        return replace(phase, minutes=minutes, outage_group=group, customers=rng.choice([0, 5, 400]))

    return _with_phases(whole, join)


def _with_equipment(rng, whole):
    kinds = MACHINES[: rng.randint(1, 3)]
    homes = ["", *whole.bases]
    rows = [
        Equipment(kind, rng.choice([1, 1, 1, 2, 3]), base)
        for kind in kinds
        for base in rng.sample(homes, rng.choice([1, 1, 2]))
    ]
    share = rng.choice([0.2, 0.6])

    def equip(_, phase):
        count = min(len(kinds), rng.choice([1, 1, 2])) * (rng.random() < share)
        return replace(phase, equipment=tuple(rng.sample(kinds, count)))

    return replace(_with_phases(whole, equip), equipment=tuple(rows))


def _with_sites(rng, whole):
    """A later phase may come back to an earlier one's site."""
    sites = {name: [] for name in whole.works}

    def move(work, phase):
        if rng.random() < 0.6:
            return phase
        sites[work.name].append(rng.choice([f"{work.name}/{phase.number}", *sites[work.name][-1:]]))
        return replace(phase, site=sites[work.name][-1])

    return _with_phases(whole, move)


def consistent(whole):
    """Return the problem as planning would hand it on: no link to a work that is gone, and each group as one outage."""
    whole = _without_impossible_groups(whole)
    groups = whole.outage_groups

    def as_its_group(_, phase):
        members = [member for _, member in groups.get(phase.outage_group, ())]
        if not members:
            return phase
        fixed_date = next((member.fixed_date for member in members if member.fixed_date), None)
        return replace(phase, outage=True, fixed_date=fixed_date, notice_days=max(one.notice_days for one in members))

    works = {
        name: replace(work, after=tuple(other for other in work.after if other in whole.works))
        for name, work in _with_phases(whole, as_its_group).works.items()
    }
    return replace(whole, works=works, promises=_shared_promises(whole))


def _without_impossible_groups(whole):
    """Reading the tables refuses a group that no day could hold, so a scheduler never meets one."""
    while found := contradictions(whole.works, whole.teams.values()):
        leaves = whole.works[found[0].works[0]]
        alone = replace(leaves, phases=tuple(replace(phase, outage_group="") for phase in leaves.phases))
        whole = replace(whole, works={**whole.works, alone.name: alone})
    return whole


def _shared_promises(whole):
    """A group is announced as one, so its members all have the first promise that any has."""
    promises = whole.promises
    for members in whole.outage_groups.values():
        keys = [(work.name, phase.number) for work, phase in members]
        told = [promise for promise in promises if (promise.work, promise.phase) in keys]
        shared = (replace(first, work=name, phase=number) for first in told[:1] for name, number in keys)
        promises = (*(promise for promise in promises if promise not in told), *shared)
    return promises


def relinked(rng, whole):
    """Return the problem after the office has changed its links, so that an earlier schedule may break them."""
    if rng.random() < 0.15:
        whole = with_chains(rng, whole)
    if rng.random() < 0.1:
        whole = _with_waits(rng, whole)
    if rng.random() < 0.1:
        whole = _with_groups(rng, whole)
    if rng.random() < 0.1:
        whole = _with_equipment(rng, whole)
    return consistent(whole)
