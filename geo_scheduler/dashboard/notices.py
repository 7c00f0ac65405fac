"""What every page says about the project itself: which it is, that it is an example, that its files changed."""

from pathlib import Path

import streamlit as st

from geo_scheduler.actions.example import awaits_optimising, holds_the_example, optimise_example
from geo_scheduler.actions.following import follow
from geo_scheduler.actions.starting import is_unfinished
from geo_scheduler.model import InputError, Text
from geo_scheduler.model.text import from_json
from geo_scheduler.server.passwords import has_password
from geo_scheduler.workspace import Workspace
from geo_scheduler.workspace.projects import home
from geo_scheduler.workspace.session import NEWS

from . import navigation, progress, projects, state
from .widgets import attempt, show_faults
from .words import language, md, tr

STYLE = Path(__file__).parent / "assets" / "projects.css"


def show_notices() -> None:
    """Call before anything reads the tables: it takes in edits to the files that the project was opened from."""
    st.html(STYLE)
    projects.show_chooser()
    workspace = state.workspace()
    if awaits_optimising(workspace) and not progress.find_job(progress.SCHEDULING):
        st.session_state.awaited = progress.start_job(progress.SCHEDULING, optimise_example, workspace.path)
    with st.container():  # always there, so that a notice's coming and going does not shift the page's widgets
        _say_what_it_is(workspace)
        _follow_files(workspace)
        if news := workspace.recall(NEWS):
            st.info("  \n".join(md(from_json(stored)) for stored in news), icon=":material/update:")
            st.button(tr("Understood"), key="dismiss news", on_click=workspace.remember, args=(NEWS, None))
    if has_password(home()):
        st.sidebar.html(f'<a href="/sign-out?lang={language()}" target="_self">{tr("Sign out")}</a>')


def shows_the_example() -> bool:
    workspace = state.workspace()
    return _is_the_example(f"{workspace.path} {workspace.basis()}")


@st.cache_resource(max_entries=8, show_spinner=False)
def _is_the_example(key: str) -> bool:
    return holds_the_example(state.workspace())


def _say_what_it_is(workspace: Workspace) -> None:
    if shows_the_example():
        words, link = tr("This is an example, with invented works."), tr("Start with your own works")
        if awaits_optimising(workspace) and progress.is_running():
            words += " " + tr("A better schedule for it is on its way.")
    elif is_unfinished(workspace):
        words, link = tr("This project has no published schedule yet."), tr("Go on setting it up")
    else:
        return
    with st.container(key="project-line", horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.markdown(words, width="content")
        navigation.link("start", link)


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
