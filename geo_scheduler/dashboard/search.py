"""The search box that every page has, and following any link to a work's card without reloading the page."""

import html
from collections.abc import Sequence
from pathlib import Path

import streamlit as st

from geo_scheduler.actions import finding
from geo_scheduler.actions.consequences import when
from geo_scheduler.actions.finding import Entry
from geo_scheduler.actions.status import Standing
from geo_scheduler.model import Text, WorkState
from geo_scheduler.model.wording import day_name
from geo_scheduler.scheduling.checker.states import NAMES

from . import navigation, state
from .dialogs import forget_dialog
from .words import say, tr

LISTED = 8
SOUGHT = "sought"
LINKS = (Path(__file__).parent / "assets" / "work_links.js").read_text("utf-8")


def follow_work_links() -> None:
    mount = st.components.v2.component("work_links", js=LINKS)
    if name := mount(key="work-links", on_open_change=lambda: None).open:
        forget_dialog()
        st.session_state[SOUGHT] = ""
        navigation.open_work(name)


@st.fragment
def show_search() -> None:
    """Answer by the schedule that the teams have, whichever is shown: that is what a caller may be told."""
    with st.container(key="search", gap=None):
        sought = st.text_input(
            tr("Find a work"),
            key=SOUGHT,
            placeholder=tr("Find a work: street, customer, number…"),
            label_visibility="collapsed",
            icon=":material/search:",
            autocomplete="off",
            live=True,
        )
        if sought.strip():
            now = state.standing()
            st.html(_results(finding.find(_index(state.key(), now), sought), now))


@st.cache_resource(max_entries=2, show_spinner=False)
def _index(key: str, _now: Standing) -> list[Entry]:
    return finding.index_of(state.workspace(), state.tables(), _now)


def _results(found: Sequence[Entry], now: Standing) -> str:
    items = [_result(entry, now) for entry in found[:LISTED]]
    if not found:
        items.append(f"<li><p>{html.escape(tr('No work matches.'))}</p></li>")
    if len(found) > LISTED:
        more = tr("{count} more. Add a word to narrow the search.", count=len(found) - LISTED)
        items.append(f"<li><p>{html.escape(more)}</p></li>")
    return f'<ul class="found" aria-label="{html.escape(tr("Works found"))}">{"".join(items)}</ul>'


def _result(entry: Entry, now: Standing) -> str:
    name, cells = entry.state.work, entry.cells
    place = ", ".join(filter(None, (cells.get("address"), cells.get("town"))))
    about = " · ".join(filter(None, (cells.get("description"), place)))
    return (
        f'<li><a href="{navigation.address_of(name)}"><b>{html.escape(name)}</b> {html.escape(about)}'
        f'<span class="{entry.state.state}">{html.escape(say(coming(entry.state, now)))}</span></a></li>'
    )


def coming(own: WorkState, now: Standing) -> str:
    """Say when a team is next at a work; failing that, where the work stands."""
    pieces = now.result.schedule.by_work.get(own.work, []) if now.result else []
    visit = next((piece for piece in pieces if piece.day == own.next_date), None)
    if visit is None or own.state not in ("scheduled", "late", "later", "blocked"):
        if own.finished:
            return Text("{state}, {day}", state=NAMES[own.state], day=day_name(own.finished))
        return Text("{state}: no visit is planned", state=NAMES[own.state])
    words = Text("{when} · {teams}", when=when(visit), teams=", ".join(visit.teams))
    if state.live() is None:
        return Text("{words} (not published yet)", words=words)
    is_at_fault = own.state in ("late", "blocked")
    return Text("{words} ({state})", words=words, state=NAMES[own.state]) if is_at_fault else words
