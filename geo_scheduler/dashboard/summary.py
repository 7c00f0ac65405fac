"""The summary that accounts for every work, and is green only if none is late or blocked, and no outage lost."""

import html
from collections.abc import Mapping

import streamlit as st

from geo_scheduler.actions import importing
from geo_scheduler.actions.status import Standing
from geo_scheduler.model import State, Text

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
    total = sum(counts.values())
    chips = [_chip("all", Text("{count} Works in all", count=total), total)]
    chips += [_chip(TONES.get(name, ""), _counted(name, count), count) for name, count in counts.items() if count]
    st.html(f'<ul class="states">{"".join(chips)}</ul>')


def _chip(tone: str, words: Text, count: int) -> str:
    marked = html.escape(say(words)).replace(str(count), f"<b>{count}</b>")
    return f'<li class="{tone}">{marked}</li>'


def _counted(name: State, count: int) -> Text:
    """Each is a whole phrase, since in Portuguese a state's name does not go after a number as it is."""
    return {
        "scheduled": Text("{count} Scheduled", count=count),
        "late": Text("{count} Late", count=count),
        "later": Text("{count} For later", count=count),
        "blocked": Text("{count} Blocked", count=count),
        "on_hold": Text("{count} On hold", count=count),
        "cancelled": Text("{count} Cancelled", count=count),
        "unconfirmed": Text("{count} Unconfirmed", count=count),
        "done": Text("{count} Done", count=count),
        "closed": Text("{count} Closed", count=count),
    }[name]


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
