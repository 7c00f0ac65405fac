"""How early each work can be, and how late it may be, given the works and waits before and after it.

These are bounds, not forecasts: every phase is taken to have its teams to itself, with full overtime and no driving.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from graphlib import TopologicalSorter
from math import ceil

from .calendar import DAY
from .problem import Problem
from .text import Text
from .works import NO_DEADLINE, Phase, Work

_LONGEST_PAUSE = 366  # days that are searched for a working one
_ROUNDS = 3  # of handing dates on from a chain to a group and back; any number gives true bounds


@dataclass(frozen=True)
class ChainDates:
    """A work's first possible day, the first on which it can end, and the last on which it may.

    `held_by` is the other work that sets its `earliest`, if any does, and `pulled_by` likewise for its `deadline`.
    """

    earliest: date
    earliest_end: date
    deadline: date
    held_by: str = ""
    pulled_by: str = ""


def chain_dates(problem: Problem) -> dict[str, ChainDates]:
    """Return the dates of every work of a problem that is left. One with no link or wait keeps its own."""
    usable = {name: work for name, work in problem.works.items() if work.phases and name not in problem.blocked}
    awaited = {name for work in usable.values() for name in work.after}
    linked = {name: work for name, work in usable.items() if name in awaited or _has_links(work)}
    found = _Chains(problem, linked).dates() if linked else {}
    return {name: found.get(name) or _own_dates(problem, work) for name, work in problem.works.items()}


def _has_links(work: Work) -> bool:
    return bool(work.after) or any(phase.wait_days or phase.outage_group or phase.not_before for phase in work.phases)


def _own_dates(problem: Problem, work: Work) -> ChainDates:
    first = problem.earliest_day(work)
    return ChainDates(first, first, work.deadline)


def with_those_tied(problem: Problem, names: Iterable[str]) -> set[str]:
    """Return these works with all that they wait for or share an outage with, and so on."""
    found = set(names) & problem.works.keys() - problem.blocked.keys()
    waiting = list(found)
    while waiting:
        work = problem.works[waiting.pop()]
        groups = (problem.outage_groups.get(phase.outage_group, ()) for phase in work.phases if not phase.begun)
        tied = {*work.after, *(other.name for members in groups for other, _ in members)}
        new = [name for name in tied if name not in found and name not in problem.blocked]
        found.update(new)
        waiting += new
    return found


def freed_by(work: Work, earlier: str, state: str, last_day: date | None) -> list[Text]:
    """Return the note for a work that waited for one which ended with no word that it was done."""
    if state == "cancelled":
        return [Text("{work} no longer waits for {earlier}, which is cancelled.", work=work.name, earlier=earlier)]
    if state != "closed":
        return []
    if last_day and work.phases and work.phases[0].wait_days:
        words = Text(
            "{earlier} left the office's list and is taken as done, so the wait of {work} counts from {day}.",
            earlier=earlier,
            work=work.name,
            day=last_day,
        )
    else:
        words = Text(
            "{work} no longer waits for {earlier}, which left the office's list.", work=work.name, earlier=earlier
        )
    return [words]


class _Chains:
    """A pass forward for each phase's first start, and one backward for its last."""

    def __init__(self, problem: Problem, works: Mapping[str, Work]) -> None:
        self.problem = problem
        self.works = works
        self.before = {name: [other for other in work.after if other in works] for name, work in works.items()}
        self.order = list(TopologicalSorter(self.before).static_order())
        self.following = defaultdict(list)
        for name, earlier in self.before.items():
            for other in earlier:
                self.following[other].append(name)
        self.calendars = {
            name: [team.calendar for team in problem.teams_for(work)] or [problem.bases[work.base].calendar]
            for name, work in works.items()
        }
        # Each bound comes with the other work that sets it, if any does.
        self.first_start: dict[tuple[str, int], tuple[date, str]] = {}
        self.last_start: dict[tuple[str, int], tuple[date, str]] = {}
        self.first_end: dict[str, date] = {}
        self.last_end: dict[str, tuple[date, str]] = {}
        self.group_first: dict[tuple[str, int], tuple[date, str]] = {}
        self.group_last: dict[tuple[str, int], tuple[date, str]] = {}

    def dates(self) -> dict[str, ChainDates]:
        for _ in range(_ROUNDS if self.problem.outage_groups else 1):
            self._tie_groups()
            for name in self.order:
                self._forward(self.works[name])
            for name in reversed(self.order):
                self._backward(self.works[name])
        found = {}
        for name, work in self.works.items():
            earliest, held_by = self.first_start[name, work.phases[0].number]
            deadline, pulled_by = self.last_end[name]
            found[name] = ChainDates(earliest, self.first_end[name], deadline, held_by, pulled_by)
        return found

    def _forward(self, work: Work) -> None:
        ends = [(self.first_end[name], name) for name in self.before[work.name]]
        for phase in work.phases:
            key = work.name, phase.number
            bounds = [(max(self.problem.earliest_day(work, phase), phase.fixed_date or date.min), "")]
            bounds += [(end + phase.wait_days * DAY, name) for end, name in ends]
            bounds += [self.group_first[key]] if key in self.group_first else []
            day, why = max(bounds, key=lambda bound: bound[0])
            day = day if day == phase.fixed_date else self._working_day(work, day, 1)
            self.first_start[key] = day, why
            ends = [(self._other_end(work, phase, day, 1), why)]
        self.first_end[work.name] = ends[0][0]

    def _backward(self, work: Work) -> None:
        bounds = [(work.deadline, "")]
        for name in self.following[work.name]:
            first = self.works[name].phases[0]
            bounds.append((_less(self.last_start[name, first.number][0], first.wait_days), name))
        for phase in reversed(work.phases):
            key = work.name, phase.number
            bounds += [self.group_last[key]] if key in self.group_last else []
            end, why = min(bounds, key=lambda bound: bound[0])
            if phase is work.phases[-1]:
                self.last_end[work.name] = end, why
            start = end if end == NO_DEADLINE else self._other_end(work, phase, self._working_day(work, end, -1), -1)
            start = phase.fixed_date or start
            self.last_start[key] = start, why
            bounds = [(_less(start, phase.wait_days), why)]

    def _tie_groups(self) -> None:
        """Members are on one day. Where no day suits them all, one will be left out, and each keeps its own dates."""
        for members in self.problem.outage_groups.values():
            keys = [(work.name, phase.number) for work, phase in members]
            keys = [key for key in keys if key in self.first_start]
            slowest = max(keys, key=lambda key: (self.first_start[key][0], key not in self.group_first), default=None)
            soonest = min(keys, key=lambda key: (self.last_start[key][0], key in self.group_last), default=None)
            if slowest and soonest and self.first_start[slowest][0] <= self.last_start[soonest][0]:
                first = self.first_start[slowest][0]
                last = self.last_start[soonest][0]
                self.group_first |= {key: (first, slowest[0]) for key in keys if self.first_start[key][0] < first}
                self.group_last |= {key: (last, soonest[0]) for key in keys if self.last_start[key][0] > last}

    def _other_end(self, work: Work, phase: Phase, day: date, step: int) -> date:
        """Return the last day of a phase that starts on `day`, or with a `step` of -1 the first of one that ends."""
        calendars = self.calendars[work.name]
        longest = max(calendar.on(day + n * DAY).longest for calendar in calendars for n in range(7))
        for _ in range(ceil(phase.on_site / max(1, longest)) - 1):
            day = self._working_day(work, day + step * DAY, step)
        return day

    def _working_day(self, work: Work, day: date, step: int) -> date:
        """Return this day or the nearest, going by `step`, on which one of the work's teams works."""
        days = (day + step * n * DAY for n in range(_LONGEST_PAUSE))
        return next((one for one in days if any(own.is_workday(one) for own in self.calendars[work.name])), day)


def _less(day: date, days: int) -> date:
    return day if day == NO_DEADLINE else day - days * DAY
