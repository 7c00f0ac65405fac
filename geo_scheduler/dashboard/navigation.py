"""The pages and their addresses. Each is a module of `pages` with a `show()`, imported when it is first opened."""

from functools import partial
from importlib import import_module
from typing import NoReturn
from urllib.parse import quote

import streamlit as st

from geo_scheduler.model import Text

from .words import language, say

MENU = {
    "today": (Text("Today"), "checklist"),
    "board": (Text("Board"), "view_week"),
    "routes": (Text("Routes"), "route"),
    "plan": (Text("Plan"), "bar_chart"),
    "regions": (Text("Regions"), "map"),
    "teams": (Text("Teams"), "groups"),
    "data": (Text("Data"), "database"),
}
PAGES = MENU | {"start": (Text("Start with your own works"), "flag"), "work": (Text("Work"), "assignment")}
# Addresses that people may have kept, with the page and the tab that do their job.
MOVED = {
    "week": ("today", None),
    "schedule": ("board", None),
    "workload": ("plan", Text("Workload")),
    "materials": ("plan", Text("Materials")),
    "what_if": ("plan", Text("What if")),
    "history": ("plan", Text("History")),
}


def page(name: str) -> st.Page:
    """Return a page, for `st.page_link` and `st.switch_page`."""
    if name in MOVED:
        return st.Page(partial(go, *MOVED[name]), title=name, url_path=name, visibility="hidden")
    title, icon = PAGES[name]
    return st.Page(
        partial(_show, name),
        title=say(title),
        icon=f":material/{icon}:",
        url_path=name,
        default=name == "today",
        visibility="visible" if name in MENU else "hidden",
    )


def every_page() -> list[st.Page]:
    return [page(name) for name in (*PAGES, *MOVED)]


def link(name: str, label: str) -> None:
    st.page_link(page(name), label=label)


def tab_key(name: str) -> str:
    return f"tab {name} {language()}"


def go(name: str, tab: str | None = None) -> NoReturn:
    """Leave for a page, with one of its tabs open."""
    if tab:
        st.session_state["tab wanted"] = name, say(tab)
    st.switch_page(page(name))


def open_work(name: str) -> NoReturn:
    st.switch_page(page("work"), query_params={"name": name})


def address_of(work: str) -> str:
    return f"work?name={quote(work, safe='')}"


def _show(name: str) -> None:
    import_module(f"{__package__}.pages.{name}").show()
