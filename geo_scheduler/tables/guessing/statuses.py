"""What an office writes where it keeps track of its works, beyond the words that the reader knows."""

import re

from geo_scheduler.model import Status

from ..checking.latecomers import status_of
from ..reading.dates import date_readings
from .clues import has_any, words_of

_FINISHING = "done completed finished feit* concluid* executad* realizad* finalizad* hech* ejecutad* terminad*"
_OF_A_DAY = "date on when data dt em fecha el job work"  # "Date completed", but not "Completed by" or "Hours done"
_TICKS = {"x", "✓", "✔", "☑", "y", "yes", "s", "sim", "si", "sí", "true"}
_CROSSES = {"n", "no", "não", "nao", "false", "☐"}
_READY = "ok pronto pronta listo lista atendid* resolvid* resuelt* solucionad* resolved fixed"
_DAY = re.compile(
    r"\d{1,4}[/.-]\d\d?([/.-]\d{1,4})?([ T]\d\d?:\d\d(:\d\d)?)?"  # 2/24, or a whole date with its time
    r"|\d\d?[ -][^\W\d]{3}\S*|[^\W\d]{3,9} \d\d?"  # 24-feb, Feb 24
)


def is_ticked_off(heading: str) -> bool:
    """Whether a column is one such as "Done" or "Executado em", in which a tick or a day says that a work is over."""
    words = words_of(heading)
    return has_any(words, _FINISHING) and all(has_any([word], f"{_FINISHING} {_OF_A_DAY}") for word in words)


def status_meant(text: str, heading: str = "") -> Status | None:
    """Return the status in a cell such as "OK" or "done 2/25", if any. Under a heading such as "Done", a day is one."""
    bare = text.strip().casefold()
    if is_ticked_off(heading) and bare in _TICKS | _CROSSES:
        return "done" if bare in _TICKS else "open"
    if status := status_of(text):
        return status
    first = " ".join(words_of(re.split(r"[\d,;:(]| - ", text)[0])).removesuffix(" em").removesuffix(" on")
    if first and (status := status_of(first)):
        return status
    if first and all(has_any([word], _READY) or status_of(word) == "done" for word in first.split()):
        return "done"
    is_a_day = _DAY.fullmatch(bare) and (not first or date_readings(f"1 {first} 2001"))
    return "done" if is_a_day and is_ticked_off(heading) else None
