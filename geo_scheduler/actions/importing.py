"""Taking the office's files into a workspace. An import adds and updates, and never deletes a work or its past."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Any

from geo_scheduler.model import Fault, InputError, Table, Tables, Text, refusal
from geo_scheduler.tables import build_problem, faults_of
from geo_scheduler.tables.checking.links import link_faults
from geo_scheduler.tables.checking.problem import in_order, report_of
from geo_scheduler.tables.checking.rows import Report, rows_of
from geo_scheduler.tables.guessing.sheets import sheets_of
from geo_scheduler.tables.merging import keyed, merged, without_rows
from geo_scheduler.tables.reading.reader import Reading, read_paths
from geo_scheduler.tables.schema import TABLES, flatten
from geo_scheduler.workspace import ConflictError, Workspace, archive, register, reports, schedules
from geo_scheduler.workspace.database import copy_parts, hashes_of, new_file, read_parts, recall, remember, write_parts
from geo_scheduler.workspace.entries import take_over_project
from geo_scheduler.workspace.inputs import differences, tables_from, tables_parts
from geo_scheduler.workspace.session import INPUT, Session

from . import office_habits
from .intake import SENT, Imported, Intake, Options
from .office_habits import IN_MINUTES, JOINT_HOURS, OF_EACH, UNIT
from .returning import QUESTIONS, Answer, job_of, question

UNDO = "import.undo"  # the statuses and listings before the last import, and the reports that it brought
BEFORE, AFTER = "before import", "after import"  # owners of the tables
FOLLOWED = "imported"  # the owner of the tables as the followed files last had them
ATTEMPTS = 5


def import_files(path: Path, files: Sequence[Path | Tables], options: Options) -> Imported:
    """Read files and take them in, making the workspace if there is none. Bad input leaves nothing behind.

    With no files, the options' answers are to the questions that earlier imports left.
    """
    if path.exists() or not files:
        workspace = Workspace(path)
        return take_in(workspace, _read(workspace, files), options) if files else answer(workspace, options.answers)
    with new_file(path) as staged:
        staged.unlink()
        workspace = Workspace.create(staged, Tables())
        return take_in(workspace, _read(workspace, files), options)


def _read(workspace: Workspace, given: Sequence[Path | Tables]) -> Tables:
    """Read files with what the workspace remembers of this office's headings, dates, teams and working day."""
    files = [file for file in given if isinstance(file, Path)]
    if len(files) < len(given):
        if len(given) > 1 or not isinstance(given[0], Tables):
            raise TypeError("give files, or one Tables")
        return replace(given[0], record=None, renamed=())
    with workspace.session() as session:
        project = session.tables(light=True)
    habits = {key: str(value) for key, value in flatten(project.settings).items() if key.startswith("files.")}
    reading = read_paths(files, headers=project.rows("headers"), habits=habits, project=project)
    if reading.report.faults:
        raise InputError(in_order(reading.report.faults))
    if not reading.tables.tables and not reading.tables.settings:
        raise refusal(Text("No table was found in {files}.", files=", ".join(map(str, files))), Text("Check the name."))
    return _as_the_office_means(reading, project)


def _as_the_office_means(reading: Reading, project: Tables) -> Tables:
    """Apply what was answered on the dashboard about this office's list."""
    headers = [*reading.tables.rows("headers"), *project.rows("headers")]
    if not headers:
        return reading.tables
    sheets = sheets_of(reading, headers)
    tables = office_habits.with_notes_apart(reading.tables, sheets)
    habits = office_habits.remembered(tables, headers)
    if habits.get(UNIT) == IN_MINUTES:
        tables = office_habits.from_minutes(tables, sheets)
    return office_habits.added_over_teams(tables, project) if habits.get(JOINT_HOURS) == OF_EACH else tables


def preview(workspace: Workspace, files: Tables, options: Options) -> Intake:
    with workspace.session() as session:
        return Intake(session, files, options)


def faults_brought(intake: Intake) -> list[Fault]:
    """Return the faults in the files' own rows, and those that they cause elsewhere.

    Faults that the workspace had already do not stand in the way, nor does a table that is still to come.
    """
    archived = {name for name, entry in intake.reported.items() if entry.archived}
    after, report = intake.after, Report()
    if "progress" in after.tables:
        for row in rows_of(after, "progress", report):
            report_of(row)
        progress = after.tables["progress"]
        wanted = [row.get("work") not in archived for row in progress.rows]
        after = replace(after, tables={**after.tables, "progress": progress.only("progress", wanted)})
    faults = [*report.faults, *faults_of(after, strict=True)]
    given = intake.files.tables.values()
    theirs = {source.file for table in given for source in (table, *table.origins) if source} - {""}
    own = [fault for fault in faults if fault.file in theirs and fault.row]
    if len(own) < len(faults):
        old = {fault.problem for fault in faults_of(intake.current)}
        own += [fault for fault in faults_of(after) if fault.problem not in old and not _is_to_come(fault, after)]
        if contradicted := _contradictions(after):
            old = {fault.problem for fault in _contradictions(intake.current)}
            own += [fault for fault in contradicted if fault.problem not in old]
    return in_order(own)


def _contradictions(tables: Tables) -> list[Fault]:
    """Links that cannot hold span several rows, and the one that is blamed need not be among the files'."""
    try:
        problem = build_problem(tables)
    except InputError:
        return []
    return link_faults(problem.works, problem.teams.values(), tables)


def _is_to_come(fault: Fault, tables: Tables) -> bool:
    return fault.file in TABLES and fault.file not in tables.tables


def take_in(workspace: Workspace, files: Tables, options: Options, *, despite_faults: bool = False) -> Imported:
    """Merge tables into a workspace, or raise `InputError` and change nothing.

    All the work is done before the workspace is locked, so that tablets are not kept waiting. Their
    reports go to the record and never stand in the way; if the tables change meanwhile, it starts again.
    """
    workspace = workspace.at(workspace.now())
    for _ in range(ATTEMPTS):
        intake = preview(workspace, files, options)
        if not despite_faults and (faults := faults_brought(intake)):
            raise InputError(faults)
        _require_asked(options.answers.keys() - intake.listed.keys())
        outcome = intake.outcome()
        with workspace.session(write=True) as session:
            if session.basis() == intake.basis:
                _carry_out(session, intake)
                break
    else:
        raise ConflictError(differences(intake.current, intake.after))
    with workspace.session(write=True) as session:
        session.archive_the_settled()
    return replace(outcome, read=files.account)


def _carry_out(session: Session, intake: Intake) -> None:
    db, signed = session.db, session.signed(intake.after, "import")
    earlier_parts, first_report = hashes_of(db, INPUT), reports.last_id(db) + 1
    for name in intake.new_jobs:
        session.set_aside(session.tables(light=True), name, signed)
    session.bring_back([entry.id for entry in intake.brought_back.values()])
    if intake.before.renamed:
        back = session.tables()
        session.write(replace(_with_back(intake, back), renamed=intake.before.renamed), "import")
    was = {name: entry.status for name, entry in register.in_the_tables(db).items()}
    copy_parts(db, INPUT, f"{BEFORE} next")
    session.write(replace(intake.after, renamed=()), "import", intake.statuses)
    said = {name: intake.words.get(name) for name in intake.listed if name not in intake.questions}
    listings = register.note_listing(db, said, intake.unlisted)
    for name, rows in intake.same_jobs.items():
        register.note_same_job(db, name, job_of(rows))
    _keep_questions(session, intake)
    remember(db, SENT, intake.sent())
    if intake.options.since is not None:
        write_parts(db, FOLLOWED, tables_parts(intake.files))
    new_reports = list(range(first_report, reports.last_id(db) + 1))
    if new_reports or listings or hashes_of(db, INPUT) != earlier_parts:  # else the last import stays the one to undo
        changed = {name: was[name] for name, status in intake.statuses.items() if was.get(name, status) != status}
        remember(db, UNDO, {"statuses": changed, "listings": listings, "reports": new_reports})
        copy_parts(db, f"{BEFORE} next", BEFORE)
        copy_parts(db, INPUT, AFTER)
    write_parts(db, f"{BEFORE} next", {})


def _with_back(intake: Intake, stored: Tables) -> Tables:
    """Return the tables with the renamings made, and with the works that have just been brought back."""
    names = intake.brought_back.keys() - intake.options.renamed.keys()
    return archive.with_works(intake.before, archive.rows_by_work(stored, names).items())


def _keep_questions(session: Session, intake: Intake) -> None:
    """A question stands until it is answered, or the list drops the name or says something else of it."""
    settled = {*intake.listed, *intake.unlisted} - set(intake.unchanged)
    if intake.options.whole_list and "works" in intake.files.tables:
        settled |= recall(session.db, QUESTIONS, {}).keys()
    waiting = {name: asked for name, asked in recall(session.db, QUESTIONS, {}).items() if name not in settled}
    for name, (earlier, rows) in intake.questions.items():
        waiting[name] = {"finished": earlier.finished and str(earlier.finished), "rows": rows}
    remember(session.db, QUESTIONS, waiting or None)


def questions(workspace: Workspace) -> dict[str, Text]:
    """Return what imports have asked and nobody has answered, by the name in doubt."""
    waiting: Mapping[str, Any] = workspace.recall(QUESTIONS, {})
    days = {name: asked["finished"] and date.fromisoformat(asked["finished"]) for name, asked in waiting.items()}
    return {name: question(name, day) for name, day in days.items()}


def answer(workspace: Workspace, answers: Mapping[str, Answer]) -> Imported:
    """Say whether names that came back are new jobs, and take in the rows that were waiting."""
    waiting = workspace.recall(QUESTIONS, {})
    _require_asked(answers.keys() - waiting.keys())
    files = archive.with_works(Tables(), ((name, waiting[name]["rows"]) for name in answers))
    return take_in(workspace, files, Options(answers=answers))


def _require_asked(unasked: Iterable[str]) -> None:
    if names := ", ".join(sorted(unasked)):
        raise refusal(Text("No import has asked about {works}.", works=names), Text("Check the name."))


def can_undo(workspace: Workspace) -> bool:
    return workspace.recall(UNDO) is not None


def undo_import(workspace: Workspace) -> None:
    """Take back the last import. What has been changed or reported since then stays.

    A work that it added is closed, and its reports are withdrawn by new entries: the record loses nothing.
    """
    with workspace.session(write=True) as session:
        db = session.db
        undo = recall(db, UNDO)
        if undo is None:
            raise refusal(Text("There is no import to undo."), Text("Import the earlier files instead."))
        if "copy" in undo:
            _bring_back_project(session, session.path.with_name(undo["copy"]), undo["basis"])
            return
        current = session.tables()
        before, after = (tables_from(read_parts(db, owner)) for owner in (BEFORE, AFTER))
        tables = _taken_back(current, replace(before, folder=current.folder), after)
        entries = register.in_the_tables(db)
        statuses = {name: status for name, status in undo["statuses"].items() if name in entries}
        session.write(tables, "undo", statuses)
        register.restore_listings(db, undo["listings"])
        session.bring_back(reports.withdraw(db, undo["reports"], session.signed(tables, "undo")))
        remember(db, UNDO, None)
        for owner in (BEFORE, AFTER):
            write_parts(db, owner, {})


def _bring_back_project(session: Session, copy: Path, basis: str) -> None:
    """Undo a project's taking the place of another, as earlier releases had it, if nothing of it would be lost."""
    if session.basis() != basis or schedules.published(session.db):
        problem = Text("The new project has been worked on since, so it stays.")
        raise refusal(problem, Text("The earlier project is kept whole in {file}.", file=str(copy)))
    take_over_project(session.db, copy)


def _taken_back(current: Tables, before: Tables, after: Tables) -> Tables:
    """Return the tables as they were, but for the cells that have changed again since the import."""
    blanked = {
        name: replace(table, columns=columns, rows=tuple(dict.fromkeys(columns, "") | dict(row) for row in table.rows))
        if (columns := tuple(dict.fromkeys([*table.columns, *after.tables.get(name, Table()).columns])))
        != table.columns
        and not TABLES[name].matrix
        else table
        for name, table in before.tables.items()
    }
    tables = merged(current, replace(before, tables=blanked), since=after, overrule=False)
    added = {row.get("work", "") for row in after.rows("works")} - {row.get("work", "") for row in before.rows("works")}
    for name in after.tables.keys() - {"progress", "travel", "proximity"}:
        tables = without_rows(tables, name, keyed(after, name, after).keys() - keyed(before, name, after).keys())
    untouched = [name for name in after.tables if current.tables.get(name) == after.tables[name]]
    exact = {name: before.tables[name] for name in untouched if name in before.tables}
    kept = {name: table for name, table in tables.tables.items() if name not in untouched or name in exact}
    return archive.without_works(replace(tables, tables=kept | exact), added)
