"""Routes: a day's routes on the map, beside each team's timeline."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from datetime import date

import streamlit as st

from geo_scheduler.actions.history import past_days, schedule_showing
from geo_scheduler.maps.board import empty_board
from geo_scheduler.maps.day_sheet import Sheets, days_to_show
from geo_scheduler.model import DAY, Problem, Text
from geo_scheduler.model.wording import day_name

from .. import state, versions
from ..following import follow_others
from ..map_widgets import show_board
from ..widgets import choose_base, choose_one, heading, need_schedule
from ..words import language, say, tr


def show() -> None:
    follow_others()
    title_row = heading(tr("Routes"))
    shown = need_schedule()
    with title_row:
        versions.badge(shown)
        st.space("stretch")
        day = _choose_day(_days(shown.key, state.key(), shown))
        showing = _showing(shown, day)
        teams = _choose_teams(showing.result.case.problem)
    sheets = _sheets(showing.key, state.key(), language(), day, showing)
    sheet = sheets.sheet(day, teams)
    lost = state.standing(shown).lost_outages
    sheet["attention"][:0] = [{"level": "bad", "words": say(outage.message), "team": ""} for outage in lost]
    sheet["attention"] += [{"level": "warn", "words": say(words), "team": ""} for words in _overall(shown)]
    page = _page(showing.key, language(), showing)
    show_board(page, {"sheet": sheet, **sheets.geography([sheet])}, "max(420px, 100vh - 190px)")


def _showing(shown: state.Shown, day: date) -> state.Shown:
    """Return the schedule to draw a day from: for one gone by, that which the teams had then."""
    earlier = schedule_showing(state.workspace(), day) if day < state.today() else None
    if earlier is None or earlier == shown.saved.id:
        return shown
    return state.Shown(state.workspace().saved(earlier), live=False)


def _choose_day(days: Sequence[date]) -> date:
    """The day is kept in the session as `day`, where other pages may set it."""
    today = state.today()

    def place() -> int:
        wanted = st.session_state.get("day") or today
        if wanted <= days[-1]:
            return bisect_left(days, wanted)
        return len(days) - 1 if state.workspace().is_live() else 0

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
    if days[0] <= today + 7 * DAY and today <= days[-1]:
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
    now, until = state.standing(shown), shown.result.case.problem.settings.schedule_until
    if until < state.today():
        yield Text("This schedule ended on {day}.", day=until)
    if late := now.counts["late"]:
        yield Text("Late works in the whole schedule: {count}. The Today page says why.", count=late)
    if blocked := now.counts["blocked"]:
        yield Text("Blocked works: {count}. The Today page says why.", count=blocked)
    if now.unconfirmed:
        yield Text("Stops with no report: {count}. Settle them on the Today page.", count=len(now.unconfirmed))


@st.cache_resource(max_entries=4, show_spinner=False)
def _days(schedule: str, record: str, _shown: state.Shown) -> list[date]:
    return sorted({*past_days(state.workspace()), *days_to_show(_shown.result)})


@st.cache_resource(max_entries=8, show_spinner=False)
def _sheets(schedule: str, record: str, language: str, day: date, _shown: state.Shown) -> Sheets:
    return Sheets(_shown.result, language, state.workspace().reports_for(_shown.saved.id, day, day))


@st.cache_resource(max_entries=4, show_spinner=False)
def _page(schedule: str, language: str, _shown: state.Shown) -> str:
    return empty_board(_shown.result, state.background(_shown.result.case), language)
