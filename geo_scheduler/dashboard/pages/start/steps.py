"""What surrounds each step: where it stands among the others, its question, and the way on and back."""

from typing import NoReturn

import streamlit as st

from geo_scheduler.actions import starting
from geo_scheduler.actions.starting import STEPS, Start
from geo_scheduler.model import Text
from geo_scheduler.workspace.projects import home

from ... import progress, projects, state
from ...widgets import attempt
from ...words import md, say, tr
from ..data import roads
from ..data.shared import bottom_bar

NAMES = (
    *(Text("Your sheet"), Text("Columns"), Text("Cells"), Text("Teams")),
    *(Text("Hours"), Text("Roads"), Text("Sites"), Text("Schedule")),
)


def show_steps(start: Start, *, is_over: bool = False) -> None:
    """Show the steps. Those that are done lead back; the way on is through each one, since each may save something."""
    now = len(STEPS) if is_over else STEPS.index(start.step)
    with st.container(key="start-steps", horizontal=True, vertical_alignment="center", gap="xxsmall"):
        for number, (step, name) in enumerate(zip(STEPS, NAMES, strict=True)):
            words = say(name) if number < now else md(f"{number + 1}. {say(name)}")
            icon = ":material/check:" if number < now else None
            key = "start-step-now" if number == now else f"start-step-{step}"
            if st.button(words, key, type="tertiary", icon=icon, disabled=is_over or number >= now):
                go_to(start, step)
        if start.files_key and not is_over:
            st.space("stretch")
            if st.button(tr("Give up"), type="tertiary", icon=":material/close:"):
                st.dialog(tr("Give up this project?"))(_confirm_giving_up)()


def _confirm_giving_up() -> None:
    st.write(tr("It is deleted, with all that you gave it. To go on later, just leave the page: every step is kept."))
    if not st.button(tr("Delete the project"), type="primary"):
        return
    for name in (roads.JOB, progress.SCHEDULING):
        if job := progress.find_job(name):
            job.abandon()
            progress.forget_job(name)
    if attempt(lambda: starting.give_up(home(), state.workspace())):
        projects.switch_to(home().path)
        projects.go_to_first_page()


def ask(question: str, advice: str = "") -> None:
    with st.container(gap="xsmall", key="start-question"):
        st.title(question, anchor=False)
        if advice:
            st.markdown(advice)


def go_to(start: Start, step: str) -> NoReturn:
    start.step = step
    start.save(state.workspace())
    st.rerun()


def go_on(start: Start) -> NoReturn:
    go_to(start, STEPS[STEPS.index(start.step) + 1])


def go_back(start: Start) -> NoReturn:
    go_to(start, STEPS[STEPS.index(start.step) - 1])


def way_on(start: Start, words: str = "", *, hindrance: str = "", remark: str = "", in_form: bool = False) -> bool:
    """End a step with its buttons, and return whether the way on was taken. A `hindrance` says why it is shut."""
    button = st.form_submit_button if in_form else st.button
    with bottom_bar():
        back = start.step != STEPS[0] and button(tr("Back"), icon=":material/arrow_back:")
        on = button(words or tr("Continue"), type="primary", disabled=bool(hindrance), key=f"start on {start.step}")
        if hindrance or remark:
            st.caption(md(hindrance or remark))
    if back:
        go_back(start)
    return on
