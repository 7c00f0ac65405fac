"""What surrounds every page: the look, the navigation, the schedule shown, the language, and what to say of faults."""

import logging
from functools import partial
from pathlib import Path

import streamlit as st

from geo_scheduler.locale import COOKIE, LANGUAGES
from geo_scheduler.model import InputError, Text

from . import navigation, progress, state, versions
from .dialogs import show_dialog
from .notices import show_notices
from .search import follow_work_links
from .top_bar import show_top_bar
from .widgets import choose_one, show_faults
from .words import language, md, say, tr

ASSETS = Path(__file__).parent / "assets"
REMEMBER_LANGUAGE = """export default function ({ data: { cookie, language } }) {
  document.documentElement.lang = language.replace("_", "-");
  document.cookie = `${cookie}=${language}; path=/; max-age=31536000; samesite=strict`;
}"""


def run() -> None:
    st.set_page_config(page_icon=ASSETS / "icon.svg", layout="wide", initial_sidebar_state=216)
    st.html(ASSETS / "look.css")
    st.logo(ASSETS / "logo.svg", icon_image=ASSETS / "icon.svg")
    page = st.navigation(navigation.every_page(), expanded=True)
    st.set_page_config(page_title=f"{page.title} · geo-scheduler")
    with st.sidebar:
        about_schedule = st.container()
        _language_switch()
        follow_work_links()
    try:
        show_notices()
        running = progress.collect_draft()
        with about_schedule:
            _schedule_chooser()
            if running:
                progress.brief_progress(running)
        if page.url_path != "start":  # a project that is being set up has nothing to find or to add to
            show_top_bar()
        _toasts()
        show_dialog()
        page.run()
    except InputError as error:
        _explain(error)
    except Exception as error:  # a supervisor gets words; the traceback goes to the server's log
        logging.getLogger(__name__).exception("The page %r failed", page.title)
        problem = Text("This page ran into a fault in the program. Your data is safe. ({error})", error=repr(error))
        st.error(md(problem), icon=":material/bug_report:")


def _language_switch() -> None:
    data = {"cookie": COOKIE, "language": language()}
    st.selectbox(tr("Language"), list(LANGUAGES), format_func=LANGUAGES.__getitem__, key="language", filter_mode=None)
    st.components.v2.component("remember_language", js=REMEMBER_LANGUAGE)(key="remember-language", data=data)


def _schedule_chooser() -> None:
    if shown := state.shown():
        live = state.live()
        titles = {saved.id: say(versions.title(saved, live)) for saved in state.schedules()}
        choose = partial(state.choose, unless_live=True)
        choose_one(tr("Schedule shown"), titles, shown.saved.id, choose, key="shown", filter_mode=None)


def _toasts() -> None:
    for notice in st.session_state.pop("notices", []):
        st.toast(md(notice))


def _explain(error: InputError) -> None:
    try:
        empty = not any(table.rows for table in state.tables().tables.values())
    except InputError:  # the workspace itself cannot be read
        show_faults(error.faults)
        return
    if empty:
        st.info(tr("This project has no works or teams yet."), icon=":material/info:")
        navigation.link("start", tr("Start with your own works"))
    else:
        show_faults(error.faults)
        navigation.link("data", tr("Mend this on the Data page"))
