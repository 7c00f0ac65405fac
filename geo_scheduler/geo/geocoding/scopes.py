"""Which towns a location's mentions of places leave open."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .address import Mention
from .gazetteer import ELSEWHERE, Gazetteer, distinct, state_codes, state_key
from .towns import Town, metres
from .vocabulary import COUNTRIES
from .words import Words, joined, words_of

POSTAL_TOWN = 15_000  # metres from a village to the town that its address may name


class Scope(NamedTuple):
    """The towns that one name may mean. `wrong_state` says that the map has it only in other states."""

    towns: list[Town]
    mistyped: bool = False
    wrong_state: bool = False


def scopes_of(gazetteer: Gazetteer, mentions: Sequence[Mention], state: Words) -> list[Scope]:
    """Return where to look, narrowest first: for "Centro, Canoas, RS", that Centro, then that Canoas."""
    named = [mention for mention in mentions if mention.towns]
    if not named:
        return []
    first, later = named[0], mentions[mentions.index(named[0]) + 1 :]
    states = [mention.words for mention in later if not mention.towns] + [state] * bool(state)
    towns, wider = list(first.towns), scopes_of(gazetteer, later, state)
    if wider:
        around = [town for town in towns if any(_is_in(gazetteer, town, other) for other in wider[0].towns)]
        in_area = [town for town in towns if _is_of(town, named[1].words)]
        near = [town for town in towns if metres(town.point, [t.point for t in wider[0].towns]).min() <= POSTAL_TOWN]
        if not (around or in_area or near) and not gazetteer.is_wider(named[1].words):
            return wider
        if not (around or in_area or near):
            states.append(named[1].words)
        if not (around or in_area) and near and all(town.kind in ("city", "town") for town in near):
            return wider  # a district that the map lacks, named as the next town is
        towns, wider = around or in_area or near or towns, wider if around else []
    for words in states:
        if not (fitting := _in_state(gazetteer, towns, words)):
            return wider or [Scope(distinct(towns), first.mistyped, wrong_state=True)]
        towns = fitting
    return [Scope(distinct(towns), first.mistyped), *wider]


def is_unchecked(gazetteer: Gazetteer, town: Town, state: Words) -> bool:
    """Whether a mapped town was taken although nothing on the map speaks of the state given with it."""
    return town.kind != "own" and not _is_of(town, state) and state_key(state) not in gazetteer.areas


def _is_in(gazetteer: Gazetteer, town: Town, other: Town) -> bool:
    return bool(gazetteer.closeness(other, np.array([town.point]))[0] != ELSEWHERE)


def _is_of(town: Town, area: Words) -> bool:
    return state_key(area) in {state_key(words_of(name)) for name in (town.state, *town.wider) if name}


def _in_state(gazetteer: Gazetteer, towns: list[Town], state: Words) -> list[Town]:
    """Return the towns that are, or may be, in a state. A state that nobody knows rules out only the user's own."""
    own_unstated = [town for town in towns if town.kind == "own" and not town.state]
    if matching := [town for town in towns if _is_of(town, state)]:
        return matching if any(town.kind == "own" for town in matching) else [*matching, *own_unstated]
    if joined(state) in COUNTRIES:
        return towns
    codes = set(state_codes().values())
    if state_key(state) in codes - gazetteer.areas and codes & gazetteer.areas:  # the map is of other states
        return own_unstated
    known = gazetteer.is_wider(state)
    return [town for town in towns if not town.state or not (known or town.kind == "own")]
