"""Today, the first screen: the morning's list, the teams' reports, the outages, and what to do when things go wrong."""

from functools import partial

import streamlit as st

from geo_scheduler.model.wording import day_name

from ... import progress, state
from ...following import follow_others
from ...replanning import offer_first_schedule
from ...summary import show_summary
from ...widgets import heading, open_tab
from ...words import say, tr
from .absences import show_absences
from .emergency import show_emergency
from .morning import show_morning
from .outages import show_outages
from .reports import show_reports
from .works import show_works


def show() -> None:
    follow_others()
    title_row = heading(tr("Today"))
    shown, live = state.shown(), state.live()
    with st.container():
        progress.follow_job(progress.SCHEDULING)
    if shown is None:
        offer_first_schedule()
        return
    title_row.caption(say(day_name(state.today(), year=True)))
    with st.container(gap="xsmall"):
        if not shown.live:
            st.caption(tr("This is how things would stand with the schedule shown, which the teams do not have."))
        show_summary(state.standing(shown))
    published = state.Shown(state.workspace().saved(live), live=True) if live else shown
    pending = shown if not shown.saved.published_at else published  # mishaps pile up on a draft
    views = {
        tr("To do"): partial(show_morning, shown, published),
        tr("Reports"): partial(show_reports, published),
        tr("Outages"): partial(show_outages, published),
        tr("Every work"): partial(show_works, shown),
        tr("Rain or absence"): partial(show_absences, pending),
        tr("Emergency"): partial(show_emergency, pending),
    }
    with open_tab("today", views) as view:
        view()
