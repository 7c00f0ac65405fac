"""The board: teams by days with each visit as a card, a tray of what waits, and moving a card."""

from datetime import date

import streamlit as st

from geo_scheduler.model import DAY, RECENT, InputError, Problem, Text, days_between
from geo_scheduler.model.wording import day_name

from ... import progress, state, versions
from ...dialogs import open_dialog
from ...following import follow_others
from ...replanning import offer_first_schedule, offer_replanning, say_if_behind
from ...widgets import choose_base, heading, show_faults
from ...words import say, tr
from .comparing import compare_with_the_thesis, show_versions
from .grid import FIRST_DAY, show_grid

WEEK = 7 * DAY


def show() -> None:
    follow_others()
    title_row = heading(tr("Board"))
    shown = state.shown()
    with st.container():
        progress.follow_job(progress.SCHEDULING)
    if shown is None:
        offer_first_schedule()
        return
    try:
        desk = state.desk(shown)
    except InputError as error:
        show_faults(error.faults, tr("No new schedule can be made until the data is mended."))
        _offer_versions()
        return
    problem = desk.result.case.problem
    with title_row:
        versions.badge(shown)
        st.space("stretch")
        days = _choose_days(problem)
        base = choose_base(problem)
        offer_replanning(shown)
        _offer_versions()
        title = Text("Beside the thesis's method")
        st.button(tr("Thesis's method"), type="tertiary", on_click=lambda: open_dialog(title, compare_with_the_thesis))
    with st.container():
        say_if_behind(shown)
    show_grid(shown, desk, [team.name for team in problem.teams.values() if base in ("", team.base)], days)


def _offer_versions() -> None:
    st.button(
        tr("Versions"), type="tertiary", on_click=lambda: open_dialog(Text("Versions"), show_versions, width="medium")
    )


def _choose_days(problem: Problem) -> list[date]:
    """The board begins today, or on the first day of a study. Routes has the days before last week."""
    today = problem.settings.today
    earliest = today - RECENT if problem.record else problem.settings.start
    last = problem.settings.schedule_until
    first: date = min(max(st.session_state.get(FIRST_DAY) or today, earliest), last)

    def go(day: date) -> None:
        st.session_state[FIRST_DAY] = day

    spans = {1: tr("Week"), 2: tr("Two weeks")}
    with st.container(horizontal=True, gap="xxsmall", width="content", wrap=False, key="day-chooser"):
        back, on = first - WEEK, first + WEEK
        st.button(
            tr("The week before"), icon=":material/chevron_left:", on_click=go, args=[back], disabled=first <= earliest
        )
        st.button(
            say(Text("Today") if problem.record else day_name(today)), on_click=go, args=[today], key="board-today"
        )
        st.button(tr("The week after"), icon=":material/chevron_right:", on_click=go, args=[on], disabled=on > last)
    weeks = st.segmented_control(
        tr("Days shown"),
        list(spans),
        default=1,
        required=True,
        format_func=spans.__getitem__,
        label_visibility="collapsed",
        key="board weeks",
        persist_state="session",
    )
    return days_between(first, min(last, first + weeks * WEEK - DAY))
