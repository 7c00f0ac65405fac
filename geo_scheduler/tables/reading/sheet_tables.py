"""Telling which table each sheet holds."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from pathlib import PurePath

from geo_scheduler.model import InputError, Text

from ..schema import NOTES, SETTINGS_SHEET, TABLES
from ..words import fold, gist, table_word, vocabulary, words_in
from .cleaning import ReadingReport
from .contents import Surroundings
from .dates import MONTHS
from .grid import grid_of
from .headers import GUESS, find_header, meaning
from .sheet import Sheet

TABLE_NAMES = vocabulary({layout.name: layout.aliases for layout in (*TABLES.values(), SETTINGS_SHEET)})
TOLD_BY_COLUMNS = ("progress", "works", "phases", "absences", "reserves", "teams")
LATECOMERS = ("announcements", "equipment")  # names that users may have had for sheets or files of their own
_SIZES = {"hours", "estimated_hours"}
_REMARKS = vocabulary({NOTES.name: NOTES.aliases})
_LOOSE_NAMES = TABLE_NAMES | vocabulary(
    {"absences": "folgas, licenças, vacaciones, licencias, permisos, vacation, vacations, leave, holidays, time off"}
)
_OF_AN_EDITION = {*MONTHS, "lista", "planilha", "listado", "list", "final", "atual", "actual", "current", "v", "rev"}


def table_named(name: str) -> str:
    """Return the table that a file's or a sheet's name stands for, or "". Exports may be called `Book - Works`."""
    return TABLE_NAMES.get(fold(name)) or TABLE_NAMES.get(fold(name.rpartition(" - ")[2]), "")


def table_dated(name: str) -> str:
    """Return the table of a name that has a date or a number too, such as `ausencias_marco` or `obras (1)`."""
    words = [word for word in words_in(name) if not word.isdigit() and word not in _OF_AN_EDITION]
    table = _LOOSE_NAMES.get(gist(" ".join(words)), "")
    return table if table in TABLES and not TABLES[table].matrix and table not in LATECOMERS else ""


def assign(
    sheets: Sequence[Sheet], mapped: Mapping[str, Mapping[str, str]], told: Mapping[str, str], report: ReadingReport
) -> dict[Sheet, str]:
    """Return each sheet's table, or "": as the user `told`, else by its name or its file's, else by its columns.

    A sheet that can be seen comes before a hidden one.
    """
    tables = {sheet: told.get(fold(sheet.title), "") for sheet in sheets}
    free = sorted((sheet for sheet in sheets if not tables[sheet]), key=lambda sheet: sheet.hidden)
    _by_names(tables, [sheet for sheet in free if sheet.file not in report.adopted], mapped)
    _by_files(tables, mapped, report.adopted)
    for sheet in free:
        table = tables[sheet]
        if table in LATECOMERS and not is_the_latecomer(sheet, table, mapped.get(table, {})):
            tables[sheet] = ""
            report.notes.append(not_the_latecomer(sheet.label, table))
    _by_columns(tables, [sheet for sheet in free if sheet.file not in report.adopted], mapped)
    seen = [sheet for sheet in sheets if not sheet.hidden]
    if len(seen) == 1 and not any(tables.values()):
        tables[seen[0]] = "works"
    tables = {sheet: table for sheet, table in tables.items() if table or fold(sheet.name) not in _REMARKS}
    report.notes += _choices(tables, mapped)
    return tables


def _by_names(tables: dict[Sheet, str], free: Sequence[Sheet], mapped: Mapping[str, Mapping[str, str]]) -> None:
    for sheet in free:
        table = table_named(sheet.name)
        seen = (other for other in free if not other.hidden and not tables[other] and other.file == sheet.file)
        is_outdated = sheet.hidden and (
            table in tables.values()
            or (table == "works" and any(fits(other, table, mapped.get(table, {})) for other in seen))
        )
        tables[sheet] = "" if is_outdated else table


def _by_files(tables: dict[Sheet, str], mapped: Mapping[str, Mapping[str, str]], adopted: Mapping[str, str]) -> None:
    for file in dict.fromkeys(sheet.file for sheet in tables):
        table = adopted.get(file) or table_named(PurePath(file).stem)
        own = sorted((sheet for sheet in tables if sheet.file == file), key=lambda sheet: sheet.hidden)
        if table and not any(tables[sheet] for sheet in own):
            fitting = (
                one for one in own if len(own) > 1 and table in TABLES and fits(one, table, mapped.get(table, {}))
            )
            tables[next(fitting, own[0])] = table


def _by_columns(tables: dict[Sheet, str], free: Sequence[Sheet], mapped: Mapping[str, Mapping[str, str]]) -> None:
    for hidden, surely in ((False, True), (False, False), (True, True)):
        for sheet in free:
            if sheet.hidden == hidden and not tables[sheet] and fold(sheet.name) not in _REMARKS:
                missing = (
                    name for name in TOLD_BY_COLUMNS if name not in tables.values() and (surely or name == "works")
                )
                tables[sheet] = next((name for name in missing if fits(sheet, name, mapped.get(name, {}), surely)), "")


def _choices(tables: Mapping[Sheet, str], mapped: Mapping[str, Mapping[str, str]]) -> Iterator[str]:
    """Say which hidden sheets were read, and which sheets were not."""
    read = {table: sheet for sheet, table in tables.items()}
    for sheet, table in tables.items():
        if table in (*TABLES, "settings") and sheet.hidden:
            yield Text(
                "{file} is hidden, and was read as the {table} table.", file=sheet.label, table=table_word(table)
            )
        if table or table_named(sheet.name) in LATECOMERS or _is_empty(sheet):
            continue
        fitting = (name for name in TOLD_BY_COLUMNS if name in read and fits(sheet, name, mapped.get(name, {})))
        like = table_named(sheet.name) or next(fitting, "")
        if like not in read or not like:
            yield Text("{file} was not read, since it is named after no table.", file=sheet.label)
            continue
        words = {"file": sheet.label, "table": table_word(like), "other": read[like].label}
        if sheet.hidden:
            yield Text("{file} is hidden, and was not read: the {table} table was taken from {other}.", **words)
        else:
            yield Text("{file} was not read: the {table} table was taken from {other}.", **words)


def _is_empty(sheet: Sheet) -> bool:
    with suppress(InputError):
        return not any(map(any, sheet.rows()))
    return False


def fits(sheet: Sheet, table: str, mapped: Mapping[str, str], surely: bool = False) -> bool:
    """Whether a sheet has a table's required columns, and is no schedule or other list of days."""
    with suppress(InputError):
        typed = find_header(sheet, TABLES[table], mapped).typed
        meanings = (meaning(text, TABLES[table], mapped) for text in typed)
        found = {name for sureness, name in meanings if sureness < GUESS or not surely}
        if table == "works":
            return "work" in found and ("deadline" in found or ("phase" not in found and bool(found & _SIZES)))
        dated = "date" not in TABLES[table].by_name and {"date", "data", "fecha"} & set(map(fold, typed))
        return not dated and set(TABLES[table].required) <= found
    return False


def is_the_latecomer(sheet: Sheet, table: str, mapped: Mapping[str, str]) -> bool:
    """A list of equipment needs only one column, so it must also read with no fault."""
    if not fits(sheet, table, mapped, surely=True):
        return False
    report = ReadingReport()
    if table == "equipment":
        try:
            grid_of(sheet, TABLES[table], mapped, Surroundings(), report)
        except InputError:
            return False
    return not report.faults


def not_the_latecomer(label: str, table: str) -> str:
    if table == "equipment":
        return Text("{file} is not read as equipment, which has the columns equipment, count and base.", file=label)
    return Text(
        "{file} is not read as announced outages, which need the columns work, phase, date, start and end.", file=label
    )
