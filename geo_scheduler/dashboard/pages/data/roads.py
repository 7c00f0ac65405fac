"""Choosing, uploading, downloading and extending the road map."""

from collections.abc import Sequence
from pathlib import Path

import streamlit as st
from streamlit import config
from streamlit.runtime.memory_uploaded_file_manager import MemoryUploadedFileManager
from streamlit.runtime.scriptrunner import get_script_run_ctx
from streamlit.runtime.uploaded_file_manager import UploadedFile

from geo_scheduler.actions import road_uploads
from geo_scheduler.actions.road_maps import use_road_file
from geo_scheduler.model import InputError, Point, Text

from ... import state
from ...progress import follow_job, forget_job, is_running, start_job
from ...widgets import attempt, notify, show_faults
from ...words import md, tr
from .located import Located, located

JOB = "roads"
TURN = "roads.turn"
MOST_MEGABYTES = 2000  # a large country's extract; Streamlit holds an upload in memory until it is written out
GEOFABRIK = "https://download.geofabrik.de/"


def show() -> None:
    if follow_roads():
        st.rerun()
    name = say_which_roads()
    points: list[Point] = []
    try:
        sites = located()
        points = list(sites.points.values())
        offer_to_extend(sites)
    except InputError as error:  # the tables' own faults are listed above; a road file's are not
        if faults := [fault for fault in error.faults if name and name in fault.file]:
            show_faults(faults)
    offer_roads(points)


def say_which_roads() -> str:
    if name := road_uploads.road_file_of(state.tables()):
        st.info(md(Text("Driving times and addresses come from {file}.", file=name)), icon=":material/map:")
    else:
        st.info(tr("There is no road map yet. Without one, every work needs its travel hours."), icon=":material/map:")
    return name


def follow_roads() -> bool:
    """Show how the taking of a map is going. Return True once, when it is in use."""
    if not follow_job(JOB):
        return False
    forget_job(JOB)
    notify(Text("The new roads are in use."))
    return True


def offer_roads(points: Sequence[Point], place: str = "") -> None:
    """Show both ways to a map, unless one is being taken. `place` is proposed for the download."""
    if not is_running(JOB):
        own, fetched = st.columns(2, gap="large")
        with own:
            _choose()
        with fetched:
            _download(points, place)


def _choose() -> None:
    st.subheader(tr("Use a file"), anchor=False)
    st.markdown(tr("Get your state's or country's `.osm.pbf` file, free, from [Geofabrik]({link}).", link=GEOFABRIK))
    # The server checks this option, whatever the field itself allows.
    config.set_option("server.maxUploadSize", max(MOST_MEGABYTES, config.get_option("server.maxUploadSize")))
    kinds = sorted({ending.rpartition(".")[2] for ending in road_uploads.ENDINGS})
    key = f"roads {st.session_state.setdefault(TURN, 0)}"
    if upload := st.file_uploader(tr("An OpenStreetMap file"), kinds, key=key, max_upload_size=MOST_MEGABYTES):
        st.session_state[TURN] += 1
        with st.spinner(tr("Saving the file…")):
            is_saved = attempt(lambda: _take(upload))
        if is_saved:
            st.rerun()
    path, current = state.workspace().path, road_uploads.road_file_of(state.tables())
    if others := [name for name in road_uploads.road_files(path) if name != current]:
        with st.container(horizontal=True, vertical_alignment="bottom"):
            beside = st.selectbox(tr("Or one in the project's folder"), others, None, placeholder="")
            if st.button(tr("Use these roads"), disabled=not beside):
                start_job(JOB, use_road_file, path, path.with_name(str(beside)))
                st.rerun()


def _take(upload: UploadedFile) -> None:
    """Write the upload out and let go of it, before the job that reads it needs the memory."""
    path: Path = state.workspace().path
    try:
        file = road_uploads.save_upload(path, upload.name, upload)
    finally:
        upload.close()
        context = get_script_run_ctx()
        if context and isinstance(context.uploaded_file_mgr, MemoryUploadedFileManager):
            context.uploaded_file_mgr.remove_file(context.session_id, upload.file_id)
    start_job(JOB, road_uploads.use_new_file, path, file)


def _download(points: Sequence[Point], proposed: str) -> None:
    st.subheader(tr("Download from OpenStreetMap"), anchor=False)
    words = tr("A town or a district, with its country")
    place = st.text_input(words, proposed, placeholder="Santa Cruz do Sul, Brasil").strip()
    around = bool(points) and st.checkbox(tr("Cover the sites that are located"), value=not place or bool(proposed))
    st.caption(
        tr("The place's name and the area are sent to OpenStreetMap's public servers. For a whole state, use a file.")
    )
    if st.button(tr("Download"), icon=":material/cloud_download:", disabled=not (place or around)):
        _start_download(place, points if around else ())


def _start_download(place: str, points: Sequence[Point]) -> None:
    start_job(JOB, road_uploads.download_and_use, state.workspace().path, place=place, around=list(points))
    st.rerun()


def offer_to_extend(sites: Located) -> None:
    if sites.off_map and not is_running(JOB):
        listed = ", ".join(sites.off_map[:10]) + (", …" if len(sites.off_map) > 10 else "")
        words = Text(
            "Off the road map: {sites}. If that is where they are, download a larger map from OpenStreetMap.",
            sites=listed,
        )
        st.warning(md(words), icon=":material/wrong_location:")
        if st.button(tr("Extend the map"), icon=":material/zoom_out_map:"):
            _start_download("", list(sites.points.values()))
