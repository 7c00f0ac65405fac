"""What publishing a schedule would mean: for customers, for deadlines, and for each team, in plain words."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from geo_scheduler.model import Piece, Problem, Result, Schedule, Text, WorkState, clock
from geo_scheduler.model.outages import announced_window, is_outage, notify_by, promised_window, window_name
from geo_scheduler.model.sites import location_of, site_of
from geo_scheduler.model.wording import day_name
from geo_scheduler.scheduling.changes import Change, changes
from geo_scheduler.workspace import Workspace

from .status import Standing


class Line(NamedTuple):
    """Something said of one work. `about` says what and where it is."""

    work: str
    about: str
    words: Text
    is_outage: bool = False


@dataclass(frozen=True)
class Consequences:
    """`outages` are those that change, and `at_fault` the works that are late or blocked, the newly so first."""

    outages: Sequence[Line]
    at_fault: Sequence[Line]
    rescued: Sequence[Line]
    by_team: Mapping[str, Sequence[Line]]


def changes_from_published(workspace: Workspace, result: Result) -> list[Change]:
    """Return how a schedule, as it stands now, differs from what the teams have, from today on."""
    publication = workspace.published()
    published = workspace.schedule_now(publication.schedule) if publication else Schedule()
    problem = result.case.problem
    since = min(map(problem.today_at, problem.bases)) if problem.record else None
    return changes(published, result.schedule, since)


def consequences_of(workspace: Workspace, now: Standing) -> Consequences:
    assert now.result
    problem = now.result.case.problem
    found = changes_from_published(workspace, now.result)
    publication = workspace.published()
    then = {state.work: state for state in workspace.load(publication.schedule).review.states} if publication else {}
    by_team = defaultdict(list)
    for change in found:
        for team in change.teams:
            piece = change.pieces[-1]
            by_team[team].append(_line(problem, piece, _for_team(change, team)))
    for lines in by_team.values():
        lines.sort(key=lambda line: not line.is_outage)
    order = {team: place for place, team in enumerate(problem.teams)}
    at_fault = [state for state in now.states if state.state in ("late", "blocked")]
    at_fault.sort(key=lambda state: _is_no_news(state, then))
    was_at_fault = {name for name, state in then.items() if state.state in ("late", "blocked")}
    rescued = (state.work for state in now.states if state.state == "scheduled" and state.work in was_at_fault)
    return Consequences(
        outages=list(_of_outages(now.result, found)),
        at_fault=[Line(state.work, about(problem, state.work), _of_fault(state, then)) for state in at_fault],
        rescued=[Line(name, about(problem, name), Text("Is now on time.")) for name in rescued],
        by_team={team: by_team[team] for team in sorted(by_team, key=lambda team: order.get(team, len(order)))},
    )


def about(problem: Problem, name: str, site: str = "") -> str:
    """Return what a work is and where, as far as the tables say."""
    if name not in problem.works:
        return ""
    location = location_of(problem, site or name)
    place = ", ".join(dict.fromkeys(filter(None, (location.address, location.town))))
    return " · ".join(filter(None, (problem.works[name].description, place)))


def when(piece: Piece) -> Text:
    """Return a visit's day and times."""
    if piece.start is None or piece.end is None:
        return day_name(piece.day)
    return Text("{day}, {start}–{end}", day=day_name(piece.day), start=clock(piece.start), end=clock(piece.end))


def _line(problem: Problem, piece: Piece, words: Text) -> Line:
    return Line(piece.work, about(problem, piece.work, site_of(problem, piece)), words, is_outage(problem, piece))


def _for_team(change: Change, team: str) -> Text:
    before, after = (piece if piece and team in piece.teams else None for piece in (change.before, change.after))
    if before and after:
        return _moved(before, after, team)
    if after:
        relieved = _only_in(change.before, after) or after.took_over.get(team, "")
        if relieved:
            return Text("New on {when}, in place of {teams}.", when=when(after), teams=relieved)
        return Text("New on {when}.", when=when(after))
    assert before
    if relief := _only_in(change.after, before):
        return Text("No longer on {when}. It goes to {teams}.", when=when(before), teams=relief)
    return Text("No longer on {when}.", when=when(before))


def _moved(before: Piece, after: Piece, team: str) -> Text:
    if before.day != after.day:
        words = Text("Moves from {before} to {when}.", before=day_name(before.day), when=when(after))
    elif (before.start, before.end) == (after.start, after.end) or before.start is None or before.end is None:
        words = Text("Stays on {when}.", when=when(after))
    else:
        times = f"{clock(before.start)}–{clock(before.end)}"
        words = Text("Is now on {when}, not {before}.", when=when(after), before=times)
    if _only_in(after, before):
        partners = ", ".join(other for other in after.teams if other != team)
        return Text("{words} With {teams}.", words=words, teams=partners)
    return words


def _only_in(piece: Piece | None, other: Piece) -> str:
    return ", ".join(team for team in piece.teams if team not in other.teams) if piece else ""


def _of_outages(result: Result, found: Sequence[Change]) -> Iterator[Line]:
    """Say what customers would notice, and what they are still to be told. Lost windows are said apart."""
    problem = result.case.problem
    lost = {(one.work, one.phase) for one in result.lost_outages}
    for change in found:
        piece = change.pieces[-1]
        if not is_outage(problem, piece) or (change.work, change.phase) in lost:
            continue
        if change.after is None:
            yield _line(problem, piece, Text("The outage of {when} is called off.", when=when(piece)))
        elif window := promised_window(problem, piece):
            words = Text(
                "Stays inside the window that customers were told: {window}. The work is now on {when}.",
                window=window_name(piece.day, window),
                when=when(piece),
            )
            yield _line(problem, piece, words)
        elif not change.before or (change.before.when, change.before.end) != (piece.when, piece.end):
            yield _line(problem, piece, _to_announce(result, change.before, piece))


def _to_announce(result: Result, before: Piece | None, piece: Piece) -> Text:
    problem = result.case.problem
    window = announced_window(problem, piece, result.schedule)
    name = window_name(piece.day, window) if window else day_name(piece.day)
    words = Text("A new outage on {window}.", window=name)
    if before:
        words = Text("The outage moves from {before} to {window}.", before=when(before), window=name)
    due: date | None = notify_by(problem, piece)
    if due is None:
        return words
    if due < problem.today_at(problem.works[piece.work].base):
        return Text("{words} Its notice was due by {day}.", words=words, day=day_name(due))
    return Text("{words} Announce it by {day}.", words=words, day=day_name(due))


def _is_no_news(state: WorkState, then: Mapping[str, WorkState]) -> bool:
    return state.work in then and then[state.work].state == state.state


def _of_fault(state: WorkState, then: Mapping[str, WorkState]) -> Text:
    is_old = _is_no_news(state, then)
    if state.state == "late":
        return (
            Text("Is still late. {why}", why=state.reason) if is_old else Text("Will be late. {why}", why=state.reason)
        )
    if is_old:
        return Text("Still cannot be scheduled. {why}", why=state.reason)
    return Text("Cannot be scheduled. {why}", why=state.reason)
