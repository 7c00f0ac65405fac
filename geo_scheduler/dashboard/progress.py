"""Starting long jobs from a page, and showing how they are doing."""

import time
from collections.abc import Callable
from typing import Any

import streamlit as st

from geo_scheduler.actions.board import Step
from geo_scheduler.actions.planning import from_scratch, replan
from geo_scheduler.model import Fault, Text

from . import jobs, state
from .jobs import Job
from .widgets import notify, show_faults
from .words import md, tr

SCHEDULING = "schedule"
MENDING_SECONDS = 15


def start_job(name: str, function: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Job:
    """Run a module's function in a worker process, as `function(*args, **kwargs, watch=...)`."""
    return jobs.start(state.workspace().path, name, function, *args, **kwargs)


def find_job(name: str) -> Job | None:
    return jobs.find(state.workspace().path, name)


def forget_job(name: str) -> None:
    jobs.forget(state.workspace().path, name)


def is_running(name: str = SCHEDULING) -> bool:
    job = find_job(name)
    return job is not None and job.running


def follow_job(name: str) -> Any:
    """Show a job's progress with a stop button, or why it failed. Return its result once it has one, else None."""
    job = find_job(name)
    if job is None:
        return None
    if job.running:
        if name == SCHEDULING:
            st.session_state.awaited = job  # after a reload, the session is a new one
        _progress(job, name)
        return None
    if job.faults or job.error:
        show_faults(
            job.faults or [Fault("", None, "", job.error, Text("Nothing was changed."))], tr("That did not finish")
        )
        st.button(tr("Dismiss"), key=f"dismiss-{name}", on_click=forget_job, args=[name])
    return job.result


def start_scheduling(**options: Any) -> None:
    """Make a draft, with `replan`'s options.

    It becomes the schedule shown when it is ready. Follow it with `follow_job(SCHEDULING)`, or leave that to
    the sidebar, and rerun.
    """
    if is_running():
        notify(Text("A schedule is being made already. Wait for it, or stop it."))
    st.session_state.awaited = start_job(SCHEDULING, replan, state.workspace().path, **options)


def start_mending(shown: state.Shown, name: str, **options: Any) -> None:
    """Make a draft that moves as little as it can of a saved schedule."""
    start_scheduling(**{"name": name, "previous": shown.saved.id, "seconds": MENDING_SECONDS} | options)


def start_afresh(shown: state.Shown | None, **options: Any) -> None:
    """Make a draft that owes the others nothing but the past and its promises."""
    start_scheduling(**from_scratch(state.workspace()), made_from=shown.saved.id if shown else None, **options)


def carry_out(step: Step) -> None:
    """Show the draft that a change has given, or start the search that it needs."""
    if step.to_replan is None:
        state.choose(step.draft)
    else:
        start_scheduling(seconds=MENDING_SECONDS, **step.to_replan)


def collect_draft() -> Job | None:
    """Return the scheduling job while it runs. Afterwards, show its draft to the viewers who started or followed it."""
    if (latest := find_job(SCHEDULING)) and latest.running:
        return latest
    job: Job | None = st.session_state.pop("awaited", None)
    if job and job.result:
        published = job.result == state.live()  # the example's first optimised schedule publishes itself
        state.choose(None if published else job.result)
        notify(Text("The optimised schedule is ready.") if published else Text("The new draft is ready."))
    elif job:
        notify(Text("No draft was made. The board says why."))
    return None


@st.fragment(run_every=1)
def brief_progress(job: Job) -> None:
    if not job.running:
        st.rerun()
    st.progress(_share(job), tr("Making a schedule…"))


@st.fragment(run_every=0.5)
def _progress(job: Job, name: str) -> None:
    if not job.running:
        st.rerun()
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        words = Text("Stopping…") if job.stopping else job.words
        st.progress(
            _share(job), md(Text("{words} ({seconds} s)", words=words, seconds=int(time.monotonic() - job.started)))
        )
        if job.stopping:
            st.button(tr("Stop without a result"), key=f"abandon-{name}", on_click=job.abandon)
        else:
            st.button(tr("Stop"), key=f"stop-{name}", icon=":material/stop_circle:", on_click=job.stop)


def _share(job: Job) -> float:
    return min(1.0, max(0.0, float(job.share or 0)))
