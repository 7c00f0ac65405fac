"""Keeping a page that is left open up with the teams' reports, other people's publishing, and midnight."""

import streamlit as st

from . import state
from .dialogs import OPEN

LOOK_AGAIN_SECONDS = 15


def follow_others() -> None:
    _look_again(state.key())


@st.fragment(run_every=LOOK_AGAIN_SECONDS)
def _look_again(seen: str) -> None:
    if state.key() != seen and OPEN not in st.session_state:
        st.rerun()
