"""The list of pages. Each is a module of `pages` with a `show()`, imported when it is first opened."""

from functools import partial
from importlib import import_module

import streamlit as st

from geo_scheduler.model import Text

from .words import say

PAGES = {
    "routes": (Text("Routes"), "route"),
    "week": (Text("This week"), "fact_check"),
    "workload": (Text("Workload"), "calendar_view_month"),
    "schedule": (Text("Schedule"), "event_available"),
    "plan": (Text("Plan"), "bar_chart"),
    "materials": (Text("Materials"), "inventory_2"),
    "what_if": (Text("What if"), "compare_arrows"),
    "history": (Text("History"), "history"),
    "regions": (Text("Regions"), "map"),
    "teams": (Text("Teams"), "groups"),
    "data": (Text("Data"), "database"),
    "start": (Text("Start with your own works"), "flag"),
}
UNLISTED = {"start"}  # reached by a link or a button, and not from the menu


def page(name: str) -> st.Page:
    """Return a page, for `st.page_link` and `st.switch_page`."""
    title, icon = PAGES[name]
    return st.Page(
        partial(_show, name),
        title=say(title),
        icon=f":material/{icon}:",
        url_path=name,
        default=name == "routes",
        visibility="hidden" if name in UNLISTED else "visible",
    )


def link(name: str, label: str) -> None:
    st.page_link(page(name), label=label)


def _show(name: str) -> None:
    import_module(f"{__package__}.pages.{name}").show()
