"""Coordinates that stand among other words, as they are pasted from a message."""

import re
from typing import NamedTuple

_DECIMAL = r"[-+]?\d{1,3}[.,]\d+"
_SIXTIETHS = (
    r"""[-+]?\d{1,3}(?:[.,]\d+)?\ ?[°º˚](?:\ ?\d\d?(?:[.,]\d+)?\ ?['′’´](?:\ ?\d\d?(?:[.,]\d+)?\ ?(?:["″”]|''))?)?"""
)
_ANGLE = rf"(?:{_SIXTIETHS}|{_DECIMAL})"
_START = r"(?<![\w.+-])(?<!\d,)"
_GAP = r"(?:\ ?[,;/]\ ?|\ |\ (?:e|y|and)\ )"
_LETTERED = rf"(?:[NSEWOL]\ ?{_ANGLE}|{_ANGLE}(?:\ ?[NSEWOL]\b)?)"
_LAT, _LON = (rf"\b(?:{word})\b\.?\ ?[:=]?\ ?" for word in ("lat|latitude?", "lon|long|lng|longitude?"))
_FLAGS = re.IGNORECASE | re.VERBOSE
_LABELLED = [
    re.compile(rf"{_LAT}(?P<lat>{_LETTERED})\W*(?:(?:e|y|and)\ )?{_LON}(?P<lon>{_LETTERED})", _FLAGS),
    re.compile(rf"{_LON}(?P<lon>{_LETTERED})\W*(?:(?:e|y|and)\ )?{_LAT}(?P<lat>{_LETTERED})", _FLAGS),
]
_PAIR = re.compile(rf"{_START}(?=(?P<both>(?P<lat>{_LETTERED}){_GAP}(?P<lon>{_LETTERED}))(?![.,]?\d))", re.VERBOSE)
_CUE = re.compile(r"\b(?:gps|coord\w*|lat\w* ?[/,] ?lon\w*|localiza\w+|ubicaci\w+|location)\W*$", re.IGNORECASE)
_METRES = r"\d{6,7}(?:[.,]\d+)?"
_UTM = re.compile(
    rf"""(?:\butm\b\W*(?:(?:zon[ae]|fuso|huso)\ )?(?:(?P<zone>\d\d?\ ?[c-x])\b\W*)?(?:[exny]\ ?[:=]?\ ?)?
    | \b[exny]\ ?[:=]\ ?)
    (?P<lon>{_METRES})\ ?m?[en]?\W+(?:[exny]\ ?[:=]?\ ?)?(?P<lat>{_METRES})(?!\d)""",
    _FLAGS,
)


class Written(NamedTuple):
    """Two coordinates as they were written, the UTM zone if that was, and the text without them."""

    lat: str
    lon: str
    zone: str
    rest: str


def coordinates_in(text: str) -> Written | None:
    text = " ".join(text.split())
    for pattern in (*_LABELLED, _UTM):
        if found := pattern.search(text):
            return _written(found, 0)
    pairs = (found for found in _PAIR.finditer(text) if _are_coordinates(found))
    return next((_written(found, "both") for found in pairs), None)


def _written(found: re.Match[str], whole: int | str) -> Written:
    rest = f"{found.string[: found.start(whole)]}, {found.string[found.end(whole) :]}"
    return Written(found["lat"], found["lon"], found.groupdict().get("zone") or "", rest)


def _are_coordinates(pair: re.Match[str]) -> bool:
    """Two numbers may as well be houses, kilometres or floors (1º, 2º), unless something says otherwise."""
    halves = pair["lat"], pair["lon"]
    if not all(re.search(r"\d[.,]\d|['′’´]", half) for half in halves):
        return False
    is_fine = all(re.search(r"[.,]\d{4}|[°º˚]|[NSEWOL]", half) for half in halves)
    before, after = pair.string[: pair.start("both")], pair.string[pair.end("both") :]
    is_set_apart = bool(_CUE.search(before)) or (before.endswith("(") and after.startswith(")"))
    return is_fine or is_set_apart or pair["lon"].startswith("-")
