"""Which machine serves which stop. A schedule only says that a stop needs a crane; here it gets Crane 1 or Crane 2.

A machine that has a base goes back to it after its day, like a team, unless there is no time to. One that has none
stays where it was last used. The checker keeps its own account, and has the last word on the rule.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from .calendar import MINUTES_A_DAY
from .case import Case
from .equipment import Equipment
from .geography import NO_ROAD
from .problem import Problem
from .real_time import base_limits, instants_of
from .schedule import Piece, Schedule
from .sites import known_phase, with_sites
from .timeline import ROUNDING

# What a sharing costs, beside its minutes of driving. Each outweighs the next.
CLASH = 1e10
MINUTE_SHORT = 1e5
MOVE = 1e4
ANOTHER_MACHINE = 0.02  # these two only settle ties
ANOTHER_WORK = 0.01


@dataclass(frozen=True)
class Use:
    """A machine at one piece, and its move there. Times are on the clock of the piece's day.

    It comes from `origin`, which is empty if nobody knows, and must set off by `leaves`. `before` is the piece that it
    comes straight from. With `is_clash` it cannot be there in time: the schedule asks for more machines than there are.
    """

    piece: Piece
    origin: str
    drive: int
    leaves: int | None
    before: Piece | None = None
    is_clash: bool = False
    drive_home: int | None = None  # if it then goes back to its base


@dataclass(frozen=True)
class Machine:
    """One of the machines of a row of `equipment`, with its uses in order of time."""

    name: str
    kind: Equipment
    uses: tuple[Use, ...]

    def on(self, day: date) -> list[Use]:
        return [use for use in self.uses if use.piece.day == day]

    @property
    def legs(self) -> set[tuple[str, str]]:
        out = {(use.origin, use.piece.site) for use in self.uses if use.origin}
        return out | {(use.piece.site, self.kind.base) for use in self.uses if use.drive_home is not None}


def machines_of(case: Case, schedule: Schedule) -> list[Machine]:
    """Share a schedule's uses among the machines: with the fewest clashes, then the fewest moves, then the shortest."""
    problem = case.problem
    served = pieces_by_kind(problem, schedule.pieces)
    rows_named = Counter(kind.name for kind in problem.equipment)
    machines = []
    for kind in problem.equipment:
        shared = share(case, kind, served.get(kind, ()))
        idle: list[tuple[Use, ...]] = [()] * (kind.count - len(shared))
        for number, uses in enumerate([*shared, *idle], 1):
            name = f"{kind.name} {number}" if kind.count > 1 else kind.name
            where = f" ({kind.base})" if kind.base and rows_named[kind.name] > 1 else ""
            machines.append(Machine(name + where, kind, uses))
    return machines


def machine_legs(case: Case, schedule: Schedule) -> set[tuple[str, str]]:
    """Return the two sites of each of the machines' moves."""
    return {leg for machine in machines_of(case, schedule) for leg in machine.legs}


def minutes_of(uses: Iterable[Use]) -> int:
    """Return how long these uses keep a machine: on site, a break inside included, and on the road."""
    return sum(_minutes_on_site(use.piece) + use.drive + (use.drive_home or 0) for use in uses)


def _minutes_on_site(piece: Piece) -> int:
    return max(piece.minutes, (piece.end or 0) - (piece.start or 0))


def kinds_for(problem: Problem, piece: Piece) -> list[Equipment]:
    """Return the rows of `equipment` from each of which a piece takes one machine."""
    phase = known_phase(problem, piece)
    kinds = (problem.equipment_for(problem.works[piece.work], name) for name in (phase.equipment if phase else ()))
    return [kind for kind in kinds if kind]


def pieces_by_kind(problem: Problem, pieces: Iterable[Piece]) -> dict[Equipment, list[Piece]]:
    served = defaultdict(list)
    for piece in pieces if problem.equipment else ():
        for kind in kinds_for(problem, piece):
            served[kind].append(piece)
    return dict(served)


def share(case: Case, kind: Equipment, pieces: Sequence[Piece]) -> list[tuple[Use, ...]]:
    """Return the uses of each machine of a kind that these pieces take, in order of first use."""
    if not pieces:
        return []
    pool = _Pool(case, kind, pieces)
    return [pool.uses(chain) for chain in pool.chains()]


class _Pool:
    """The pieces that one kind serves, in order of time. In each table the row is a piece, and the column the next."""

    def __init__(self, case: Case, kind: Equipment, pieces: Sequence[Piece]) -> None:
        self.problem = case.problem
        self.kind = kind
        timed = [(_real_minutes(case.problem, piece), piece) for piece in with_sites(case.problem, pieces)]
        timed.sort(key=lambda one: one[0])
        self.pieces = [piece for _, piece in timed]
        self.starts, self.ends = np.array([times for times, _ in timed]).T
        drives = _drives(case, [kind.base, *(piece.site for piece in self.pieces)])
        self.out = drives[0, 1:]
        self.home = drives[1:, 0]
        self.direct = drives[1:, 1:]
        has_times = np.array([piece.start is not None for piece in self.pieces])
        self.gaps = np.where(has_times[:, None] & has_times, self.starts - self.ends[:, None], np.inf)
        days = np.array([piece.day.toordinal() for piece in self.pieces])
        has_time_for_home = self.gaps >= self.home[:, None] + self.out
        self.by_base = bool(kind.base) & (days[:, None] < days) & has_time_for_home
        overnight = (self.direct >= NO_ROAD) & (days[:, None] < days) & (self.gaps >= 0)  # as the checker takes it
        self.short = np.where(self.by_base | overnight, 0, np.clip(self.direct - self.gaps, 0, MINUTES_A_DAY))

    def chains(self) -> list[list[int]]:
        """Give each piece the one before it on its machine, or else a machine that has yet to be used."""
        count = len(self.pieces)
        if self.kind.count == 1:
            return [list(range(count))]
        from scipy.optimize import linear_sum_assignment

        first_costs = np.tile(self._first_costs(), (min(self.kind.count, count), 1))
        rows, columns = linear_sum_assignment(np.vstack([self._next_costs(), first_costs]))
        following = dict(zip(rows.tolist(), columns.tolist(), strict=True))
        chains = sorted([first] for row, first in following.items() if row >= count)
        for chain in chains:
            while chain[-1] in following:
                chain.append(following[chain[-1]])
        return chains

    def _first_costs(self) -> NDArray[np.float64]:
        moves = 2 if self.kind.base else 1  # out of its base, and back in the end
        return np.asarray(moves * MOVE + self.out + ANOTHER_MACHINE, float)

    def _next_costs(self) -> NDArray[np.float64]:
        """Every piece is priced as if its machine went home afterwards, so going straight on saves that drive."""
        sites = np.array([piece.site for piece in self.pieces])
        works = np.array([piece.work for piece in self.pieces])
        straight_on = MOVE * (sites[:, None] != sites) + self.direct - self.home[:, None]
        costs = np.where(self.by_base, 2 * MOVE + self.out, straight_on)
        costs += CLASH * (self.short > ROUNDING) + MINUTE_SHORT * self.short + ANOTHER_WORK * (works[:, None] != works)
        costs[np.tril_indices_from(costs)] = np.inf
        return costs

    def uses(self, chain: Sequence[int]) -> tuple[Use, ...]:
        uses = list(self._arrivals(chain))
        goes_home = [*(self.by_base[one, other] for one, other in pairwise(chain)), bool(self.kind.base)]
        return tuple(
            replace(use, drive_home=_known(self.home[n])) if is_home else use
            for use, n, is_home in zip(uses, chain, goes_home, strict=True)
        )

    def _arrivals(self, chain: Sequence[int]) -> Iterator[Use]:
        last = chain[0]
        yield self._use(last, self.kind.base, self.out[last])
        for n in chain[1:]:
            if self.by_base[last, n]:
                yield self._use(n, self.kind.base, self.out[n])
            else:
                use = self._use(n, self.pieces[last].site, self.direct[last, n])
                yield replace(use, before=self.pieces[last], is_clash=bool(self.short[last, n] > ROUNDING))
            if self.ends[n] >= self.ends[last]:  # else it lies inside the one before, which still has the machine
                last = n

    def _use(self, n: int, origin: str, drive: float) -> Use:
        piece = self.pieces[n]
        limits = base_limits(self.problem, self.problem.works[piece.work].base, piece.day)
        leaves = None if piece.start is None else limits.later(piece.start, -_known(drive))
        return Use(piece, origin, _known(drive), leaves)


def _real_minutes(problem: Problem, piece: Piece) -> tuple[float, float]:
    """Return a piece's start and end on one clock for all. One with no clock times comes last in its day."""
    if instants := instants_of(problem, piece):
        return instants[0].timestamp() / 60, instants[1].timestamp() / 60
    midnight = base_limits(problem, problem.works[piece.work].base, piece.day).instant(MINUTES_A_DAY).timestamp() / 60
    return midnight, midnight


def _drives(case: Case, sites: Sequence[str]) -> NDArray[np.float64]:
    """Return the drives among some sites; 0 to and from one that the case does not have."""
    known = [n for n, site in enumerate(sites) if site in case.travel.index]
    drives = np.zeros((len(sites), len(sites)))
    if known:
        drives[np.ix_(known, known)] = case.travel.among([sites[n] for n in known])
    names = np.array(sites)
    drives[names[:, None] == names] = 0
    return drives


def _known(drive: float) -> int:
    """A drive that no road allows has no length to show."""
    return int(drive) if drive < NO_ROAD else 0
