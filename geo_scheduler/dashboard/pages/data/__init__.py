"""The Data page: bring the tables in, edit them, give them roads and positions, and take them out again."""

from collections.abc import Callable, Sequence
from contextlib import suppress

import streamlit as st

from geo_scheduler.model import Fault, InputError, Problem
from geo_scheduler.tables import faults_of
from geo_scheduler.tables.checking.links import link_faults

from ... import navigation, state
from ...team_form import show_team_form
from ...widgets import heading, open_tab
from ...words import tr
from . import downloads, editor, importing, roads, settings_form, sites
from .located import untimed_works
from .shared import STYLE, fault_table, show_notes


def show() -> None:
    st.html(STYLE)
    heading(tr("Data"), tr("The works, teams, settings and roads that schedules are made from."))
    views: dict[str, Callable[[], object]] = {
        tr("Tables"): _tables,
        tr("Import"): importing.show,
        tr("Settings"): settings_form.show,
        tr("Roads"): roads.show,
        tr("Sites"): sites.show,
        tr("Export"): downloads.show,
    }
    has_data = any(table.rows for table in state.tables().tables.values())
    if not has_data:
        views = {tr("Import"): importing.show} | views
    with st.container():
        _next_steps()
    with open_tab(f"data {has_data}", views) as view:
        view()


def _next_steps() -> None:
    """Say what a project still lacks on its way from tables to a schedule."""
    tables = state.tables()
    if tables.rows("works") and not (tables.rows("teams") and tables.rows("bases")):
        with st.expander(tr("Next, the project needs a base and its teams. Type them here."), True):
            show_team_form()
    with suppress(InputError):  # the tabs list the faults
        problem, shown = state.problem(), state.shown()
        if untimed_works(problem):
            st.info(tr("Next, the project needs a map: choose or download one under Roads."), icon=":material/map:")
        elif shown is None or state.is_stale(shown):
            with st.container(horizontal=True, vertical_alignment="center"):
                navigation.link("board", tr("Next: make a schedule from this data"))
                if not any(base.calendar.holidays for base in problem.bases.values()):
                    st.caption(tr("No holidays are set. Give the country under Settings to keep them free."))


def _blocking_faults(problem: Problem) -> Sequence[Fault]:
    """A workspace schedules around a loop or an unknown name, but whoever typed it must hear of it here."""
    if problem.blocked:
        return faults_of(state.tables(), strict=True)
    return link_faults(problem.works, problem.teams.values(), state.tables())


def _tables() -> None:
    health, doubts = st.container(), st.container()
    editor.show()
    try:
        problem = state.problem()
    except InputError as error:
        with health.expander(tr("Faults to mend: {count}", count=len(error.faults)), True, icon=":material/error:"):
            fault_table(error.faults)
        return
    counts = {"works": len(problem.works), "teams": len(problem.teams), "bases": len(problem.bases)}
    with health:
        if faults := _blocking_faults(problem):
            with st.expander(tr("Faults that block works: {count}", count=len(faults)), True, icon=":material/error:"):
                fault_table(faults)
        else:
            st.caption(tr("The tables have no faults. Works: {works}. Teams: {teams}. Bases: {bases}.", **counts))
        show_notes(problem.notes)
    with doubts:
        sites.mention_doubts()
