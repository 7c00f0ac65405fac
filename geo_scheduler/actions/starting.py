"""The guided start of a project. Its files and its answers are kept with the project, so it can be taken up again."""

import hashlib
import shutil
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import PureWindowsPath

from geo_scheduler.model import Fault, Record, Table, Tables, Text, refusal
from geo_scheduler.tables import faults_of
from geo_scheduler.tables.editing import with_settings
from geo_scheduler.tables.merging import merged
from geo_scheduler.tables.reading.cleaning import ReadingReport
from geo_scheduler.tables.reading.sources import Sources, with_shapefiles_whole
from geo_scheduler.tables.schema import TABLES, flatten
from geo_scheduler.tables.schema.tables import LOCATION
from geo_scheduler.workspace import Workspace, projects
from geo_scheduler.workspace.database import dumps, read_parts, write_parts
from geo_scheduler.workspace.inputs import tables_parts

from .project import replace_project
from .road_uploads import with_known_roads
from .uploading import Answers, Upload, read_upload
from .working_day import WorkingDay, save_day

KEY = "start.progress"
FILES = "start upload"  # the owner of the uploaded files
STEPS = ("sheet", "columns", "cells", "teams", "hours", "roads", "sites", "schedule")


@dataclass
class Start:
    """How far a start has come. `taken` is a key to what the files last put in the project, in the tables `brought`."""

    step: str = "columns"
    answers: Answers = field(default_factory=Answers)
    files_key: str = ""
    taken: str = ""
    brought: list[str] = field(default_factory=list)

    def save(self, workspace: Workspace) -> None:
        workspace.remember(KEY, {**vars(self), "answers": self.answers.to_json()})


def start_of(workspace: Workspace) -> Start | None:
    """Return the start of a project that was begun in this way, finished or not."""
    stored = workspace.recall(KEY)
    return Start(**{**stored, "answers": Answers.from_json(stored["answers"])}) if stored else None


def is_unfinished(workspace: Workspace) -> bool:
    return workspace.recall(KEY) is not None and workspace.published() is None


def is_empty(workspace: Workspace) -> bool:
    return not (any(workspace.rows(name) for name in ("works", "teams", "bases")) or workspace.schedules(1))


def begin(home: Workspace, shown: Workspace, files: Mapping[str, bytes]) -> Workspace:
    """Begin a project from these files, and return it. It is a new one, unless that on the screen is empty."""
    _require_readable(files)
    name = PureWindowsPath(next(iter(files))).stem
    is_usable = is_empty(shown) and not start_of(shown)
    workspace = shown if is_usable else projects.add_project(home, Tables(settings={"name": _free_name(home, name)}))
    use_files(workspace, files)
    return workspace


def _require_readable(files: Mapping[str, bytes]) -> None:
    """A file that cannot even be opened is refused at once, so that no project is left behind for it."""
    sources = Sources(ReadingReport())
    for name, content in with_shapefiles_whole(files).items():
        sources.add(name, content)


def _free_name(home: Workspace, name: str) -> str:
    taken = {projects.name_of(project) for project in projects.all_projects(home)}
    return next(one for one in (name, *(f"{name} ({n + 2})" for n in range(len(taken)))) if one not in taken)


def use_files(workspace: Workspace, files: Mapping[str, bytes]) -> None:
    """Go on from these files in place of any earlier ones. What the headings mean still holds; mends do not."""
    _require_readable(files)
    earlier = start_of(workspace) or Start()
    with workspace.transaction(write=True) as db:
        write_parts(db, FILES, files)
    key = _key({name: hashlib.sha256(content).hexdigest() for name, content in files.items()})
    answers = earlier.answers if key == earlier.files_key else Answers(earlier.answers.meanings)
    replace(earlier, step="columns", answers=answers, files_key=key).save(workspace)


def files_of(workspace: Workspace) -> dict[str, bytes]:
    with workspace.transaction() as db:
        return read_parts(db, FILES)


def forget_files(workspace: Workspace) -> None:
    with workspace.transaction(write=True) as db:
        write_parts(db, FILES, {})


def give_up(home: Workspace, workspace: Workspace) -> None:
    """Delete a project whose start was never finished. The home is only emptied."""
    _require_unfinished(workspace)
    if workspace.path == home.path:
        replace_project(workspace, Tables())
        forget_files(workspace)
        workspace.remember(KEY, None)
    elif workspace.path in projects.project_files(home).values():
        projects.choose_project(home, home.path)
        shutil.rmtree(workspace.path.parent)


def _require_unfinished(workspace: Workspace) -> None:
    if not is_unfinished(workspace):
        raise refusal(Text("This project's schedule has been published."), Text("Import files under Data instead."))


def read_files(workspace: Workspace, answers: Answers) -> Upload:
    """The project so far is these same files, so all that it has to say of them is how long a day is."""
    day = Tables(settings={"calendar": workspace.tables().settings.get("calendar", {})})
    upload = read_upload(files_of(workspace), answers, day)
    notes = (_said_for_the_start(note) for note in upload.tables.notes)
    return replace(upload, tables=replace(upload.tables, notes=tuple(notes)))


def _said_for_the_start(note: str) -> str:
    if isinstance(note, Text) and "calendar.day_hours" in note.template:
        return Text("Where the sheet says a day, that is one team's working day, which you confirm under Hours.")
    return note


def confirm_day(workspace: Workspace, start: Start, day: WorkingDay) -> None:
    """Save the working day. Works that the sheet gave in days get the hours of such a day."""
    before = as_a_project(read_files(workspace, start.answers))
    save_day(workspace, day)
    after = as_a_project(read_files(workspace, start.answers))
    if after.tables != before.tables:
        workspace.update(lambda tables: merged(tables, after, since=before, overrule=False))
        start.taken = _key(tables_parts(after))
        start.save(workspace)


def as_a_project(upload: Upload) -> Tables:
    """Return an upload's tables as a new project would have them. With no deadline column, all is backlog."""
    works = upload.tables.tables.get("works")
    if works is None or "deadline" in works.columns:
        return upload.tables
    rows = tuple({**row, "deadline": ""} for row in works.rows)
    undated = replace(works, columns=(*works.columns, "deadline"), rows=rows)
    return replace(upload.tables, tables={**upload.tables.tables, "works": undated})


def own_faults(upload: Upload) -> list[Fault]:
    """Return what checking finds in an upload by itself, but for the teams and bases, which can be typed later."""
    tables = as_a_project(upload)
    if not tables.rows("works"):
        cure = Text("Say which sheet holds it, or choose another file.")
        return [] if upload.faults else [Fault("", None, "", Text("No list of works was found."), cure)]
    typed_later = {name for name in ("teams", "bases") if not tables.rows(name)}
    for name in typed_later:
        tables = tables.without(name)
    return [
        fault for fault in faults_of(replace(tables, record=Record()), strict=True) if fault.file not in typed_later
    ]


def take_works(workspace: Workspace, start: Start, upload: Upload) -> None:
    """Put what the files hold in the project, in place of what they put there before. What was typed stays."""
    read = as_a_project(upload)
    if (key := _key(tables_parts(read))) == start.taken:
        return
    _require_unfinished(workspace)
    tables = before = workspace.tables()
    read = with_known_roads(read, workspace.path, before)
    for name in start.brought:
        tables = tables.without(name)
    brought = {name: table for name, table in read.tables.items() if table.rows and name in TABLES}
    tables = with_settings(replace(tables, tables={**tables.tables, **brought}, record=None), flatten(read.settings))
    if "corrections" not in brought and tables.rows("corrections"):
        moved = {site for site, _ in _places(before) - _places(tables)}
        tables = tables.with_rows(
            "corrections", (row for row in tables.rows("corrections") if row["site"] not in moved)
        )
    replace_project(workspace, tables)
    start.taken, start.brought = key, list(brought)
    start.save(workspace)


def _places(tables: Tables) -> set[tuple[str, tuple[str, ...]]]:
    rows = tables.tables.get("works", Table()).rows
    return {(row.get("work", ""), tuple(row.get(column.name, "") for column in LOCATION)) for row in rows}


def _key(content: object) -> str:
    return hashlib.sha256(dumps(content).encode()).hexdigest()
