"""A day rained off, or a team away: each is one button, and gives a draft."""

from collections.abc import Callable
from datetime import date, datetime

import streamlit as st

from geo_scheduler.actions import mishaps
from geo_scheduler.model import Text, refusal
from geo_scheduler.scheduling.past import first_open_day

from ... import progress, state
from ...widgets import attempt
from ...words import date_format, tr


def show_absences(current: state.Shown) -> None:
    problem, workspace = state.problem(), state.workspace()
    start, until = problem.settings.start, problem.settings.schedule_until
    first = min(until, first_open_day(problem, current.result.schedule))
    usual = min(
        until, first if problem.settings.calendar.is_workday(first) else problem.settings.calendar.next_workday(first)
    )
    st.caption(tr("The past stays, started works keep their teams, and as little else moves as possible."))
    rain, sick = st.columns(2, border=True)
    with rain:
        st.subheader(tr("A day rained off"), anchor=False)
        bases = {"": tr("All bases")} | {name: name for name in problem.bases}
        base = st.selectbox(tr("Base"), list(bases), format_func=bases.__getitem__)
        wet = st.date_input(tr("Day"), usual, start, until, format=date_format(), key="rain")
        _offer(tr("Call the day off and replan"), current, first, lambda: mishaps.call_off_day(workspace, wet, base))
    with sick:
        st.subheader(tr("A team is off"), anchor=False)
        team = st.selectbox(tr("Team"), list(problem.teams))
        since, last = _ask_when_off(usual, start, until)
        label = tr("Record the absence and replan")
        _offer(label, current, first, lambda: _record_absence(team, since, last))


def _ask_when_off(usual: date, start: date, until: date) -> tuple[date, date]:
    """Return an absence's first and last days, each with its time if it has one."""
    with st.container(horizontal=True):
        first = st.date_input(tr("First day"), usual, start, until, format=date_format())
        last = st.date_input(tr("Last day"), first, first, format=date_format())
    with st.container(horizontal=True):
        leaves = st.time_input(tr("Off from"), None, help=tr("Leave the times empty for whole days."))
        returns = st.time_input(tr("Back at"), None)
    return datetime.combine(first, leaves) if leaves else first, datetime.combine(last, returns) if returns else last


def _record_absence(team: str, first: date, last: date) -> mishaps.Mishap:
    if isinstance(first, datetime) and isinstance(last, datetime) and last <= first:
        raise refusal(Text("The team would be back before it is off."), Text("Give a later time, or a later last day."))
    return mishaps.record_absence(state.workspace(), team, first, last)


def _offer(label: str, current: state.Shown, day: date, record: Callable[[], mishaps.Mishap]) -> None:
    def replan() -> None:
        mishap = record()
        progress.start_mending(current, mishaps.words_of(mishap), replan_from=day, mishaps=[mishap])

    if st.button(label, disabled=progress.is_running()) and attempt(replan):
        st.rerun()
