"""Tables as files, and files onto the disk."""

import csv
import errno
import io
import os
import re
import secrets
from collections.abc import Iterable, Mapping
from contextlib import suppress
from datetime import date
from pathlib import Path
from typing import Any

from geo_scheduler.model import Fault, InputError, Table, Tables, Text

from .excel import delimiter_of, for_excel, kept_as_text
from .matrix import cells_of
from .schema import flatten, nest, setting_for

_FORMULA = re.compile(r"'*[=@+\-\t\r]")
_SIGNED_NUMBER = re.compile(r"[+-][\d.,°'\"′″ ]*")


def guarded(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would run as a formula."""
    return f"'{text}" if _FORMULA.match(text) and not _SIGNED_NUMBER.fullmatch(text) else text


def unguarded(text: str) -> str:
    """Undo `guarded`."""
    return text[1:] if text.startswith("'") and guarded(text[1:]) == text else text


def decimal_text(value: float, places: int = 2) -> str:
    """Return a number with a decimal point and no needless zeros."""
    text = f"{round(value, places) + 0:.{places}f}"
    return text.rstrip("0").rstrip(".") if places else text


def table_of(columns: Iterable[str], rows: Iterable[Iterable[object]]) -> Table:
    """Return a table of these values, as clean text."""
    names = tuple(columns)
    return Table(names, tuple(dict(zip(names, map(_text, row), strict=True)) for row in rows))


def _text(value: object) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    return "" if value is None else decimal_text(value) if isinstance(value, float) else str(value)


class _Guarded(dict[str, str]):
    def __missing__(self, text: str) -> str:
        return self.setdefault(text, guarded(text))


def csv_bytes(table: Table, excel: str = "") -> bytes:
    """Return a table as UTF-8 with commas, or as it opens with a double click in an Excel of the language `excel`."""
    file, guard = io.BytesIO(), _Guarded().__getitem__
    text = io.TextIOWrapper(file, encoding="utf-8-sig" if excel else "utf-8", newline="")
    rows: Iterable[Iterable[str]] = (map(guard, cells_of(row, table.columns)) for row in table.rows)
    header: Iterable[str] = map(guard, table.columns)
    if excel:
        header = map(kept_as_text, header)
        rows = for_excel(table, rows, excel)
    writer = csv.writer(text, delimiter=delimiter_of(excel), lineterminator="\r\n" if excel else "\n")
    writer.writerow(header)
    writer.writerows(rows)
    text.flush()
    return file.getvalue()


def tables_files(tables: Tables, excel: str = "") -> dict[str, bytes]:
    """Return a folder that `read_tables` reads back as the same tables."""
    import tomli_w

    files = {f"{name}.csv": csv_bytes(table, excel) for name, table in tables.tables.items() if table.columns}
    settings = {key: _toml_value(key, value) for key, value in portable_settings(tables).items()}
    return files | {"settings.toml": tomli_w.dumps(nest(settings)).encode()}


def portable_settings(tables: Tables) -> dict[str, Any]:
    """Return the settings by dotted name, without those that describe the files first read."""
    flat = flatten(tables.settings).items()
    return {key: value for key, value in flat if value is not None and not key.startswith("files.")}


def _toml_value(key: str, value: Any) -> Any:
    if isinstance(value, list | tuple):
        return [_toml_value(key, item) for item in value]
    if (column := setting_for(key)) and column.kind in ("date", "dates"):
        with suppress(ValueError, TypeError):
            return date.fromisoformat(value)
    return value


def _check_replaceable(target: Path) -> None:
    if target.is_file():
        target.open("r+b").close()  # fails for a file that a spreadsheet holds open
    elif target.exists():
        raise OSError(errno.EEXIST, Text("something that is not a file has its name"))


class EmptyList(bytes):
    """A list with nothing in it. It is no use as a new file, but must replace an old one that would mislead."""


def _is_needed(target: Path, content: bytes) -> bool:
    """A folder that cannot be read is reported when the other files are written."""
    with suppress(OSError):
        return not isinstance(content, EmptyList) or target.exists()
    return False


def write_files(folder: Path, files: Mapping[str, bytes]) -> list[str]:
    """Replace each file whole, and name those written. None is touched until all are safely on the disk.

    Raises `InputError`.
    """
    files = {name: content for name, content in files.items() if _is_needed(folder / name, content)}
    tag, target = secrets.token_hex(4), folder
    targets = [Path(os.path.realpath(folder / name)) for name in files]  # a link stays a link
    staged = {path: path.parent / f".{tag}-{n}.tmp" for n, path in enumerate(targets)}
    try:
        for (target, stage), content in zip(staged.items(), files.values(), strict=True):
            target.parent.mkdir(parents=True, exist_ok=True)
            _check_replaceable(target)
            with stage.open("xb") as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
        for target, stage in staged.items():
            stage.replace(target)
    except OSError as error:
        problem = Text("The file cannot be written: {reason}.", reason=error.strerror or str(error))
        cure = Text("Close it if it is open, or choose another folder.")
        raise InputError([Fault(str(target), None, "", problem, cure)]) from error
    finally:
        for stage in staged.values():
            with suppress(OSError):
                stage.unlink()
    return list(files)
