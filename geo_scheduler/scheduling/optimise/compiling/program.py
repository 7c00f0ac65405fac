"""The one compiled function that Python calls, with all the kernels linked into it."""

import gc
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, Generic, TypeVar

import numba

from .cache import CacheEntry, cache_key
from .kernels import KERNELS, PLAIN_PYTHON
from .shortcuts import kernel_options, register_kernels

T = TypeVar("T")
OPTIONS: dict[str, Any] = {"nogil": True, "no_cfunc_wrapper": True}


class Program(Generic[T]):
    """A function of one argument, compiled on first use or loaded from disk. It runs without the GIL."""

    def __init__(self, function: Callable[[T], None]) -> None:
        self._function = function
        self._compiled: Callable[[T], None] | None = function if PLAIN_PYTHON else None
        self._lock = threading.Lock()

    def __call__(self, argument: T) -> None:
        self.prepare(argument)
        assert self._compiled
        self._compiled(argument)

    def uncompiled(self, argument: T) -> None:
        """Run it as plain Python: at once, far more slowly, and with the same result."""
        self._function(argument)

    @property
    def ready(self) -> bool:
        return self._compiled is not None

    def prepare(self, example: T) -> bool:
        """Get ready for arguments like `example`; return whether that meant compiling, or waiting for another to.

        Threads and processes may call this at once: one compiles, and the others take its result.
        """
        if self.ready:
            return False
        with self._lock:
            if self.ready:
                return True
            register_kernels()
            with _no_garbage_collection(), _no_vectorising():
                self._compiled, slow = self._load_or_compile(example)
            return slow

    def is_on_disk(self, example: T) -> bool:
        """Return whether `prepare` would only have to load it."""
        if not self._lock.acquire(blocking=False):  # another thread is preparing it
            return False
        try:
            return self._cached(example)[1].is_sound()
        except (OSError, RuntimeError):
            return False
        finally:
            self._lock.release()

    def _cached(self, example: T) -> tuple[Any, CacheEntry]:
        """Return a dispatcher and its files. Raises RuntimeError if Numba finds no folder that it can write to."""
        family = self._function.__name__
        key = cache_key([self._function, *(kernel.function for kernel in KERNELS)], example, kernel_options())
        self._function.__qualname__ = f"{family}_{key}"  # Numba names its files after this
        dispatcher: Any = numba.njit(**OPTIONS, cache=True)(self._function)
        return dispatcher, CacheEntry(Path(dispatcher.stats.cache_path), family, key)

    def _load_or_compile(self, example: T) -> tuple[Any, bool]:
        signature = (numba.typeof(example),)  # type: ignore[no-untyped-call]
        try:
            dispatcher, entry = self._cached(example)
        except RuntimeError:
            return self._compile_in_memory(signature), True
        with suppress(OSError), entry.held():  # a full disk or a stuck lock costs only the cache
            dispatcher.compile(signature)
        if not dispatcher.signatures:
            return self._compile_in_memory(signature), True
        return dispatcher, entry.waited or bool(dispatcher.stats.cache_misses)

    def _compile_in_memory(self, signature: tuple[Any]) -> Any:
        dispatcher: Any = numba.njit(**OPTIONS)(self._function)
        dispatcher.compile(signature)
        return dispatcher


@contextmanager
def _no_garbage_collection() -> Iterator[None]:
    """Compiling makes millions of objects that all stay alive, so looking for garbage among them is wasted."""
    collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if collecting:
            gc.enable()


@contextmanager
def _no_vectorising() -> Iterator[None]:
    """The search's loops run only a few times each, so vector code makes it slower, by up to a tenth.

    Numba has only a global setting for this, the one behind `NUMBA_LOOP_VECTORIZE`.
    """
    settings = vars(numba.config)
    before = settings.get("LOOP_VECTORIZE")
    settings["LOOP_VECTORIZE"] = 0
    try:
        yield
    finally:
        settings["LOOP_VECTORIZE"] = before
