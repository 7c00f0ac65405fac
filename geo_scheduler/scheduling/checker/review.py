"""Judge any schedule, whoever made it: the rules that it breaks, its late works and its figures."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date

from geo_scheduler.model import DAY, Breach, Case, Review, Schedule, Text, Work, WorkState
from geo_scheduler.planning.accounts import Account, accounts
from geo_scheduler.planning.crews import current_crews, nested

from ..remaining import case_ahead, earlier_pieces, known_part, seam_of, split
from . import rules
from .causes import delays
from .days import team_days
from .deadlines import Finish
from .evidence import Evidence
from .figures import figures
from .notes import notes
from .roster import Roster
from .states import work_states


def review(case: Case, schedule: Schedule) -> Review:
    """Review a schedule. The past of a replanned one is not held to the rules.

    It counts in the figures, but for a live workspace's, which has History for that.
    """
    whole, ahead = known_part(case, schedule), case_ahead(case, schedule)
    past, given = split(case.problem, schedule)
    future = known_part(ahead, given)
    days, days_ahead = team_days(case, whole), team_days(ahead, future)
    roster = Roster.of(ahead, days_ahead)
    judged = notice_given(ahead) if schedule.replanned_from else ahead
    breaches = [
        *_unknown(given, future),
        *_unannounced(ahead, past, future),
        *rules.breaches(judged, future, days_ahead, roster),
    ]
    ledger = accounts(case.problem, *seam_of(case.problem, schedule))
    finishes = _finishes(ahead, ledger, past, future)
    evidence = Evidence(roster, future, days_ahead, finishes)
    late = tuple(delays(evidence))
    states = tuple(work_states(evidence, ledger, late))
    due = _works_due(case, states)
    if case.problem.record:  # no word, no credit
        unsure = {state.work for state in states if state.state in ("unconfirmed", "closed", "cancelled", "on_hold")}
        finishes = {name: finish for name, finish in finishes.items() if name not in unsure}
    counted = days_ahead if case.problem.record else days
    measured = figures(case, ahead, whole, future, counted, due, finishes, len(breaches))
    return Review(days, tuple(breaches), late, measured, states + case.problem.archived, tuple(notes(roster, future)))


def notice_given(case: Case) -> Case:
    """Whether an outage was announced in time depends on the earlier schedule, which replanning saw to."""
    works = case.problem.works.items()
    told = {n: replace(work, phases=tuple(replace(p, notice_days=0) for p in work.phases)) for n, work in works}
    return replace(case, problem=replace(case.problem, works=told))


def _unknown(given: Schedule, known: Schedule) -> Iterator[Breach]:
    pieces, holds = set(known.pieces), set(known.holds)
    for piece in (piece for piece in given.pieces if piece not in pieces):
        words = Text(
            "{work}, phase {phase}, on {day}: this phase is not among those still to do, or {teams} is not a team.",
            work=piece.work,
            phase=piece.phase,
            day=piece.day,
            teams=", ".join(piece.teams),
        )
        yield Breach(1, words, piece.work, piece.teams[0], piece.day)
    for hold in (hold for hold in given.holds if hold not in holds):
        words = Text("The reserve on {day} is for {team}, which is not a team.", day=hold.day, team=hold.team)
        yield Breach(10, words, "", hold.team, hold.day)


def _unannounced(ahead: Case, past: Schedule, future: Schedule) -> Iterator[Breach]:
    """A started work changes teams only by a handover that the schedule shows."""
    for name, pieces in future.by_work.items():
        crews = current_crews(earlier_pieces(ahead.problem, past, name)) if ahead.problem.works[name].started else []
        for piece in (piece for piece in pieces if not piece.took_over):
            yield from [rules.changed_teams(piece, crew) for crew in crews if not nested(crew, piece.teams)][:1]


def _finishes(ahead: Case, ledger: Mapping[str, Account], past: Schedule, future: Schedule) -> dict[str, Finish]:
    """Return the end of each work that is done, or that the schedule finishes."""
    start = ahead.problem.settings.start
    finishes = {}
    for name, account in ledger.items():
        work, pieces = account.left, future.by_work.get(name, [])
        if account.is_complete:
            last = account.days[-1] if account.days else date.min
            day = min(last, ahead.problem.first_day(work.base) - DAY)
            on_the_day = [piece for piece in earlier_pieces(ahead.problem, past, name) if piece.day == day]
            finishes[name] = Finish.of(on_the_day) if on_the_day else Finish(day)
        elif work.status == "done":
            finishes[name] = Finish(work.status_day or min(work.deadline, start - DAY))
        elif pieces and all(rules.is_done(phase, pieces) for phase in work.phases):
            finishes[name] = Finish.of(pieces)
    return finishes


def _works_due(case: Case, states: Sequence[WorkState]) -> list[Work]:
    """Return the works that are to be on time or late: those due within the horizon, blocked or not.

    Files count a past stop with no report as done. A live workspace counts its work as neither.
    """
    problem = case.problem
    due = []
    for state in states:
        work = problem.works[state.work]
        is_off = state.state in ("on_hold", "cancelled", "closed")
        is_undated = work.status == "done" and state.finished is None
        is_unsure = state.state == "unconfirmed" and problem.record is not None
        if work.deadline <= problem.settings.schedule_until and not (is_off or is_undated or is_unsure):
            due.append(work)
    return due
