"""Where a stop stands in its job: which part it is, whether more is to come, and what must be loaded for it."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from geo_scheduler.model import Piece, Result, TeamDay
from geo_scheduler.model.machines import Machine


class Part(NamedTuple):
    """The `number`th day of a phase, out `of` how many: None if some of them are yet to be planned.

    Unless it `finishes_job`, the job goes on on `next_day`, or on a day that is yet to be planned.
    """

    number: int
    of: int | None
    finishes_job: bool
    next_day: date | None


class Load(NamedTuple):
    item: str
    quantity: Decimal | None = None  # None for a machine
    unit: str = ""


class Jobs:
    def __init__(self, result: Result) -> None:
        self.result = result
        self.problem = result.case.problem
        states = (state for state in result.review.states if state.work in self.problem.works)
        self._unplanned = {state.work for state in states if state.state in ("later", "blocked", "on_hold")}
        self._reports = {report.stop: report for report in self.problem.progress}

    def part_of(self, piece: Piece) -> Part:
        visits = self._visits(piece)
        days = sorted({visit.day for visit in visits if visit.phase == piece.phase})
        later = [visit.day for visit in visits if (visit.phase, visit.day) > (piece.phase, piece.day)]
        short = self._phases_short_of_hours(piece.work, visits)
        return Part(
            number=days.index(piece.day) + 1,
            of=None if piece.phase in short else len(days),
            finishes_job=not later and all(phase < piece.phase for phase in short),
            next_day=min(later, default=None),
        )

    def needs_of(self, work: str) -> list[Load]:
        items = self.problem.materials.items
        needs = self.problem.materials.needs.get(work, {})
        return [Load(item, count, items[item].unit if item in items else "") for item, count in needs.items() if count]

    def load_of(self, day: TeamDay, machines: Sequence[Machine]) -> list[Load]:
        """Return what a team takes from its base. A job's materials go with its lead team, on its first day."""
        led = [stop for stop in day.stops if stop.teams[0] == day.team]
        totals: dict[tuple[str, str], Decimal] = defaultdict(Decimal)
        for work in dict.fromkeys(stop.work for stop in led if self._is_first(stop)):
            for need in self.needs_of(work):
                totals[need.item, need.unit] += need.quantity or 0
        taken = [one.name for one in machines if any(use.piece in led and use.origin == day.base for use in one.uses)]
        return [*(Load(item, quantity, unit) for (item, unit), quantity in totals.items()), *map(Load, taken)]

    def _is_first(self, piece: Piece) -> bool:
        first = min(self._visits(piece), key=lambda visit: (visit.phase, visit.when))
        return (first.phase, first.day) == (piece.phase, piece.day)

    def _visits(self, piece: Piece) -> list[Piece]:
        """Return all the stops of a piece's job, past and planned, but for the others at which nothing was done."""
        told = self.problem.record.told_by_work.get(piece.work, []) if self.problem.record else []
        visits = dict.fromkeys([*told, *self.result.schedule.by_work.get(piece.work, []), piece])
        return [visit for visit in visits if visit == piece or not self._was_not_done(visit)]

    def _was_not_done(self, visit: Piece) -> bool:
        report = self._reports.get((visit.work, visit.phase, visit.day))
        return report is not None and report.status == "not_done"

    def _phases_short_of_hours(self, work: str, visits: Sequence[Piece]) -> list[int]:
        """Return the phases that need more time than their visits give them. A minute a visit is only rounding."""
        short = []
        for phase in self.problem.works[work].phases if work in self._unplanned else ():
            own = [visit for visit in visits if visit.phase == phase.number]
            reports = (self._reports.get((work, phase.number, day)) for day in {visit.day for visit in own})
            given = sum(visit.minutes for visit in own) - sum(report.minutes_left for report in reports if report)
            if given + len(own) < phase.on_site:
                short.append(phase.number)
        return short
