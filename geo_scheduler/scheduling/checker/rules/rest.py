"""Rule 12: rest between two days, and a day off in time."""

from geo_scheduler.model import Text, clock
from geo_scheduler.model.wording import duration

from ..duty import Duty
from ..roster import Roster
from .findings import SLACK, Found, on_day


def rested(roster: Roster, duty: Duty) -> Found:
    """Leaving before being back is impossible whatever the rest, so that is rule 8."""
    back = roster.last_return(duty.team, duty.day)
    if back is None or not duty.is_timed:
        return
    rest = duty.leaves - back
    if rest < 0:
        yield on_day(8, duty.team.name, duty.day, Text("it leaves before it is back from the night's work."))
    elif rest < duty.calendar.rest_minutes - 2 * SLACK:
        words = Text(
            "it leaves at {time}, only {rest} after it was back at {back}. It must rest for {due}.",
            time=clock(duty.wall(duty.leaves)),
            rest=duration(rest),
            back=clock(duty.wall(back)),
            due=duration(duty.calendar.rest_minutes),
        )
        yield on_day(12, duty.team.name, duty.day, words)


def days_running(roster: Roster, duty: Duty) -> Found:
    most = duty.calendar.max_days_running
    running = roster.days_running_before(duty.team, duty.day) + 1
    if 0 < most < running:
        words = Text(
            "this makes {count} days in a row with no day off, and the most is {most}.", count=running, most=most
        )
        yield on_day(12, duty.team.name, duty.day, words)
