"""A base's team days and reserve weeks as records."""

from datetime import date
from typing import Any

from geo_scheduler.model import Break, Team

from ..records import ReserveWeekRecord, Rows, TeamDayRecord, table
from .scope import Scope


def team_days_and_weeks(scope: Scope) -> tuple[Rows[TeamDayRecord], Rows[ReserveWeekRecord]]:
    """Return a record for each slot, and one for each reserve week. Week 0 stands for no week."""
    team_days = []
    for day in scope.days:
        midday = scope.break_on(day)
        team_days += [_team_day(scope, team, day, midday) for team in scope.teams]

    weeks = [{"minutes": 0, "first_slot": 0, "last_slot": 0}]
    for week in scope.reserve_weeks:
        calendar = scope.case.problem.teams[week.team].calendar
        slots = [scope.slot(week.team, day) for day in week.days]
        for slot in slots:
            team_days[slot]["week"] = len(weeks)
        minutes = min(week.minutes, len(slots) * calendar.longest)
        # The reserve day holds up to a normal day, and besides that whatever the other days could not.
        room_elsewhere = (len(slots) - 1) * calendar.longest
        team_days[slots[0]]["reserve"] = max(min(minutes, calendar.day_minutes), minutes - room_elsewhere)
        weeks.append({"minutes": minutes, "first_slot": min(slots), "last_slot": max(slots)})
    return table(TeamDayRecord, team_days), table(ReserveWeekRecord, weeks)


def _team_day(scope: Scope, team: Team, day: date, midday: Break) -> dict[str, Any]:
    calendar = team.calendar
    opens = midday.to_working(calendar.day_start)
    workday = calendar.is_workday(day)
    return {
        "team": scope.team_index[team.name],
        "day": scope.day_index(day),
        "base_site": scope.site_index[scope.base],
        "workday": workday,
        "present": day not in team.absent,
        "opens": opens,
        "closes": opens + calendar.longest,
        "normal": calendar.day_minutes if workday else 0,
        "longest": calendar.longest,
        "break_start": midday.start,
        "break_minutes": midday.end - midday.start,
        "week": 0,
        "reserve": 0,
    }
