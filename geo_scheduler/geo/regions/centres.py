"""Choosing the centres of new regions, and the centre of each town or site."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from .medians import Medians
from .site_times import APART, Minutes, SiteTimes
from .units import Unit

FORK_SHARES = (1, 0.5, 0.25, 0.1)  # how much of the detour by the fork is added to a road time
PRICE_OF_ACCESS = 0.025  # the most that this may add to the drive to the centres
WORTHWHILE_SHARE = 0.03  # of the drives within a base's whole area, that a further region must save
WORTHWHILE_MINUTES = 5
SHORT_MINUTES, REMOTE_MINUTES = 4, 30
MOST_CANDIDATES = 400


def assign_centres(survey: SiteTimes, units: Sequence[Unit], old: Mapping[str, int], more: int | None) -> list[int]:
    """Return each unit's centre, as a column: the old centres come first.

    Road time alone gives the count and a first answer. Shared access then weighs as much as it can
    without adding more than a few per cent to the drive to the centres.
    """
    spots = [unit.centre for unit in units]
    weights = np.array([survey.weights[unit.members].sum() for unit in units], np.float32)
    worked = [spot for spot, weight in zip(spots, weights, strict=True) if weight]
    centres = [*old.values(), *_spread(survey, worked or spots[:1])]
    minutes = _mean_minutes(survey, units, centres)
    detours = survey.detours(centres)[minutes.argmin(axis=1)]  # a spot has those of the candidate beside it
    barred = np.zeros_like(minutes)
    for row, unit in enumerate(units):
        if unit.home:  # it may leave for a new region, but not for another old one
            barred[row, [k for k, region in enumerate(old) if region != unit.home.region]] = np.inf

    def problem(distances: Minutes) -> Medians:
        to_old = distances[:, : len(old)].min(axis=1, initial=2 * APART)
        return Medians(distances[:, len(old) :] * weights[:, None], to_old * weights)

    def nearest(distances: Minutes, medians: Medians) -> NDArray[np.int_]:
        columns = np.array([*range(len(old)), *(len(old) + centre for centre in medians.centres)] or [0])
        return np.asarray(columns[distances[:, columns].argmin(axis=1)])

    def drive(chosen: NDArray[np.int_]) -> float:
        return sum(float((weights[chosen == k] @ minutes[chosen == k]).min()) for k in set(chosen.tolist()))

    by_time = _centres(problem(minutes + barred), weights, _worthwhile(survey), more)
    if more is None:
        by_time = _with_remote(by_time, weights, _settled_drives(survey, spots, list(old.values())))
    plain = nearest(minutes + barred, by_time)
    for share in FORK_SHARES if detours.any() else ():
        distances = minutes + barred + np.float32(share) * detours
        chosen = nearest(distances, problem(distances).improved(by_time.centres))
        if len(set(chosen)) == len(set(plain)) and drive(chosen) <= (1 + PRICE_OF_ACCESS) * drive(plain):
            return list(chosen)
    return list(plain)


def _mean_minutes(survey: SiteTimes, units: Sequence[Unit], centres: Sequence[int]) -> Minutes:
    """Return the mean drive from each unit's sites to each centre."""
    members = [n for unit in units for n in unit.members]
    starts = np.cumsum([0, *(len(unit.members) for unit in units[:-1])])
    weights = survey.weights[members][:, None] + np.float32(1e-3)
    totals = np.add.reduceat(survey.minutes(members, centres) * weights, starts)
    return np.asarray(totals / np.add.reduceat(weights, starts), np.float32)


def _spread(survey: SiteTimes, spots: list[int]) -> list[int]:
    """Return the spots that may be centres: all, or if they are many, those furthest from one another."""
    if len(spots) <= MOST_CANDIDATES:
        return spots
    among, gaps, chosen = np.array(spots), np.full(len(spots), np.inf), list[int]()
    while len(chosen) < MOST_CANDIDATES and gaps.max() > 0:
        chosen.append(spots[int(gaps.argmax())])
        gaps = np.minimum(gaps, survey.minutes(chosen[-1:], among.tolist())[0])
    return chosen


def _worthwhile(survey: SiteTimes) -> float:
    """Return the minutes that a further region must take off the total drive to the centres."""
    served = defaultdict(list)
    for n, site in enumerate(survey.sites[: survey.timed]):
        if site.weight:
            served[site.base].append(n)
    spreads = [len(sites) * np.median(survey.minutes([survey.centre(sites)], sites)) for sites in served.values()]
    half_a_trip = np.median(survey.trips() or [0]) / 2
    return max(WORTHWHILE_MINUTES, float(half_a_trip), WORTHWHILE_SHARE * float(sum(spreads)) / max(1, len(spreads)))


def _centres(medians: Medians, weights: Minutes, worthwhile: float, more: int | None) -> Medians:
    """Add `more` centres, or as many as are worthwhile. Shortening a drive that is already short is not."""
    if more is not None:
        for _ in range(min(more, len(weights))):
            medians = medians.grown()
        return medians.polished()
    while True:
        grown = medians.grown()
        before, after = (np.maximum(one.current(), SHORT_MINUTES * weights).sum() for one in (medians, grown))
        if before - after < worthwhile:
            return medians.polished()
        medians = grown


def _settled_drives(survey: SiteTimes, spots: Sequence[int], old: Sequence[int]) -> Minutes:
    """Return the drive to the nearest settled centre from each site but these."""
    others = sorted(set(range(survey.timed)).difference(spots)) if old else []
    return np.asarray(survey.minutes(others, old).min(axis=1, initial=APART))


def _with_remote(medians: Medians, weights: Minutes, settled: Minutes) -> Medians:
    """Give a region of its own to whatever is over half an hour, and three times the usual, from its centre."""
    divisor = np.maximum(weights, 1)
    usual = np.median(np.concatenate([medians.current() / divisor, settled]))
    while (drives := medians.current() / divisor).max() > max(REMOTE_MINUTES, 3 * usual):
        centre = int(medians.costs[drives.argmax()].argmin())
        if medians.costs[drives.argmax(), centre] >= medians.current()[drives.argmax()]:
            break
        medians.centres.append(centre)
    return medians
