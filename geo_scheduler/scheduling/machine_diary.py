"""When a machine can be had for one more stop, as after a change by hand or an emergency."""

from collections.abc import Iterable
from datetime import datetime, timedelta

from geo_scheduler.model import DAY, Case, Equipment, Piece, Window
from geo_scheduler.model.breaks import known_drive
from geo_scheduler.model.machines import kinds_for, share
from geo_scheduler.model.real_time import base_limits, instants_of, minute_at
from geo_scheduler.model.sites import site_of


class MachineDiary:
    """The other uses of the machines that a `piece` needs, on its day and the nights around it. Its times are open."""

    def __init__(self, case: Case, piece: Piece, others: Iterable[Piece]) -> None:
        self.case = case
        self.problem = case.problem
        self.day = piece.day
        self.work = case.problem.works[piece.work]
        self.phase = self.work.phase(piece.phase)
        self.site = self.work.site_of(self.phase)
        self.uses: dict[Equipment, list[Piece]] = {kind: [] for kind in kinds_for(case.problem, piece)}
        for other in others if self.uses else ():
            if abs(other.day - piece.day) <= DAY and other.start is not None:
                for kind in self.uses.keys() & kinds_for(case.problem, other):
                    self.uses[kind].append(other)

    @property
    def arrivals(self) -> list[int]:
        """The times at which a machine could be there, from another use or from another base."""
        return [*self._from_other_bases(), *(back for _, back in self._taken())]

    @property
    def departures(self) -> list[int]:
        """The times at which a machine would have to leave for another use."""
        return [leaves for leaves, _ in self._taken()]

    def allows(self, stop: Piece) -> bool:
        """Whether the piece, at the times of `stop`, has its machines and takes none from another."""
        if any((stop.start or 0) < arrival for arrival in self._from_other_bases()):
            return False
        return all(self._clashes(kind, [*uses, stop]) <= self._clashes(kind, uses) for kind, uses in self.uses.items())

    def _clashes(self, kind: Equipment, pieces: list[Piece]) -> int:
        return sum(use.is_clash for uses in share(self.case, kind, pieces) for use in uses)

    def _taken(self) -> list[tuple[int, int]]:
        """Return the times between which each other use keeps a machine from this site, with its drives."""
        taken = []
        for other in (other for uses in self.uses.values() for other in uses):
            if instants := instants_of(self.problem, other):
                site = site_of(self.problem, other)
                leaves = self._minute(instants[0], -known_drive(self.case, self.site, site))
                back = self._minute(instants[1], known_drive(self.case, site, self.site))
                taken.append((leaves, back))
        return taken

    def _from_other_bases(self) -> list[int]:
        """A machine that is borrowed sets off when its own base's day starts, unless the phase has a set time."""
        if isinstance(self.phase.shift, Window):
            return []
        arrivals = []
        for base in {kind.base for kind in self.uses} - {"", self.work.base}:
            limits = base_limits(self.problem, base, self.day)
            opens = limits.instant(limits.steady(limits.opens))
            arrivals.append(self._minute(opens, known_drive(self.case, base, self.site)))
        return arrivals

    def _minute(self, instant: datetime, later: int) -> int:
        return minute_at(self.problem, self.work.base, self.day, instant + timedelta(minutes=later))
