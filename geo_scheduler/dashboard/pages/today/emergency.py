"""Ranking the teams for an emergency, and sending one."""

from datetime import datetime

import streamlit as st

from geo_scheduler.actions import mishaps
from geo_scheduler.maps.layers import Mark, site_layer
from geo_scheduler.model import InputError, Text, clock, points_of
from geo_scheduler.model.wording import duration
from geo_scheduler.operations.emergencies import Choice, Emergency, Ranking, local_now

from ... import progress, state
from ...charts import RED
from ...map_widgets import show_map
from ...widgets import WorkNames, attempt, show_faults, show_table
from ...words import date_format, md, say, tr


def show_emergency(current: state.Shown) -> None:
    asked, answer = st.columns([1, 2], gap="medium")
    with asked:
        _ask(current)
    with answer:
        if not (emergency := st.session_state.get("emergency")):
            st.info(tr("Say where and when. The teams are ranked by how soon they can be there."))
            return
        try:
            call = mishaps.rank(state.workspace(), emergency, current.saved.id)
        except InputError as error:
            show_faults(error.faults)
        else:
            _offer(current, call)


def _ask(current: state.Shown) -> None:
    problem = state.problem()
    now = local_now(problem, moment=state.workspace().now())
    start, until = problem.settings.start, problem.settings.schedule_until
    with st.form("call"):
        place = st.text_input(tr("Where"), placeholder=tr("Address, town, coordinates or work")).strip()
        with st.container(horizontal=True):
            day = st.date_input(tr("Day"), min(until, max(start, now.date())), start, until, format=date_format())
            time = st.time_input(tr("Time"), st.session_state.setdefault("opened", now.time()), step=60)
        with st.container(horizontal=True):
            hours = st.number_input(tr("Hours on site"), 0.25, 24.0, 2.0, 0.25)
            teams = st.number_input(tr("Teams"), 1, max(1, len(problem.teams)), 1)
        known = sorted({skill for team in problem.teams.values() for skill in team.skills})
        skills = st.multiselect(tr("Skills"), known, placeholder=tr("None needed")) if known else []
        description = st.text_input(tr("What happened"))
        if st.form_submit_button(tr("Rank the teams"), icon=":material/e911_emergency:") and place:
            when = datetime.combine(day, time)
            st.session_state.emergency = Emergency(place, when, hours * teams, teams, frozenset(skills), description)


def _offer(current: state.Shown, call: mishaps.Call) -> None:
    ranking = call.ranking
    for note in ranking.scene.notes:
        st.warning(md(note))
    _show_place(call)
    choices = ranking.choices
    with st.container(horizontal=True, vertical_alignment="bottom"):
        at = st.selectbox(tr("Send"), range(len(choices)), format_func=lambda n: ", ".join(choices[n].teams))
        sent = st.button(tr("Send and replan"), type="primary", disabled=progress.is_running())
    show_table([_row(ranking, choice) for choice in choices])
    st.caption(tr("Its hours come out of the teams' reserve for this week. The teams see it once you publish."))
    if sent:
        _send(current, call, choices[at])


def _show_place(call: mishaps.Call) -> None:
    """Show where the place was found, among the bases and that day's stops, so that a wrong one is seen in time."""
    case, ranking = call.result.case, call.ranking
    if ranking.scene.point is None:
        return
    points = points_of(case.positions)
    marks = [Mark(name, points[name], kind="base") for name in case.problem.bases if name in points]
    stops = (piece for piece in call.result.schedule.pieces if piece.day == ranking.emergency.when.date())
    marks += [Mark(stop.site, points[stop.site], ", ".join(stop.teams)) for stop in stops if stop.site in points]
    marks.append(Mark(ranking.emergency.place, ranking.scene.point, colour=RED, kind="flag"))
    around = [mark.point for mark in marks if mark.kind != "dot"]
    show_map("emergency", [site_layer(marks)], background=state.background(case), around=around, height=220)


def _row(ranking: Ranking, choice: Choice) -> dict[str, str]:
    wait = duration(choice.arrival - ranking.emergency.minute)
    return {
        tr("Teams"): ", ".join(choice.teams),
        tr("Arrives"): f"{clock(choice.arrival)} ({wait})",
        tr("Now"): choice.coming_from,
        tr("Displaces"): WorkNames(*choice.displaced_works) or Text("Nothing"),
        tr("Goes on with"): WorkNames(*choice.next_works) or Text("Nothing"),
        tr("Take care"): " ".join(map(say, choice.warnings)),
    }


def _send(current: state.Shown, call: mishaps.Call, choice: Choice) -> None:
    def send() -> None:
        mishap, settled = mishaps.send(state.workspace(), call, choice)
        options = {"previous": settled, "replan_from": settled.replanned_from, "made_from": current.saved.id}
        progress.start_mending(current, mishaps.words_of(mishap), mishaps=[mishap], **options)

    if attempt(send):
        del st.session_state.emergency, st.session_state.opened
        st.rerun()
