"""The thesis's proximity matrix, from road times."""

import re
from collections import defaultdict
from collections.abc import Mapping
from itertools import product

import numpy as np

from geo_scheduler.model.geography import FAR, NEAR, SAME

from .site_times import SiteTimes

NEAR_FACTOR = 1.5  # times the usual drive from a region's centre to the next
ALWAYS_NEAR, NEVER_NEAR = 10, 60  # minutes


def proximity_of(
    survey: SiteTimes, of_site: Mapping[int, str], given: Mapping[str, Mapping[str, int]]
) -> dict[str, dict[str, int]]:
    """Return the matrix: the given regions first and in their order, then the others by name. Given cells win."""
    names = list(dict.fromkeys([*given, *sorted(set(of_site.values()), key=_natural)]))
    near = _near_pairs(survey, of_site)
    derived = {a: {b: SAME if a == b else NEAR if (a, b) in near else FAR for b in names} for a in names}
    return {a: {b: given.get(a, {}).get(b, derived[a][b]) for b in names} for a in names}


def _near_pairs(survey: SiteTimes, of_site: Mapping[int, str]) -> set[tuple[str, str]]:
    members = defaultdict(list)
    for n, region in sorted(of_site.items()):
        if n < survey.timed:
            members[region].append(n)
    if len(members) < 2:
        return set()
    centres = [survey.centre(sites) for sites in members.values()]
    minutes = survey.minutes(centres, centres)
    np.fill_diagonal(minutes, np.inf)
    to_next = minutes.min(axis=1)
    limits = np.clip(np.maximum(NEAR_FACTOR * np.median(to_next), to_next), ALWAYS_NEAR, NEVER_NEAR)
    near = (minutes <= limits) | (minutes <= limits[:, None])
    return {pair for pair, is_near in zip(product(members, members), near.flat, strict=True) if is_near}


def _natural(name: str) -> str:
    """Sort "Region 2" before "Region 10"."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(12), name.casefold())
