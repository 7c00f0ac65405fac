"""Every work in the tables with its state, and giving the office's word on one."""

import streamlit as st

from geo_scheduler.actions.by_hand import set_status
from geo_scheduler.actions.status import every_work
from geo_scheduler.exports.listings import status_table
from geo_scheduler.model import Status, Text
from geo_scheduler.model.wording import day_name, duration
from geo_scheduler.scheduling.checker.states import NAMES
from geo_scheduler.tables import csv_bytes

from ... import state
from ...widgets import attempt, show_table
from ...words import say, tr

ORDER = ("blocked", "late", "unconfirmed", "on_hold", "scheduled", "later", "done", "cancelled", "closed")
LISTED = 200
WORDS: dict[Status, Text] = {
    "on_hold": Text("Put on hold"),
    "done": Text("Mark done"),
    "cancelled": Text("Cancel the work"),
    "open": Text("Open it again"),
}


def show_works(published: state.Shown) -> None:
    now, workspace = state.standing(published), state.workspace()
    with st.container(horizontal=True, vertical_alignment="center"):
        sought = st.text_input(
            tr("Find a work"), placeholder=tr("Find a work"), label_visibility="collapsed", width=220
        )
        st.caption(tr("Works that ended over a week ago are found by their name, and are all in the download."))
        st.download_button(
            tr("Download"),
            lambda: csv_bytes(status_table(every_work(workspace, now))),
            "status.csv",
            icon=":material/download:",
            on_click="ignore",
        )
    states = every_work(workspace, now) if sought.strip() else now.states
    found = [one for one in states if sought.strip().casefold() in one.work.casefold()]
    found.sort(key=lambda one: ORDER.index(one.state))
    rows = [
        {
            tr("Work"): one.work,
            tr("State"): NAMES[one.state],
            tr("Next day"): day_name(one.next_date) if one.next_date else "",
            tr("Time left"): duration(one.minutes_left) if one.minutes_left else "",
            tr("Why, and what would clear it"): one.reason,
        }
        for one in found[:LISTED]
    ]
    show_table(rows, height=330)
    if len(found) > LISTED:
        st.caption(tr("The first {shown} of {count} are listed.", shown=LISTED, count=len(found)))
    _offer_statuses()


def _offer_statuses() -> None:
    works = state.problem().works
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = st.selectbox(tr("Work"), list(works), None, placeholder=tr("Choose a work"), width=260)
        for status, words in WORDS.items():
            if st.button(say(words), disabled=name is None or works[name].status == status) and name:
                _set(name, status)


def _set(name: str, status: Status) -> None:
    if attempt(
        lambda: set_status(state.workspace(), name, status), Text("Saved. Replan, so that the teams hear of it.")
    ):
        st.rerun()
