"""Rule 10: time is held for emergencies, on one day of the week or on each."""

from collections.abc import Sequence
from datetime import date

from geo_scheduler.model import Case, Piece, ReserveWeek, Schedule, TeamDay, Text

from .findings import Found, on_day
from .moved_days import phase_of

RESERVE_SLACK = 4  # minutes


def held(case: Case, schedule: Schedule, days: Sequence[TeamDay]) -> Found:
    for hold in schedule.holds:
        if hold.minutes and not case.problem.teams[hold.team].works_on(hold.day):
            yield on_day(10, hold.team, hold.day, Text("it holds a reserve on a day when it does not work."))
    reserves = {(day.team, day.day): day.reserve for day in days}
    stops = {(day.team, day.day): day.stops for day in days}
    for week in case.reserve_weeks:
        total = sum(reserves.get((week.team, day), 0) for day in week.days)
        if total < week.minutes - RESERVE_SLACK:
            words = Text(
                "it holds {held} h of the week's {due} h for emergencies.", held=total / 60, due=week.minutes / 60
            )
            yield on_day(10, week.team, week.days[0], words)
            continue
        for day, due in _due_by_day(case, week):
            is_short = reserves.get((week.team, day), 0) < due - RESERVE_SLACK
            if is_short and not any(_frees(case, week, stop, due) for stop in stops.get((week.team, day), ())):
                yield on_day(
                    10, week.team, day, Text("it must hold {due} h for emergencies on this day.", due=due / 60)
                )


def _due_by_day(case: Case, week: ReserveWeek) -> list[tuple[date, int]]:
    if week.shares:
        return list(zip(week.days, week.shares, strict=True))
    normal = case.problem.teams[week.team].calendar.on(week.days[0]).day_minutes
    return [(week.days[0], min(week.minutes, normal))]


def _frees(case: Case, week: ReserveWeek, stop: Piece, due: int) -> bool:
    """Whether a stop lets its day's reserve go to the week's other days.

    A daily share also gives way to a phase that must be kept whole, which could otherwise find no day at all.
    """
    phase = phase_of(case, stop)
    if phase.fixed_date:
        return True
    team = case.problem.teams[week.team]
    longest = team.calendar.on(stop.day).longest
    needed = min(phase.on_site + case.travel.round_trip(team.base, stop.site), longest)
    return bool(week.shares) and phase.kept_whole and needed + due > longest
