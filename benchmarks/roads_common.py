"""Sites and peers for the road benchmarks."""

import csv
import json
from pathlib import Path

import numpy as np
from measure import measure_command

from geo_scheduler.geo.roads import open_roads
from geo_scheduler.model import Point, RoadSettings

CAR = RoadSettings(profile="car")


def read_points(path):
    with path.open(encoding="utf-8") as file:
        return [Point(float(row["lat"]), float(row["lon"])) for row in csv.DictReader(file)]


def write_points(path, points):
    rows = (f"S{number},{lat:.6f},{lon:.6f}\n" for number, (lat, lon) in enumerate(points))
    path.write_text("site,lat,lon\n" + "".join(rows), encoding="utf-8")
    return path


def seeded_points(road_file, count):
    """Return points up to about 30 m from bends and junctions of the streets, all of which can be driven to."""
    roads, random = open_roads(road_file, CAR, ()), np.random.default_rng(1)
    frame = roads.background()
    vertices = frame[frame["rank"] < 3].get_coordinates().to_numpy()[:, ::-1]
    near = random.choice(vertices, 2 * count) + random.uniform(-2e-4, 2e-4, (2 * count, 2))
    points = [Point(*pair) for pair in near.round(6).tolist()]
    faulty = roads.faults(points)
    return [point for number, point in enumerate(points) if number not in faulty][:count]


def run_osrm(python, road_file, sites_file):
    """Return OSRM's cost, whose CPU seconds leave out the printing, with its table of minutes as the result."""
    cost = measure_command([python, Path(__file__).with_name("roads_osrm.py"), road_file, sites_file])
    answer = json.loads(cost.result)
    return cost._replace(cpu_seconds=answer["cpu_seconds"], result=np.array(answer["minutes"], dtype=float))
