"""Which predecessor or shared outage keeps a work from a goal that it could reach alone, and what holds that."""

from bisect import bisect_left
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import TypeAlias

from geo_scheduler.model import Phase, Text, Work, days_between

from .alone import Alone
from .cause import Cause, Root, either
from .chains import Chains, Goal
from .crowding import Crowding
from .deadlines import Finish, day_and_time
from .evidence import Evidence

# Why a work is not in time, given the shared outage that led to it, or "" for a predecessor, and the last resort.
Explain: TypeAlias = Callable[[Work, str, str], Cause | None]


@dataclass(frozen=True)
class OrderInquiry:
    """`goal` falls due on `limit`, and `move` is the cure of last resort."""

    chains: Chains
    work: Work
    goal: Goal
    limit: date
    move: str
    explain: Explain

    def cause(self) -> Cause | None:
        """Name the predecessor that ends last, if that is too late, and any others that also do."""
        chains = self.chains
        ends = [(before, chains.end_of(before)) for before in chains.predecessors(self.work)]
        ends.sort(key=lambda pair: (pair[1] or Finish(date.max)).when, reverse=True)
        too_late = [(one, end) for one, end in ends if not end or not chains.allows(self.work, self.goal, one, end)]
        if not too_late:
            return None
        (before, end), *others = too_late
        cause = self._ends_too_late(before, end) if end else self._never_ends(before)
        if others:
            names = ", ".join(other.name for other, _ in others)
            cause = cause.before(Text("{work} also waits too long for {works}.", work=self.work.name, works=names))
        return cause

    def _never_ends(self, before: Work) -> Cause:
        unlink = self._unlink(before)
        inner = self.explain(before, "", unlink)
        if inner is None:
            return Cause("order", self.chains.follows_words(self.work, before), unlink)
        cure = Text("For {work}: {cure}", work=before.name, cure=inner.cure)
        return self._held_by(before, inner.root or Root(before.name, inner.cause, cure))

    def _ends_too_late(self, before: Work, end: Finish) -> Cause:
        """Ask why a predecessor does not end when it would have to."""
        words = self.chains.follows_words(self.work, before)
        otherwise = either(self._unlink(before), self.move)
        needed = self.chains.latest_end(self.work, self.goal, before, min(end.day, self.limit))
        if needed is None:
            words = Text("{words} However soon that ended, too little time would be left.", words=words)
            if self._is_only_the_wait(before, end):
                return Cause("wait", words, Text("Shorten the wait, if that can be done. Or: {move}", move=self.move))
            return Cause("order", words, otherwise)
        inner = self.explain(needed.due(before), "", self.move)
        if inner and inner.root:
            return self._held_by(before, inner.root)
        cure = Text(
            "{work} would have to end by {day}. {cure}",
            work=before.name,
            day=day_and_time(needed.day, needed.end),
            cure=inner.cure if inner else either(Text("Schedule it sooner."), otherwise),
        )
        if inner:
            return self._held_by(before, Root(before.name, inner.cause, cure))
        return Cause("order", words, cure, Root(before.name, Text("This schedule does not finish it in time."), cure))

    def _is_only_the_wait(self, before: Work, end: Finish) -> bool:
        first, *rest = self.work.phases
        at_once = replace(self.work, phases=(replace(first, wait_days=0), *rest))
        return first.wait_days > 0 and self.chains.allows(at_once, self.goal, before, end)

    def _held_by(self, before: Work, root: Root) -> Cause:
        words = self.chains.follows_words(self.work, before)
        if root.work == before.name:
            cause = Text("{words} What holds {work}: {why}", words=words, work=root.work, why=root.cause)
        else:
            cause = Text("{words} The chain is held by {work}: {why}", words=words, work=root.work, why=root.cause)
        return Cause("order", cause, root.cure, root)

    def _unlink(self, before: Work) -> Text:
        return Text("If {work} need not follow {other}, remove the link.", work=self.work.name, other=before.name)


@dataclass(frozen=True)
class GroupInquiry:
    """Into a `phase` that is part of a shared outage."""

    evidence: Evidence
    work: Work
    phase: Phase
    explain: Explain

    @property
    def chains(self) -> Chains:
        return self.evidence.chains

    @property
    def group(self) -> str:
        return self.phase.outage_group

    def cause(self, goal: Goal, limit: date, move: str) -> Cause | None:
        """Name the member that puts the outage off too long for a goal, or say why it goes on without the work."""
        alone = self.chains.in_order(self.work)
        needed = self._latest_day(alone, goal, limit) if alone else None
        own_day = self.chains.day_of(self.work, self.phase)
        mates_day = self.chains.mates_day(self.work, self.phase)
        if needed is None or (own_day and own_day <= needed):
            return None
        if not own_day and mates_day and mates_day <= needed:
            return self.left_out(mates_day)
        mates = self.chains.mates(self.work, self.phase)
        if own_day or mates_day:  # a member that is left out holds nobody
            mates = [mate for mate in mates if self.chains.day_of(*mate)]
        return self._slowest(mates, needed, move) or self._no_day_for_all(mates, needed, move)

    def left_out(self, day: date) -> Cause:
        """Say why the work is not there on the day on which the others have their outage."""
        present = [mate for mate in self.chains.mates(self.work, self.phase) if self.chains.day_of(*mate)]
        words = Text(
            "It misses the shared outage {group}, which is on {day} for {works}.",
            group=self.group,
            day=day,
            works=_names(present),
        )
        why = self.explain(_due_on(day, self.work, self.phase), self.group, self._leave)
        why = why or Crowding(self.evidence, self.work).machine_shortage(self.phase, [day])
        if why:
            could_go_alone = Alone.of(self.evidence.case, self.work).without("outage_group").finish
            cure = self._or_leave(why.cure) if could_go_alone else why.cure
            return Cause("outage_group", why.cause, cure).after(words)
        if self.evidence.room(self.work, self.phase).supply([day]) >= self.phase.on_site:
            return Cause("outage_group", words, self._or_leave(Text("Schedule it for that day too.")))
        no_room = Text("Its teams have no room for it on that day.")
        return Cause("outage_group", no_room, self._or_leave(Text("Add a team for that day."))).after(words)

    def _latest_day(self, alone: Alone, goal: Goal, limit: date) -> date | None:
        days = days_between(alone.first_day, limit)
        too_late = bisect_left(days, True, key=lambda day: not goal(alone.with_phase_from(self.phase.number, day)))
        return days[too_late - 1] if too_late else None

    def _slowest(self, mates: Sequence[tuple[Work, Phase]], needed: date, move: str) -> Cause | None:
        ready = [(day, work, own) for work, own in mates if (day := self.chains.soonest_day(work, own))]
        for _, work, own in sorted(ready, key=lambda found: found[0], reverse=True):
            if inner := self.explain(_due_on(needed, work, own), self.group, move):
                cause = Text(
                    "It shares the outage {group} with {work}, which is not ready by {day}. What holds {work}: {why}",
                    group=self.group,
                    work=work.name,
                    day=needed,
                    why=inner.cause,
                )
                cure = inner.cure if inner.cure == move else Text("For {work}: {cure}", work=work.name, cure=inner.cure)
                return Cause("outage_group", cause, self._or_leave(cure))
        return None

    def _no_day_for_all(self, mates: Sequence[tuple[Work, Phase]], needed: date, move: str) -> Cause | None:
        """The group is not to blame for a work that would have no room by itself either."""
        crowding = Crowding(self.evidence, _due_on(needed, self.work, self.phase))
        if not mates or crowding.proven(needed, move):
            return None
        words = Text("It shares the outage {group} with {works}.", group=self.group, works=_names(mates))
        first = self.chains.soonest_day(self.work, self.phase) or needed
        if shortage := crowding.machine_shortage(self.phase, days_between(first, needed)):
            return shortage.after(words)
        why = Text("No day up to {day} has room for them all together.", day=needed)
        return Cause("outage_group", why, self._or_leave(Text("Add a team for that day."))).after(words)

    @property
    def _leave(self) -> Text:
        return Text("Take {work} out of {group}, for an outage of its own.", work=self.work.name, group=self.group)

    def _or_leave(self, cure: str) -> str:
        return cure if cure.endswith(self._leave) else either(cure, self._leave)


def shared_phases(chains: Chains, work: Work, but: Collection[str] = ()) -> list[Phase]:
    """Return a work's phases that share an outage with other works, but for those of some groups."""
    return [phase for phase in work.phases if phase.outage_group not in ("", *but) and chains.mates(work, phase)]


def _due_on(day: date, work: Work, phase: Phase) -> Work:
    """Return a work as far as one phase, which is to be done by a day."""
    return Finish(day).due(replace(work, phases=tuple(own for own in work.phases if own.number <= phase.number)))


def _names(members: Sequence[tuple[Work, Phase]]) -> str:
    return ", ".join(dict.fromkeys(work.name for work, _ in members))
