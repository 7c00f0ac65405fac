"""Publishing and discarding a draft, the same on every page."""

import streamlit as st

from geo_scheduler.actions import mishaps, planning
from geo_scheduler.model import InputError, Text, refusal

from . import state
from .jobs import Job
from .widgets import attempt, notify
from .words import md, say, tr


def say_if_stale(shown: state.Shown) -> None:
    try:
        is_stale = planning.needs_updating(state.workspace(), shown.saved.id)
    except InputError:  # publishing lists the faults
        return
    if is_stale:
        words = tr(
            "Things have moved on since this schedule was made. It is brought up to date before it is published."
        )
        st.warning(words, icon=":material/update:")
    elif state.is_stale(shown):
        st.warning(tr("The data has changed since this schedule was made."))


def publish(shown: state.Shown, live: int | None) -> None:
    """Publish and rerun, or show why not."""
    if attempt(lambda: _publish(shown.saved.id, live or 0)):
        state.choose(None)
        st.rerun()


def _publish(schedule: int, replacing: int) -> None:
    workspace = state.workspace()
    if not planning.needs_updating(workspace, schedule):
        planning.publish(workspace, schedule, replacing=replacing)
        notify(Text("Published. The teams can see it now."))
        return
    with st.spinner(tr("Bringing it up to date…")):  # in a process of its own, so that no tablet waits for the search
        job = Job(planning.publish, workspace.path, schedule, replacing=replacing, ask_first=True)
        job.wait()
    if job.faults or job.error:
        raise InputError(job.faults) if job.faults else refusal(job.error, Text("Nothing was changed."))
    notify(Text("Brought up to date, and published. The teams can see it now."))


def offer_discarding(shown: state.Shown) -> None:
    if st.button(tr("Discard"), icon=":material/delete:"):
        st.dialog(tr("Discard this draft?"))(_confirm_discarding)(shown)


def _confirm_discarding(shown: state.Shown) -> None:
    st.write(tr("It cannot be brought back. The published schedule stays as it is."))
    take_back = False
    if made_for := [say(mishaps.words_of(mishap)) for mishap in shown.saved.mishaps]:
        st.write(md(Text("It was made for: {mishaps}.", mishaps="; ".join(made_for))))
        take_back = st.checkbox(tr("Take that back too"), True)
        st.caption(tr("Otherwise the next schedule is still made around it."))
    if st.button(tr("Discard the draft"), type="primary") and attempt(
        lambda: mishaps.discard(state.workspace(), shown.saved.id, take_back=take_back), Text("Discarded.")
    ):
        st.rerun()
