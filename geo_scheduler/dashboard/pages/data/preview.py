"""Showing what an edit or an import would change."""

from collections.abc import Sequence

import streamlit as st

from geo_scheduler.model import Text
from geo_scheduler.tables.editing import TableChange

from ...widgets import show_table
from ...words import say, tr
from .labels import column_label, table_label
from .shared import LISTED, say_if_cut

KINDS = {"added": Text("Rows added"), "changed": Text("Rows changed"), "removed": Text("Rows removed")}
DONE = {"added": Text("added"), "changed": Text("changed"), "removed": Text("removed")}


def change_counts(changes: Sequence[TableChange]) -> None:
    rows = {(change.table, change.kind, change.row) for change in changes}
    show_table(
        [
            {tr("Table"): table_label(table)}
            | {say(words): sum(row[:2] == (table, kind) for row in rows) for kind, words in KINDS.items()}
            for table in dict.fromkeys(change.table for change in changes)
        ]
    )


def change_details(changes: Sequence[TableChange]) -> None:
    """List the changes, altered cells first: those are the ones that are hard to notice otherwise."""
    with st.expander(tr("Each change")):
        show_table(
            [
                {
                    tr("Table"): table_label(change.table),
                    tr("Row"): change.row,
                    tr("Change"): DONE[change.kind],
                    tr("Column"): column_label(change.table, change.column),
                    tr("Before"): change.before,
                    tr("After"): change.after,
                }
                for change in sorted(changes, key=lambda change: change.kind != "changed")[:LISTED]
            ]
        )
        say_if_cut(len(changes))
