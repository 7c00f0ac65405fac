"""Replanning in one action, and what it changed."""

from collections import Counter
from collections.abc import Callable
from datetime import date

import streamlit as st

from geo_scheduler.maps.wording import day_name
from geo_scheduler.model import Tables, Text
from geo_scheduler.operations.absences import with_absence, with_rain
from geo_scheduler.scheduling.changes import changes
from geo_scheduler.scheduling.replan import first_open_day

from ... import navigation, progress, state
from ...verdict import show_breaches, show_delays
from ...widgets import attempt, show_table
from ...words import date_format, md, tr

SECONDS = 15


def show_replanning(current: state.Shown) -> None:
    problem = state.problem()
    start, until = problem.settings.start, problem.settings.schedule_until
    first = min(until, first_open_day(problem, current.result.schedule))
    usual = min(
        until, first if problem.settings.calendar.is_workday(first) else problem.settings.calendar.next_workday(first)
    )
    st.caption(tr("The past stays, started works keep their teams, and as little else moves as possible."))
    plain, rain, sick = st.columns(3, border=True)
    with plain:
        st.subheader(tr("After progress or new data"), anchor=False)
        day = st.date_input(tr("First day that may change"), first, start, until, format=date_format())
        _offer(tr("Replan"), current, day, Text("Replanned"), primary=True)
    with rain:
        st.subheader(tr("A day rained off"), anchor=False)
        bases = {"": tr("All bases")} | {name: name for name in problem.bases}
        base = st.selectbox(tr("Base"), list(bases), format_func=bases.__getitem__)
        wet = st.date_input(tr("Day"), usual, start, until, format=date_format(), key="rain")
        name = Text("Rain on {day}", day=day_name(wet))
        _offer(tr("Call the day off and replan"), current, first, name, lambda tables: with_rain(tables, wet, base))
    with sick:
        st.subheader(tr("A team is off"), anchor=False)
        team = st.selectbox(tr("Team"), list(problem.teams))
        with st.container(horizontal=True):
            since = st.date_input(tr("First day"), usual, start, until, format=date_format())
            last = st.date_input(tr("Last day"), since, since, format=date_format())
        name = Text("{team} off", team=team)
        _offer(
            tr("Record the absence and replan"),
            current,
            first,
            name,
            lambda tables: with_absence(tables, team, since, last),
        )


def _offer(
    label: str,
    current: state.Shown,
    day: date,
    name: str,
    change: Callable[[Tables], Tables] | None = None,
    *,
    primary: bool = False,
) -> None:
    pressed = st.button(label, type="primary" if primary else "secondary", disabled=progress.is_running())
    if pressed and (change is None or attempt(lambda: state.workspace().update(change))):
        progress.start_scheduling(name=name, previous=current.saved.id, replan_from=day, seconds=SECONDS)
        st.rerun()


def show_outcome(published: state.Shown, shown: state.Shown) -> None:
    """Say whom a replanned draft affects and how, and offer to publish it."""
    result = shown.result
    found = changes(published.result.schedule, result.schedule)
    with st.container(border=True):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.subheader(md(Text("Draft: {name}", name=shown.saved.name or Text("Replanned"))), anchor=False)
            navigation.link("routes", tr("See its routes"))
            if st.button(tr("Publish to the teams"), type="primary", icon=":material/publish:") and attempt(
                lambda: state.workspace().publish(shown.saved.id, replacing=published.saved.id),
                Text("Published. The teams can see it now."),
            ):
                state.choose(None)
                st.rerun()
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
