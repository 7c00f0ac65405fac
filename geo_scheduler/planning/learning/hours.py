"""How long each type of work really takes, as a multiple of the hours that the office typed.

It is always measured against those, and never against corrected hours, so that one correction cannot feed the next.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from math import exp, inf, log, sqrt
from typing import NamedTuple

import numpy as np

from .days import PastDay, Visit

FEWEST_PHASES = 15
FEWEST_DAYS = 5  # so that one bad day proves nothing
FEWEST_FOR_SPREADS = 30
LEAST_CHANGE = 0.1
SURE = 3.0  # standard errors; several types are looked at every day, so two would often be met by chance
ROUNDING = 5  # minutes, by which a schedule's piece may differ from the hours left
_TRIMMED = 0.2  # the share that is left out at each end
_EXTREME = 2.0  # the best and the worst case lie twice as far out as the best and the worst tenth do


class Case(NamedTuple):
    """A phase that took `ratio` times its hours, by the clock if `is_timed`.

    If `is_capped` it was only reported done, with no times: it took that long at most, and perhaps much less.
    """

    day: date
    ratio: float
    is_timed: bool
    is_capped: bool


@dataclass(frozen=True)
class Pace:
    """What a type's `phases` say. `error` is the standard error of `factor`, as a share of it."""

    phases: int
    is_timed: bool
    has_enough: bool = True
    factor: float | None = None
    error: float = 0.0
    spreads: tuple[float, float] | None = None

    def differs_from(self, factor: float) -> bool:
        """Whether the difference is both worth making and beyond chance. Without times, it can only be upward."""
        if self.factor is None or (self.factor < factor and not self.is_timed):
            return False
        return abs(log(self.factor / factor)) > max(log(1 + LEAST_CHANGE), SURE * self.error)


def paces(days: Sequence[PastDay], typed: Mapping[tuple[int, int], int]) -> dict[str, Pace]:
    """Return each type's pace. `typed` has the minutes on site, by work and phase, of those that came to their end."""
    by_type = defaultdict(list)
    for kind, case in _cases(days, typed):
        by_type[kind].append(case)
    return {kind: pace_of(cases) for kind, cases in sorted(by_type.items())}


def pace_of(cases: Sequence[Case]) -> Pace:
    """Timed phases are used alone where there are enough: whether a lead taps does not hang on how the job goes."""
    timed = [case for case in cases if case.is_timed]
    is_timed = _is_enough(timed)
    used = timed if is_timed else cases
    if not _is_enough(used):
        return Pace(len(used), is_timed, has_enough=False)
    logs = np.sort(np.log([case.ratio for case in used]))
    capped = sum(case.is_capped for case in used) / len(used)
    if capped > 0.5 - 1 / sqrt(len(used)):  # the middle case may well be one whose length nobody knows
        return Pace(len(used), is_timed)
    middle, error = _trimmed_mean(logs, max(_TRIMMED, capped))
    spreads = None
    if is_timed and len(used) >= FEWEST_FOR_SPREADS:
        low, high = np.exp(_EXTREME * (np.percentile(logs, [10, 90]) - middle)).tolist()
        spreads = min(1.0, max(0.2, low)), max(1.0, min(5.0, high))
    return Pace(len(used), is_timed, factor=exp(middle), error=error, spreads=spreads)


def _is_enough(cases: Sequence[Case]) -> bool:
    return len(cases) >= FEWEST_PHASES and len({case.day for case in cases}) >= FEWEST_DAYS


def _trimmed_mean(ordered: np.ndarray, share: float) -> tuple[float, float]:
    """Return the mean of the middle values, and its standard error, from the spread of the middle three fifths."""
    cut = min(int(share * len(ordered) + 0.5), (len(ordered) - 1) // 2)
    low, high = np.quantile(ordered, [_TRIMMED, 1 - _TRIMMED])
    error = np.clip(ordered, low, high).std(ddof=1) / (1 - 2 * _TRIMMED) / sqrt(len(ordered))
    return float(ordered[cut : len(ordered) - cut].mean()), float(error)


class _Stop(NamedTuple):
    day: date
    visit: Visit
    real: int | None  # its minutes by the clock

    @property
    def minutes_left(self) -> int:
        return self.visit.word.minutes_left if self.visit.word else 0


def _cases(days: Sequence[PastDay], typed: Mapping[tuple[int, int], int]) -> Iterator[tuple[str, Case]]:
    by_phase: dict[tuple[int, int], dict[tuple[date, int], list[_Stop]]] = defaultdict(dict)
    for day in days:
        for place, visit in enumerate(day.visits):
            if visit.type and not visit.call_out and visit.status != "not_done" and (visit.work, visit.phase) in typed:
                teams = by_phase[visit.work, visit.phase].setdefault((day.day, visit.start), [])
                teams.append(_Stop(day.day, visit, day.minutes_on_site(place)))
    for phase, by_time in by_phase.items():
        # Of teams that work together, the one that came first had to wait.
        stops = [min(teams, key=lambda stop: stop.real or inf) for _, teams in sorted(by_time.items())]
        if cases := [case for own in _whole_accounts(stops) if (case := _case(own, typed[phase]))]:
            yield stops[-1].visit.type, max(cases, key=lambda case: case.is_timed)


def _whole_accounts(stops: Sequence[_Stop]) -> Iterator[Sequence[_Stop]]:
    """Yield a phase's stops, and then those up to each at which the lead's hours left were all that was left.

    A phase that runs over has more stops to be missed or cut short. It must not be the likelier to drop out for that.
    """
    yield stops
    for count in reversed(range(1, len(stops))):
        planned_after = sum(stop.visit.minutes for stop in stops[count:]) - sum(s.minutes_left for s in stops[count:-1])
        if (left := stops[count - 1].minutes_left) and abs(left - planned_after) <= ROUNDING:
            yield stops[:count]


def _case(stops: Sequence[_Stop], typed: int) -> Case | None:
    """A phase with a stop that nobody reported, or that rain or the like cut short, says nothing of its size."""
    if any(stop.visit.word is None or stop.visit.was_hindered for stop in stops):
        return None
    is_timed = all(stop.real for stop in stops) and len({stop.day for stop in stops}) == len(stops)
    worked = sum((is_timed and stop.real) or stop.visit.minutes for stop in stops)
    ran_over = any(stop.minutes_left for stop in stops)
    return Case(stops[-1].day, (worked + stops[-1].minutes_left) / typed, is_timed, not is_timed and not ran_over)
