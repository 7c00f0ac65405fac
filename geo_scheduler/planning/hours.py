"""The normal hours that a team has on a day."""

from datetime import date

from geo_scheduler.model import Break, Team
from geo_scheduler.model.calendar import LONGEST_UNBROKEN


def normal_minutes(team: Team, day: date) -> int:
    """Return that weekday's minutes, less those of its shift for which the team is away."""
    if not team.works_on(day):
        return 0
    hours = team.calendar.on(day)
    away = team.away_around(day) if team.absent or team.part_absences else []
    if not away:
        return hours.day_minutes
    length = hours.break_minutes if hours.day_minutes > LONGEST_UNBROKEN else 0
    pause = Break(hours.usual_break, hours.usual_break + length)
    shift_end = hours.day_start + hours.day_minutes + length
    lost = 0
    for start, end in away:
        first = max(start, hours.day_start)
        last = min(end, shift_end)
        lost += max(0, last - first - pause.within(first, last))
    return max(0, hours.day_minutes - lost)
