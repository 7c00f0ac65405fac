"""The one dialog that is open. It stays open through reruns, such as those that follow a job, until it is closed."""

from collections.abc import Callable
from typing import Any, Literal, NoReturn

import streamlit as st

from geo_scheduler.model import InputError

from .widgets import show_faults
from .words import md

OPEN = "dialog"
Width = Literal["small", "medium", "large"]


def open_dialog(title: str, body: Callable[..., None], *args: Any, width: Width = "small") -> None:
    """Have a dialog shown from the next run on. It suits a button's `on_click`."""
    st.session_state[OPEN] = title, body, args, width


def forget_dialog() -> None:
    st.session_state.pop(OPEN, None)


def close_dialog() -> NoReturn:
    forget_dialog()
    st.rerun()


def show_dialog() -> None:
    if OPEN in st.session_state:
        title, body, args, width = st.session_state[OPEN]
        st.dialog(md(title), width=width, on_dismiss=forget_dialog)(_show_body)(body, args)


def _show_body(body: Callable[..., None], args: tuple[Any, ...]) -> None:
    """A dialog reruns by itself, where the shell cannot catch its faults."""
    try:
        body(*args)
    except InputError as error:
        show_faults(error.faults)
