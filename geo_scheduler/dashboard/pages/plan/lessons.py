"""What the days gone by teach: proposed corrections of hours and reserves, and the fitting of the speeds."""

from collections.abc import Mapping
from functools import partial

import streamlit as st

from geo_scheduler.actions import proposals, speeds
from geo_scheduler.actions.lessons import Lessons, lessons
from geo_scheduler.actions.proposals import Proposal
from geo_scheduler.model import Text
from geo_scheduler.model.trips import FEWEST_TRIPS
from geo_scheduler.model.wording import day_name, month_name
from geo_scheduler.planning.learning.hours import FEWEST_DAYS, FEWEST_PHASES, Pace

from ... import progress, state
from ...widgets import Row, attempt, notify, show_table
from ...words import md, tr

FITTING = "speeds"
LINE = 900  # pixels; longer lines are hard to read


def show() -> None:
    found = lessons(state.workspace())
    with st.container(width=LINE):
        st.caption(tr("Nothing changes until you accept it, and then only from the next replan."))
        for proposal in found.proposals:
            _card(proposal)
        if not found.proposals:
            st.info(tr("There is nothing to propose now."), icon=":material/info:")
        if found.set_aside:
            with st.expander(tr("Set aside ({count})", count=len(found.set_aside))):
                for proposal in found.set_aside:
                    _card(proposal, is_set_aside=True)
        _accepted()
        _paces(found.paces)
        _speeds(found)


def _card(proposal: Proposal, *, is_set_aside: bool = False) -> None:
    workspace = state.workspace()
    key = f"{proposal.key} {proposal.after}"  # a click counts only for the figures that were on the screen
    with st.container(border=True):
        st.markdown(f"**{md(proposal.title)}**")
        st.markdown(md(proposal.evidence))
        if proposal.months:
            with st.expander(tr("Month by month")):
                headings = tr("Month"), tr("Held now (h)"), tr("Proposed (h)")
                rows = ((month_name(month), now, new) for month, now, new in proposal.months)
                show_table([dict(zip(headings, row, strict=True)) for row in rows])
        if proposal.caution:
            st.warning(md(proposal.caution), icon=":material/warning:")
        with st.container(horizontal=True):
            is_accepted = st.button(tr("Accept"), key=f"accept {key}", type="primary", icon=":material/check:")
            is_declined = not is_set_aside and st.button(tr("Not now"), key=f"set aside {key}")
        if is_accepted and attempt(partial(proposals.accept, workspace, proposal), Text("Accepted. Replan to use it.")):
            st.rerun()
        if is_declined and attempt(partial(proposals.set_aside, workspace, proposal)):
            st.rerun()


def _accepted() -> None:
    workspace = state.workspace()
    if corrections := proposals.accepted(workspace):
        st.subheader(tr("Accepted"), anchor=False)
    for one in corrections:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(md(Text("{day}: {words}", day=day_name(one.day, year=True), words=one.title)), width="stretch")
            is_wanted = st.button(tr("Take back"), key=f"take back {one.key} {one.title}", icon=":material/undo:")
        if is_wanted and attempt(partial(proposals.take_back, workspace, one), Text("Taken back. Replan to use it.")):
            st.rerun()


def _paces(paces: Mapping[str, Pace]) -> None:
    st.subheader(tr("Hours by type of work"), anchor=False)
    st.caption(
        tr(
            "A type needs {phases} finished phases, on {days} different days. Works with no type are left out. "
            "It learns best when the leads tap Arrived and Done.",
            phases=FEWEST_PHASES,
            days=FEWEST_DAYS,
        )
    )
    rows: list[Row] = [
        {tr("Type"): kind, tr("Phases"): pace.phases, tr("Real hours over typed"): _pace_in_words(pace)}
        for kind, pace in paces.items()
    ]
    show_table(rows)


def _pace_in_words(pace: Pace) -> Text:
    if pace.factor is None:
        return Text("Not known: many were done with no times") if pace.has_enough else Text("Too few to tell")
    figures = {"factor": pace.factor, "margin": 2 * pace.error * pace.factor}
    if pace.is_timed:
        return Text("{factor}, give or take {margin}, by the clock", **figures)
    return Text("{factor}, give or take {margin}, by the hours left", **figures)


def _speeds(found: Lessons) -> None:
    st.subheader(tr("Driving times"), anchor=False)
    roads = state.problem().settings.roads
    if not (roads.file or roads.osrm_url):
        st.caption(tr("This project has no road map, so there are no speeds to fit."))
        return
    st.caption(
        tr(
            "The tablets have timed {count} drives, from one stop's Done to the next one's Arrived. "
            "A fit needs {least}.",
            count=found.trips,
            least=FEWEST_TRIPS,
        )
    )
    if found.fit and not found.fit.after:
        st.info(f"{md(found.fit.title)} {md(found.fit.evidence)} {md(found.fit.caution)}", icon=":material/info:")
    path, is_busy = state.workspace().path, progress.is_running(FITTING)
    if st.button(tr("Fit the speeds to these drives"), disabled=is_busy or found.trips < FEWEST_TRIPS):
        progress.start_job(FITTING, speeds.fit_speeds, path)
    with st.expander(tr("Or use a file of trips, such as a fleet tracker's")):
        columns = "from_lat, from_lon, to_lat, to_lon, minutes"
        file = st.file_uploader(md(Text("A row for each trip, with {columns}", columns=columns)), ["csv", "xlsx"])
        if st.button(tr("Fit the speeds to this file"), disabled=is_busy or file is None) and file:
            progress.start_job(FITTING, speeds.fit_speeds, path, (file.name, file.getvalue()))
    if progress.follow_job(FITTING):
        progress.forget_job(FITTING)
        notify(Text("The speeds have been fitted. No setting has changed."))
        st.rerun()
