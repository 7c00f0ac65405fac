"""OSRM as a peer: build a map with the stock car profile, and print a table of minutes and the CPU seconds, as JSON.

Usage: python benchmarks/roads_osrm.py MAP.osm.pbf SITES.csv

The other road benchmarks run it with a Python that has osrm-bindings, which needs 3.12.
"""

import csv
import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import osrm


def main(road_file, sites_file):
    with Path(sites_file).open(encoding="utf-8") as file:
        sites = [(float(row["lon"]), float(row["lat"])) for row in csv.DictReader(file)]
    package, start = Path(osrm.__file__).parent, sum(os.times()[:4])
    with tempfile.TemporaryDirectory() as folder:
        copy, built = shutil.copy(road_file, Path(folder, "map.osm.pbf")), str(Path(folder, "map.osrm"))
        for command in (
            [package / "bin/osrm-extract", "-p", package / "share/profiles/car.lua", copy],
            [package / "bin/osrm-contract", built],
        ):
            subprocess.run(command, check=True, capture_output=True)
        table = osrm.OSRM(built).Table(osrm.TableParameters(coordinates=sites))
        seconds = sum(os.times()[:4]) - start
        minutes = [[None if cell is None else cell / 60 for cell in row] for row in table["durations"]]
    json.dump({"cpu_seconds": seconds, "minutes": minutes}, sys.stdout)


if __name__ == "__main__":
    main(*sys.argv[1:])
