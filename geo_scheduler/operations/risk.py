"""The chance that works end on time and outages are ready, were the schedule followed without replanning.

Each run draws the phases' hours and the emergencies. Teams keep their order of pieces, start none
sooner than scheduled, and use overtime, idle time and the reserve to catch up. All runs advance
together, as arrays, along a line of working minutes on which one day follows another with no night.
Run 0, which is not counted, has the likely hours and no emergency.
"""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date

import numpy as np
from numpy.typing import NDArray

from geo_scheduler.model import Case, Phase, Piece, Schedule, Window, days_between
from geo_scheduler.model.timeline import ROUNDING, limits_of
from geo_scheduler.scheduling.checker.rules import is_done
from geo_scheduler.scheduling.remaining import case_ahead, known_part, split

Runs = NDArray[np.float64]
EMERGENCY = 180  # the mean minutes of one emergency, driving included


@dataclass(frozen=True)
class Chance:
    """The share of runs in which a work met its deadline or, with a `phase`, was ready for that outage."""

    work: str
    phase: int | None
    day: date
    chance: float


@dataclass(frozen=True)
class Risk:
    """Both lists begin with the least likely. A work or fixed phase that is not scheduled has no chance."""

    deadlines: tuple[Chance, ...]
    outages: tuple[Chance, ...]
    runs: int


def simulate(case: Case, schedule: Schedule, *, runs: int = 1000, seed: int = 1) -> Risk:
    ahead, rng = case_ahead(case, schedule), np.random.default_rng(seed)
    future, until = known_part(ahead, split(case.problem, schedule)[1]), case.problem.settings.schedule_until
    deadlines, outages = [], []
    for base in case.problem.bases:
        simulation = _Simulation(ahead, base, future, rng, runs)
        for name, work in ((name, work) for name, work in ahead.in_scope.items() if work.base == base):
            pieces = future.by_work.get(name, [])
            if work.due and all(is_done(phase, pieces) for phase in work.phases):
                deadlines.append(Chance(name, None, work.deadline, simulation.done_by(pieces[-1], work.deadline)))
            elif work.deadline <= until:
                deadlines.append(Chance(name, None, work.deadline, 0))
            for phase in work.phases:
                if (name, phase.number) in simulation.ready:
                    outages.append(simulation.ready[name, phase.number])
                elif phase.fixed_date and phase.fixed_date <= until and not phase.begun:
                    outages.append(Chance(name, phase.number, phase.fixed_date, 0))
    ranked = (tuple(sorted(chances, key=lambda c: (c.chance, c.day))) for chances in (deadlines, outages))
    return Risk(next(ranked), next(ranked), runs)


def stretch(phase: Phase, rng: np.random.Generator, runs: int) -> Runs:
    """Draw a phase's length, as a multiple of its likely one, from PERT's beta: the mean is (a + 4m + b) / 6."""
    low, high = phase.optimistic or phase.minutes, phase.pessimistic or phase.minutes
    if high <= low:
        return np.ones(runs)
    mode = min(1, max(0, (phase.minutes - low) / (high - low)))
    return (low + (high - low) * rng.beta(1 + 4 * mode, 5 - 4 * mode, runs)) / phase.minutes


class _Simulation:
    def __init__(self, case: Case, base: str, schedule: Schedule, rng: np.random.Generator, runs: int) -> None:
        self.case, self.base, self.rng, self.runs = case, base, rng, runs
        teams, settings = case.problem.teams_of(base), case.problem.settings
        calendars = [team.calendar for team in teams] or [settings.calendar]
        limits = [limits_of(case.problem, team, settings.start) for team in teams]
        self.opens = min((own.opens for own in limits), default=0)
        self.length = max((own.between(self.opens, own.closes) for own in limits), default=0) + ROUNDING
        self.free: dict[str, Runs] = defaultdict(lambda: np.zeros(runs + 1))  # when each team can drive on
        self.ends: dict[str, Runs] = defaultdict(lambda: np.zeros(runs + 1))  # when each work's last piece ends
        self.stretches: dict[tuple[str, int], Runs] = {}
        self.ready: dict[tuple[str, int], Chance] = {}
        pieces = defaultdict(list)
        self.workable = all(piece.start is not None for piece in schedule.pieces)
        for piece in sorted(schedule.pieces, key=lambda piece: (piece.when, piece.phase)):
            if case.problem.works[piece.work].base == base:
                pieces[piece.day].append(piece)
        span = days_between(settings.start, settings.schedule_until)
        self.days = [day for day in span if day in pieces or any(c.is_workday(day) for c in calendars)]
        expected = {(week.team, day): week.minutes / len(week.days) for week in case.reserve_weeks for day in week.days}
        for n, day in enumerate(self.days):
            self.at = dict.fromkeys((team.name for team in teams), base)
            for piece in pieces[day]:
                self._work(piece, n * self.length)
            for team in teams:
                lost = rng.gamma(rng.poisson(expected.get((team.name, day), 0) / EMERGENCY, runs), EMERGENCY)
                self._end_day(team.name, n * self.length, np.append(0, lost), works=team.works_on(day))

    def _work(self, piece: Piece, dawn: int) -> None:
        problem, drive, key = self.case.problem, self.case.travel.between, (piece.work, piece.phase)
        phase, first = problem.works[piece.work].phase(piece.phase), key not in self.stretches
        if first:
            self.stretches[key] = np.append(1, stretch(phase, self.rng, self.runs))
        minutes = piece.minutes * self.stretches[key]
        out, back = drive(self.base, piece.work), drive(piece.work, self.base)
        latest = dawn + self.length - back - piece.minutes
        asked = limits_of(problem, problem.teams[piece.teams[0]], piece.day).between(self.opens, piece.start or 0)
        planned = min(latest, dawn + max(out, asked))
        arrivals = [np.maximum(self.free[team], dawn) + drive(self.at[team], piece.work) for team in piece.teams]
        start = np.maximum(np.maximum(planned, self.ends[piece.work]), np.max(arrivals, axis=0))
        if phase.kept_whole:  # what no longer fits in its day waits for the next
            unfit = start % self.length + piece.minutes + back > self.length
            start = np.where(unfit, (start // self.length + 1) * self.length + out, start)
        if first and not phase.begun and (phase.fixed_date or phase.outage):
            limit = planned if isinstance(phase.shift, Window) else dawn if phase.shift == "morning" else latest
            ready = self._over_by(piece.work, limit, planned=True)
            self.ready[key] = Chance(*key, piece.day, float(ready[1:].mean()))
            on_time = np.maximum(planned, self.ends[piece.work])
            start = np.where(ready & (start > limit), on_time, start)  # its teams drop whatever else they are doing
        over = start % self.length + minutes + back - self.length
        end = start + minutes + (out + back) * np.ceil(np.maximum(0, over) / max(1, self.length - out - back))
        self.ends[piece.work] = end
        for team, arrival in zip(piece.teams, arrivals, strict=True):
            self.free[team], self.at[team] = end + np.maximum(0, arrival - start), piece.work

    def _end_day(self, team: str, dawn: int, lost: Runs, *, works: bool) -> None:
        """Drive home, and add the day's emergencies. A day off does nothing to clear a backlog."""
        free = np.maximum(self.free[team], dawn) + self.case.travel.between(self.at[team], self.base) + lost
        self.free[team] = free + self.length * (not works and self.at[team] == self.base)

    def _over_by(self, work: str, limit: float, *, planned: bool) -> NDArray[np.bool_]:
        """What is no later than in run 0 is as planned, even where night work does not fit on our line."""
        ends = self.ends[work]
        return ends <= max(limit, ends[0] * (planned and self.workable))

    def done_by(self, last: Piece, deadline: date) -> float:
        settings = self.case.problem.settings
        beyond = self.case.problem.bases[self.base].calendar.workdays_between(settings.schedule_until, deadline)
        days = sum(day <= deadline for day in {*self.days, *beyond})
        return float(self._over_by(last.work, days * self.length, planned=last.day <= deadline)[1:].mean())
