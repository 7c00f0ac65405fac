"""The reports from the tablets, and entering one by hand."""

from datetime import date

import streamlit as st

from geo_scheduler.maps.wording import day_name, duration
from geo_scheduler.model import Piece, Progress, Text, clock

from ... import navigation, state
from ...widgets import attempt, show_table
from ...words import date_format, say, tr

STATUSES = {"done": Text("Done"), "partly": Text("Partly done"), "not_done": Text("Not done")}


def show_reports(published: state.Shown) -> None:
    listed, entry = st.columns([3, 2], gap="medium")
    with listed:
        _list_reports()
    with entry, st.container(border=True):
        _enter_report(published)


@st.fragment(run_every=15)
def _list_reports() -> None:
    latest = {(report.day, report.work, report.phase): report for report in state.problem().progress}
    st.subheader(tr("Reports from the teams"), anchor=False)
    show_table([_row(latest[stop]) for stop in sorted(latest, reverse=True)])
    if not latest:
        st.info(tr("Nothing is reported yet. Reports from the tablets appear here by themselves."))
    st.caption(tr("A past stop with no report counts as done."))
    navigation.link("data", tr("Import or correct the progress table"))


def _row(report: Progress) -> dict[str, str | int]:
    return {
        tr("Day"): day_name(report.day),
        tr("Work"): report.work,
        tr("Phase"): report.phase,
        tr("Team"): report.team,
        tr("Status"): STATUSES[report.status],
        tr("Time left"): duration(report.minutes_left) if report.status == "partly" else "",
        tr("Reason"): report.reason,
    }


def _enter_report(published: state.Shown) -> None:
    st.subheader(tr("Report a stop"), anchor=False)
    pieces = [piece for piece in published.result.schedule.pieces if piece.work in state.problem().works]
    days = [piece.day for piece in pieces]
    usual = max((day for day in days if day <= date.today()), default=min(days, default=date.today()))
    day = st.date_input(tr("Day"), usual, format=date_format())
    stops = [piece for piece in pieces if piece.day == day]
    if not stops:
        st.info(tr("No team has a stop on this day."))
        return
    stop = stops[st.selectbox(tr("Which stop"), range(len(stops)), format_func=lambda n: _label(stops[n]))]
    names = {status: say(name) for status, name in STATUSES.items()}
    status = st.radio(tr("Status"), list(names), format_func=names.__getitem__, horizontal=True)
    row = {"date": str(day), "work": stop.work, "phase": str(stop.phase), "status": status, "team": stop.teams[0]}
    row["hours"] = f"{stop.minutes / 60:.2f}"
    if status == "partly":
        row["hours_left"] = f"{st.number_input(tr('Hours left on site'), 0.25, 500.0, 1.0, 0.25):g}"
    if status != "done":
        row["reason"] = st.text_input(tr("Reason")).strip()
    if st.button(tr("Save the report"), type="primary") and attempt(
        lambda: state.workspace().update(lambda tables: tables.adding("progress", [row])), Text("Saved.")
    ):
        st.rerun()


def _label(piece: Piece) -> str:
    time = "" if piece.start is None else clock(piece.start)
    return tr(
        "{time} {work}, phase {phase} ({teams})",
        time=time,
        work=piece.work,
        phase=piece.phase,
        teams=", ".join(piece.teams),
    )
