"""What is at hand on every page: finding a work, adding one, and what can be done with the draft being shown."""

import streamlit as st

from geo_scheduler.actions import drafts
from geo_scheduler.model import Text

from . import progress, publishing, state, versions
from .dialogs import open_dialog
from .new_work import offer_adding
from .search import show_search
from .widgets import attempt
from .words import md, tr


def show_top_bar() -> None:
    shown = state.shown()
    with st.container(horizontal=True, vertical_alignment="center", key="top-bar", wrap=False):
        with st.container(width=330):
            show_search()
        offer_adding()
        st.space("stretch")
        undoing = bool(shown and _show_draft(shown))
    if undoing and shown and attempt(lambda: _undo(shown), Text("Undone.")):
        st.rerun()


def _show_draft(shown: state.Shown) -> bool:
    """Offer what can be done with the schedule shown. Return whether its last step is to be undone."""
    if shown.live:
        newest = state.schedules()[0]
        if newest.id > shown.saved.id and not newest.published_at:
            label = tr("Open the newer draft, #{number}", number=newest.id)
            st.button(label, icon=":material/draft:", on_click=state.choose, args=[newest.id])
        return False
    name = Text("{title}: {name}", title=versions.title(shown.saved, state.live()), name=versions.origin(shown.saved))
    with st.container(key="draft-name", width="content"):
        st.markdown(md(name))
    is_undone = False
    if not shown.saved.published_at:
        if drafts.origin_of(state.workspace(), shown.saved.id):
            is_undone = st.button(tr("Undo"), icon=":material/undo:", disabled=progress.is_running())
        title = Text("Discard this draft?")
        st.button(tr("Discard draft"), on_click=open_dialog, args=[title, publishing.confirm_discarding, shown])
    publishing.offer_publishing(shown)
    return is_undone


def _undo(shown: state.Shown) -> None:
    state.choose(drafts.undo_last_step(state.workspace(), shown.saved.id), unless_live=True)
