"""What the tables say of a work: its place, its details, its phases, its links and its materials."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import date

import streamlit as st

from geo_scheduler.actions.field_notes import notes_on
from geo_scheduler.actions.status import Standing
from geo_scheduler.actions.works import WorkFile
from geo_scheduler.maps.layers import Mark, site_layer
from geo_scheduler.model import Phase, Problem, Text, Window, Work, clock, points_of
from geo_scheduler.model.wording import day_name, duration
from geo_scheduler.tables.schema import TABLES

from ... import navigation, state
from ...charts import AMBER
from ...map_widgets import show_map
from ...widgets import Row, WorkNames, show_table
from ...words import md, say, tr
from ..data.labels import column_label

SAID_ELSEWHERE = {
    "work",
    "description",
    "status",
    "after",
    "lat",
    "lon",
    "crs",
    "hours",
    "teams",
    "fixed_date",
    "shift",
}
FIRST_DETAILS = ("deadline", "address", "town", "contact", "notes")
SITE = "#0072B2"


def _work_of(file: WorkFile, now: Standing) -> Work | None:
    return now.result.case.problem.works.get(file.name) if now.result else None


def show_place(file: WorkFile, now: Standing) -> None:
    work = _work_of(file, now)
    if work is None or now.result is None:
        return
    case = now.result.case
    points = points_of(case.positions)
    marks = [Mark(site, points[site], colour=SITE, kind="flag") for site in work.sites if site in points]
    said = (
        note for note in notes_on(state.workspace(), file.name) if note.point and note.point != points.get(note.site)
    )
    marks += [Mark(tr("Here, says {team}", team=n.team), n.point, colour=AMBER, kind="flag") for n in said if n.point]
    if marks:
        marks += [Mark(work.base, points[work.base], kind="base")] if work.base in points else []
        around = [mark.point for mark in marks]
        show_map("work", [site_layer(marks)], background=state.background(case), around=around, height=250)
    positions = [case.positions[site] for site in work.sites if site in case.positions]
    if notes := [position.note for position in positions if position.note]:
        st.caption("  \n".join(map(md, notes)))
        navigation.link("data", tr("Place it on the map, under Data"))


def show_details(file: WorkFile) -> None:
    """Show every cell that is filled, the office's own columns included."""
    st.subheader(tr("Details and notes"), anchor=False)
    cells = {column: text for column, text in file.cells.items() if text and column not in SAID_ELSEWHERE}
    cells = {column: cells[column] for column in FIRST_DETAILS if column in cells} | cells
    names = {"contact": tr("Contact"), "notes": tr("Notes")}
    rows: list[Row] = [
        {tr("Detail"): names.get(column) or column_label("works", column), tr("What is recorded"): _shown(column, text)}
        for column, text in cells.items()
    ]
    show_table(rows, height=360)


def _shown(column: str, text: str) -> str:
    declared = TABLES["works"].offered.get(column)
    if declared and declared.kind == "flag" and text in ("true", "false"):
        return Text("yes") if text == "true" else Text("no")
    if declared and declared.kind in ("date", "moment"):
        day, _, time = text.partition(" ")
        with suppress(ValueError):  # a faulty cell is shown as it was typed
            name = day_name(date.fromisoformat(day), year=True)
            return Text("{day} {time}", day=name, time=time) if time else name
    return text


def show_phases(file: WorkFile, now: Standing) -> None:
    work = _work_of(file, now)
    if work is None or not work.phases:
        return
    st.subheader(tr("Phases"), anchor=False)
    show_table(
        [
            {
                tr("Phase"): phase.number,
                tr("On site"): duration(phase.on_site),
                tr("Teams at once"): phase.teams,
                tr("Conditions"): " · ".join(map(say, _conditions(phase))),
            }
            for phase in work.phases
        ]
    )


def _conditions(phase: Phase) -> Iterator[str]:
    if phase.outage:
        yield Text("Outage, for {count} customers", count=phase.customers) if phase.customers else Text("Outage")
    if phase.fixed_date:
        yield Text("Fixed for {day}", day=day_name(phase.fixed_date))
    if isinstance(phase.shift, Window):
        yield Text("Starts at {time}", time="–".join(dict.fromkeys(map(clock, phase.shift))))
    elif phase.shift:
        yield Text("In the morning") if phase.shift == "morning" else Text("In the afternoon")
    if phase.wait_days:
        yield Text("Days to wait first: {days}", days=phase.wait_days)
    for machine in phase.equipment:
        yield Text("Needs {machine}.", machine=machine)
    if phase.site:
        yield ", ".join(filter(None, (phase.location.address, phase.location.town))) or Text("At a site of its own")


def show_links(file: WorkFile, now: Standing) -> None:
    work = _work_of(file, now)
    links = (
        {words: names for words, names in _links(now.result.case.problem, work) if names} if work and now.result else {}
    )
    if links:
        st.subheader(tr("Links"), anchor=False)
        show_table([{tr("Link"): words, tr("Works"): WorkNames(*names)} for words, names in links.items()])


def _links(problem: Problem, work: Work) -> Iterator[tuple[Text, list[str]]]:
    yield Text("It waits for"), list(work.after)
    yield Text("These wait for it"), [other.name for other in problem.works.values() if work.name in other.after]
    for group in dict.fromkeys(phase.outage_group for phase in work.phases):
        others = [other.name for other, _ in problem.outage_groups.get(group, ()) if other.name != work.name]
        yield Text("It shares the outage {group} with", group=group), others


def show_materials(file: WorkFile) -> None:
    if needs := file.rows.get("needs"):
        st.subheader(tr("Materials"), anchor=False)
        units = {row.get("item"): row.get("unit", "") for row in state.tables().rows("items")}
        rows = [
            {tr("Item"): row.get("item"), tr("Quantity"): row.get("quantity"), tr("Unit"): units.get(row.get("item"))}
            for row in needs
        ]
        show_table(rows)
