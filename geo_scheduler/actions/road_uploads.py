"""Road maps that come by way of the dashboard: uploaded, downloaded, or named in uploaded settings."""

import shutil
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path, PureWindowsPath
from typing import BinaryIO

from geo_scheduler.exports.names import distinct, file_names
from geo_scheduler.geo.cache import replacing
from geo_scheduler.geo.roads import download_roads
from geo_scheduler.model import QUIET, Point, Tables, Text, Watch, refusal
from geo_scheduler.now import now
from geo_scheduler.tables.editing import with_settings
from geo_scheduler.tables.schema import flatten

from .road_maps import use_road_file

ROAD_FILE = "roads.file"
ENDINGS = (".osm.pbf", ".pbf", ".osm.gz", ".osm.bz2", ".osm", ".graphml")


def road_file_of(tables: Tables) -> str:
    """Return the name of the road file that the settings give, without its folder."""
    return PureWindowsPath(flatten(tables.settings).get(ROAD_FILE, "")).name


def road_files(workspace: Path) -> list[str]:
    """Return the road files that lie beside a workspace."""
    files = workspace.parent.iterdir()
    return sorted(file.name for file in files if file.name.lower().endswith(ENDINGS) and file.is_file())


def save_upload(workspace: Path, name: str, content: BinaryIO) -> Path:
    """Write an upload beside a workspace, a little at a time, under a name that no other file has."""
    name = PureWindowsPath(name).name
    ending = next((ending for ending in ENDINGS if name.lower().endswith(ending)), f".osm{Path(name).suffix}")
    stem = name[: -len(ending)] if name.lower().endswith(ending) else Path(name).stem
    taken = [file[: -len(ending)] for file in road_files(workspace) if file.lower().endswith(ending)]
    file = workspace.with_name(distinct([file_names([stem])[stem] or "roads"], taken)[0] + ending)
    try:
        with replacing(file) as staged, staged.open("wb") as writing:
            shutil.copyfileobj(content, writing)
    except OSError as error:
        problem = Text("The road file cannot be written: {reason}.", reason=error.strerror or "")
        raise refusal(problem, Text("Free some space and try again.")) from error
    return file


def use_new_file(workspace: Path, file: Path, *, watch: Watch = QUIET) -> Path:
    """Use a file that has just been saved. If it cannot be used, it is not left behind."""
    try:
        return use_road_file(workspace, file, watch=watch)
    except Exception:
        file.unlink(missing_ok=True)
        raise


def download_and_use(workspace: Path, *, place: str, around: Sequence[Point], watch: Watch = QUIET) -> Path:
    file = workspace.with_name(f"roads-{now():%Y%m%d-%H%M%S}.osm.pbf")
    return use_new_file(workspace, download_roads(file, place=place, around=around, watch=watch), watch=watch)


def with_known_roads(read: Tables, workspace: Path, current: Tables) -> Tables:
    """Let uploaded settings name only a road file of this project, never any other file on the server."""
    if not flatten(read.settings).get(ROAD_FILE):
        return read
    name = road_file_of(read)
    if name == road_file_of(current):
        return with_settings(read, {ROAD_FILE: flatten(current.settings).get(ROAD_FILE)})
    if name in road_files(workspace):
        return with_settings(read, {ROAD_FILE: name})
    note = Text("The road file {file} is not here. Upload it under Roads.", file=name)
    return replace(with_settings(read, {ROAD_FILE: None}), notes=(*read.notes, note))
