"""What a map of a state's size costs, against the small extract that it was made from.

    python benchmarks/state_map.py andorra.osm.pbf 160 state.osm.pbf
    python benchmarks/large_map.py andorra.osm.pbf state.osm.pbf

The case has a work in each town and village of the extract, given by the town's name alone. Each map gets an
empty cache. The times are those of the whole `geo-scheduler schedule` command, whose search has a fixed length.
"""

import argparse
import csv
import sys
import tempfile
from pathlib import Path

import osmium
from case_folder import write_case
from measure import measure_command

SETTINGS = "start = 2041-02-04\nschedule_until = 2041-03-01\n"
LATER_RUNS = 3


def towns_of(extract):
    nodes = osmium.FileProcessor(extract, osmium.osm.NODE).with_filter(osmium.filter.KeyFilter("place"))
    return [node.tags["name"] for node in nodes if node.tags["place"] in ("town", "village")]


def write_towns_case(folder, towns):
    works = [{"work": f"W{n}", "town": town, "hours": 3, "deadline": "2041-03-01"} for n, town in enumerate(towns)]
    teams = [{"team": f"T{n}", "base": "Base"} for n in range(3)]
    write_case(folder, SETTINGS, {"bases": [{"base": "Base", "town": towns[0]}], "teams": teams, "works": works})


def schedule(case, road_file, scratch):
    command = [sys.executable, "-m", "geo_scheduler", "schedule", case, "--roads", road_file, "--method", "classic"]
    return measure_command([*command, "--out", scratch / "out"], {"GEO_SCHEDULER_CACHE": str(scratch / "cache")})


def rows_of(file):
    with file.open(encoding="utf-8") as opened:
        return list(csv.reader(opened))


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("extract", type=Path)
    parser.add_argument("state", type=Path)
    options = parser.parse_args()
    towns = towns_of(options.extract)
    with tempfile.TemporaryDirectory() as folder:
        case, maps = (
            Path(folder, "case"),
            {Path(folder, "small"): options.extract, Path(folder, "large"): options.state},
        )
        write_towns_case(case, towns)
        print(f"{len(towns)} works")
        for scratch, file in maps.items():
            print(f"{file.name}, at first: {schedule(case, file, scratch)}")
        later = [[schedule(case, file, scratch) for scratch, file in maps.items()] for _ in range(LATER_RUNS)]
        for file, costs in zip(maps.values(), zip(*later, strict=True), strict=True):
            print(f"{file.name}, later (best of {LATER_RUNS}): {min(costs, key=lambda cost: cost.cpu_seconds)}")
        for name in ("schedule.csv", "sites.csv"):
            small, large = (rows_of(scratch / "out" / name) for scratch in maps)
            print(f"{name}: {'the same' if small == large else 'DIFFERENT'} on both maps")


if __name__ == "__main__":
    main()
