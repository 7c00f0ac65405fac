"""Keeping the compiled search on disk, so that it is neither stale nor damaged when it is loaded.

Numba chooses the folder and writes the files. But it watches only the outermost function's source, and trusts whatever
it reads back. So the files are named by a key that covers all the kernels, and sealed with a checksum.
"""

import hashlib
import inspect
import os
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from types import ModuleType
from typing import IO, Any

import llvmlite  # type: ignore[import-untyped]
import numba
import numpy as np

LONGEST_WAIT = 300  # seconds for which another process may be compiling, before it is taken to be stuck
LOCK_POLL = 0.1
KEPT_DAYS = 1  # other keys' files are deleted once they are this old
CODE_SETTINGS = ("NUMBA_BOUNDSCHECK", "NUMBA_OPT", "NUMBA_DEBUGINFO", "NUMBA_LOOP_VECTORIZE", "NUMBA_SLP_VECTORIZE")


def cache_key(functions: Iterable[Callable[..., Any]], argument: object = None, options: Iterable[str] = ()) -> str:
    """Return a name that changes with anything that is compiled into the functions.

    That is the source of their modules, the constants that they read from wherever those are defined, the
    layout of their `argument`, and the compiler with its settings and `options`. Numba itself adds the processor.
    """
    sources = set()
    parts: list[object] = [sys.version, numba.__version__, llvmlite.__version__, np.__version__, *options]
    parts += [(name, os.environ.get(name)) for name in CODE_SETTINGS]
    parts.append(_layout(argument))
    for function in functions:
        sources.add(Path(inspect.getfile(function)))
        parts.append((function.__name__, sorted(_constants(function))))
    sources.update(Path(__file__).parent.glob("*.py"))
    parts += [_digest([source]) for source in sources]
    return hashlib.sha256("".join(sorted(map(repr, parts))).encode()).hexdigest()[:16]


def _constants(function: Callable[..., Any]) -> Iterator[str]:
    """Yield each global that Numba freezes into a function, whether it is read as `NAME` or as `module.NAME`."""
    names = function.__code__.co_names
    read = {name: function.__globals__[name] for name in names if name in function.__globals__}
    for module in [value for value in read.values() if isinstance(value, ModuleType)]:
        read |= {f"{module.__name__}.{name}": vars(module)[name] for name in names if name in vars(module)}
    for name, value in read.items():
        if isinstance(value, np.ndarray):
            yield f"{name}={value.tolist()!r}"
        elif isinstance(value, int | float | str | tuple | np.generic):
            yield f"{name}={value!r}"


def _layout(value: Any) -> object:
    """Describe nested named tuples of arrays. Numba would not notice that two fields of one type had changed places."""
    if hasattr(value, "_fields"):
        members = [(name, _layout(member)) for name, member in zip(value._fields, value, strict=True)]
        return type(value).__module__, type(value).__qualname__, members
    if isinstance(value, np.ndarray | np.void):
        return value.dtype.descr, value.ndim
    return type(value).__name__


def _digest(files: Iterable[Path]) -> str:
    return hashlib.sha256(b"".join(file.read_bytes() for file in sorted(files))).hexdigest()


class CacheEntry:
    """The files that Numba keeps in `folder` for a function named `{family}_{key}`."""

    def __init__(self, folder: Path, family: str, key: str) -> None:
        self._folder = folder
        self._family = family
        self._name = f"{family}_{key}"
        self._seal = folder / f"{self._name}.seal"
        self.waited = False  # for another process

    @contextmanager
    def held(self) -> Iterator[None]:
        """Keep other processes out, and see that the files are sound or absent; seal them afterwards.

        Raises OSError if they cannot be had.
        """
        with (self._folder / f"{self._name}.lock").open("ab") as lock:
            give_up = time.monotonic() + LONGEST_WAIT
            while not _try_lock(lock):
                if time.monotonic() > give_up:
                    raise TimeoutError(f"{lock.name} is still locked")
                self.waited = True
                time.sleep(LOCK_POLL)
            if not self.is_sound():
                for file in self._files():
                    file.unlink()
            yield
            if not self.is_sound():
                self._seal.write_text(_digest(self._files()))
                self._delete_old_entries()

    def _files(self) -> list[Path]:
        return list(self._folder.glob(f"*.{self._name}-*.nb[ic]"))

    def is_sound(self) -> bool:
        return self._seal.exists() and self._seal.read_bytes() == _digest(self._files()).encode()

    def _delete_old_entries(self) -> None:
        """Each edit of a kernel leaves an entry behind. Recent ones stay, since an audit has its own."""
        too_old = time.time() - KEPT_DAYS * 24 * 3600
        for file in self._folder.glob(f"*{self._family}_*"):
            with suppress(OSError):
                if self._name not in file.name and file.stat().st_mtime < too_old:
                    file.unlink()


def _try_lock(file: IO[bytes]) -> bool:
    """Lock a file until it is closed or its process ends; return False if another has it."""
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        return False
    return True
