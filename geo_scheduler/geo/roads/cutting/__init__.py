"""A map of a state's size, and the cuts of it that are read in its place.

A cut is an ordinary OpenStreetMap file that holds everything in some cells, so every reader works on it as it is.
The modules that do the cutting are imported late, so that a run that finds its cut needs none of them.
"""

import json
import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from functools import cache, cached_property
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from geo_scheduler.geo.cache import (
    Arrays,
    cache_path,
    digest,
    file_digest,
    forget_old,
    load_arrays,
    load_json,
    save_arrays,
    save_bytes,
)
from geo_scheduler.model import QUIET, Fault, InputError, Point, Text, Watch

from ..area import Area
from .cells import Cells, cells_of

if TYPE_CHECKING:
    from .passes import Passes

MARGIN_METRES = 15_000
FORMAT = 1
INDEX, SOUGHT = "index.npz", "sought.json"


def with_detours(core: Area) -> Area:
    """Return the area in which the best routes between the sites in another are likely to stay."""
    return core.grown(MARGIN_METRES + core.span_metres / 2)


def unreadable(path: Path, error: Exception) -> InputError:
    problem = Text("It cannot be read as a road map ({reason}).", reason=str(error))
    cure = Text("Use a whole .osm.pbf, .osm or .graphml file; if it was downloaded, download it again.")
    return InputError([Fault(str(path), None, "", problem, cure)])


def without_roads(name: str) -> InputError:
    problem = Text("It has no roads that the vehicle can use.")
    return InputError([Fault(name, None, "", problem, Text("Use an extract that includes the roads."))])


def stopped(path: Path) -> InputError:
    problem, cure = Text("The reading of the map was stopped."), Text("Start it again when you like.")
    return InputError([Fault(str(path), None, "", problem, cure)])


class Cut(NamedTuple):
    file: Path
    cells: Cells

    @property
    def label(self) -> Path:
        """The file that tells its cells, and its digest."""
        return self.file.with_suffix(".json")


class LargeMap:
    """`folder` is this map's part of the disk cache. Whatever cannot be read raises `InputError`."""

    def __init__(self, path: Path, watch: Watch = QUIET) -> None:
        self.path, self._watch = path, watch
        with self._explained():
            self.folder = _writable(cache_path("cuts")) / f"{file_digest(path)}-{FORMAT}"

    @cached_property
    def extent(self) -> Area:
        boxes = self._index["boxes"]
        return Area(*np.nanmin(boxes[:, :2], axis=0).tolist(), *np.nanmax(boxes[:, 2:], axis=0).tolist())

    def cut(self, needed: Sequence[Area], wanted: Sequence[Area] = ()) -> Path:
        """Return the smallest cut that has what is needed. If there is none, cut one that has what is wanted too.

        A new cut takes in the earlier ones that it overlaps, so that it serves their sites too, unless they dwarf it.
        """
        cells, stored = cells_of(needed, self.extent), self._stored()
        for cut in stored:
            if cells <= cut.cells and _is_sound(cut):
                return cut.file
        cells |= cells_of(wanted, self.extent)
        cells = cells.union(*(cut.cells for cut in stored if cut.cells & cells and len(cut.cells) <= 4 * len(cells)))
        cut, boundaries = Cut(self.folder / f"cut-{digest(sorted(cells))}.pbf", cells), self._boundaries
        with self._explained():
            self._passes(Text("Cutting the map to the area served")).write_cut(cut.file, cells, boundaries)
        save_bytes(cut.label, json.dumps({"cells": sorted(cells), "digest": file_digest(cut.file)}).encode())
        return cut.file

    def widest_cut(self, points: Sequence[Point]) -> Cut | None:
        """Return the largest cut made so far that holds all of these points that are on the map."""
        cells = cells_of((Area.of([point]) for point in points), self.extent)
        return next((cut for cut in reversed(self._stored()) if cells and cells <= cut.cells and _is_sound(cut)), None)

    def towns(self) -> Path:
        """Return a file of the whole map's places and boundaries, and nothing else."""
        _ = self._boundaries
        return self.folder / "towns.pbf"

    def cells_by_value(self, groups: Mapping[str, Sequence[str]]) -> dict[str, dict[str, list[int]]]:
        """Return, for each group of keys, the cells in which each value is found. `name` is of roads alone."""
        path = self.folder / f"values-{digest(sorted(groups.items()))}.json"
        if not (found := load_json(path)):
            with self._explained():
                found = self._passes(Text("Listing the map's streets")).cells_by_value(groups)
            save_bytes(path, json.dumps(found).encode())
        return found

    @cached_property
    def _boundaries(self) -> Arrays:
        towns, path = self.folder / "towns.pbf", self.folder / "boundaries.npz"
        stored = load_arrays(path)
        if stored is None or not towns.is_file() or stored["digest"] != file_digest(towns):
            with self._explained():
                stored = self._passes(Text("Listing the map's towns")).write_towns(towns)
            save_arrays(path, {**stored, "digest": np.array(file_digest(towns))})
        return stored

    @cached_property
    def _index(self) -> Arrays:
        if (index := load_arrays(self.folder / INDEX)) is None:
            forget_old(self.folder.parent)
            with self._explained():
                self.folder.mkdir(exist_ok=True)
                index = self._new_index()
            save_arrays(self.folder / INDEX, index)
        if not index["has_roads"]:
            raise without_roads(str(self.path))
        return index

    def _new_index(self) -> Arrays:
        from ..osm import format_of
        from .passes import index_of
        from .pbf import UnusualError

        tell = self._teller(Text("Reading the map"))
        if format_of(self.path) == "pbf":
            with suppress(UnusualError):
                return {**index_of(self.path, tell), "is_rewritten": np.array(False)}
        return {**index_of(self._rewritten(), tell), "is_rewritten": np.array(True)}

    def _rewritten(self) -> Path:
        from .passes import rewrite

        if not (file := self.folder / "whole.pbf").is_file():
            self._watch.report(Text("Reading the map"), None)
            rewrite(self.path, file)
        return file

    def _passes(self, words: str) -> "Passes":
        from .passes import Passes

        return Passes(self._rewritten() if self._index["is_rewritten"] else self.path, self._index, self._teller(words))

    def _teller(self, words: str) -> Callable[[float], None]:
        """Return what reports each hundredth of a step, and ends the step if the user has asked to stop."""

        @cache
        def report(hundredths: int) -> None:
            if self._watch.stopped():
                raise stopped(self.path)
            self._watch.report(words, hundredths / 100)

        return lambda share: report(int(share * 100))

    def _stored(self) -> list[Cut]:
        """Return the cuts in the cache, smallest first."""
        files = sorted(self.folder.glob("cut-*.pbf"))
        cuts = (Cut(file, frozenset(load_json(file.with_suffix(".json")).get("cells", ()))) for file in files)
        return sorted(cuts, key=lambda cut: len(cut.cells))

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except InputError:
            raise
        except OSError as error:
            problem = Text("The map cannot be cut: {reason}.", reason=error.strerror or str(error))
            cure = Text("Check that the file can be opened, and that the disk has room.")
            raise InputError([Fault(str(self.path), None, "", problem, cure)]) from error
        except Exception as error:
            from ..osm import READ_ERRORS
            from .pbf import BLOCK_ERRORS

            if isinstance(error, (*READ_ERRORS, *BLOCK_ERRORS)):
                raise unreadable(self.path, error) from error
            raise


def _is_sound(cut: Cut) -> bool:
    return bool(load_json(cut.label).get("digest") == file_digest(cut.file))


def _writable(folder: Path) -> Path:
    """A cut has to be a file, so where the cache cannot be written it goes to a folder that lasts for this run."""
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
    return folder if folder.is_dir() and os.access(folder, os.W_OK) else Path(_spare_folder().name)


@cache
def _spare_folder() -> TemporaryDirectory[str]:
    return TemporaryDirectory(prefix="geo-scheduler-")
