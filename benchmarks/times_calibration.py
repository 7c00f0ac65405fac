"""Calibrate on half of some real trips, and judge the printed settings on the other half, by the roads themselves."""

import argparse
import os
import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np

from geo_scheduler.geo.calibration import Agreement, calibrate, trip_times
from geo_scheduler.model import RoadSettings
from geo_scheduler.tables.reading.trips import read_trips


def judged(trips, order, settings):
    """Return the other half's agreement, and what the fit itself expected of unseen trips."""
    seen, unseen = ([trips[n] for n in half] for half in np.array_split(order, 2))
    found = calibrate(seen, settings)
    ours = trip_times(unseen, replace(settings, **found.speeds._asdict()))
    return Agreement.of(np.array([trip.minutes for trip in unseen]), ours), found.unseen


def main(trips_file, road_file, splits):
    every = read_trips(trips_file, [], with_times=True)
    by_day = [trip for trip in every if trip.leaves >= 8 * 60]
    for name, trips, profile in (
        ("from 08:00", by_day, "truck"),
        ("from 08:00", by_day, "car"),
        ("all", every, "truck"),
    ):
        settings = RoadSettings(road_file, profile)
        orders = (np.random.default_rng(seed).permutation(len(trips)) for seed in range(splits))
        real, expected = np.array([judged(trips, order, settings) for order in orders]).transpose(1, 2, 0)
        print(
            f"{len(trips)} trips, {name}, {profile}: the other half's median is {real[0].min():.3f} to "
            f"{real[0].max():.3f}, within 5% in {np.sum(abs(real[0] - 1) <= 0.05)} of {splits} halvings; half of its "
            f"trips are within {real[1].mean():.1%}, where the fit said {expected[1].mean():.1%}"
        )
        alternate = np.r_[0 : len(trips) : 2, 1 : len(trips) : 2]
        print(f"  with every second row, its median is {judged(trips, alternate, settings)[0].median:.3f}", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("trips", type=Path)
    parser.add_argument("roads", type=Path)
    parser.add_argument("--splits", type=int, default=20)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["GEO_SCHEDULER_CACHE"] = scratch
        main(arguments.trips, arguments.roads, arguments.splits)
