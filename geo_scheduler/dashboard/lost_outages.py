"""The announced outages that a schedule does not keep, and the new dates that it proposes."""

from collections.abc import Sequence

import streamlit as st

from geo_scheduler.actions.outages import accept_dates
from geo_scheduler.model import Text
from geo_scheduler.model.outages import LostOutage, ProposedDate, lost_verdict

from . import progress, state
from .widgets import attempt
from .words import md, say, tr


def show_lost(lost: Sequence[LostOutage]) -> None:
    if lost:
        st.error(
            "\n\n".join(md(one.message) for one in lost), icon=":material/power_off:", title=say(lost_verdict(lost))
        )


def offer_dates(shown: state.Shown) -> None:
    """Offer each work's proposed dates. Accepting changes its fixed dates, and replans from the schedule shown."""
    result = state.standing(shown).result
    by_work: dict[str, list[ProposedDate]] = {}
    for proposal in result.proposed_dates if result else ():
        by_work.setdefault(proposal.work, []).append(proposal)
    for work, proposals in by_work.items():
        with st.container(border=True, horizontal=True, vertical_alignment="center", wrap=False):
            st.markdown("  \n".join(md(proposal.message) for proposal in proposals), width="stretch")
            about = tr("Changes the fixed date, and makes a new draft.")
            is_accepted = st.button(tr("Accept"), f"accept {work}", about, disabled=progress.is_running())
        if is_accepted:
            _accept(shown, proposals)


def _accept(shown: state.Shown, proposals: Sequence[ProposedDate]) -> None:
    if attempt(lambda: accept_dates(state.workspace(), proposals)):
        name = Text("New date for {work}", work=proposals[0].work)
        progress.start_mending(shown, name)
        st.rerun()
