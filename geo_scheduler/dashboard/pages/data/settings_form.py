"""Editing the settings."""

from collections.abc import Mapping
from dataclasses import asdict, replace
from datetime import date
from typing import Any

import pandas as pd
import streamlit as st

from geo_scheduler.actions.road_uploads import ROAD_FILE
from geo_scheduler.model import Calendar, Fault, RoadSettings, Settings, Tables, Text, Weights, clock
from geo_scheduler.model.wording import WEEKDAYS as DAY_NAMES
from geo_scheduler.tables import faults_of, limits
from geo_scheduler.tables.checking.setting_values import setting_text, setting_value
from geo_scheduler.tables.checking.values import BadValue, split_list
from geo_scheduler.tables.editing import typed_in, with_settings
from geo_scheduler.tables.reading.setting_files import stored_value
from geo_scheduler.tables.schema import SETTINGS, WEEKDAYS, Column, flatten
from geo_scheduler.tables.schema.setting_names import HOURS_OF_A_DAY

from ... import state
from ...widgets import save_tables
from ...words import date_format, language, md, say, tr
from .labels import label
from .shared import bottom_bar, fault_table

SHOWN = "data.settings"
NARROW, WIDE = 210, 436  # pixels
OF_A_TYPE = tuple(key.removeprefix("types.*") for key in SETTINGS if key.startswith("types.*"))
SECTIONS = {
    ("",): Text("Project"),
    ("calendar",): Text("Working hours and holidays"),
    ("schedule", "regions"): Text("Scheduling"),
    ("roads", "geocoding"): Text("Driving and addresses"),
    ("weights",): Text("What a schedule weighs against driving"),
}


def _defaults() -> dict[str, Any]:
    calendar = Calendar()
    times = {name: clock(getattr(calendar, name)) for name in ("day_start", "afternoon_start", "break_start")}
    hours = {"day_hours": calendar.day_minutes / 60, "overtime_hours": calendar.overtime_minutes / 60}
    days = {"workdays": [WEEKDAYS[day] for day in sorted(calendar.workdays)], "break_minutes": calendar.break_minutes}
    rest = {
        "flexible_start": calendar.flexible_start,
        "rest_hours": calendar.rest_minutes / 60,
        "max_days_running": calendar.max_days_running,
    }
    schedule = {
        "priority_rule": Settings.priority_rule,
        "outage_notice_days": 0,
        "notice_in_working_days": Settings.notice_in_working_days,
        "outage_margin_minutes": Settings.outage_margin,
        "reserve": "weekly",
        "emergency_forecast": Settings.emergency_forecast,
        "stagger_reserves": Settings.stagger_reserves,
    }
    sections = {"calendar": times | hours | days | rest, "roads": asdict(RoadSettings()), "weights": asdict(Weights())}
    return flatten(sections | {"schedule": schedule, "planning_months": Settings.planning_months, "study": False})


def show() -> None:
    """Show the form. What is submitted is laid over the settings that the form showed, not over later ones."""
    submitted = st.session_state.get("data.save settings")
    tables = st.session_state[SHOWN] = st.session_state.get(SHOWN, state.tables()) if submitted else state.tables()
    stored, texts = flatten(tables.settings), dict[str, str]()
    outcome = st.container()
    with st.form(f"settings {hash(repr(stored))}", border=False, enter_to_submit=False):
        for number, (sections, title) in enumerate(SECTIONS.items()):
            with st.expander(say(title), number < 2), st.container(horizontal=True, vertical_alignment="bottom"):
                for key, column in SETTINGS.items():
                    if key.rpartition(".")[0] in sections and key != ROAD_FILE:
                        texts[key] = _ask(column, stored)
            if "calendar" in sections:
                with st.expander(tr("Other hours on some weekdays")):
                    texts |= _ask_weekdays(stored)
        with st.expander(tr("Types of work")):
            texts |= _ask_named(stored, "types.", tr("Type"), OF_A_TYPE)
        with st.expander(tr("Corrected reserves")):
            texts |= _ask_named(stored, "reserves.", tr("Type, month and base, such as EM 2027-03 North"), (".hours",))
        with st.expander(tr("Speeds by class of road")):
            texts |= _ask_named(stored, "roads.speeds.", tr("Class, such as primary or track"), ("",))
        pressed = bottom_bar().form_submit_button(tr("Save settings"), type="primary", key="data.save settings")
    if pressed:
        with outcome:
            _save(tables, texts)


def _ask(column: Column, stored: Mapping[str, Any], title: str = "") -> str:
    """Show one setting's field, and return its clean text. One left at its default stays unset."""
    text, default = setting_text(stored.get(column.name)), setting_text(_defaults().get(column.name))
    field: dict[str, Any] = {
        "label": title or label(column),
        "help": md(column.note),
        "width": WIDE if column.kind in ("text", "dates", "weekdays") else NARROW,
        "key": f"setting {column.name} {text} {language()}",
    }
    if column.kind == "date":
        first, last = date(limits.YEARS[0], 1, 1), date(limits.YEARS[-1], 12, 31)
        day = st.date_input(value=_day(text), min_value=first, max_value=last, format=date_format(), **field)
        return str(day or "")
    if column.kind == "flag":
        answer = setting_text(st.toggle(value=text == "true", **field))
    elif column.kind == "weekdays":
        names = dict(zip(WEEKDAYS, map(say, DAY_NAMES), strict=True))
        days = [day for day in split_list(text or default) if day in names]
        chosen = st.pills(
            options=WEEKDAYS, selection_mode="multi", default=days, format_func=names.__getitem__, **field
        )
        answer = ";".join(day for day in WEEKDAYS if day in chosen) or "-"
    elif column.kind == "choice":
        choices = {choice: column.choice_heading(choice, language()).replace("_", " ") for choice in column.choices}
        place = list(choices).index(text if text in choices else default)
        answer = st.selectbox(options=choices, index=place, format_func=choices.__getitem__, **field)
    else:
        typed = st.text_input(value=_worded(column, text), placeholder=_worded(column, default), **field)
        return typed_in(column, typed, language())
    return "" if answer == default and not text else answer


def _day(text: str) -> date | None:
    try:
        day: date | None = setting_value("start", text)
    except BadValue:
        return None
    return day


def _worded(column: Column, text: str) -> str:
    if column.kind == "forecast":
        text = "; ".join(split_list(text))
    if column.kind in ("number", "hours", "forecast") and language() == "pt_BR":
        return text.replace(".", ",")
    if column.kind == "dates":
        return "; ".join(say(_day(part) or part) for part in split_list(text))
    return text


def _ask_weekdays(stored: Mapping[str, Any]) -> dict[str, str]:
    """Show a line of hours for each day of the week, and return their texts."""
    st.caption(tr("For all teams, such as a short Saturday. What is left empty is as on the other days."))
    texts = {}
    for weekday, day_name in zip(WEEKDAYS, DAY_NAMES, strict=True):
        with st.container(horizontal=True):
            for name in HOURS_OF_A_DAY:
                column = replace(SETTINGS[f"calendar.*.{name}"], name=f"calendar.{weekday}.{name}")
                texts[column.name] = _ask(column, stored, f"{say(day_name)}: {label(column).lower()}")
    return texts


def _ask_named(stored: Mapping[str, Any], prefix: str, title: str, endings: tuple[str, ...]) -> dict[str, str]:
    """Show a grid of the settings that carry a name of the user's own, and return their texts."""
    own = [key.removeprefix(prefix) for key in stored if key.startswith(prefix)]
    names = list(dict.fromkeys(key.removesuffix(end) for key in own for end in endings if key.endswith(end)))
    frame, config = pd.DataFrame({"name": pd.Series(names, dtype="string")}), {"name": st.column_config.Column(title)}
    for end in endings:
        column, values = SETTINGS[f"{prefix}*{end}"], [stored.get(prefix + name + end) for name in names]
        frame[f"value{end}"] = pd.Series(values, dtype=bool if column.kind == "flag" else float)
        config[f"value{end}"] = st.column_config.Column(label(column) if end else "km/h", help=md(column.note))
    edited = st.data_editor(
        frame,
        width=560 if len(endings) == 1 else "stretch",
        column_config=config,
        num_rows="dynamic",
        hide_index=True,
        placeholder="",
        key=f"{prefix} {stored}",
    )
    cells = {
        prefix + row["name"].strip() + end: row[f"value{end}"]
        for row in edited.dropna(subset="name").to_dict("records")
        for end in endings
        if row["name"].strip()
    }
    # An unticked box is the default, and stays unset.
    return {
        key: setting_text(cell)
        for key, cell in cells.items()
        if pd.notna(cell) and (cell is not False or key in stored)
    }


def _save(tables: Tables, texts: Mapping[str, str]) -> None:
    values, faults = {ROAD_FILE: flatten(tables.settings).get(ROAD_FILE)}, []
    for key, text in texts.items():
        try:
            values[key] = None if setting_value(key, text) is None else stored_value(key, text)
        except BadValue as error:
            faults.append(Fault("settings", None, key, *error.args))
    edited = with_settings(replace(tables, settings={}), values)
    if faults := faults or [fault for fault in faults_of(edited) if fault.file == "settings"]:
        st.error(tr("The settings were not saved."), icon=":material/error:")
        fault_table(faults)
    elif save_tables(edited, based_on=tables):
        st.rerun()
