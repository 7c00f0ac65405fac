"""How soon a work can start and end, given the works that it follows and those that share its outages.

A predecessor ends when the schedule says. One that the schedule does not finish ends as soon as it could with no other
work, but not within the horizon. So whatever is found impossible here really is, for as long as this schedule stands.
"""

from bisect import bisect_left
from collections.abc import Callable, Mapping
from datetime import date
from functools import cached_property
from typing import TypeAlias

from geo_scheduler.model import DAY, MIN_PIECE, Case, Phase, Schedule, Text, Work, days_between, moment_of
from geo_scheduler.model.calendar import HALF_HOUR, MINUTES_A_DAY

from .alone import Alone
from .deadlines import Finish, day_and_time
from .roster import day_begins

Goal: TypeAlias = Callable[[Alone], bool]


class Chains:
    def __init__(
        self, case: Case, schedule: Schedule, finishes: Mapping[str, Finish], *, heeds_groups: bool = True
    ) -> None:
        self.case = case
        self.schedule = schedule
        self.finishes = finishes
        self._heeds_groups = heeds_groups
        self._ends: dict[str, Finish | None] = dict(finishes)
        self._put_off: set[str] = set()  # works that could end within the horizon, but that the schedule leaves
        self._member_days: dict[tuple[str, int], date | None] = {}

    def predecessors(self, work: Work) -> list[Work]:
        works = self.case.problem.works
        return [works[name] for name in work.after if name in works]

    def mates(self, work: Work, phase: Phase) -> list[tuple[Work, Phase]]:
        """Return the other works' phases that share a phase's outage, but for those of blocked works."""
        problem = self.case.problem
        members = () if phase.begun else problem.outage_groups.get(phase.outage_group, ())
        return [(other, own) for other, own in members if other.name != work.name and other.name not in problem.blocked]

    def day_of(self, work: Work, phase: Phase) -> date | None:
        """Return the day on which the schedule begins a phase."""
        pieces = self.schedule.by_work.get(work.name, ())
        return next((piece.day for piece in pieces if piece.phase == phase.number), None)

    def mates_day(self, work: Work, phase: Phase) -> date | None:
        """Return the day on which the schedule has the other members of a phase's shared outage."""
        return min(filter(None, (self.day_of(*mate) for mate in self.mates(work, phase))), default=None)

    def end_of(self, work: Work) -> Finish | None:
        """Return when a work ends, or None if it never can. It walks back in a loop, since a chain may be long."""
        waiting = {work.name: work}
        while waiting and work.name not in self._ends:
            last = next(reversed(waiting.values()))
            unknown = [one for one in self.predecessors(last) if one.name not in self._ends and one.name not in waiting]
            if unknown:
                waiting[unknown[0].name] = unknown[0]
                continue
            self._ends[last.name] = None  # so that a loop ends
            self._ends[last.name] = self._soonest_end(last)
            del waiting[last.name]
        return self._ends[work.name]

    def _soonest_end(self, work: Work) -> Finish | None:
        problem = self.case.problem
        until = problem.settings.schedule_until
        held = self.held(work) if work.phases and work.name not in problem.blocked else None
        finish = held.finish if held else None
        if finish is None or finish.day > until:
            return finish
        self._put_off.add(work.name)
        return Finish(min(team.calendar.next_workday(until) for team in problem.teams_for(work)), 0)

    def has_known_start(self, work: Work) -> bool:
        """Whether the schedule finishes all that a work follows. If not, no date can be promised for it."""
        return all(before.name in self.finishes for before in self.predecessors(work))

    def in_order(self, work: Work, alone: Alone | None = None) -> Alone | None:
        """Return a work alone but for its predecessors, or None if one of them never ends."""
        alone = alone or Alone.of(self.case, work)
        for before in self.predecessors(work):
            end = self.end_of(before)
            if end is None:
                return None
            alone = alone.starting_from(*self.start_after(work, before, end))
        return alone

    def held(self, work: Work) -> Alone | None:
        """Return a work alone but for its predecessors and its shared outages."""
        alone = self.in_order(work)
        for phase in work.phases if self._heeds_groups else ():
            if alone and phase.outage_group and (day := self._outage_day(work, phase)):
                alone = alone.with_phase_from(phase.number, day)
        return alone

    def _outage_day(self, work: Work, phase: Phase) -> date | None:
        """A shared outage that the schedule does not have waits for its slowest member."""
        if day := self.day_of(work, phase) or self.mates_day(work, phase):
            return day
        return max(filter(None, (self.soonest_day(*mate) for mate in self.mates(work, phase))), default=None)

    def soonest_day(self, work: Work, phase: Phase) -> date | None:
        """Return the first day on which a member could take part in its shared outage, if there is any."""
        key = work.name, phase.number
        if key not in self._member_days:
            alone = self._by_order_only.in_order(work)
            pieces = alone.up_to(phase.number).schedule().pieces if alone else ()
            self._member_days[key] = min((piece.day for piece in pieces if piece.phase == phase.number), default=None)
        return self._member_days[key]

    @cached_property
    def _by_order_only(self) -> "Chains":
        """Members wait for one another, so asking each about the others would go round in circles."""
        return Chains(self.case, self.schedule, self.finishes, heeds_groups=False)

    def start_after(self, work: Work, before: Work, end: Finish) -> tuple[date, int | None]:
        """Return the day from which a predecessor's end lets a work start, and the clock time if that matters."""
        wait = work.phases[0].wait_days
        if wait or end.end is None:
            return end.day + max(1, wait) * DAY, None
        bases = self.case.problem.bases
        ahead_by = day_begins(bases[before.base].calendar, end.day) - day_begins(bases[work.base].calendar, end.day)
        minute = end.end + ahead_by
        return moment_of(end.day, minute).date(), minute % MINUTES_A_DAY

    def allows(self, work: Work, goal: Goal, before: Work, end: Finish) -> bool:
        """Whether a work could reach a goal, were one predecessor's end all that held it."""
        return goal(Alone.of(self.case, work).starting_from(*self.start_after(work, before, end)))

    def latest_end(self, work: Work, goal: Goal, before: Work, last: date) -> Finish | None:
        """Return the last end of a predecessor, up to a day, that allows a goal: a whole day, or a half hour of one."""
        problem = self.case.problem
        hours = problem.bases[before.base].calendar
        times = range(hours.day_start + MIN_PIECE, min(MINUTES_A_DAY, hours.day_start + hours.longest), HALF_HOUR)
        days = days_between(problem.first_day(before.base), last)
        calendars = {team.calendar for team in problem.teams_for(before)} or {hours}
        fixed = {phase.fixed_date for phase in before.phases}
        days = [day for day in days if day in fixed or any(own.is_workday(day) for own in calendars)]
        ends = [Finish(day, end) for day in days for end in (*times, None)]
        too_late = bisect_left(ends, True, key=lambda end: not self.allows(work, goal, before, end))
        return ends[too_late - 1] if too_late else None

    def last_predecessor(self, work: Work) -> tuple[Work, Finish] | None:
        """Return the predecessor that ends last, of those that can end."""
        ends = [(before, end) for before in self.predecessors(work) if (end := self.end_of(before))]
        return max(ends, key=lambda pair: pair[1].when, default=None)

    def follows_words(self, work: Work, before: Work) -> Text:
        end = self.end_of(before)
        if end is None:
            return Text("It must follow {other}, which cannot be done.", other=before.name)
        ends = day_and_time(moment_of(end.day, end.end or 0).date(), end.end)
        if before.name in self.finishes:
            words = Text("It must follow {other}, which ends on {day}.", other=before.name, day=ends)
        elif before.name in self._put_off or not self.has_known_start(before):
            words = Text("It must follow {other}, which this schedule does not finish.", other=before.name)
        else:
            words = Text("It must follow {other}, which cannot end before {day}.", other=before.name, day=end.day)
        if wait := work.phases[0].wait_days:
            return Text("{words} Days to wait after it: {days}.", words=words, days=wait)
        return words
