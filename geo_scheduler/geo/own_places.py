"""The two kinds of row in a `places` table: localities, and the numbered poles and transformers of a network."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache

from geo_scheduler.model import Place

ASSET_WORDS = {
    "pole": "pole poste apoio apoyo estrutura estructura structure",
    "transformer": "transformer transformador trafo transf xfmr",
    "switch": "switch chave seccionador seccionadora religador recloser reconectador",
}
MOST_ALIKE = 200  # localities whose names differ only in a number, as Linha 1 and Linha 2 do
_LABEL = "|".join(word for words in ASSET_WORDS.values() for word in words.split())
_DIGITS = str.maketrans("0123456789", "#" * 10)
_CODE = re.compile(
    rf"""(?:{_LABEL})(?![a-z]).*\#  # Poste 12
    | .*\#{{5}}  # Canoas 00123
    | (?!km)(?=(?:.*\#){{3}})(?:\S+|(?:[a-z]{{1,3}}(?![a-z])|[\W_])+)$  # TR4471, PT 12-345""",
    re.IGNORECASE | re.VERBOSE,
)


def localities(places: Sequence[Place]) -> list[Place]:
    """Return the places that are towns: they have regions, and their names may be mistyped."""
    return [place for place, is_asset in zip(places, _are_assets(_names(places)), strict=True) if not is_asset]


def assets(places: Sequence[Place]) -> list[Place]:
    """Return the places that are known by a number, which only matter where a site names one."""
    return [place for place, is_asset in zip(places, _are_assets(_names(places)), strict=True) if is_asset]


def _names(places: Sequence[Place]) -> tuple[str, ...]:
    return tuple(place.name for place in places)


@lru_cache(maxsize=1)
def _are_assets(names: tuple[str, ...]) -> list[bool]:
    shapes = [name.translate(_DIGITS) for name in names]
    counts, alike = Counter(shapes), Counter[str]()
    for shape, count in counts.items():
        alike[re.sub("#+", "#", shape)] += count * ("#" in shape)
    coded = {shape for shape in counts if alike[re.sub("#+", "#", shape)] > MOST_ALIKE or _CODE.match(shape[:80])}
    return [shape in coded for shape in shapes]
