"""The optimiser's suite: the thesis's case, invented cases and public instances, each beside its peers.

    python benchmarks/optimiser.py [--public FOLDER [--reference FILE.csv]] [--cores 1] [--seeds 3] [NAME ...]

NAME is one of the cases below, or of the instances in FOLDER; with none, all of them run. The product's own checker
judges every schedule, the peers' too. The peers are `classic`, a schedule known beforehand and, where it can state the
case, PyVRP with the same time on the same cores. The exit status is 1 if a schedule of ours breaks a rule, is late or
leaves work out. Needs Linux.
"""

import argparse
import csv
import importlib.util
import sys
import tempfile
from collections import defaultdict
from dataclasses import replace
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

from make_case import Recipe, make_case
from measure import confine_to_cores
from optimiser_runs import Verdict, judge_file, run_classic, run_optimiser, run_pyvrp
from public_case import READERS, public_case

ROOT = Path(__file__).parent.parent
THESIS = ROOT / "data" / "ely-2002"
THESIS_BEST_KNOWN = ROOT / "tests" / "printed" / "best_known_schedule.csv"
THESIS_SECONDS = 45
PUBLIC_SECONDS = 15


class Invented(NamedTuple):
    recipe: Recipe
    seconds: float


INVENTED = {
    "utility": Invented(Recipe(), 20),
    "later": Invented(Recipe(later=61), 20),
    "lunch": Invented(Recipe(lunch=True), 20),
    "everything": Invented(Recipe(lunch=True, skills=True, windows=True, absences=True), 20),
    "short": Invented(Recipe(profile="short", weeks=1), 30),
    "ten-bases": Invented(Recipe(lunch=True, bases=10, teams=10), 60),
    "thirty-teams": Invented(Recipe(teams=30), 120),
    "links": Invented(Recipe(lunch=True, links=True), 20),
    "links-fifty": Invented(Recipe(lunch=True, links=True, bases=5, teams=10), 60),
}


class Suite:
    """Runs cases, prints each run, and keeps the ratios for a summary."""

    def __init__(self, cores: int, seconds: float | None) -> None:
        self.cores = cores
        self.seconds = seconds
        self.has_pyvrp = importlib.util.find_spec("pyvrp") is not None
        self.ratios: dict[tuple[str, str], list[float]] = defaultdict(list)  # by group of cases and peer
        self.faulty = 0

    def run(self, group: str, title: str, folder: Path, seconds: float, seed: int, peers: dict[str, Verdict]) -> None:
        seconds = seconds if self.seconds is None else self.seconds
        print(f"{title}, seed {seed}, {seconds:g} s", flush=True)
        cost = run_optimiser(folder, seconds, seed)
        ours = cost.result
        self.faulty += not ours.is_clean
        print(f"  optimise: {_in_words(ours)}; {cost}")
        for name, theirs in peers.items():
            self._compare(group, name, ours, theirs)
        if self.has_pyvrp and (peer := run_pyvrp(folder, seconds, seed, self.cores)):
            self._compare(group, "PyVRP", ours, peer.result, f"; {peer}")

    def _compare(self, group: str, name: str, ours: Verdict, theirs: Verdict, cost: str = "") -> None:
        """A schedule that does less drives less, so only clean ones get a ratio."""
        ratio = ""
        if ours.is_clean and theirs.is_clean and theirs.score:
            self.ratios[group, name].append(ours.score / theirs.score)
            ratio = f"; ours x{ours.score / theirs.score:.4f}"
        print(f"  {name}: {_in_words(theirs)}{cost}{ratio}", flush=True)

    def summarise(self) -> None:
        print(f"\nOur score over each peer's, where both are valid and complete; cores: {self.cores}")
        for (group, name), ratios in self.ratios.items():
            spread = f"{min(ratios):.4f} to {max(ratios):.4f}"
            print(f"  {group}, {name}: mean {fmean(ratios):.4f}, from {spread}; runs: {len(ratios)}")
        print(f"Runs of ours with a rule broken, a work late or work left out: {self.faulty}")
        if not self.has_pyvrp:
            print('PyVRP was left out. To have it: pip install ".[benchmarks]"')


def _in_words(verdict: Verdict) -> str:
    return (
        f"score {verdict.score} min = {verdict.score / 60:.1f} h (overtime {verdict.overtime / 60:.1f} h), "
        f"{verdict.broken} broken, {verdict.late} late, {verdict.dates_missed} dates missed, "
        f"{verdict.unscheduled_hours:g} h left out"
    )


def run_thesis(suite: Suite, seeds: range) -> None:
    peers = {"best known": judge_file(THESIS, THESIS_BEST_KNOWN), "classic": run_classic(THESIS)}
    for seed in seeds:
        suite.run("thesis", "thesis", THESIS, THESIS_SECONDS, seed, peers)


def run_invented(suite: Suite, name: str, seeds: range, folder: Path) -> None:
    """Each seed makes its own case."""
    recipe, seconds = INVENTED[name]
    for seed in seeds:
        size = make_case(folder, replace(recipe, seed=seed))
        peers = {"witness": judge_file(folder, folder / "witness.csv"), "classic": run_classic(folder)}
        suite.run(name, f"{name} ({size})", folder, seconds, seed, peers)


def run_public(suite: Suite, instance: Path, reference: dict[str, int], folder: Path) -> None:
    """The instances are many, so each runs once."""
    public_case(instance, folder)
    peers = {}
    if instance.stem in reference:
        peers["reference"] = Verdict(reference[instance.stem], 0, 0, 0, 0, 0)
    suite.run("public", instance.stem, folder, PUBLIC_SECONDS, 1, peers)


def read_reference(path: Path) -> dict[str, int]:
    with path.open(encoding="utf-8", newline="") as file:
        return {row["instance"]: int(row["released"]) for row in csv.DictReader(file)}


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__,
        epilog=f"cases: thesis, {', '.join(INVENTED)}; public stands for all the instances",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("names", nargs="*", metavar="NAME")
    parser.add_argument("--public", type=Path, metavar="FOLDER", help="instances that public_case.py can read")
    parser.add_argument("--reference", type=Path, help="earlier minutes of driving, in columns instance and released")
    parser.add_argument("--cores", type=int, default=1)
    parser.add_argument("--seeds", type=int, default=3, help="runs of the thesis's case and of each invented one")
    parser.add_argument("--seconds", type=float, help="replaces every case's own time")
    arguments = parser.parse_args()

    files = sorted(arguments.public.glob("*")) if arguments.public else []
    instances = {file.stem: file for file in files if file.suffix in READERS}
    if (arguments.public or "public" in arguments.names) and not instances:
        parser.error("--public must be a folder with instances in it")
    names = arguments.names or ["thesis", *INVENTED, "public"]
    if unknown := set(names) - {"thesis", "public", *INVENTED, *instances}:
        parser.error(f"no case is called {', '.join(sorted(unknown))}")
    reference = read_reference(arguments.reference) if arguments.reference else {}
    seeds = range(1, arguments.seeds + 1)

    confine_to_cores(arguments.cores)
    suite = Suite(arguments.cores, arguments.seconds)
    with tempfile.TemporaryDirectory() as scratch:
        if "thesis" in names:
            run_thesis(suite, seeds)
        for name in INVENTED:
            if name in names:
                run_invented(suite, name, seeds, Path(scratch, name))
        for name, instance in instances.items():
            if name in names or "public" in names:
                run_public(suite, instance, reference, Path(scratch, "public", name))
    suite.summarise()
    return 1 if suite.faulty else 0


if __name__ == "__main__":
    sys.exit(main())
