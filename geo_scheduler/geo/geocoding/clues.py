"""What an address says beside its street, number and town: a kilometre, a range of numbers, a postcode."""

import re
from collections.abc import Container
from dataclasses import dataclass
from typing import NamedTuple

from .plus_codes import plus_code_in
from .vocabulary import HIGHWAY_WORDS, KINDS_BEFORE
from .words import Words, fold, words_of

LONGEST = 400  # characters of an address that are read
METRES_A_MILE = 1609.344
# Those of Brazil, Portugal, the United States, Britain, Argentina and a few more, which no house number looks like.
POSTCODE = re.compile(
    r"""\b(?:cep|c\.?p\.?|plz|zip(?:\ code)?|post\ ?code|codigo\ postal)[ :]*\d[\d.-]+
    | \b\d\d\.?\d{3}[-\ ]\d{3}\b | \b\d{7,8}\b | \b\d{5}-\d{4}\b | \b\d{4}-\d{3}\b | \b[a-z]\d{4}[a-z]{3}\b
    | \b[a-z]{1,2}\d[a-z\d]?\ ?\d[a-z]{2}\b | \b(?:ad\d{3}|(?:fl|li|ch)-\d{4}|d-\d{5})\b""",
    re.VERBOSE,
)
_SHORT_POSTCODE = re.compile(
    r"(?:^|(?<=,)|(?<=\ [a-z]{2}\ ))\ ?\d{5}\b(?=$|,)|(?<=,)\ ?\d{5}\b|^\d{4}$|(?<=\d,)\ ?\d{4}\b"
)
_MARKER = re.compile(
    r"""\b(?:(?:kms?|(?<=\d\ )k|(?:qu|k)ilomet(?:ro|er|re)|p\.?\ ?k|punto\ kilometrico)
    | (?P<miles>mile(?:\ ?post|\ marker)?|mp))
    [.:]?\ ?(?:n[o.]?\ *)?(?P<number>\d{1,4}(?:\ ?\+\ ?\d{1,3}|[.,]\d{1,3})?)(?!\d)(?:\ ?m\b)?
    (?:\ (?:de\ la|del?|d[ao]|n[ao]|en\ la|of|on)(?:\ the)?\b)?""",
    re.VERBOSE,
)
_ROAD_NUMBER = re.compile(r"\b[a-z]{1,3}-\d{1,4}\b|\b(?!d[aeo])[a-z]{2,3} ?\d{3}\b")
_MARKER_LAST = re.compile(r"(?<=\d)[ ,]+(\d{1,4}(?:[.,]\d)?) ?km(?=$|,)")  # as in BR-470, 8 km
_NUMBER = r"(?:\b(?:n[o.]?|numeros?)\ *)?(\d{1,2}\.\d{3}|\d{1,5})"
_RANGE = re.compile(
    rf"""(?:\b(?:d[eo]|del|desde|from)\ )?(?<![\d#.-])(?<!\#\ ){_NUMBER}
    (?:\ ?([-–])\ ?|\ (?:a|ao|al|ate(?:\ o)?|hasta(?:\ el)?|to)\ ){_NUMBER}\b
    | \b(?:entre|between)\ (?:(?:os?|el|los)\ )?{_NUMBER}\ ()(?:e|y|and)\ (?:(?:o|el)\ )?{_NUMBER}\b(?!\ de\b)""",
    re.VERBOSE,
)


class Marker(NamedTuple):
    """A distance along a road, as its milestones show it. `unit` is the metres in one."""

    number: float
    unit: float = 1000.0

    def __str__(self) -> str:
        return f"{'km' if self.unit == 1000 else 'mile'} {self.number:g}"


@dataclass(frozen=True)
class Clues:
    """`text` is the address without them, but for the first number of a range."""

    text: str = ""
    marker: Marker | None = None
    postcode: str = ""
    last_number: int = 0
    highway: Words = ()  # the number of a road that goes with the marker, wherever it stood


def clues_in(address: str, postcodes: Container[str]) -> Clues:
    """A short postcode looks like a house number, so it counts only if it is among the map's `postcodes`."""
    code = plus_code_in(address)
    text = fold((address.replace(code[0], ",") if code else address).replace("\n", ",")[:LONGEST])
    marker, postcode, highway = None, "", Words()
    if found := _MARKER.search(text) or _MARKER.search(_MARKER_LAST.sub(r", km \1", text)):
        marker = Marker(distance_of(found["number"]) or 0, METRES_A_MILE if found["miles"] else 1000.0)
        text = _without(found, ",")
        highway = words_of(road[0]) if (road := _ROAD_NUMBER.search(text)) else ()
    short = (found for found in _SHORT_POSTCODE.finditer(text) if postcode_key(found[0]) in postcodes)
    if found := POSTCODE.search(text) or next(short, None):
        postcode, text = postcode_key(found[0]), _without(found, ",")
    for found in _RANGE.finditer(text):
        first, dash, last = found.groups()[:3] if found[1] else found.groups()[3:]
        low, high = int(first.replace(".", "")), int(last.replace(".", ""))
        is_a_flat = dash and high - low > max(100, 3 * low)  # as in 10-301
        before = words_of(text[: found.start()])
        names_the_street = bool(before) and before[-1] in KINDS_BEFORE.keys() | HIGHWAY_WORDS  # as in Rua 5 - 75
        if low < high and not is_a_flat and not names_the_street:
            return Clues(_without(found, f" {low or 2 - high % 2} "), marker, postcode, high, highway)
    return Clues(text, marker, postcode, highway=highway)


def _without(found: re.Match[str], instead: str) -> str:
    return found.string[: found.start()] + instead + found.string[found.end() :]


def distance_of(text: str) -> float | None:
    """Read 24, 24,5 or 24+500, which is 24 km and 500 m."""
    found = re.match(r"(?:km ?)?(\d{1,5})(?:[.,](\d+)| ?\+ ?(\d{1,3}))?", text.strip().lower(), re.ASCII)
    return float(f"{found[1]}.{found[2] or (found[3] or '').zfill(3)}") if found else None


def postcode_key(text: str) -> str:
    """Return a postcode without its label, its country's letters or its punctuation."""
    bare = re.sub(r"^(?:cep|c\.?p\.?|plz|zip(?: code)?|post ?code|codigo postal|(?:fl|li|ch|d)-)", "", fold(text))
    return re.sub(r"[\W_]", "", bare)
