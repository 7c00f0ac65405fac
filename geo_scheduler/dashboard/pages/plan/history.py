"""History: how the months went, by base, team and type of work."""

from collections.abc import Mapping
from datetime import date

import streamlit as st

from geo_scheduler.actions.history import Grouping, Tallies, Tally, grouped, history, history_table
from geo_scheduler.model import Text
from geo_scheduler.model.wording import month_name
from geo_scheduler.tables import csv_bytes

from ... import navigation, state
from ...widgets import Row, show_table, stop_with, tab_row
from ...words import date_format, excel_language, say, tr

GROUPINGS: dict[Grouping, Text] = {
    "month": Text("Month"),
    "base": Text("Base"),
    "team": Text("Team"),
    "type": Text("Type"),
}


def show() -> None:
    top = tab_row(tr("What the teams were told, and what they reported. Nothing here is assumed."))
    key = state.key()
    tallies = _history(key)
    if not tallies:
        stop_with(Text("There is no history yet. It begins with the first day of a published schedule."))
    months = sorted({group.month for group in tallies}, reverse=True)
    periods = {None: tr("All months")} | {month: say(month_name(month)) for month in months}
    with top:
        month = st.selectbox(
            tr("Period"), list(periods), format_func=periods.__getitem__, label_visibility="collapsed", width=170
        )
        excel = excel_language()
        st.download_button(
            tr("Download"),
            lambda: csv_bytes(history_table(tallies), excel),
            "history.csv",
            icon=":material/download:",
            on_click="ignore",
        )
    total = Tally()
    for tally in _grouped(key, "month", month).values():
        total.add(tally)
    _show_headline(total)
    names = {by: say(name) for by, name in GROUPINGS.items()}
    by = st.segmented_control(tr("Show by"), list(names), default="month", required=True, format_func=names.__getitem__)
    show_table([_row(names[by], group, tally) for group, tally in _grouped(key, by, month).items()], height=300)
    st.caption(
        tr("Hours are team hours. Driving and overtime are as scheduled. The reserve is that of the whole month.")
    )
    reasons, days = st.columns([3, 2], gap="large")
    with reasons:
        _show_reasons(total.reasons)
    with days:
        _offer_a_day(min(months))


@st.cache_resource(max_entries=2, show_spinner=False)
def _history(key: str) -> Tallies:
    return history(state.workspace(), state.present())


@st.cache_resource(max_entries=16, show_spinner=False)
def _grouped(key: str, by: Grouping, month: date | None) -> dict[date | str, Tally]:
    return grouped(_history(key), by, [month] if month else None)


def _hours(minutes: float) -> int:
    return round(minutes / 60)


def _on_time(tally: Tally) -> Text:
    return Text("{count} of {total}", count=tally.works_on_time, total=tally.works_with_deadline)


def _of(part: float, whole: float) -> Text:
    return Text("{part} of {whole} h", part=_hours(part), whole=_hours(whole))


def _show_headline(total: Tally) -> None:
    tiles = {
        tr("Works done on time"): _on_time(total),
        tr("Reported, of planned"): _of(total.reported, total.planned),
        tr("Driving"): Text("{hours} h", hours=_hours(total.driving)),
        tr("Overtime"): Text("{hours} h", hours=round(total.overtime / 60, 1)),
        tr("Emergencies, of reserve"): _of(total.emergency, total.reserve),
    }
    for column, (label, value) in zip(st.columns(len(tiles)), tiles.items(), strict=True):
        column.metric(label, say(value), border=True)


def _row(title: str, key: date | str, tally: Tally) -> Row:
    return {
        title: month_name(key) if isinstance(key, date) else key or Text("Not given"),
        tr("Works done"): tally.works_done,
        tr("On time"): _on_time(tally),
        tr("Planned (h)"): _hours(tally.planned),
        tr("Reported (h)"): _hours(tally.reported),
        tr("Not done (h)"): _hours(tally.undone),
        tr("No report (h)"): _hours(tally.unreported),
        tr("Driving (h)"): _hours(tally.driving),
        tr("Overtime (h)"): round(tally.overtime / 60, 1),
        tr("Emergencies (h)"): round(tally.emergency / 60, 1),
        tr("Reserve (h)"): _hours(tally.reserve),
    }


def _show_reasons(reasons: Mapping[str, int]) -> None:
    st.subheader(tr("Why stops were not done"), anchor=False)
    ranked = sorted(reasons.items(), key=lambda pair: -pair[1])
    show_table(
        [{tr("Reason"): reason or Text("Not given"), tr("Stops"): count} for reason, count in ranked], height=220
    )
    if not ranked:
        st.caption(tr("No stop was reported as left undone."))


def _offer_a_day(first: date) -> None:
    st.subheader(tr("A past day"), anchor=False)
    today = state.today()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        day = st.date_input(tr("Day"), today, min(first, today), today, format=date_format(), width=160)
        if st.button(tr("Open on the map"), icon=":material/route:"):
            st.session_state.day = day
            st.switch_page(navigation.page("routes"))
