"""What breaks no rule, but a supervisor would want to be told. Each kind makes one note, however often it occurs."""

from collections.abc import Iterator, Sequence

from geo_scheduler.model import Schedule, Text, clock
from geo_scheduler.model.wording import duration

from .outage_windows import OutageWindow, outage_windows
from .roster import Roster, Stretch, day_begins
from .rules.breaks import is_excused, is_outside_window
from .rules.equipment import unknown_moves
from .rules.findings import SLACK
from .rules.moved_days import moves_by_afternoon

MOST_NAMED = 4
LONG_GAP = 60  # minutes of a shared outage in which nobody works on it, breaks aside


def notes(roster: Roster, schedule: Schedule) -> Iterator[str]:
    if found := list(_excused_breaks(roster, schedule)):
        yield Text("Start times or outages leave these breaks no place in their window: {cases}.", cases=listed(found))
    if found := list(_outages_running_over(roster, schedule)):
        yield Text(
            "These outages do not end on their fixed date, so customers must be told of another day: {cases}.",
            cases=listed(found),
        )
    if found := list(_moved_afternoons(roster)):
        yield Text(
            "To finish in their afternoon, these outages keep a team out past its longest day: {cases}.",
            cases=listed(found),
        )
    if found := list(_idle_in_shared_outages(roster, schedule)):
        yield Text(
            "In these shared outages, customers are without power while work stops: {cases}.", cases=listed(found)
        )
    if found := list(_left_out_of_shared_outages(roster, schedule)):
        yield Text("These works miss their shared outage, and will need another: {cases}.", cases=listed(found))
    if found := list(unknown_moves(roster, schedule)):
        yield Text(
            "No driving time is known for some moves of machines, so they are taken to need a night: {cases}. "
            "Give the times in the travel table.",
            cases=listed(found),
        )


def _excused_breaks(roster: Roster, schedule: Schedule) -> Iterator[str]:
    for duty in roster.duties.values():
        if is_outside_window(duty) and is_excused(roster.case, schedule, duty):
            time = clock(duty.wall(duty.pause.start))
            yield Text("team {team} on {day}, at {time}", team=duty.team.name, day=duty.day, time=time)


def _outages_running_over(roster: Roster, schedule: Schedule) -> Iterator[str]:
    for name, pieces in schedule.by_work.items():
        for phase in roster.case.problem.works[name].phases:
            days = [piece.day for piece in pieces if piece.phase == phase.number]
            if phase.outage and phase.fixed_date and len(set(days)) > 1:
                yield Text("{work} runs from {first} to {last}", work=name, first=days[0], last=days[-1])


def _moved_afternoons(roster: Roster) -> Iterator[str]:
    for duty in roster.duties.values():
        is_back_late = duty.is_timed and duty.returns > duty.closes + SLACK
        for stop in duty.stops if is_back_late else ():
            if moves_by_afternoon(roster.case, duty, stop):
                yield Text(
                    "{work} on {day}, team {team} back at {time}",
                    work=stop.work,
                    day=duty.day,
                    team=duty.team.name,
                    time=clock(duty.wall(duty.returns)),
                )


def _idle_in_shared_outages(roster: Roster, schedule: Schedule) -> Iterator[str]:
    for window in outage_windows(roster.case, schedule):
        pauses = _breaks_waited_for(roster, window)
        for team in pauses:
            duty = roster.duties[team, window.day]
            yield Text(
                "{group} on {day}, for team {team}'s break at {time}",
                group=window.group,
                day=window.day,
                team=team,
                time=clock(duty.wall(duty.pause.start)),
            )
        for gap in window.gaps(roster):
            on_break = max((gap.within(*pause).minutes for pause in pauses.values()), default=0)
            if gap.minutes - on_break >= LONG_GAP:
                yield Text(
                    "{group} on {day}, for {length} between two works",
                    group=window.group,
                    day=window.day,
                    length=duration(gap.minutes),
                )


def _left_out_of_shared_outages(roster: Roster, schedule: Schedule) -> Iterator[str]:
    for window in {window.group: window for window in outage_windows(roster.case, schedule)}.values():
        for work, phase in roster.case.problem.outage_groups[window.group]:
            if not any(piece.phase == phase.number for piece in schedule.by_work.get(work.name, ())):
                yield Text("{work} ({group}, on {day})", work=work.name, group=window.group, day=window.day)


def _breaks_waited_for(roster: Roster, window: OutageWindow) -> dict[str, Stretch]:
    """Return, by team, the breaks that lengthen a window: while nobody works, or inside the part that ends it."""
    times = window.times(roster)
    closes = max((own.end for own in times.values()), default=0)
    gaps = list(window.gaps(roster))
    pauses = {}
    for piece, own in times.items():
        waits = [gap for gap in gaps if gap.end <= own.start] + [own] * (own.end == closes)
        for team in piece.teams:
            duty = roster.duties[team, window.day]
            begins = day_begins(duty.calendar, window.day)
            pause = Stretch(begins + duty.pause.start, begins + duty.pause.end)
            if any(pause.within(*wait).minutes for wait in waits):
                pauses[team] = pause
    return pauses


def listed(cases: Sequence[str]) -> str:
    """Join texts so that each can still be translated."""
    joined = cases[0]
    for case in cases[1:MOST_NAMED]:
        joined = Text("{first}; {second}", first=joined, second=case)
    if len(cases) > MOST_NAMED:
        return Text("{cases}; and {count} more", cases=joined, count=len(cases) - MOST_NAMED)
    return joined
