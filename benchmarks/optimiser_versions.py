"""Set this checkout's optimiser beside another's: the time to compile, the iterations a second, and the schedules.

    git worktree add ../before COMMIT
    python benchmarks/optimiser_versions.py ../before [--iterations 5000] [--public-numba] [CASE ...]

Both start with an empty cache, and run each case with the same seed and count of iterations. They run at the same time
on the same core, so that whatever else slows the machine slows both, and are timed in CPU seconds. The cases are the
thesis's and some invented ones, and any folders given. The exit status is 1 if a schedule differs. Needs Linux.
"""

import argparse
import gc
import multiprocessing
import os
import sys
import tempfile
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack
from dataclasses import replace
from datetime import timedelta
from pathlib import Path
from statistics import geometric_mean, median
from typing import Any

from make_case import Recipe, make_case
from measure import Cost, confine_to_cores, measure_here

ROOT = Path(__file__).parent.parent
THESIS = Path("data", "ely-2002")  # each checkout reads its own, which may have settings that the other lacks
RECIPES = {
    "utility": Recipe(),
    "everything": Recipe(lunch=True, skills=True, windows=True, absences=True),
    "short": Recipe(profile="short", weeks=1),
    "three-bases": Recipe(bases=3, teams=4, weeks=4),
}
ROUNDS = 5  # of each case; the median counts
FIRST_ITERATIONS = 1000  # for the schedule that is then replanned
DAYS_LOST = (1, 2)  # by the first team, in replanning


def use_checkout(checkout: Path, cache: Path, public_numba: bool) -> None:
    """Prepare a worker. The package is imported only after this, and so comes from the checkout."""
    sys.path.insert(0, str(checkout))
    os.chdir(checkout)
    sys.dont_write_bytecode = True
    os.environ["NUMBA_CACHE_DIR"] = str(cache)
    os.cpu_count = lambda: 1  # one thread each, or the two would not get equal shares of the core
    if public_numba:
        sys.modules["geo_scheduler.scheduling.optimise.compiling.references"] = None  # importing it now fails


def search(folder: Path, iterations: int, replanning: bool) -> Cost:
    """Run in a worker. The result is the schedule as text, since the two versions' classes may differ."""
    from geo_scheduler import pipeline
    from geo_scheduler.scheduling.optimise import optimise
    from geo_scheduler.tables import build_problem, read_tables

    problem = build_problem(read_tables(folder))
    previous = None
    if replanning:
        previous = optimise(pipeline.prepare(problem), iterations=FIRST_ITERATIONS)
        team = next(iter(problem.teams.values()))
        lost = {problem.settings.start + timedelta(days) for days in DAYS_LOST}
        problem = replace(problem, teams={**problem.teams, team.name: replace(team, absent=team.absent | lost)})
    case = pipeline.prepare(problem)
    gc.freeze()  # or a collection of all that compiling left behind may fall within the time
    cost = measure_here(optimise, case, iterations=iterations, previous=previous)
    pieces = [(piece.work, piece.phase, piece.day, piece.teams, piece.start, piece.end) for piece in cost.result.pieces]
    holds = [(hold.team, hold.day, hold.minutes) for hold in cost.result.holds]
    return cost._replace(result=repr((pieces, holds)))


def on_both(workers: Sequence[ProcessPoolExecutor], function: Callable[..., Cost], *arguments: Any) -> list[Cost]:
    futures = [worker.submit(function, *arguments) for worker in workers]
    return [future.result() for future in futures]


def compare(workers: Sequence[ProcessPoolExecutor], folders: Sequence[Path], iterations: int) -> bool:
    """Print the comparison, and return whether all the schedules are the same."""
    ours, theirs = on_both(workers, search, THESIS, 1, False)
    times = f"{ours.cpu_seconds:.1f} CPU s against {theirs.cpu_seconds:.1f}"
    print(f"compiling: {times}, x{ours.cpu_seconds / theirs.cpu_seconds:.2f}", flush=True)
    speeds = []
    all_same = True
    for folder in folders:
        rounds = [on_both(workers, search, folder, iterations, False) for _ in range(ROUNDS)]
        ratios = [theirs.cpu_seconds / ours.cpu_seconds for ours, theirs in rounds]
        speeds.append(median(ratios))
        # Replanning may end long before its count, so it is compared but not timed.
        rounds.append(on_both(workers, search, folder, iterations, True))
        same = all(ours.result == theirs.result for ours, theirs in rounds)
        all_same &= same
        print(
            f"{folder.name}: {'the same' if same else 'DIFFERENT'} schedules, afresh and replanned; "
            f"iterations a second x{speeds[-1]:.3f} (rounds from {min(ratios):.3f} to {max(ratios):.3f})",
            flush=True,
        )
    print(f"iterations a second: x{geometric_mean(speeds):.3f}, from {min(speeds):.3f} to {max(speeds):.3f}")
    return all_same


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("other", type=Path, help="another checkout of this repository")
    parser.add_argument("cases", type=Path, nargs="*", metavar="CASE")
    parser.add_argument("--iterations", type=int, default=5000)
    parser.add_argument("--public-numba", action="store_true", help="deny this checkout its shortcuts into Numba")
    arguments = parser.parse_intermixed_args()
    if not (arguments.other / "geo_scheduler").is_dir():
        parser.error(f"{arguments.other} is not a checkout of this repository")

    confine_to_cores(1)
    with ExitStack() as stack:
        scratch = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        for name, recipe in RECIPES.items():
            make_case(scratch / name, recipe)
        setups = [
            (ROOT, scratch / "ours", arguments.public_numba),
            (arguments.other.resolve(), scratch / "theirs", False),
        ]
        context = multiprocessing.get_context("spawn")
        workers = [stack.enter_context(ProcessPoolExecutor(1, context, use_checkout, setup)) for setup in setups]
        folders = [THESIS, *(scratch / name for name in RECIPES), *map(Path.resolve, arguments.cases)]
        return 0 if compare(workers, folders, arguments.iterations) else 1


if __name__ == "__main__":
    sys.exit(main())
