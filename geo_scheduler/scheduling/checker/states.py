"""The one state of each work, so that a summary can account for them all."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from typing import Literal, TypeAlias, get_args

from geo_scheduler.model import Delay, Piece, Problem, Schedule, State, Text, WorkState, moment_of
from geo_scheduler.planning.accounts import Account

from .causes import hindrance
from .deadlines import Finish, day_and_time
from .evidence import Evidence
from .missed_dates import missed_dates
from .rules import is_done

STATES: tuple[State, ...] = get_args(State)
Level: TypeAlias = Literal["good", "doubtful", "bad"]
SETTLED = ("done", "cancelled", "closed")
NAMES = {
    "scheduled": Text("Scheduled"),
    "late": Text("Late"),
    "later": Text("For later"),
    "blocked": Text("Blocked"),
    "on_hold": Text("On hold"),
    "cancelled": Text("Cancelled"),
    "unconfirmed": Text("Unconfirmed"),
    "done": Text("Done"),
    "closed": Text("Closed"),
}
LEFT_THE_LIST = Text("It left the office's list, with no word of why.")


def count_states(states: Iterable[WorkState]) -> dict[State, int]:
    counted = Counter(state.state for state in states)
    return {name: counted[name] for name in STATES}


def verdict(
    counts: Mapping[State, int], unconfirmed_stops: int, rules_broken: int, needless_stops: int = 0
) -> tuple[Level, Text]:
    """Sum up a schedule in a sentence. It is good only where nothing is late, blocked, broken or in doubt."""
    if counts["late"] or counts["blocked"]:
        return "bad", Text(
            "Works late: {late}. Works blocked: {blocked}.", late=counts["late"], blocked=counts["blocked"]
        )
    if rules_broken:
        return "bad", Text("Rules broken: {count}. The teams may not be able to work it.", count=rules_broken)
    if needless_stops:
        return "doubtful", Text("Teams are still sent to work that is no longer to be done. Replan.")
    if unconfirmed_stops:
        words = Text(
            "Stops with no report: {count}. If they were done, no work is late or blocked.", count=unconfirmed_stops
        )
        return "doubtful", words
    return "good", Text("No work is late or blocked.")


def work_states(evidence: Evidence, accounts: Mapping[str, Account], delays: Iterable[Delay]) -> Iterator[WorkState]:
    """Yield each work's state. `evidence` is of the case that is left, and of the schedule for it."""
    delay_of = {delay.work: delay for delay in delays}
    for name, account in accounts.items():
        yield settled_state(evidence.case.problem, account) or _open_state(evidence, account, delay_of.get(name))


def has_gone_by(problem: Problem, piece: Piece) -> bool:
    """Whether a past stop's day is over. In a live workspace today's are still under way."""
    if not problem.record or not problem.settings.now:
        return True
    team = problem.teams.get(piece.teams[0])
    local = (team.calendar if team else problem.settings.calendar).local(problem.settings.now)
    return piece.day < local.date() and moment_of(piece.day, piece.end or 0) <= local


def _assumed(problem: Problem, account: Account) -> tuple[tuple[Piece, ...], list[Piece]]:
    """Return the stops with no word: those gone by, and those still under way."""
    gone_by = tuple(piece for piece in account.assumed if has_gone_by(problem, piece))
    return gone_by, [piece for piece in account.assumed if piece not in gone_by]


def _team_minutes(pieces: Iterable[Piece]) -> int:
    return sum(piece.minutes * len(piece.teams) for piece in pieces)


def settled_state(problem: Problem, account: Account) -> WorkState | None:
    """Return the state of a work that needs no schedule to tell it, else None.

    A team's word that a work is finished stands, whatever the office's list says of it afterwards.
    """
    work = account.left
    gone_by, under_way = _assumed(problem, account)
    last_day = account.days[-1] if account.days else None
    if account.is_complete and not account.assumed:
        return WorkState(work.name, "done", finished=last_day)
    if work.status == "done":
        finished = last_day if account.is_complete and not under_way else work.status_day
        return WorkState(work.name, "done", finished=finished)
    if work.status == "on_hold":
        return WorkState(work.name, "on_hold", None, work.minutes + _team_minutes(under_way), unconfirmed=gone_by)
    if work.status != "open":
        return WorkState(work.name, work.status, reason=LEFT_THE_LIST if work.status == "closed" else "")
    if account.is_complete and not under_way:
        reason = Text("Nobody has reported on its stop of {day}. Say whether it was done.", day=gone_by[-1].day)
        return WorkState(work.name, "unconfirmed", reason=reason, unconfirmed=gone_by)
    return None


def _open_state(evidence: Evidence, account: Account, delay: Delay | None) -> WorkState:
    ahead = evidence.case
    problem = ahead.problem
    work = problem.works.get(account.left.name, account.left)  # with its links as they now stand
    pieces = evidence.schedule.by_work.get(work.name, [])
    gone_by, under_way = _assumed(problem, account)
    days = [piece.day for piece in (*under_way, *pieces)]

    def state(name: State, reason: str = "") -> WorkState:
        left = work.minutes + _team_minutes(under_way)
        return WorkState(work.name, name, min(days, default=None), left, reason, unconfirmed=gone_by)

    if account.is_complete:  # its last stop is today's
        if Finish.of(under_way).days_late(work):
            return state("late", Text("It was due on {day}.", day=day_and_time(work.deadline, work.deadline_time)))
        return state("scheduled")
    is_due = work.deadline <= problem.settings.schedule_until
    if work.name in problem.blocked:
        is_a_forecast = work.estimated_minutes and not work.location and work.due and not is_due
        return state("later" if is_a_forecast else "blocked", problem.blocked[work.name])
    why = Text("{problem} {cure}", problem=delay.cause, cure=delay.cure) if delay else ""
    if all(is_done(phase, pieces) for phase in work.phases):
        return state("late" if delay.late else "blocked", why) if delay else state("scheduled")
    if is_due or missed_dates(ahead, Schedule(tuple(pieces)), work):
        return state("blocked", why)
    if cause := hindrance(evidence, work):
        return state("blocked", Text("{problem} {cure}", problem=cause.cause, cure=cause.cure))
    return state("later")
