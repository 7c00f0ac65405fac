"""The projects that one server holds: the workspace that it was started on, and those begun from its dashboard.

Each is a whole workspace in a folder of its own, so that nothing of one can show in another.
"""

import os
import secrets
from collections.abc import Callable
from contextlib import suppress
from itertools import count
from pathlib import Path

from geo_scheduler.model import InputError, Tables

from .database import read_parts, recall, remember
from .inputs import tables_from
from .session import INPUT
from .store import VARIABLE, Workspace

FILE = "workspace.sqlite"
HOME = ""  # the home's key; another project's is the name of its folder
CHOSEN = "projects.chosen"
LAST_MADE = "projects.last_made"
OPENING = "projects.opening"

_ask_viewer: Callable[[], Path | None] | None = None


def home() -> Workspace:
    """Return the workspace that the server was started on. It holds the password and the server's switches."""
    return Workspace(os.environ[VARIABLE])


def current() -> Workspace:
    """Return the project on the screen of the viewer who asks; with no viewer, the one that was chosen last."""
    on_screen = _ask_viewer() if _ask_viewer else None
    return Workspace(on_screen or last_chosen(home()))


def follow_viewers(ask: Callable[[], Path | None]) -> None:
    """Let `current` ask which project a viewer has open, so that one viewer's choice never moves another."""
    global _ask_viewer
    _ask_viewer = ask


def project_files(home: Workspace) -> dict[str, Path]:
    """Return each project's file by its key: the home first, then the others in the order of their making."""
    files = sorted(_folder(home).glob(f"*/{FILE}"), key=lambda file: (len(file.parent.name), file.parent.name))
    return {HOME: home.path} | {file.parent.name: file.resolve() for file in files}


def all_projects(home: Workspace) -> list[Workspace]:
    """Return the projects, the home first. One whose file is damaged is left out, so that the others go on working."""
    projects = [home]
    for key, file in project_files(home).items():
        if key != HOME:
            with suppress(InputError):
                projects.append(Workspace(file))
    return projects


def name_of(project: Workspace) -> str:
    """Return the name in a project's settings, or "". It reads none of its tables."""
    with project.transaction() as db:
        return str(tables_from(read_parts(db, INPUT, only="settings")).settings.get("name") or "")


def add_project(home: Workspace, tables: Tables) -> Workspace:
    """Make another project, which holds these tables. It never gets a deleted one's file, which a viewer may name."""
    with home.transaction(write=True) as db:
        numbers = count(recall(db, LAST_MADE, 0) + 1)
        number = next(number for number in numbers if not (_folder(home) / str(number)).exists())
        remember(db, LAST_MADE, number)
    return Workspace.create(_folder(home) / str(number) / FILE, tables)


def last_chosen(home: Workspace) -> Path:
    """Return the file of the project that a new viewer is shown."""
    return project_files(home).get(home.recall(CHOSEN, HOME), home.path)


def choose_project(home: Workspace, file: Path) -> None:
    keys = {file: key for key, file in project_files(home).items()}
    home.remember(CHOSEN, keys[file] or None)


def open_at_home(home: Workspace) -> None:
    """Forget what was chosen, here and in browsers, since the user has asked for the home by its name."""
    if len(project_files(home)) > 1:
        home.remember(CHOSEN, None)
        home.remember(OPENING, secrets.token_hex(4))


def opening(home: Workspace) -> str:
    """Return a mark for a browser to keep with its choice. The choice holds for as long as the mark is the same."""
    return str(home.recall(OPENING, ""))


def _folder(home: Workspace) -> Path:
    return home.path.with_name(f"{home.path.stem}-projects")
