"""A base's team days and reserve weeks as records."""

from collections.abc import Sequence
from datetime import UTC, date, datetime, time
from typing import Any

from geo_scheduler.model import DAY, ReserveWeek, Schedule, Team, Window, Work, minute_of
from geo_scheduler.model.calendar import LONGEST_UNBROKEN

from ..records import NEVER, ReserveWeekRecord, Rows, TeamDayRecord, table
from .scope import Scope


def team_days_and_weeks(scope: Scope, previous: Schedule) -> tuple[Rows[TeamDayRecord], Rows[ReserveWeekRecord]]:
    """Return a record for each slot, and one for each reserve week. Week 0 stands for no week."""
    fixed_days = {phase.fixed_date for _, phase in scope.phases if phase.fixed_date}
    of_teams = [_team_fields(scope, team, fixed_days) for team in scope.teams]
    team_days = [
        shared | _team_day(scope, team, day, previous)
        for day in scope.days
        for team, shared in zip(scope.teams, of_teams, strict=True)
    ]
    weeks = [{"minutes": 0, "first_slot": 0, "last_slot": 0}]
    for week in scope.reserve_weeks:
        slots = [scope.slot(week.team, day) for day in week.days]
        days = [team_days[slot] for slot in slots]
        for entry in days:
            entry["week"] = len(weeks)
        weeks.append({"minutes": _hold(week, days), "first_slot": min(slots), "last_slot": max(slots)})
    return table(TeamDayRecord, team_days), table(ReserveWeekRecord, weeks)


def _hold(week: ReserveWeek, days: Sequence[dict[str, Any]]) -> int:
    """Write what each of a week's days must hold, and return what they hold together."""
    minutes: int = min(week.minutes, sum(entry["longest"] for entry in days))
    if week.shares:
        for entry, share in zip(days, week.shares, strict=True):
            entry["reserve"] = min(share, entry["longest"])
        return minutes
    # The reserve day holds up to a normal day, and besides that whatever the other days could not.
    room_elsewhere = sum(entry["longest"] for entry in days[1:])
    days[0]["reserve"] = max(min(minutes, days[0]["normal"]), minutes - room_elsewhere)
    return minutes


def _team_fields(scope: Scope, team: Team, fixed_days: set[date]) -> dict[str, Any]:
    """Return the fields that are the same on all of a team's days."""
    calendar = team.calendar
    return {
        "team": scope.team_index[team.name],
        "base_site": scope.site_index[team.base],
        "longest_of_week": max(calendar.on(day).longest for day in scope.days[:7]),
        "rest": calendar.rest_minutes,
        "most_days_running": calendar.max_days_running if _may_run_too_long(scope, team, fixed_days) else NEVER,
        "week": 0,
        "reserve": 0,
    }


def _may_run_too_long(scope: Scope, team: Team, fixed_days: set[date]) -> bool:
    """Return whether a team could be given more days in a row than it may work."""
    days = 0
    for day in scope.days:
        days = max(days, _days_run_before(scope, team, day))
        days = days + 1 if team.calendar.is_workday(day) or day in fixed_days else 0
        if days > team.calendar.max_days_running > 0:
            return True
    return False


def _days_run_before(scope: Scope, team: Team, day: date) -> int:
    duty = scope.case.last_duties.get(team.name)
    return duty.days_running if duty and duty.day + DAY == day else 0


def _team_day(scope: Scope, team: Team, day: date, previous: Schedule) -> dict[str, Any]:
    hours = team.calendar.on(day)
    opens = team.calendar.steady(day, hours.day_start)
    workday = hours.is_workday(day)
    free_from, free_until = _free_hours(scope, team, day, previous)
    entry = {
        "day": scope.day_index(day),
        "workday": workday,
        "present": day not in team.absent,
        "opens": opens,
        "closes": opens + hours.longest,
        "shift_ends": NEVER if hours.flexible_start else opens + hours.day_minutes,
        "free_from": free_from,
        "free_until": free_until,
        "normal": hours.day_minutes if workday else 0,
        "longest": hours.longest,
        "break_minutes": 0,
        "break_opens": NEVER,
        "break_closes": NEVER,
        "length": hours.day_length(day),
        "zone": _zone(scope, team, day),
        "days_run_before": _days_run_before(scope, team, day),
    }
    if hours.break_minutes and hours.longest > LONGEST_UNBROKEN:
        entry["break_minutes"] = hours.break_minutes
        entry["break_opens"] = team.calendar.steady(day, hours.break_starts.earliest)
        entry["break_closes"] = team.calendar.steady(day, hours.break_starts.latest)
    return entry


def _zone(scope: Scope, team: Team, day: date) -> int:
    """Return the minutes by which a team's clock is ahead of the first base's."""
    first = scope.teams[0].calendar
    if team.calendar.timezone == first.timezone:
        return 0
    noon = datetime.combine(day, time(12), UTC)
    return minute_of(day, team.calendar.local(noon)) - minute_of(day, first.local(noon))


def _free_hours(scope: Scope, team: Team, day: date, previous: Schedule) -> tuple[int, int]:
    """Return the stretch between absences in which a team makes its day's one trip.

    Where an absence cuts the day in two, that is the part with more of the fixed starts that were the team's, then
    of those that it could take, or else the longer.
    """
    free_from = -NEVER
    duty = scope.case.last_duties.get(team.name)
    if duty and day - duty.day <= 3 * DAY:
        free_from = team.calendar.steady(day, minute_of(day, duty.returns)) + team.calendar.rest_minutes
    stretches = []
    for start, end in team.away_around(day):
        stretches.append((free_from, team.calendar.steady(day, start)))
        free_from = max(free_from, team.calendar.steady(day, end))
    if not stretches:
        return free_from, NEVER
    hours = team.calendar.on(day)
    starts = _fixed_starts(scope, team, day)
    its_own = {piece.work for piece in previous.pieces if piece.day == day and team.name in piece.teams}

    def merit(stretch: tuple[int, int]) -> tuple[int, int, int]:
        first, last = stretch
        held = [
            work.name
            for work, window, minutes in starts
            if max(first, window.earliest) + minutes < last and first < window.latest
        ]
        length = min(last, hours.day_start + hours.day_minutes + hours.break_minutes) - max(first, hours.day_start)
        return len(its_own.intersection(held)), len(held), length

    return max([*stretches, (free_from, NEVER)], key=merit)


def _fixed_starts(scope: Scope, team: Team, day: date) -> list[tuple[Work, Window, int]]:
    """Return the work, start window and length of each phase for a team that is bound to some hours of a day."""
    noon = team.calendar.afternoon_start
    windows = {"morning": Window(team.calendar.day_start, noon), "afternoon": Window(noon, NEVER)}
    starts = []
    for work, phase in scope.phases:
        if not scope.is_able(work, team.name):
            continue
        promises = [one for one in scope.promises_of(work, phase) if one.day == day]
        if promises:
            starts.append((work, Window(promises[0].start, promises[0].end), phase.on_site))
        elif phase.fixed_date == day and phase.shift:
            window = phase.shift if isinstance(phase.shift, Window) else windows[phase.shift]
            starts.append((work, window, phase.on_site))
    return starts
