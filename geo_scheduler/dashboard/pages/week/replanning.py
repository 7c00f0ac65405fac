"""Replanning in one action, and what it changed."""

from collections import Counter
from collections.abc import Callable
from datetime import date, datetime

import streamlit as st

from geo_scheduler.actions import mishaps
from geo_scheduler.model import Text, refusal
from geo_scheduler.scheduling.changes import changes, first_shared_day
from geo_scheduler.scheduling.past import first_open_day

from ... import navigation, progress, publishing, state
from ...lost_outages import offer_dates, show_lost
from ...summary import show_states
from ...verdict import show_breaches, show_delays
from ...widgets import attempt, show_table
from ...words import date_format, md, tr

SECONDS = 15


def show_replanning(current: state.Shown) -> None:
    problem, workspace = state.problem(), state.workspace()
    start, until = problem.settings.start, problem.settings.schedule_until
    first = min(until, first_open_day(problem, current.result.schedule))
    usual = min(
        until, first if problem.settings.calendar.is_workday(first) else problem.settings.calendar.next_workday(first)
    )
    st.caption(tr("The past stays, started works keep their teams, and as little else moves as possible."))
    plain, rain, sick = st.columns(3, border=True)
    with plain:
        st.subheader(tr("After progress or new data"), anchor=False)
        day = st.date_input(
            tr("First day that may change"), first, first if problem.record else start, until, format=date_format()
        )
        _offer(tr("Replan"), current, day)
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


def _offer(label: str, current: state.Shown, day: date, record: Callable[[], mishaps.Mishap] | None = None) -> None:
    def replan() -> None:
        made_for = [record()] if record else []
        name = mishaps.words_of(made_for[0]) if made_for else Text("Replanned")
        progress.start_scheduling(
            name=name, previous=current.saved.id, replan_from=day, mishaps=made_for, seconds=SECONDS
        )

    if st.button(label, type="secondary" if record else "primary", disabled=progress.is_running()) and attempt(replan):
        st.rerun()


def show_outcome(published: state.Shown, shown: state.Shown) -> None:
    """Say whom a replanned draft affects and how, and offer to publish it."""
    result = shown.result
    found = changes(
        state.workspace().schedule_now(published.saved.id), result.schedule, first_shared_day(published.result, result)
    )
    with st.container(border=True):
        show_lost(state.standing(shown).lost_outages)
        offer_dates(shown)
        with st.container(horizontal=True, vertical_alignment="center"):
            st.subheader(md(Text("Draft: {name}", name=shown.saved.name or Text("Replanned"))), anchor=False)
            navigation.link("routes", tr("See its routes"))
            publishing.offer_discarding(shown)
            if st.button(tr("Publish to the teams"), type="primary", icon=":material/publish:"):
                publishing.publish(shown, published.saved.id)
        publishing.say_if_stale(shown)
        show_states(state.standing(shown))
        teams = Counter(team for change in found for team in change.teams)
        affected = ", ".join(f"{team} ({count})" for team, count in teams.most_common())
        st.write(
            md(
                Text("Changes: {count}. By team: {teams}", count=len(found), teams=affected)
                if found
                else Text("Nothing moved.")
            )
        )
        show_table([{tr("Teams"): ", ".join(c.teams), tr("What changes"): c.message} for c in found], height=260)
        if result.review.breaches:
            show_breaches(result.review.breaches)
        known = {(delay.work, delay.late, delay.kind) for delay in published.result.review.delays}
        if new := [delay for delay in result.review.delays if (delay.work, delay.late, delay.kind) not in known]:
            show_delays(new)
