"""The first three steps: the sheet, its columns, and its cells."""

from collections.abc import Iterator
from functools import partial

import streamlit as st

from geo_scheduler.actions import starting
from geo_scheduler.actions.mending import Marking
from geo_scheduler.actions.starting import Start
from geo_scheduler.actions.uploading import Answers, Upload
from geo_scheduler.exports import template_workbook
from geo_scheduler.model import Tables, Text
from geo_scheduler.workspace.projects import all_projects, home, name_of

from ... import projects, state
from ...widgets import attempt, show_faults
from ...words import language, md, tr
from ..data.columns import Asking, ask_columns, ask_habits
from ..data.marks import ask_mends, show_answered
from ..data.new_project import begin_with
from ..data.shared import ask_files, show_notes
from .steps import ask, go_on, go_to, way_on

TURN = "start.turn"


def ask_first() -> None:
    """Ask for the sheet of a project that does not exist yet."""
    if files := _ask_sheet():
        attempt(lambda: begin_with(files))
    if not starting.is_empty(state.workspace()):
        st.caption(tr("This makes a separate project. The one that is open stays as it is."))
    for project in filter(starting.is_unfinished, all_projects(home())):
        words = Text("Go on with “{name}”", name=name_of(project) or project.path.stem)
        if st.button(md(words), f"go on with {project.path}", icon=":material/resume:"):
            projects.switch_to(project.path)
            st.rerun()


def ask_again(start: Start) -> None:
    if (files := _ask_sheet()) and attempt(lambda: starting.use_files(state.workspace(), files)):
        st.session_state[TURN] = st.session_state.get(TURN, 0) + 1
        st.rerun()
    names = ", ".join(starting.files_of(state.workspace()))
    if way_on(start, remark=Text("You gave {files}. Another file takes its place.", files=names)):
        go_on(start)


def _ask_sheet() -> dict[str, bytes]:
    advice = tr("Give the list just as your office keeps it. Its headings, titles and totals can stay as they are.")
    ask(tr("Start with your own works"), advice)
    field, about = st.columns([3, 2], gap="large")
    with field.container(key="sheet-drop"):
        uploads = ask_files(tr("Drop your spreadsheet here"), f"sheet {st.session_state.get(TURN, 0)}")
    with about:
        st.markdown(
            tr(
                "**It needs a row for each work**, with where it is and, if you have them, "
                "how long it takes and when it is due."
            )
        )
        st.markdown(
            tr("After that you type your base and your teams, and give a road map. Every step is kept as you go.")
        )
        blank = partial(template_workbook, language())
        words = tr("No list yet? Download a template")
        st.download_button(
            words, blank, "template.xlsx", type="tertiary", icon=":material/download:", on_click="ignore"
        )
    return dict(uploads.values())


def _asking(start: Start) -> tuple[Asking, Marking]:
    workspace = state.workspace()
    key = workspace.path, start.files_key, start.answers, state.tables().settings.get("calendar"), state.today()
    upload, marking = _read(repr(key), start.answers)
    return Asking(upload, start.answers, lambda: start.save(workspace)), marking


@st.cache_resource(max_entries=2, show_spinner=False)
def _read(key: str, _answers: Answers) -> tuple[Upload, Marking]:
    upload = starting.read_files(state.workspace(), _answers)
    return upload, Marking(upload, starting.own_faults(upload), _answers, Tables(), state.today())


def show_columns(start: Start) -> None:
    asking, marking = _asking(start)
    upload = asking.upload
    ask(tr("Are these your columns?"), tr("Change any that is wrong. Those kept as notes go with each work."))
    ask_habits(asking)
    if marking.others:
        show_faults(marking.others)
    if lacks := list(_lacks(upload)):
        st.warning("  \n".join(lacks), icon=":material/help:")
    ask_columns(asking)
    show_notes([*upload.tables.account, *upload.tables.notes])
    hindrance = ""
    if upload.is_ambiguous:
        hindrance = tr("Answer the question above, since the file can be read in two ways.")
    elif marking.others:
        hindrance = tr("Change the columns to clear this, or go back and give another file.")
    if way_on(start, tr("These are right"), hindrance=hindrance, remark=_warning(start)):
        if marking.marks or start.answers.mends or start.answers.left_out:
            go_on(start)
        _take(start, upload)


def _lacks(upload: Upload) -> Iterator[str]:
    """Say what follows from a column that most lists have, and this one seems not to."""
    if not upload.tables.rows("works"):
        return
    found = {column.column for sheet in upload.sheets if sheet.table in ("works", "phases") for column in sheet.columns}
    if not found & {"town", "address", "lat", "travel_hours"} and not upload.tables.rows("travel"):
        yield tr("No column says where the works are. Choose one, or you will have to place each on the map.")
    if not found & {"hours", "estimated_hours"}:
        yield tr("No column gives the hours of work. Choose one, or type them in the next step.")
    if "deadline" not in found:
        yield tr("No column gives a deadline, so no work can be late.")


def _warning(start: Start) -> str:
    return tr("If you change anything here, the works are read from the sheet again.") if start.taken else ""


def show_cells(start: Start) -> None:
    asking, marking = _asking(start)
    if marking.others or asking.upload.is_ambiguous:
        go_to(start, "columns")
    if not marking.marks:
        ask(tr("Every cell can be read"))
        show_answered(asking)
        if way_on(start, remark=_warning(start)):
            _take(start, asking.upload)
        return
    count = sum(len(mark.rows) for mark in marking.marks)
    advice = tr("Cells that say the same are mended together. The row numbers are those of your sheet.")
    ask(tr("Cells to mend: {count}", count=count), advice)
    show_answered(asking)
    if ask_mends(asking, marking.marks, lambda: way_on(start, tr("Mend and continue"), in_form=True)):
        asking, marking = _asking(start)
        if marking.marks or marking.others:
            st.rerun()
        _take(start, asking.upload)


def _take(start: Start, upload: Upload) -> None:
    if attempt(lambda: starting.take_works(state.workspace(), start, upload)):
        go_to(start, "teams")
