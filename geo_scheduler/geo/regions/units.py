"""What moves between regions as one: a whole town, or else a single site."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from typing import NamedTuple

from geo_scheduler.geo.geocoding.words import fold

from .settled import Home
from .site_times import SiteTimes

TOWN_MINUTES = 15  # a town is too large for one region if over a fifth of it is further from its centre
CLOSE_MINUTES = 7  # a short drive: the limit for the town with most of the work, and for a site merely near one


class Unit(NamedTuple):
    members: list[int]
    centre: int
    home: Home | None


def units_of(survey: SiteTimes, settled: Mapping[int, Home], at_least: int) -> list[Unit]:
    """Return the units. Where whole towns would be fewer than `at_least`, the largest are broken up."""
    towns = defaultdict(list)
    for n, site in enumerate(survey.sites[: survey.timed]):
        if site.town:
            towns[fold(site.town)].append(n)
    whole = sorted((kept for town in towns.values() if (kept := _kept_whole(survey, town))), key=len)
    while True:
        alone = set(range(survey.timed)).difference(*whole)
        groups = [*whole, *([n] for n in alone)]
        if not whole or sum(survey.weights[group].any() for group in groups) >= at_least:
            return sorted(unit for group in groups for unit in _by_home(survey, group, settled))
        whole.pop()


def _kept_whole(survey: SiteTimes, town: list[int]) -> list[int]:
    """Return the sites that stay together. One that only lies near the town, but far by road, is not of it."""
    if len(town) == 1:
        return town
    drives = survey.minutes(town, [survey.centre(town)])[:, 0]
    far = drives > (CLOSE_MINUTES if survey.weights[town].sum() > survey.weights.sum() / 2 else TOWN_MINUTES)
    if far.mean() > 0.2 and far.sum() > 1:
        return []
    return [n for n, drive in zip(town, drives, strict=True) if survey.sites[n].town_typed or drive <= CLOSE_MINUTES]


def _by_home(survey: SiteTimes, group: list[int], settled: Mapping[int, Home]) -> list[Unit]:
    """Part a town by its sites' settled regions. Its new sites join the largest part."""
    homes = Counter(settled[n] for n in group if n in settled)
    usual = homes.most_common(1)[0][0] if homes else None
    parts = defaultdict(list)
    for n in group:
        parts[settled.get(n, usual)].append(n)
    return [Unit(part, survey.centre(part) if len(part) > 1 else part[0], home) for home, part in parts.items()]
