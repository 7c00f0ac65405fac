"""Settings from `settings.toml` or from a sheet."""

import json
import re
import tomllib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from geo_scheduler.model import Origin, Text

from ..checking.setting_values import setting_value
from ..checking.values import BadValue, split_list
from ..schema import SETTINGS, SETTINGS_SHEET, flatten, nest, setting_for
from ..words import fold, vocabulary
from .cells import name_of, read_cell
from .cleaning import Cells, ReadingReport
from .dates import WEEKDAY_NAMES, times_not_used
from .habits import DATE_ORDER, DECIMAL_MARK, SETTING_OF, Habits
from .headers import find_header, meaning
from .sheet import Cell, Sheet, refusal
from .text_files import as_utf8

_SECTIONS = vocabulary(
    {
        "calendar": "calendário",
        "types": "tipos, type, tipo",
        "roads": "estradas, caminos",
        "files": "arquivos, archivos",
    }
)
_ENDINGS = {fold(name.rpartition(".")[2]): name for name in SETTINGS if "*" not in name and "weights" not in name}
_KEYS = vocabulary({name: column.aliases for name, column in SETTINGS.items() if "*" not in name}) | _ENDINGS
_TYPE_KEYS = vocabulary({name[8:]: column.aliases for name, column in SETTINGS.items() if name.startswith("types.")})
_WINDOWS_PATH = re.compile(r'^([ \t]*(?:[\w"]+\.)?"?(?:file|arquivo|archivo)"?[ \t]*=[ \t]*)"([^"\n]*)"', re.MULTILINE)
_LISTS = ("dates", "weekdays")  # a second entry adds to the first
_SEVERAL_CELLS = (*_LISTS, "window", "forecast")


@dataclass(frozen=True)
class Entry:
    """One setting as typed. `file` is the file that holds it; a list has several cells."""

    key: str
    cells: tuple[Cell, ...]
    origin: Origin
    file: str
    delimiter: str = ""


def _key(typed: str) -> str:
    """Return a setting's dotted name, given in any language and with or without its section."""
    first, *rest = (part.strip() for part in typed.strip("[] ").split("."))
    section = _SECTIONS.get(fold(first), fold(first))
    if section == "types" and len(rest) > 1:
        return ".".join(["types", *rest[:-1], _TYPE_KEYS.get(fold(rest[-1]), rest[-1])])
    if section == "calendar" and len(rest) == 2 and fold(rest[0]) in WEEKDAY_NAMES:
        name = _KEYS.get(fold(rest[1]), rest[1]).removeprefix("calendar.")
        return f"calendar.{WEEKDAY_NAMES[fold(rest[0])]}.{name}"
    known = _KEYS.get(fold(typed)) or (len(rest) == 1 and _KEYS.get(fold(rest[0])))
    return known if known and (not rest or known.startswith(f"{section}.")) else typed


def toml_entries(file: str, data: bytes, report: ReadingReport) -> list[Entry]:
    data, notes = as_utf8(file, data)
    report.notes += notes
    text = _WINDOWS_PATH.sub(_as_typed, re.sub(r"\r(?!\n)", "\n", data.decode()))
    try:
        settings = flatten(tomllib.loads(text))
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        line = re.search(r"line (\d+)", str(error))
        problem = Text("This line cannot be read: {reason}.", reason=str(error).partition(" (at ")[0])
        cure = Text('Write each setting once, as name = value, with words and times in quotation marks: "07:30".')
        raise refusal(file, problem, cure, int(line[1]) if line else None) from None
    lines = _lines(text)
    return [Entry(_key(key), _toml_cells(value), Origin(file, lines.get(key)), file) for key, value in settings.items()]


def _as_typed(path: re.Match[str]) -> str:
    """To TOML a backslash begins an escape, so `C:\\temp` would hold a tab. Doubled ones are as TOML wants them."""
    is_escaped = "\\" not in re.sub(r"\\\\|\\u00[0-9a-fA-F]{2}", "", path[2])
    return path[0] if is_escaped else path[1] + json.dumps(path[2], ensure_ascii=False)


def _toml_cells(value: Any) -> tuple[Cell, ...]:
    values = value if isinstance(value, list) else [value]
    return tuple(str(each).lower() if isinstance(each, bool | list | dict) else each for each in values)


def _lines(text: str) -> dict[str, int]:
    section, lines = "", {}
    for number, line in enumerate(text.replace('"', "").split("\n"), 1):
        if match := re.match(r"\s*\[([^\]]+)\]", line):
            section = f"{match[1].strip()}."
        elif "=" in line:
            lines[section + line.partition("=")[0].strip()] = number
    return lines


def sheet_entries(sheet: Sheet) -> Iterator[Entry]:
    """Yield the rows of a sheet of names and values, with or without a header."""
    header = find_header(sheet, SETTINGS_SHEET, {})
    places = {meaning(typed, SETTINGS_SHEET, {})[1]: place for place, typed in enumerate(header.typed)}
    headed, section = {"setting", "value"} <= places.keys(), ""
    for number, row in enumerate(sheet.rows(), 1):
        filled = [place for place, cell in enumerate(row) if name_of(cell)]
        if not filled or (headed and number <= header.number):
            continue
        at = places if headed else {"setting": filled[0], "value": filled[0] + 1}
        cells = {name: row[place] if place < len(row) else "" for name, place in at.items()}
        typed = name_of(cells["setting"])
        if typed.startswith("[") and not name_of(cells["value"]):
            section = typed.strip("[] ")
        elif name_of(cells["value"]):
            key = _key(".".join(filter(None, (name_of(cells.get("section", section)), typed))))
            column, later = setting_for(key), row[at["value"] + 1 :]
            is_last = not any(header.typed[at["value"] + 1 :] if headed else ())
            spread = column and column.kind in _SEVERAL_CELLS and is_last
            values = [cells["value"], *(later if spread else ())]
            yield Entry(key, tuple(filter(name_of, values)), Origin(sheet.label, number), sheet.file, sheet.delimiter)


def stated_habits(entries: Iterable[Entry]) -> dict[str, str]:
    """Return the settings that say how to read everything else."""
    stated = {}
    for entry in entries:
        if entry.key in (DATE_ORDER, DECIMAL_MARK) and entry.cells:
            habit = read_cell(SETTINGS[entry.key], entry.cells[0])
            if isinstance(habit, str) and SETTING_OF.get(habit) == entry.key:
                stated[entry.key] = habit
    return stated


def observe(entry: Entry, habits: Habits) -> Cells:
    return Cells(setting_for(entry.key), set(entry.cells), habits)


def clean_settings(entries: Iterable[tuple[Entry, Cells]], report: ReadingReport) -> dict[str, Any]:
    """Return the good settings, nested, and report the others. Those about files have now done their work."""
    texts: dict[str, str] = {}
    for entry, cells in entries:
        cells.settle()
        column, origin = setting_for(entry.key), entry.origin
        listed = column is not None and column.kind in _LISTS
        between = "-" if column and column.kind == "window" else ";"
        text = between.join(filter(None, [texts.get(entry.key) if listed else "", *map(cells.texts.get, entry.cells)]))
        if cells.lose_times:
            report.notes.append(times_not_used(origin.file, entry.key))
        try:
            for error in cells.errors.values():
                raise error
            setting_value(entry.key, text)
            if not listed and texts.get(entry.key, text) != text:
                raise BadValue(Text("This setting is given twice."), Text("Delete or change one of the two."))
            texts[entry.key] = text
        except BadValue as error:
            report.unreadable(origin.file, origin.row, entry.key, error)
    return nest({key: stored_value(key, text) for key, text in texts.items() if text and not key.startswith("files.")})


def stored_value(key: str, text: str) -> Any:
    """Return a good setting's clean text as the JSON value that is stored."""
    column = setting_for(key)
    if column and column.kind in _LISTS:
        return list(split_list(text))
    if column and column.kind == "forecast":
        return [json.loads(number) for number in split_list(text)]
    return json.loads(text) if column and column.kind in ("whole", "number", "hours", "flag") else text
