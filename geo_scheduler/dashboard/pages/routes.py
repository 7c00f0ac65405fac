"""Routes, the first screen: a day's routes on the map, beside each team's timeline."""

from bisect import bisect_left
from collections.abc import Iterator
from datetime import date

import streamlit as st

from geo_scheduler.maps.board import empty_board
from geo_scheduler.maps.day_sheet import Sheets
from geo_scheduler.maps.wording import day_name
from geo_scheduler.model import DAY, InputError, Problem, Text

from .. import state, versions
from ..map_widgets import show_board
from ..widgets import choose_base, choose_one, heading, need_schedule
from ..words import language, say, tr

LOOK_AGAIN_SECONDS = 15


def show() -> None:
    _follow_others(_news())
    title_row = heading(tr("Routes"))
    shown = need_schedule()
    sheets = _sheets(shown.key, state.key(), language(), shown)
    with title_row:
        versions.badge(shown)
        st.space("stretch")
        day = _choose_day(sheets)
        teams = _choose_teams(sheets.problem)
    sheet = sheets.sheet(day, teams)
    sheet["attention"] += [{"level": "warn", "words": say(words), "team": ""} for words in _overall(shown)]
    page = _page(shown.key, language(), shown)
    show_board(page, {"sheet": sheet, **sheets.geography([sheet])}, "max(420px, 100vh - 100px)")


def _choose_day(sheets: Sheets) -> date:
    """The day is kept in the session as `day`, where other pages may set it."""
    days = sheets.days

    def place() -> int:
        wanted = st.session_state.get("day") or date.today()
        return bisect_left(days, wanted) if wanted <= days[-1] else 0

    def go(day: date | None) -> None:
        st.session_state.day = day

    def step(by: int) -> None:
        go(days[min(max(place() + by, 0), len(days) - 1)])

    at, names = place(), {day: say(day_name(day, year=True)) for day in days}
    with st.container(horizontal=True, gap="xxsmall", width="content", wrap=False, key="day-chooser"):
        st.button(tr("Previous day"), icon=":material/chevron_left:", on_click=step, args=[-1], disabled=at == 0)
        choose_one(tr("Day"), names, days[at], go, key="day", width=176, label_visibility="collapsed")
        st.button(
            tr("Next day"), icon=":material/chevron_right:", on_click=step, args=[1], disabled=at == len(days) - 1
        )
    if days[0] <= date.today() + 7 * DAY and date.today() <= days[-1]:
        st.button(tr("Today"), on_click=go, args=[None])
    return days[at]


def _choose_teams(problem: Problem) -> list[str] | None:
    """Return the teams to show, or None for all."""
    base = choose_base(problem)
    offered = [team.name for team in problem.teams.values() if base in ("", team.base)]
    st.session_state.teams = [team for team in st.session_state.get("teams", []) if team in offered]
    chosen = st.multiselect(
        tr("Teams"),
        offered,
        key="teams",
        placeholder=tr("All teams"),
        label_visibility="collapsed",
        width=190,
        wrap=False,
        select_all=False,
    )
    return chosen or (offered if base else None)


def _overall(shown: state.Shown) -> Iterator[Text]:
    """Yield what needs attention on any day."""
    figures = shown.result.review.figures
    if shown.result.case.problem.settings.schedule_until < date.today():
        yield Text("This schedule ended on {day}.", day=shown.result.case.problem.settings.schedule_until)
    if late := figures.works_due - figures.works_on_time:
        yield Text("Late works in the whole schedule: {count}. Workload says why.", count=late)
    if figures.fixed_missed:
        yield Text("Fixed dates missed: {count}. Workload says why.", count=figures.fixed_missed)


def _news() -> tuple[object, ...]:
    return state.key(), state.workspace().published()


@st.fragment(run_every=LOOK_AGAIN_SECONDS)
def _follow_others(seen: tuple[object, ...]) -> None:
    """Keep a page that is left open up with the teams' reports, other people's publishing, and midnight."""
    if _news() != seen:
        st.rerun()


@st.cache_resource(max_entries=4, show_spinner=False)
def _sheets(schedule: str, tables: str, language: str, _shown: state.Shown) -> Sheets:
    try:
        reports = state.problem().progress
    except InputError:  # a saved schedule can be looked at while the tables are being mended
        reports = ()
    return Sheets(_shown.result, language, reports)


@st.cache_resource(max_entries=4, show_spinner=False)
def _page(schedule: str, language: str, _shown: state.Shown) -> str:
    return empty_board(_shown.result, state.background(_shown.result.case), language)
