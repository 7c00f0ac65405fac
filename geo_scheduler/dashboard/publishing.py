"""The one way to publish: first what it means for customers and deadlines, then what changes for each team."""

import html
from collections.abc import Sequence
from typing import NoReturn

import streamlit as st

from geo_scheduler.actions import drafts, mishaps, planning
from geo_scheduler.actions.consequences import Consequences, Line, consequences_of
from geo_scheduler.actions.status import Standing
from geo_scheduler.model import InputError, Text, refusal

from . import progress, state
from .dialogs import close_dialog, open_dialog
from .jobs import Job
from .lost_outages import show_lost
from .summary import show_states
from .verdict import show_breaches
from .widgets import attempt, work_link
from .words import md, say, tr

UPDATED = "brought up to date"
LINES_A_TEAM = 40
SECONDS = planning.UPDATING_SECONDS


def offer_publishing(shown: state.Shown) -> None:
    """Show the button that publishes a draft, or restores an earlier schedule."""
    st.button(
        tr("Restore") if shown.saved.published_at else tr("Publish"),
        icon=":material/publish:",
        type="primary",
        disabled=progress.is_running(),
        on_click=_open_review,
    )


def _open_review() -> None:
    open_dialog(Text("Show this schedule to the teams?"), _review, state.live() or 0, width="medium")


def _review(replacing: int) -> None:
    """A stale schedule is brought up to date before it is read, so that what is read is what is published."""
    shown = state.shown()
    if shown is None or shown.live:
        close_dialog()
    workspace = state.workspace()
    was_updated = st.session_state.get(UPDATED) == shown.key
    if planning.needs_updating(workspace, shown.saved.id):
        if was_updated:  # a busy day could otherwise keep it searching for ever
            st.warning(tr("Things moved on while you were reading."), icon=":material/update:")
        if not was_updated or st.button(tr("Bring it up to date again")):
            _bring_up_to_date(shown)
        return
    now = state.standing(shown)
    if now.result is None:
        raise InputError(now.faults)
    if now.is_behind:  # a study is published as it is
        st.warning(tr("The data has changed since this schedule was made."), icon=":material/update:")
    elif was_updated:
        st.info(tr("Things had moved on, so this schedule was brought up to date."), icon=":material/update:")
    found = consequences_of(workspace, now)
    with st.container(key="review", gap="xsmall"):
        _show_promises(now, found)
        _show_teams(found, is_first=not replacing)
    is_pressed = st.button(tr("Publish to the teams"), type="primary", key=f"publish {shown.key}")
    done = Text("Published. The teams can see it now.")
    if is_pressed and attempt(lambda: planning.publish_as_seen(workspace, shown.saved.id, replacing=replacing), done):
        state.choose(None)
        close_dialog()


def _bring_up_to_date(shown: state.Shown) -> NoReturn:
    """The search has a process of its own, so that no tablet waits for it."""
    state.problem()  # faulty tables are the first thing to mend
    with st.spinner(tr("Bringing it up to date…")):
        job = Job(planning.bring_up_to_date, state.workspace().path, shown.saved.id, seconds=SECONDS)
        job.wait()
        if job.faults or job.error:
            raise InputError(job.faults) if job.faults else refusal(job.error, Text("Nothing was changed."))
        state.choose(job.result)
        st.session_state[UPDATED] = state.Shown(state.workspace().saved(job.result), live=False).key
    st.rerun()


def _show_promises(now: Standing, found: Consequences) -> None:
    assert now.result
    st.subheader(tr("Promises and deadlines"), anchor=False)
    show_lost(now.lost_outages)
    show_states(now)
    if now.result.review.breaches:
        show_breaches(now.result.review.breaches)
    _show_lines([*found.at_fault, *found.outages, *found.rescued])
    if not (now.lost_outages or found.outages):
        st.caption(tr("No outage changes."))


def _show_teams(found: Consequences, *, is_first: bool) -> None:
    st.subheader(tr("What each team will see"), anchor=False)
    if not found.by_team:
        st.caption(tr("Nothing changes for any team."))
    for team, lines in found.by_team.items():
        if is_first:
            st.markdown(f"**{md(team)}** · {tr('Visits: {count}', count=len(lines))}")
            continue
        st.markdown(f"**{md(team)}**")
        _show_lines(lines[:LINES_A_TEAM])
        if len(lines) > LINES_A_TEAM:
            st.caption(tr("And {count} more changes, which the board shows.", count=len(lines) - LINES_A_TEAM))


def _show_lines(lines: Sequence[Line]) -> None:
    outage = f'<em class="chip">{html.escape(tr("Outage"))}</em> '
    items = (
        f"<li>{outage * line.is_outage}{work_link(line.work)} <span>{html.escape(line.about)}</span>"
        f"<br>{html.escape(say(line.words))}</li>"
        for line in lines
    )
    if lines:
        st.html(f'<ul class="lines">{"".join(items)}</ul>')


def confirm_discarding(shown: state.Shown) -> None:
    st.write(tr("It cannot be brought back. The published schedule stays as it is."))
    if state.live() and drafts.steps_to(state.workspace(), shown.saved.id):
        st.write(tr("The drafts that led to it go too. To go back just one step, use Undo."))
    take_back = False
    if made_for := [say(mishaps.words_of(mishap)) for mishap in shown.saved.mishaps]:
        st.write(md(Text("It was made for: {mishaps}.", mishaps="; ".join(dict.fromkeys(made_for)))))
        take_back = st.checkbox(tr("Take that back too"), True)
        st.caption(tr("Otherwise the next schedule is still made around it."))

    def discard() -> None:
        if state.live():  # else the draft before this one is all that there is to go back to
            drafts.discard_steps_to(state.workspace(), shown.saved.id)
        mishaps.discard(state.workspace(), shown.saved.id, take_back=take_back)

    if st.button(tr("Discard the draft"), type="primary") and attempt(discard, Text("Discarded.")):
        close_dialog()
