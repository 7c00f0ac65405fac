"""The teams' reports, and entering one by hand."""

from collections.abc import Sequence

import streamlit as st

from geo_scheduler.actions.reporting import report_stops, reports_between
from geo_scheduler.actions.status import Standing
from geo_scheduler.model import RECENT, Piece, Progress, Text, clock
from geo_scheduler.model.reports import OUTCOMES, Outcome, by_stop, disagree
from geo_scheduler.model.wording import day_name, duration

from ... import state
from ...widgets import WorkNames, attempt, show_table
from ...words import date_format, say, tr

REPORTS_LISTED = 200


def show_reports(published: state.Shown) -> None:
    now = state.standing(published)
    listed, entry = st.columns([3, 2], gap="medium")
    with listed:
        _list_reports()
    with entry, st.container(border=True):
        _enter_report(now)


def settle(stops: Sequence[Piece], status: Outcome, minutes_left: int = 0, reason: str = "") -> None:
    if attempt(lambda: report_stops(state.workspace(), stops, status, minutes_left, reason), Text("Saved.")):
        st.rerun()


def _list_reports() -> None:
    problem = state.problem()
    latest = reports_between(state.workspace(), state.today() - RECENT, problem.settings.schedule_until)
    words = by_stop(latest if problem.record else problem.progress)
    st.subheader(tr("Reports from the teams"), anchor=False)
    stops = sorted(words, key=lambda stop: (stop[2], stop[:2]), reverse=True)
    rows = [
        _row(report, is_disputed=disagree(words[stop])) for stop in stops[:REPORTS_LISTED] for report in words[stop]
    ]
    show_table(rows)
    if not rows:
        st.info(tr("Nothing is reported yet. Reports from the tablets appear here by themselves."))
    st.caption(tr("These are the latest. To correct a report, report its stop again."))


def _row(report: Progress, *, is_disputed: bool) -> dict[str, str | int]:
    status = OUTCOMES[report.status]
    return {
        tr("Day"): day_name(report.day),
        tr("Work"): WorkNames(report.work),
        tr("Phase"): report.phase,
        tr("Team"): report.team or Text("The office"),
        tr("Status"): Text("▲ {word}", word=status) if is_disputed else status,
        tr("Time left"): duration(report.minutes_left) if report.status == "partly" else "",
        tr("Reason"): report.reason,
    }


def _enter_report(now: Standing) -> None:
    st.subheader(tr("Report a stop"), anchor=False)
    pieces, today = now.stops, state.today()
    days = [piece.day for piece in pieces]
    usual = max((day for day in days if day <= today), default=min(days, default=today))
    day = st.date_input(tr("Day"), usual, format=date_format())
    stops = [piece for piece in pieces if piece.day == day]
    if not stops:
        st.info(tr("No team has a stop on this day."))
        return
    stop = stops[st.selectbox(tr("Which stop"), range(len(stops)), format_func=lambda n: _label(stops[n]))]
    names = {status: say(name) for status, name in OUTCOMES.items()}
    status = st.radio(tr("Status"), list(names), format_func=names.__getitem__, horizontal=True)
    hours = st.number_input(tr("Hours left on site"), 0.25, 500.0, 1.0, 0.25) if status == "partly" else 0
    reason = st.text_input(tr("Reason")).strip() if status != "done" else ""
    if st.button(tr("Save the report"), type="primary"):
        settle([stop], status, round(60 * hours), reason)


def _label(piece: Piece) -> str:
    time = "" if piece.start is None else clock(piece.start)
    return tr(
        "{time} {work}, phase {phase} ({teams})",
        time=time,
        work=piece.work,
        phase=piece.phase,
        teams=", ".join(piece.teams),
    )
