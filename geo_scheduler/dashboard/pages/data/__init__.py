"""The Data page: bring the tables in, edit them, give them roads and positions, and take them out again."""

import streamlit as st

from geo_scheduler.model import InputError

from ... import state
from ...widgets import heading, open_tab
from ...words import tr
from . import downloads, editor, importing, roads, settings, sites
from .next_steps import show_next_steps
from .shared import fault_table, show_notes


def show() -> None:
    heading(tr("Data"), tr("The works, teams, settings and roads that schedules are made from."))
    views = {
        tr("Tables"): _tables,
        tr("Import"): importing.show,
        tr("Settings"): settings.show,
        tr("Roads"): roads.show,
        tr("Sites"): sites.show,
        tr("Export"): downloads.show,
    }
    has_data = any(table.rows for table in state.tables().tables.values())
    if not has_data:
        views = {tr("Import"): importing.show} | views
    with st.container():
        show_next_steps()
    with open_tab(f"data {has_data}", views) as view:
        view()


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
        st.caption(tr("The tables have no faults. Works: {works}. Teams: {teams}. Bases: {bases}.", **counts))
        show_notes(problem.notes)
    with doubts:
        sites.mention_doubts()
