"""The published schedule's coming outages: what to tell customers and by when, and whether they have been told."""

from collections import Counter
from collections.abc import Container, Sequence
from functools import partial

import streamlit as st

from geo_scheduler.actions import outages
from geo_scheduler.exports import outage_table
from geo_scheduler.model import Case, Piece, Problem, Schedule, Text
from geo_scheduler.model.outages import (
    ANY_HOUR,
    announced_window,
    customers_of,
    group_of,
    is_marked,
    notify_by,
    window_name,
)
from geo_scheduler.model.wording import day_name
from geo_scheduler.tables import csv_bytes

from ... import state
from ...widgets import attempt
from ...words import excel_language, md, tr
from .grouping import line_of, linked_title, offer_ungrouping, place_of, show_suggestions

LISTED = 25
WIDTHS = (3, 2.6, 1.1, 3, 2.2)


def show_outages(published: state.Shown) -> None:
    result = state.standing(published).result if published.live else None
    coming = outages.coming_outages(result.case.problem, result.schedule) if result else {}
    if not result or not coming:
        st.caption(tr("The published schedule has no outage to come."))
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption(tr("Replanning keeps a window once you mark it as announced, or once its notice is due."))
        excel = excel_language()
        st.download_button(
            tr("Download"),
            lambda: csv_bytes(outage_table(result.case, result.schedule), excel),
            "outages.csv",
            icon=":material/download:",
            on_click="ignore",
        )
    show_suggestions(published, result)
    days = Counter(group_of(result.case.problem, pieces[0]) for pieces in coming.values())
    apart = {group for group, count in days.items() if group and count > 1}
    headings = tr("Outage"), tr("Without power"), tr("Customers"), tr("State"), ""
    for column, heading in zip(st.columns(WIDTHS), headings, strict=True):
        column.caption(heading)
    most = st.session_state.get("outages listed", LISTED)
    for pieces in list(coming.values())[:most]:
        _show_outage(result.case, pieces, apart)
    if len(coming) > most:
        st.button(tr("Show later ones"), on_click=st.session_state.__setitem__, args=["outages listed", 4 * most])


def _show_outage(case: Case, pieces: Sequence[Piece], apart: Container[str]) -> None:
    """The groups that are still `apart`, on several days, have no window to announce yet."""
    problem = case.problem
    first = pieces[0]
    customers = customers_of(problem, pieces)
    marked = all(is_marked(problem, piece) for piece in pieces)
    own = Schedule(tuple(pieces))
    windows = dict.fromkeys(window_name(one.day, announced_window(problem, one, own) or ANY_HOUR) for one in pieces)
    what, when, count, standing, action = st.columns(WIDTHS, vertical_alignment="center")
    what.markdown("  \n".join(_heading(case, pieces)))
    when.markdown("  \n".join(map(md, windows)))
    count.markdown(md(customers) if customers else "–")
    group = group_of(problem, first)
    if group in apart:
        standing.markdown(f":orange-badge[{tr('On several days until a replan is published')}]")
    else:
        standing.markdown(f":green-badge[{tr('Announced')}]" if marked else _notice(problem, first))
    with action:
        if marked or group not in apart:
            _offer_marking(problem, pieces, marked=marked)
        if group:
            offer_ungrouping(problem, group, f"{first.work} {first.phase}")


def _offer_marking(problem: Problem, pieces: Sequence[Piece], *, marked: bool) -> None:
    first = pieces[0]
    workspace = state.workspace()
    if marked:
        label = tr("Undo the mark")
        change = partial(outages.unmark, workspace, first.work, first.phase)
    else:
        label = tr("Mark as announced")
        change = partial(outages.mark_announced, workspace, problem, pieces)
    if st.button(label, key=f"mark {first.work} {first.phase}", width="stretch") and attempt(change, Text("Saved.")):
        st.rerun()


def _heading(case: Case, pieces: Sequence[Piece]) -> list[str]:
    """Return the lines that say what an outage is for, and where."""
    first = pieces[0]
    group = group_of(case.problem, first)
    if not group:
        return [f"**{linked_title(first)}**", *filter(None, [place_of(case, first)])]
    members = (line_of(linked_title(piece), place_of(case, piece)) for piece in pieces)
    return [f"**{md(Text('Shared outage {group}', group=group))}**", *members]


def _notice(problem: Problem, piece: Piece) -> str:
    """Only the supervisor knows that customers have heard, so a notice that has fallen due never reads as done."""
    due = notify_by(problem, piece)
    today = problem.today_at(problem.works[piece.work].base)
    if due is None:
        badge = f":gray-badge[{tr('To announce')}]"
    elif due > today:
        badge = f":blue-badge[{tr('To announce by {day}', day=day_name(due))}]"
    elif due == today:
        badge = f":red-badge[{tr('To announce today')}]"
    else:
        badge = f":orange-badge[{tr('Notice was due by {day}', day=day_name(due))}]"
    return f"{badge}  \n:gray[{tr('Its window is kept.')}]" if piece.announced else badge
