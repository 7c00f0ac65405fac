"""Opening files, each by its content rather than its name."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path, PurePath

from geo_scheduler.model import Text

from .. import limits
from .cleaning import ReadingReport
from .folders import (
    TABLE_SUFFIXES,
    TEXT_SUFFIXES,
    WORKBOOK_SUFFIXES,
    Folder,
    as_one_folder,
    folders_not_read,
    tables_among,
)
from .markup import is_markup, markup_sheets
from .setting_files import Entry, toml_entries
from .sheet import Sheet, check_size, refusal
from .sheet_tables import table_named
from .spatial import SHAPEFILE_PARTS, is_spatial, spatial_sheet
from .text_files import text_sheet
from .workbooks import XLS, ZIP, is_workbook, repacked, unpack, workbook_sheets


def size_limit(name: str) -> int:
    file = PurePath(name)
    is_travel = table_named(file.stem) == "travel" and file.suffix.lower() in TEXT_SUFFIXES
    return limits.TRAVEL_BYTES if is_travel else limits.FILE_BYTES


def read_file(path: Path) -> bytes:
    """Return a file's content. A shapefile comes zipped with the files that belong to it."""
    content = _content(path)
    if path.suffix.lower() != ".shp":
        return content
    parts = [name for name in _names_in(path.parent) if _is_part_of(name, path.name)]
    return repacked({path.name: content} | {name: _content(path.with_name(name)) for name in parts})


def _content(path: Path) -> bytes:
    try:
        check_size(path.name, path.stat().st_size, size_limit(path.name))
        with path.open("rb") as file:
            return file.read(path.stat().st_size or size_limit(path.name) + 1)
    except FileNotFoundError:
        raise refusal(str(path), Text("There is no such file or folder."), Text("Check the name.")) from None
    except OSError as error:
        problem = Text("The file cannot be read: {reason}.", reason=error.strerror or str(error))
        raise refusal(str(path), problem, Text("Check the name, and close it if it is open.")) from error


def _is_part_of(name: str, shapefile: str) -> bool:
    file = PurePath(name.lower())
    return file.suffix in SHAPEFILE_PARTS and file.with_suffix(".shp") == PurePath(shapefile.lower())


def with_shapefiles_whole(files: Mapping[str, bytes]) -> dict[str, bytes]:
    """Return the files with each shapefile's parts zipped under its name."""
    whole = dict(files)
    for shapefile in (name for name in files if name.lower().endswith(".shp")):
        parts = {name: whole.pop(name) for name in files if _is_part_of(name, shapefile) and name in whole}
        if not files[shapefile].startswith(ZIP):
            whole[shapefile] = repacked({shapefile: files[shapefile]} | parts)
    return whole


def files_in(folder: Path, report: ReadingReport) -> list[Path]:
    """Return the files of a folder that hold tables. Folders within it are never read."""
    chosen = _chosen(_names_in(folder), lambda name: read_file(folder / name), report)
    if inner := [f"{path.name}/" for path in sorted(folder.iterdir()) if _holds_input(path)]:
        report.notes.append(folders_not_read(inner))
    return [folder / name for name in chosen]


def _holds_input(folder: Path) -> bool:
    """A folder of results has tables too, but never these."""
    try:
        names = [file.name for file in folder.iterdir()]
    except OSError:
        return False
    return not folder.name.startswith(".") and bool(tables_among(names) - {"travel", "proximity", "equipment"})


def _names_in(folder: Path) -> list[str]:
    try:
        return [file.name for file in folder.iterdir() if file.is_file()]
    except OSError as error:
        problem = Text("The file cannot be read: {reason}.", reason=error.strerror or str(error))
        raise refusal(str(folder), problem, Text("Check the name.")) from error


def _chosen(names: Iterable[str], read: Callable[[str], bytes], report: ReadingReport) -> list[str]:
    return Folder(names, partial(_sheets_of, read), report).chosen()


def _sheets_of(read: Callable[[str], bytes], name: str) -> list[Sheet]:
    sources = Sources(ReadingReport())
    sources.add(name, read(name), packed=True)
    return sources.sheets


@dataclass
class Sources:
    """The sheets and the settings of some files."""

    report: ReadingReport
    sheets: list[Sheet] = field(default_factory=list)
    entries: list[Entry] = field(default_factory=list)

    def add(self, file: str, data: bytes, *, packed: bool = False) -> None:
        """Add a file. A zip is a folder, unless it is itself `packed` in one."""
        check_size(file, len(data), size_limit(file))
        members = unpack(file, data) if data.startswith(ZIP) else {}
        if data.startswith(XLS) or is_workbook(members):
            self.sheets += workbook_sheets(file, data, members)
        elif is_spatial(file, data, members) and not _has_tables(members):
            self.sheets.append(spatial_sheet(file, data, members))
        elif members and not packed:
            self._add_zip(file, members)
        elif file.lower().endswith(".toml"):
            self.entries += toml_entries(file, data, self.report)
        elif is_markup(data):
            self.sheets += markup_sheets(file, data)
        else:
            self.sheets.append(text_sheet(file, data))

    def _add_zip(self, file: str, members: Mapping[str, bytes]) -> None:
        inner = with_shapefiles_whole(as_one_folder(file, members, self.report))
        tables = [name for name in inner if name.lower().endswith(TABLE_SUFFIXES)]
        for name in tables if len(tables) == len(inner) == 1 else _chosen(inner, inner.__getitem__, self.report):
            self.add(name, inner[name], packed=True)


def _has_tables(members: Iterable[str]) -> bool:
    """A zip may hold a map beside the tables, and is then a folder."""
    files = [PurePath(path) for path in members]
    suffixes = [file.suffix.lower() for file in files]
    named = tables_among(file.name for file, suffix in zip(files, suffixes, strict=True) if suffix in TABLE_SUFFIXES)
    return bool(named) or any(suffix in WORKBOOK_SUFFIXES for suffix in suffixes)
