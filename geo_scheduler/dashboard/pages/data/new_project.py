"""The ways into another project: from files, by the guided start, or from an example."""

from collections.abc import Mapping

import streamlit as st

from geo_scheduler.actions import starting
from geo_scheduler.examples import EXAMPLES, example_tables
from geo_scheduler.workspace.projects import add_project, home

from ... import navigation, projects, state
from ...words import tr

ANOTHER = (
    "start.another"  # in the session: the start is to ask for a new sheet, whatever this project's own has reached
)


def begin_with(files: Mapping[str, bytes]) -> None:
    """Begin a project from these files, and go on to its guided start."""
    projects.switch_to(starting.begin(home(), state.workspace(), files).path)
    st.switch_page(navigation.page("start"))


def offer_start() -> None:
    if st.button(tr("Start a new project"), icon=":material/flag:"):
        st.session_state[ANOTHER] = True
        st.switch_page(navigation.page("start"))


def offer_examples() -> None:
    with st.popover(tr("Open an example"), icon=":material/school:"):
        st.caption(tr("It becomes a project of its own."))
        chosen = [name for name in EXAMPLES if st.button(name)]
    if chosen:
        projects.switch_to(add_project(home(), example_tables(chosen[0])).path)
        projects.go_to_first_page()
