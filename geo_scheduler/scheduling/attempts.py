"""Scheduling one problem, for the first time or as a replan, and again once some of its works have changed base."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from geo_scheduler.model import Case, Problem, Review, Schedule
from geo_scheduler.planning.work_bases import moved_to

from .checker.missed_dates import missed_dates
from .checker.review import review
from .promises import outages_told
from .remaining import case_ahead, is_past
from .replan import Replanned, Search, replan


@dataclass(frozen=True)
class Attempt:
    """A schedule and its `problem`, which has each work's base but not yet the materials dates that follow from it."""

    problem: Problem
    made: Replanned

    @property
    def schedule(self) -> Schedule:
        return self.made.schedule

    @cached_property
    def ahead(self) -> Case:
        return case_ahead(self.made.case, self.schedule)

    @cached_property
    def review(self) -> Review:
        return review(self.made.case, self.schedule)

    @cached_property
    def troubled(self) -> dict[str, str]:
        """The kind of cause for each work that is late or misses a date, the soonest due first."""
        works = self.ahead.problem.works
        return {
            delay.work: delay.kind
            for delay in self.review.delays
            if delay.kind != "blocked" and (delay.late or missed_dates(self.ahead, self.schedule, works[delay.work]))
        }


@dataclass(frozen=True)
class Scheduler:
    """What stays the same from one attempt to the next. `published` is None where there is no past and no promise."""

    plan: Callable[[Problem, Schedule | None], Case]
    search: Search
    history: Schedule | None
    published: Schedule | None
    afresh: bool
    is_unchanged: bool

    def attempt(self, problem: Problem, share: float = 1) -> Attempt:
        """Schedule a problem in at most this share of the time."""
        case = self.plan(problem, self.history)
        if self.published is None:
            return Attempt(problem, Replanned(case, self.search(case_ahead(case, Schedule()), None, share)))
        history = self.history or Schedule()
        search = self._within(share)
        made = replan(case, history, self.published, search, afresh=self.afresh, is_unchanged=self.is_unchanged)
        return Attempt(problem, made)

    def after_moving(self, so_far: Attempt, bases: Mapping[str, str], share: float) -> Attempt:
        """Give these works these bases, and mend the schedule so far."""
        problem = moved_to(so_far.problem, bases)
        pieces = (
            piece
            for piece in so_far.schedule.pieces
            if piece.work not in bases or is_past(problem, so_far.schedule, piece.teams[0], piece.day)
        )
        start = replace(so_far.schedule, pieces=tuple(pieces))
        case = self.plan(problem, self.history)
        if self.published is None:
            return Attempt(problem, Replanned(case, self.search(case_ahead(case, Schedule()), start, share)))
        search = self._within(share)
        return Attempt(problem, replan(case, start, self.published, search, afresh=False, is_unchanged=False))

    def binding_part(self, problem: Problem) -> Schedule:
        """Return what of the history holds works to their bases even afresh: those begun, and those announced."""
        history = self.history or Schedule()
        case = self.plan(problem, self.history)
        ahead = case_ahead(case, history)
        told = {outage.work.name for outage in outages_told(case, ahead, self.published or Schedule())}
        free = {name for name, work in ahead.problem.works.items() if not work.started and name not in told}
        return replace(history, pieces=tuple(piece for piece in history.pieces if piece.work not in free))

    def _within(self, share: float) -> Search:
        return lambda case, start, part: self.search(case, start, part * share)
