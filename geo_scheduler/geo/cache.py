"""The disk cache. All that it holds can be made again, so a missing, damaged or read-only cache only costs time."""

import hashlib
import json
import os
import time
import uuid
import zipfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from platformdirs import user_cache_path

Arrays = Mapping[str, NDArray[Any]]
_SLOW_TO_HASH = 64 * 2**20  # bytes


def cache_path(*parts: str) -> Path:
    """Return a path under $GEO_SCHEDULER_CACHE, else under the user's cache folder. Nothing is created."""
    return Path(os.environ.get("GEO_SCHEDULER_CACHE") or user_cache_path("geo-scheduler", appauthor=False), *parts)


def digest(*values: object) -> str:
    """Return a file name's worth of hash of some plain values."""
    return hashlib.sha256(repr(values).encode()).hexdigest()[:32]


def file_digest(path: Path) -> str:
    """Return a hash of a file's content. One process reads an unchanged file once, and a large one not even that."""
    status = path.stat()
    return _file_digest(path.resolve(), (status.st_size, status.st_mtime_ns, status.st_ctime_ns, status.st_ino))


@lru_cache(maxsize=64)
def _file_digest(path: Path, stamp: tuple[int, ...]) -> str:
    note = cache_path("digests", f"{digest(str(path), stamp)}.json") if stamp[0] > _SLOW_TO_HASH else None
    if note and (known := load_json(note).get("digest")):
        return str(known)
    with path.open("rb") as file:
        found = hashlib.file_digest(file, "sha256").hexdigest()[:32]
    if note:
        save_bytes(note, json.dumps({"digest": found}).encode())
    return found


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a path to write to, with the same suffixes. It replaces `path` whole if the block succeeds."""
    path.parent.mkdir(parents=True, exist_ok=True)
    staged = path.with_name(f"{uuid.uuid4().hex[:8]}-{path.name}")
    try:
        yield staged
        staged.replace(path)
    finally:
        staged.unlink(missing_ok=True)


def forget_old(folder: Path, days: int = 90) -> None:
    """Delete the files in a part of the cache that were written more than some days ago."""
    for path in folder.rglob("*.*"):
        with suppress(OSError):
            if time.time() - path.stat().st_mtime > days * 86_400:
                path.unlink()


def save_bytes(path: Path, content: bytes) -> None:
    with suppress(OSError), replacing(path) as staged:
        staged.write_bytes(content)


def load_json(path: Path) -> dict[str, Any]:
    """Return a stored JSON object, or an empty one if it is absent or damaged."""
    try:
        return dict(json.loads(path.read_bytes()))
    except (OSError, ValueError, TypeError):
        return {}


def save_arrays(path: Path, arrays: Arrays) -> None:
    with suppress(OSError), replacing(path) as staged, staged.open("wb") as file:
        np.savez(file, **dict[str, Any](arrays))


def load_arrays(path: Path) -> Arrays | None:
    """Return what `save_arrays` stored, or None if it is absent or damaged."""
    try:
        with path.open("rb") as file, np.load(file, allow_pickle=False) as stored:
            return dict(stored)
    except (OSError, ValueError, EOFError, zipfile.BadZipFile):
        return None
