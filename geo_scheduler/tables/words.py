"""Comparing what people type."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import groupby

from geo_scheduler.model import Text

_TABLES = (Text("works"), Text("phases"), Text("teams"), Text("bases"), Text("items"), Text("proximity"))
_SMALL_WORDS = ("de", "da", "do", "del", "la", "el", "of", "the")


def table_word(name: str) -> str:
    """Return a table's name as a word that can be translated."""
    return next((word for word in _TABLES if word == name), name)


@lru_cache(maxsize=50_000)
def fold(text: str) -> str:
    """Return a word without its case, accents, spaces and punctuation."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKD", text.casefold()))


def words_in(text: str) -> list[str]:
    """Return a text's words and numbers, each folded."""
    return [word for part in re.findall(r"[^\W\d_]+|\d+", unicodedata.normalize("NFC", text)) if (word := fold(part))]


@lru_cache(maxsize=50_000)
def gist(text: str) -> str:
    """Fold a heading without its small words, so that `Nº da OS` and `Nº OS` are one."""
    return "".join(word for word in words_in(text) if word not in _SMALL_WORDS)


def vocabulary(meanings: dict[str, str]) -> dict[str, str]:
    """Turn each meaning's comma-separated spellings into a look-up from folded spelling to meaning."""
    return {fold(word): meaning for meaning, words in meanings.items() for word in [meaning, *words.split(",")] if word}


def closest(text: str, known: Iterable[str], likeness: int = 75) -> str:
    """Return the known word that `text` is probably a slip for, or an empty string."""
    from rapidfuzz import fuzz, process

    best = process.extractOne(text, list(known), scorer=fuzz.ratio, processor=_unpadded, score_cutoff=likeness)
    return best[0] if best else ""


def _unpadded(text: str) -> str:
    return fold(text).lstrip("0")  # spreadsheets turn 007 into 7


def suggest(text: str, known: Iterable[str], otherwise: str) -> str:
    """Return a cure that offers the closest known word, if one is close."""
    near = closest(text, known)
    return Text('Did you mean "{name}"? {otherwise}', name=near, otherwise=otherwise) if near else otherwise


def listed(names: Sequence[str], most: int = 20) -> str:
    """Return names for a message, cut short where there are many."""
    return ", ".join(names[:most]) + (", ..." if len(names) > most else "")


def spans(numbers: Iterable[int], most: int = 20) -> str:
    """Return rows' numbers for a message, such as `3, 4, 7-12`."""
    runs = groupby(enumerate(sorted(set(numbers))), key=lambda pair: pair[1] - pair[0])
    parts = []
    for run in ([str(number) for _, number in pairs] for _, pairs in runs):
        parts += run if len(run) < 3 else [f"{run[0]}-{run[-1]}"]
    return listed(parts, most)


def shown(text: str) -> str:
    """Return a cell's text, cut short enough to quote in a message."""
    return text if len(text) <= 60 else text[:57] + "..."
