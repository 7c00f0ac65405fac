"""The last step: the first schedule is made, shown and published."""

from collections import defaultdict

import streamlit as st

from geo_scheduler.actions import starting
from geo_scheduler.actions.starting import Start
from geo_scheduler.model import Result, clock
from geo_scheduler.model.wording import day_name
from geo_scheduler.scheduling.checker.states import NAMES

from ... import navigation, progress, publishing, state
from ...summary import show_summary
from ...widgets import show_table
from ...words import md, say, tr
from ..data.new_project import offer_start
from ..data.shared import bottom_bar
from .steps import ask, go_back, show_steps

SECONDS = 10  # of searching; a longer search can follow from the board
DAYS_SHOWN = 5
TRIED = "start.tried"  # in the session: the basis for which a schedule was last asked for


def show(start: Start) -> None:
    shown = _draft()
    if shown:
        ask(tr("This is your first schedule"), tr("The teams see nothing until you publish it."))
        _show_result(start, shown)
    else:
        advice = tr("The first one on a computer can take a minute. You can leave and come back.")
        if progress.is_running():
            ask(tr("Making your schedule…"), advice)
        else:
            ask(tr("There is no schedule yet."))
        progress.follow_job(progress.SCHEDULING)
    with bottom_bar():
        back = st.button(tr("Back"), icon=":material/arrow_back:")
        if shown:
            publishing.offer_publishing(shown)
            navigation.link("board", tr("Look it over on the board first"))
        elif not progress.is_running() and st.button(tr("Try again"), type="primary"):
            del st.session_state[TRIED]
            st.rerun()
    if back:
        go_back(start)


def _draft() -> state.Shown | None:
    """Return a draft of the project as it is now. If there is none, have one made, but only once for the same data."""
    basis = state.workspace().basis()
    if (shown := state.shown()) and not state.is_stale(shown):
        return shown
    state.problem()  # faulty tables are the first thing to mend
    if not progress.is_running() and st.session_state.get(TRIED) != basis:
        st.session_state[TRIED] = basis
        progress.start_scheduling(seconds=SECONDS, previous=None)
    return None


def _show_result(start: Start, shown: state.Shown) -> None:
    now = state.standing(shown)
    show_summary(now)
    for words in start.answers.said_of_left_out():
        st.caption(md(words))
    troubled = (one for one in now.states if one.state in ("blocked", "late"))
    why = tr("Why, and what would clear it")
    show_table([{tr("Work"): one.work, tr("State"): NAMES[one.state], why: one.reason} for one in troubled], height=240)
    _show_first_days(shown.result)


def _show_first_days(result: Result) -> None:
    case, stops = result.case, defaultdict(list)
    for piece in sorted(result.schedule.pieces, key=lambda piece: piece.when):
        work = case.problem.works[piece.work]
        words = (
            clock(piece.start) if piece.start is not None else "",
            piece.work,
            work.location.address or work.location.town,
        )
        for team in piece.teams:
            stops[piece.day, team].append(" · ".join(filter(None, words)))
    days = sorted({day for day, _ in stops})[:DAYS_SHOWN]
    rows = [
        {tr("Team"): team, **{say(day_name(day)): "\n".join(stops[day, team]) for day in days}}
        for team in case.problem.teams
    ]
    if days:
        st.subheader(tr("The first days"), anchor=False)
        show_table(rows, height=400)


def show_published(start: Start) -> None:
    workspace = state.workspace()
    if starting.files_of(workspace):
        starting.forget_files(workspace)
    show_steps(start, is_over=True)
    ask(tr("Your schedule is published"))
    show_summary(state.standing())
    cards = (
        ("board", tr("Open the board"), tr("See each team's week, and drag a job to another day.")),
        ("teams", tr("Give the teams their links"), tr("Each team sees its own day on a phone or a tablet.")),
        (
            "data",
            tr("Import next week's list"),
            tr("Give the same sheet again under Data. Its columns are remembered."),
        ),
    )
    for column, (page, words, advice) in zip(st.columns(len(cards), border=True), cards, strict=True):
        with column:
            navigation.link(page, words)
            st.caption(advice)
    offer_start()
