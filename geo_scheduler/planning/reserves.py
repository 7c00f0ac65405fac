"""Time held for work not yet known: by month in the plan, and by team and week for emergencies."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from itertools import groupby
from math import inf

from geo_scheduler.model import (
    DAY,
    Plan,
    Problem,
    Reserve,
    ReserveWeek,
    Settings,
    Team,
    Travel,
    WorkType,
    days_between,
    monday_of,
    month_end,
    month_of,
)

from .hours import normal_minutes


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
    settings = problem.settings
    called_out = _called_out(problem, travel)
    weeks = []
    for base in problem.bases:
        expected = _expected(problem, plan, base)
        if not expected:
            continue
        days = days_between(problem.first_day(base), settings.schedule_until)
        for rank, team in enumerate(problem.teams_of(base)):
            present = {day: minutes for day in days if (minutes := normal_minutes(team, day))}
            for monday, of_week in groupby(present, monday_of):
                hours = {day: present[day] for day in reversed(list(of_week))}
                used = called_out[team.name, monday]
                if settings.daily_reserve:
                    weeks.append(_held_daily(team, hours, expected, used))
                else:
                    minutes = round(sum(expected.get(day, 0) for day in hours)) - used.total()
                    weeks.append(_held_weekly(team, hours, minutes, rank if settings.stagger_reserves else 0))
    return tuple(week for week in weeks if week.minutes > 0)


def _held_weekly(team: Team, hours: Mapping[date, int], minutes: int, turn: int) -> ReserveWeek:
    """The reserve day is one that can hold it all, or else as much as any."""
    days = list(hours)
    enough = min(minutes, max(hours.values()))
    able = [day for day in days if hours[day] >= enough]
    first = days.index(able[turn % len(able)])
    return ReserveWeek(team.name, (*days[first:], *days[:first]), min(minutes, sum(hours.values())))


def _held_daily(
    team: Team, hours: Mapping[date, int], expected: Mapping[date, float], used: Counter[date]
) -> ReserveWeek:
    """A call-out uses its own day's share first, even if that day has gone by, and then the rest of the week's."""
    left = {day: max(0, expected.get(day, 0) - used[day]) for day in hours}
    beyond = sum(max(0, minutes - (expected.get(day, 0) if team.works_on(day) else 0)) for day, minutes in used.items())
    room = {day: max(0, minutes - used[day]) for day, minutes in hours.items()}
    minutes = max(0, min(round(sum(left.values()) - beyond), sum(room.values())))
    shares = _apportioned(minutes, left, room)
    return ReserveWeek(team.name, tuple(hours), minutes, tuple(shares[day] for day in hours))


def _apportioned(minutes: int, weights: Mapping[date, float], room: Mapping[date, int]) -> dict[date, int]:
    """Share whole minutes by weight. What a day has no room for goes to the others, so the tightest come first."""
    shares = {}
    days = sorted(weights, key=lambda day: room[day] / weights[day] if weights[day] else inf)
    for place, day in enumerate(days):
        weight_left = sum(weights[other] for other in days[place:])
        room_after = sum(room[other] for other in days[place + 1 :])
        fair = minutes * weights[day] / weight_left if weight_left else minutes / len(days[place:])
        shares[day] = min(room[day], max(round(fair), minutes - room_after))
        minutes -= shares[day]
    return shares


def _expected(problem: Problem, plan: Plan, base: str) -> dict[date, float]:
    """Return the minutes of emergencies that one of a base's teams expects on each day, by the weekdays' forecast.

    The first week's days that have gone by are there too, at the rate of the month in which the plan begins.
    """
    held: Counter[date] = Counter()
    for reserve in plan.reserves:
        if reserve.base == base and problem.settings.types.get(reserve.type, WorkType()).emergency:
            held[reserve.month] += reserve.minutes
    start = problem.first_day(base)
    expected = {}
    for month, minutes in held.items():
        first = max(month, start)
        last = month_end(month)
        worked = [day for team in problem.teams_of(base) for day in team.calendar.workdays_between(first, last)]
        forecast = problem.settings.emergency_forecast
        if not any(forecast[day.weekday()] for day in worked):  # the month's hours are held all the same
            forecast = Settings.emergency_forecast
        rate = minutes / (sum(forecast[day.weekday()] for day in worked) or 1)
        for day in days_between(monday_of(start) if first == start else first, last):
            expected[day] = rate * forecast[day.weekday()]
    return expected


def _called_out(problem: Problem, travel: Travel) -> dict[tuple[str, date], Counter[date]]:
    """Return the minutes that call-outs take on each day, by team and week."""
    used: dict[tuple[str, date], Counter[date]] = defaultdict(Counter)
    for work in problem.works.values():
        was_sent = work.call_out and work.status in ("open", "done") and work.name not in problem.blocked
        for phase in work.phases if was_sent else ():
            day = phase.fixed_date or work.deadline
            for team in work.crew[: phase.teams]:
                used[team, monday_of(day)][day] += phase.on_site + travel.round_trip(work.base, work.site_of(phase))
    return used
