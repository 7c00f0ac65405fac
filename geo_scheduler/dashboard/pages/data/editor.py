"""Editing any table."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any
from uuid import uuid4

import pandas as pd
import streamlit as st

from geo_scheduler.exports.template import TEMPLATE
from geo_scheduler.model import Fault, InputError, Table, Tables
from geo_scheduler.tables import faults_of
from geo_scheduler.tables.checking.latecomers import is_heading_of
from geo_scheduler.tables.editing import changes_between
from geo_scheduler.tables.schema import TABLES
from geo_scheduler.tables.schema.tables import ADDRESS_PARTS, AFTER, LOCATION, PHASE_LINKS

from ... import state
from ...widgets import save_tables
from ...words import date_format, language, md, tr
from .frames import FIRST_ROW, ROW, EditorGrid
from .labels import column_label, table_label
from .preview import change_counts
from .shared import bottom_bar, fault_table

FIRST = ("works", "phases", "teams", "bases", "absences", "announcements", "equipment", "reserves")
RARE = (AFTER, *PHASE_LINKS, *LOCATION, *ADDRESS_PARTS)  # the latecomers that only "Show every column" adds
SESSION = "data.editing"
MARKS = "!"
GRID_HEIGHT = 388  # pixels; ten rows, which a laptop shows whole


@dataclass(frozen=True)
class Editing:
    """The grid as it was when editing began, so that saving can tell if someone else changed it since."""

    grid: EditorGrid
    key: str = field(default_factory=lambda: f"editor {uuid4()}")

    @property
    def touched(self) -> bool:
        return any(st.session_state.get(self.key, {}).values())


def show() -> None:
    tables, editing = state.tables(), st.session_state.get(SESSION)
    busy = editing is not None and editing.touched
    with st.container(horizontal=True, vertical_alignment="bottom"):
        names = {name: table_label(name) for name in (*FIRST, *TABLES)}
        name = st.selectbox(
            tr("Table"), names, format_func=names.__getitem__, key="data.table", width=260, disabled=busy
        )
        every = st.toggle(tr("Show every column"), key="data.every", disabled=busy)
        may_have_times = any(column.kind == "moment" for column in TABLES[name].columns)
        times = may_have_times and st.toggle(tr("Times of day"), key="data.times", disabled=busy)
    st.caption(md(TABLES[name].note))
    if name == "progress":
        st.caption(tr("Rows that you save here go into the record."))
    if name == "travel":
        _travel(tables)
        return
    grid = EditorGrid(tables, name, _columns(tables, name, every), language(), times)
    if any(map(grid.shows_times, grid.columns)):
        st.caption(tr("A date with 00:00 has no time of day, and stands for the whole day."))
    if editing is None or not (busy or _looks_same(editing.grid, grid)):
        editing = st.session_state[SESSION] = Editing(grid)
    elif not busy:
        editing = st.session_state[SESSION] = replace(editing, grid=grid)
    _edit(editing)


def _looks_same(one: EditorGrid, other: EditorGrid) -> bool:
    looks = [(grid.name, grid.columns, grid.language, grid.times, grid.tables.rows(grid.name)) for grid in (one, other)]
    return looks[0] == looks[1]


def _columns(tables: Tables, name: str, every: bool) -> list[str]:
    declared = [column for column in TABLES[name].offered if (name, column) != ("works", "phase")]
    usual = declared if every or name not in TEMPLATE else TEMPLATE[name].split()
    if name == "works" and not tables.rows("phases"):  # a list of simple jobs needs no second table
        usual = ["work", "deadline", "hours", *usual]
    table = tables.tables.get(name, Table())
    for column in TABLES[name].latecomers:  # it may be there already, under the office's own heading
        is_there = any(is_heading_of(column, heading) and heading != "state" for heading in table.columns)
        is_wanted = every or column not in RARE
        usual = [other for other in usual if other != column.name] + [column.name] * (is_wanted and not is_there)
    return list(dict.fromkeys([*table.columns, *usual]))


def _edit(editing: Editing) -> None:
    grid, frame = editing.grid, editing.grid.frame()
    config = {f"c{n}": _config(grid, name, frame[f"c{n}"]) for n, name in enumerate(grid.columns)}
    config[ROW] = st.column_config.NumberColumn(tr("Row"), disabled=True, pinned=True, width=56)
    if any(marks := _marks(grid, len(frame))):
        frame.insert(1, MARKS, marks)
        config[MARKS] = st.column_config.TextColumn(tr("To mend"), disabled=True, pinned=True, width=130)
    edited = st.data_editor(
        frame,
        column_config=config,
        num_rows="dynamic",
        hide_index=True,
        placeholder="",
        height=min(GRID_HEIGHT, 35 * (len(frame) + 3) + 3),
        key=editing.key,
    )
    outcome = st.container()
    with bottom_bar():
        save = st.button(tr("Save changes"), type="primary", disabled=not editing.touched)
        st.button(tr("Discard changes"), disabled=not editing.touched, on_click=st.session_state.pop, args=(SESSION,))
        if editing.touched:
            st.caption(tr("Not saved yet. Leaving this tab discards the changes."))
    if not editing.touched:
        return
    with outcome:
        tables = grid.edited(edited)
        if save and save_tables(tables, based_on=grid.tables):
            del st.session_state[SESSION]
            st.rerun()
        change_counts(list(changes_between(grid.tables, tables)))
        if faults := faults_of(tables):
            st.warning(
                tr("You can save, but no schedule can be made until these are mended."), icon=":material/warning:"
            )
            fault_table(faults)


def _marks(grid: EditorGrid, count: int) -> list[str]:
    """Return, for each row as it is stored, the headings of its faulty cells."""
    faulty: list[list[str]] = [[] for _ in range(count)]
    for fault in _faults(grid.tables):
        if fault.file == grid.name and fault.row and 0 <= fault.row - FIRST_ROW < count:
            faulty[fault.row - FIRST_ROW].append(column_label(grid.name, fault.column))
    return [f"⚠ {', '.join(dict.fromkeys(names))}" if names else "" for names in faulty]


def _faults(tables: Tables) -> Sequence[Fault]:
    """Sound tables are the usual case, and are known to be so without being checked again."""
    with suppress(InputError):
        if tables is state.tables() and state.problem():
            return ()
    return faults_of(tables)


def _config(grid: EditorGrid, name: str, cells: pd.Series) -> Any:
    column, kinds = grid.declared(name), st.column_config
    words: dict[str, Any] = {
        "label": column_label(grid.name, name),
        "help": md(column.note) if column and column.note else None,
    }
    if cells.dtype.kind == "M" and grid.shows_times(name):
        return kinds.DatetimeColumn(format=f"{date_format()} HH:mm", step=60, **words)
    if cells.dtype.kind == "M":
        return kinds.DateColumn(format=date_format(), **words)
    if cells.dtype.kind == "f":
        return kinds.NumberColumn(format="localized", **words)
    if options := _options(grid, name):
        return kinds.SelectboxColumn(options=[text for text in dict.fromkeys([*options, *cells]) if text], **words)
    return kinds.TextColumn(**words)


def _options(grid: EditorGrid, name: str) -> list[str]:
    column = grid.declared(name)
    if column and column.kind in ("flag", "choice"):
        return [grid.word(column, text) for text in column.choices or ("true", "false")]
    if column and column.kind == "name" and column.refers in {"works", "teams", "bases"} - {grid.name}:
        return [row.get(TABLES[column.refers].key[0], "") for row in grid.tables.rows(column.refers)]
    return []


def _travel(tables: Tables) -> None:
    if not tables.rows("travel"):
        st.info(tr("There is no table of travel times, so they come from the roads. You can import one."))
        return
    st.info(
        tr(
            "Times are given for {count} sites. To change them, import the table again.",
            count=len(tables.rows("travel")),
        )
    )
    others = {name: table for name, table in tables.tables.items() if name != "travel"}
    if st.button(tr("Remove the table and use the roads")) and save_tables(
        replace(tables, tables=others), based_on=tables
    ):
        st.rerun()
