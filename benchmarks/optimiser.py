"""Schedule case folders from the command line, and set each result beside its peers.

    python benchmarks/optimiser.py --checker CHECKER.py --seconds 20 CASE [CASE ...]

The nth case runs with seed n. The checker is a script that takes a case and a schedule, and prints its
figures as JSON. The peers are `classic`, the case's own `witness.csv` or `best_known_schedule.csv`, and,
with --pyvrp, PyVRP given the same time.
"""

import argparse
import csv
import json
import shutil
import subprocess
import sys
import tempfile
from datetime import date, timedelta
from pathlib import Path

from measure import measure_command

PROOFS = ("witness.csv", "best_known_schedule.csv")


def judged(checker, case, schedule):
    printed = subprocess.run([sys.executable, checker, case, schedule], capture_output=True, text=True, check=False)
    return json.loads(printed.stdout)


def scheduled(checker, case, out, *flags):
    cost = measure_command([shutil.which("geo-scheduler"), "schedule", case, "--out", out, *flags])
    return judged(checker, case, out / "schedule.csv"), cost


def postponed(case, days, target):
    """Copy a case with every deadline some days later."""
    shutil.copytree(case, target)
    with (case / "works.csv").open(encoding="utf-8", newline="") as file:
        works = list(csv.DictReader(file))
    with (target / "works.csv").open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(works[0]))
        writer.writeheader()
        writer.writerows(work | {"deadline": date.fromisoformat(work["deadline"]) + timedelta(days)} for work in works)
    return target


def summary(figures):
    return (
        f"score {figures['score']} (overtime {figures['overtime_hours']}), {figures['work_hours']} h of work, "
        f"{len(figures['broken'])} broken, {len(figures['late'])} late, {len(figures['fixed_missed'])} dates missed, "
        f"lead time {figures['mean_lead_days']} days"
    )


def compare(args, case, seed, scratch):
    print(f"{case.name}, seed {seed}")
    if args.later:
        case = postponed(case, args.later, scratch / "case")
    ours, cost = scheduled(args.checker, case, scratch / "optimise", "--seconds", args.seconds, "--seed", seed)
    print(f"  optimise: {summary(ours)}; {cost}")
    peers = {name: judged(args.checker, case, case / name) for name in PROOFS if (case / name).exists()}
    peers["classic"] = scheduled(args.checker, case, scratch / "classic", "--method", "classic")[0]
    for name, peer in peers.items():
        ratios = (f"{key} x{ours[key] / max(0.1, peer[key]):.3f}" for key in ("score", "work_hours"))
        print(f"  {name}: {summary(peer)}; ours: {', '.join(ratios)}")
    if args.pyvrp:
        script = Path(__file__).with_name("optimiser_pyvrp.py")
        hours = float(measure_command([sys.executable, script, case, args.seconds, seed]).result)
        print(f"  PyVRP: {hours:.1f} h of driving; ours: x{ours['travel_hours'] / round(hours, 1):.3f}")
    sys.stdout.flush()


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("cases", type=Path, nargs="+")
    parser.add_argument("--checker", type=Path, required=True)
    parser.add_argument("--seconds", type=float, default=30)
    parser.add_argument("--later", type=int, default=0, help="put every deadline this many days later")
    parser.add_argument("--pyvrp", action="store_true", help="only for short one-team jobs at one base")
    args = parser.parse_args()
    for seed, case in enumerate(args.cases, 1):
        with tempfile.TemporaryDirectory() as scratch:
            compare(args, case, seed, Path(scratch))


if __name__ == "__main__":
    main()
