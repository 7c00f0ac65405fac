"""Mend a schedule from a given day on. The past stays, and so do started works' teams and announced outages."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from typing import NamedTuple

from geo_scheduler.model import Case, Piece, Promise, Review, Schedule
from geo_scheduler.model.outages import LostOutage, ProposedDate
from geo_scheduler.planning.crews import crew_of, current_crews, nested

from .checker.review import review
from .lost_outages import lost_outages
from .promises import leaving_margin, outages_told, unkept, with_marks_kept, with_promises, with_windows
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
    schedule: Schedule
    review: Review
    lost: list[Promise]

    @property
    def cost(self) -> tuple[int, int, int, int]:
        figures = self.review.figures
        return len(self.lost), figures.fixed_missed, sum(delay.late for delay in self.review.delays), figures.days_late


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
        self.choices = {
            (outage.work.name, outage.phase.number): outage.choices()
            for outage in self.told
            if outage.work.name not in case.problem.blocked
        }
        self.freed: set[str] = set()  # started works that may take any teams
        self.spent = 0.0

    @property
    def held(self) -> list[Promise]:
        return [promise for choices in self.choices.values() for promise in choices[0]]

    def _lost_in(self, schedule: Schedule) -> list[Promise]:
        return unkept(self.ahead.problem, self.held, schedule)

    def _review(self, schedule: Schedule) -> Review:
        return review(with_promises(self.case, self.held), schedule)

    def is_sound(self, schedule: Schedule) -> bool:
        return not self._lost_in(schedule) and not self._review(schedule).breaches

    def best_schedule(self) -> Schedule:
        while (best := self._with_handovers()).lost:
            first_lost: dict[str, int] = {}  # a work's later outages may only have been lost with it
            for promise in sorted(best.lost, key=lambda promise: promise.phase):
                first_lost.setdefault(promise.work, promise.phase)
            for outage in first_lost.items():
                del self.choices[outage][0]
        return best.schedule

    def proposals_for(self, schedule: Schedule) -> tuple[ProposedDate, ...]:
        future = known_part(self.ahead, split(self.case.problem, schedule)[1])
        ahead = self._bound(self.freed, self.held)
        return proposed_dates(ahead, future, lambda trial: self.search(trial, future, self._share()))

    def _with_handovers(self) -> _Attempt:
        """Only where a started work's own teams cost a date is it handed over."""
        best = self._with_margins(self.freed)
        works = self.ahead.problem.works
        delays = (delay for delay in best.review.delays if delay.kind not in HOPELESS)
        stuck = {delay.work for delay in delays if delay.late or _is_dated(self.ahead, delay.work)}
        stuck = {name for name in stuck | {promise.work for promise in best.lost} if works[name].started}
        if stuck <= self.freed:
            return best
        handed = self._with_margins(self.freed | stuck)
        if handed.cost >= best.cost:
            return best
        self.freed |= stuck
        return handed

    def _with_margins(self, freed: Collection[str]) -> _Attempt:
        """Keep the margin at the end of every window or, on a day where that loses one, the windows alone."""
        held = self.held
        narrow = [self._leaving_margin(promise) for promise in held]
        best = self._attempt(freed, narrow)
        days = {promise.day for promise in best.lost}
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
        return _Attempt(schedule, self._review(schedule), self._lost_in(schedule))

    def _bound(self, freed: Collection[str], bounds: Sequence[Promise]) -> Case:
        problem = self.ahead.problem
        works = {name: replace(work, crew=()) if name in freed else work for name, work in problem.works.items()}
        bound = replace(problem, works=works, promises=tuple(bounds))
        return replace(self.ahead, problem=bound, kept=self.ahead.kept | {work for work, _ in self.choices})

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
