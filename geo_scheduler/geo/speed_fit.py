"""Fitting three speed settings to real trips, given what the roads say of each trip.

    minutes = (the roads' minutes at some town_minutes_per_km) / speed_factor + trip_minutes

Errors are taken as ratios, so that long trips do not drown short ones.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import least_squares, minimize_scalar
from scipy.stats import trim_mean

Floats = NDArray[np.float64]
DELAYS = (0.0, 0.75, 3.0)  # the values of town_minutes_per_km at which the roads are asked; others lie between
FOLDS = 5
ALL_TOWN = 0.9  # the share of trips in town beyond which they say nothing of the country
_SCATTER = 0.2  # how far a usual trip is from its time, as a share. One much further off counts for ever less
_TRIMMED = 0.15  # left out at each end, to find the usual trip. The median alone varies more from sample to sample
_LEEWAY = np.array([0.2, 0.75, 3.0])  # how far each setting may well be from the one in use; it counts with few trips
_HELD = np.array([0.001, 0.75, 3.0])  # likewise, with the factor kept as it is
_LOWEST, _HIGHEST = (0.1, 0.0, 0.0), (3.0, 10.0, 60.0)  # as the settings allow


class Speeds(NamedTuple):
    speed_factor: float
    town_minutes_per_km: float
    trip_minutes: float

    def minutes(self, by_delay: Floats) -> Floats:
        """`by_delay` has a row for each trip, with its minutes at each of `DELAYS` and a factor of 1."""
        below = int(self.town_minutes_per_km > DELAYS[1])
        share = (self.town_minutes_per_km - DELAYS[below]) / (DELAYS[below + 1] - DELAYS[below])
        driving = by_delay[:, below] * (1 - share) + by_delay[:, below + 1] * share
        return np.maximum(driving, 0.01) / self.speed_factor + self.trip_minutes


def share_in_town(by_delay: Floats) -> float:
    """Return the share of the trips that a truck's usual traffic makes a tenth longer."""
    return float(np.mean(by_delay[:, 1] > 1.1 * by_delay[:, 0]))


def fit(by_delay: Floats, real: Floats, in_use: Speeds) -> Speeds:
    """Return the settings, to two decimals, under which the usual trip takes just what it is given.

    The factor bears on country roads too, so trips that are all in town change it only if nothing else will do.
    """
    is_all_town = share_in_town(by_delay) > ALL_TOWN
    leeway = _HELD if is_all_town else _LEEWAY

    def misfits(values: Floats) -> Floats:
        errors = np.log(real / Speeds(*values).minutes(by_delay)) / _SCATTER
        damped = np.sign(errors) * np.sqrt(5 * np.log1p(errors**2 / 4))  # Student's t, which expects wild ones
        return np.concatenate([damped, (values - in_use) / leeway])

    def usual_ratio(delay: float) -> float:
        errors = np.log(real / found._replace(town_minutes_per_km=delay).minutes(by_delay))
        return float(np.exp(trim_mean(errors, _TRIMMED)))

    start = np.clip(in_use, np.add(_LOWEST, 0.01), np.subtract(_HIGHEST, 0.01))
    found = Speeds(*least_squares(misfits, start, bounds=(_LOWEST, _HIGHEST), x_scale=leeway).x)
    delay = found.town_minutes_per_km
    if is_all_town:
        delay = minimize_scalar(lambda one: abs(np.log(usual_ratio(one))), bounds=(_LOWEST[1], _HIGHEST[1])).x
    off = usual_ratio(delay)
    centred = found.speed_factor / off, delay, found.trip_minutes * off
    return Speeds(*np.clip(centred, _LOWEST, _HIGHEST).round(2).tolist())


def unseen_minutes(by_delay: Floats, real: Floats, in_use: Speeds) -> Floats:
    """Return each trip's minutes under settings that were fitted without it, and without a fifth of all."""
    fold = np.random.default_rng(0).permutation(len(real)) % FOLDS
    minutes = np.empty(len(real))
    for unseen in (fold == number for number in range(FOLDS)):
        minutes[unseen] = fit(by_delay[~unseen], real[~unseen], in_use).minutes(by_delay[unseen])
    return minutes
