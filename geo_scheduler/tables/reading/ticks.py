"""How an office ticks off its works, beyond the words of a status: a day under "Done", or a remark such as "OK"."""

import re
from collections.abc import Collection
from dataclasses import replace

from geo_scheduler.model import Status, Table, Text

from ..checking.latecomers import status_column, status_of
from ..checking.rows import Report
from ..words import words_in
from .dates import date_readings

_FINISHING = re.compile(r"done|completed|finished|(feit|hech|concluid|(execut|ejecut|realiz|finaliz|termin)ad)[ao]s?")
_OF_A_DAY = {"date", "on", "when", "data", "dt", "em", "fecha", "el", "job", "work"}  # but not "Completed by"
_TICKS = {"x", "✓", "✔", "☑", "y", "yes", "s", "sim", "si", "sí", "true"}
_CROSSES = {"n", "no", "não", "nao", "false", "☐"}
_READY = re.compile(r"ok|resolved|fixed|(pront|list|atendid|resolvid|resuelt|solucionad)[ao]")
_DAY = re.compile(
    r"\d{1,4}[/.-]\d\d?([/.-]\d{1,4})?([ T]\d\d?:\d\d(:\d\d)?)?"  # 2/24, or a whole date with its time
    r"|\d\d?[ -][^\W\d]{3}\S*|[^\W\d]{3,9} \d\d?"  # 24-feb, Feb 24
)


def is_ticked_off(heading: str) -> bool:
    """Whether a column is one such as "Done" or "Executado em", in which a tick or a day says that a work is over."""
    words = [word for word in words_in(heading) if word not in _OF_A_DAY]
    return bool(words) and all(map(_FINISHING.fullmatch, words))


def status_meant(text: str, heading: str = "") -> Status | None:
    """Return the status in a cell such as "OK" or "done 2/25", if any. Under a heading such as "Done", a day is one."""
    bare = text.strip().casefold()
    if is_ticked_off(heading) and bare in _TICKS | _CROSSES:
        return "done" if bare in _TICKS else "open"
    if status := status_of(text):
        return status
    first = " ".join(words_in(re.split(r"[\d,;:(]| - ", text)[0])).removesuffix(" em").removesuffix(" on")
    if first and (status := status_of(first)):
        return status
    if first and all(_READY.fullmatch(word) or status_of(word) == "done" for word in first.split()):
        return "done"
    is_a_day = _DAY.fullmatch(bare) and (not first or date_readings(f"1 {first} 2001"))
    return "done" if is_a_day and is_ticked_off(heading) else None


def holds_ticks(heading: str, texts: Collection[str]) -> bool:
    filled = list(filter(None, texts))
    return is_ticked_off(heading) and 2 * sum(bool(status_meant(text, heading)) for text in filled) > len(filled)


def with_ticks_read(works: Table, report: Report) -> Table:
    """Write out the ticks of a column that was named as the status. One that was not is only pointed out."""
    if "status" in works.columns and is_ticked_off(heading := works.headers.get("status", "")):
        rows = ({**row, "status": status_meant(row["status"], heading) or row["status"]} for row in works.rows)
        return replace(works, rows=tuple(rows))
    for name in filter(is_ticked_off, works.columns):
        if holds_ticks(name, [row[name] for row in works.rows]) and not status_column(works):
            note = Text(
                '{file}: the column "{column}" is not read, so works that it marks as done are scheduled. '
                "Head it Status, and write done in those rows.",
                file=works.file,
                column=name,
            )
            report.notes.append(note)
    return works
