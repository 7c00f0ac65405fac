"""This week: what the teams report, the coming outages, replanning, and emergencies."""

import streamlit as st

from geo_scheduler.model import Text

from ... import progress, state
from ...lost_outages import offer_dates
from ...summary import show_questions, show_summary
from ...widgets import heading, need_schedule, open_tab, stop_with
from ...words import tr
from .emergency import show_emergency
from .outages import show_outages
from .replanning import show_outcome, show_replanning
from .reports import show_reports
from .works import show_works


def show() -> None:
    heading(tr("This week"), tr("Keep the published schedule true: record what was done, then replan what is left."))
    shown, live = need_schedule(), state.live()
    if live is None:
        stop_with(Text("No schedule is published yet."), "schedule", tr("Publish one"))
    published = state.Shown(state.workspace().saved(live), live=True)
    pending = shown.saved.id > live and not shown.saved.published_at and shown.result.schedule.replanned_from
    with st.container():
        progress.follow_job(progress.SCHEDULING)
        if pending and not progress.is_running():
            show_outcome(published, shown)
        else:
            show_summary(state.standing(published))
            offer_dates(published)
        show_questions(state.standing(published).questions)
    views = {
        tr("Progress"): show_reports,
        tr("Works"): show_works,
        tr("Outages"): show_outages,
        tr("Replan"): show_replanning,
        tr("Emergency"): show_emergency,
    }
    with open_tab("week", views) as view:
        view(shown if pending and view in (show_replanning, show_emergency) else published)  # mishaps may pile up
