"""Regions: their outlines and proximity; adding towns, regenerating, pinning and renaming."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence

import streamlit as st

from geo_scheduler.actions.region_colours import colours_of, pass_colour_on
from geo_scheduler.actions.regions import Proposal, propose_regions
from geo_scheduler.geo.regions import (
    accepting,
    outlines,
    pinning,
    region_changes,
    renaming,
    towns_by_region,
    with_places,
)
from geo_scheduler.maps.layers import SLATE, Mark, region_layer, site_layer
from geo_scheduler.model import Case, Place, Point, Regions, Tables, Text
from geo_scheduler.model.geography import FAR, NEAR, SAME

from .. import new_towns, state
from ..map_widgets import Click, show_map
from ..widgets import attempt, heading, notify, open_tab, save_tables, show_table
from ..words import md, tr


def show() -> None:
    heading(
        tr("Regions"),
        tr("Places that are close together and reached by the same roads form a region. Teams tend to keep to one."),
    )
    case = state.case()
    if proposal := st.session_state.get("regions_proposal"):
        _compare(case, proposal)
        return
    if any(position.point for position in case.positions.values()):
        picture, controls = st.columns([5, 2])
        with picture:
            colours = colours_of(state.workspace(), case.regions)
            click = _map("regions", case, case.regions, colours, new_towns.marks())
        with controls:
            new_towns.add_town(case, click)
            _regenerate(case)
    else:
        st.info(tr("No site has a location, so there is no map. These regions come from your tables."))
    views = {tr("Towns"): _towns, tr("Proximity"): _proximity, tr("Pin a town"): _pin, tr("Rename"): _rename}
    with open_tab("regions", views) as view:
        view(case)


def _map(
    key: str, case: Case, regions: Regions, colours: Mapping[str, str], flags: Sequence[Mark], height: int = 560
) -> Click | None:
    positions, marks = with_places(case.problem, case.positions), []
    for site, position in positions.items():
        if position.point and site in case.problem.bases:
            marks.append(Mark(site, position.point, kind="base"))
        elif position.point and (region := regions.of_site.get(site)):
            town = position.town if position.town not in (site, region) else ""
            marks.append(
                Mark(site, position.point, " · ".join(filter(None, (town, region))), colours.get(region, SLATE))
            )
    around = [positions[site].point for site in case.regions.of_site if site in positions]
    layers = [region_layer(outlines(regions, positions), colours), site_layer([*marks, *flags])]
    background, points = state.background(case), [point for point in around if point]
    return show_map(key, layers, background=background, around=points, height=height, picking=key == "regions")


def _baseline(case: Case) -> Regions:
    """Return the regions that people know: those accepted, else those of the published schedule, else today's."""
    if case.problem.regions.of_site:
        known = case.problem.regions.of_site
    elif published := state.live():
        known = state.workspace().load(published).case.regions.of_site
    else:
        return case.regions
    kept = {site: region for site, region in known.items() if site in case.regions.of_site}
    same = all(case.regions.of_site[site] == region for site, region in kept.items())
    return Regions(kept, case.regions.proximity if same else {})


def _regenerate(case: Case) -> None:
    with st.container(border=True):
        st.subheader(tr("Regenerate"), anchor=False)
        before = _baseline(case)
        if unplaced := len(case.regions.of_site.keys() - before.of_site.keys()):
            st.caption(tr("Sites and towns added since the regions were settled: {count}.", count=unplaced))
        fresh = st.toggle(tr("Start afresh"), help=tr("Forget the present names and members. Pins still hold."))
        count = st.number_input(
            tr("Number of regions"), 1, None, case.problem.settings.region_count, placeholder=tr("Automatic")
        )
        if st.button(tr("Regenerate regions"), type="primary", icon=":material/autorenew:", width="stretch"):
            with st.spinner(tr("Drawing the regions…")):
                made = attempt(lambda: _propose(before, new_towns.waiting(), fresh, count))
            if made:
                st.rerun()


def _propose(before: Regions, towns: Sequence[Place], fresh: bool, count: int | None) -> None:
    proposal = propose_regions(state.workspace(), before, towns, fresh=fresh, count=count)
    if count and (found := len(set(proposal.after.regions.of_site.values()))) != count:
        notify(Text("Your sites, pins and typed regions allow {found} regions, not {count}.", found=found, count=count))
    st.session_state.regions_proposal = proposal


def _compare(case: Case, proposal: Proposal) -> None:
    before, after = proposal.before, proposal.after
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        st.markdown(tr("Nothing is saved until you accept. The next schedule will use the accepted regions."))
        st.space("stretch")
        accept = st.button(tr("Accept"), type="primary", icon=":material/check:")
        discard = st.button(tr("Discard"), icon=":material/close:")
    if discard or (accept and save_tables(proposal.tables, based_on=proposal.based_on)):
        del st.session_state.regions_proposal
        if accept:
            new_towns.forget()
        st.rerun()
    changes = region_changes(before, after.regions) or [Text("Nothing changes.")]
    show_table([{tr("What changes"): line} for line in changes], height=220)
    colours = colours_of(state.workspace(), case.regions, before, after.regions)
    flags = _flags(after, after.regions.of_site.keys() - before.of_site.keys(), colours)
    left, right = st.columns(2)
    with left:
        st.subheader(tr("Before"), anchor=False)
        _map("regions-before", after, before, colours, [], 480)
    with right:
        st.subheader(tr("After"), anchor=False)
        _map("regions-after", after, after.regions, colours, flags, 480)
    _towns(after)


def _flags(case: Case, new: Collection[str], colours: Mapping[str, str]) -> list[Mark]:
    towns = with_places(case.problem, {})
    points: dict[str, Point] = {name: town.point for name, town in towns.items() if town.point and name in new}
    return [Mark(name, at, colour=colours[case.regions.of_site[name]], kind="flag") for name, at in points.items()]


def _towns(case: Case) -> None:
    regions, positions = case.regions, with_places(case.problem, case.positions)
    homes = ({regions.of_site.get(site) for site in work.sites} for work in case.problem.works.values())
    works = Counter(region for own in homes for region in own)  # a work at several sites counts in each one's region
    show_table(
        [
            {
                tr("Region"): region,
                tr("Works"): works[region],
                tr("Towns"): ", ".join(towns),
                tr("Near"): ", ".join(other for other, how in regions.proximity[region].items() if how == NEAR),
            }
            for region, towns in towns_by_region(regions, positions).items()
        ]
    )
    if left_out := [town for town in with_places(case.problem, {}) if town not in regions.of_site]:
        st.caption(
            md(Text("No road reaches these towns, so they have no region: {towns}.", towns=", ".join(left_out[:30])))
        )


def _proximity(case: Case) -> None:
    words = {SAME: "", NEAR: tr("near"), FAR: tr("far")}
    rows = case.regions.proximity.items()
    show_table([{tr("Region"): region, **{other: words[how] for other, how in row.items()}} for region, row in rows])


def _pin(case: Case) -> None:
    st.caption(tr("A pinned town stays in its region, with all its works, however the regions are regenerated."))
    positions, tables = with_places(case.problem, case.positions), state.tables()
    towns = sorted({position.town for position in positions.values() if position.town}, key=str.casefold)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        town = st.selectbox(tr("Town"), towns, None, placeholder=tr("Choose a town"), width=280)
        region = st.selectbox(tr("Region"), case.regions.proximity, None, placeholder=tr("Choose a region"), width=280)
        pressed = st.button(tr("Pin to the region"), icon=":material/push_pin:", disabled=not (town and region))
    if pressed and town and region:
        _save(pinning(accepting(tables, case.regions), town, region), tables)
    for pinned, home in case.problem.region_pins.items():
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(md(Text("{town} is pinned to {region}.", town=pinned, region=home)))
            unpin = st.button(tr("Unpin"), key=f"unpin {pinned}", type="tertiary", icon=":material/close:")
        if unpin:
            _save(pinning(tables, pinned, ""), tables)


def _rename(case: Case) -> None:
    with st.form("rename-region", border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        old = st.selectbox(tr("Region"), case.regions.proximity, width=280)
        new = st.text_input(tr("New name"), width=280, max_chars=80)
        pressed = st.form_submit_button(tr("Rename the region"), icon=":material/edit:")
    tables = state.tables()

    def rename() -> None:
        state.workspace().save(renaming(tables, case.regions, old, new), based_on=tables)
        pass_colour_on(state.workspace(), old, " ".join(new.split()))

    if pressed and old and attempt(rename, Text("Saved.")):
        st.rerun()


def _save(edited: Tables, based_on: Tables) -> None:
    if save_tables(edited, based_on=based_on):
        st.rerun()
