"""Confirming what an upload's sheets and columns mean, and how to read doubtful dates and numbers."""

import html
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import streamlit as st

from geo_scheduler.actions.office_habits import HOURS, IN_HOURS, IN_MINUTES, JOINT_HOURS, OF_ALL, OF_EACH, UNIT
from geo_scheduler.actions.uploading import Answers, Upload
from geo_scheduler.model import Text
from geo_scheduler.tables.guessing import is_of_people, looks_like_a_work
from geo_scheduler.tables.guessing.sheets import ColumnRead, SheetRead
from geo_scheduler.tables.reading.habits import DATE_ORDER, DECIMAL_MARK, SETTING_OF, WORDS
from geo_scheduler.tables.reading.headers import UNUSED
from geo_scheduler.tables.schema import TABLES
from geo_scheduler.tables.words import shown

from ...widgets import choose_one
from ...words import md, say, tr
from .labels import label, table_label

USUAL = {  # the columns that most lists have come first, and say what they are for
    "work": Text("The work's number or name"),
    "description": Text("What is to be done"),
    "hours": Text("Hours of work"),
    "deadline": Text("Deadline"),
    "town": Text("Town"),
    "address": Text("Street address"),
    "importance": Text("Priority"),
    "lead_team": Text("The team that must do it"),
    "status": Text("Status: open, done…"),
    "fixed_date": Text("A date that is already fixed"),
    "teams": Text("How many teams at once"),
    "lat": Text("Latitude, or both coordinates"),
    "lon": Text("Longitude"),
}


@dataclass(frozen=True)
class Asking:
    """An upload, the answers about it, and what keeps those once they change."""

    upload: Upload
    answers: Answers
    keep: Callable[[], None]


def ask_habits(asking: Asking) -> None:
    questions = {
        DATE_ORDER: tr("Dates such as 03/04/2027 have"),
        DECIMAL_MARK: tr("Numbers such as 1,250 and 1.250 have"),
        UNIT: tr("The numbers that say how long the works take are"),
        JOINT_HOURS: tr("Where your sheet gives a work 2 teams and 4 hours"),
    }
    choices = {habit: (setting, WORDS[habit]) for habit, setting in SETTING_OF.items()}
    choices |= {IN_MINUTES: (UNIT, Text("minutes")), IN_HOURS: (UNIT, Text("hours"))}
    choices |= {
        OF_EACH: (JOINT_HOURS, Text("both stay for 4 hours")),
        OF_ALL: (JOINT_HOURS, Text("they share them, and stay for 2 hours")),
    }
    for setting, question in questions.items():
        if setting in asking.upload.doubted:
            habits = {habit: say(words) for habit, (own, words) in choices.items() if own == setting}
            given = asking.upload.habits.get(setting)
            key = f"habit {setting} {given}"

            def answer(setting: str = setting, key: str = key) -> None:
                asking.answers.habits[setting] = st.session_state[key]
                asking.keep()

            place = list(habits).index(given) if given else None
            st.radio(f"**{question}**", habits, place, habits.__getitem__, key, horizontal=True, on_change=answer)


def ask_columns(asking: Asking) -> None:
    """Show the list of works with its columns, and then the other sheets, each folded away."""
    sheets = asking.upload.sheets
    main = next((sheet for sheet in sheets if sheet.table == "works"), sheets[0] if sheets else None)
    if len(lists := [sheet for sheet in sheets if sheet.is_a_list]) > 1:
        _ask_lists(asking, lists)
    if main and looks_like_a_work([column.heading for column in main.columns if column.column]):
        words = tr(
            "The row that was taken for the headings looks like a work. "
            "If it is one, it will be missing: add headings above it, and give the file again."
        )
        st.warning(words, icon=":material/warning:")
    for column in main.columns if main else ():
        if column.column in HOURS and is_of_people(column.heading):
            advice = Text(
                "“{heading}” seems to add up each person's hours, but is read as a whole team's. "
                "If another column says how long the work takes, choose that one.",
                heading=column.heading,
            )
            st.warning(md(advice), icon=":material/warning:")
    if main:
        _ask_sheet(asking, main)
    for sheet in sheets:
        if sheet is not main and (sheet.columns or not sheet.is_a_list):
            use = table_label(sheet.table) if sheet.table not in ("", UNUSED) else tr("Not used")
            with st.expander(md(f"{sheet.label}: {use}"), key=f"sheet {sheet.label}"):
                _ask_sheet(asking, sheet)


def _ask_lists(asking: Asking, lists: Sequence[SheetRead]) -> None:
    def choose(sheet: SheetRead) -> None:
        asking.answers.meanings |= {("", one.title): one.table or UNUSED for one in lists}
        asking.answers.meanings["", sheet.title] = UNUSED if sheet.table == "works" else "works"
        asking.keep()

    with st.container(border=True, gap="xsmall"):
        st.markdown(tr("**Several sheets hold lists of works.** Tick each one that is to be scheduled."))
        with st.container(horizontal=True):
            for sheet in lists:
                words = md(Text("{sheet} (rows: {count})", sheet=sheet.title, count=len(sheet.rows)))
                key = f"list {sheet.label} {sheet.table}"
                st.checkbox(words, sheet.table == "works", key, on_change=choose, args=(sheet,))


def _ask_sheet(asking: Asking, sheet: SheetRead) -> None:
    def choose(table: str) -> None:
        asking.answers.meanings["", sheet.title] = table
        asking.keep()

    tables = {UNUSED: tr("Not used")} | {name: table_label(name) for name in (*TABLES, "settings")}
    with st.container(gap=None):
        with st.container(horizontal=True, vertical_alignment="center"):
            size = Text("{sheet} (rows: {count}) is read as", sheet=sheet.label, count=len(sheet.rows))
            words = md(size if sheet.rows else Text("{sheet} is read as", sheet=sheet.label))
            st.markdown(words, width="content")
            table = sheet.table if sheet.table in tables else UNUSED
            choose_one(words, tables, table, choose, key=sheet.label, width=200, label_visibility="collapsed")
        st.space("xsmall")
        for place, column in enumerate(sheet.columns):
            key = f"column-row-{asking.upload.sheets.index(sheet)}-{place}"
            with st.container(key=key, horizontal=True, vertical_alignment="center"):
                _ask_column(asking, sheet, column, key)


def _ask_column(asking: Asking, sheet: SheetRead, column: ColumnRead, key: str) -> None:
    def choose(meaning: str) -> None:
        asking.answers.mean(sheet, column.heading, meaning)
        asking.keep()

    samples = "".join(f"<span>{html.escape(shown(text))}</span>" for text in column.samples)
    st.html(f'<div class="column-sample"><b>{html.escape(column.heading)}</b><div>{samples}</div></div>')
    choices = _choices(sheet.table, column.column)
    choose_one(md(column.heading), choices, column.column, choose, key=key, width=260, label_visibility="collapsed")
    st.caption(_source(column), width=170)


def _choices(table: str, current: str) -> dict[str, str]:
    """Estimated hours are scheduled as hours are, so they are offered only to a sheet that has them."""
    names = {name: label(column) for name, column in TABLES[table].offered.items()}
    usual = {name: say(words) for name, words in USUAL.items()} if table == "works" else {}
    others = (
        pair for pair in names.items() if pair[0] not in usual and (pair[0] != "estimated_hours" or pair[0] == current)
    )
    return {"": tr("Keep as a note"), **usual, **dict(sorted(others, key=lambda pair: pair[1]))}


def _source(column: ColumnRead) -> str:
    if column.guess is None:
        return "&nbsp;"
    if not column.guess.column:
        return f":orange-badge[{tr('Not what its heading says')}]" if column.guess.by == "contents" else "&nbsp;"
    words = tr("Guessed from its heading") if column.guess.by == "heading" else tr("Guessed from its cells")
    return f":orange-badge[{words}]"
