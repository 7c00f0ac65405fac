"""How saved schedules are named on the screen."""

from datetime import datetime

import streamlit as st

from geo_scheduler.model import Text
from geo_scheduler.model.wording import day_name
from geo_scheduler.workspace import Saved

from .state import Shown, is_stale, local_time
from .words import say, tr


def standing(saved: Saved, live: int | None) -> Text:
    if saved.id == live:
        return Text("Published")
    return Text("Published earlier") if saved.published_at else Text("Draft")


def title(saved: Saved, live: int | None) -> Text:
    """Return `Draft 3`, which is short enough for a column heading."""
    return Text("{standing} #{number}", standing=standing(saved, live), number=saved.id)


def badge(shown: Shown) -> None:
    """Say whether the teams see the schedule on this page."""
    words = say(standing(shown.saved, shown.saved.id if shown.live else None))
    st.badge(words, color="green" if shown.live else "orange")
    if is_stale(shown):
        st.badge(tr("Out of date"), color="orange", help=tr("The data has changed since this schedule was made."))


def origin(saved: Saved) -> str:
    methods = {"optimise": Text("Planned afresh"), "classic": Text("By the thesis's method")}
    return saved.name or methods.get(saved.method, saved.method)


def moment(when: datetime) -> Text:
    local = local_time(when)
    return Text("{day}, {time}", day=day_name(local.date()), time=f"{local:%H:%M}")
