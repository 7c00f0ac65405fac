"""Keeping hold of the road file, so that a workspace that is moved or restored still has its roads."""

import re
import sqlite3
from contextlib import suppress
from dataclasses import replace
from pathlib import Path, PureWindowsPath

from geo_scheduler.geo.cache import cache_path, file_digest, save_bytes
from geo_scheduler.model import Tables, Text

from .database import hashes_of, read_parts, recall, remember, write_parts
from .road_cut import cut_standing_in, forget_other_cut, restore_cut, source_of

LARGEST_COPY = 64 * 2**20  # bytes; of a larger file, the workspace holds only the cut that is in use
ROAD_FILE = re.compile(r"\.(pbf|graphml|osm(\.\w+)?)$", re.IGNORECASE)  # no other file may get into a backup
OWNER = "roads"
UNPACKED = "workspace-roads"  # in the disk cache
KEY = "workspace.road_file"
_spoilt: dict[tuple[str, str], bool] = {}  # by the hashes of the copy and of the file


def _setting(tables: Tables) -> str:
    roads = tables.settings.get("roads")
    return str(roads.get("file") or "") if isinstance(roads, dict) else ""


def _name(setting: str) -> str:
    return PureWindowsPath(setting).name  # knows both kinds of slash


def keep_roads(db: sqlite3.Connection, tables: Tables, home: Path) -> None:
    """Note where the tables' road file is, and hold a copy of it. `home` is the workspace's folder."""
    setting = _setting(tables)
    if not setting:
        remember(db, KEY, None)
        write_parts(db, OWNER, {})
        forget_other_cut(db, None)
    elif source_of(tables.folder) or (
        tables.folder.is_relative_to(cache_path(UNPACKED)) and _name(setting) in hashes_of(db, OWNER)
    ):
        return  # it is the copy itself, and the original may yet be mended
    elif folder := next((folder for folder in (tables.folder, home) if (folder / setting).is_file()), None):
        file = folder / setting
        note = {"folder": "" if folder.resolve() == home else str(folder.resolve()), "digest": file_digest(file)}
        is_news = note != recall(db, KEY) or _name(setting) not in hashes_of(db, OWNER)
        if is_news and not _is_spoilt(db, file):
            remember(db, KEY, note)
            forget_other_cut(db, file)
            with suppress(OSError):
                wanted = file.stat().st_size <= LARGEST_COPY and ROAD_FILE.search(file.name)
                write_parts(db, OWNER, {_name(setting): file.read_bytes()} if wanted else {})


def _is_spoilt(db: sqlite3.Connection, file: Path) -> bool:
    """Whether a file has been damaged since it was copied. One that was cut short may still look whole."""
    copy = hashes_of(db, OWNER).get(file.name)
    if copy is None or (digest := file_digest(file)) == recall(db, KEY, {}).get("digest"):
        return False
    if (copy, digest) not in _spoilt:
        from geo_scheduler.geo.roads.store import is_whole

        good = read_parts(db, OWNER)[file.name]
        is_cut_short = file.stat().st_size < len(good) and good.startswith(file.read_bytes())
        _spoilt[copy, digest] = is_cut_short or not is_whole(file)
    return _spoilt[copy, digest]


def as_named_before(tables: Tables, stored: Tables) -> Tables:
    """Return tables that are using the copy with their road file named as it was, so that it is found once mended."""
    if tables.folder.is_relative_to(cache_path(UNPACKED)) and _setting(tables) == _name(_setting(stored)) != "":
        return replace(
            tables, settings={**tables.settings, "roads": {**tables.settings["roads"], "file": _setting(stored)}}
        )
    return tables


def road_digest(tables: Tables) -> str:
    """Return a key to the content of the road file that the tables use."""
    file = tables.folder / _setting(tables)
    return (source_of(file.parent) or file_digest(file)) if file.is_file() else ""


def with_roads(db: sqlite3.Connection, tables: Tables, home: Path) -> Tables:
    """Return the tables set to find their road file: where it was, else beside the workspace, else the copy.

    The copy also stands in for a file that has been damaged. Of a state's map there is no copy, but a cut.
    """
    setting = _setting(tables)
    name = _name(setting)
    for folder in (home / recall(db, KEY, {}).get("folder", ""), home):
        if setting and (folder / setting).is_file() and _is_spoilt(db, folder / setting):
            note = Text("The road file {file} is damaged, so the workspace's own copy is used. Replace it.", file=name)
            return _from_copy(replace(tables, notes=(*tables.notes, note)), _unpack(db, name), home)
        if not setting or (folder / setting).is_file():
            restore_cut(db, folder / setting)
            return replace(tables, folder=folder)
    is_beside = (home / name).is_file() and not _is_spoilt(db, home / name)
    if is_beside:
        restore_cut(db, home / name)
    elif cut := cut_standing_in(db, cache_path(UNPACKED), name):
        note = Text(
            "The road file {file} is missing, so the workspace's own cut of it is used. That lacks the towns and "
            "roads beyond the area served so far: put the file back beside the workspace.",
            file=name,
        )
        return _from_copy(replace(tables, notes=(*tables.notes, note)), cut.parent, home)
    return _from_copy(tables, home if is_beside else _unpack(db, name), home)


def _from_copy(tables: Tables, folder: Path | None, home: Path) -> Tables:
    name = _name(_setting(tables))
    if folder is None:
        return replace(tables, folder=home)
    settings = {**tables.settings, "roads": {**tables.settings["roads"], "file": name}}
    return replace(tables, settings=settings, folder=folder)


def _unpack(db: sqlite3.Connection, name: str) -> Path | None:
    """Put the copy in the disk cache, and return its folder."""
    key = hashes_of(db, OWNER).get(name, "")
    if not key.isalnum():
        return None
    file = cache_path(UNPACKED, key[:32], name)
    if not file.is_file():
        save_bytes(file, read_parts(db, OWNER)[name])
    return file.parent
