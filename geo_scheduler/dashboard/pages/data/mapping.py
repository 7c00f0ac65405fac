"""Asking what a user's own sheets and headings mean, and how to read doubtful dates and numbers."""

from dataclasses import dataclass, field
from functools import partial

import streamlit as st

from geo_scheduler.model import Tables
from geo_scheduler.tables.checking.latecomers import is_heading_of
from geo_scheduler.tables.reading.habits import DATE_ORDER, DECIMAL_MARK, SETTING_OF, WORDS
from geo_scheduler.tables.reading.headers import UNUSED
from geo_scheduler.tables.reading.reader import Reading
from geo_scheduler.tables.reading.sheet import Sheet
from geo_scheduler.tables.schema import TABLES
from geo_scheduler.tables.words import fold

from ...widgets import choose_one
from ...words import md, say, tr
from .shared import label, table_label


@dataclass
class Answers:
    """What the user has said of the files being imported. A sheet's own answer has no table."""

    meanings: dict[tuple[str, str], str] = field(default_factory=dict)  # by table and heading
    habits: dict[str, str] = field(default_factory=dict)

    def header_rows(self, tables: Tables) -> list[dict[str, str]]:
        """Return the `headers` table: these answers, and the remembered ones that they do not replace."""
        rows = [dict(row) for row in tables.rows("headers")]
        for (table, typed), meaning in self.meanings.items():
            rows.append({"table": table or meaning, "typed": typed, "column": meaning if table else ""})
        return list({(row.get("column") and row["table"], fold(row["typed"])): row for row in rows}.values())


def ask_habits(reading: Reading, answers: Answers) -> None:
    questions = {
        DATE_ORDER: tr("Dates such as 03/04/2027 have"),
        DECIMAL_MARK: tr("Numbers such as 1,250 and 1.250 have"),
    }
    doubted = {setting for _, setting in reading.report.ambiguous} | reading.report.borrowed | answers.habits.keys()
    for setting, question in questions.items():
        if setting in doubted:
            habits = {habit: say(WORDS[habit]) for habit, own in SETTING_OF.items() if own == setting}
            key = f"{setting} {id(answers)}"

            def answer(setting: str = setting, key: str = key) -> None:
                answers.habits[setting] = st.session_state[key]

            st.radio(question, habits, None, habits.__getitem__, key, horizontal=True, on_change=answer)


def ask_meanings(reading: Reading, answers: Answers) -> None:
    lacking = any(
        not table
        or (
            table in TABLES
            and not TABLES[table].matrix
            and not set(TABLES[table].required) <= set(reading.columns.get(sheet, {}).values())
        )
        for sheet, table in reading.sheets.items()
    )
    with st.expander(tr("What your sheets and columns mean"), lacking or bool(answers.meanings)):
        st.caption(tr("What you choose here is remembered for the next import."))
        for sheet, table in reading.sheets.items():
            with st.container(border=True):
                _ask_sheet(sheet, table, reading, answers)


def _ask_sheet(sheet: Sheet, table: str, reading: Reading, answers: Answers) -> None:
    tables = {UNUSED: tr("Not used")} | {name: table_label(name) for name in (*TABLES, "settings")}
    choose = partial(answers.meanings.__setitem__, ("", sheet.title))
    choose_one(
        f"**{md(sheet.label)}**", tables, table if table in tables else UNUSED, choose, key=sheet.label, width=320
    )
    if table not in TABLES or TABLES[table].matrix:
        return
    columns = {UNUSED: tr("Kept, but not used")} | {
        column.name: label(column) for column in TABLES[table].offered.values()
    }
    with st.container(horizontal=True):
        for typed, column in reading.columns.get(sheet, {}).items():
            choose = partial(answers.meanings.__setitem__, (table, typed))
            latecomer = next((c.name for c in TABLES[table].latecomers if is_heading_of(c, column)), UNUSED)
            current = column if column in columns else latecomer
            choose_one(md(typed), columns, current, choose, key=f"{sheet.label} {typed}", width=190)
