"""Giving each site a region: a settled one where it has or is near one, else a new one."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence

import numpy as np

from geo_scheduler.geo.geocoding.towns import metres

from .centres import assign_centres
from .naming import name_regions
from .settled import Home
from .site_times import SiteTimes
from .units import CLOSE_MINUTES, Unit, units_of


def group_sites(survey: SiteTimes, settled: Mapping[int, Home], count: int | None) -> dict[int, str]:
    """Return each site's region.

    A work with no times goes to its base's busiest region, or to one named after the base. A town with
    no roads to it goes with the site beside it.
    """
    of_site = _group_timed(survey, settled, count)
    sizes = Counter((survey.sites[n].base, region) for n, region in of_site.items())
    busiest = dict(pair for pair, _ in reversed(sizes.most_common()))
    bystanders = dict(enumerate(survey.sites[survey.timed :], survey.timed))
    of_site |= {n: settled[n].region for n in bystanders if n in settled}
    of_site |= {n: busiest.get(s.base, s.base) for n, s in bystanders.items() if s.base and n not in settled}
    located = {point: region for n, region in of_site.items() if (point := survey.sites[n].point)}
    points, regions = np.array(list(located)), list(located.values())
    for n, town in bystanders.items():
        if n not in of_site and town.point and located:
            of_site[n] = regions[int(metres(town.point, points).argmin())]
    return of_site


def _group_timed(survey: SiteTimes, settled: Mapping[int, Home], count: int | None) -> dict[int, str]:
    """Settled regions keep their centres; new ones are p-medians."""
    units = units_of(survey, settled, count or 0)
    old = _settled_centres(survey, units)
    if count and count < len(old):
        units = _without_regions(survey, units, old, len(old) - count)
        old = _settled_centres(survey, units)
    more = None if count is None else count - len(old)
    if not more:
        units = _beside_settled(survey, units)
    free = [unit for unit in units if not unit.home or (unit.home.why == "kept" and (more or 0) > 0)]
    of_site = {n: unit.home.region for unit in units if unit.home for n in unit.members}
    if not free:
        return of_site
    names, new = list(old), defaultdict(list)
    for unit, centre in zip(free, assign_centres(survey, free, old, more), strict=True):
        if centre < len(old):
            of_site |= dict.fromkeys(unit.members, names[centre])
        else:
            new[centre].extend(unit.members)
    groups = list(new.values())
    for name, members in zip(name_regions(survey, groups, taken=names), groups, strict=True):
        of_site |= dict.fromkeys(members, name)
    return of_site


def _beside_settled(survey: SiteTimes, units: Sequence[Unit]) -> list[Unit]:
    """What is new joins the region of a site close by, however far that region's centre is."""
    homes = {n: unit.home for unit in units if unit.home and unit.home.why != "pinned" for n in unit.members}
    settled, result = list(homes), []
    for unit in units:
        if settled and not unit.home and (drives := survey.minutes([unit.centre], settled)[0]).min() <= CLOSE_MINUTES:
            unit = unit._replace(home=Home(homes[settled[int(drives.argmin())]].region, "kept"))
        result.append(unit)
    return result


def _settled_centres(survey: SiteTimes, units: Sequence[Unit]) -> dict[str, int]:
    """A town pinned to a region from afar does not draw the region's centre after it."""
    members, pinned = defaultdict[str, list[int]](list), defaultdict[str, list[int]](list)
    for unit in units:
        if unit.home:
            (pinned if unit.home.why == "pinned" else members)[unit.home.region].extend(unit.members)
    return {region: survey.centre(sites) for region, sites in (pinned | members).items()}


def _without_regions(survey: SiteTimes, units: list[Unit], centres: Mapping[str, int], surplus: int) -> list[Unit]:
    """Dissolve the regions that are missed least, of those that the user neither typed nor pinned."""
    firm = {unit.home.region for unit in units if unit.home and unit.home.why != "kept"}
    weights: dict[str, float] = defaultdict(float)
    for unit in units:
        weights[unit.home.region if unit.home else ""] += survey.weights[unit.members].sum()
    left = dict(centres)

    def loss(region: str) -> float:
        others = [centre for name, centre in left.items() if name != region]
        return weights[region] * float(survey.minutes([left[region]], others).min())

    for _ in range(min(surplus, len(left.keys() - firm))):
        del left[min((region for region in left if region not in firm), key=loss)]
    return [unit if unit.home and unit.home.region in left else unit._replace(home=None) for unit in units]
