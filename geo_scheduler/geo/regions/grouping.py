"""Choosing the regions' centres, and giving each site to one."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

import numpy as np

from .medians import Medians
from .naming import name_regions
from .settled import Home
from .survey import APART, Minutes, Survey
from .units import Unit, units_of

FORK_SHARE = 0.3  # how much of the detour by the fork is added to a road time
WORTHWHILE_SHARE = 0.03  # of the drives from one base to all its sites, that a further region must save
WORTHWHILE_MINUTES = 5
REMOTE_MINUTES = 30
MOST_CANDIDATES = 400


def group_sites(survey: Survey, settled: Mapping[int, Home], count: int | None) -> dict[int, str]:
    """Return each timed site's region. Settled regions keep their centres; new ones are p-medians."""
    units = units_of(survey, settled, count or 0)
    old = _settled_centres(survey, units)
    if count and count < len(old):
        units = _without_regions(survey, units, old, len(old) - count)
        old = _settled_centres(survey, units)
    more = None if count is None else count - len(old)
    free = [unit for unit in units if not unit.home or (unit.home.why == "kept" and (more or 0) > 0)]
    of_site = {n: unit.home.region for unit in units if unit.home for n in unit.members}
    if not free:
        return of_site
    names, new = list(old), defaultdict(list)
    for unit, centre in zip(free, _assign(survey, free, old, more), strict=True):
        if centre < len(old):
            of_site |= dict.fromkeys(unit.members, names[centre])
        else:
            new[centre].extend(unit.members)
    groups = list(new.values())
    for name, members in zip(name_regions(survey, groups, taken=names), groups, strict=True):
        of_site |= dict.fromkeys(members, name)
    return of_site


def _settled_centres(survey: Survey, units: Sequence[Unit]) -> dict[str, int]:
    """A town pinned to a region from afar does not draw the region's centre after it."""
    members, pinned = defaultdict[str, list[int]](list), defaultdict[str, list[int]](list)
    for unit in units:
        if unit.home:
            (pinned if unit.home.why == "pinned" else members)[unit.home.region].extend(unit.members)
    return {region: survey.centre(sites) for region, sites in (pinned | members).items()}


def _without_regions(survey: Survey, units: list[Unit], centres: Mapping[str, int], surplus: int) -> list[Unit]:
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


def _assign(survey: Survey, units: Sequence[Unit], old: Mapping[str, int], more: int | None) -> list[int]:
    """Return each unit's centre, as a column: the old centres come first."""
    spots = [unit.centre for unit in units]
    weights = np.array([survey.weights[unit.members].sum() for unit in units], np.float32)
    worked = [spot for spot, weight in zip(spots, weights, strict=True) if weight]
    distances = _distances(survey, spots, [*old.values(), *_spread(survey, worked or spots[:1])])
    for row, unit in enumerate(units):
        if unit.home:  # it may leave for a new region, but not for another old one
            distances[row, [k for k, region in enumerate(old) if region != unit.home.region]] = np.inf
    to_old = distances[:, : len(old)].min(axis=1, initial=2 * APART)
    medians = Medians(distances[:, len(old) :] * weights[:, None], to_old * weights)
    if more is None:
        medians = _with_remote(_while_worthwhile(medians, _worthwhile(survey)).polished(), weights)
    else:
        for _ in range(min(more, len(units))):
            medians = medians.grown()
        medians = medians.polished()
    columns = [*range(len(old)), *(len(old) + centre for centre in medians.centres)] or [0]
    return [columns[k] for k in distances[:, columns].argmin(axis=1)]


def _spread(survey: Survey, spots: list[int]) -> list[int]:
    """Return the spots that may be centres: all, or if they are many, those furthest from one another."""
    if len(spots) <= MOST_CANDIDATES:
        return spots
    among, gaps, chosen = np.array(spots), np.full(len(spots), np.inf), list[int]()
    while len(chosen) < MOST_CANDIDATES and gaps.max() > 0:
        chosen.append(spots[int(gaps.argmax())])
        gaps = np.minimum(gaps, survey.minutes(chosen[-1:], among.tolist())[0])
    return chosen


def _distances(survey: Survey, spots: Sequence[int], centres: Sequence[int]) -> Minutes:
    """Road time, and a share of the detour by the fork. A spot has the detours of the candidate beside it."""
    minutes = survey.minutes(spots, centres)
    distances: Minutes = minutes + FORK_SHARE * survey.detours(centres)[minutes.argmin(axis=1)]
    return distances


def _worthwhile(survey: Survey) -> float:
    """Return the minutes that a further region must take off the total drive to the centres."""
    trips = survey.trips()
    bases = len({site.base for site in survey.sites if site.weight})
    share_of_all = WORTHWHILE_SHARE * sum(trips) / max(1, bases)
    return max(share_of_all, sum(trips) / max(1, len(trips)) / 2, WORTHWHILE_MINUTES)


def _while_worthwhile(medians: Medians, saving: float) -> Medians:
    while medians.total() - (grown := medians.grown()).total() >= saving:
        medians = grown
    return medians


def _with_remote(medians: Medians, weights: Minutes) -> Medians:
    """Give a region of its own to whatever is over half an hour, and three times the usual, from its centre."""
    divisor = np.maximum(weights, 1)
    usual = np.median(medians.current() / divisor) if len(weights) > 2 else 0
    while (drives := medians.current() / divisor).max() > max(REMOTE_MINUTES, 3 * usual):
        centre = int(medians.costs[drives.argmax()].argmin())
        if medians.costs[drives.argmax(), centre] >= medians.current()[drives.argmax()]:
            break
        medians.centres.append(centre)
    return medians
