"""The step in which the hours, the lunch and the holidays are confirmed, as proposed for the country."""

from dataclasses import replace
from datetime import time, timedelta

import streamlit as st

from geo_scheduler.actions import starting, working_day
from geo_scheduler.actions.starting import Start
from geo_scheduler.actions.working_day import HOUR, WorkingDay
from geo_scheduler.model import Text
from geo_scheduler.model.wording import WEEKDAYS, day_name, duration

from ... import state
from ...widgets import attempt, show_table
from ...words import language, say, tr
from .steps import ask, go_on, way_on

DAYS_AHEAD = 366  # of which any can be chosen as a day off


def show(start: Start) -> None:
    ask(tr("When do your teams work?"), tr("These are usual hours for the country. Change what is not so for you."))
    tables, zone = state.tables(), st.context.timezone or ""
    names = working_day.countries(language())
    likely = working_day.given_country(tables) or working_day.country_of(zone)
    hours, holidays = st.columns([3, 2], gap="large")
    place = hours.container(horizontal=True)
    first = list(names).index(likely) if likely else None
    country = place.selectbox(
        tr("Country"), names, first, names.__getitem__, placeholder=tr("Choose your country"), width=240
    )
    if country is None:
        way_on(start, hindrance=tr("Choose your country"))
        return
    day = working_day.proposed_day(tables, country, zone)
    with place:
        day = _ask_place(day)
    with hours:
        day = _ask_notice(_ask_hours(day))
    with holidays:
        day = _ask_holidays(day)
    faults = st.container()
    if way_on(start, tr("These are right")):
        with faults:
            is_saved = attempt(lambda: starting.confirm_day(state.workspace(), start, day))
        if is_saved:
            go_on(start)


def _ask_place(day: WorkingDay) -> WorkingDay:
    if states := working_day.states_of(day.country):
        choices = {"": tr("National holidays only")} | states
        first = list(choices).index(day.state)
        state_code = st.selectbox(
            tr("State, for holidays"), choices, first, choices.__getitem__, f"state {day.country}"
        )
        day = replace(day, state=state_code)
    zones = list(dict.fromkeys([day.zone, *working_day.zones_of(day.country)]))
    if len(zones) > 1:
        day = replace(day, zone=st.selectbox(tr("Time zone"), zones, format_func=_city, key=f"zone {day.country}"))
    return day


def _city(zone: str) -> str:
    return zone.rpartition("/")[2].replace("_", " ")


def _ask_hours(proposed: WorkingDay) -> WorkingDay:
    def clock(words: str, minute: int, name: str) -> int:
        typed = st.time_input(
            words, time(*divmod(minute, HOUR)), f"{name} {proposed.country}", step=timedelta(minutes=1)
        )
        return HOUR * typed.hour + typed.minute

    def minutes(words: str, given: int, most: int, name: str) -> int:
        return st.number_input(words, 0, max(most, given), given, 15, key=f"{name} {proposed.country}")

    with st.container(horizontal=True):
        start = clock(tr("They leave the base at"), proposed.start, "start")
        end = clock(tr("They are back by"), proposed.end, "end")
        overtime = minutes(tr("Most overtime a day, in minutes"), proposed.overtime_minutes, 8 * HOUR, "overtime")
    with st.container(horizontal=True):
        lunch_start = clock(tr("Lunch is at about"), proposed.lunch_start, "lunch")
        lunch = minutes(tr("Minutes of lunch"), proposed.lunch_minutes, 5 * HOUR, "lunch minutes")
    days = st.pills(
        tr("Working days"),
        range(len(WEEKDAYS)),
        selection_mode="multi",
        default=sorted(proposed.workdays),
        format_func=[say(name) for name in WEEKDAYS].__getitem__,
        key=f"workdays {proposed.country}",
    )
    day = replace(proposed, start=start, lunch_start=lunch_start, lunch_minutes=lunch, overtime_minutes=overtime)
    day = replace(day, workdays=frozenset(days)).ending_at(end)
    if day.minutes > 0:
        sums = {"day": duration(day.minutes), "week": duration(day.minutes * len(days))}
        st.markdown(tr("That is **{day}** of work and driving a day, and {week} a week.", **sums))
    if not lunch:
        st.warning(tr("The teams will get no lunch."), icon=":material/no_meals:")
    return day


def _ask_notice(day: WorkingDay) -> WorkingDay:
    words, most = tr("Days of notice before an outage"), max(DAYS_AHEAD, day.notice_days)
    return replace(
        day, notice_days=st.number_input(words, 0, most, day.notice_days, key=f"notice {day.country}", width=240)
    )


def _ask_holidays(day: WorkingDay) -> WorkingDay:
    today = state.today()
    holidays = working_day.next_holidays(day, today, language())
    rows = [{tr("No work on"): day_name(when, year=True), tr("Holiday"): name} for when, name in holidays.items()]
    show_table(rows, height=300)
    ahead = {today + timedelta(days) for days in range(DAYS_AHEAD)} - holidays.keys()
    names = {when: say(day_name(when, year=True)) for when in sorted(ahead | day.days_off)}
    words = Text("Such as your town's own holidays")
    chosen = st.multiselect(
        tr("Other days off"), list(names), sorted(day.days_off), names.__getitem__, placeholder=say(words)
    )
    return replace(day, days_off=frozenset(chosen))
