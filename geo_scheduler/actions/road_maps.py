"""Taking a road map of any size into a workspace."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from itertools import count
from pathlib import Path

from geo_scheduler import pipeline
from geo_scheduler.geo.cache import file_digest, replacing
from geo_scheduler.geo.roads import open_roads
from geo_scheduler.geo.roads.cutting import LargeMap, stopped
from geo_scheduler.geo.roads.store import is_large
from geo_scheduler.model import QUIET, Fault, InputError, Position, RoadSettings, Tables, Text, Watch, points_of
from geo_scheduler.tables import build_problem
from geo_scheduler.tables.editing import with_settings
from geo_scheduler.workspace import Workspace, road_file
from geo_scheduler.workspace.road_cut import keep_cut

_CHUNK = 8 * 2**20  # bytes


def use_road_file(workspace_path: Path, file: Path, *, watch: Watch = QUIET) -> Path:
    """Make a file the workspace's road map, and return where it now is: beside the workspace, copied if need be.

    A large map is cut to the sites at once or, with none located yet, when there are some. A file that cannot be
    used raises `InputError`, and so does being stopped; the workspace and its folder are then as they were.
    """
    workspace, file = Workspace(workspace_path), file.resolve()
    open_roads(file, RoadSettings(), (), watch)
    if is_large(file):
        LargeMap(file, watch).towns()
    positions = _prepared_for_sites(workspace.tables(), file, watch)
    kept = _beside(workspace.path, file, watch)
    workspace.update(lambda tables: _with_road_file(tables, kept))
    hold_cut(workspace.path, kept, positions)
    return kept


def hold_cut(workspace_path: Path, file: Path | None, positions: Mapping[str, Position]) -> None:
    """Keep the cut that serves these sites in the workspace, if their map is too large to be kept whole."""
    if file and is_large(file) and file.stat().st_size > road_file.LARGEST_COPY:
        with suppress(InputError, OSError):  # a workspace that may only be read still has the cache
            keep_cut(workspace_path, file, list(points_of(positions).values()))


def _with_road_file(tables: Tables, file: Path) -> Tables:
    return replace(with_settings(tables, {"roads.file": file.name}), folder=file.parent)


def _prepared_for_sites(tables: Tables, file: Path, watch: Watch) -> dict[str, Position]:
    """Locate the sites on the map and read the roads around them. Tables that have faults have no sites yet."""
    try:
        problem = build_problem(_with_road_file(tables, file), sites_only=True)
    except InputError:
        return {}
    positions = pipeline.positions_of(problem, watch=watch)
    pipeline.roads_of(problem, positions, watch=watch)
    return positions


def _beside(workspace_path: Path, file: Path, watch: Watch) -> Path:
    """Return the file as it lies beside the workspace. Another of its name is never replaced."""
    ending = road_file.ROAD_FILE.search(file.name)
    stem, suffix = (file.name[: ending.start()], ending[0]) if ending else (file.name, ".osm.pbf")
    names = (f"{stem}{f'-{n}' * (n > 1)}{suffix}" for n in count(1))
    paths = (workspace_path.with_name(name) for name in names)
    kept = next(path for path in paths if not path.exists() or (path.is_file() and _is_same(path, file)))
    if not kept.exists():
        try:
            _copy(file, kept, watch)
        except OSError as error:
            problem = Text("The road file cannot be written: {reason}.", reason=error.strerror or "")
            raise InputError([Fault(str(kept), None, "", problem, Text("Free some space and try again."))]) from error
    return kept


def _is_same(one: Path, other: Path) -> bool:
    return one.stat().st_size == other.stat().st_size and file_digest(one) == file_digest(other)


def _copy(source: Path, target: Path, watch: Watch) -> None:
    size = source.stat().st_size
    with replacing(target) as staged, source.open("rb") as reading, staged.open("wb") as writing:
        while chunk := reading.read(_CHUNK):
            if watch.stopped():
                raise stopped(source)
            writing.write(chunk)
            watch.report(Text("Copying the map"), reading.tell() / size)
