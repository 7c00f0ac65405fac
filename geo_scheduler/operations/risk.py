"""The chance that works end on time and outages are ready, were the schedule followed without replanning.

Each run draws the phases' hours and the emergencies. Teams keep their order of pieces, start none
sooner than scheduled, and use overtime, idle time and the reserve to catch up. All runs advance
together, as arrays, along each team's `working_hours`. Run 0, which is not counted, has the likely
hours and no emergency.
"""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from functools import reduce
from operator import and_

import numpy as np
from numpy.typing import NDArray

from geo_scheduler.model import DAY, Case, Phase, Piece, Schedule, Window, Work, days_between
from geo_scheduler.model.calendar import MINUTES_A_DAY
from geo_scheduler.model.outages import announced_window
from geo_scheduler.scheduling.checker.rules import is_done
from geo_scheduler.scheduling.remaining import case_ahead, known_part, split

from .working_hours import NEVER, Line, Spans, hours_of

Runs = NDArray[np.float64]
EMERGENCY = 180  # the mean minutes of one emergency, driving included
AFTERMATH = 90 * DAY  # how far past the horizon the teams' days are followed, for deadlines that lie there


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
                deadlines.append(Chance(name, None, work.deadline, simulation.on_time(work, pieces[-1])))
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


def expected_emergencies(case: Case) -> dict[tuple[str, date], float]:
    """Return the minutes that emergencies take of each team's day on average: its reserve, shared by the forecast."""
    forecast = case.problem.settings.emergency_forecast
    expected = {}
    for week in case.reserve_weeks:
        weights = week.shares or [forecast[day.weekday()] for day in week.days]
        for day, weight in zip(week.days, weights, strict=True):
            expected[week.team, day] = week.minutes * (weight / sum(weights) if any(weights) else 1 / len(weights))
    return expected


class _Simulation:
    def __init__(self, case: Case, base: str, schedule: Schedule, rng: np.random.Generator, runs: int) -> None:
        self.case = case
        self.base = base
        self.rng = rng
        self.runs = runs
        self.free: dict[str, Runs] = defaultdict(lambda: np.full(runs + 1, -NEVER))  # when each team can drive on
        self.ends: dict[str, Runs] = defaultdict(lambda: np.full(runs + 1, -NEVER))  # when each work's last piece ends
        self.at: dict[str, str] = {}  # where each team that has left its base is
        self.stretches: dict[tuple[str, int], Runs] = {}
        self.ready: dict[tuple[str, int], Chance] = {}
        self.workable = all(piece.start is not None for piece in schedule.pieces)

        problem = case.problem
        pieces: dict[date, list[Piece]] = defaultdict(list)
        stops: dict[str, dict[date, list[Piece]]] = {team.name: {} for team in problem.teams_of(base)}
        for piece in sorted(schedule.pieces, key=lambda piece: (piece.when, piece.phase)):
            if problem.works[piece.work].base == base:
                pieces[piece.day].append(piece)
                for team in piece.teams:
                    stops.setdefault(team, {}).setdefault(piece.day, []).append(piece)
        first = min([problem.settings.start, *pieces])
        last = max([problem.settings.schedule_until, *pieces])
        self.line = Line(problem.bases[base].calendar, days_between(first, last + AFTERMATH))
        self.hours = {team: hours_of(problem.teams[team], own, case.travel, self.line) for team, own in stops.items()}

        expected = expected_emergencies(case)
        for day in days_between(first, last):
            for piece in pieces[day]:
                self._work(piece)
            for team, hours in self.hours.items():
                if day in hours.opens:
                    self._end_day(team, day, expected.get((team, day), 0))

    def _work(self, piece: Piece) -> None:
        drive = self.case.travel.between
        key = piece.work, piece.phase
        phase = self.case.problem.works[piece.work].phase(piece.phase)
        is_first = key not in self.stretches
        if is_first:
            self.stretches[key] = np.append(1, stretch(phase, self.rng, self.runs))
        crew = [self.hours[team] for team in piece.teams]
        out = drive(self.base, piece.work)
        back = drive(piece.work, self.base)
        stays = reduce(and_, (hours.at_site(out, back) for hours in crew))
        on_site = reduce(and_, (hours.working for hours in crew), stays)

        opens = max(hours.opens[piece.day] for hours in crew)
        planned = float(stays.resume(opens)) if piece.start is None else self.line.at(piece.day, piece.start)
        soonest = np.maximum(planned, self.ends[piece.work])
        arrivals = [self._arrival(team, piece) for team in piece.teams]
        start = np.maximum(soonest, np.max(arrivals, axis=0))
        if phase.kept_whole:  # what no longer fits in its day waits for the next
            closes = stays.end_of(start)
            start = np.where(on_site.after(start, piece.minutes) > closes, stays.resume(closes), start)
        if is_first and not phase.begun and (phase.fixed_date or phase.outage):
            limit = self._latest_start(piece, phase, planned, stays, on_site)
            ready = self._over_by(piece.work, limit, planned=True)
            self.ready[key] = Chance(*key, piece.day, float(ready[1:].mean()))
            start = np.where(ready & (start > limit), soonest, start)  # its teams drop whatever else they are doing

        end = on_site.after(start, piece.minutes * self.stretches[key])
        self.ends[piece.work] = end
        for team, hours, arrival in zip(piece.teams, crew, arrivals, strict=True):
            dropped = np.maximum(0, hours.working.worked(arrival) - hours.working.worked(start))
            self.free[team] = hours.working.after(end, dropped)
            self.at[team] = piece.work

    def _arrival(self, team: str, piece: Piece) -> Runs:
        hours = self.hours[team]
        drive = self.case.travel.between(self.at.get(team, self.base), piece.work)
        return hours.working.after(np.maximum(self.free[team], hours.opens[piece.day]), drive)

    def _latest_start(self, piece: Piece, phase: Phase, planned: float, stays: Spans, on_site: Spans) -> float:
        """Return when the preparation must be over: for an outage, in time for it to be done inside its window."""
        in_its_day = float(on_site.after(stays.end_of(planned), -piece.minutes))
        window = announced_window(self.case.problem, piece)
        if window and piece.end is not None:
            room = self.line.at(piece.day, window.end) - self.line.at(piece.day, piece.end)
            return min(in_its_day, planned + room)
        if isinstance(phase.shift, Window):
            return planned
        return self.hours[piece.teams[0]].opens[piece.day] if phase.shift == "morning" else in_its_day

    def _end_day(self, team: str, day: date, expected: float) -> None:
        """Drive home, and add the day's emergencies."""
        hours = self.hours[team]
        lost = np.append(0, self.rng.gamma(self.rng.poisson(expected / EMERGENCY, self.runs), EMERGENCY))
        home = self.case.travel.between(self.at.pop(team, self.base), self.base)
        self.free[team] = hours.working.after(np.maximum(self.free[team], hours.opens[day]), home + lost)

    def _over_by(self, work: str, limit: float, *, planned: bool) -> NDArray[np.bool_]:
        """What is no later than in run 0 is as planned, so that a minute's rounding loses nothing."""
        ends = self.ends[work]
        return ends <= (max(limit, ends[0]) if planned and self.workable else limit)

    def on_time(self, work: Work, last: Piece) -> float:
        day = min(work.deadline, self.line.days[-1])
        if work.deadline_time is None:
            night = self.hours[last.teams[0]].closes.get(day, -NEVER)  # a night's work belongs to the evening's date
            limit = max(night, self.line.at(day, MINUTES_A_DAY))
            planned = last.day <= work.deadline
        else:
            limit = self.line.at(day, work.deadline_time)
            planned = self.line.at(last.day, last.end or 0) <= limit
        return float(self._over_by(work.name, limit, planned=planned)[1:].mean())
