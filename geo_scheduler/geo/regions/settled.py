"""The regions that are decided before any is derived: typed, pinned, or accepted earlier."""

from typing import Literal, NamedTuple

from geo_scheduler.geo.geocoding.words import fold
from geo_scheduler.model import Problem

from .site_times import SiteTimes


class Home(NamedTuple):
    """A site's settled region. Only a `kept` one may give way to a new count of regions."""

    region: str
    why: Literal["typed", "pinned", "kept"]


def settled_regions(problem: Problem, survey: SiteTimes) -> dict[int, Home]:
    pins = {fold(town): region for town, region in problem.region_pins.items()}
    typed = {name: work.region for name, work in problem.works.items()}
    typed |= {work.sites[0]: work.region for work in problem.works.values() if work.name not in work.sites}
    homes = {}
    for n, site in enumerate(survey.sites):
        if region := typed.get(site.name, ""):
            homes[n] = Home(region, "typed")
        elif site.town and (region := pins.get(fold(site.town), "")):
            homes[n] = Home(region, "pinned")
        elif region := problem.regions.of_site.get(site.name, ""):
            homes[n] = Home(region, "kept")
    return _namesakes(survey, homes) | homes


def _namesakes(survey: SiteTimes, homes: dict[int, Home]) -> dict[int, Home]:
    """After a fresh start, a pin to the region "Ordino" still means the region that Ordino is in."""
    pinned = {home.region for home in homes.values() if home.why == "pinned"}
    lost = {fold(region): region for region in pinned - {h.region for h in homes.values() if h.why != "pinned"}}
    towns = {n: fold(site.town) for n, site in enumerate(survey.sites) if site.town}
    return {n: Home(lost[town], "kept") for n, town in towns.items() if town in lost}
