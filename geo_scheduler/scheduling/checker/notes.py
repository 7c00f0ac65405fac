"""What breaks no rule, but a supervisor would want to be told. Each kind makes one note, however often it occurs."""

from collections.abc import Iterator, Sequence

from geo_scheduler.model import Schedule, Text, clock

from .roster import Roster
from .rules.breaks import is_excused, is_outside_window
from .rules.findings import SLACK
from .rules.moved_days import moves_by_afternoon

MOST_NAMED = 4


def notes(roster: Roster, schedule: Schedule) -> Iterator[str]:
    if found := list(_excused_breaks(roster, schedule)):
        yield Text("Start times or outages leave these breaks no place in their window: {cases}.", cases=_listed(found))
    if found := list(_outages_running_over(roster, schedule)):
        yield Text(
            "These outages do not end on their fixed date, so customers must be told of another day: {cases}.",
            cases=_listed(found),
        )
    if found := list(_moved_afternoons(roster)):
        yield Text(
            "To finish in their afternoon, these outages keep a team out past its longest day: {cases}.",
            cases=_listed(found),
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


def _listed(cases: Sequence[str]) -> str:
    """Join texts so that each can still be translated."""
    listed = cases[0]
    for case in cases[1:MOST_NAMED]:
        listed = Text("{first}; {second}", first=listed, second=case)
    if len(cases) > MOST_NAMED:
        return Text("{cases}; and {count} more", cases=listed, count=len(cases) - MOST_NAMED)
    return listed
