"""Towns that a supervisor adds on the Regions page, by name or by a click. They wait here until accepted."""

from dataclasses import replace
from functools import partial

import streamlit as st

from geo_scheduler import pipeline
from geo_scheduler.geo.geocoding import locate
from geo_scheduler.geo.geocoding.words import fold
from geo_scheduler.maps.layers import Mark
from geo_scheduler.model import Case, Location, Place, Point, Text, refusal

from .map_widgets import Click
from .widgets import attempt
from .words import md, tr


def waiting() -> list[Place]:
    towns: list[Place] = st.session_state.setdefault("new_towns", [])
    return towns


def forget() -> None:
    for key in ("new_towns", "new_town_spot", "new_town_choices"):
        st.session_state.pop(key, None)


def marks() -> list[Mark]:
    flags = [Mark(town.name, town.point, kind="flag") for town in waiting()]
    spot = st.session_state.get("new_town_spot")
    return [*flags, Mark(tr("New town"), spot, kind="flag")] if spot else flags


def add_town(case: Case, click: Click | None) -> None:
    """Show the form that adds a town, and the towns that wait."""
    if click:
        st.session_state.new_town_spot = Point(round(click.point.lat, 5), round(click.point.lon, 5))
        st.session_state.pop("new_town_choices", None)
        st.rerun()
    spot = st.session_state.get("new_town_spot")
    with st.container(border=True):
        st.subheader(tr("Add a town"), anchor=False)
        st.caption(
            tr("Name the spot that you clicked.") if spot else tr("Type its name, or click its place on the map.")
        )
        with st.form("new-town", border=False):
            name = " ".join(st.text_input(tr("Name of the town"), key=f"new town {waiting()}", max_chars=80).split())
            pressed = st.form_submit_button(tr("Add the town"), icon=":material/add_location_alt:")
        if pressed and attempt(lambda: _add(case, name, spot) if spot else _look_up(case, name)):
            st.rerun()
        if spot and st.button(tr("Clear the spot"), type="tertiary", icon=":material/close:"):
            del st.session_state.new_town_spot
            st.rerun()
        _offer_choices(case)
        _list_waiting()


def _check_name(case: Case, name: str) -> None:
    problem = case.problem
    if not name:
        raise refusal(Text("The town has no name."), Text("Type one."))
    if fold(name) in {fold(town.name) for town in (*problem.places, *waiting())} or name in problem.locations:
        raise refusal(Text("“{name}” is there already.", name=name), Text("Type another name."))


def _look_up(case: Case, name: str) -> None:
    """Add the town if the map has just that name. A name that is merely close is offered, not taken."""
    _check_name(case, name)
    st.session_state.pop("new_town_choices", None)
    settings = case.problem.settings
    found = locate({name: Location(town=name)}, road_file=settings.roads.file, settings=settings.geocoding)[name]
    proper = found.town if found.precision == "town" and found.town else name
    if found.point and not found.note:
        _add(case, proper, found.point)
    elif choices := [Place(proper, found.point)] if found.point else found.candidates:
        st.session_state.new_town_choices = choices
    else:
        raise refusal(Text("The map has no “{name}”.", name=name), Text("Click its place on the map, then add it."))


def _add(case: Case, name: str, point: Point) -> None:
    _check_name(case, name)
    town, sites = Place(name, point), [found.point for found in case.positions.values() if found.point]
    roads = pipeline.roads_of(replace(case.problem, places=(*case.problem.places, town)), case.positions)
    if roads and (fault := roads.faults([*sites, point]).get(len(sites))):
        cure = Text("Click nearer to a road, or choose a larger road map on the Data page.")
        raise refusal(Text("{site}: {reason}", site=name, reason=fault[0]), cure)
    towns = [*waiting(), town]
    forget()
    st.session_state.new_towns = towns


def _offer_choices(case: Case) -> None:
    if choices := st.session_state.get("new_town_choices"):
        st.caption(tr("Which do you mean?"))
        for n, choice in enumerate(choices):
            name = ", ".join(filter(None, (choice.name, choice.state)))
            chosen = st.button(md(name), key=f"town choice {n}", help=f"{choice.point.lat:.4f}, {choice.point.lon:.4f}")
            if chosen and attempt(partial(_add, case, name, choice.point)):
                st.rerun()


def _list_waiting() -> None:
    for town in waiting():
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(md(Text("{town} waits for a region.", town=town.name)), width="stretch")
            if st.button(tr("Remove"), key=f"remove town {town.name}", type="tertiary"):
                waiting().remove(town)
                st.rerun()
