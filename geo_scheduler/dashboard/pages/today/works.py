"""Every work in the tables with its state."""

from math import ceil

import streamlit as st

from geo_scheduler.actions.consequences import about
from geo_scheduler.actions.status import every_work
from geo_scheduler.exports.listings import status_table
from geo_scheduler.model.wording import day_name, duration
from geo_scheduler.scheduling.checker.states import NAMES
from geo_scheduler.tables import csv_bytes

from ... import state
from ...widgets import WorkNames, show_table, tab_row
from ...words import excel_language, tr

ORDER = ("blocked", "late", "unconfirmed", "on_hold", "scheduled", "later", "done", "cancelled", "closed")
WORKS_A_PAGE = 200


def show_works(shown: state.Shown) -> None:
    now, workspace = state.standing(shown), state.workspace()
    with tab_row(tr("Works that ended over a week ago are found by the search box, and are all in the download.")):
        excel = excel_language()
        st.download_button(
            tr("Download"),
            lambda: csv_bytes(status_table(every_work(workspace, now)), excel),
            "status.csv",
            icon=":material/download:",
            on_click="ignore",
        )
    found = sorted(now.states, key=lambda one: ORDER.index(one.state))
    table, pages = st.container(), ceil(len(found) / WORKS_A_PAGE)
    first = (st.pagination(pages, key=f"every work {pages}") - 1) * WORKS_A_PAGE if pages > 1 else 0
    rows = [
        {
            tr("Work"): WorkNames(one.work),
            tr("What and where"): about(now.result.case.problem, one.work) if now.result else "",
            tr("State"): NAMES[one.state],
            tr("Next day"): day_name(one.next_date) if one.next_date else "",
            tr("Time left"): duration(one.minutes_left) if one.minutes_left else "",
            tr("Why, and what would clear it"): one.reason,
        }
        for one in found[first : first + WORKS_A_PAGE]
    ]
    with table:
        show_table(rows, height=400)
