"""Rule 16: no more machines are in use than there are, their moves included.

A schedule does not say which machine goes where. A machine's uses form a chain, each within reach of the one before, so
the fewest machines that will do are the uses less the greatest matching of each use to a next one.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from geo_scheduler.model import NO_ROAD, Case, Equipment, Phase, Piece, Schedule, Text, Window, Work, clock, moment_of

from ..deadlines import day_and_time
from ..duty import Duty
from ..roster import Roster, Stretch, day_begins
from .findings import SLACK, Found, at_piece


class Use(NamedTuple):
    """A piece that has a machine, with its times on the world's clock."""

    times: Stretch
    site: str
    piece: Piece


def machines_of(case: Case, work: Work, phase: Phase) -> list[Equipment]:
    kinds = (case.problem.equipment_for(work, name) for name in dict.fromkeys(phase.equipment))
    return [kind for kind in kinds if kind]


def far_machines_of(case: Case, work: Work, phase: Phase) -> list[Equipment]:
    """Return the kinds that come to a phase from another base."""
    return [kind for kind in machines_of(case, work, phase) if kind.base not in ("", work.base)]


def uses_of(roster: Roster, schedule: Schedule) -> dict[Equipment, list[Use]]:
    """Return each kind's uses in order of time. A piece with no clock times has none, and breaks rule 8."""
    case = roster.case
    uses = defaultdict(list)
    for piece in schedule.pieces if case.problem.equipment else ():
        work = case.problem.works[piece.work]
        phase = work.phase(piece.phase)
        if phase.equipment and (times := roster.real_times(piece)):
            for kind in machines_of(case, work, phase):
                uses[kind].append(Use(times, work.site_of(phase), piece))
    return {kind: sorted(own, key=lambda use: use.times) for kind, own in uses.items()}


def arrivals(case: Case, work: Work, phase: Phase, duty: Duty) -> dict[Equipment, int]:
    """Return how soon each machine of another base can be on site, on the steady clock of a team's day."""
    if isinstance(phase.shift, Window):
        return {}
    soonest = {}
    for kind in far_machines_of(case, work, phase):
        home = case.problem.bases[kind.base].calendar
        leaves = day_begins(home, duty.day) + home.steady(duty.day, home.on(duty.day).day_start)
        drive = case.travel.between(kind.base, work.site_of(phase))
        soonest[kind] = leaves + drive - day_begins(duty.calendar, duty.day)
    return soonest


def brought_in_time(roster: Roster, work: Work, phase: Phase, pieces: Sequence[Piece]) -> Found:
    for piece in (piece for piece in pieces if phase.equipment and piece in roster.visits):
        duty = roster.duties[piece.teams[0], piece.day]
        for kind, arrival in arrivals(roster.case, work, phase, duty).items():
            if roster.case.travel.between(kind.base, work.site_of(phase)) >= NO_ROAD:
                words = Text("no road is known for {equipment} from base {base}.", equipment=kind.name, base=kind.base)
                yield at_piece(16, piece, words)
            elif roster.visits[piece].start < arrival - SLACK:
                words = Text(
                    "{equipment} comes from base {base}, and cannot be there before {time}.",
                    equipment=kind.name,
                    base=kind.base,
                    time=clock(duty.wall(arrival)),
                )
                yield at_piece(16, piece, words)


def enough_machines(roster: Roster, schedule: Schedule) -> Found:
    for kind, uses in uses_of(roster, schedule).items():
        can_follow = _can_follow(roster.case, uses)
        for spell in _spells(can_follow):
            if _suffice(kind.count, can_follow, spell):
                continue
            served: list[int] = []
            for n in spell:
                if _suffice(kind.count, can_follow, [*served, n]):
                    served.append(n)
                else:
                    rivals = [uses[other] for other in served if not can_follow[other, n]]
                    yield at_piece(16, uses[n].piece, _shortage(roster.case, kind, uses[n], rivals))


def _can_follow(case: Case, uses: Sequence[Use]) -> NDArray[np.bool_]:
    """Return whether a machine can go from each use (row) to each use (column). An unknown road takes a night."""
    drives = case.travel.among([use.site for use in uses])
    sites = np.array([use.site for use in uses])
    drives[sites[:, None] == sites] = 0
    days = np.array([use.piece.day.toordinal() for use in uses])
    drives[(drives >= NO_ROAD) & (days[:, None] < days)] = 0
    starts = np.array([use.times.start for use in uses])
    ends = np.array([use.times.end for use in uses])
    is_in_time: NDArray[np.bool_] = ends[:, None] + np.maximum(0, drives - SLACK) <= starts
    return np.triu(is_in_time, 1)


def unknown_moves(roster: Roster, schedule: Schedule) -> Iterator[Text]:
    """Name, for each kind of machine, a move that it may have to make by a road of unknown length."""
    for kind, uses in uses_of(roster, schedule).items():
        sites = [use.site for use in uses]
        is_unknown = (roster.case.travel.among(sites) >= NO_ROAD) & (np.array(sites)[:, None] != sites)
        for origin, goal in np.argwhere(np.triu(is_unknown, 1))[:1]:
            yield Text(
                "{equipment} from {origin} to {goal}", equipment=kind.name, origin=sites[origin], goal=sites[goal]
            )


def _spells(can_follow: NDArray[np.bool_]) -> Iterator[range]:
    """Cut the uses wherever any machine could go on to any later one, as most can overnight. Each part stands alone."""
    first = 0
    last = 0
    for n, row in enumerate(can_follow):
        last = max(last, int(np.flatnonzero(~row)[-1]))
        if last == n:
            yield range(first, n + 1)
            first = n + 1


def _suffice(count: int, can_follow: NDArray[np.bool_], uses: Sequence[int]) -> bool:
    """Whether so many machines can serve these uses."""
    if len(uses) <= count:
        return True
    import networkx as nx

    moves = nx.Graph((("from", a), ("to", b)) for a in uses for b in uses if can_follow[a, b])
    leaving = [node for node in moves if node[0] == "from"]
    matched = len(nx.bipartite.maximum_matching(moves, leaving)) // 2
    return len(uses) - matched <= count


def _shortage(case: Case, kind: Equipment, use: Use, rivals: Sequence[Use]) -> Text:
    if kind.count != 1:
        return Text(
            "it needs {equipment}, and all {count} are in use or too far away, at {sites}.",
            equipment=kind.name,
            count=kind.count,
            sites=", ".join(dict.fromkeys(rival.site for rival in rivals)),
        )
    rival = rivals[-1]
    end = rival.piece.end or 0
    end_day = moment_of(rival.piece.day, end).date()
    until = clock(end) if end_day == use.piece.day else day_and_time(end_day, end)
    busy = Text(
        "it needs {equipment}, which is at {site} until {time}.", equipment=kind.name, site=rival.site, time=until
    )
    if rival.times.end > use.times.start:
        return busy
    drive = case.travel.between(rival.site, use.site)
    if drive >= NO_ROAD:
        return Text("{busy} No road from there is known.", busy=busy)
    return Text("{busy} The move takes {drive} minutes.", busy=busy, drive=drive)
