"""Starting long jobs from a page, and showing how they are doing."""

import time
from collections.abc import Callable
from typing import Any

import streamlit as st

from geo_scheduler.model import Tables, Text

from . import jobs, state
from .jobs import Job
from .tasks import make_draft
from .widgets import notify, show_faults
from .words import md, tr

SCHEDULING = "schedule"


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
        _progress(job, name)
    elif job.faults:
        show_faults(job.faults)
    elif job.error:
        st.error(md(Text("That did not finish. {reason}", reason=job.error)), icon=":material/error:")
    return None if job.running else job.result


def start_scheduling(tables: Tables | None = None, **options: Any) -> None:
    """Make a draft from these tables, or the current ones, with `make_draft`'s options.

    It becomes the schedule shown when it is ready. Follow it with `follow_job(SCHEDULING)`, or leave that to
    the sidebar, and rerun.
    """
    if is_running():
        notify(Text("A schedule is being made already. Wait for it, or stop it."))
    st.session_state.awaited = start_job(
        SCHEDULING, make_draft, state.workspace().path, tables or state.tables(), **options
    )


def collect_draft() -> None:
    """Show the draft that this viewer saw being made, once it is ready."""
    if is_running():
        st.session_state.awaited = find_job(SCHEDULING)
    elif (job := st.session_state.pop("awaited", None)) and job.result:
        state.choose(job.result)
        notify(Text("The new draft is ready."))
    elif job:
        notify(Text("No draft was made. The Schedule page says why."))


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
