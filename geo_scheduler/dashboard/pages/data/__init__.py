"""The Data page: bring the tables in, edit them, give them roads and positions, and take them out again."""

import streamlit as st

from geo_scheduler.model import InputError

from ... import state
from ...widgets import heading, open_tab
from ...words import tr
from . import downloads, editor, importing, roads, settings, sites
from .shared import fault_table, show_notes


def show() -> None:
    heading(tr("Data"), tr("The works, teams, settings and roads that schedules are made from."))
    views = {
        tr("Tables"): editor.show,
        tr("Import"): importing.show,
        tr("Settings"): settings.show,
        tr("Roads"): roads.show,
        tr("Sites"): sites.show,
        tr("Export"): downloads.show,
    }
    has_data = any(table.rows for table in state.tables().tables.values())
    with st.container():
        if has_data:
            _health()
        else:
            views = {tr("Import"): importing.show} | views
    with open_tab(f"data {has_data}", views) as view:
        view()


def _health() -> None:
    try:
        problem = state.problem()
    except InputError as error:
        with st.expander(tr("Faults to mend: {count}", count=len(error.faults)), True, icon=":material/error:"):
            fault_table(error.faults)
        return
    counts = {"works": len(problem.works), "teams": len(problem.teams), "bases": len(problem.bases)}
    st.success(
        tr("No faults. Works: {works}. Teams: {teams}. Bases: {bases}.", **counts), icon=":material/check_circle:"
    )
    show_notes(problem.notes)
