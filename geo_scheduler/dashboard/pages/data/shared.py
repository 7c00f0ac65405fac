"""What the Data page's views share."""

from collections.abc import Iterable, Sequence

import streamlit as st

from geo_scheduler.model import Fault
from geo_scheduler.tables.schema import SETTINGS, SETTINGS_SHEET, TABLES
from geo_scheduler.tables.schema.columns import Named

from ...widgets import show_table
from ...words import language, md, tr

LISTED = 200  # faults or changes; more would only slow the page
_COLUMNS = {column.name: column for layout in TABLES.values() for column in layout.columns}


def label(named: Named) -> str:
    """Return a table's, column's or setting's name as a heading."""
    words = named.heading(language()).rpartition(".")[2].replace("_", " ")
    return words[:1].upper() + words[1:]


def table_label(name: str) -> str:
    return label(TABLES[name]) if name in TABLES else label(SETTINGS_SHEET) if name == "settings" else name


def column_label(table: str, name: str) -> str:
    columns = TABLES[table].offered if table in TABLES else SETTINGS if table == "settings" else _COLUMNS
    return label(columns[name]) if name in columns else name


def fault_table(faults: Sequence[Fault]) -> None:
    """List faults, with tables and columns called as the editors call them."""
    rows = [
        {
            tr("Table"): table_label(fault.file),
            tr("Row"): fault.row,
            tr("Column"): column_label(fault.file, fault.column),
            tr("What is wrong"): fault.problem,
            tr("What to do"): fault.cure,
        }
        for fault in faults[:LISTED]
    ]
    show_table(rows, height=260)
    say_if_cut(len(faults))


def say_if_cut(count: int) -> None:
    if count > LISTED:
        st.caption(tr("The first {shown} of {count} are listed.", shown=LISTED, count=count))


def show_notes(notes: Iterable[str]) -> None:
    if notes := list(dict.fromkeys(notes)):
        st.warning("  \n".join(map(md, notes)), icon=":material/info:")
