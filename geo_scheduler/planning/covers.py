"""Where a neighbour's spare hours would cover a base's peak. It is advice, and moves nothing."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date
from typing import NamedTuple

from geo_scheduler.model import Allocation, MonthLoad, Problem, Travel, Work
from geo_scheduler.model.plan import Cover
from geo_scheduler.model.reach import Reach

from .demand import is_programmed, phase_demand
from .neighbours import can_serve


class _Offer(NamedTuple):
    """A work at a neighbour, whose driving makes it take `growth` times as long."""

    work: Work
    neighbour: str
    growth: float


def covers(
    problem: Problem, travel: Travel, allocations: Sequence[Allocation], months: Sequence[MonthLoad]
) -> Iterator[Cover]:
    """Hand over whole works, those that gain the least driving first, until a peak is gone or nobody has room."""
    peaks = [load for load in months if load.net < 0]
    if peaks and len(problem.bases) > 1:
        handovers = _Handovers(problem, travel, allocations, months)
        for peak in peaks:
            yield from handovers.covers_of(peak)


class _Handovers:
    """Hours that one peak has counted on are not offered to the next."""

    def __init__(
        self, problem: Problem, travel: Travel, allocations: Sequence[Allocation], months: Sequence[MonthLoad]
    ) -> None:
        self.problem = problem
        self.travel = travel
        self.reach = Reach(problem)
        self.spare = {(load.month, load.base): load.net for load in months}
        self.planned: dict[str, dict[date, int]] = defaultdict(dict)  # each work's minutes by month
        for part in allocations:
            self.planned[part.work][part.month] = part.minutes
        self.handed: dict[str, _Offer] = {}

    def covers_of(self, peak: MonthLoad) -> Iterator[Cover]:
        works = (self.problem.works[name] for name, minutes in self.planned.items() if minutes.get(peak.month))
        own = [work for work in works if work.base == peak.base]
        neighbours = [base for base in self.problem.bases if self.spare.get((peak.month, base), 0) > 0]
        offers = [offer for work in own for offer in self._offers(work, neighbours)]
        short = -peak.net - sum(self.planned[work.name][peak.month] for work in own if work.name in self.handed)
        for offer in sorted(offers, key=lambda offer: offer.growth):
            if short > 0 and offer.work.name not in self.handed and self._book(offer):
                short -= self.planned[offer.work.name][peak.month]
        taken = [self.handed[work.name] for work in own if work.name in self.handed]
        for neighbour in dict.fromkeys(offer.neighbour for offer in sorted(taken, key=lambda offer: offer.growth)):
            yield self._cover(peak, [offer for offer in taken if offer.neighbour == neighbour])

    def _cover(self, peak: MonthLoad, offers: Sequence[_Offer]) -> Cover:
        minutes = sum(self.planned[offer.work.name][peak.month] for offer in offers)
        minutes_there = sum(self._minutes_there(offer)[peak.month] for offer in offers)
        works = tuple(offer.work.name for offer in offers)
        return Cover(peak.month, peak.base, offers[0].neighbour, minutes, minutes_there, works)

    def _book(self, offer: _Offer) -> bool:
        """A work goes whole, so the neighbour needs the room in every month that the plan gives it."""
        needed = self._minutes_there(offer)
        if any(minutes > self.spare.get((month, offer.neighbour), 0) for month, minutes in needed.items()):
            return False
        for month, minutes in needed.items():
            self.spare[month, offer.neighbour] -= minutes
        self.handed[offer.work.name] = offer
        return True

    def _minutes_there(self, offer: _Offer) -> Mapping[date, int]:
        planned = self.planned[offer.work.name].items()
        return {month: round(minutes * offer.growth) for month, minutes in planned if minutes}

    def _offers(self, work: Work, neighbours: Sequence[str]) -> Iterator[_Offer]:
        """A work that is started, or that names its teams, stays with them."""
        if not is_programmed(self.problem, work) or work.started or work.crew:
            return
        for base in neighbours:
            if can_serve(self.reach, self.travel, work, base):
                yield _Offer(work, base, self._demand(replace(work, base=base)) / max(1, self._demand(work)))

    def _demand(self, work: Work) -> int:
        calendar = self.problem.bases[work.base].calendar
        return sum(
            phase_demand(
                phase,
                self.travel.round_trip(work.base, work.site_of(phase)),
                self.reach.best_day(work, phase) or calendar,
            )
            for phase in work.phases
        )
