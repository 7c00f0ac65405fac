"""What surrounds every page: the look, the navigation, the schedule shown, the language, and what to say of faults."""

import logging
from pathlib import Path

import streamlit as st

from geo_scheduler.locale import COOKIE, LANGUAGES
from geo_scheduler.model import InputError, Text

from . import navigation, progress, state, versions
from .notices import show_notices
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
    pages = [navigation.page(name) for name in navigation.PAGES]
    page = st.navigation(pages, expanded=True)
    st.set_page_config(page_title=f"{page.title} · geo-scheduler")
    with st.sidebar:
        about_schedule = st.container()
        _language_switch()
    try:
        show_notices()
        running = progress.collect_draft()
        with about_schedule:
            _schedule_chooser()
            if running:
                progress.brief_progress(running)
        _toasts()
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

        def choose(number: int) -> None:
            state.choose(None if number == live else number)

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
        navigation.link("data", tr("Start from the example, a template or your own spreadsheet"))
    else:
        show_faults(error.faults)
        navigation.link("data", tr("Mend this on the Data page"))
