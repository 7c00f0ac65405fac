"""Adding a work: a short form, the place on a map, and the best slots with what each would displace."""

from dataclasses import replace

import streamlit as st

from geo_scheduler.actions import adding
from geo_scheduler.actions.adding import NewWork, Offer
from geo_scheduler.maps.layers import Mark, site_layer
from geo_scheduler.model import DAY, Point, Problem, Text, points_of
from geo_scheduler.scheduling.placing import Fit

from . import progress, state
from .dialogs import close_dialog, open_dialog
from .fits import show_fit
from .map_widgets import show_map
from .widgets import attempt
from .words import date_format, md, tr

OFFER = "new work"
FOUND = "#0072B2"
CANDIDATES = 5
SURROUNDINGS = 0.008  # degrees that the map shows on each side of the place


def offer_adding() -> None:
    st.button(tr("Add a work"), icon=":material/add:", on_click=_open)


def _open() -> None:
    st.session_state.pop(OFFER, None)
    open_dialog(Text("Add a work"), _show, width="large")


def _show() -> None:
    form, answer = st.columns([4, 6], gap="medium")
    with form:
        work = _ask(state.problem())
    with answer:
        if work:
            _try(_with_the_point_clicked(work))
        if offer := st.session_state.get(OFFER):
            _show_offer(offer)
        elif not work:
            st.info(tr("Say what, where and how long. Nothing is saved until you choose a slot."))
            st.caption(tr("If a team must drop everything now, use Emergency on the Today page."))


def _ask(problem: Problem) -> NewWork | None:
    """Return the work once the form is sent."""
    roads = problem.settings.roads
    urgencies = {"urgent": tr("Urgent"), "dated": tr("By a date"), "backlog": tr("No hurry")}
    today = problem.settings.today
    with st.form("new-work", border=False):
        description = st.text_input(tr("What is to be done"))
        place = st.text_input(tr("Where"), placeholder=tr("Address, town or coordinates"))
        drive = None
        with st.container(horizontal=True):
            hours = st.number_input(tr("Hours on site"), 0.0, 1000.0, None, 0.5, format="%g")
            teams = st.number_input(tr("Teams at once"), 1, max(1, len(problem.teams)), 1)
            if not (roads.file or roads.osrm_url):
                drive = st.number_input(tr("Minutes from the base"), 0, 600, None)
        with st.container(horizontal=True, vertical_alignment="bottom"):
            urgency = st.segmented_control(
                tr("How soon"), list(urgencies), default="dated", required=True, format_func=urgencies.__getitem__
            )
            due = st.date_input(tr("The date, if any"), today + 14 * DAY, today, format=date_format(), width=130)
        with st.expander(tr("Number, contact, outage and more")):
            more = _ask_more(problem)
        if not st.form_submit_button(tr("Find the best slots"), type="primary", icon=":material/search:"):
            return None
    return replace(
        more,
        description=description,
        place=place,
        hours=hours or 0,
        teams=teams,
        is_urgent=urgency == "urgent",
        deadline=due if urgency == "dated" else None,
        drive=drive,
    )


def _ask_more(problem: Problem) -> NewWork:
    skills = sorted({skill for team in problem.teams.values() for skill in team.skills})
    bases = {"": tr("The nearest")} | {name: name for name in problem.bases}
    return NewWork(
        "",
        "",
        0,
        name=st.text_input(tr("Its number or name"), placeholder=tr("Leave it empty, and it is given one")),
        contact=st.text_input(tr("Contact")),
        notes=st.text_input(tr("Notes")),
        skills=tuple(st.multiselect(tr("Skills"), skills, placeholder=tr("None needed")) if skills else ()),
        base=st.selectbox(tr("Base"), list(bases), format_func=bases.__getitem__) if len(bases) > 2 else "",
        is_outage=st.checkbox(tr("Customers lose power")),
    )


def _with_the_point_clicked(work: NewWork) -> NewWork:
    """A point that was clicked holds for as long as the place is typed the same."""
    earlier: Offer | None = st.session_state.get(OFFER)
    return replace(work, point=earlier.work.point) if earlier and earlier.work.place == work.place else work


def _try(work: NewWork) -> None:
    shown = state.shown()

    def offer() -> None:
        st.session_state[OFFER] = adding.offer_slots(state.workspace(), shown.saved.id if shown else None, work)

    st.session_state.pop(OFFER, None)
    with st.spinner(tr("Finding the place and the slots…")):
        attempt(offer)


def _show_offer(offer: Offer) -> None:
    if point := _show_place(offer):
        _try(replace(offer.work, point=point))
        st.rerun()
    if offer.hindrance:
        st.error(md(offer.hindrance), icon=":material/wrong_location:")
        return
    for number, slot in enumerate(offer.slots):
        with st.container(border=True, horizontal=True, vertical_alignment="center", wrap=False, key=f"slot-{number}"):
            assert offer.placer
            show_fit(offer.placer, slot, is_new=True)
            is_taken = st.button(
                tr("Take this slot"),
                f"take {number}",
                type="secondary" if number else "primary",
                disabled=progress.is_running(),
            )
        if is_taken:
            _take(offer, slot)
    if offer.schedule and not offer.slots:
        st.warning(tr("No day has room for it as the schedule stands."), icon=":material/event_busy:")
    if st.button(tr("Add it, and let the planner choose"), type="tertiary", disabled=progress.is_running()):
        _take(offer, None)


def _show_place(offer: Offer) -> Point | None:
    """Show where the work was found. Return another point, if the supervisor has just chosen one."""
    case = state.case()
    position = offer.position
    background = state.background(case)
    if background is None:
        return None
    sites = points_of(case.positions)
    marks = [Mark(name, point, kind="base") for name, point in sites.items() if name in case.problem.bases]
    point = position.point if position else None
    candidates = position.candidates[:CANDIDATES] if position else ()
    marks += [Mark(place.name, place.point, kind="flag") for place in candidates]
    if point:
        marks.append(Mark(offer.work.place or offer.work.name, point, colour=FOUND, kind="flag"))
    around = [*sites.values(), *(place.point for place in candidates)]
    if point:
        around = [Point(point.lat + by, point.lon + by) for by in (-SURROUNDINGS, SURROUNDINGS)]
    click = show_map("new-work", [site_layer(marks)], background=background, around=around, height=190, picking=True)
    note = position.note if position and point else ""
    if note:
        st.warning(md(note), icon=":material/not_listed_location:")
    elif position and position.precision in ("town", "locality"):
        st.caption(tr("This is the middle of the town. If you know the spot, click it on the map."))
    else:
        st.caption(tr("If that is not the place, click the right one on the map."))
    with st.container(horizontal=True) if candidates else st.empty():
        for number, place in enumerate(candidates):
            if st.button(md(", ".join(filter(None, (place.name, place.state)))), f"candidate {number}"):
                return place.point
    return click.point if click else None


def _take(offer: Offer, slot: Fit | None) -> None:
    workspace = state.workspace()

    def take() -> None:
        step = adding.take_slot(workspace, offer, slot) if slot else adding.leave_to_the_planner(workspace, offer)
        progress.carry_out(step)

    if attempt(take, Text("{work} is added. Publish the draft, so that the teams see it.", work=offer.work.name)):
        close_dialog()
