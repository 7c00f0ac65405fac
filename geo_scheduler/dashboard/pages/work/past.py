"""What has been said of a work from the field, and what the office has done with it."""

from collections.abc import Iterator
from datetime import datetime

import streamlit as st

from geo_scheduler.actions.by_hand import STATUS_WORDS
from geo_scheduler.actions.field_notes import FieldNote, notes_on
from geo_scheduler.actions.works import WorkFile
from geo_scheduler.model import Text
from geo_scheduler.model.reports import OUTCOMES
from geo_scheduler.model.wording import day_name, duration
from geo_scheduler.workspace.register import WorkEvent

from ... import state, versions
from ...widgets import show_table
from ...words import md, tr

SOURCES = {
    "import": Text("An import"),
    "tablet": Text("A tablet"),
    "emergency": Text("An emergency"),
    "undo": Text("Undoing"),
    "taken back": Text("Undoing"),
}


def show_reports(file: WorkFile) -> None:
    notes = notes_on(state.workspace(), file.name)
    if not file.reports and not notes:
        return
    st.subheader(tr("Reports from the teams"), anchor=False)
    show_table(
        [
            {
                tr("Day"): day_name(report.day),
                tr("Team"): report.team or Text("The office"),
                tr("Status"): OUTCOMES[report.status],
                tr("Time left"): duration(report.minutes_left) if report.minutes_left else "",
                tr("Reason"): report.reason,
            }
            for report in file.reports
        ]
    )
    for note in notes:
        with st.container(border=True):
            st.markdown(f"**{md(day_name(note.day))} · {md(note.team)}**  \n" + "  \n".join(map(md, _said(note))))
            if note.photos:
                st.image(list(note.photos), width=200)


def _said(note: FieldNote) -> Iterator[str]:
    if note.arrived:
        yield Text("Arrived at {time}.", time=f"{note.arrived:%H:%M}")
    if note.done:
        yield Text("Done at {time}.", time=f"{note.done:%H:%M}")
    if note.whole_job:
        yield Text("The whole job is finished.")
    if note.note:
        yield note.note


def show_history(file: WorkFile) -> None:
    st.subheader(tr("History"), anchor=False)
    rows = [
        {
            tr("When"): versions.moment(datetime.fromisoformat(event.at)),
            tr("What"): _happening(event, is_first=not number),
            tr("By"): SOURCES.get(event.source, Text("The office")),
        }
        for number, event in enumerate(file.events)
    ]
    show_table(rows[::-1], height=220)


def _happening(event: WorkEvent, *, is_first: bool) -> str:
    if event.what == "renamed":
        return Text("Renamed, from {name}", name=event.detail)
    if event.what == "open":
        return Text("Added") if is_first else Text("Opened again")
    return next((words for status, words in STATUS_WORDS.items() if status == event.what), event.what)
