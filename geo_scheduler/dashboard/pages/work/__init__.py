"""A work's card, at `work?name=…`: all that is known of it, and what can be done with it."""

from functools import partial
from typing import Literal

import streamlit as st

from geo_scheduler.actions.by_hand import set_status
from geo_scheduler.actions.works import WorkFile, file_of
from geo_scheduler.model import State, Status, Text
from geo_scheduler.scheduling.checker.states import NAMES

from ... import progress, state
from ...dialogs import open_dialog
from ...search import coming
from ...widgets import attempt, heading, stop_with
from ...words import md, tr
from . import facts, past, visits
from .editing import replan_after, show_form

COLOURS: dict[State, Literal["blue", "green", "red", "orange"]] = {
    "scheduled": "blue",
    "done": "green",
    "late": "red",
    "blocked": "red",
    "unconfirmed": "orange",
}
WORDS: dict[Status, tuple[Text, str]] = {
    "on_hold": (Text("Put on hold"), "pause"),
    "done": (Text("Mark done"), "check"),
    "cancelled": (Text("Cancel the work"), "block"),
    "open": (Text("Open it again"), "replay"),
}


def show() -> None:
    name = st.query_params.get("name", "")
    shown = state.shown()
    now = state.standing(shown)
    file = file_of(state.workspace(), state.tables(), now, name)
    if file is None:
        heading(tr("Work"))
        words = Text("There is no work called “{work}”. Find it with the search box above.", work=name)
        stop_with(words if name else Text("Find a work with the search box above."))
    title_row = heading(name, file.cells.get("description", ""))
    title_row.badge(md(NAMES[file.state.state]), color=COLOURS.get(file.state.state, "gray"))
    with title_row:
        st.space("stretch")
        wanted = None if file.is_archived else _offer_actions(file)
    if wanted and attempt(partial(_give_status, name, wanted)):
        st.rerun()
    with st.container():
        progress.follow_job(progress.SCHEDULING)
        _show_answer(file, shown)
    left, right = st.columns([3, 2], gap="medium")
    with left:
        visits.show(file, shown)
        facts.show_phases(file, now)
        facts.show_links(file, now)
        facts.show_materials(file)
        past.show_reports(file)
    with right:
        facts.show_place(file, now)
        facts.show_details(file)
        past.show_history(file)


def _offer_actions(file: WorkFile) -> Status | None:
    """Return the status that has just been asked for."""
    is_busy = progress.is_running()
    title = Text("Edit {work}", work=file.name)
    editing = partial(open_dialog, title, show_form, file, width="medium")
    st.button(tr("Edit"), icon=":material/edit:", on_click=editing, disabled=is_busy)
    offered = ["open"] if file.state.state in ("done", "cancelled", "closed") else list(WORDS)
    pressed = [
        status
        for status, (words, icon) in WORDS.items()
        if status in offered
        and status != file.status
        and st.button(md(words), icon=f":material/{icon}:", disabled=is_busy)
    ]
    return next(iter(pressed), None)


def _give_status(name: str, status: Status) -> None:
    replan_after(set_status(state.workspace(), name, status))


def _show_answer(file: WorkFile, shown: state.Shown | None) -> None:
    """Begin with what a caller would ask, by what the teams have; then a draft's word, if it differs."""
    in_use = state.standing()
    own = next((one for one in in_use.states if one.work == file.name), file.state)
    answer = coming(own, in_use)
    with st.container(key="answer", gap=None):
        st.markdown(f"**{md(Text('Next visit: {words}', words=answer) if own.next_date else answer)}**")
        if shown and not shown.live and (drafted := coming(file.state, state.standing(shown))) != answer:
            st.markdown(md(Text("In the schedule shown, which the teams do not have: {words}", words=drafted)))
    if file.state.reason:
        alert = st.error if file.state.state in ("late", "blocked") else st.info
        alert(md(file.state.reason))
