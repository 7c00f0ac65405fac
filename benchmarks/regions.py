"""Regions on real roads: against the exact p-median, after towns are added, and at scale.

Usage: python benchmarks/regions.py ROADS_FOLDER [--map NAME] [--geojson FILE] [--sizes 860 8600]
"""

import argparse
import random
import time
from dataclasses import replace
from datetime import date
from pathlib import Path

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

from geo_scheduler.geo.geocoding.extract import read_places
from geo_scheduler.geo.regions import derive_regions, outlines, towns_by_region
from geo_scheduler.geo.roads import open_roads
from geo_scheduler.model import Base, Location, Point, Problem, RoadSettings, Settings, Work
from geo_scheduler.pipeline import survey

DAY = date(2027, 1, 4)


def at(point, town=""):
    return Location(str(point.lat), str(point.lon), town=town)


def problem_of(file, base, locations):
    works = {name: Work(name, DAY, base="Base", location=location) for name, location in locations.items()}
    return Problem(Settings(DAY, DAY, roads=RoadSettings(file)), {"Base": Base("Base", location=base)}, {}, works)


def towns_of(file):
    """Return the map's towns and villages that can be driven to, largest first."""
    places = [place for place in read_places(file)["places"] if place["kind"] in ("city", "town", "village")]
    towns = {place["names"][0]: Point(*place["point"]) for place in sorted(places, key=lambda place: -place["people"])}
    points = list(towns.values())
    faults = open_roads(file, RoadSettings(), points).faults(points)
    return {name: at(point, name) for n, (name, point) in enumerate(towns.items()) if n not in faults}


def exact_p_median(minutes, count):
    """Return the least mean time to one of `count` centres, by integer programming."""
    n = len(minutes)
    each_served = sparse.hstack([sparse.kron(sparse.eye(n), np.ones((1, n))), sparse.csr_array((n, n))])
    only_by_centres = sparse.hstack([sparse.eye(n * n), -sparse.kron(np.ones((n, 1)), sparse.eye(n))])
    is_centre = np.r_[np.zeros(n * n), np.ones(n)]
    rules = [
        LinearConstraint(each_served, 1, 1),
        LinearConstraint(only_by_centres, ub=0),
        LinearConstraint(is_centre, count, count),
    ]
    return (
        milp(np.r_[minutes.ravel(), np.zeros(n)], constraints=rules, integrality=is_centre, bounds=Bounds(0, 1)).fun / n
    )


def mean_to_centre(minutes, labels):
    groups = [np.flatnonzero(labels == label) for label in set(labels)]
    return sum(minutes[np.ix_(group, group)].sum(axis=0).min() for group in groups) / len(labels)


def compare_with_exact(known):
    works = list(known.problem.works)
    rows = [known.travel.index[work] for work in works]
    minutes = known.travel.minutes[np.ix_(rows, rows)].astype(float)
    minutes = (minutes + minutes.T) / 2
    print("count  mean minutes to centre  exact p-median  excess")
    for count in range(2, 13):
        regions = derive_regions(known.problem, known.positions, known.travel, known.roads, count=count)
        ours = mean_to_centre(minutes, np.array([regions.of_site[work] for work in works]))
        best = exact_p_median(minutes, count)
        print(f"{count:5}  {ours:22.2f}  {best:14.2f}  {ours / best - 1:6.1%}")


def stability(file, base, towns, trials=20):
    rng, kept, afresh = random.Random(1), [], []
    for _ in range(trials):
        added = rng.sample(sorted(towns), 3)
        before = survey(problem_of(file, base, {n: t for n, t in towns.items() if n not in added})).regions
        for shares, previous in ((kept, {"regions": before}), (afresh, {})):
            after = survey(replace(problem_of(file, base, towns), **previous)).regions
            shares.append(np.mean([after.of_site[site] == region for site, region in before.of_site.items()]))
    print(f"Three towns added, {trials} times: least share of sites that keep their region {min(kept):.0%}", end="")
    print(f" (with a fresh start it would be {min(afresh):.0%})")


def scale(file, size):
    """Time the regions of random sites, beside the time that their travel table takes."""
    roads = open_roads(file, RoadSettings(), [])
    ends = sorted({Point(*line.coords[0][::-1]) for line in roads.background().geometry})
    points = random.Random(1).sample(ends, round(size * 1.05))
    faults = roads.faults(points)
    base, *sites = [at(point) for n, point in enumerate(points) if n not in faults][: size + 1]
    began = time.process_time()
    known = survey(problem_of(file, base, {f"W{n}": site for n, site in enumerate(sites)}))
    middle = time.process_time()
    regions = derive_regions(known.problem, known.positions, known.travel, known.roads)
    seconds, whole = time.process_time() - middle, middle - began
    print(
        f"{len(sites)} sites: {len(regions.proximity)} regions in {seconds:.2f} CPU s, of {whole:.1f} s with the times"
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--map", default="andorra")
    parser.add_argument("--geojson", type=Path, help="where to write the outlines")
    parser.add_argument("--sizes", type=int, nargs="*", default=[], help="time these many sites, and do nothing else")
    options = parser.parse_args()
    file = options.folder / f"{options.map}.osm.pbf"
    if options.sizes:
        for size in options.sizes:
            scale(file, size)
        return
    towns = towns_of(file)
    base = next(iter(towns.values()))
    known = survey(problem_of(file, base, towns))
    print(f"{len(towns)} towns, base in {base.town}")
    for region, names in towns_by_region(known.regions, known.positions).items():
        near = [other for other, how in known.regions.proximity[region].items() if how == 1]
        print(f"  {region}: {', '.join(names)}. Near: {', '.join(near) or 'none'}")
    if options.geojson:
        outlines(known.regions, known.positions).to_file(options.geojson, driver="GeoJSON")
    compare_with_exact(known)
    stability(file, base, towns)


if __name__ == "__main__":
    main()
