"""Trying works at other bases, round after round, within the time of one search."""

from collections.abc import Mapping, Sequence

from geo_scheduler.model import Problem, Text

from ..attempts import Attempt, Scheduler
from .clock import Clock
from .moves import Failures, Rescue, next_to_return, rescues

# Shares of the time
BEFORE_MOVING = 0.2  # a first schedule's search with no work moved, where a neighbour looks like helping
AFTER_MOVING = 0.35  # its last, unless late works need that time
A_SEARCH = 0.05  # of what is left, for each search after a move
LEAST = 0.01
MOST_ROUNDS = 20


def with_neighbours(scheduler: Scheduler, problem: Problem, clock: Clock) -> Attempt:
    """Schedule a problem, and then move works to other bases for as long as that leaves fewer late."""
    first, keeps_time = _first_attempt(scheduler, problem, clock)
    rounds = _Rounds(scheduler, first, clock)
    rounds.send_away()
    rounds.bring_back(leaving=AFTER_MOVING if keeps_time else 0)
    if keeps_time:
        rounds.search_afresh()
    return rounds.best


def _first_attempt(scheduler: Scheduler, problem: Problem, clock: Clock) -> tuple[Attempt, bool]:
    """Return a schedule with no work moved, and whether time was kept back for moving some.

    A replan leaves time over of its own accord. A first schedule keeps some only if a neighbour looks like helping.
    """
    if scheduler.published is not None or clock.seconds is None:
        return scheduler.attempt(problem), False
    with clock.glancing():
        glance = scheduler.attempt(problem)
    if not clock.cut_short or clock.user.stopped():
        return glance, False
    if rescues(glance, Failures()):
        return scheduler.attempt(problem, min(BEFORE_MOVING, clock.left)), True
    return scheduler.attempt(problem, clock.left), False


class _Rounds:
    def __init__(self, scheduler: Scheduler, first: Attempt, clock: Clock) -> None:
        self.scheduler = scheduler
        self.first = first
        self.best = first
        self.clock = clock
        self.watch = clock.user
        self.failures = Failures()
        self.last_search = 0.0  # the share of the time that it took, with its planning

    def send_away(self) -> None:
        at_once = None  # all that can be found, until a round does more harm than good
        for number in range(MOST_ROUNDS):
            if self.watch.stopped() or (number and not self._has_time_for(2)):
                return
            chosen = rescues(self.best, self.failures)[:at_once]
            if not chosen:
                return
            self.watch.report(Text("Trying works at neighbouring bases…"), None)
            trial, worked = self._try(chosen)
            if worked and _cost(trial) < _cost(self.best) and self._is_sound(trial):
                self.best = trial
            elif len(worked) > 1:
                at_once = len(worked) // 2
            elif worked:
                self.failures.add(worked[0], trial.troubled)

    def bring_back(self, leaving: float) -> None:
        """Undo the moves that have proved needless, while more than `leaving` of the time is left."""
        homes = self._moved(self.best)
        for _ in range(MOST_ROUNDS):
            if not homes or not self._has_time_for(1, leaving) or self.watch.stopped():
                return
            work = next_to_return(self.best, homes)
            if work is None:
                return
            trial = self._after_moving(self.best, {work: homes.pop(work)})
            if _cost(trial) <= _cost(self.best) and work not in trial.troubled and self._is_sound(trial):
                self.best = trial

    def search_afresh(self) -> None:
        """Mending moves as little as it can, so with the bases settled a new search may well drive less."""
        share = self.clock.left - self.last_search / 2  # its own planning and review take time too
        if share > BEFORE_MOVING / 2 and not self.watch.stopped():
            trial = self.scheduler.attempt(self.best.problem, share)
            if _merit(trial) < _merit(self.best) and self._is_sound(trial):
                self.best = trial

    def _try(self, chosen: Sequence[Rescue]) -> tuple[Attempt, list[Rescue]]:
        """Make all these moves, and then undo those that saved nothing. Return the outcome, and the others."""
        trial = self._after_moving(self.best, {work: base for one in chosen for work, base in one.moves.items()})
        failed = [one for one in chosen if not trial.troubled.keys().isdisjoint([one.saves, *one.moves])]
        worked = [one for one in chosen if one not in failed]
        for one in failed:
            self.failures.add(one, trial.troubled)
        if failed and worked:
            works = self.best.problem.works
            trial = self._after_moving(trial, {work: works[work].base for one in failed for work in one.moves})
        return trial, worked

    def _after_moving(self, so_far: Attempt, bases: Mapping[str, str]) -> Attempt:
        left = self.clock.left
        trial = self.scheduler.after_moving(so_far, bases, max(LEAST, A_SEARCH * left))
        self.last_search = left - self.clock.left
        return trial

    def _has_time_for(self, searches: int, leaving: float = 0) -> bool:
        return self.clock.left - leaving > searches * max(LEAST, self.last_search)

    def _moved(self, attempt: Attempt) -> dict[str, str]:
        """Return the first base of each work that has been moved."""
        works = self.first.problem.works.items()
        return {name: work.base for name, work in works if attempt.problem.works[name].base != work.base}

    def _is_sound(self, trial: Attempt) -> bool:
        """A work is not sent away to be late there, and no rule is broken for the sake of a deadline."""
        moved = self._moved(trial)
        is_done_there = all(name in trial.schedule.by_work and name not in trial.troubled for name in moved)
        return is_done_there and len(trial.review.breaches) <= len(self.best.review.breaches)


def _cost(attempt: Attempt) -> tuple[int, int, int]:
    late = sum(delay.late for delay in attempt.review.delays)
    return len(attempt.made.lost_outages), attempt.review.figures.fixed_missed, late


def _merit(attempt: Attempt) -> tuple[float, ...]:
    figures = attempt.review.figures
    return *_cost(attempt), figures.days_late, figures.unscheduled_hours, figures.score
