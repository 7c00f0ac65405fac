"""Teams: getting each team's days into its lead's hands, and seeing that they have arrived."""

from datetime import date

import streamlit as st

from geo_scheduler.actions import job_details
from geo_scheduler.maps import team_colours
from geo_scheduler.model import Text
from geo_scheduler.server.field.agenda import day_to_open, span_of
from geo_scheduler.server.field.briefing import Briefing
from geo_scheduler.workspace import projects

from ... import navigation, state
from ...team_form import show_team_form
from ...widgets import heading
from ...words import date_format, language, md, tr
from .card import Card
from .reaching import show_ways

MOST_CARDS = 12  # with more teams, one base is shown at a time
COLUMNS = 3


def show() -> None:
    heading(tr("Teams"), tr("Send a team its day as a message, or put its own page on a tablet."))
    workspace = state.workspace()
    bases = {row.get("team", ""): row.get("base", "") for row in state.tables().rows("teams") if row.get("team")}
    workspace.give_links(bases)
    links = workspace.links()
    colours = team_colours(bases)
    bases |= {team: tr("No longer in the tables") for team in links if team not in bases}
    address = show_ways()
    briefing = _briefing()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        base = st.selectbox(tr("Base"), dict.fromkeys(bases.values()), width=260) if len(bases) > MOST_CARDS else None
        day = _choose_day(briefing) if briefing else None
        if briefing:
            _choose_columns(briefing)
    teams = [team for team in bases if base in (None, bases[team])]
    for first in range(0, len(teams), COLUMNS):
        for column, team in zip(st.columns(COLUMNS), teams[first : first + COLUMNS], strict=False):
            with column.container(border=True, height="stretch"):
                card = Card(workspace, team, links.get(team), address, briefing, day)
                card.show(bases[team], colours.get(team, "transparent"))
    with st.expander(tr("Add a team"), expanded=not teams, icon=":material/group_add:"):
        show_team_form()


def _briefing() -> Briefing | None:
    workspace = state.workspace()
    if publication := workspace.published():
        return Briefing.of(workspace, publication, language())
    st.info(tr("Nothing is published yet, so the teams' pages are empty."), icon=":material/info:")
    navigation.link("board", tr("Make a schedule"))
    return None


def _choose_day(briefing: Briefing) -> date:
    """Return the day of the messages, the files and the day sheets."""
    result = briefing.result
    first, last = span_of(result)
    usual = min((day_to_open(result, team) for team in result.case.problem.teams), default=first)
    day = st.date_input(tr("Day to send or print"), usual, first, last, format=date_format(), width=170)
    keys = {file: key for key, file in projects.project_files(projects.home()).items()}
    sheets = f"/sheets?day={day}&lang={language()}&project={keys[state.workspace().path]}"
    st.link_button(tr("Print all day sheets"), sheets, icon=":material/print:")
    return day


def _choose_columns(briefing: Briefing) -> None:
    workspace = state.workspace()
    own = job_details.own_columns(briefing.result.case.problem)
    always = [heading for heading in own if job_details.is_always_shown(heading)]
    headings = dict.fromkeys([*(heading for heading in own if heading not in always), *briefing.columns])
    if not headings:
        return
    key = f"field columns {workspace.path} {briefing.columns}"
    st.multiselect(
        tr("Your own columns that the teams see"),
        list(headings),
        briefing.columns,
        key=key,
        on_change=lambda: job_details.choose_columns(workspace, st.session_state[key]),
        placeholder=tr("Only the contact and the notes"),
        help=md(Text("They always see: {columns}", columns=", ".join(always))) if always else None,
        width=380,
    )
