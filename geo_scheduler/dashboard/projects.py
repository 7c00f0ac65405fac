"""Which project a viewer has open. Each browser has its own, so that nobody edits one that is not on their screen."""

import hashlib
from pathlib import Path

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from geo_scheduler.model import InputError
from geo_scheduler.workspace import Workspace, projects

from . import navigation
from .widgets import choose_one
from .words import tr

VIEWED, SWITCHED = "project", "project.switched"
OF_THE_VIEWER = (VIEWED, "language")  # all else in a session may name one project's schedules, works or edits
REMEMBER = """export default function ({ data: { cookie, value } }) {
  document.cookie = `${cookie}=${value}; path=/; max-age=31536000; samesite=strict`;
}"""


def _on_screen() -> Path | None:
    """A session keeps the project that it first showed: the browser's own, else the one that anybody chose last."""
    if get_script_run_ctx(suppress_warning=True) is None:
        return None
    if VIEWED not in st.session_state:
        home = projects.home()
        remembered = st.context.cookies.get(_cookie(home))
        files = (file for key, file in projects.project_files(home).items() if _value(home, key) == remembered)
        st.session_state[VIEWED] = next(files, None) or projects.last_chosen(home)
    viewed: Path = st.session_state[VIEWED]
    return viewed


projects.follow_viewers(_on_screen)


def _cookie(home: Workspace) -> str:
    """Cookies are shared by all the servers of one computer, so each home has one of its own."""
    return f"geo_scheduler_project_{_short(str(home.path))}"


def _value(home: Workspace, key: str) -> str:
    return _short(f"{projects.opening(home)} {key}")


def _short(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:12]


def switch_to(file: Path) -> None:
    """Open another project for this viewer, and forget all that they had in hand."""
    projects.choose_project(projects.home(), file)
    for key in [key for key in st.session_state if key not in OF_THE_VIEWER]:
        del st.session_state[key]
    st.session_state[VIEWED] = file


def go_to_first_page() -> None:
    st.switch_page(navigation.page(next(iter(navigation.PAGES))))


def show_chooser() -> None:
    """Show the projects in the sidebar, once there are several. It needs nothing of the one that is open."""
    home = projects.home()
    files = projects.project_files(home)
    if _on_screen() not in files.values():  # it was deleted, in another browser or by hand
        switch_to(home.path)
        go_to_first_page()
    if st.session_state.pop(SWITCHED, False):  # the page's address may name a work of the other project
        go_to_first_page()

    def choose(key: str) -> None:
        switch_to(files[key])
        st.session_state[SWITCHED] = True

    shown = next(key for key, file in files.items() if file == _on_screen())
    with st.sidebar:
        data = {"cookie": _cookie(home), "value": _value(home, shown)}
        st.components.v2.component("remember_project", js=REMEMBER)(key="remember-project", data=data)
        if len(files) > 1:
            with st.container(key="project-chooser"):
                choose_one(tr("Project"), _names(files), shown, choose, key="project", filter_mode=None)


def _names(files: dict[str, Path]) -> dict[str, str]:
    names: dict[str, str] = {}
    for number, (key, file) in enumerate(files.items(), 1):
        try:
            name = projects.name_of(Workspace(file))
        except InputError:  # opening it says what is wrong
            name = ""
        name = name or tr("Project {number}", number=number)
        names[key] = f"{name} ({number})" if name in names.values() else name
    return names
