"""Starting from an upload, the template or an example, with a preview before anything is saved."""

from dataclasses import replace
from functools import partial
from pathlib import PureWindowsPath

import streamlit as st

from geo_scheduler.examples import EXAMPLES, example_tables
from geo_scheduler.exports import template_workbook
from geo_scheduler.model import Tables, Text
from geo_scheduler.tables.editing import changes_between, imported, with_settings
from geo_scheduler.tables.reading.reader import Reading, read_files
from geo_scheduler.tables.reading.sources import SUFFIXES
from geo_scheduler.tables.schema import flatten
from geo_scheduler.workspace import ConflictError
from geo_scheduler.workspace.inputs import differences

from ... import state
from ...widgets import attempt
from ...words import language, tr
from .mapping import Answers, ask_habits, ask_meanings
from .preview import change_counts, change_details
from .roads import ROAD_FILE, road_files
from .shared import fault_table, show_notes

ROUND, ANSWERS, PREVIEWED, UNDO = "data.round", "data.answers", "data.previewed", "data.undo"


def show() -> None:
    _offer_undo()
    turn = st.session_state.setdefault(ROUND, 0)  # a new round empties the widgets
    upload, others = st.columns([3, 2], gap="large")
    kinds = [*SUFFIXES, ".zip"]
    files = upload.file_uploader(tr("Your spreadsheet, or a CSV file for each table"), kinds, True, f"upload {turn}")
    with others:
        example = st.selectbox(
            tr("Or start from an example"), EXAMPLES, None, key=f"example {turn}", placeholder="", disabled=bool(files)
        )
        blank = partial(template_workbook, language())
        st.download_button(
            tr("Download an empty template"), blank, "template.xlsx", icon=":material/download:", on_click="ignore"
        )
    if files:
        identity = [file.file_id for file in files]
        if st.session_state.get(ANSWERS, (None,))[0] != identity:
            st.session_state[ANSWERS] = identity, Answers()
        _preview_files({file.name: file.getvalue() for file in files}, st.session_state[ANSWERS][1])
    elif example:
        tables = example_tables(example)
        _preview(_with_headers(tables, list(map(dict, state.tables().rows("headers")))), tr("Start from this example"))


def _with_headers(tables: Tables, rows: list[dict[str, str]]) -> Tables:
    return tables.with_rows("headers", rows) if rows else tables


def _preview_files(files: dict[str, bytes], answers: Answers) -> None:
    current = state.tables()
    headers = answers.header_rows(current)
    reading = read_files(files, headers=headers, habits=answers.habits)
    ask_habits(reading, answers)
    ask_meanings(reading, answers)
    read = with_known_roads(reading.tables, current)
    tables = imported(Tables(folder=current.folder) if _starts_anew(reading, current) else current, read)
    tables = _with_headers(tables, answers.header_rows(tables.adding("headers", headers)))
    show_notes(tables.notes)
    if faults := reading.all_faults(tables):
        if reading.report.faults:
            st.error(
                tr("Not everything could be read. Answer above, or mend the file and upload it again."),
                icon=":material/error:",
            )
        else:
            st.warning(
                tr("You can import this and mend these faults here, or mend the file first."), icon=":material/warning:"
            )
        fault_table(faults)
    if not reading.report.faults:
        _preview(tables, tr("Import"))


def _starts_anew(reading: Reading, current: Tables) -> bool:
    if not any(table.rows for table in current.tables.values()):
        return False
    ours, theirs = ({row.get("work") for row in tables.rows("works")} for tables in (current, reading.tables))
    whole = all(reading.tables.rows(name) for name in ("works", "teams", "bases"))
    choices = {
        False: tr("Update this project: keep its other tables"),
        True: tr("Start a new project: drop the other tables and the settings"),
    }
    return bool(
        st.radio(
            tr("With these files"), choices, int(whole and not ours & theirs), choices.__getitem__, horizontal=True
        )
    )


def with_known_roads(read: Tables, current: Tables) -> Tables:
    """Let uploaded settings name only a road file of this project, never any other file on the server."""
    if not (given := flatten(read.settings).get(ROAD_FILE)):
        return read
    name, own = PureWindowsPath(given).name, flatten(current.settings).get(ROAD_FILE, "")
    if name == PureWindowsPath(own).name or name in road_files():
        return with_settings(read, {ROAD_FILE: own if name == PureWindowsPath(own).name else name})
    note = Text("The road file {file} is not here. Upload it under Roads.", file=name)
    return replace(with_settings(read, {ROAD_FILE: None}), notes=(*read.notes, note))


def _preview(tables: Tables, action: str) -> None:
    """Show the changes, and make them if asked, provided that what they replace is still what was shown."""
    current = state.tables()
    previewed, st.session_state[PREVIEWED] = st.session_state.get(PREVIEWED, current), current
    if not (changes := list(changes_between(current, tables))):
        st.info(tr("This is the same as what the project has."), icon=":material/info:")
        return
    top = st.container(horizontal=True, vertical_alignment="center")
    top.subheader(tr("What would change"), anchor=False)
    change_counts(changes)
    change_details(changes)

    def save() -> None:
        if unseen := set(differences(previewed, current)) & set(differences(current, tables)):
            raise ConflictError(sorted(unseen))
        st.session_state[UNDO] = current, state.workspace().save(tables, based_on=current)

    if top.button(action, type="primary") and attempt(save, Text("Imported.")):
        st.session_state[ROUND] += 1
        del st.session_state[PREVIEWED]
        st.rerun()


def _offer_undo() -> None:
    if UNDO in st.session_state and st.button(tr("Undo the last import"), icon=":material/undo:"):
        before, after = st.session_state.pop(UNDO)
        if attempt(lambda: state.workspace().save(before, based_on=after), Text("The import was undone.")):
            st.rerun()
