"""Words for what stops a work even when it has its teams to itself."""

from bisect import bisect_left
from collections.abc import Callable
from datetime import date

from geo_scheduler.model import DAY, Phase, Text, clock, days_between, minute_of, moment_of
from geo_scheduler.model.wording import duration

from .alone import Alone, Obstacle
from .cause import Cause
from .deadlines import day_and_time


def materials_arrival(alone: Alone) -> date | Text:
    work = alone.work
    day = alone.materials_arrive
    return day_and_time(day, work.materials_time if day == work.materials_date else None)


def sooner_materials(alone: Alone, goal: Callable[[Alone], bool], limit: date, otherwise: str) -> str:
    """Return a cure that names the last day on which the materials would still do, if there is one."""
    days = days_between(alone.first_day, limit)
    too_late = bisect_left(days, True, key=lambda day: not goal(alone.with_materials_on(day)))
    if not too_late:
        return otherwise
    if alone.work.materials_time is not None:
        return Text("Have them there before work starts on {day}. Or: {move}", day=days[too_late - 1], move=otherwise)
    return Text("Have them there by {day}. Or: {move}", day=days[too_late - 1], move=otherwise)


def link_obstacle(alone: Alone, obstacle: Obstacle | None, move: str) -> Cause | None:
    """Return the cause where the obstacle is a wait, a machine from another base or a shared outage's one visit."""
    if obstacle == "wait":
        return Cause("wait", wait_words(alone), Text("Shorten the wait, if that can be done. Or: {move}", move=move))
    if obstacle == "equipment":
        travel = alone.case.travel
        sites = alone.work.sites
        kind = max(alone.far_machines, key=lambda kind: max(travel.between(kind.base, site) for site in sites))
        cause = Text(
            "{equipment} comes from base {base}, and cannot be there in time.", equipment=kind.name, base=kind.base
        )
        return Cause("equipment", cause, Text("Hire one nearer to the work. Or: {move}", move=move))
    if obstacle == "outage_group":
        phase = max((phase for phase in alone.work.phases if phase.outage_group), key=lambda phase: phase.on_site)
        cause = Text(
            "Phase {phase} is part of the shared outage {group}, and cannot be done in one go on one day.",
            phase=phase.number,
            group=phase.outage_group,
        )
        return Cause("outage_group", cause, Text("Give it more teams at once, or take it out of the group."))
    return None


def wait_words(alone: Alone) -> Text:
    """Name the wait that costs a work the most days."""
    phases = alone.work.phases
    longest = max(phases, key=lambda phase: phase.wait_days)
    latest = max(phases, key=lambda phase: phase.not_before or date.min)
    if latest.not_before and (latest.not_before - alone.first_day).days > longest.wait_days:
        return Text(
            "Phase {phase} must wait until {day}, after the work done before it.",
            phase=latest.number,
            day=latest.not_before,
        )
    return days_to_wait(longest)


def days_to_wait(phase: Phase) -> Text:
    return Text("Days to wait before phase {phase}: {days}.", phase=phase.number, days=phase.wait_days)


def absence_words(alone: Alone, limit: date, finish: date) -> str:
    """Name the absence that keeps a work from its limit, and so puts off its finish."""
    in_the_way = alone.absent_days(limit) or alone.absent_days(limit + DAY)
    whole_days = {day for team in alone.teams for day in team.absent}
    if whole_days.intersection(in_the_way):
        last = max(day for day in alone.absent_days(max(finish, in_the_way[-1])) if day in whole_days)
        return Text("Its teams are absent until {day}.", day=last)
    day = in_the_way[-1]
    absence, name = max(
        (absence, team.name) for team in alone.teams for absence in team.part_absences if absence.start.date() <= day
    )
    return Text(
        "Team {team} is absent for part of {day}, from {start} to {end}.",
        team=name,
        day=day,
        start=clock(max(0, minute_of(day, absence.start))),
        end=clock(minute_of(day, min(absence.end, moment_of(day + DAY, 0)))),
    )


def rest_words(alone: Alone) -> str:
    """Name the last duty where a team is still resting from it as its first day starts; else the rule."""
    first = alone.first_day
    for team in alone.teams:
        calendar = team.calendar
        last = alone.case.last_duties.get(team.name)
        if last and minute_of(first, last.returns) + calendar.rest_minutes > calendar.on(first).day_start:
            back = minute_of(first, last.returns)
            return Text(
                "team {team} is back from its work at {back} on {day}, and must rest until {until}.",
                team=team.name,
                back=clock(back),
                day=last.returns.date(),
                until=clock(calendar.wall(first, calendar.steady(first, back) + calendar.rest_minutes)),
            )
    calendar = alone.teams[0].calendar
    rest = duration(calendar.rest_minutes)
    if not calendar.max_days_running:
        return Text("a team rests for {rest} between two days.", rest=rest)
    return Text(
        "a team rests for {rest} between two days, and works at most {count} days in a row.",
        rest=rest,
        count=calendar.max_days_running,
    )
