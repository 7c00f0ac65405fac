"""Links that no schedule could keep: works that wait in a loop, and shared outages that cannot be on one day."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import TypeAlias

from .faults import Origin
from .reach import A_WEEK
from .teams import Team
from .text import Text
from .works import Phase, Work

Step: TypeAlias = tuple[str, int] | str  # a work's phase, or a whole outage group by its name
Groups: TypeAlias = Mapping[str, Sequence[tuple[Work, Phase]]]


@dataclass(frozen=True)
class Contradiction:
    """What is wrong with some `works`, and the cell at which to begin mending it."""

    works: tuple[str, ...]
    origin: Origin
    column: str
    problem: Text
    cure: Text

    @property
    def reason(self) -> Text:
        return self.origin.fault(self.column, self.problem, self.cure).reason


def contradictions(works: Mapping[str, Work], teams: Collection[Team]) -> list[Contradiction]:
    """Return what cannot hold among these works. Links to any other work are passed over."""
    found = list(_loops(works))
    looped = {name for loop in found for name in loop.works}
    others = {name: work for name, work in works.items() if name not in looped}
    groups = defaultdict(list)
    for work in others.values():
        for phase in work.phases:
            if phase.outage_group and not phase.begun:
                groups[phase.outage_group].append((work, phase))
    if groups:
        found += [*_different_dates(groups), *_waits_within(others, groups)]
        found += [*_longer_than_a_day(groups, teams), *_no_common_weekday(groups, teams)]
    return found


def _loops(works: Mapping[str, Work]) -> Iterator[Contradiction]:
    links = [(name, earlier) for name, work in works.items() for earlier in work.after if earlier in works]
    if not links:
        return
    import networkx as nx

    graph = nx.DiGraph(links)
    rank = {name: place for place, name in enumerate(works)}
    for knot in nx.strongly_connected_components(graph):
        names = sorted(knot, key=rank.__getitem__)
        first = names[0]
        if onward := [name for name in graph[first] if name in knot]:
            loop = [first, *nx.shortest_path(graph, onward[0], first)]
            problem = Text("These works wait for one another in a loop: {loop}.", loop=" → ".join(loop))
            if loop == [first, first]:
                problem = Text("{work} waits for itself.", work=first)
            cure = Text("Take one of these links out of the column after.")
            yield Contradiction(tuple(names), works[first].origin, "after", problem, cure)


def _different_dates(groups: Groups) -> Iterator[Contradiction]:
    for name, members in groups.items():
        dated = [(work, phase, phase.fixed_date) for work, phase in members if phase.fixed_date]
        if odd := [member for member in dated if member[2] != dated[0][2]]:
            work, _, day = dated[0]
            other, phase, other_day = odd[0]
            problem = Text(
                "The outage {group} is on one day, but {work} is fixed on {day} and {other} on {other_day}.",
                group=name,
                work=work.name,
                day=day,
                other=other.name,
                other_day=other_day,
            )
            cure = Text("Give them the same date, or take one out of the group.")
            yield Contradiction(_names(members), phase.origin, "fixed_date", problem, cure)


def _teams_for(work: Work, teams: Collection[Team]) -> list[Team]:
    """Return the teams that may lead a work, whose base may be yet to be chosen."""
    if work.crew:
        return [team for team in teams if team.name == work.crew[0]]
    return [team for team in teams if (work.any_base or work.base in ("", team.base)) and work.skills <= team.skills]


def _longer_than_a_day(groups: Groups, teams: Collection[Team]) -> Iterator[Contradiction]:
    """A work's lead team does its members of a group, and any phases between them, on the group's one day."""
    for name, members in groups.items():
        for work in {work.name: work for work, _ in members}.values():
            own = [phase for other, phase in members if other is work]
            minutes = sum(phase.on_site for phase in work.phases if own[0].number <= phase.number <= own[-1].number)
            calendars = [team.calendar for team in _teams_for(work, teams)]
            longest = max((calendar.on(day).longest for calendar in calendars for day in A_WEEK), default=minutes)
            if minutes > longest:
                problem = Text(
                    "The outage {group} is on one day, but {work} needs {hours} h on site for it. "
                    "Its teams' longest day is {day} h.",
                    group=name,
                    work=work.name,
                    hours=minutes / 60,
                    day=longest / 60,
                )
                cure = Text("Keep in the group only a phase for what needs the power off, or give it more teams.")
                yield Contradiction((work.name,), own[0].origin, "outage_group", problem, cure)


def _no_common_weekday(groups: Groups, teams: Collection[Team]) -> Iterator[Contradiction]:
    """A fixed date may lie on any day, so a group that has one is passed over."""
    for name, members in groups.items():
        weekdays = [{day for team in _teams_for(work, teams) for day in team.calendar.workdays} for work, _ in members]
        if all(weekdays) and not set.intersection(*weekdays) and not any(phase.fixed_date for _, phase in members):
            problem = Text(
                "The outage {group} is on one day, but the teams of {works} have no working day in common.",
                group=name,
                works=_listed(members),
            )
            cure = Text("Change their teams or their working days, or take one out of the group.")
            yield Contradiction(_names(members), members[0][1].origin, "outage_group", problem, cure)


def _waits_within(works: Mapping[str, Work], groups: Groups) -> Iterator[Contradiction]:
    """With each group drawn together into one step, a way from it back to itself must fit in its one day."""
    import networkx as nx

    waits = _waits(works)
    graph = nx.DiGraph(list(waits))
    knots = [knot for knot in nx.strongly_connected_components(graph) if not knot.isdisjoint(groups)]
    for knot in sorted(knots, key=lambda knot: min(knot & groups.keys())):
        names = sorted(knot & groups.keys())
        members = [member for name in names for member in groups[name]]
        origin = members[0][1].origin
        within = (waits[link] for link in graph.subgraph(knot).edges)
        work, days = max(within, key=lambda wait: (wait[1], wait[0]), default=("", 0))
        if len(names) > 1:
            problem = Text("These shared outages wait for one another: {groups}.", groups=", ".join(names))
            cure = Text("Make them one group, or take out a link between their works.")
            yield Contradiction(_names(members), origin, "outage_group", problem, cure)
        elif days:
            problem = Text(
                "The outage {group} is on one day, but the wait of {work} falls within it (days: {days}).",
                group=names[0],
                work=work,
                days=days,
            )
            cure = Text("Clear that wait, or take one of these out of the group: {works}.", works=_listed(members))
            yield Contradiction(_names(members), origin, "outage_group", problem, cure)


def _waits(works: Mapping[str, Work]) -> dict[tuple[Step, Step], tuple[str, int]]:
    """Return each step's links to the next ones, with the work that waits longest on each and its days."""

    def step(work: Work, phase: Phase) -> Step:
        return phase.outage_group if phase.outage_group and not phase.begun else (work.name, phase.number)

    waits: dict[tuple[Step, Step], tuple[str, int]] = {}
    for work in works.values():
        links = [(step(work, before), phase) for before, phase in pairwise(work.phases)]
        earlier = [works[name] for name in work.after if name in works and works[name].phases]
        links += [(step(other, other.phases[-1]), first) for other in earlier for first in work.phases[:1]]
        for before, phase in links:
            link = before, step(work, phase)
            if link not in waits or phase.wait_days > waits[link][1]:
                waits[link] = work.name, phase.wait_days
    return waits


def _names(members: Sequence[tuple[Work, Phase]]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(work.name for work, _ in members))


def _listed(members: Sequence[tuple[Work, Phase]]) -> str:
    return ", ".join(_names(members))
