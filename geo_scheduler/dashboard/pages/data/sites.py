"""Placing doubtful sites on the map. A position that is saved goes into `corrections`, for good."""

from collections.abc import Iterator, Mapping

import streamlit as st

from geo_scheduler.actions import placing
from geo_scheduler.actions.placing import Spot
from geo_scheduler.maps.layers import Mark, site_layer
from geo_scheduler.model import InputError, Place, Point, Position
from geo_scheduler.tables.words import listed, shown

from ... import state
from ...map_widgets import show_map
from ...widgets import attempt, show_faults
from ...words import md, say, tr
from .located import Located, located
from .roads import follow_roads, offer_to_extend

PLACED = "data.placed"  # a spot's sites, and the point that was clicked for them
DOUBT, CHOSEN = "#D55E00", "#0072B2"
MOST_CANDIDATES = 6


def show(height: int = 540) -> Located | None:
    """Show the map beside what is in doubt, one spot at a time. Return the sites, unless the tables have faults."""
    try:
        sites = located()
    except InputError as error:
        show_faults(error.faults, tr("The sites can be shown once this is mended."))
        return None
    offer_to_extend(sites)
    if follow_roads():
        st.rerun()
    if not sites.locations or (sites.background is None and not sites.points):
        st.info(tr("There is nothing to show on a map yet. Choose the roads first."), icon=":material/map:")
        return sites
    side, chart = st.columns([2, 3], gap="medium")
    with side:
        spot = _choose(sites)
        candidates = _offer_places(spot, sites)
        _offer_saving(spot, sites)
        _offer_accepting_streets(sites)
        if rough := sum(found.precision in ("town", "locality") for found in sites.positions.values()):
            st.caption(tr("Sites known only by their town, and so placed at its centre: {count}.", count=rough))
    with chart:
        layers = [site_layer(list(_marks(spot, sites, candidates)))]
        on_map = [point for name, point in sites.points.items() if name not in sites.off_map or name in spot.sites]
        around = [*on_map, *candidates.values()]
        if len(candidates) > 1:  # close enough to tell them apart, with the base to go by
            around = [
                *candidates.values(),
                *(sites.points[n] for n in (*sites.bases, *spot.sites) if n in sites.points),
            ]
        if click := show_map("sites", layers, background=sites.background, around=around, height=height, picking=True):
            st.session_state[PLACED] = spot.sites, click.point
            st.rerun()
    return sites


def mention_doubts() -> None:
    try:
        if count := len(located().doubts):
            st.warning(
                tr("Sites in doubt: {count}. Place them under Sites.", count=count),
                icon=":material/not_listed_location:",
            )
    except InputError as error:
        show_faults(error.faults)


def _choose(sites: Located) -> Spot:
    doubts = dict(sorted(sites.doubts.items(), key=lambda pair: pair[0] not in sites.bases))
    spots = placing.spots_of(sites.locations, doubts)
    if doubts:
        st.warning(tr("Sites in doubt: {count}", count=len(doubts)), icon=":material/not_listed_location:")
    else:
        st.success(tr("No site is in doubt."), icon=":material/check_circle:")
    titles = {spot.sites: " · ".join(filter(None, (shown(spot.typed), listed(spot.sites, 3)))) for spot in spots}
    chosen = st.selectbox(
        tr("Site to place"), titles, format_func=titles.__getitem__, key=f"site {hash(tuple(doubts))}"
    )
    spot = next(spot for spot in spots if spot.sites == chosen)
    if spot.why:
        st.markdown(md(spot.why))
    return spot


def _placed(spot: Spot) -> Point | None:
    sites, point = st.session_state.get(PLACED, ((), None))
    return point if sites == spot.sites else None


def _offer_places(spot: Spot, sites: Located) -> dict[str, Point]:
    """Offer the place that was found, those that it might be, and a search for others. Return the latter two."""
    site = spot.sites[0]
    found = sites.positions.get(site, Position(None, "none"))
    buttons = st.container(horizontal=True, gap="xsmall")
    asked = st.text_input(tr("Look for another name or address"), key=f"look up {spot.sites}").strip()
    earlier = placing.placed_before(spot, sites.locations, sites.problem.corrections) if spot.why else None
    places: list[Place] = [*filter(None, [earlier]), *found.candidates]
    if asked:
        places = []
        attempt(lambda: places.extend(placing.look_up(sites.problem, asked)))
    candidates = {
        f"{number}. {', '.join(filter(None, (say(place.name), place.state)))}": place.point
        for number, place in enumerate(places[:MOST_CANDIDATES], 1)
    }
    for name, point in candidates.items():
        if buttons.button(md(name), icon=":material/location_on:"):
            _save(spot, point)
    if spot.why and found.point and site not in sites.unreachable:
        words = tr("Leave it where it is") if candidates else tr("Yes, that is the place")
        if buttons.button(words, type="secondary" if candidates else "primary", icon=":material/check:"):
            _save(spot, found.stop or found.point)
    return candidates


def _offer_saving(spot: Spot, sites: Located) -> None:
    placed = _placed(spot)
    st.caption(tr("Or click the map where the site is, then save."))
    with st.container(horizontal=True):
        if st.button(tr("Save this position"), type="primary" if placed else "secondary", disabled=placed is None):
            _save(spot, placed)
        if spot.sites[0] in sites.problem.corrections and st.button(tr("Forget the correction")):
            _save(spot, None)


def _offer_accepting_streets(sites: Located) -> None:
    near = placing.on_their_streets(sites.positions, (site for site in sites.doubts if site not in sites.unreachable))
    if len(near) < 2:
        return
    words = tr("Accept all {count} whose street was found", count=len(near))
    if st.button(words, icon=":material/done_all:") and attempt(lambda: placing.place_sites(state.workspace(), near)):
        st.rerun()


def _save(spot: Spot, point: Point | None) -> None:
    if attempt(lambda: placing.place_sites(state.workspace(), dict.fromkeys(spot.sites, point))):
        st.session_state.pop(PLACED, None)
        st.rerun()


def _marks(spot: Spot, sites: Located, candidates: Mapping[str, Point]) -> Iterator[Mark]:
    for name, point in sites.points.items():
        if name in spot.sites:
            continue
        if name in sites.doubts:
            yield Mark(name, point, say(sites.doubts[name]), DOUBT)
        else:
            yield Mark(name, point, kind="base" if name in sites.bases else "dot")
    yield from (
        Mark(str(number), point, colour=DOUBT, kind="flag") for number, point in enumerate(candidates.values(), 1)
    )
    if own := _placed(spot) or sites.points.get(spot.sites[0]):
        yield Mark(listed(spot.sites, 3), own, colour=CHOSEN, kind="flag")
