"""Why a visit cannot go to some teams' day: in a word or two for the board's cell, and in a sentence."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import NamedTuple

from geo_scheduler.model import Breach, Piece, Problem, Team, Text, Work
from geo_scheduler.model.outages import promised_window, window_name
from geo_scheduler.model.wording import day_name

RULE_NAMES = {
    1: Text("Phases in order"),
    2: Text("Teams together"),
    3: Text("The work's own teams"),
    4: Text("Too soon or too late"),
    5: Text("Its date or time"),
    6: Text("Team away"),
    7: Text("In one go"),
    8: Text("Hours of the day"),
    9: Text("Day too long"),
    10: Text("Time for emergencies"),
    11: Text("Lunch break"),
    12: Text("Rest"),
    13: Text("Customers were told"),
    14: Text("Waits for other work"),
    15: Text("Shared outage"),
    16: Text("Machine in use"),
}
# The rules that no moving of other work can help with.
UNYIELDING = (2, 4, 5, 6, 13)


class Misfit(NamedTuple):
    """With `yields`, only other work stands in the way, so room could be made."""

    label: str
    why: str
    yields: bool = False

    @classmethod
    def of(cls, breach: Breach) -> "Misfit":
        return cls(RULE_NAMES[breach.rule], breach.message, breach.rule not in UNYIELDING)


def obstacle(problem: Problem, piece: Piece, teams: Sequence[str], day: date, *, is_first: bool) -> Misfit | None:
    """Return what rules a place out, whatever else is on that day. `is_first` says that the piece opens its phase."""
    work = problem.works[piece.work]
    for found in (_of_days(problem, work, day), *(_of_team(work, problem.teams[team], piece, day) for team in teams)):
        if misfit := next(found, None):
            return misfit
    return next(_of_crew(work, teams), None) or next(_of_dates(problem, work, piece, day, is_first=is_first), None)


def _of_days(problem: Problem, work: Work, day: date) -> Iterator[Misfit]:
    if day < problem.first_day(work.base):
        yield Misfit(Text("Has begun"), Text("This day has begun, and cannot be changed."))
    if day > problem.settings.schedule_until:
        until = day_name(problem.settings.schedule_until)
        yield Misfit(Text("Not planned yet"), Text("The schedule ends on {day}.", day=until))


def _of_team(work: Work, team: Team, piece: Piece, day: date) -> Iterator[Misfit]:
    if team.base != work.base:
        yield Misfit(Text("Another base"), Text("{work} belongs to {base}.", work=work.name, base=work.base))
    if lacking := ", ".join(sorted(work.skills - team.skills)):
        yield Misfit(Text("Lacks a skill"), Text("{team} lacks {skills}.", team=team.name, skills=lacking))
    if day in team.absent:
        yield Misfit(Text("Team away"), Text("{team} is away that day.", team=team.name))
    if not team.calendar.is_workday(day) and day != work.phase(piece.phase).fixed_date:
        yield Misfit(Text("Day off"), Text("It is a day off for {team}.", team=team.name))


def _of_crew(work: Work, teams: Sequence[str]) -> Iterator[Misfit]:
    """A replan may hand a started work over, but never one whose teams the office has named."""
    if missing := ", ".join(name for name in work.crew[: len(teams)] if name not in teams):
        if work.started:
            words = Text("{teams} began this work, so another team would have to take it over.", teams=missing)
            yield Misfit(Text("Begun by others"), words, yields=True)
        else:
            yield Misfit(Text("Another team's"), Text("Its data gives this work to {teams}.", teams=missing))


def _of_dates(problem: Problem, work: Work, piece: Piece, day: date, *, is_first: bool) -> Iterator[Misfit]:
    phase = work.phase(piece.phase)
    if piece.teams and day == piece.day:
        return
    if piece.teams and (window := promised_window(problem, piece)):
        words = Text(
            "Customers have been told of {window}. To change that, give it another date on its card.",
            window=window_name(piece.day, window),
        )
        yield Misfit(Text("Customers were told"), words)
    if phase.fixed_date and is_first and day != phase.fixed_date:
        words = Text("Its date is fixed for {day}. You can change that on its card.", day=day_name(phase.fixed_date))
        yield Misfit(Text("Fixed date"), words)
    if work.materials_date and day < work.materials_date:
        words = Text("Its materials only arrive on {day}.", day=day_name(work.materials_date))
        yield Misfit(Text("No materials yet"), words)
    if phase.not_before and day < phase.not_before:
        words = Text("It must wait until {day}, after the work done before it.", day=day_name(phase.not_before))
        yield Misfit(Text("Must wait"), words)
    if day < (first := problem.earliest_day(work, phase)):
        words = Text("Customers need notice of the outage, so it cannot be before {day}.", day=day_name(first))
        yield Misfit(Text("Too soon for notice"), words)
