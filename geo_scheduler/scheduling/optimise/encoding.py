"""One base of a case as the arrays of a search."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from geo_scheduler.model import MIN_PIECE, Case, Phase, Pin, ReserveWeek, Team, Window, Work, days_between
from geo_scheduler.model.calendar import MINUTES_A_DAY

from . import records as r
from .costs import LABOUR_A_DAY
from .records import NEVER, NONE, Rows
from .timing import LEEWAY

NEIGHBOURS = 80
IMPORTANCE_STEPS = 12  # beyond so many doublings, importance counts no further
CALL_OUT_STAKES = 4096  # a call-out outweighs this many fixed dates
R = TypeVar("R")


@dataclass(frozen=True)
class Scope:
    """A base's works, teams and days, in the order of their indices."""

    case: Case
    base: str
    works: tuple[Work, ...]

    @cached_property
    def teams(self) -> list[Team]:
        return self.case.problem.teams_of(self.base)

    @cached_property
    def team_index(self) -> dict[str, int]:
        return {team.name: n for n, team in enumerate(self.teams)}

    @cached_property
    def days(self) -> list[date]:
        return days_between(self.case.problem.settings.start, self.case.problem.settings.schedule_until)

    @cached_property
    def phases(self) -> list[tuple[Work, Phase]]:
        return [(work, phase) for work in self.works for phase in work.phases]

    @cached_property
    def reserve_weeks(self) -> list[ReserveWeek]:
        return [week for week in self.case.reserve_weeks if week.team in self.team_index and week.minutes > 0]

    @cached_property
    def pins(self) -> dict[tuple[str, int], list[Pin]]:
        pins = defaultdict(list)
        for pin in self.case.problem.pins:
            pins[pin.work, pin.phase].append(pin)
        return dict(pins)

    @cached_property
    def size(self) -> int:
        """Roughly how many pieces the base will have."""
        return sum(1 + phase.on_site // 400 for _, phase in self.phases)

    def day(self, day: date) -> int:
        return (day - self.case.problem.settings.start).days

    def slot(self, team: str, day: date) -> int:
        return self.day(day) * len(self.teams) + self.team_index[team]

    def pinned_days(self, work: Work, phase: Phase) -> list[int]:
        """Return the days within the horizon to which a phase is pinned."""
        days = {self.day(pin.day) for pin in self.pins.get((work.name, phase.number), ())}
        return sorted(day for day in days if 0 <= day < len(self.days))

    def crew(self, work: Work) -> list[str]:
        """Return the roles that the work or its pins settle. Pins that ask too much are not met."""
        crew = list(work.crew)
        for phase in sorted(work.phases, key=lambda phase: phase.teams):
            for pin in self.pins.get((work.name, phase.number), ()):
                joined = list(dict.fromkeys([*crew, *pin.teams]))
                if set(pin.teams) <= set(joined[: phase.teams]) and all(self.is_able(work, t) for t in pin.teams):
                    crew = joined
        return crew[: work.crew_size]

    def is_able(self, work: Work, team: str) -> bool:
        return team in self.team_index and work.skills <= self.case.problem.teams[team].skills


def table(record: type[R], entries: Sequence[dict[str, Any]]) -> Rows[R]:
    """Return records with the given fields; the rest are zero."""
    result = r.rows(record, len(entries))
    for name in entries[0] if entries else ():
        r.columns(result)[name] = [entry[name] for entry in entries]
    return result


def jobs_and_steps(scope: Scope) -> tuple[Rows[r.Job], Rows[r.Step], int]:
    """Return the works, their phases, and the least trouble of a missed fixed date."""
    days, lowest = len(scope.days), max(work.importance for work in scope.works)
    weights = [2 ** min(lowest - work.importance, IMPORTANCE_STEPS) for work in scope.works]
    # Left undone, a work is later than any finished one, and one fixed date outweighs all lateness.
    undone = [
        weight * (2 * days - deadline) if (deadline := scope.day(work.deadline)) < days else 0
        for work, weight in zip(scope.works, weights, strict=True)
    ]
    labour = (sum(phase.minutes for phase in work.phases) for work in scope.works)
    stake = 1 + sum(
        weight * (2 * days + minutes // LABOUR_A_DAY) for weight, minutes in zip(weights, labour, strict=True)
    )
    regions = {name: n for n, name in enumerate(dict.fromkeys(_region(scope, work) for work in scope.works))}
    jobs: list[dict[str, Any]] = []
    steps: list[dict[str, Any]] = []
    for work, weight, trouble in zip(scope.works, weights, undone, strict=True):
        own = _steps(scope, work, (stake + weight * days) * (CALL_OUT_STAKES if work.call_out else 1))
        worth = 0.75 + 0.2 * weight / max(weights)  # less than a minute of overtime, so that it buys none
        jobs.append(
            _job(scope, work, len(steps))
            | {"weight": weight, "undone": trouble, "region": regions[_region(scope, work)]}
            | {"worth": worth * max(1.0, scope.case.problem.settings.weights.overtime)}
        )
        steps += own
    return table(r.Job, jobs), table(r.Step, steps), stake


def _region(scope: Scope, work: Work) -> str:
    return scope.case.regions.of_site.get(work.name, "")


def _job(scope: Scope, work: Work, first_phase: int) -> dict[str, Any]:
    minutes, trip = sum(phase.on_site for phase in work.phases), scope.case.travel.round_trip(scope.base, work.name)
    small = work.crew_size == 1 and minutes <= 4 * MIN_PIECE
    return {
        "first_phase": first_phase,
        "last_phase": first_phase + len(work.phases) - 1,
        "minutes": minutes,
        "crew_size": work.crew_size,
        "given_roles": len(settled_roles(scope, work)),
        "deadline": scope.day(work.deadline),
        "shortest": min(phase.on_site if phase.on_site < 2 * MIN_PIECE else MIN_PIECE for phase in work.phases),
        "anchored": any(phase.fixed_date or isinstance(phase.shift, Window) for phase in work.phases),
        "small": small,
        "last_trip": 0 if small else work.phases[-1].teams * min(trip, MINUTES_A_DAY),
    }


def settled_roles(scope: Scope, work: Work) -> list[int]:
    """Return the teams of a work's settled roles, up to the first that cannot do it."""
    roles = []
    for team in scope.crew(work):
        if not scope.is_able(work, team):
            break
        roles.append(scope.team_index[team])
    return roles


def _steps(scope: Scope, work: Work, stake: int) -> list[dict[str, Any]]:
    """Describe a work's phases. Much of it depends on those that follow, so this goes from the last."""
    days, end = len(scope.days), sum(phase.on_site for phase in work.phases)
    longest = max(team.calendar.longest for team in scope.teams) - scope.case.travel.round_trip(scope.base, work.name)
    steps, at_stake, labour, next_fixed = [], 0, 0, NEVER
    for phase in reversed(work.phases):
        fixed, pins = scope.day(phase.fixed_date) if phase.fixed_date else NONE, scope.pinned_days(work, phase)
        dated = phase.fixed_date is not None and 0 <= fixed < days
        first_day = scope.day(scope.case.problem.earliest_day(work, phase))
        step = {"end": end, "teams": phase.teams, "stake_after": at_stake, "next_fixed_after": next_fixed}
        end, labour = end - phase.on_site, labour + phase.on_site * phase.teams
        at_stake, next_fixed = at_stake + stake * (dated or bool(pins)), min(next_fixed, fixed if dated else NEVER)
        step |= {"begin": end, "labour": labour, "stake": at_stake, "next_fixed": next_fixed}
        step |= {
            "first_day": first_day if _is_possible(scope, work, phase) else days,
            "fixed_day": fixed if dated else NONE,
            "due_day": fixed if dated else pins[0] if pins else NONE,
            "pinned": bool(pins),
            "core": phase.on_site if phase.on_site <= longest else MIN_PIECE,
            "outage": phase.outage,
            "whole": phase.kept_whole and not phase.begun,
            "optional": scope.day(work.deadline) >= days and not at_stake,
        }
        steps.append(step | _shift(scope, phase))
    return steps[::-1]


def _is_possible(scope: Scope, work: Work, phase: Phase) -> bool:
    """Return False where a phase's date, pins or teams rule it out, whatever else is scheduled."""
    crew, pins = scope.crew(work)[: phase.teams], scope.pins.get((work.name, phase.number), ())
    if not all(scope.is_able(work, team) for team in crew) or len(scope.case.problem.teams_for(work)) < phase.teams:
        return False
    if phase.fixed_date and not 0 <= scope.day(phase.fixed_date) < len(scope.days):
        return False
    if any(scope.day(pin.day) < 0 or not set(pin.teams) <= set(crew) for pin in pins):
        return False
    return not pins or bool(scope.pinned_days(work, phase))


def _shift(scope: Scope, phase: Phase) -> dict[str, int]:
    noon = scope.case.problem.bases[scope.base].calendar.afternoon_start
    if isinstance(phase.shift, Window):
        return {"shift": r.WINDOW, "opens": phase.shift.earliest, "closes": phase.shift.latest}
    shift, opens, closes = {
        "morning": (r.MORNING, 0, noon - 1),
        "afternoon": (r.AFTERNOON, noon, NEVER),
        None: (r.ANY_TIME, 0, NEVER),
    }[phase.shift]
    return {"shift": shift, "opens": opens, "closes": closes}


def duties_and_weeks(scope: Scope) -> tuple[Rows[r.Duty], Rows[r.Week]]:
    duties: list[dict[str, Any]] = []
    for day in scope.days:
        pause = scope.case.problem.break_on(scope.base, day)
        for team in scope.teams:
            calendar, opens = team.calendar, pause.to_working(team.calendar.day_start)
            workday = calendar.is_workday(day)
            duties.append(
                {"workday": workday, "present": day not in team.absent, "week": 0, "reserve": 0}
                | {"team": scope.team_index[team.name], "day": scope.day(day)}
                | {"opens": opens, "closes": opens + calendar.longest}
                | {"normal": calendar.day_minutes * workday, "longest": calendar.longest}
            )
    weeks = [{"minutes": 0, "first": 0, "last": 0}]
    for week in scope.reserve_weeks:
        slots, calendar = (
            [scope.slot(week.team, day) for day in week.days],
            scope.case.problem.teams[week.team].calendar,
        )
        minutes = min(week.minutes, len(slots) * calendar.longest)
        for slot in slots:
            duties[slot]["week"] = len(weeks)
        elsewhere = (len(slots) - 1) * calendar.longest
        duties[slots[0]]["reserve"] = max(min(minutes, calendar.day_minutes), minutes - elsewhere)
        weeks.append({"minutes": minutes, "first": min(slots), "last": max(slots)})
    return table(r.Duty, duties), table(r.Week, weeks)


def pauses(scope: Scope) -> Rows[r.Pause]:
    breaks = (scope.case.problem.break_on(scope.base, day) for day in scope.days)
    return table(r.Pause, [{"start": pause.start, "minutes": pause.end - pause.start} for pause in breaks])


def drives(scope: Scope) -> NDArray[np.int32]:
    minutes = scope.case.travel.among([scope.base, *(work.name for work in scope.works)])
    np.fill_diagonal(minutes, 0)
    return np.ascontiguousarray(minutes)


def neighbours(minutes: NDArray[np.int32]) -> NDArray[np.int64]:
    between = minutes[1:, 1:] + minutes[1:, 1:].T
    np.fill_diagonal(between, -1)
    return np.ascontiguousarray(np.argsort(between, axis=1, kind="stable")[:, :NEIGHBOURS], dtype=np.int64)


def pins_from(scope: Scope) -> NDArray[np.int32]:
    counts = np.zeros((len(scope.phases), len(scope.days) + 1), np.int32)
    for row, (work, phase) in enumerate(scope.phases):
        for day in scope.pinned_days(work, phase):
            counts[row, : day + 1] += 1
    return counts


def most_stops(scope: Scope) -> int:
    """Return more stops than any day can hold, even one that overruns and then takes a whole day's visit."""
    shortest = Counter(min(phase.on_site, MIN_PIECE) for _, phase in scope.phases)
    filled = np.cumsum(sorted(shortest.elements()))
    return (
        int(np.searchsorted(filled, 2 * max(team.calendar.longest for team in scope.teams) + LEEWAY, side="right")) + 1
    )
