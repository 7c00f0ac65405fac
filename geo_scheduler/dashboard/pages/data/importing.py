"""Starting from an upload, the template or an example, with a preview before anything is saved."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import PureWindowsPath

import streamlit as st

from geo_scheduler.actions import importing
from geo_scheduler.actions.intake import Imported, Intake, Options
from geo_scheduler.actions.project import start_anew
from geo_scheduler.actions.returning import Answer, question
from geo_scheduler.examples import EXAMPLES, example_tables
from geo_scheduler.exports import template_workbook
from geo_scheduler.model import Fault, InputError, Tables, Text
from geo_scheduler.tables.editing import changes_between, with_settings
from geo_scheduler.tables.reading.reader import Reading, read_files
from geo_scheduler.tables.reading.sources import SUFFIXES
from geo_scheduler.tables.schema import flatten
from geo_scheduler.tables.words import listed
from geo_scheduler.workspace import ConflictError
from geo_scheduler.workspace.inputs import differences

from ... import state
from ...summary import show_questions
from ...widgets import attempt, show_faults
from ...words import language, md, tr
from .mapping import Answers, ask_habits, ask_meanings
from .preview import change_counts, change_details
from .roads import ROAD_FILE, road_files
from .shared import fault_table, show_notes

ROUND, ANSWERS, PREVIEWED = "data.round", "data.answers", "data.previewed"


def show() -> None:
    _offer_undo()
    show_questions(importing.questions(state.workspace()))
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
        tables = _with_headers(tables, list(map(dict, state.tables().rows("headers"))))
        _preview(tables, tr("Start from this example"), lambda: start_anew(state.workspace(), tables))


def _with_headers(tables: Tables, rows: list[dict[str, str]]) -> Tables:
    return tables.with_rows("headers", rows) if rows else tables


def _preview_files(files: dict[str, bytes], answers: Answers) -> None:
    current = state.tables()
    headers = answers.header_rows(current)
    reading = read_files(files, headers=headers, habits=answers.habits)
    ask_habits(reading, answers)
    ask_meanings(reading, answers)
    read = with_known_roads(reading.tables, current)
    read = _with_headers(replace(read, folder=current.folder), answers.header_rows(read.adding("headers", headers)))
    way = _ask_way(reading, current)
    if reading.report.faults:
        show_notes(read.notes)
        words = tr("Not everything could be read. Answer above, or mend the file and upload it again.")
        st.error(words, icon=":material/error:")
        fault_table(reading.all_faults(read) if way == "anew" else reading.report.faults)
    elif way == "anew":
        show_notes(read.notes)
        _show_mendable(reading.all_faults(read))
        _preview(read, tr("Import"), lambda: start_anew(state.workspace(), read))
    else:
        try:
            _preview_merging(read, Options(whole_list=way == "whole"))
        except InputError as error:
            show_faults(error.faults)


def _ask_way(reading: Reading, current: Tables) -> str:
    if not any(table.rows for table in current.tables.values()):
        return "anew"
    ours, theirs = ({row.get("work") for row in tables.rows("works")} for tables in (current, reading.tables))
    is_another = all(reading.tables.rows(name) for name in ("works", "teams", "bases")) and not ours & theirs
    choices = {
        "add": tr("Add and update: keep all that the files lack"),
        "whole": tr("This is the whole list: close the open works that it lacks"),
        "anew": tr("Start a new project: keep this one as a separate file"),
    }
    return str(st.radio(tr("With these files"), choices, 2 if is_another else 0, choices.__getitem__))


def _show_mendable(faults: Sequence[Fault]) -> None:
    if faults:
        st.warning(
            tr("You can import this and mend these faults here, or mend the file first."), icon=":material/warning:"
        )
        fault_table(faults)


def _preview_merging(read: Tables, options: Options) -> None:
    workspace = state.workspace()
    intake = importing.preview(workspace, read, options)
    options = replace(options, answers=_ask_returning(intake), renamed=_ask_renamed(intake))
    if options.answers or options.renamed:
        intake = importing.preview(workspace, read, options)
    outcome = intake.outcome()
    show_notes(outcome.notes)
    _name_the_closed(outcome)
    _show_mendable(importing.faults_brought(intake))
    _preview(
        intake.after,
        tr("Import"),
        lambda: importing.take_in(workspace, read, options, despite_faults=True),
        has_news=bool(outcome.asked or options.answers),
    )


def _ask_returning(intake: Intake) -> dict[str, Answer]:
    choices: dict[Answer, str] = {"new": tr("It is a new job"), "same": tr("It is the same job")}
    answers = {}
    for name, (earlier, _) in intake.questions.items():
        words = md(question(name, earlier.finished))
        if answer := st.radio(words, list(choices), None, choices.__getitem__, f"returning {name}", horizontal=True):
            answers[name] = answer
    return answers


def _ask_renamed(intake: Intake) -> dict[str, str]:
    outcome = intake.outcome()
    likely = intake.likely_renamings(outcome.added, outcome.closed).items()
    return {old: new for old, new in likely if st.checkbox(md(Text("{new} is {old}, renamed", old=old, new=new)))}


def _name_the_closed(outcome: Imported) -> None:
    if outcome.closed:
        words = Text("Not on this list, and so to be closed: {works}.", works=listed(outcome.closed, 200))
        st.warning(md(words), icon=":material/playlist_remove:")
    if outcome.reopened:
        st.info(md(Text("To be open again: {works}.", works=listed(outcome.reopened, 200))))


def with_known_roads(read: Tables, current: Tables) -> Tables:
    """Let uploaded settings name only a road file of this project, never any other file on the server."""
    if not (given := flatten(read.settings).get(ROAD_FILE)):
        return read
    name, own = PureWindowsPath(given).name, flatten(current.settings).get(ROAD_FILE, "")
    if name == PureWindowsPath(own).name or name in road_files():
        return with_settings(read, {ROAD_FILE: own if name == PureWindowsPath(own).name else name})
    note = Text("The road file {file} is not here. Upload it under Roads.", file=name)
    return replace(with_settings(read, {ROAD_FILE: None}), notes=(*read.notes, note))


def _preview(tables: Tables, action: str, make: Callable[[], object], *, has_news: bool = False) -> None:
    """Show the changes, and make them if asked, provided that what they replace is still what was shown."""
    current = state.tables()
    previewed, st.session_state[PREVIEWED] = st.session_state.get(PREVIEWED, current), current
    changes = list(changes_between(current, tables))
    if not changes and not has_news:
        st.info(tr("This is the same as what the project has."), icon=":material/info:")
        return
    top = st.container(horizontal=True, vertical_alignment="center")
    top.subheader(tr("What would change"), anchor=False)
    change_counts(changes)
    change_details(changes)

    def save() -> None:
        if unseen := set(differences(previewed, current)) & set(differences(current, tables)):
            raise ConflictError(sorted(unseen))
        make()

    if top.button(action, type="primary") and attempt(save, Text("Imported.")):
        st.session_state[ROUND] += 1
        del st.session_state[PREVIEWED]
        st.rerun()


def _offer_undo() -> None:
    workspace = state.workspace()
    is_asked = importing.can_undo(workspace) and st.button(tr("Undo the last import"), icon=":material/undo:")
    if is_asked and attempt(lambda: importing.undo_import(workspace), Text("The import was undone.")):
        st.rerun()
