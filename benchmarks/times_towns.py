"""The default truck's times beside real trips in a city, and beside its own without traffic between country towns.

FOLDER holds NAME.osm.pbf for each map, and NAME.trips.csv where real trips are known.
"""

import argparse
import csv
import os
import tempfile
from pathlib import Path

import numpy as np
import osmium

from geo_scheduler.geo.roads import open_roads
from geo_scheduler.model import Point, RoadSettings

TRUCK, NO_TRAFFIC = RoadSettings(), RoadSettings(town_minutes_per_km=0)


def against_trips(road_file, trips_file):
    with trips_file.open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    starts, ends = (
        [Point(float(row[f"{end}_lat"]), float(row[f"{end}_lon"])) for row in rows] for end in ("from", "to")
    )
    real, hours = np.array([(float(row["minutes"]), int(row["start"][11:13])) for row in rows]).T
    for name, settings in (("truck", TRUCK), ("truck, no traffic", NO_TRAFFIC), ("car", RoadSettings(profile="car"))):
        ratios = real / np.diag(open_roads(road_file, settings, starts).minutes(starts, ends))
        for when, chosen in (("from 08:00", hours >= 8), ("before 07:00", hours < 7)):
            low, median, high = np.percentile(ratios[chosen], [10, 50, 90])
            print(f"  {name:18} {when:13} {chosen.sum()} trips, real over ours {median:.2f} ({low:.2f} to {high:.2f})")


def between_places(road_file, kinds):
    nodes = osmium.FileProcessor(road_file, osmium.osm.NODE).with_filter(osmium.filter.KeyFilter("place"))
    points = [Point(node.lat, node.lon) for node in nodes if node.tags["place"] in kinds]
    if len(points) < 2:
        return
    ours, free = (open_roads(road_file, settings, points).minutes(points) for settings in (TRUCK, NO_TRAFFIC))
    driven = np.isfinite(free) & (free > 0)
    growth = 100 * (ours[driven] / free[driven] - 1)
    median, ninetieth, most = np.percentile(growth, [50, 90, 100])
    print(
        f"  {len(points):3} of {', '.join(kinds):28} grow by {median:.1f}% (median), {ninetieth:.1f}% (90th), "
        f"{most:.1f}% (most); {np.mean(growth >= 15):.1%} of {driven.sum()} by 15% or more, "
        f"the longest of those being {free[driven][growth >= 15].max(initial=0):.0f} minutes"
    )


def main(folder):
    for road_file in sorted(folder.glob("*.osm.pbf")):
        print(name := road_file.name.removesuffix(".osm.pbf"))
        if (trips_file := folder / f"{name}.trips.csv").exists():
            against_trips(road_file, trips_file)
        for smallest in range(2, 5):
            between_places(road_file, ("city", "town", "village", "hamlet")[:smallest])


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["GEO_SCHEDULER_CACHE"] = scratch
        main(parser.parse_args().folder)
