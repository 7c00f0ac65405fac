"""Rules 6, 8 and 9: a team is out only when it is present, within its hours, and with time to drive."""

from itertools import pairwise

from geo_scheduler.model import Case, Schedule, TeamDay, Text, clock, moment_of
from geo_scheduler.model.calendar import MINUTES_A_DAY

from ..duty import Duty
from ..roster import Stretch, absences_of
from .findings import SLACK, Found, on_day, times
from .moved_days import is_moved


def clear_of_absences(duty: Duty) -> Found:
    """A stop on a whole day of absence is told with its piece."""
    if not duty.is_timed or duty.day in duty.team.absent:
        return
    for absence in absences_of(duty):
        if absence.within(duty.leaves, duty.returns).minutes > SLACK:
            out = times(duty.wall(duty.leaves), duty.wall(duty.returns))
            words = Text("it is out {out}, but is absent {when}.", out=out, when=_absent_when(duty, absence))
            yield on_day(6, duty.team.name, duty.day, words)


def _absent_when(duty: Duty, absence: Stretch) -> Text:
    start = duty.wall(absence.start)
    end = duty.wall(absence.end)
    day = moment_of(duty.day, start).date()
    if day in duty.team.absent and end - start == MINUTES_A_DAY:
        return Text("all of {day}", day=day)
    return Text("{hours} on {day}", hours=times(start, end), day=day)


def time_to_drive(duty: Duty) -> Found:
    for a, b in pairwise(duty.visits):
        if duty.working(a.end, b.start) < b.drive - SLACK * bool(b.drive):
            words = Text(
                "it leaves {a} at {end} and is due at {b} at {start}, but the drive takes {drive} minutes.",
                a=a.piece.site,
                b=b.piece.site,
                end=clock(duty.wall(a.end)),
                start=clock(duty.wall(b.start)),
                drive=b.drive,
            )
            if duty.pause.within(a.end, b.start):
                pause = times(duty.wall(duty.pause.start), duty.wall(duty.pause.end))
                words = Text("{words} Its break is {pause}.", words=words, pause=pause)
            yield on_day(8, duty.team.name, duty.day, words)
    if untimed := ", ".join(dict.fromkeys(stop.work for stop in duty.stops if stop.start is None)):
        yield on_day(8, duty.team.name, duty.day, Text("the day has no clock times for {works}.", works=untimed))


def within_hours(case: Case, schedule: Schedule, duty: Duty) -> Found:
    if not duty.is_timed or is_moved(case, schedule, duty):
        return
    if duty.leaves < duty.opens - SLACK:
        limit = clock(duty.calendar.day_start)
        words = Text("it leaves at {time}, before {limit}.", time=clock(duty.wall(duty.leaves)), limit=limit)
        yield on_day(8, duty.team.name, duty.day, words)
    if duty.returns > duty.closes + SLACK:
        limit = clock(duty.wall(duty.closes))
        words = Text("it is back at {time}, after {limit}.", time=clock(duty.wall(duty.returns)), limit=limit)
        yield on_day(8, duty.team.name, duty.day, words)


def within_load(case: Case, day: TeamDay) -> Found:
    longest = case.problem.teams[day.team].calendar.on(day.day).longest
    if day.load > longest + 2 * SLACK:
        words = Text("its load is {hours} h, and the limit is {limit} h.", hours=day.load / 60, limit=longest / 60)
        yield on_day(9, day.team, day.day, words)
