"""What the Data page's views share, with each other and with the guided start."""

from collections.abc import Iterable, Sequence
from pathlib import Path

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from geo_scheduler.model import Fault
from geo_scheduler.tables import limits
from geo_scheduler.tables.reading.folders import SUFFIXES
from geo_scheduler.tables.reading.spatial import SHAPEFILE_PARTS, SPATIAL_SUFFIXES

from ...widgets import show_table
from ...words import md, tr
from .labels import column_label, table_label

LISTED = 200  # faults or changes; more would only slow the page
KINDS = (*SUFFIXES, ".zip", ".htm", ".html", ".xml", *SPATIAL_SUFFIXES, *SHAPEFILE_PARTS)
STYLE = Path(__file__).parents[2] / "assets" / "data.css"


def bottom_bar() -> DeltaGenerator:
    """Return a row for the buttons that end a page, which stays in sight however long the page is."""
    return st.container(key="bottom-bar", horizontal=True, vertical_alignment="center")


def ask_files(words: str, key: str) -> dict[str, tuple[str, bytes]]:
    """Show the field for spreadsheets, and return each one's name and content by an id of that upload."""
    most = max(limits.FILE_BYTES, limits.TRAVEL_BYTES) // limits.MEGABYTE
    files = st.file_uploader(words, KINDS, True, key, max_upload_size=most)
    return {file.file_id: (file.name, file.getvalue()) for file in files}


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
        st.info("  \n".join(map(md, notes)), icon=":material/info:")
