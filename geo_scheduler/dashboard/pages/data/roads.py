"""Choosing, uploading, downloading and extending the road map."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path, PureWindowsPath

import streamlit as st

from geo_scheduler.exports.names import distinct, file_names
from geo_scheduler.geo.roads import download_roads, open_roads
from geo_scheduler.model import InputError, Point, RoadSettings, Text
from geo_scheduler.tables import write_files
from geo_scheduler.tables.editing import with_settings
from geo_scheduler.tables.schema import flatten

from ... import state
from ...progress import follow_job, forget_job, is_running, start_job
from ...widgets import attempt, show_faults
from ...words import md, tr
from .located import Located, located

ROAD_FILE = "roads.file"
DOWNLOAD = "download-roads"
ENDINGS = (".osm.pbf", ".pbf", ".osm.gz", ".osm.bz2", ".osm", ".graphml")


def road_files() -> list[str]:
    """Return the road files that lie beside the workspace."""
    return sorted(file.name for file in _home().iterdir() if file.name.lower().endswith(ENDINGS) and file.is_file())


def _home() -> Path:
    return state.workspace().path.parent


def show() -> None:
    name = PureWindowsPath(flatten(state.tables().settings).get(ROAD_FILE, "")).name
    if name:
        st.info(md(Text("Driving times and addresses come from {file}.", file=name)), icon=":material/map:")
    else:
        st.info(tr("There is no road map yet. Without one, every work needs its travel hours."), icon=":material/map:")
    points: list[Point] = []
    try:
        sites = located()
        points = list(sites.points.values())
        offer_to_extend(sites)
    except InputError as error:  # the tables' own faults are listed above; a road file's are not
        if faults := [fault for fault in error.faults if name and name in fault.file]:
            show_faults(faults)
    follow_download()
    own, fetched = st.columns(2, gap="large")
    with own:
        _choose(name)
    with fetched:
        _download(points)


def _choose(current: str) -> None:
    st.subheader(tr("Use a file"), anchor=False)
    kinds = sorted({ending.rpartition(".")[2] for ending in ENDINGS})
    upload = st.file_uploader(
        tr("An OpenStreetMap file, such as an extract from Geofabrik"), kinds, key=f"roads {current}"
    )
    others = [name for name in road_files() if name != current]
    beside = (
        st.selectbox(tr("Or one in the project's folder"), others, None, placeholder="")
        if others and not upload
        else None
    )
    if st.button(tr("Use these roads"), type="primary", disabled=not (upload or beside)):
        with st.spinner(tr("Reading the roads…")):
            done = attempt(
                lambda: _keep(upload.name, upload.getvalue()) if upload else _use(str(beside)), Text("Saved.")
            )
        if done:
            st.rerun()


def _keep(name: str, content: bytes) -> None:
    """Put an upload beside the workspace, under a name of its own, and use it if it holds roads."""
    name = PureWindowsPath(name).name
    ending = next((ending for ending in ENDINGS if name.lower().endswith(ending)), f".osm{Path(name).suffix}")
    stem = name[: -len(ending)] if name.lower().endswith(ending) else Path(name).stem
    taken = [file[: -len(ending)] for file in road_files() if file.lower().endswith(ending)]
    name = distinct([file_names([stem])[stem] or "roads"], taken)[0] + ending
    write_files(_home(), {name: content})
    try:
        _use(name)
    except InputError:
        (_home() / name).unlink()
        raise


def _use(name: str) -> None:
    try:
        points = list(located().points.values())
    except InputError:
        points = []
    open_roads(_home() / name, RoadSettings(), points)
    state.workspace().update(lambda tables: replace(with_settings(tables, {ROAD_FILE: name}), folder=_home()))


def _download(points: Sequence[Point]) -> None:
    st.subheader(tr("Download from OpenStreetMap"), anchor=False)
    place = st.text_input(tr("A town or a district, with its country"), placeholder="Santa Cruz do Sul, Brasil").strip()
    around = bool(points) and st.checkbox(tr("Cover the sites that are located"), value=not place)
    st.caption(
        tr("The place's name and the area are sent to OpenStreetMap's public servers. For a whole state, use a file.")
    )
    if st.button(
        tr("Download"), icon=":material/cloud_download:", disabled=is_running(DOWNLOAD) or not (place or around)
    ):
        _start(place, points if around else ())


def _start(place: str, points: Sequence[Point]) -> None:
    start_job(
        DOWNLOAD,
        download_roads,
        _home() / f"roads-{state.local_now():%Y%m%d-%H%M%S}.osm.pbf",
        place=place,
        around=list(points),
    )
    st.rerun()


def offer_to_extend(sites: Located) -> None:
    if sites.off_map and not is_running(DOWNLOAD):
        listed = ", ".join(sites.off_map[:10]) + (", …" if len(sites.off_map) > 10 else "")
        words = Text(
            "Off the road map: {sites}. If that is where they are, download a larger map from OpenStreetMap.",
            sites=listed,
        )
        st.warning(md(words), icon=":material/wrong_location:")
        if st.button(tr("Extend the map"), icon=":material/zoom_out_map:"):
            _start("", list(sites.points.values()))


def follow_download() -> None:
    if file := follow_job(DOWNLOAD):
        forget_job(DOWNLOAD)
        if attempt(lambda: _use(file.name), Text("The new roads are in use.")):
            st.rerun()
