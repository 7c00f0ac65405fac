"""Routes, the first screen: a day's routes on the map, beside each team's timeline."""

from bisect import bisect_left
from datetime import date

import streamlit as st

from geo_scheduler.maps.board import empty_board
from geo_scheduler.maps.day_sheet import Sheets
from geo_scheduler.maps.wording import day_name

from .. import state
from ..map_widgets import show_board
from ..widgets import need_schedule
from ..words import language, say, tr


def show() -> None:
    _day_view(need_schedule())


@st.fragment
def _day_view(shown: state.Shown) -> None:
    sheets = _sheets(shown.key, language(), shown)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.title(tr("Routes"), anchor=False, width="content")
        day = _choose_day(sheets)
    sheet = sheets.sheet(day)
    page = _page(shown.key, language(), shown)
    show_board(page, {"sheet": sheet, **sheets.geography([sheet])}, "max(440px, 100vh - 130px)")


def _choose_day(sheets: Sheets) -> date:
    days = sheets.days
    at = min(bisect_left(days, st.session_state.get("day", date.today())), len(days) - 1)
    return st.selectbox(tr("Day"), days, at, lambda day: say(day_name(day, year=True)))


@st.cache_resource(max_entries=4, show_spinner=False)
def _sheets(key: str, language: str, _shown: state.Shown) -> Sheets:
    return Sheets(_shown.result, language)


@st.cache_resource(max_entries=4, show_spinner=False)
def _page(key: str, language: str, _shown: state.Shown) -> str:
    return empty_board(_shown.result, state.background(_shown.result.case), language)
