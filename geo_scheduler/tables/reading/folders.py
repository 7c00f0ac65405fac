"""Which files of a folder or a zip hold tables. Those that are passed over get a note."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from itertools import islice
from pathlib import PurePath, PurePosixPath

from geo_scheduler.model import InputError, Text

from ..words import closest, fold, listed, table_word, words_in
from .cells import name_of
from .cleaning import ReadingReport
from .sheet import Sheet, refusal
from .sheet_tables import LATECOMERS, TABLE_NAMES, fits, is_the_latecomer, not_the_latecomer, table_dated, table_named
from .spatial import SHAPEFILE_PARTS, SPATIAL_SUFFIXES

TEXT_SUFFIXES = (".csv", ".tsv", ".txt")
WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods")
TABLE_SUFFIXES = (*TEXT_SUFFIXES, *WORKBOOK_SUFFIXES, ".toml")
# Of the files that can be named or uploaded. In a folder, only those of tables are looked at.
SUFFIXES = (*TABLE_SUFFIXES, *SPATIAL_SUFFIXES, *SHAPEFILE_PARTS, ".md", ".htm", ".html", ".mht", ".mhtml", ".xml")
SEVERAL_FILES = ("absences",)  # whose rows simply add up, as from a file for each month
_OF_PLACES = ("works", "bases", "places")
_OLD = re.compile(r"old|antig[oa]s?|antigu[oa]s?|anterior(es)?|velh[oa]s?|viej[oa]s?|backups?|bak|bkp|archived?")


class Folder:
    """The files of one folder. `sheets_of` opens one, and is asked only where a name leaves doubt."""

    def __init__(
        self, names: Iterable[str], sheets_of: Callable[[str], Sequence[Sheet]], report: ReadingReport
    ) -> None:
        self.files = [PurePath(name) for name in sorted(names) if not name.startswith((".", "~$"))]
        self.sheets_of = sheets_of
        self.report = report

    def chosen(self) -> list[str]:
        """Return the files named after tables, with or without a date, and, failing works, the workbooks too."""
        named = self._named()
        found = {table: file for file, table in named.items()}
        chosen = list(named)
        others = [file for file in self.files if file.suffix.lower() in TABLE_SUFFIXES and file not in named]
        if not found.keys() & {"works", "phases"}:
            chosen += [
                file for file in others if file.suffix.lower() in WORKBOOK_SUFFIXES and not table_named(file.stem)
            ]
        has_workbooks = len(chosen) > len(named)
        unread = []
        for file in (file for file in others if file not in chosen and table_named(file.stem) not in LATECOMERS):
            table = self._dated_table(file, found)
            if table and (table in SEVERAL_FILES or not has_workbooks):
                chosen.append(file)
                self.report.adopted[file.name] = table
            elif note := self._why_not(file, found):
                self.report.notes.append(note)
            elif self._is_like_a_table(file):
                unread.append(file.name)
        unread += [file.name for file in self.files if _table_of_places(file) and file not in chosen]
        if unread:
            note = Text(
                "These files were not read, since they are named after no missing table: {files}.", files=listed(unread)
            )
            self.report.notes.append(note)
        return [file.name for file in chosen]

    def _named(self) -> dict[PurePath, str]:
        named = {}
        for file in self.files:
            table = table_named(file.stem) if file.suffix.lower() in TABLE_SUFFIXES else ""
            if table in LATECOMERS and not any(is_the_latecomer(sheet, table, {}) for sheet in self._sheets(file)):
                self.report.notes.append(not_the_latecomer(file.name, table))
            elif table and (file.suffix.lower() != ".toml" or table == "settings"):
                named[file] = table
        has_workbooks = any(file.suffix.lower() in WORKBOOK_SUFFIXES and file not in named for file in self.files)
        for file in self.files if not has_workbooks else ():
            table = _table_of_places(file)
            if table and table not in named.values():
                named[file] = self.report.adopted[file.name] = table
        return named

    def _sheets(self, file: PurePath) -> Sequence[Sheet]:
        with suppress(InputError):
            return self.sheets_of(file.name)
        return ()

    def _dated_table(self, file: PurePath, found: Mapping[str, PurePath]) -> str:
        """Return the table of a file such as `Férias 2027.xlsx`, if it has that table's columns and is needed."""
        table = table_dated(file.stem)
        is_needed = table and (table not in found or table in SEVERAL_FILES)
        return table if is_needed and any(fits(sheet, table, {}) for sheet in self._sheets(file)) else ""

    def _why_not(self, file: PurePath, found: Mapping[str, PurePath]) -> str:
        table = table_dated(file.stem)
        if table in found:
            return Text(
                "{file} was not read: the {table} table was taken from {other}.",
                file=file.name,
                table=table_word(table),
                other=found[table].name,
            )
        absent = {word: table for word, table in TABLE_NAMES.items() if table not in found}
        if near := closest(file.stem, absent, 80):
            return Text(
                "{file} was not read. Rename it if it holds the {table} table.", file=file.name, table=absent[near]
            )
        return ""

    def _is_like_a_table(self, file: PurePath) -> bool:
        if file.suffix.lower() in (".toml", *WORKBOOK_SUFFIXES):
            return file.suffix.lower() != ".toml"
        with suppress(InputError):
            top = [row for sheet in self.sheets_of(file.name) for row in islice(sheet.rows(), 5)]
            filled = [sum(bool(name_of(cell)) for cell in row) for row in top]
            return len(top) > 1 and (file.suffix.lower() != ".txt" or min(sorted(filled)[-2:]) > 1)
        return True


def _table_of_places(file: PurePath) -> str:
    table = table_named(file.stem) if file.suffix.lower() in SPATIAL_SUFFIXES else ""
    return table if table in _OF_PLACES else ""


def tables_among(names: Iterable[str]) -> set[str]:
    files = (PurePath(name) for name in names if not name.startswith((".", "~$")))
    return {
        table_named(file.stem) if file.suffix.lower() in TABLE_SUFFIXES else _table_of_places(file) for file in files
    } - {""}


def folders_not_read(names: Sequence[str]) -> str:
    return Text("The tables in these folders were not read: {folders}.", folders=listed(names))


def as_one_folder(file: str, members: Mapping[str, bytes], report: ReadingReport) -> dict[str, bytes]:
    """Return a zip's files by their bare names: those of its top folder, and of any other that only adds to it."""
    folders: dict[PurePosixPath, dict[str, bytes]] = defaultdict(dict)
    for name, content in members.items():
        path = PurePosixPath(name)
        if not any(part.startswith((".", "__MACOSX")) for part in path.parts):
            folders[path.parent][path.name] = content
    files: dict[str, bytes] = {}
    passed_over = []
    holder: PurePosixPath | None = None  # of the works
    for folder in sorted(folders, key=lambda folder: (_is_old(folder), len(folder.parts), folder)):
        own = folders[folder]
        tables = tables_among(own)
        if holder is not None and "works" in tables and _are_peers(folder, holder):
            problem = Text(
                "This and {other} both hold the {table} table.", other=f"{holder}/", table=table_word("works")
            )
            raise refusal(f"{file} [{folder}/]", problem, Text("Zip only the folder that is meant."))
        has_tables = any(PurePath(name).suffix.lower() in TABLE_SUFFIXES for name in files)
        is_a_copy = tables & tables_among(files) or any(
            name in files for name in own if name.lower().endswith(TABLE_SUFFIXES)
        )
        if has_tables and (is_a_copy or _is_old(folder) or "summary.json" in own):
            passed_over.append(f"{file} [{folder}/]")
        else:
            files = own | files
            holder = folder if "works" in tables else holder
    if passed_over:
        report.notes.append(folders_not_read(passed_over))
    return files


def _is_old(folder: PurePosixPath) -> bool:
    return any(_OLD.fullmatch(fold(word)) for word in words_in(folder.name))


def _are_peers(folder: PurePosixPath, other: PurePosixPath) -> bool:
    return len(folder.parts) == len(other.parts) and _is_old(folder) == _is_old(other)
