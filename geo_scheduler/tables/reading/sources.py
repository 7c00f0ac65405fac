"""Opening files, and telling which table each sheet holds."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path, PurePath, PurePosixPath

from geo_scheduler.model import InputError, Text

from .. import limits
from ..schema import NOTES, SETTINGS_SHEET, TABLES
from ..words import closest, fold, vocabulary
from .cleaning import ReadingReport
from .contents import Surroundings
from .grid import grid_of
from .headers import find_header, meaning
from .setting_files import Entry, toml_entries
from .sheet import Sheet, check_size, refusal
from .text_files import text_sheet
from .workbooks import XLS, ZIP, is_workbook, unpack, workbook_sheets

TEXT_SUFFIXES = (".csv", ".tsv", ".txt")
WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods")
SUFFIXES = (*TEXT_SUFFIXES, *WORKBOOK_SUFFIXES, ".toml")
TABLE_NAMES = vocabulary({layout.name: layout.aliases for layout in (*TABLES.values(), SETTINGS_SHEET)})
TOLD_BY_COLUMNS = ("progress", "works", "phases", "absences", "reserves", "teams")
LATECOMERS = ("announcements", "equipment")  # names that users may have had for sheets or files of their own
_SIZES = {"hours", "estimated_hours"}
_REMARKS = vocabulary({NOTES.name: NOTES.aliases})


def table_named(name: str) -> str:
    """Return the table that a file's or a sheet's name stands for, or "". Exports may be called `Book - Works`."""
    return TABLE_NAMES.get(fold(name)) or TABLE_NAMES.get(fold(name.rpartition(" - ")[2]), "")


def size_limit(name: str) -> int:
    file = PurePath(name)
    is_travel = table_named(file.stem) == "travel" and file.suffix.lower() in TEXT_SUFFIXES
    return limits.TRAVEL_BYTES if is_travel else limits.FILE_BYTES


def read_file(path: Path) -> bytes:
    try:
        check_size(path.name, path.stat().st_size, size_limit(path.name))
        with path.open("rb") as file:
            return file.read(path.stat().st_size or size_limit(path.name) + 1)
    except FileNotFoundError:
        raise refusal(str(path), Text("There is no such file or folder."), Text("Check the name.")) from None
    except OSError as error:
        problem = Text("The file cannot be read: {reason}.", reason=error.strerror or str(error))
        raise refusal(str(path), problem, Text("Check the name, and close it if it is open.")) from error


def chosen_files(names: Iterable[str], read: Callable[[str], bytes], report: ReadingReport) -> list[str]:
    """Return the files of a folder that hold tables: those named so or, failing works, the workbooks too."""
    files = [PurePath(name) for name in sorted(names) if not name.startswith((".", "~$"))]
    files = [file for file in files if file.suffix.lower() in SUFFIXES]
    named = {file: table_named(file.stem) for file in files}
    found = {table for table in named.values() if table}
    for file in files:
        if named[file] in LATECOMERS and not _holds_the_latecomer(file.name, named[file], read):
            report.notes.append(_not_the_latecomer(file.name, named[file]))
            named[file] = ""
    chosen = [file for file in files if named[file] and (file.suffix.lower() != ".toml" or named[file] == "settings")]
    if not found & {"works", "phases"}:
        chosen += [file for file in files if not named[file] and file.suffix.lower() in WORKBOOK_SUFFIXES]
    absent = {word: table for word, table in TABLE_NAMES.items() if table not in found}
    for file in files:
        if file not in chosen and (near := closest(file.stem, absent, 80)):
            report.notes.append(_not_read(file.name, absent[near]))
    return [file.name for file in chosen]


def _holds_the_latecomer(file: str, table: str, read: Callable[[str], bytes]) -> bool:
    sources = Sources(ReadingReport())
    with suppress(InputError):
        sources.add(file, read(file), packed=True)
    return any(_is_the_latecomer(sheet, table, {}) for sheet in sources.sheets)


def _is_the_latecomer(sheet: Sheet, table: str, mapped: Mapping[str, str]) -> bool:
    """A list of equipment needs only one column, so it must also read with no fault."""
    if not _fits(sheet, table, mapped):
        return False
    report = ReadingReport()
    if table == "equipment":
        try:
            grid_of(sheet, TABLES[table], mapped, Surroundings(), report)
        except InputError:
            return False
    return not report.faults


def _not_the_latecomer(label: str, table: str) -> str:
    if table == "equipment":
        return Text("{file} is not read as equipment, which has the columns equipment, count and base.", file=label)
    return Text(
        "{file} is not read as announced outages, which need the columns work, phase, date, start and end.", file=label
    )


def _not_read(label: str, table: str) -> str:
    return Text("{file} was not read. Rename it if it holds the {table} table.", file=label, table=table)


@dataclass
class Sources:
    """The sheets and the settings of some files."""

    report: ReadingReport
    sheets: list[Sheet] = field(default_factory=list)
    entries: list[Entry] = field(default_factory=list)

    def add(self, file: str, data: bytes, *, packed: bool = False) -> None:
        """Add a file, told by its content rather than its name. A zip is a folder, unless itself `packed`."""
        check_size(file, len(data), size_limit(file))
        members = unpack(file, data) if data.startswith(ZIP) else {}
        if data.startswith(XLS) or is_workbook(members):
            self.sheets += workbook_sheets(file, data, members)
        elif members and not packed:
            inner = {PurePosixPath(name).name: content for name, content in members.items()}
            for name in chosen_files(inner, inner.__getitem__, self.report):
                self.add(name, inner[name], packed=True)
        elif file.lower().endswith(".toml"):
            self.entries += toml_entries(file, data, self.report)
        else:
            self.sheets.append(text_sheet(file, data))


def assign(
    sheets: list[Sheet], mapped: Mapping[str, Mapping[str, str]], told: Mapping[str, str], report: ReadingReport
) -> dict[Sheet, str]:
    """Return each sheet's table, or "": as the user `told`, else by its name or its file's, else by its columns."""
    tables = {sheet: told.get(fold(sheet.title)) or table_named(sheet.name) for sheet in sheets}
    for sheet in sheets:
        by_file = table_named(PurePath(sheet.file).stem)
        if by_file and not any(table for other, table in tables.items() if other.file == sheet.file):
            tables[sheet] = by_file
    for sheet in sheets:
        table = tables[sheet]
        is_by_name = table in LATECOMERS and fold(sheet.title) not in told
        if is_by_name and not _is_the_latecomer(sheet, table, mapped.get(table, {})):
            tables[sheet] = ""
            report.notes.append(_not_the_latecomer(sheet.label, table))
    for sheet in sheets:
        if not tables[sheet] and fold(sheet.name) not in _REMARKS:
            fitting = (name for name in TOLD_BY_COLUMNS if name not in tables.values())
            tables[sheet] = next((name for name in fitting if _fits(sheet, name, mapped.get(name, {}))), "")
    if len(sheets) == 1 and not tables[sheets[0]]:
        tables[sheets[0]] = "works"
    return {sheet: table for sheet, table in tables.items() if table or fold(sheet.name) not in _REMARKS}


def _fits(sheet: Sheet, table: str, mapped: Mapping[str, str]) -> bool:
    """Whether a sheet has a table's required columns, and is no schedule or other list of days."""
    with suppress(InputError):
        typed = find_header(sheet, TABLES[table], mapped).typed
        found = {meaning(text, TABLES[table], mapped)[1] for text in typed}
        if table == "works":
            return "work" in found and ("deadline" in found or ("phase" not in found and bool(found & _SIZES)))
        dated = "date" not in TABLES[table].by_name and {"date", "data", "fecha"} & set(map(fold, typed))
        return not dated and set(TABLES[table].required) <= found
    return False
