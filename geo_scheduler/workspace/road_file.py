"""Keeping hold of the road file, so that a workspace that is moved or restored still has its roads."""

import re
import sqlite3
from contextlib import suppress
from dataclasses import replace
from pathlib import Path, PureWindowsPath

from geo_scheduler.geo.cache import cache_path, file_digest, save_bytes
from geo_scheduler.model import Tables

from .database import hashes_of, read_parts, recall, remember, write_parts

LARGEST_COPY = 64 * 2**20  # bytes; a larger file has to be moved along with the workspace
ROAD_FILE = re.compile(r"\.(pbf|graphml|osm(\.\w+)?)$", re.IGNORECASE)  # no other file may get into a backup
OWNER = "roads"
KEY = "workspace.road_file"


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
    elif folder := next((folder for folder in (tables.folder, home) if (folder / setting).is_file()), None):
        file = folder / setting
        note = {"folder": "" if folder.resolve() == home else str(folder.resolve()), "digest": file_digest(file)}
        if note != recall(db, KEY) or _name(setting) not in hashes_of(db, OWNER):
            remember(db, KEY, note)
            with suppress(OSError):
                wanted = file.stat().st_size <= LARGEST_COPY and ROAD_FILE.search(file.name)
                write_parts(db, OWNER, {_name(setting): file.read_bytes()} if wanted else {})


def with_roads(db: sqlite3.Connection, tables: Tables, home: Path) -> Tables:
    """Return the tables set to find their road file: where it was, else beside the workspace, else the copy."""
    setting = _setting(tables)
    for folder in (home / recall(db, KEY, {}).get("folder", ""), home):
        if not setting or (folder / setting).is_file():
            return replace(tables, folder=folder)
    name = _name(setting)
    folder = home if (home / name).is_file() else _unpack(db, name)
    if folder is None:
        return replace(tables, folder=home)
    settings = {**tables.settings, "roads": {**tables.settings["roads"], "file": name}}
    return replace(tables, settings=settings, folder=folder)


def _unpack(db: sqlite3.Connection, name: str) -> Path | None:
    """Put the copy in the disk cache, and return its folder."""
    key = hashes_of(db, OWNER).get(name, "")
    if not key.isalnum():
        return None
    file = cache_path("workspace-roads", key[:32], name)
    if not file.is_file():
        save_bytes(file, read_parts(db, OWNER)[name])
    return file.parent
