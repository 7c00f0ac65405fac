"""Names as words, and which differences between two names are only slips of spelling."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache

from rapidfuzz.distance import OSA

Words = tuple[str, ...]

_LETTERS = str.maketrans(
    {"ħ": "h", "ø": "o", "ł": "l", "đ": "d", "ı": "i", "æ": "ae", "œ": "oe", "·": "", "º": " ", "ª": " ", "°": " "}
    | dict.fromkeys("’‘`´ʼ", "'")
)
_SOUND_ALIKE = [set(pair) for pair in ("sz", "cs", "cz", "bv", "vw", "iy", "gj", "ck", "jx", "mn")]
_ROMAN = re.compile(r"[ivx]+")


@lru_cache(maxsize=4096)
def fold(text: str) -> str:
    """Return text without case, accents or spare spaces."""
    letters = unicodedata.normalize("NFKD", text.casefold().translate(_LETTERS))
    return " ".join("".join(letter for letter in letters if not unicodedata.combining(letter)).split())


def words_of(text: str) -> Words:
    """Return a text's words and numbers; `&` and `/` are words too, since they may join two streets."""
    text = re.sub(r"'s\b", "s", fold(text))
    text = re.sub(r"(?<=\d)(st|nd|rd|th)\b|(?<=\d)\.(?=\d{3}\b)", "", text)
    text = re.sub(r"^c ?/", "calle ", text)
    return tuple(re.findall(r"\d+|[^\W\d_]+|[&/]", text))


def joined(words: Sequence[str]) -> str:
    """Return words as one key, in which `ü` and `ue` agree. Numbers stay apart from each other."""
    text = "".join(f"{word.lstrip('0')}." if word.isdigit() else word for word in words)
    return re.sub(r"(?<=[aou])e", "", text)


def is_slip(typed: Words, name: Words) -> bool:
    """Whether one name is the other mistyped. Mill is no slip for Hill, nor Pio XI for Pio XII."""
    wrong, right = [word for word in typed if word not in name], [word for word in name if word not in typed]
    if not wrong or not right or any(word.isdigit() for word in wrong + right):
        return False
    if all(_ROMAN.fullmatch(word) for word in wrong + right):
        return False
    a, b = "".join(wrong), "".join(right)
    length, rest = max(len(a), len(b)), sum(len(word) for word in name if word in typed)
    distance = min(OSA.distance(a, b), max(1, OSA.distance(joined(wrong), joined(right))))
    if distance > 1:
        pairs = zip(wrong, right, strict=False)
        return len(wrong) == 2 == len(right) and length >= 10 and all(is_slip((x,), (y,)) for x, y in pairs)
    if len(a) != len(b) or sorted(a) == sorted(b):
        return length >= (4 if a[0] == b[0] or len(a) == len(b) else 6) or (len(a) < len(b) and rest >= 5)
    changed = {letter for pair in zip(a, b, strict=True) if pair[0] != pair[1] for letter in pair}
    return length >= 7 or (length >= 4 and changed in _SOUND_ALIKE)
