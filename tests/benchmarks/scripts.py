"""Running the scripts of benchmarks/, as a user would."""

import os
import subprocess
import sys

from geo_scheduler import pipeline
from geo_scheduler.tables import build_problem, read_schedule, read_tables
from tests.builders import ROOT


def run_script(name, *arguments):
    command = [sys.executable, ROOT / "benchmarks" / name, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, env=os.environ | {"PYTHONPATH": str(ROOT)})


def invented_case(folder, *options):
    """Return a case of make_case.py's, and the checker's review of its witness."""
    made = run_script("make_case.py", folder, *options)
    assert made.returncode == 0, made.stderr
    judged = pipeline.judge(build_problem(read_tables(folder)), read_schedule(folder / "witness.csv"))
    return judged.case, judged.review
