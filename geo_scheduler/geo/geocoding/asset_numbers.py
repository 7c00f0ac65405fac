"""Poles and transformers, by their numbers. The next number may be a day's drive away, so likeness never counts."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from geo_scheduler.geo.own_places import ASSET_WORDS
from geo_scheduler.model import Location, Place, Position, Text

from .clues import LONGEST
from .notes import ambiguous
from .words import fold

_KINDS = {word: kind for kind, words in ASSET_WORDS.items() for word in words.split()}
_LABEL = rf"\b({'|'.join(_KINDS)})(?![a-z])[\W_]*(?:(?:n[or]?|num|numero|number|id)\b\W*)?"
_TOKEN = r"\w+(?:[-./]\w+)*"
_LABELLED_NAME = re.compile(_LABEL + "(.*)")
_LABELLED = re.compile(rf"{_LABEL}((?:[a-z]{{1,3}} )?(?=[\w./-]*\d){_TOKEN})")
_NOT_DIGITS = re.compile(r"\D+")
_ZEROED = str.maketrans("123456789", "0" * 9)
_SURE_DIGITS = 4  # with letters, so many tell a code from a flat or a highway


class Code(NamedTuple):
    """`key` is its letters and its digits. Case, spaces and hyphens are left out, but no zero is."""

    kind: str
    key: str


def _shape(key: str) -> str:
    return re.sub(r"\d+", "#", key)


def _code(name: str) -> Code:
    text = fold(name)
    labelled = _LABELLED_NAME.match(text)
    kind, rest = (_KINDS[labelled[1]], labelled[2]) if labelled else ("", text)
    return Code(kind, " ".join(re.findall(r"\d+|[^\W\d_]+", rest)))


class Assets:
    """Indexed by their digits alone, which is quick. The few that share those are then compared in full."""

    def __init__(self, places: Sequence[Place]) -> None:
        self._places = places
        self._by_digits: dict[str, list[Place]] = defaultdict(list)
        for place in places:
            self._by_digits[_NOT_DIGITS.sub("", place.name)].append(place)

    def find(self, location: Location) -> Position | None:
        """Return where the first asset that a location names is, if the table has it."""
        for typed in (text for cell in (location.address, location.town) for text in _mentions(cell)):
            found = [place for place in self._by_digits.get(_NOT_DIGITS.sub("", typed), ()) if _is_named(place, typed)]
            found = [place for place in found if fold(place.name) == typed] or found
            found = [place for place in found if fold(place.state) == fold(location.state) != ""] or found
            if len({place.point for place in found}) > 1:
                return ambiguous(typed, found, "places")
            if found:
                return Position(found[0].point, "coordinates", "places")
        return None

    def missing(self, location: Location) -> tuple[str, bool]:
        """Return a note if a location names an asset that the table lacks, and whether it says nothing else."""
        typed = (location.address or location.town).strip()
        labelled = _LABELLED.search(fold(typed[:LONGEST]))
        is_all = labelled[0] == fold(typed) if labelled else _shape(_code(typed).key) in self._shapes
        if not labelled and not is_all:
            return "", False
        named = labelled[0].upper() if labelled and not is_all else typed
        return Text("“{typed}” is not among your own places, whose numbers must match exactly.", typed=named), is_all

    @cached_property
    def _shapes(self) -> set[str]:
        return {_shape(_code(name).key) for name in {place.name.translate(_ZEROED) for place in self._places}}


def _is_named(place: Place, typed: str) -> bool:
    """A pole and a transformer may have one number, so the word for either counts where both sides give it."""
    own, asked = _code(place.name), _code(typed)
    return own.key == asked.key and (own.kind == asked.kind or not own.kind or not asked.kind)


def _mentions(cell: str) -> Iterator[str]:
    """Yield what may be a code. A bare number is one only as the whole cell, since it may be a house's."""
    text = fold(cell[:LONGEST])
    yield text
    yield from (found[0] for found in _LABELLED.finditer(text))
    parts = [part.strip() for part in re.split(r"[,;()]| - ", text)]
    tokens = [token for token in re.findall(_TOKEN, text) if sum(map(str.isdigit, token)) >= _SURE_DIGITS]
    yield from (typed for typed in (*parts, *tokens) if any(map(str.isalpha, typed)))
