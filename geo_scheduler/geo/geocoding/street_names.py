"""Which of the map's street names a typed one may mean."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from enum import IntEnum
from typing import NamedTuple

from rapidfuzz import process
from rapidfuzz.distance import OSA

from . import vocabulary as known
from .road_numbers import COUNTY, RoadNumber, road_number, same_letters
from .words import Words, is_slip, joined, words_of

UNWRITTEN_KINDS = {"street", "avenue", "passage"}  # Spanish-speaking mappers leave these out of names


class Fit(IntEnum):
    """How well a name fits, best first. A `HINT` is offered to the user, and never taken."""

    EXACT = 0
    REWORDED = 1
    NO_KIND = 2
    MISTYPED = 3
    SHORTENED = 4
    ALIKE = 5
    HINT = 6


class Name(NamedTuple):
    """A street's name as `written`, and as its `kind` (street, avenue...) and the `core` that is left."""

    written: Words
    kind: str
    kind_after: bool
    full: Words
    core: Words

    @property
    def keys(self) -> set[str]:
        return {joined(self.full), joined(self.core), joined(sorted(self.core))}


def parse_name(words: Words) -> Name:
    written = tuple(part for word in words for part in _unglued(word))
    kind, after, rest = _without_kind(written)
    if len(rest) > 1 and (after or rest[-2].isdigit()):
        rest = tuple(known.DIRECTIONS.get(w, w) if n in (0, len(rest) - 1) else w for n, w in enumerate(rest))
    elif len(rest) > 1 and rest[0] == "s":
        rest = ("saint", *rest[1:])
    elif rest[:2] in (("n", "sra"), ("n", "s"), ("n", "senhora")):
        rest = ("nossa", "senhora", *rest[2:])
    full = _with_numbers(tuple(known.SHORT_FORMS.get(word, word) for word in rest))
    core = tuple(w for n, w in enumerate(full) if w not in known.LITTLE_WORDS or n == len(full) - 1)
    return Name(written, kind, after, full, core)


def _unglued(word: str) -> Words:
    """Part `landstrasse` into `land` and `strasse`."""
    kind = next((kind for kind in known.GLUED_KINDS if word.endswith(kind) and len(word) > len(kind) + 1), "")
    return (word.removesuffix(kind), kind) if kind else (word,)


def _without_kind(words: Words) -> tuple[str, bool, Words]:
    last = len(words) - 1 - (len(words) > 2 and words[-1] in known.DIRECTIONS)
    if last > 0 and words[last] in known.KINDS_AFTER:
        return known.KINDS_AFTER[words[last]], True, words[:last] + words[last + 1 :]
    if len(words) > 1 and words[0] in known.KINDS_BEFORE:
        return known.KINDS_BEFORE[words[0]], False, words[1:]
    if len(words) > 1 and words[-1] in known.KINDS_BEFORE and len(words[-1]) > 1:  # as an index lists it
        return known.KINDS_BEFORE[words[-1]], False, words[:-1]
    return "", False, words


def _with_numbers(words: Words) -> Words:
    """Write `vinte e quatro`, or `vinte quatro`, as `24`."""
    result: list[str] = []
    for word in words:
        number = known.NUMBER_WORDS.get(word)
        if number and number < 10 and result[-2:] in (["20", "e"], ["30", "e"], ["30", "y"]):
            result[-2:] = [str(int(result[-2]) + number)]
        elif number and number < 10 and result[-1:] in (["20"], ["30"]):
            result[-1] = str(int(result[-1]) + number)
        else:
            result.append(str(number or word))
    return tuple(result)


def fit(typed: Name, name: Name) -> Fit | None:
    same_kind = typed.kind == name.kind
    if joined(typed.written) == joined(name.written) or (same_kind and joined(typed.full) == joined(name.full)):
        return Fit.EXACT
    agrees = same_kind or not typed.kind or (not name.kind and not typed.kind_after and typed.kind in UNWRITTEN_KINDS)
    if typed.keys & name.keys:
        if agrees:
            return Fit.REWORDED if same_kind else Fit.NO_KIND
        mixed_up = (typed.kind, name.kind) == ("street", "avenue") and not name.kind_after
        return Fit.SHORTENED if mixed_up else Fit.HINT
    if is_slip(typed.written, name.written) and (same_kind or not typed.kind):
        return Fit.MISTYPED
    if agrees and is_slip(typed.core, name.core):
        sure = (same_kind or not name.kind_after) and set(typed.full) - set(typed.core) <= set(name.full)
        return Fit.MISTYPED if sure else Fit.HINT
    if agrees and (shortened := _shortened(typed, name)):
        return shortened
    return Fit.HINT if OSA.distance(joined(typed.core), joined(name.core)) <= len(joined(name.core)) // 4 else None


def _shortened(typed: Name, name: Name) -> Fit | None:
    """Match a name whose titles or first names were left out or cut to initials: J. M. Balmaceda.

    A surname alone is enough only for an avenue, since small streets share too many.
    """
    mine, theirs = ([word for word in one.core if word not in known.TITLES] for one in (typed, name))
    if not mine or not theirs or mine[-1] != theirs[-1] or len(mine[-1]) < 4:
        return None
    if mine == theirs:
        return Fit.SHORTENED if set(typed.core) <= set(name.core) or set(name.core) <= set(typed.core) else Fit.HINT
    left = theirs[:-1]
    for word in mine[:-1]:
        whole = next((w for w in left if w == word or (len(word) <= 4 and w.isalpha() and w.startswith(word))), None)
        if whole is None:
            return None
        left.remove(whole)
    personal = bool(name.kind) and not name.kind_after and all(word.isalpha() and word != "saint" for word in left)
    enough = name.kind == "avenue" or (len(mine) > 1 and "saint" not in mine)
    return (
        Fit.SHORTENED
        if set(left) <= {*known.DIRECTIONS.values(), *known.PREPOSITIONS} or (personal and enough)
        else Fit.HINT
    )


def is_alike(typed: Name, name: Name) -> bool:
    """Whether a name is close enough at a crossing, where the other street bears it out.

    It may be of another kind, have one name more or less, or, if it is long, one letter wrong.
    """
    if typed.kind_after or name.kind_after or any(word.isdigit() for word in set(typed.core) ^ set(name.core)):
        return False
    fewer, more = sorted((typed.core, name.core), key=len)
    if len(more) == len(fewer) + 1:
        return len(fewer) >= 2 and any(more[:n] + more[n + 1 :] == fewer for n in range(len(fewer)))
    is_long = len(fewer) >= 3 and all(len(word) > 4 for word in set(fewer) ^ set(more))
    return OSA.distance(joined(fewer), joined(more)) <= int(is_long)


class StreetNames:
    """The map's street names, by their numbers."""

    def __init__(self, names: Iterable[str]) -> None:
        written = [words_of(name) for name in names]
        self._highways: dict[int, list[tuple[int, RoadNumber]]] = defaultdict(list)
        for number, words in enumerate(written):
            if highway := road_number(words):
                self._highways[highway.number].append((number, highway))
        self._names = [parse_name(words if any(map(str.isalpha, words)) else ()) for words in written]
        self._spellings = [joined(words) for name in self._names for words in (name.written, name.core)]
        self._by_key = defaultdict(list)
        for number, name in enumerate(self._names):
            for key in {*name.keys, *name.core[-1:]}:
                self._by_key[key].append(number)

    def matching(self, words: Words, *, at_corner: bool = False) -> dict[int, Fit]:
        typed = parse_name(words)
        numbers = {n for key in {*typed.keys, *typed.core[-1:]} for n in self._by_key.get(key, ())}
        for spelling in {joined(typed.written), joined(typed.core)}:
            close = process.extract(spelling, self._spellings, scorer=OSA.distance, score_cutoff=2, limit=None)
            numbers.update(index // 2 for _, _, index in close)
        fits = {number: fit(typed, self._names[number]) for number in sorted(numbers) if self._names[number].core}
        if at_corner:
            doubtful = (number for number, found in fits.items() if found in (None, Fit.HINT))
            fits |= {number: Fit.ALIKE for number in doubtful if is_alike(typed, self._names[number])}
        for number, found in self._highways_matching(words):
            fits[number] = min(found, Fit.HINT if (as_name := fits.get(number)) is None else as_name)
        return {number: found for number, found in fits.items() if found is not None}

    def _highways_matching(self, words: Words) -> Iterator[tuple[int, Fit]]:
        if len(words) > 1 and (typed := road_number(words)):
            for number, mapped in self._highways.get(typed.number, ()):
                if typed.letters == mapped.letters:
                    yield number, Fit.EXACT
                elif same_letters(typed.letters, mapped.letters):
                    yield number, Fit.SHORTENED if mapped.letters == COUNTY else Fit.NO_KIND  # Hwy 14 is the state's
