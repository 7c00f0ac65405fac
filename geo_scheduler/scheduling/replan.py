"""Mend a schedule from a given day on. The past stays, and so do started works' teams and announced outages."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from geo_scheduler.model import Case, Piece, Promise, Review, Schedule
from geo_scheduler.model.outages import LostOutage, ProposedDate
from geo_scheduler.planning.crews import crew_of, current_crews, nested

from .chains import depended_on, predecessors
from .checker.review import review
from .lost_outages import lost_outages
from .promises import (
    Promises,
    by_outage,
    choices_of,
    is_window_kept,
    leaving_margin,
    outages_told,
    unkept,
    with_marks_kept,
    with_promises,
    with_windows,
)
from .proposals import proposed_dates
from .remaining import case_ahead, earlier_pieces, known_part, split

Search = Callable[[Case, Schedule | None, float], Schedule]  # a case, a schedule to keep to, a share of the time
MENDING, AFRESH = 0.25, 0.7  # shares of the time: few pieces move in mending, so it needs little
RETRY, LEAST = 0.1, 0.02  # the most and the least for each search after the first
HOPELESS = ("overdue", "length", "materials", "notice", "blocked")  # causes of delay that other teams would not clear


class Replanned(NamedTuple):
    """A schedule, the case to review it by, and what became of the outages that it could not keep."""

    case: Case
    schedule: Schedule
    lost_outages: tuple[LostOutage, ...] = ()
    proposed_dates: tuple[ProposedDate, ...] = ()


def replan(
    case: Case, history: Schedule, published: Schedule, search: Search, *, afresh: bool, is_unchanged: bool
) -> Replanned:
    """Mend `history`, keeping the windows that `published` announced.

    If `history` was made from this very input, it stands as it is, unless it breaks a rule or a promise.
    """
    mending = _Mending(case, history, published, search, afresh=afresh)
    told = mending.told
    schedule = history
    if not (is_unchanged and mending.is_sound(history)):
        schedule = mending.best_schedule()
    return Replanned(
        case=with_marks_kept(case, told, schedule),
        schedule=with_windows(schedule, told, mending.ahead.problem),
        lost_outages=lost_outages(case.problem, told, schedule),
        proposed_dates=mending.proposals_for(schedule),
    )


class _Attempt(NamedTuple):
    """`lost` are the promises whose windows are not kept. Those `left_out` are of shared outages that go ahead."""

    schedule: Schedule
    review: Review
    lost: list[Promise]
    left_out: list[Promise]

    @property
    def unkept(self) -> list[Promise]:
        return [*self.lost, *self.left_out]

    @property
    def cost(self) -> tuple[int, ...]:
        figures = self.review.figures
        late = sum(delay.late for delay in self.review.delays)
        return len(self.lost), len(self.left_out), figures.fixed_missed, late, figures.days_late


class _Mending:
    """The searches of one replan. A window's margin gives way first, then a started work's teams, then the window."""

    def __init__(self, case: Case, history: Schedule, published: Schedule, search: Search, *, afresh: bool) -> None:
        self.case = case
        self.history = history
        self.published = published
        self.search = search
        self.ahead = case_ahead(case, history)
        self.past, planned = split(case.problem, history)
        self.start = planned if known_part(self.ahead, planned).pieces and not afresh else None
        self.told = outages_told(case, self.ahead, published)
        possible = [one for one in self.told if one.work.name not in self.ahead.problem.blocked]
        self.choices = [choices_of(members) for members in by_outage(possible)]
        self.joined = {(one.work.name, one.phase.number) for one in possible if one.joined}
        self.shut_out: set[Promise] = set()  # of those that joined a shared outage, and have no room in it
        self.freed: set[str] = set()  # started works that may take any teams
        self.spent = 0.0

    @property
    def held(self) -> list[Promise]:
        return [promise for choices in self.choices for promise in choices[0]]

    def _judged(self, schedule: Schedule) -> _Attempt:
        problem = self.ahead.problem
        held = self.held
        lost = [promise for promise in held if not is_window_kept(problem, promise, schedule)]
        left_out = [promise for promise in unkept(problem, held, schedule) if promise not in lost]
        binding = (promise for promise in held if promise not in left_out)
        return _Attempt(schedule, review(with_promises(self.case, binding), schedule), lost, left_out)

    def is_sound(self, schedule: Schedule) -> bool:
        judged = self._judged(schedule)
        return not judged.lost and not judged.review.breaches

    def best_schedule(self) -> Schedule:
        while (best := self._without_intruders()).lost:
            lost = [choices for choices in self.choices if not set(choices[0]).isdisjoint(best.lost)]
            for choices in self._lost_first(lost):
                del choices[0]
        return best.schedule

    def _lost_first(self, lost: list[list[Promises]]) -> list[list[Promises]]:
        """An outage may only have been lost with one that comes before it, in its work or in its chain."""

        def follows(promise: Promise, others: Promises) -> bool:
            before = predecessors(self.ahead.problem, [promise.work])
            return any(one.work in before or (one.work == promise.work and one.phase < promise.phase) for one in others)

        first = [
            own
            for own in lost
            if not any(follows(promise, other[0]) for other in lost if other is not own for promise in own[0])
        ]
        return first or lost

    def _without_intruders(self) -> _Attempt:
        """A phase that joins a shared outage, or comes back to it, may not take the place of any announced one."""
        best = self._with_handovers()
        ousted = self._announced(best.unkept)
        crowded = {promise.day for promise in ousted}
        intruders = {one for one in set(self.held) - self._announced(self.held) if one.day in crowded}
        if intruders <= {*best.left_out, *self.shut_out}:
            return best
        before = self.shut_out
        self.shut_out = before | intruders
        without = self._with_handovers()
        if len(without.lost) <= len(best.lost) and self._announced(without.unkept) < ousted:
            return without
        self.shut_out = before
        return best

    def _announced(self, promises: Iterable[Promise]) -> set[Promise]:
        return {promise for promise in promises if (promise.work, promise.phase) not in self.joined}

    def proposals_for(self, schedule: Schedule) -> tuple[ProposedDate, ...]:
        future = known_part(self.ahead, split(self.case.problem, schedule)[1])
        ahead = self._bound(self.freed, self.held)
        return proposed_dates(ahead, future, lambda trial: self.search(trial, future, self._share()))

    def _with_handovers(self) -> _Attempt:
        """Only where a started work's own teams cost a date, its own or a linked work's, is it handed over."""
        best = self._with_margins(self.freed)
        works = self.ahead.problem.works
        delays = (delay for delay in best.review.delays if delay.kind not in HOPELESS)
        stuck = {delay.work for delay in delays if delay.late or _is_dated(self.ahead, delay.work)}
        stuck |= {promise.work for promise in best.unkept}
        stuck = {name for name in depended_on(self.ahead.problem, stuck) if works[name].started}
        if stuck <= self.freed:
            return best
        handed = self._with_margins(self.freed | stuck)
        if handed.cost >= best.cost:
            return best
        self.freed |= stuck
        return handed

    def _with_margins(self, freed: Collection[str]) -> _Attempt:
        """Keep the margin at the end of every window or, on a day where that loses one, the windows alone."""
        held = [replace(one, end=one.start) if one in self.shut_out else one for one in self.held]  # nothing fits that
        narrow = [self._leaving_margin(promise) for promise in held]
        best = self._attempt(freed, narrow)
        days = {promise.day for promise in best.unkept}
        wide = [whole if whole.day in days else part for whole, part in zip(held, narrow, strict=True)]
        if wide == narrow:
            return best
        return min(best, self._attempt(freed, wide), key=lambda attempt: attempt.cost)

    def _leaving_margin(self, promise: Promise) -> Promise:
        problem = self.ahead.problem
        phase = problem.works[promise.work].phase(promise.phase)
        return leaving_margin(promise, phase, problem.settings.outage_margin, self.published)

    def _attempt(self, freed: Collection[str], bounds: Sequence[Promise]) -> _Attempt:
        future = self.search(self._bound(freed, bounds), self.start, self._share())
        self.start = self.start or future  # a short second search should not begin from nothing
        pieces = [_with_handover(piece, self.past, self.ahead) for piece in future.pieces]
        schedule = Schedule((*self.past.pieces, *pieces), self.past.holds + future.holds, self.history.replanned_from)
        return self._judged(schedule)

    def _bound(self, freed: Collection[str], bounds: Sequence[Promise]) -> Case:
        problem = self.ahead.problem
        works = {name: replace(work, crew=()) if name in freed else work for name, work in problem.works.items()}
        bound = replace(problem, works=works, promises=tuple(bounds))
        announced = (one.work.name for one in self.told if one.work.name not in problem.blocked)
        return replace(self.ahead, problem=bound, kept=self.ahead.kept | depended_on(problem, announced))

    def _share(self) -> float:
        first = MENDING if self.start else AFRESH
        share = max(LEAST, min(RETRY, (1 - self.spent) / 2)) if self.spent else first
        self.spent += share
        return share


def _is_dated(case: Case, work: str) -> bool:
    return any(phase.fixed_date for phase in case.problem.works[work].phases) or any(
        pin.work == work for pin in case.problem.pins
    )


def _with_handover(piece: Piece, past: Schedule, ahead: Case) -> Piece:
    before = earlier_pieces(ahead.problem, past, piece.work) if ahead.problem.works[piece.work].started else []
    if all(nested(crew, piece.teams) for crew in current_crews(before)):
        return replace(piece, took_over={})
    crew = crew_of(before)[: len(piece.teams)]
    relieved, relief = [t for t in crew if t not in piece.teams], [t for t in piece.teams if t not in crew]
    return replace(piece, took_over=dict(zip(relief, relieved, strict=False)))
