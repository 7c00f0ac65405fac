"""Placing doubtful sites on the map. A position that is saved goes into `corrections`, for good."""

from collections.abc import Iterator

import streamlit as st

from geo_scheduler.maps.layers import Mark, site_layer
from geo_scheduler.model import InputError, Point, Position, Tables, Text
from geo_scheduler.tables.writing import decimal_text

from ... import state
from ...map_widgets import show_map
from ...widgets import attempt, show_faults, show_table
from ...words import md, say, tr
from .located import Located, located
from .roads import follow_download, offer_to_extend

PLACED = "data.placed"  # a site, and the point that was clicked for it
DOUBT, CHOSEN = "#D55E00", "#0072B2"


def show() -> None:
    try:
        sites = located()
    except InputError as error:
        show_faults(error.faults, tr("The sites can be shown once this is mended."))
        return
    offer_to_extend(sites)
    follow_download()
    if sites.background is None and not sites.points:
        st.info(tr("There is nothing to show on a map yet. Choose the roads first."), icon=":material/map:")
        return
    side, chart = st.columns([2, 3], gap="medium")
    with side:
        site = _choose(sites)
        _actions(site, sites)
        if len(sites.doubts) > 1:
            show_table(
                [{tr("Site"): name, tr("Why it is in doubt"): why} for name, why in sites.doubts.items()], height=280
            )
    with chart:
        layers = [site_layer(list(_marks(site, sites)))]
        around = [point for name, point in sites.points.items() if name not in sites.off_map or name == site]
        if click := show_map("sites", layers, background=sites.background, around=around, height=540, picking=True):
            st.session_state[PLACED] = site, click.point
            st.rerun()


def mention_doubts() -> None:
    try:
        if count := len(located().doubts):
            st.warning(
                tr("Sites in doubt: {count}. Place them under Sites.", count=count),
                icon=":material/not_listed_location:",
            )
    except InputError as error:
        show_faults(error.faults)


def _choose(sites: Located) -> str:
    if sites.doubts:
        st.warning(tr("Sites in doubt: {count}", count=len(sites.doubts)), icon=":material/not_listed_location:")
    else:
        st.success(tr("No site is in doubt."), icon=":material/check_circle:")
    names = list(dict.fromkeys([*sites.doubts, *sites.sites]))
    site: str = st.selectbox(tr("Site to place"), names)
    if site in sites.doubts:
        st.markdown(md(sites.doubts[site]))
    return site


def _placed(site: str) -> Point | None:
    name, point = st.session_state.get(PLACED, ("", None))
    return point if name == site else None


def _candidates(site: str, sites: Located) -> dict[str, Point]:
    places = sites.positions.get(site, Position(None, "none")).candidates
    return {
        f"{n}. {', '.join(filter(None, (place.name, place.state)))}": place.point
        for n, place in enumerate(places[:8], 1)
    }


def _actions(site: str, sites: Located) -> None:
    for name, point in _candidates(site, sites).items():
        if st.button(md(name), icon=":material/location_on:"):
            _correct(site, point)
    placed = _placed(site)
    st.caption(tr("Click the map where the site is, then save."))
    with st.container(horizontal=True):
        if st.button(tr("Save this position"), type="primary", disabled=placed is None):
            _correct(site, placed)
        corrected = any(row.get("site") == site for row in state.tables().rows("corrections"))
        if corrected and st.button(tr("Forget the correction")):
            _correct(site, None)


def _correct(site: str, point: Point | None) -> None:
    def change(tables: Tables) -> Tables:
        rows = [row for row in tables.rows("corrections") if row.get("site") != site]
        new = [{"site": site, "lat": decimal_text(point.lat, 6), "lon": decimal_text(point.lon, 6)}] if point else []
        return tables.with_rows("corrections", [*rows, *new])

    if attempt(lambda: state.workspace().update(change), Text("Saved.")):
        st.session_state.pop(PLACED, None)
        st.rerun()


def _marks(site: str, sites: Located) -> Iterator[Mark]:
    for name, point in sites.points.items():
        if name in sites.doubts and name != site:
            yield Mark(name, point, say(sites.doubts[name]), DOUBT)
        elif name != site:
            yield Mark(name, point, kind="base" if name in sites.bases else "dot")
    yield from (Mark(name, point, colour=DOUBT, kind="flag") for name, point in _candidates(site, sites).items())
    if own := _placed(site) or sites.points.get(site):
        yield Mark(site, own, colour=CHOSEN, kind="flag")
