"""The nearby outages that might be one, with the buttons that group them and that undo it."""

from functools import partial

import streamlit as st

from geo_scheduler.actions.grouping import group_outages, ungroup_outages
from geo_scheduler.exports.stops import describe_stop
from geo_scheduler.model import Case, Piece, Problem, Result, Text
from geo_scheduler.model.wording import day_name
from geo_scheduler.operations.groupings import CAVEAT, Grouping, suggested_groups

from ... import progress, state
from ...widgets import attempt, md_link
from ...words import md, tr

LISTED = 5


def show_suggestions(published: state.Shown, result: Result) -> None:
    found = _suggested(state.key(), published.key, result)
    if not found:
        return
    with st.expander(tr("Nearby outages that could be one: {count}", count=len(found)), icon=":material/merge:"):
        st.caption(md(CAVEAT))
        most = st.session_state.get("suggestions listed", LISTED)
        for grouping in found[:most]:
            _show_suggestion(published, result.case, grouping)
        if len(found) > most:
            st.button(tr("Show more"), on_click=st.session_state.__setitem__, args=["suggestions listed", 4 * most])


@st.cache_resource(max_entries=2, show_spinner=False)
def _suggested(key: str, schedule: str, _result: Result) -> list[Grouping]:
    return suggested_groups(_result.case, _result.schedule)


def _show_suggestion(published: state.Shown, case: Case, grouping: Grouping) -> None:
    lines = (line_of(f"**{linked_title(one)}**", md(day_name(one.day)), place_of(case, one)) for one in grouping.pieces)
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        st.markdown("  \n".join([*lines, md(grouping.saving)]), width="stretch")
        about = tr("Makes them one shared outage, and makes a new draft.")
        is_chosen = st.button(tr("Group them"), f"group {grouping.phases}", about, disabled=progress.is_running())
    if is_chosen and attempt(partial(group_outages, state.workspace(), grouping)):
        name = Text("{works} grouped", works=grouping.works)
        progress.start_mending(published, name)
        st.rerun()


def offer_ungrouping(problem: Problem, group: str, key: str) -> None:
    """Offer to undo a group or, where that leaves one, to take out any one member."""
    members = [(work.name, phase.number) for work, phase in problem.outage_groups[group]]
    choices = {tr("Separate them all"): members}
    for work, phase in members if len(members) > 2 else ():
        choices[md(Text("Take out {work}, phase {phase}", work=work, phase=phase))] = [(work, phase)]
    with st.popover(tr("Ungroup"), width="stretch"):
        chosen = [phases for label, phases in choices.items() if st.button(label, key=f"ungroup {key} {phases}")]
    if chosen and attempt(partial(ungroup_outages, state.workspace(), chosen[0]), Text("Saved.")):
        st.rerun()


def place_of(case: Case, piece: Piece) -> str:
    town, address, _ = describe_stop(case, piece)
    return md(", ".join(dict.fromkeys(filter(None, (address, town)))))


def linked_title(piece: Piece) -> str:
    return f"{md_link(piece.work)}, {tr('phase {phase}', phase=piece.phase)}"


def line_of(*parts: str) -> str:
    return " · ".join(filter(None, parts))
