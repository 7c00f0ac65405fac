"""Editing a work from its card. Only the cells that were changed are written."""

from collections.abc import Mapping
from contextlib import suppress
from datetime import date

import streamlit as st

from geo_scheduler.actions.mishaps import Mishap, words_of
from geo_scheduler.actions.outages import outage_of
from geo_scheduler.actions.works import WorkFile, edit_work
from geo_scheduler.model import Text
from geo_scheduler.tables.editing import typed_in
from geo_scheduler.tables.schema import TABLES

from ... import progress, state
from ...dialogs import close_dialog
from ...widgets import attempt, notify
from ...words import date_format, language, tr

Cells = Mapping[str, str]


def replan_after(change: Mishap) -> None:
    """Follow a change of a work with a draft, since the teams hear of it only by a publication."""
    if shown := state.shown():
        progress.start_mending(shown, words_of(change), mishaps=[change])
        notify(Text("Saved. Publish the new draft, so that the teams hear of it."))
    else:
        notify(Text("Saved."))


def show_form(file: WorkFile) -> None:
    with st.form(f"edit {file.name}", border=False):
        work = _Fields("works", file.cells, "work")
        work.text("description", tr("What is to be done"))
        with st.container(horizontal=True):
            work.text("address", tr("Address"))
            work.text("town", tr("Town"))
        with st.container(horizontal=True):
            work.day("deadline", tr("Deadline"))
            work.day("materials_date", tr("Materials from"))
            work.text("importance", tr("Importance"), tr("1 is the highest; 3 if empty."))
        with st.container(horizontal=True):
            work.text("contact", tr("Contact"))
            work.text("notes", tr("Notes"))
        phases = {outage_of(row)[1]: _ask_phase(row) for row in file.rows.get("phases") or [dict(file.cells)]}
        st.caption(tr("A new address or town takes the place of the work's coordinates."))
        is_sent = st.form_submit_button(tr("Save"), type="primary", disabled=progress.is_running())
    phases = {number: cells for number, cells in phases.items() if cells}
    if is_sent and not (work.changed or phases):
        close_dialog()
    if is_sent and attempt(lambda: replan_after(edit_work(state.workspace(), file.name, work.changed, phases))):
        close_dialog()


def _ask_phase(row: Cells) -> Cells:
    number = outage_of(row)[1]
    fields = _Fields("phases", row, f"phase {number}")
    is_estimate = bool(row.get("estimated_hours")) and not row.get("hours")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        about = tr("Hours on site, of all the phase's teams together.")
        fields.text("estimated_hours" if is_estimate else "hours", tr("Phase {phase}: hours", phase=number), about)
        if not is_estimate:
            fields.text("teams", tr("Teams at once"))
            fields.day("fixed_date", tr("Fixed date"))
            about = tr("morning, afternoon, a start time (14:00) or a window for the start (09:00-11:00).")
            fields.text("shift", tr("Time of day"), about)
    return fields.changed


class _Fields:
    """Draws fields for one row's cells, and gathers those that are `changed`, in their clean form."""

    def __init__(self, table: str, cells: Cells, key: str) -> None:
        self.columns = TABLES["works"].offered | TABLES[table].offered
        self.cells = cells
        self.key = f"edit {key} {hash(tuple(cells.items()))}"
        self.changed: dict[str, str] = {}

    def text(self, column: str, label: str, about: str | None = None) -> None:
        stored = self.cells.get(column, "")
        declared = self.columns.get(column)
        shown = stored
        if declared and declared.kind == "hours" and language() == "pt_BR":
            shown = stored.replace(".", ",")
        elif declared and stored in declared.choices:
            shown = declared.choice_heading(stored, language())
        typed = st.text_input(label, shown, key=f"{self.key} {column}", help=about)
        if typed != shown:
            self.changed[column] = typed_in(declared, typed, language())

    def day(self, column: str, label: str) -> None:
        """A time of day stays with its date."""
        stored, _, time = self.cells.get(column, "").partition(" ")
        shown = None
        with suppress(ValueError):
            shown = date.fromisoformat(stored)
        limits = min(shown or date.max, date(2000, 1, 1)), date(2100, 12, 31)
        chosen = st.date_input(label, shown, *limits, key=f"{self.key} {column}", format=date_format())
        if chosen != shown:
            self.changed[column] = f"{chosen} {time}".strip() if chosen else ""
