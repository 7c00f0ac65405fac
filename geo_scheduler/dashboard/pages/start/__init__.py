"""The guided start: from the office's own sheet to a published schedule, one step to a screen."""

import streamlit as st

from geo_scheduler.actions.starting import STEPS, Start, start_of

from ... import state
from ..data.new_project import ANOTHER
from ..data.shared import STYLE
from . import hours, places, schedule, sheet, teams
from .steps import show_steps

VIEWS = dict(
    zip(
        STEPS,
        (
            *(sheet.ask_again, sheet.show_columns, sheet.show_cells, teams.show, hours.show),
            *(places.show_roads, places.show_sites, schedule.show),
        ),
        strict=True,
    )
)


def show() -> None:
    st.html(STYLE)
    workspace = state.workspace()
    start = start_of(workspace)
    if start is None or st.session_state.get(ANOTHER):
        show_steps(Start(STEPS[0]))
        sheet.ask_first()
    elif workspace.published():
        schedule.show_published(start)
    else:
        show_steps(start)
        with st.container(key=f"start-{start.step}"):  # so that nothing of one step lingers while the next is drawn
            VIEWS[start.step](start)
