"""What waits for the supervisor this morning. Each matter leaves its list by being dealt with."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from geo_scheduler.model import RECENT, Piece, Problem, Progress, Result
from geo_scheduler.model.outages import date_of, is_marked, notify_by
from geo_scheduler.model.reports import by_stop, most_cautious
from geo_scheduler.operations.risk import Chance, simulate
from geo_scheduler.planning.materials import Order, purchases
from geo_scheduler.workspace import Workspace
from geo_scheduler.workspace.database import recall, remember

from .outages import coming_outages
from .reporting import reports_between
from .status import Standing

NOTED = "morning.noted"  # the reports of trouble that the supervisor has read, with their days
AT_RISK = 0.7  # a chance below this is listed
RISK_RUNS = 200
RISK_REACH = 2 * RECENT  # later risks are for later replans to deal with


class Notice(NamedTuple):
    """An outage's pieces, and the last day to announce it with full notice; None if it needs none."""

    pieces: list[Piece]
    due: date | None


@dataclass(frozen=True)
class Morning:
    troubles: list[Progress]
    notices: list[Notice]
    orders: list[Order]


def morning_of(workspace: Workspace, now: Standing) -> Morning:
    """Gather what the standing itself does not list. Outages and orders go by the schedule that it is of."""
    if now.result is None:
        return Morning([], [], [])
    result = now.result
    problem = result.case.problem
    orders = purchases(result.case, result.schedule).orders if problem.materials.needs else ()
    return Morning(
        troubles=list(_troubles(workspace, problem)),
        notices=list(_notices_due(result)),
        orders=[order for order in orders if order.order_date <= problem.today_at(order.base) and not order.kit],
    )


def _troubles(workspace: Workspace, problem: Problem) -> Iterator[Progress]:
    """Yield the last week's stops that a team left undone, the latest first. The supervisor's own words are no news."""
    today = problem.settings.clock_day or problem.settings.today
    noted = workspace.recall(NOTED, {})
    said = by_stop(reports_between(workspace, today - RECENT, problem.settings.schedule_until))
    for report in sorted(map(most_cautious, said.values()), key=lambda report: report.day, reverse=True):
        is_open = report.work in problem.works and problem.works[report.work].status == "open"
        if is_open and report.status != "done" and report.source != "supervisor" and _key(report) not in noted:
            yield report


def _key(report: Progress) -> str:
    return repr((report.work, report.phase, str(report.day), report.status, report.minutes_left, report.reason))


def note_as_read(workspace: Workspace, report: Progress) -> None:
    """Take a report off the list. Any other word on that stop is listed afresh."""
    with workspace.session(write=True) as session:
        oldest = str(session.now.date() - 2 * RECENT)
        recent = {key: day for key, day in recall(session.db, NOTED, {}).items() if day >= oldest}
        remember(session.db, NOTED, recent | {_key(report): str(report.day)})


def _notices_due(result: Result) -> Iterator[Notice]:
    """Yield the outages not marked as announced whose last day for that is the next working day, or sooner."""
    problem = result.case.problem
    for pieces in coming_outages(problem, result.schedule).values():
        first = pieces[0]
        base = problem.works[first.work].base
        due = notify_by(problem, first)
        soon = problem.bases[base].calendar.next_workday(problem.today_at(base))
        if (due or date_of(first)) <= soon and not all(is_marked(problem, piece) for piece in pieces):
            yield Notice(pieces, due)


def at_risk(now: Standing) -> list[Chance]:
    """Return the near deadlines and outages that are planned in time, but would often be missed without a replan."""
    if now.result is None:
        return []
    problem = now.result.case.problem
    risk = simulate(now.result.case, now.result.schedule, runs=RISK_RUNS)
    planned = {state.work for state in now.states if state.state == "scheduled"}
    near = (one for one in (*risk.outages, *risk.deadlines) if one.day <= problem.settings.today + RISK_REACH)
    return sorted((one for one in near if one.work in planned and one.chance < AT_RISK), key=lambda one: one.day)
