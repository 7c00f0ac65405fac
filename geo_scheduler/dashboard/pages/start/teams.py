"""The step in which the bases and the teams are typed."""

from functools import partial

import streamlit as st

from geo_scheduler.actions import staffing
from geo_scheduler.actions.starting import Start
from geo_scheduler.model import Tables, Text
from geo_scheduler.tables.words import listed

from ... import state
from ...team_form import show_team_form
from ...widgets import attempt
from ...words import md, tr
from .steps import ask, go_on, way_on


def show(start: Start) -> None:
    tables = state.tables()
    advice = tr(
        "Teams leave from their base each morning, and come back to it. Works read: {count}.",
        count=len(tables.rows("works")),
    )
    ask(tr("Where is your base, and which are your teams?"), advice)
    form, typed = st.columns([3, 2], gap="large")
    with form:
        show_team_form()
    with typed:
        _list_bases(tables)
        is_lacking = bool(tables.rows("teams")) and _mention_the_lacking(tables)
    hindrance = ""
    if not (tables.rows("teams") and tables.rows("bases")):
        hindrance = tr("Add a base and at least one team.")
    elif is_lacking:
        hindrance = tr("Some works name a team or a base that is not here.")
    if way_on(start, hindrance=hindrance):
        go_on(start)


def _list_bases(tables: Tables) -> None:
    places = {row.get("base"): (row.get("address"), row.get("town")) for row in tables.rows("bases")}
    for base, teams in staffing.teams_by_base(tables).items():
        with st.container(border=True, horizontal=True, vertical_alignment="center"):
            with st.container(gap="xxsmall"):
                st.markdown(f"**{md(base)}**")
                st.caption(md(", ".join(filter(None, places.get(base, ())))))
                st.markdown(md(Text("Teams: {teams}", teams=listed(teams, 60))))
            remove = st.button(tr("Remove"), f"remove base {base}", type="tertiary", icon=":material/delete:")
        if remove and attempt(partial(staffing.remove_base, state.workspace(), base)):
            st.rerun()


def _mention_the_lacking(tables: Tables) -> bool:
    lacking = [*staffing.lacking_bases(tables), *staffing.lacking_teams(tables)]
    if lacking:
        words = Text("Your sheet also names {names}. Add them, or let any team do those works.", names=listed(lacking))
        st.warning(md(words), icon=":material/group:")
        if st.button(tr("Let any team do those works")) and attempt(lambda: staffing.free_works(state.workspace())):
            st.rerun()
    return bool(lacking)
