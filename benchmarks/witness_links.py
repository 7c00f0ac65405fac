"""Chains, waits and cranes for make_case.py, drawn over one base's packed works so that the witness keeps them."""

import random
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from witness_packing import PackedPiece, drive

Row = dict[str, object]

IN_CHAINS = 0.2  # the share of the works
CHAIN_LENGTHS = (2, 2, 3, 4)
HANDOVER = 0.5  # the share of the links made on one day between two crews, where the witness has such a successor
LONGEST_GAP = 7  # days from a work's end to its successor's start
LINK_WAITS = 0.5  # the share of the links from one day to a later one that have a wait
PHASE_WAITS = 0.15  # the same for phases

CRANE = "crane"
TEAMS_A_CRANE = 6
NEEDS_CRANE = 0.5  # the share of the joint phases that ask for one; those that find none free do without


@dataclass(frozen=True)
class PackedWork:
    """A work's place in the witness, and its rows, to which the links are added."""

    name: str
    crew: Sequence[str]
    pieces: Sequence[PackedPiece]
    row: Row
    phase_rows: Mapping[int, Row]


def add_chains(works: Sequence[PackedWork], rng: random.Random) -> None:
    """Join works that follow closely on one another in the witness, until their share is reached."""
    free = rng.sample(works, len(works))
    wanted = round(IN_CHAINS * len(works))
    while free and wanted > 0:
        chain = [free.pop()]
        length = rng.choice(CHAIN_LENGTHS)
        while len(chain) < length and (successor := _draw_successor(chain[-1], free, rng)):
            free.remove(successor)
            chain.append(successor)
        for before, after in pairwise(chain):
            after.row["after"] = before.name
            _add_wait(after.phase_rows[1], _gap(before.pieces[-1], after.pieces[0]), LINK_WAITS, rng)
        if len(chain) > 1:
            wanted -= len(chain)


def add_phase_waits(works: Sequence[PackedWork], rng: random.Random) -> None:
    for work in works:
        for before, after in pairwise(work.pieces):
            if before.phase != after.phase:
                _add_wait(work.phase_rows[after.phase], _gap(before, after), PHASE_WAITS, rng)


def add_cranes(works: Sequence[PackedWork], teams: int, rng: random.Random) -> int:
    """Give cranes to joint phases that they can reach in time, and return how many cranes the base has."""
    cranes: list[PackedPiece | None] = [None] * max(1, teams // TEAMS_A_CRANE)  # each one's last use
    joint = [(piece, work) for work in works for piece in work.pieces if piece.teams > 1]
    for piece, work in sorted(joint, key=lambda use: (use[0].day, use[0].start)):
        free = [n for n, last_use in enumerate(cranes) if _can_reach(last_use, piece)]
        if free and rng.random() < NEEDS_CRANE:
            cranes[free[0]] = piece
            work.phase_rows[piece.phase]["equipment"] = CRANE
    return len(cranes)


def shares_in_words(works: Sequence[PackedWork], cranes: int) -> str:
    """Say how linked a case came out, since the packing may leave no room for the shares that were meant."""
    by_name = {work.name: work for work in works}
    links = [(by_name[str(work.row["after"])], work) for work in works if "after" in work.row]
    chained = {work.name for link in links for work in link}
    phases = [row for work in works for row in work.phase_rows.values()]
    waits = [row["phase"] for row in phases if "wait_days" in row]
    outages = [row for row in phases if row["teams"] != 1]
    groups = [row["outage_group"] for row in outages if "outage_group" in row]
    lifts = sum("equipment" in row for row in outages)
    return "; ".join(
        [
            f"{len(chained) / max(1, len(works)):.0%} of the works in chains",
            f"{len(links)} links, {waits.count(1)} with a wait, {sum(_is_handover(*link) for link in links)} handovers",
            f"{len(waits) - waits.count(1)} waits between phases",
            f"{len(groups) / max(1, len(outages)):.0%} of the outages in {len(set(groups))} groups",
            f"{lifts / max(1, len(outages)):.0%} need a crane, of {cranes}",
            f"{sum('lat' in row for row in phases)} works at two sites",
        ]
    )


def _draw_successor(work: PackedWork, free: Sequence[PackedWork], rng: random.Random) -> PackedWork | None:
    last = work.pieces[-1]
    following = [other for other in free if _follows_closely(last, other.pieces[0])]
    handovers = [other for other in following if _is_handover(work, other)]
    if handovers and rng.random() < HANDOVER:
        return rng.choice(handovers)
    return rng.choice(following) if following else None


def _follows_closely(before: PackedPiece, after: PackedPiece) -> bool:
    return (before.day, before.end) <= (after.day, after.start) and _gap(before, after) <= LONGEST_GAP


def _is_handover(before: PackedWork, after: PackedWork) -> bool:
    return before.pieces[-1].day == after.pieces[0].day and before.crew[0] != after.crew[0]


def _gap(before: PackedPiece, after: PackedPiece) -> int:
    return (after.day - before.day).days


def _add_wait(phase_row: Row, gap: int, share: float, rng: random.Random) -> None:
    if gap and rng.random() < share:
        phase_row["wait_days"] = rng.randint(1, min(gap, LONGEST_GAP))


def _can_reach(last_use: PackedPiece | None, piece: PackedPiece) -> bool:
    """A night is enough for any drive within a base's area."""
    if last_use is None or last_use.day < piece.day:
        return True
    return last_use.end + drive(last_use.site, piece.site) <= piece.start
