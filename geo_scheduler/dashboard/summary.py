"""The summary that accounts for every work, and is green only if none is late or blocked, and no outage lost."""

import html
from collections.abc import Mapping

import streamlit as st

from geo_scheduler.actions import importing
from geo_scheduler.actions.status import Standing
from geo_scheduler.model import State, Text
from geo_scheduler.scheduling.checker.states import NAMES

from . import state
from .lost_outages import show_lost
from .widgets import attempt
from .words import md, say, tr

TONES = {"late": "bad", "blocked": "bad", "unconfirmed": "warn"}


def show_summary(now: Standing) -> None:
    show_lost(now.lost_outages)
    show_states(now)


def show_states(now: Standing) -> None:
    """Show the summary but for the lost outages, where the page has begun with those."""
    level, words = now.verdict_on_works
    alert, icon = {"good": (st.success, "check_circle"), "doubtful": (st.warning, "help"), "bad": (st.error, "error")}[
        level
    ]
    if not (now.lost_outages and level == "good"):  # nothing green stands beside a lost outage
        alert(md(words), icon=f":material/{icon}:")
    _show_counts(now.counts)


def _show_counts(counts: Mapping[State, int]) -> None:
    chips = [f'<li class="all"><b>{sum(counts.values())}</b> {html.escape(tr("Works in all"))}</li>']
    for name, count in counts.items():
        if count:
            chips.append(f'<li class="{TONES.get(name, "")}"><b>{count}</b> {html.escape(say(NAMES[name]))}</li>')
    st.html(f'<ul class="states">{"".join(chips)}</ul>')


def show_questions(questions: Mapping[str, str]) -> None:
    """Ask about each name that came back after its work was over."""
    for name, words in questions.items():
        with st.container(border=True, horizontal=True, vertical_alignment="center"):
            st.markdown(md(words), width="stretch")
            is_new = st.button(tr("It is a new job"), key=f"new job {name}")
            is_same = st.button(tr("It is the same job"), key=f"same job {name}")
        if is_new or is_same:
            _answer(name, is_new=is_new)


def _answer(name: str, *, is_new: bool) -> None:
    if attempt(lambda: importing.answer(state.workspace(), {name: "new" if is_new else "same"}), Text("Saved.")):
        st.rerun()
