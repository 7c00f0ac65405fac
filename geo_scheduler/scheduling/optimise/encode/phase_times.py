"""The hours that bind each phase: its shift, its materials' time, its promises, its deadline's time
and a borrowed machine's journey."""

from datetime import date

from geo_scheduler.model import Phase, Team, Window, Work
from geo_scheduler.model.calendar import LONGEST_UNBROKEN
from geo_scheduler.model.clock_changes import is_steady
from geo_scheduler.model.real_time import base_limits, minute_at

from ..records import AFTERNOON, ANY_TIME, MORNING, NEVER, WINDOW, PhaseRecord, PhaseTimes, Rows, columns, new_rows
from .scope import Scope


def shift_of(scope: Scope, work: Work, phase: Phase) -> tuple[int, Window]:
    """Return the kind of a phase's shift, and its first and last start."""
    noon = scope.calendar_of(work).afternoon_start
    if isinstance(phase.shift, Window):
        return WINDOW, phase.shift
    if phase.shift == "morning":
        return MORNING, Window(0, noon - 1)
    if phase.shift != "afternoon":
        return ANY_TIME, Window(0, NEVER)
    if window := _start_of_long_afternoon(scope, work, phase):
        return WINDOW, window
    return AFTERNOON, Window(noon, NEVER)


def _start_of_long_afternoon(scope: Scope, work: Work, phase: Phase) -> Window | None:
    """Return when a fixed afternoon phase starts, if only moving its teams' day gets it done that day (rule 8)."""
    day = phase.fixed_date
    if day is None:
        return None
    drive = scope.case.travel.between
    crew = scope.given_crew(work)[: phase.teams]
    teams = [team for team in scope.case.problem.teams_for(work) if day not in team.absent]
    if len(crew) == phase.teams:
        teams = [team for team in teams if team.name in crew]

    def start_and_closing(team: Team) -> tuple[int, int]:
        hours = team.calendar.on(day)
        pause = hours.break_minutes if hours.longest > LONGEST_UNBROKEN else 0
        start = max(scope.calendar_of(work).afternoon_start, hours.day_start + drive(work.base, work.site_of(phase)))
        if pause:
            start = max(start, hours.break_starts.earliest + pause)
        return start, hours.day_start + hours.longest + pause

    fits_load = phase.on_site + scope.round_trip(work, phase)
    days = [start_and_closing(team) for team in teams if fits_load <= team.calendar.on(day).longest]
    back_in_time = [start + phase.on_site + drive(work.site_of(phase), work.base) <= closes for start, closes in days]
    if len(days) < phase.teams or sum(back_in_time) >= phase.teams:
        return None
    starts = [start for start, _ in days]
    return Window(min(starts), max(starts))


def phase_times(scope: Scope, phases: Rows[PhaseRecord]) -> Rows[PhaseTimes]:
    """Return a row of days for each phase that has hours, and note its row in `phases`. Row 0 binds nothing."""
    bound = [index for index, (work, phase) in enumerate(scope.phases) if _has_hours(scope, work, phase)]
    times = new_rows(PhaseTimes, 1 + len(bound), len(scope.days))
    fields = columns(times)
    fields.shift_closes = fields.ends_by = fields.due = NEVER
    zones = {scope.calendar_of(work).timezone for work in scope.works}
    clock_changes = [day for day in scope.days if not all(is_steady(zone, day) for zone in zones)]
    for row, index in enumerate(bound, 1):
        work, phase = scope.phases[index]
        calendar = scope.calendar_of(work)
        phases[index].times = row
        _, window = shift_of(scope, work, phase)
        fields.shift_opens[row] = window.earliest
        fields.shift_closes[row] = window.latest
        for day in clock_changes if phase.shift else ():
            own = times[row, scope.day_index(day)]
            own.shift_opens = calendar.steady(day, window.earliest) if window.earliest else 0
            own.shift_closes = calendar.steady(day, window.latest) if window.latest < NEVER else NEVER
        if homes := _homes_of_borrowed_machines(scope, work, phase):
            fields.opens[row] = [max(_arrival(scope, home, work, phase, day) for home in homes) for day in scope.days]
        _write_dated_hours(scope, work, phase, times, row)
    return times


def _has_hours(scope: Scope, work: Work, phase: Phase) -> bool:
    has_times = work.materials_time is not None or work.deadline_time is not None
    has_times |= bool(_homes_of_borrowed_machines(scope, work, phase))
    return bool(phase.shift or has_times or scope.promises_of(work, phase))


def _homes_of_borrowed_machines(scope: Scope, work: Work, phase: Phase) -> list[str]:
    """Return the other bases whose day's start holds a phase up. For a start time, machines set off sooner."""
    if isinstance(phase.shift, Window):
        return []
    kinds = (scope.case.problem.equipment_for(work, name) for name in phase.equipment)
    return [kind.base for kind in kinds if kind and kind.base not in ("", work.base)]


def _arrival(scope: Scope, home: str, work: Work, phase: Phase, day: date) -> int:
    """Return when a machine that leaves another base as its day starts is on site, on the work's steady clock."""
    problem = scope.case.problem
    at_home = base_limits(problem, home, day)
    sets_off = minute_at(problem, work.base, day, at_home.instant(at_home.steady(at_home.calendar.day_start)))
    return scope.calendar_of(work).steady(day, sets_off) + scope.case.travel.between(home, work.site_of(phase))


def _write_dated_hours(scope: Scope, work: Work, phase: Phase, times: Rows[PhaseTimes], row: int) -> None:
    calendar = scope.calendar_of(work)
    for promise in scope.promises_of(work, phase):
        if scope.covers(promise.day):
            own = times[row, scope.day_index(promise.day)]
            own.opens = max(own.opens, calendar.steady(promise.day, promise.start))
            own.ends_by = min(own.ends_by, calendar.steady(promise.day, promise.end, second_time=True))
    if work.materials_date and work.materials_time is not None and scope.covers(work.materials_date):
        own = times[row, scope.day_index(work.materials_date)]
        own.opens = max(own.opens, calendar.steady(work.materials_date, work.materials_time))
    if work.deadline_time is not None and scope.covers(work.deadline):
        times[row, scope.day_index(work.deadline)].due = calendar.steady(work.deadline, work.deadline_time)
