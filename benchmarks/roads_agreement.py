"""How far the car profile's times are from OSRM's, over the trips of more than three minutes.

A map NAME.osm.pbf is compared on NAME.sites.csv and NAME.osrm.csv where the folder has them. With --osrm-python,
the other maps are compared too, on 120 seeded sites.
"""

import argparse
import os
import tempfile
from pathlib import Path

import numpy as np
from roads_common import CAR, read_points, run_osrm, seeded_points, write_points

from geo_scheduler.geo.roads import open_roads


def compare(name, road_file, points, reference):
    ours = open_roads(road_file, CAR, points).minutes(points)
    long = reference > 3
    errors = np.abs(ours[long] / reference[long] - 1) * 100
    median, ninetieth = np.percentile(errors, [50, 90], method="higher")
    print(f"{name:16} median {median:.1f}%, 90th percentile {ninetieth:.1f}%, missing {np.isinf(errors).sum()}")


def main(folder, osrm_python, scratch):
    for road_file in sorted(folder.glob("*.osm.pbf")):
        name = road_file.name.removesuffix(".osm.pbf")
        if (stored := folder / f"{name}.osrm.csv").exists():
            reference = np.genfromtxt(stored, delimiter=",", skip_header=1)[:, 1:]
            compare(name, road_file, read_points(folder / f"{name}.sites.csv"), reference)
        elif osrm_python:
            points = seeded_points(road_file, 120)
            peer = run_osrm(osrm_python, road_file, write_points(scratch / "sites.csv", points))
            compare(f"{name}*", road_file, points, peer.result)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--osrm-python", help="a Python that has osrm-bindings")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["GEO_SCHEDULER_CACHE"] = scratch
        main(arguments.folder, arguments.osrm_python, Path(scratch))
