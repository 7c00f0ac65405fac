"""What every page says about the project itself: its files changed, its example was renewed, someone is signed in."""

import streamlit as st

from geo_scheduler.actions.example import awaits_optimising, optimise_example
from geo_scheduler.actions.following import follow
from geo_scheduler.model import InputError, Text
from geo_scheduler.model.text import from_json
from geo_scheduler.server.passwords import has_password
from geo_scheduler.workspace import Workspace
from geo_scheduler.workspace.session import NEWS

from . import progress, state
from .widgets import attempt, show_faults
from .words import language, md, tr


def show_notices() -> None:
    """Call before anything reads the tables: it takes in edits to the files that the project was opened from."""
    workspace = state.workspace()
    with st.container():  # always there, so that a notice's coming and going does not shift the page's widgets
        _follow_files(workspace)
        if news := workspace.recall(NEWS):
            st.info("  \n".join(md(from_json(stored)) for stored in news), icon=":material/update:")
            st.button(tr("Understood"), key="dismiss news", on_click=workspace.remember, args=(NEWS, None))
        if awaits_optimising(workspace):
            if not progress.find_job(progress.SCHEDULING):
                st.session_state.awaited = progress.start_job(progress.SCHEDULING, optimise_example, workspace.path)
            if progress.is_running():
                st.caption(tr("This is the classic method's schedule. An optimised one takes its place in a moment."))
    if has_password(workspace):
        st.sidebar.html(f'<a href="/sign-out?lang={language()}" target="_self">{tr("Sign out")}</a>')


def _follow_files(workspace: Workspace) -> None:
    try:
        disputed = ", ".join(follow(workspace))
    except InputError as error:
        show_faults(error.faults, tr("The project's files have changed, but cannot be taken in yet"))
        return
    if disputed:
        words = Text("Changed both in the project's files and here: {tables}. Which should stay?", tables=disputed)
        st.warning(md(words), icon=":material/difference:")
        with st.container(horizontal=True):
            here, files = st.button(tr("Keep what is here")), st.button(tr("Take the files"))
        if (here or files) and attempt(lambda: follow(workspace, prefer_files=files)):
            st.rerun()
