"""Giving one team's stops their times again, so that a day closes up behind a stop or makes way for one.

A stop is *anchored* if anyone else counts on its time: another team, customers, a machine or a linked work. It never
moves here. Every other stop starts as soon as the team can be there.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from functools import partial

from geo_scheduler.model import Break, Piece, Window
from geo_scheduler.model.breaks import TeamAndDay, known_drive
from geo_scheduler.model.calendar import LONGEST_UNBROKEN
from geo_scheduler.model.timeline import Limits, limits_of

from ..break_places import BreakPlacer, Flaws, Placed, beyond_window, may_hold_break
from ..checker.roster import Stretch
from ..checker.spot_check import SpotCheck
from .diary import Diary


def is_anchored(check: SpotCheck, diary: Diary, stop: Piece) -> bool:
    problem = check.case.problem
    work = problem.works[stop.work]
    phase = work.phase(stop.phase)
    if len(stop.teams) > 1 or stop.announced or problem.promises_of(stop.work, stop.phase):
        return True
    if phase.outage_group or phase.equipment or isinstance(phase.shift, Window):
        return True
    linked = (*work.after, *check.followers.get(stop.work, ()))
    return any(piece.day == stop.day for name in linked for piece in diary.by_work.get(name, ()))


class DayLayer:
    """For one team's day in a diary. `newcomer` is a stop that joins it, which is anchored if it has times."""

    def __init__(self, check: SpotCheck, diary: Diary, key: TeamAndDay, newcomer: Piece | None = None) -> None:
        problem = check.case.problem
        self.problem = problem
        self.diary = diary
        self.team = problem.teams[key[0]]
        self.day: date = key[1]
        self.drive = partial(known_drive, check.case)
        stops = diary.on(key)
        limits = limits_of(problem, self.team, self.day, stops)
        self.limits = limits if stops else limits.with_break(None)
        rested = check.roster.rested_part(self.team, self.day, Stretch(limits.steady(limits.opens), 0))
        self.opens = limits.wall(rested.start)
        self.anchored = [
            stop
            for stop in stops
            if stop.start is not None and (stop.start < limits.opens or is_anchored(check, diary, stop))
        ]
        alone = [stop for stop in self.anchored if len(stop.teams) == 1]
        if newcomer and newcomer.start is not None:
            self.anchored.append(newcomer)
            alone.append(newcomer)
        self.breaks = BreakPlacer(problem, self.team.base, self.limits, self.drive, settled=alone)

    def lay(self, order: Sequence[Piece], inside: Break | None = None) -> Placed | None:
        """Return the stops in this order with their times and the break, or None if the day cannot hold them.

        `inside` is the break, where the newcomer's teams take it together.
        """
        for opens in self._openings():
            unbroken = self._walk(order, self.limits.with_break(None), opens)
            if unbroken is None and not any(map(self._holds_break, order)):
                continue
            pauses = [inside] if inside else self._pauses(unbroken or self.anchored)
            if best := self._with_best_break(order, pauses, opens, unbroken):
                return best
        return None

    def closed_up(self, stops: Sequence[Piece]) -> Placed:
        """Return a day that has lost a stop. If it cannot be laid again, only its break is placed again."""
        timed = [stop for stop in stops if stop.start is not None]
        laid = self.lay(stops)
        if laid and not laid.flaws.beyond_window:
            return laid
        if len(timed) < len(stops):
            return laid or Placed(Flaws(0, 0, 0, 0, 0), self.limits.pause, list(stops))
        kept = self.breaks.place(timed)
        return laid if laid and laid.flaws[:3] <= kept.flaws[:3] else kept

    def _holds_break(self, stop: Piece) -> bool:
        return stop in self.anchored and (stop.end or 0) - (stop.start or 0) != stop.minutes

    def _openings(self) -> list[int]:
        """A team makes one trip a day, so it sets off as its day opens or as an absence ends."""
        return [self.opens, *(end for _, end in self.limits.away if self.opens < end < self.limits.closes)]

    def _with_best_break(
        self, order: Sequence[Piece], pauses: Sequence[Break | None], opens: int, unbroken: Sequence[Piece] | None
    ) -> Placed | None:
        """Of the breaks that leave a sound day, take that which is in its window, then that which ends it soonest."""
        soonest = (unbroken[-1].end or 0) + self.limits.calendar.break_minutes if unbroken else 0
        sound = []
        for pause in pauses:
            stops = self._walk(order, self.limits.with_break(pause), opens) if pause else unbroken
            placed = self.breaks.judge(stops, pause) if stops else None
            if placed and not placed.flaws.clashes and not placed.flaws.off_hours:
                if not placed.flaws.beyond_window and (placed.stops[-1].end or 0) <= soonest:
                    return placed
                sound.append(placed)
        return min(sound, key=lambda placed: (placed.flaws.beyond_window, placed.stops[-1].end or 0), default=None)

    def _pauses(self, stops: Sequence[Piece]) -> list[Break | None]:
        """Return the breaks worth trying around these stops, the nearest to the usual time first."""
        calendar = self.limits.calendar
        if not calendar.break_minutes:
            return [None]
        starts = {calendar.usual_break, *calendar.break_starts, *self._edges(stops)}
        if self.limits.pause:
            starts.add(self.limits.pause.start)
        ordered = sorted(starts, key=lambda at: (beyond_window(self.limits, at), abs(at - calendar.usual_break), at))
        may_be_short = sum(stop.minutes for stop in stops) <= LONGEST_UNBROKEN
        return [*[None] * may_be_short, *map(self.limits.break_at, ordered)]

    def _edges(self, stops: Sequence[Piece]) -> Iterator[int]:
        for stop in stops:
            yield stop.end or 0
            if stop in self.anchored:
                yield (stop.start or 0) - self.limits.calendar.break_minutes

    def _walk(self, order: Sequence[Piece], limits: Limits, opens: int) -> list[Piece] | None:
        """Go through the day with the break of `limits`. Return None if the team would miss an anchored stop."""
        timed: list[Piece] = []
        now = opens
        site = self.team.base
        for stop in order:
            arrives = limits.later(now, self.drive(site, stop.site))
            if stop in self.anchored:
                if timed and arrives > (stop.start or 0):
                    return None
            elif len(stop.teams) > 1:  # a joint stop with no times, which one team cannot give it
                return None
            else:
                stop = self._timed(stop, limits, arrives)
            timed.append(stop)
            now = stop.end or 0
            site = stop.site
        return timed

    def _timed(self, stop: Piece, limits: Limits, arrives: int) -> Piece:
        work = self.problem.works[stop.work]
        phase = work.phase(stop.phase)
        goes_on = any(p.phase == stop.phase and p.day < stop.day for p in self.diary.by_work.get(stop.work, ()))
        shift = 0 if goes_on else limits.window_of(phase).earliest
        materials = (work.materials_time or 0) if work.materials_date == stop.day else 0
        start = limits.later(max(arrives, shift, materials), 0)
        end = limits.later(start, stop.minutes, ending=True)
        if limits.pause and limits.pause.within(start, end) and not may_hold_break(phase, stop.minutes):
            start = limits.pause.end
            end = limits.later(start, stop.minutes, ending=True)
        return stop if (start, end) == (stop.start, stop.end) else replace(stop, start=start, end=end)
