"""Highways by their numbers, which people write with other letters than the map does: RS-124 for ERS-124."""

import re
from typing import NamedTuple

from . import vocabulary as known
from .words import Words

LONGEST_PREFIX = 4
COUNTY = "cr"
_OF_A_COUNTY = re.compile(r"(\w+ )?county( (road|rd|highway|hwy|route|rte))?|(co|cty|cnty) (road|rd|hwy)")


class RoadNumber(NamedTuple):
    """`letters` are empty in "Ruta 5", which may be any road of that number."""

    letters: str
    number: int


def road_number(words: Words) -> RoadNumber | None:
    """Read words that are a highway's number and nothing else, such as "Rodovia BR-470" or "Ruta Nacional 40"."""
    is_american = not known.AMERICAN_HIGHWAY_WORDS.isdisjoint(words)  # elsewhere, a letter is part of the number
    if len(words) > 1 and (words[-1] in known.HIGHWAY_SIDES or (is_american and words[-1] in ("n", "s", "e", "w"))):
        words = words[:-1]
    if not words or not words[-1].isdecimal() or len(words[-1]) > 4:
        return None
    if _OF_A_COUNTY.fullmatch(" ".join(words[:-1])) and words[0] != "old":
        return RoadNumber(COUNTY, int(words[-1]))
    own = [word for word in words[:-1] if word not in known.HIGHWAY_WORDS and word != "/"]
    if not own:
        return RoadNumber(known.HIGHWAY_LETTERS.get(" ".join(words[:-1]), ""), int(words[-1]))
    is_prefix = len(own) == 1 and own[0].isalpha() and len(own[0]) <= LONGEST_PREFIX
    is_street = own[0] in known.KINDS_BEFORE and len(own[0]) > 2
    return RoadNumber(own[0], int(words[-1])) if is_prefix and not is_street else None


def same_letters(typed: str, mapped: str) -> bool:
    """A Brazilian state's roads have its code with or without a letter for their kind. A BR is never one of them."""
    if typed == mapped or not typed:
        return True
    if not mapped:
        return typed in known.HIGHWAY_LETTERS.values() or typed == "ch"
    states = [{letters, letters[:2], letters[-2:]} & known.BRAZILIAN_STATES for letters in (typed, mapped)]
    return bool(states[0] & states[1]) or {typed, mapped} in ({"n", "en"}, {"n", "rn"}, {"m", "em"})
