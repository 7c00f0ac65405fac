"""A `places` table of 200,000 invented poles and transformers, against the same works given by coordinates.

    python benchmarks/poles.py maps/coquimbo.osm.pbf [--poles N] [--works N]

The poles stand at seeded spots of the map's roads, numbered one after another, so that every number has neighbours
that differ from it in one digit. Half of the works name theirs within a sentence. Then numbers that the table lacks
are asked for, each one slip away from a real one: none may be found.
"""

import argparse
import csv
import random
import sys
import tempfile
from pathlib import Path

from case_folder import write_case
from measure import measure_command, measure_function

SETTINGS = 'start = 2041-02-04\nschedule_until = 2041-03-01\n[roads]\nfile = "{}"\n'


def spots_on(road_file, count):
    import shapely

    from geo_scheduler.geo.roads import open_roads
    from geo_scheduler.model import Point, RoadSettings

    roads = open_roads(road_file, RoadSettings(), ())
    drawn = roads.background()
    corners = shapely.get_coordinates(drawn[drawn["rank"] <= 1].geometry).tolist()
    spots = [Point(lat, lon) for lon, lat in random.Random(1).sample(corners, count)]
    faults = roads.faults(spots)
    return [tuple(spot) for n, spot in enumerate(spots) if n not in faults]


def register(spots, count, rng):
    def beside(spot):
        return {
            axis: f"{degrees + rng.uniform(-2e-4, 2e-4):.6f}"
            for axis, degrees in zip(("lat", "lon"), spot, strict=True)
        }

    return [{"place": f"{'P' if n % 10 else 'TR'}-{2 * n:07}"} | beside(rng.choice(spots)) for n in range(count)]


def slip_of(name, rng):
    letters, digits = name.split("-")
    slips = [
        f"{letters}-{int(digits) + 1:07}",
        f"{letters}-{digits[1:]}",
        f"{letters}-{digits}0",
        f"{letters}X-{digits}",
    ]
    return rng.choice(slips)


def run(scratch, *arguments):
    command = [sys.executable, "-m", "geo_scheduler", *arguments]
    return measure_command(command, {"GEO_SCHEDULER_CACHE": str(scratch / "cache")})


def points_in(file):
    with file.open(encoding="utf-8") as opened:
        return {row["site"]: row["lat"] and (float(row["lat"]), float(row["lon"])) for row in csv.DictReader(opened)}


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("road_file", type=Path)
    parser.add_argument("--poles", type=int, default=200_000)
    parser.add_argument("--works", type=int, default=100)
    options, rng = parser.parse_args(), random.Random(1)
    with tempfile.TemporaryDirectory() as folder:
        scratch, settings = Path(folder), SETTINGS.format(options.road_file.resolve().as_posix())
        poles = register(measure_function(spots_on, options.road_file, 500).result, options.poles, rng)
        base, *chosen = rng.sample(poles, options.works + 1)
        cases = {
            "coordinates": [{"lat": pole["lat"], "lon": pole["lon"]} for pole in chosen],
            "numbers": [
                {"address": rng.choice(["{}", "Troca de {}, fundos"]).format(pole["place"])} for pole in chosen
            ],
        }
        for name, sites in cases.items():
            tables = {
                "bases": [{"base": "Base", "lat": base["lat"], "lon": base["lon"]}],
                "teams": [{"team": f"T{n}", "base": "Base"} for n in range(4)],
                "works": [{"work": f"W{n}", "hours": 2, "deadline": "2041-03-01"} | at for n, at in enumerate(sites)],
                "places": poles if name == "numbers" else [],
            }
            write_case(scratch / name, settings, tables)
            command = ("schedule", scratch / name, "--method", "classic", "--out", scratch / f"{name}-out")
            run(scratch, *command)
            print(f"schedule, {len(sites)} works by {name}: {run(scratch, *command)}")
        by_coordinates, by_numbers = (points_in(scratch / f"{name}-out" / "sites.csv") for name in cases)
        print(f"at their own pole: {sum(by_numbers[f'W{n}'] == by_coordinates[f'W{n}'] for n in range(len(chosen)))}")
        slips = [{"site": n, "address": slip_of(pole["place"], rng)} for n, pole in enumerate(rng.sample(poles, 1000))]
        write_case(scratch / "slips", "", {"sites": slips})
        places = ("--places", scratch / "numbers" / "places.csv", "--roads", options.road_file)
        cost = run(scratch, "locate", scratch / "slips" / "sites.csv", *places, "--out", scratch / "slips.csv")
        print(f"of {len(slips)} slips, found: {sum(map(bool, points_in(scratch / 'slips.csv').values()))}; {cost}")


if __name__ == "__main__":
    main()
