"""Rule 11: each team's own break, in its window, and never while customers wait for a short outage to end."""

from collections.abc import Sequence

from geo_scheduler.model import Breach, Case, Piece, Schedule, Text, clock
from geo_scheduler.model.calendar import BREAK_LATER, LONGEST_UNBROKEN
from geo_scheduler.model.wording import duration

from ..duty import Duty, breaks_given
from ..roster import Roster
from .break_window import least_widening, minutes_outside
from .findings import SLACK, Found, at_piece, on_day, times
from .moved_days import is_moved, phase_of, start_window


def one_whole_break(duty: Duty) -> Found:
    due = duty.calendar.break_minutes
    taken = duty.pause.end - duty.pause.start
    if len(breaks_given(duty.team, duty.stops)) > 1:
        yield _breach(duty, Text("its stops give different times for its break."))
    elif duty.has_break and taken != due:
        yield _breach(
            duty, Text("its break lasts {taken}, and must last {due}.", taken=duration(taken), due=duration(due))
        )
    elif due and duty.is_timed and duty.returns - duty.leaves > LONGEST_UNBROKEN + SLACK and not _is_broken_up(duty):
        out = times(duty.wall(duty.leaves), duty.wall(duty.returns))
        yield _breach(duty, Text("it is out {out}, over six hours, with no break.", out=out))


def _is_broken_up(duty: Duty) -> bool:
    """A break at the base counts, but not one that is hours from the time out: lunch is no break in a night's work."""
    return duty.has_break and _is_near_time_out(duty, duty.pause.start, duty.pause.end)


def _is_near_time_out(duty: Duty, start: int, end: int) -> bool:
    return max(duty.leaves - end, start - duty.returns) <= BREAK_LATER


def clear_of_stops(case: Case, schedule: Schedule, duty: Duty) -> Found:
    for visit in duty.visits:
        if not duty.pause.within(visit.start, visit.end):
            continue
        window = start_window(case, schedule, visit.piece)
        if phase_of(case, visit.piece).outage and visit.piece.minutes <= LONGEST_UNBROKEN:
            words = Text(
                "team {team} has its break, {pause}, while customers are without power.",
                team=duty.team.name,
                pause=_break_times(duty),
            )
            yield at_piece(11, visit.piece, words, duty.team.name)
        elif window and duty.pause.start <= visit.start <= duty.steady(window.latest) < duty.pause.end:
            words = Text(
                "team {team} is on its break, {pause}, when it must start.",
                team=duty.team.name,
                pause=_break_times(duty),
            )
            yield at_piece(11, visit.piece, words, duty.team.name)


def taken_together(roster: Roster, pieces: Sequence[Piece]) -> Found:
    for piece in pieces:
        if visit := roster.visits.get(piece):
            pauses = {roster.duties[team, piece.day].pause for team in piece.teams}
            if len(pauses) > 1 and any(pause.within(visit.start, visit.end) for pause in pauses):
                yield at_piece(11, piece, Text("its teams work together, but do not take their break together."))


def in_its_window(case: Case, schedule: Schedule, duty: Duty) -> Found:
    if is_outside_window(duty) and not is_excused(case, schedule, duty):
        words = Text(
            "its break starts at {time}, outside {window}.",
            time=clock(duty.wall(duty.pause.start)),
            window=times(*duty.calendar.break_starts),
        )
        yield _breach(duty, words)


def is_outside_window(duty: Duty) -> bool:
    return duty.has_break and duty.is_timed and minutes_outside(duty, duty.pause.start) > 0


def is_excused(case: Case, schedule: Schedule, duty: Duty) -> bool:
    """Whether the user's own start times or outages leave the break no place nearer its window, or its hours do."""
    if is_moved(case, schedule, duty) or _is_far_from_window(duty):
        return True
    widening = least_widening(case, schedule, duty)
    return widening > 0 and minutes_outside(duty, duty.pause.start) <= widening + SLACK


def _is_far_from_window(duty: Duty) -> bool:
    """Whether the team needs a break, and is out so early or so late that one in the window would not count."""
    window = duty.calendar.break_starts
    last_end = duty.steady(window.latest) + duty.calendar.break_minutes
    is_needed = duty.minutes_out > LONGEST_UNBROKEN
    return is_needed and not _is_near_time_out(duty, duty.steady(window.earliest), last_end)


def _break_times(duty: Duty) -> str:
    return times(duty.wall(duty.pause.start), duty.wall(duty.pause.end))


def _breach(duty: Duty, words: str) -> Breach:
    return on_day(11, duty.team.name, duty.day, words)
