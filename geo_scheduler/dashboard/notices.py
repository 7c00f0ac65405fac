"""What every page says about the project itself: its files changed, its example was renewed, someone is signed in."""

import streamlit as st

from geo_scheduler.model import InputError, Text
from geo_scheduler.server.passwords import has_password
from geo_scheduler.workspace import Workspace
from geo_scheduler.workspace.project import EXAMPLE_KEPT
from geo_scheduler.workspace.source import follow

from . import state
from .widgets import attempt, show_faults
from .words import language, md, tr


def show_notices() -> None:
    """Call before anything reads the tables: it takes in edits to the files that the project was opened from."""
    workspace = state.workspace()
    _follow_files(workspace)
    if kept := workspace.recall(EXAMPLE_KEPT):
        words = Text(
            "The example was renewed with today's dates. Your changes to the old one are in {file}.",
            file=str(workspace.path.with_name(kept)),
        )
        st.info(md(words), icon=":material/update:")
        st.button(tr("Understood"), key="example kept", on_click=workspace.remember, args=(EXAMPLE_KEPT, None))
    if has_password(workspace):
        st.sidebar.html(f'<a href="/sign-out?lang={language()}" target="_self">{tr("Sign out")}</a>')


def _follow_files(workspace: Workspace) -> None:
    try:
        taken, disputed = follow(workspace)
    except InputError as error:
        show_faults(error.faults, tr("The project's files have changed, but cannot be taken in yet"))
        return
    if taken:
        st.toast(md(Text("Taken in from the project's files: {tables}.", tables=", ".join(taken))))
    if disputed:
        words = Text(
            "Changed both in the project's files and here: {tables}. Which should stay?", tables=", ".join(disputed)
        )
        st.warning(md(words), icon=":material/difference:")
        with st.container(horizontal=True):
            here, files = st.button(tr("Keep what is here")), st.button(tr("Take the files"))
        if (here or files) and attempt(lambda: follow(workspace, prefer_files=files)):
            st.rerun()
