"""How long the whole `schedule` command takes beside its `--seconds`, and what idle teams cost it.

    python benchmarks/whole_command.py [CASE_FOLDER] [--seconds 60]

Ten invented works are scheduled for 20 teams and a month, which is the peer, and for 2,000 teams and two years.
"""

import argparse
import sys
import tempfile
from pathlib import Path

from measure import measure_command


def write_idle_case(folder, teams, until):
    files = {
        "works.csv": "work,deadline,hours,travel_hours\n" + "".join(f"W{n},2027-03-15,4,0.5\n" for n in range(10)),
        "teams.csv": "team,base\n" + "".join(f"T{n},Centro\n" for n in range(teams)),
        "bases.csv": "base\nCentro\n",
        "settings.toml": f"start = 2027-03-01\nschedule_until = {until}\n",
    }
    folder.mkdir()
    for name, text in files.items():
        (folder / name).write_text(text)
    return folder


def report(label, folder, out, *options):
    cost = measure_command([sys.executable, "-m", "geo_scheduler", "schedule", folder, "--out", out, *options])
    print(f"| {label} | {cost} | {(out / 'map.html').stat().st_size / 1e6:.2f} MB |", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", nargs="?", type=Path)
    parser.add_argument("--seconds", type=float, default=60)
    given = parser.parse_args()
    print("| case | cost | map.html |\n|---|---|---|")
    with tempfile.TemporaryDirectory() as name:
        out = Path(name, "out")
        for teams, until in ((20, "2027-03-31"), (2000, "2027-03-31"), (2000, "2029-02-28")):
            folder = write_idle_case(Path(name, f"{teams}-{until}"), teams, until)
            report(f"{teams} teams until {until}, classic", folder, out, "--method", "classic")
            report(f"{teams} teams until {until}, --seconds 3", folder, out, "--seconds", 3)
        if given.folder:
            report(f"{given.folder.name}, --seconds {given.seconds:g}", given.folder, out, "--seconds", given.seconds)


if __name__ == "__main__":
    main()
