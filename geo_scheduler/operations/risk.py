"""The chance that works end on time and outages are ready, were the schedule followed without replanning.

Each run draws the phases' hours and the emergencies. Teams keep their order of pieces, start none
sooner than scheduled, and use overtime, idle time and the reserve to catch up. All runs advance
together, as arrays, along each team's `working_hours`. Run 0, which is not counted, has the likely
hours and no emergency.

A stop also waits for its work's predecessors, for its wait and for the machine that the schedule gives it. A shared
outage is put off as a whole until its last member is prepared. All bases are therefore followed together, on one clock.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import reduce
from operator import and_

import numpy as np
from numpy.typing import NDArray

from geo_scheduler.model import DAY, Case, Phase, Piece, Schedule, Window, Work, days_between
from geo_scheduler.model.calendar import MINUTES_A_DAY
from geo_scheduler.model.machines import machines_of
from geo_scheduler.model.outages import announced_window, group_of, sharing
from geo_scheduler.model.sites import with_sites
from geo_scheduler.scheduling.chains import predecessors
from geo_scheduler.scheduling.checker.days import team_days
from geo_scheduler.scheduling.checker.roster import Roster
from geo_scheduler.scheduling.checker.rules import breaches, is_done
from geo_scheduler.scheduling.remaining import case_ahead, known_part, split

from .working_hours import NEVER, Line, Spans, hours_of

Runs = NDArray[np.float64]
EMERGENCY = 180  # the mean minutes of one emergency, driving included
AFTERMATH = 90 * DAY  # how far past the horizon the teams' days are followed, for deadlines that lie there
LINK_RULES = (14, 15, 16)  # order, shared outages and equipment


@dataclass(frozen=True)
class Chance:
    """The share of runs in which a work met its deadline or, with a `phase`, was ready for that outage."""

    work: str
    phase: int | None
    day: date
    chance: float


@dataclass(frozen=True)
class Risk:
    """Both lists begin with the least likely. A work or fixed phase that is not scheduled has no chance.

    Nor has one that is scheduled before a work that it must follow. The members of a shared outage have one chance.
    """

    deadlines: tuple[Chance, ...]
    outages: tuple[Chance, ...]
    runs: int


def simulate(case: Case, schedule: Schedule, *, runs: int = 1000, seed: int = 1) -> Risk:
    ahead = case_ahead(case, schedule)
    future = known_part(ahead, split(case.problem, schedule)[1])
    future = replace(future, pieces=with_sites(ahead.problem, future.pieces))
    until = case.problem.settings.schedule_until
    simulation = _Simulation(ahead, future, np.random.default_rng(seed), runs)
    ready = simulation.outages()
    deadlines, outages = [], []
    for name, work in ahead.in_scope.items():
        pieces = future.by_work.get(name, [])
        if work.due and all(is_done(phase, pieces) for phase in work.phases):
            deadlines.append(Chance(name, None, work.deadline, simulation.on_time(work, pieces[-1])))
        elif work.deadline <= until:
            deadlines.append(Chance(name, None, work.deadline, 0))
        for phase in work.phases:
            if (name, phase.number) in ready:
                outages.append(ready[name, phase.number])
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


def _keeps_its_links(case: Case, schedule: Schedule) -> bool:
    works = case.problem.works.values()
    phases = (phase for work in works for phase in work.phases)
    has_links = any(work.after for work in works) or any(
        phase.wait_days or phase.not_before or phase.outage_group or phase.equipment for phase in phases
    )
    if not has_links:
        return True
    days = team_days(case, schedule)
    return all(breach.rule not in LINK_RULES for breach in breaches(case, schedule, days, Roster.of(case, days)))


@dataclass(frozen=True)
class _Stop:
    """A piece on the line. Its teams can be at its site during `stays`, and working there during `on_site`."""

    piece: Piece
    work: Work
    phase: Phase
    planned: float
    stays: Spans
    on_site: Spans

    def start_from(self, times: Runs) -> Runs:
        """A phase that is kept whole, and no longer fits in its day, waits for the next."""
        if not self.phase.kept_whole:
            return times
        closes = self.stays.end_of(times)
        return np.where(self.on_site.after(times, self.piece.minutes) > closes, self.stays.resume(closes), times)


class _Simulation:
    def __init__(self, case: Case, schedule: Schedule, rng: np.random.Generator, runs: int) -> None:
        self.case = case
        self.schedule = schedule
        self.rng = rng
        self.runs = runs
        self.free: dict[str, Runs] = defaultdict(lambda: np.full(runs + 1, -NEVER))  # when each team can drive on
        self.ends: dict[str, Runs] = defaultdict(lambda: np.full(runs + 1, -NEVER))  # when each work's last piece ends
        self.done: dict[str, list[Piece]] = defaultdict(list)  # each work's pieces so far
        self.at: dict[str, Piece] = {}  # the last stop of each team that has left its base
        self.released: dict[int, tuple[str, Runs]] = {}  # where each machine was last used, and until when
        self.out_of_order: set[str] = set()  # works that are scheduled before what they must follow
        self.put_off: dict[tuple[str, date], list[Runs]] = {}  # by shared outage and day
        self.stretches: dict[tuple[str, int], Runs] = {}
        self.ready: dict[Piece, NDArray[np.bool_]] = {}
        self.workable = all(piece.start is not None for piece in schedule.pieces) and _keeps_its_links(case, schedule)
        self.machines: dict[Piece, list[int]] = defaultdict(list)
        for number, machine in enumerate(machines_of(case, schedule)):
            for use in machine.uses:
                self.machines[use.piece].append(number)

        problem = case.problem
        days = [piece.day for piece in schedule.pieces]
        first = min([problem.settings.start, *days])
        last = max([problem.settings.schedule_until, *days])
        followed = days_between(first, last + AFTERMATH)
        self.lines = {name: Line(base.calendar, followed) for name, base in problem.bases.items()}
        pieces: dict[date, list[Piece]] = defaultdict(list)
        stops: dict[str, dict[date, list[Piece]]] = {team: {} for team in problem.teams}
        for piece in sorted(schedule.pieces, key=self._turn):
            pieces[piece.day].append(piece)
            for team in piece.teams:
                stops[team].setdefault(piece.day, []).append(piece)
        self.hours = {
            name: hours_of(team, stops[name], case.travel, self.lines[team.base])
            for name, team in problem.teams.items()
        }

        expected = expected_emergencies(case)
        for day in days_between(first, last):
            for piece in pieces[day]:
                self._work(piece)
            for team, hours in self.hours.items():
                if day in hours.opens:
                    self._end_day(team, day, expected.get((team, day), 0))

    def _turn(self, piece: Piece) -> tuple[int, int, int]:
        """Of a day's pieces that have no times, those that others wait for come first."""
        return self._at(piece, piece.start or 0), len(predecessors(self.case.problem, [piece.work])), piece.phase

    def _at(self, piece: Piece, minute: int) -> int:
        """Return a clock time of a piece's day, at its work's base, as a time on the line."""
        return self.lines[self.case.problem.works[piece.work].base].at(piece.day, minute)

    def _work(self, piece: Piece) -> None:
        key = piece.work, piece.phase
        stop = self._stop(piece)
        phase = stop.phase
        is_first = key not in self.stretches
        if not self.done[piece.work]:
            self._check_order(stop.work)
        arrivals = [self._arrival(team, piece) for team in piece.teams]
        prepared = reduce(np.maximum, [self._prepared(stop), *self._in_turn(stop, arrivals)])
        soonest = reduce(np.maximum, self._put_off(stop), np.maximum(stop.planned, prepared))
        start = stop.start_from(np.maximum(soonest, np.max(arrivals, axis=0)))
        if is_first and not phase.begun and (phase.fixed_date or phase.outage):
            limit = self._latest_start(stop)
            ready = self.ready[piece] = self._over_by(stop.work, prepared, limit, planned=True)
            goes_ahead = ready & (soonest <= np.maximum(max(limit, stop.planned), prepared))
            start = np.where(goes_ahead & (start > limit), soonest, start)  # its teams drop whatever else they do
        if is_first:
            self.stretches[key] = np.append(1, stretch(phase, self.rng, self.runs))

        end = stop.on_site.after(start, piece.minutes * self.stretches[key])
        self.ends[piece.work] = end
        self.done[piece.work].append(piece)
        self.released |= dict.fromkeys(self.machines.get(piece, ()), (piece.site, end))
        for team, arrival in zip(piece.teams, arrivals, strict=True):
            working = self.hours[team].working
            dropped = np.maximum(0, working.worked(arrival) - working.worked(start))
            self.free[team] = working.after(end, dropped)
            self.at[team] = piece

    def _stop(self, piece: Piece) -> _Stop:
        drive = self.case.travel.between
        work = self.case.problem.works[piece.work]
        crew = [self.hours[team] for team in piece.teams]
        out = drive(work.base, piece.site)
        back = drive(piece.site, work.base)
        stays = reduce(and_, (hours.at_site(out, back) for hours in crew))
        on_site = reduce(and_, (hours.working for hours in crew), stays)
        opens = max(hours.opens[piece.day] for hours in crew)
        planned = float(stays.resume(opens)) if piece.start is None else self._at(piece, piece.start)
        return _Stop(piece, work, work.phase(piece.phase), planned, stays, on_site)

    def _check_order(self, work: Work) -> None:
        """A work that begins before its predecessors have been gone through cannot be done as it is scheduled."""
        for name in work.after:
            is_finished = all(is_done(phase, self.done[name]) for phase in self.case.problem.works[name].phases)
            if not is_finished or name in self.out_of_order:
                self.out_of_order.add(work.name)

    def _prepared(self, stop: _Stop) -> Runs:
        """Return when its work's earlier pieces or predecessors, as far as they have come, and its wait are over."""
        work = stop.work
        phase = stop.phase
        lead = self.hours[stop.piece.teams[0]]
        is_first = (work.name, phase.number) not in self.stretches
        before = [work.name] if self.done[work.name] else [name for name in work.after if self.done[name]]
        times = [self.ends[name] for name in (work.name, *before)]
        for name in before if is_first and phase.wait_days else ():
            ended_on = self.hours[self.done[name][-1].teams[0]].day_of(self.ends[name])
            times.append(lead.opening_from(ended_on + phase.wait_days))
        if phase.not_before and stop.piece.day < phase.not_before:
            times.append(lead.opening_from(phase.not_before.toordinal()))
        return reduce(np.maximum, times)

    def _in_turn(self, stop: _Stop, arrivals: Sequence[Runs]) -> Iterator[Runs]:
        """Yield the arrivals that cannot be hastened: of its machines, and of teams from the same shared outage."""
        piece = stop.piece
        for machine in self.machines.get(piece, ()):
            if machine in self.released:
                site, end = self.released[machine]
                yield end + self.case.travel.between(site, piece.site)
        group = stop.phase.outage_group
        for team, arrival in zip(piece.teams, arrivals, strict=True):
            if group and team in self.at and group_of(self.case.problem, self.at[team]) == group:
                yield arrival

    def _put_off(self, stop: _Stop) -> list[Runs]:
        """Return when a shared outage can be held instead, in the runs where a member is not prepared for it."""
        group = group_of(self.case.problem, stop.piece)
        key = group, stop.piece.day
        if group and key not in self.put_off:
            self.put_off[key] = []
            for member in map(self._stop, sharing(self.case.problem, stop.piece, self.schedule)):
                prepared = self._prepared(member)
                is_ready = self._over_by(member.work, prepared, self._latest_start(member), planned=True)
                self.put_off[key].append(np.where(is_ready, -NEVER, member.start_from(prepared)))
        return self.put_off.get(key, [])

    def _arrival(self, team: str, piece: Piece) -> Runs:
        hours = self.hours[team]
        drive = self.case.travel.between(self._site_of(team), piece.site)
        return hours.working.after(np.maximum(self.free[team], hours.opens[piece.day]), drive)

    def _site_of(self, team: str) -> str:
        return self.at[team].site if team in self.at else self.case.problem.teams[team].base

    def _latest_start(self, stop: _Stop) -> float:
        """Return when the preparation must be over: for an outage, in time for it to be done inside its window."""
        piece = stop.piece
        in_its_day = float(stop.on_site.after(stop.stays.end_of(stop.planned), -piece.minutes))
        window = announced_window(self.case.problem, piece, self.schedule)
        if window and piece.end is not None:
            room = self._at(piece, window.end) - self._at(piece, piece.end)
            return min(in_its_day, stop.planned + room)
        if isinstance(stop.phase.shift, Window):
            return stop.planned
        return self.hours[piece.teams[0]].opens[piece.day] if stop.phase.shift == "morning" else in_its_day

    def _end_day(self, team: str, day: date, expected: float) -> None:
        """Drive home, and add the day's emergencies."""
        hours = self.hours[team]
        lost = np.append(0, self.rng.gamma(self.rng.poisson(expected / EMERGENCY, self.runs), EMERGENCY))
        home = self.case.travel.between(self._site_of(team), self.case.problem.teams[team].base)
        self.at.pop(team, None)
        self.free[team] = hours.working.after(np.maximum(self.free[team], hours.opens[day]), home + lost)

    def _over_by(self, work: Work, ends: Runs, limit: float, *, planned: bool) -> NDArray[np.bool_]:
        """What is no later than in run 0 is as planned, so that a minute's rounding loses nothing."""
        in_time = ends <= (max(limit, ends[0]) if planned and self.workable else limit)
        return in_time & (work.name not in self.out_of_order)

    def outages(self) -> dict[tuple[str, int], Chance]:
        """Return each outage's chance, by work and phase. A shared one needs all its members ready, on one day."""
        groups: dict[str | Piece, list[Piece]] = defaultdict(list)
        for piece in self.ready:
            groups[group_of(self.case.problem, piece) or piece].append(piece)
        found: dict[tuple[str, int], Chance] = {}
        for members in groups.values():
            ready = reduce(and_, (self.ready[piece] for piece in members))
            chance = float(ready[1:].mean()) if len({piece.day for piece in members}) == 1 else 0
            found |= {
                (piece.work, piece.phase): Chance(piece.work, piece.phase, piece.day, chance) for piece in members
            }
        return found

    def on_time(self, work: Work, last: Piece) -> float:
        line = self.lines[work.base]
        if work.deadline < line.days[0]:
            return 0.0
        day = min(work.deadline, line.days[-1])
        if work.deadline_time is None:
            night = self.hours[last.teams[0]].closes.get(day, -NEVER)  # a night's work belongs to the evening's date
            limit = max(night, line.at(day, MINUTES_A_DAY))
            planned = last.day <= work.deadline
        else:
            limit = line.at(day, work.deadline_time)
            planned = line.at(last.day, last.end or 0) <= limit
        return float(self._over_by(work, self.ends[work.name], limit, planned=planned)[1:].mean())
