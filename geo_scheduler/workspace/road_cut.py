"""The cut of a state's map that a workspace holds, since the map itself is too large to be copied into it."""

import re
import sqlite3
from collections.abc import Sequence
from pathlib import Path

from geo_scheduler.geo.cache import file_digest, save_bytes
from geo_scheduler.geo.roads.cutting import INDEX, SOUGHT, LargeMap
from geo_scheduler.model import Point

from .database import hashes_of, prepared, read_parts, recall, remember, transaction, write_parts

OWNER = "road-cut"
KEY = "workspace.road_cut"  # the digest of the `source`, and the names of the `cut` and of its `folder` in the cache
LARGEST_CUT = 200 * 2**20  # bytes
_STAND_IN = "cut-of-"
_PLAIN_NAME = re.compile(r"\w[\w.-]*")


def keep_cut(workspace: Path, file: Path, points: Sequence[Point]) -> None:
    """Hold the widest cut that has been made around the sites, with what the cache needs to use it."""
    large = LargeMap(file)
    cut = large.widest_cut(points)
    if cut is None or cut.file.stat().st_size > LARGEST_CUT:
        return
    note = {"source": file_digest(file), "folder": large.folder.name, "cut": cut.file.name}
    files = [path for path in (cut.file, cut.label, large.folder / INDEX, large.folder / SOUGHT) if path.is_file()]
    note["contents"] = " ".join(map(file_digest, files))
    with transaction(workspace) as db:
        if recall(db, KEY) == note:
            return
    parts = {path.name: prepared(path.read_bytes()) for path in files}
    with transaction(workspace, write=True) as db:
        write_parts(db, OWNER, parts)
        remember(db, KEY, note)


def forget_other_cut(db: sqlite3.Connection, file: Path | None) -> None:
    """Drop the cut, unless it is of this file."""
    if (note := recall(db, KEY)) and (file is None or note["source"] != file_digest(file)):
        write_parts(db, OWNER, {})
        remember(db, KEY, None)


def restore_cut(db: sqlite3.Connection, file: Path) -> None:
    """Put the cut back in a cache that has lost it, as on another computer, so that it is not made again."""
    note = recall(db, KEY)
    if not note or not file.is_file():
        return
    folder = LargeMap(file).folder
    if folder.name == note["folder"]:
        for name in hashes_of(db, OWNER):
            if _PLAIN_NAME.fullmatch(name) and not (folder / name).is_file():
                save_bytes(folder / name, read_parts(db, OWNER, only=name)[name])


def cut_standing_in(db: sqlite3.Connection, unpacked: Path, name: str) -> Path | None:
    """Unpack the cut under the name of the map that has gone missing, and return it."""
    note = recall(db, KEY)
    key = hashes_of(db, OWNER).get(note["cut"], "") if note else ""
    if not key.isalnum() or not note["source"].isalnum():
        return None
    file = unpacked / key[:32] / f"{_STAND_IN}{note['source']}" / name
    if not file.is_file():
        save_bytes(file, read_parts(db, OWNER, only=note["cut"])[note["cut"]])
    return file


def source_of(folder: Path) -> str:
    """Return the digest of the map that the cut in a folder stands in for, so that no schedule goes out of date."""
    found = re.fullmatch(_STAND_IN + "([0-9a-f]{32})", folder.name)
    return found[1] if found else ""
