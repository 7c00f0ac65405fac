"""What is left of the links between works, once the past and the office's word are taken into account."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import date

from geo_scheduler.model import DAY, Phase, Problem, Text, Work
from geo_scheduler.model.chains import freed_by
from geo_scheduler.model.contradictions import contradictions

from .accounts import Account


def has_links(problem: Problem) -> bool:
    return any(
        work.after or any(phase.wait_days or phase.outage_group for phase in work.phases)
        for work in problem.works.values()
    )


def with_links_left(left: Problem, whole: Problem, accounts: Mapping[str, Account]) -> Problem:
    """Turn links to the past into first days, block the works whose links cannot hold, and unite each group."""
    if not has_links(left):
        return left
    works = {name: _waiting(whole, work, accounts) for name, work in left.works.items()}
    blocked = dict(left.blocked)
    for found in contradictions(works, left.teams.values()):
        for name in found.works:
            blocked.setdefault(name, found.reason)
            works[name] = replace(works[name], after=()) if found.column == "after" else works[name]
    _block_successors(works, accounts, blocked)
    notes = dict.fromkeys([*left.notes, *_notes(whole, accounts, left)])
    works = {name: _after_only(work, works) for name, work in works.items()}
    left = replace(left, works=works, blocked=blocked, notes=tuple(notes))
    return with_groups_of(left, left)


def _after_only(work: Work, others: Mapping[str, Work]) -> Work:
    after = tuple(name for name in work.after if name in others)
    return work if after == work.after else replace(work, after=after)


def _is_done(account: Account) -> bool:
    """Whether it is done, or taken as done. Days that went by in silence do not outweigh a hold or a cancelling.

    A work that left the office's list may well have been done by others, and then its concrete needs as long to cure.
    """
    status = account.left.status
    return status in ("done", "closed") or (account.is_complete and (status == "open" or not account.assumed))


def _last_day(account: Account) -> date | None:
    """Return the day on which a done work ended or, failing that, the one on which the office said so."""
    if account.is_complete and account.days:
        return account.days[-1]
    return account.left.status_day


def _waiting(problem: Problem, work: Work, accounts: Mapping[str, Account]) -> Work:
    """Return a work whose first phase knows the day from which the past lets it start."""
    if not work.phases or not (work.after or work.phases[0].wait_days):
        return work
    first, *rest = work.phases
    own = accounts[work.name]
    if work.started:
        follows_a_phase = first.number > problem.works[work.name].phases[0].number and not first.begun
        last_day = own.days[-1] if own.days else None
        days = [_free_from(problem, work, first, own, last_day)] if follows_a_phase and first.wait_days else []
        after: tuple[str, ...] = ()
    else:
        done = [name for name in work.after if _is_done(accounts[name])]
        days = [_free_from(problem, work, first, accounts[name], _last_day(accounts[name])) for name in done]
        after = tuple(name for name in work.after if name not in done)
    not_before = max(filter(None, [first.not_before, *days]), default=None)
    return replace(work, after=after, phases=(replace(first, not_before=not_before), *rest))


def _free_from(problem: Problem, work: Work, phase: Phase, earlier: Account, last_day: date | None) -> date:
    """Return the first day for a phase, after work that ended on `last_day`, or at the latest as the plan began."""
    first_day = problem.first_day(work.base)
    last_day = last_day or problem.settings.start
    if phase.wait_days:
        return last_day + phase.wait_days * DAY
    if any(piece.day >= first_day for piece in earlier.assumed) and problem.record:
        return last_day + DAY  # another base's day has begun before this one's, and that work is still under way
    return min(last_day, first_day) if problem.record else last_day  # it may have been done ahead of its day


def _block_successors(works: Mapping[str, Work], accounts: Mapping[str, Account], blocked: dict[str, str]) -> None:
    """Block what waits for a work that is on hold or blocked, and what waits for that in turn."""
    successors = defaultdict(list)
    for work in works.values():
        for name in work.after:
            successors[name].append(work.name)
    held = [name for name in successors if accounts[name].left.status == "on_hold"]
    stuck = [name for name in successors if name in works and (name in blocked or not works[name].phases)]
    causes = [(name, name) for name in (*held, *stuck)]
    for earlier, root in causes:  # which grows as it is walked
        for name in successors.get(earlier, ()):
            if name not in blocked:
                blocked[name] = _held_up(earlier, root, is_on_hold=root in held)
                causes.append((name, root))


def _held_up(earlier: str, root: str, *, is_on_hold: bool) -> Text:
    if is_on_hold:
        why = Text("{work} is on hold. Reopen or cancel it, or take out the link.", work=root)
    else:
        why = Text("{work} is blocked. Clear what blocks it, or take out the link.", work=root)
    if earlier == root:
        return Text("It waits for {work}, and {why}", work=earlier, why=why)
    return Text("It waits for {work}, which waits for {root}, and {why}", work=earlier, root=root, why=why)


def _notes(problem: Problem, accounts: Mapping[str, Account], left: Problem) -> Iterator[Text]:
    for work in left.works.values():
        for name in () if work.started else work.after:
            earlier = accounts[name]
            if not earlier.is_complete or earlier.assumed:  # else a team has said that it was done
                yield from freed_by(work, name, earlier.left.status, _last_day(earlier))
            if _is_done(earlier) and work.phases and work.phases[0].wait_days and not _last_day(earlier):
                yield Text(
                    "{earlier} is done, but nothing says when, so the wait of {work} counts from {day}. "
                    "Give its last day in the progress table.",
                    earlier=name,
                    work=work.name,
                    day=problem.settings.start,
                )


def with_groups_of(problem: Problem, left: Problem) -> Problem:
    """Give each phase of an outage that is still to come its group's notice and, if it has one, its date."""
    works = dict(problem.works)
    for members in left.outage_groups.values():
        notice = max(phase.notice_days for _, phase in members)
        dates = {phase.fixed_date for _, phase in members if phase.fixed_date}
        shared = dates.pop() if len(dates) == 1 else None
        for member, own in members:
            work = works[member.name]
            united = replace(work.phase(own.number), outage=True, notice_days=notice)
            united = replace(united, fixed_date=united.fixed_date or shared)
            phases = tuple(united if phase.number == own.number else phase for phase in work.phases)
            works[work.name] = replace(work, phases=phases)
    return replace(problem, works=works) if left.outage_groups else problem
