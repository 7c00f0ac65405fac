"""Names for new regions."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence

import numpy as np

from geo_scheduler.geo.geocoding.words import fold

from .site_times import SiteTimes

COMPASS = ("N", "NE", "E", "SE", "S", "SW", "W", "NW")


def name_regions(survey: SiteTimes, groups: Sequence[list[int]], taken: Iterable[str]) -> list[str]:
    """Name each group after its main place, else its base. Namesakes get a compass point, then a number."""
    used = {fold(name) for name in taken}
    places = [_main_place(survey, group) for group in groups]
    shared, names = Counter(places), []
    for place, group in zip(places, groups, strict=True):
        stem = place
        if shared[place] > 1 or fold(place) in used:
            stem = f"{place} {_compass(survey, place, group)}".strip()
        name, number = stem, 1
        while fold(name) in used or (name == place and shared[place] > 1):
            name, number = f"{stem} {number + (stem != place or fold(place) in used)}", number + 1
        used.add(fold(name))
        names.append(name)
    return names


def _main_place(survey: SiteTimes, group: list[int]) -> str:
    """A town counts for the square root of its people, times its sites here, times its share that is here."""
    sites = [survey.sites[n] for n in group]
    here = Counter(site.town for site in sites if site.town)
    if not here:
        return Counter(site.base for site in sites).most_common(1)[0][0]
    everywhere = Counter(site.town for site in survey.sites if site.town in here)
    people = {site.town: site.town_size for site in sorted(sites, key=lambda site: site.town_size)}
    central_first: list[str] = [
        sites[k].town for k in survey.minutes([survey.centre(group)], group)[0].argsort(kind="stable")
    ]
    return max(
        filter(None, central_first), key=lambda town: math.sqrt(people[town] + 1) * here[town] ** 2 / everywhere[town]
    )


def _compass(survey: SiteTimes, place: str, group: list[int]) -> str:
    """Return where a group lies from the middle of the town or base that it is named after."""
    of_place = [site.point for site in survey.sites if site.point and site.town == place]
    whole = of_place or [site.point for site in survey.sites if site.point and site.base == place]
    part = [point for n in group if (point := survey.sites[n].point)]
    if not whole or not part:
        return ""
    middle = np.mean(whole, axis=0)
    north, east = np.mean(part, axis=0) - middle
    return COMPASS[round(math.atan2(east * math.cos(math.radians(middle[0])), north) / (math.pi / 4)) % 8]
