"""Time held for work not yet known: by month in the plan, and by team and week for emergencies."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from itertools import groupby

from geo_scheduler.model import (
    DAY,
    Plan,
    Problem,
    Reserve,
    ReserveWeek,
    Travel,
    WorkType,
    monday_of,
    month_end,
    month_of,
)


def updated_reserves(problem: Problem, base: str, demand: Mapping[str, list[int]]) -> list[Reserve]:
    """Return a base's reserves, less the days gone by and the works of each type already known.

    A month that ends before a new request of the type could fall due holds nothing for it.
    """
    start, calendar = problem.first_day(base), problem.bases[base].calendar
    known: Counter[tuple[str, date]] = Counter()
    for work in (problem.works[name] for name in demand):
        known[work.type, month_of(work.deadline)] += 0 if work.call_out else sum(demand[work.name])
    updated = []
    for reserve in problem.reserves:
        if reserve.base == base and reserve.month >= month_of(start):
            kind, end = problem.settings.types.get(reserve.type, WorkType()), month_end(reserve.month)
            days = calendar.workdays_between(reserve.month, end)
            share = round(reserve.minutes * sum(day >= start for day in days) / max(1, len(days)))
            still_open = kind.emergency or start + kind.notice_days * DAY <= end
            updated.append(replace(reserve, minutes=max(0, share - known[reserve.type, reserve.month]) * still_open))
    return updated


def reserve_weeks(problem: Problem, plan: Plan, travel: Travel) -> tuple[ReserveWeek, ...]:
    """Share the emergency reserves over teams and weeks, less what call-outs have used (rule 10)."""
    settings, daily, used = problem.settings, _daily_shares(problem, plan), _called_out(problem, travel)
    weeks = []
    for base in problem.bases:
        first_day = problem.first_day(base)
        for rank, team in enumerate(problem.teams_of(base)):
            present = filter(team.works_on, team.calendar.workdays_between(first_day, settings.schedule_until))
            for monday, of_week in groupby(present, monday_of):
                days = list(of_week)[::-1]
                minutes = round(sum(daily.get((base, month_of(day)), 0) for day in days)) - used[team.name, monday]
                minutes = min(minutes, len(days) * team.calendar.day_minutes)  # nobody holds more than the whole week
                turn = rank % len(days) if settings.stagger_reserves else 0
                if minutes > 0:
                    weeks.append(ReserveWeek(team.name, (*days[turn:], *days[:turn]), minutes))
    return tuple(weeks)


def _daily_shares(problem: Problem, plan: Plan) -> dict[tuple[str, date], float]:
    """Return the minutes for one team and one working day, by base and month."""
    shares: dict[tuple[str, date], float] = {}
    for reserve in plan.reserves:
        if problem.settings.types.get(reserve.type, WorkType()).emergency:
            first, last = max(reserve.month, problem.first_day(reserve.base)), month_end(reserve.month)
            days = sum(len(team.calendar.workdays_between(first, last)) for team in problem.teams_of(reserve.base))
            key = reserve.base, reserve.month
            shares[key] = shares.get(key, 0) + reserve.minutes / max(1, days)
    return shares


def _called_out(problem: Problem, travel: Travel) -> Counter[tuple[str, date]]:
    used: Counter[tuple[str, date]] = Counter()
    for work in problem.works.values():
        was_sent = work.call_out and work.status in ("open", "done") and work.name not in problem.blocked
        for phase in work.phases if was_sent else ():
            for team in work.crew[: phase.teams]:
                week = monday_of(phase.fixed_date or work.deadline)
                used[team, week] += phase.on_site + travel.round_trip(work.base, work.name)
    return used
