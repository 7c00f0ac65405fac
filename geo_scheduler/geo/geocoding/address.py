"""The ways in which a typed address can be read: which words are its street, its number and its town."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

from . import vocabulary as known
from .clues import LONGEST, POSTCODE
from .gazetteer import Gazetteer
from .street_names import parse_name
from .towns import Town
from .words import Words, fold, words_of

MOST_WORDS = 40
_CLUTTER = re.compile(
    POSTCODE.pattern
    + r"""
    | \b(?:apto?|apartamento|apartment|ap|flat|unit|suite|ste|sala|loja|bloco|bl|piso|depto|dpto|oficina|lote|km)
        (?:\.\ ?|\ |(?=\d))\#?(?:\d+(?:[.,]\d+)?[a-z]?|[a-z])\b
    | (?<=\d)[ ,]+(?:casa\ \d+|fundos)\b | \bs/n[o]?\b | \bs\.n\b""",
    re.VERBOSE,
)


@dataclass(frozen=True)
class Mention:
    """Words that name some towns, or a wider area, or both."""

    words: Words
    towns: tuple[Town, ...] = ()
    mistyped: bool = False


@dataclass(frozen=True)
class AddressReading:
    """`unknown` holds the later parts that mean nothing here. `clear` says that no town runs into the street."""

    street: Words = ()
    number: str = ""
    mentions: tuple[Mention, ...] = ()
    unknown: tuple[Words, ...] = ()
    clear: bool = True


def parts_of(text: str) -> list[Words]:
    """Return the words between commas, without postcodes and flats."""
    text = re.sub(r"(?<=\d)-\d+", "", _CLUTTER.sub(",", fold(text.replace("\n", ",")[:LONGEST])))
    parts = re.split(r"[,;()|]| [-–—] ", text)
    return [words[:MOST_WORDS] for words in map(words_of, parts) if words]


def _said_of_a_place(words: Words) -> int:
    """Return how many words at the start are such as "zona rural" or "localidade de"."""
    count = next((n for n in (2, 1) if words[:n] in known.RURAL_PHRASES), 0)
    if not count and words[0] in known.PLACE_WORDS and any(map(str.isalpha, words[1:2])):
        count = 1
    while count and count < len(words) - 1 and words[count] in known.LITTLE_WORDS:
        count += 1
    return count


def crossings_in(words: Words) -> Iterator[tuple[Words, Words]]:
    """Yield each way to read some words as two streets that meet."""
    while words and words[0] in known.CORNER_WORDS and len(words[0]) > 1:
        words = words[1:]
    for first in range(1, len(words) - 1):
        for end in range(first + 1, len(words)):
            if words[end - 1] not in known.CORNER_WORDS:
                break
            yield words[:first], words[end:]


class Reader:
    def __init__(self, gazetteer: Gazetteer) -> None:
        self._gazetteer = gazetteer
        self._mention = lru_cache(maxsize=None)(self._find_mention)

    def place(self, text: str) -> AddressReading:
        """Read a text that names no street."""
        whole = self._mention(words_of(text), False)
        if whole and whole.towns:
            return AddressReading(mentions=(whole,))
        return self._with_parts(AddressReading(), parts_of(text))

    def readings(self, address: str) -> Iterator[AddressReading]:
        """Yield the readings, those with the earliest and longest street first."""
        parts, first = parts_of(address), True
        for n, part in enumerate(parts):
            if not any(word.isalpha() and word not in known.NUMBER_MARKS for word in part):
                continue
            as_place = self._explained(part, alone=True)
            names_place = as_place is not None and bool(as_place.mentions)
            if first or (not names_place and (parse_name(part).kind or any(map(str.isdigit, part)))):
                earlier = replace(self._with_parts(AddressReading(), parts[:n]), unknown=())
                for reading in self._streets_in(part):
                    own = replace(reading, mentions=earlier.mentions + reading.mentions)
                    whole = self._with_parts(own, parts[n + 1 :])
                    yield replace(whole, number=reading.number or earlier.number or whole.number)
            first = False
            if n + 1 < len(parts) and len(parts[n + 1]) == 1 and parts[n + 1][0] in known.KINDS_BEFORE:
                yield self._with_parts(AddressReading(parts[n + 1] + part), parts[:n] + parts[n + 2 :])

    def localities_in(self, address: str) -> Iterator[Mention]:
        """Yield the places that are named among other words, as in "perto da igreja da Linha Bonita".

        A town's street is often named after a place that is nowhere near it, so its name is not searched.
        """
        for part in parts_of(address):
            name = parse_name(part)
            if name.kind in ("", "road", "way", "acesso") and not name.kind_after:
                spans = ((start, end) for start in range(len(part)) for end in range(start + 1, len(part) + 1))
                for start, end in sorted(spans, key=lambda span: span[0] - span[1]):
                    if (found := self._mention(part[start:end], False)) and found.towns:
                        yield found

    def _streets_in(self, part: Words) -> Iterator[AddressReading]:
        heads = [(i, head) for i in range(len(part)) if (head := self._explained(part[:i]))]
        tails = [(j, tail) for j in range(len(part), 0, -1) if (tail := self._explained(part[j:]))]
        spans = [(i, j, head, tail) for i, head in heads for j, tail in tails if any(map(str.isalpha, part[i:j]))]
        for i, j, head, tail in sorted(spans, key=lambda span: span[0] - span[1]):
            clear = not head.mentions and (not tail.mentions or part[j].isdigit() or part[j - 1] in known.KINDS_AFTER)
            yield AddressReading(part[i:j], head.number or tail.number, head.mentions + tail.mentions, clear=clear)

    def _with_parts(self, reading: AddressReading, parts: list[Words]) -> AddressReading:
        for part in parts:
            if more := self._explained(part, alone=True):
                postcode = more.mentions and len(more.number) >= 4
                number = reading.number or ("" if postcode else more.number)
                reading = replace(reading, number=number, mentions=reading.mentions + more.mentions)
            else:
                reading = replace(reading, unknown=(*reading.unknown, part))
        return reading

    def _explained(self, words: Words, *, alone: bool = False) -> AddressReading | None:
        """Read words as nothing but numbers and places, if they can be. A state stands alone or follows a town."""
        number, mentions, at = "", list[Mention](), 0
        while at < len(words):
            word, following = words[at], words[at + 1] if at + 1 < len(words) else ""
            if word.isdigit():
                if at and words[at - 1].isdigit() and len(word) < 4:  # the number before it is the street's
                    return None
                if following in ("e", "y", "and") and any(map(str.isdigit, words[at + 2 : at + 3])):  # the first of two
                    number, at = number or word, at + 3
                    continue
                letter = following if len(following) == 1 and following.isalpha() else ""
                number, at = number or (word + letter if word.strip("0") else ""), at + 1 + len(letter)  # 0 is none
            elif word == "/" or (word in known.NUMBER_MARKS and following.isdigit()):
                at += 1
            elif (found := self._longest(words[at:])) and (found.towns or alone or mentions):
                mentions.append(found)
                at += len(found.words)
            elif skipped := _said_of_a_place(words[at:]):
                at += skipped
            else:
                return None
        return AddressReading(number=number, mentions=tuple(mentions))

    def _longest(self, words: Words) -> Mention | None:
        for end in range(min(len(words), 8), 0, -1):
            if found := self._mention(words[:end], False) or self._mention(words[:end], True):
                return found
        return None

    def _find_mention(self, words: Words, mistyped: bool) -> Mention | None:
        if mistyped:
            towns = self._gazetteer.mistyped(words)
            return Mention(words, tuple(towns), mistyped=True) if towns else None
        towns = self._gazetteer.named(words)
        return Mention(words, tuple(towns)) if towns or self._gazetteer.is_wider(words) else None
