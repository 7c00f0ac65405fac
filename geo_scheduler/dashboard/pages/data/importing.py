"""Importing the office's files: their columns, their faulty cells, and a preview before anything is saved."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import streamlit as st

from geo_scheduler.actions import importing, starting
from geo_scheduler.actions.intake import Imported, Intake, Options
from geo_scheduler.actions.mending import Marking
from geo_scheduler.actions.returning import Answer, question
from geo_scheduler.actions.road_uploads import with_known_roads
from geo_scheduler.actions.uploading import Answers, Upload, read_upload
from geo_scheduler.exports import template_workbook
from geo_scheduler.model import Fault, InputError, Tables, Text
from geo_scheduler.tables.editing import changes_between
from geo_scheduler.tables.words import listed
from geo_scheduler.workspace import ConflictError
from geo_scheduler.workspace.inputs import differences

from ... import state
from ...notices import shows_the_example
from ...summary import show_questions
from ...widgets import attempt, show_faults
from ...words import language, md, tr
from . import new_project
from .columns import Asking, ask_columns, ask_habits
from .marks import ask_mends, show_answered
from .preview import change_counts, change_details
from .shared import ask_files, bottom_bar, fault_table, show_notes

ROUND, ANSWERS, PREVIEWED, READ = "data.round", "data.answers", "data.previewed", "data.read"


def show() -> None:
    _offer_undo()
    show_questions(importing.questions(state.workspace()))
    turn = st.session_state.setdefault(ROUND, 0)  # a new round empties the widgets
    field, others = st.columns([3, 2], gap="large")
    with field:
        uploads = ask_files(tr("Your spreadsheet, or a CSV file for each table"), f"upload {turn}")
    if not uploads:
        with others:
            _offer_others()
        return
    files = dict(uploads.values())
    if starting.is_empty(state.workspace()):
        attempt(lambda: new_project.begin_with(files))
        return
    if st.session_state.get(ANSWERS, (None,))[0] != list(uploads):
        st.session_state[ANSWERS] = list(uploads), Answers()
    answers = st.session_state[ANSWERS][1]
    upload = _read(files, answers, f"{list(uploads)} {answers} {state.key()}")
    with others:
        way = _ask_way(upload.tables, state.tables())
    if way == "anew":
        st.caption(tr("This project stays as it is, and the sidebar switches between the two."))
        if st.button(tr("Start a new project with these files"), type="primary"):
            attempt(lambda: new_project.begin_with(files))
    else:
        _confirm(
            Asking(upload, answers, lambda: None), Options(whole_list=way == "whole", still_listed=upload.left_out)
        )


def _offer_others() -> None:
    st.markdown(tr("An import adds to this project, and updates it."))
    with st.container(horizontal=True):
        new_project.offer_start()
        new_project.offer_examples()
        blank = partial(template_workbook, language())
        st.download_button(
            tr("Download an empty template"), blank, "template.xlsx", icon=":material/download:", on_click="ignore"
        )


def _read(files: dict[str, bytes], answers: Answers, key: str) -> Upload:
    if st.session_state.get(READ, (None,))[0] != key:
        upload = read_upload(files, answers, state.tables())
        tables = with_known_roads(upload.tables, state.workspace().path, state.tables())
        st.session_state[READ] = key, replace(upload, tables=tables)
    read: Upload = st.session_state[READ][1]
    return read


def _ask_way(read: Tables, current: Tables) -> str:
    ours, theirs = ({row.get("work") for row in tables.rows("works")} for tables in (current, read))
    is_whole = all(read.rows(name) for name in ("works", "teams", "bases"))
    is_another = bool(theirs) and not ours & theirs and (is_whole or shows_the_example())
    choices = {
        "add": tr("Add and update: keep all that the files lack"),
        "whole": tr("This is the whole list: close the open works that it lacks"),
        "anew": tr("Start a new project: this one stays as it is"),
    }
    return str(st.radio(tr("With these files"), choices, 2 if is_another else 0, choices.__getitem__))


def _confirm(asking: Asking, options: Options) -> None:
    """Ask about the columns, then about the cells, and then show what the import would change."""
    upload = asking.upload
    ask_habits(asking)
    columns = [column for sheet in upload.sheets for column in sheet.columns]
    has_news = any(column.guess for column in columns) or not all(sheet.table for sheet in upload.sheets)
    with st.expander(tr("What your sheets and columns mean"), has_news or bool(asking.answers.meanings)):
        st.caption(tr("What you choose here is remembered for the next import."))
        ask_columns(asking)
    if upload.is_ambiguous:
        st.warning(tr("Answer the question above, since the file can be read in two ways."), icon=":material/help:")
        return
    try:
        intake = importing.preview(state.workspace(), upload.tables, options)
    except InputError as error:
        show_faults([*upload.faults, *error.faults])
        return
    marking = Marking(upload, importing.faults_brought(intake), asking.answers, state.tables(), state.today())
    show_answered(asking)
    if marking.marks:
        st.subheader(tr("Cells to mend"), anchor=False)
        if ask_mends(asking, marking.marks, lambda: st.form_submit_button(tr("Mend these cells"), type="primary")):
            st.rerun()
    if upload.faults:
        show_notes(upload.tables.notes)
        words = tr("Not everything could be read. Answer above, or mend the file and upload it again.")
        st.error(words, icon=":material/error:")
        fault_table(marking.others)
        return
    _show_mendable(marking.others)
    attempt(lambda: _preview_merging(upload.tables, options, intake, is_sound=not (marking.marks or marking.others)))


def _show_mendable(faults: Sequence[Fault]) -> None:
    if faults:
        st.warning(
            tr("You can import this and mend these faults here, or mend the file first."), icon=":material/warning:"
        )
        fault_table(faults)


def _preview_merging(read: Tables, options: Options, intake: Intake, *, is_sound: bool) -> None:
    workspace = state.workspace()
    options = replace(options, answers=_ask_returning(intake), renamed=_ask_renamed(intake))
    if options.answers or options.renamed:
        intake = importing.preview(workspace, read, options)
    outcome = intake.outcome()
    show_notes([*read.account, *outcome.notes])
    _name_the_closed(outcome)
    if _preview(intake.after) or outcome.asked or options.answers:
        _offer_import(
            intake.after, outcome, lambda: importing.take_in(workspace, read, options, despite_faults=True), is_sound
        )
    else:
        st.info(tr("This is the same as what the project has."), icon=":material/info:")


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


def _preview(tables: Tables) -> bool:
    """Show what would change, and return whether anything would."""
    if changes := list(changes_between(state.tables(), tables)):
        st.subheader(tr("What would change"), anchor=False)
        change_counts(changes)
        change_details(changes)
    return bool(changes)


def _offer_import(tables: Tables, outcome: Imported, make: Callable[[], object], is_sound: bool) -> None:
    """Make the changes if asked, provided that what they replace is still what was shown."""
    current = state.tables()
    previewed, st.session_state[PREVIEWED] = st.session_state.get(PREVIEWED, current), current

    def save() -> None:
        if unseen := set(differences(previewed, current)) & set(differences(current, tables)):
            raise ConflictError(sorted(unseen))
        make()

    counts = {"added": len(outcome.added), "updated": len(outcome.updated), "closed": len(outcome.closed)}
    with bottom_bar():
        pressed = st.button(tr("Import"), type="primary") if is_sound else st.button(tr("Import without mending"))
        st.caption(tr("Works to add: {added}. To update: {updated}. To close: {closed}.", **counts))
    if pressed and attempt(save, Text("Imported.")):
        st.session_state[ROUND] += 1
        for key in (PREVIEWED, READ):
            del st.session_state[key]
        st.rerun()


def _offer_undo() -> None:
    workspace = state.workspace()
    is_asked = importing.can_undo(workspace) and st.button(tr("Undo the last import"), icon=":material/undo:")
    if is_asked and attempt(lambda: importing.undo_import(workspace), Text("The import was undone.")):
        st.rerun()
