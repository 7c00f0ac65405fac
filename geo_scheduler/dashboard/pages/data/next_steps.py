"""What a project still lacks on its way from tables to a schedule."""

from contextlib import suppress

import streamlit as st

from geo_scheduler.model import InputError

from ... import navigation, state
from ...words import tr


def show_next_steps() -> None:
    with suppress(InputError):  # the tabs list the faults
        problem, shown = state.problem(), state.shown()
        roads = problem.settings.roads
        untimed = any(work.phases and work.travel_minutes is None for work in problem.works.values())
        if untimed and not (roads.file or roads.osrm_url or problem.travel):
            st.info(tr("Next, the project needs a map: choose or download one under Roads."), icon=":material/map:")
        elif shown is None or state.is_stale(shown):
            with st.container(horizontal=True, vertical_alignment="center"):
                navigation.link("schedule", tr("Next: make a schedule from this data"))
                if not any(base.calendar.holidays for base in problem.bases.values()):
                    st.caption(tr("No holidays are set. Give the country under Settings to keep them free."))
