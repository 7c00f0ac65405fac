"""Asking for a schedule: the first one, the least change that brings one up to date, or a fresh start."""

import streamlit as st

from geo_scheduler.model import Text
from geo_scheduler.scheduling.past import first_open_day

from . import progress, state
from .dialogs import close_dialog, open_dialog
from .words import date_format, tr

SEARCH_SECONDS = {10: "10 s", 30: "30 s", 120: "2 min", 600: "10 min"}


def offer_first_schedule() -> None:
    state.problem()  # faulty tables are the first thing to mend
    if progress.is_running():
        return
    st.info(tr("There is no schedule yet. The teams see one only once you publish it."), icon=":material/info:")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        seconds = _ask_seconds()
        if st.button(tr("Make a schedule"), icon=":material/play_arrow:", type="primary"):
            progress.start_afresh(None, seconds=seconds)
            st.rerun()


def offer_replanning(shown: state.Shown) -> None:
    st.button(
        tr("Replan…"),
        icon=":material/autorenew:",
        disabled=progress.is_running(),
        on_click=open_dialog,
        args=[Text("Replan"), _ask_how, shown],
    )


def say_if_behind(shown: state.Shown) -> None:
    if not state.standing(shown).is_behind or progress.is_running():
        return
    with st.container(horizontal=True, vertical_alignment="center", key="behind"):
        st.markdown(tr("The data or the teams' reports have changed since this schedule was made."), width="stretch")
        if st.button(tr("Replan"), type="primary", help=tr("Moves as little as it can, and gives you a draft.")):
            progress.start_mending(shown, Text("Replanned"))
            st.rerun()


def _ask_how(shown: state.Shown) -> None:
    problem = state.problem()
    until = problem.settings.schedule_until
    first = min(until, first_open_day(problem, shown.result.schedule))
    st.subheader(tr("Move as little as possible"), anchor=False)
    st.caption(tr("For new works, changed data and the teams' reports. Started works keep their teams."))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        earliest = first if problem.record else problem.settings.start
        day = st.date_input(tr("First day that may change"), first, earliest, until, format=date_format())
        if st.button(tr("Replan"), type="primary", key="replan little"):
            progress.start_mending(shown, Text("Replanned"), replan_from=day)
            close_dialog()
    st.subheader(tr("Plan everything afresh"), anchor=False)
    st.caption(tr("It may drive less, but most visits move. The past, the pins and announced outages stay."))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        seconds = _ask_seconds()
        if st.button(tr("Plan afresh")):
            progress.start_afresh(shown, seconds=seconds)
            close_dialog()


def _ask_seconds() -> int:
    """The choice is kept with the project, since the time that a search needs depends on the project's size."""
    workspace = state.workspace()
    usual = workspace.recall("dashboard.search_seconds", 30)
    seconds = st.segmented_control(
        tr("Search for up to"),
        list(SEARCH_SECONDS),
        default=usual,
        required=True,
        format_func=SEARCH_SECONDS.__getitem__,
        key="search seconds",
    )
    if seconds != usual:
        workspace.remember("dashboard.search_seconds", seconds)
    return int(seconds)
