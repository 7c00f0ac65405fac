"""Each format of public instance, on a tiny invented example, and the suite that runs them."""

import importlib.util
import sys

import pytest

from geo_scheduler import pipeline
from geo_scheduler.model import Window
from geo_scheduler.scheduling.optimise import warm_up
from geo_scheduler.tables import build_problem, read_tables
from tests.benchmarks.scripts import run_script

# The depot and two sites make a triangle with sides of 30, 40 and 50.
SOLOMON = """TINY
VEHICLE
NUMBER     CAPACITY
  2         200
CUSTOMER
CUST NO.  XCOORD.  YCOORD.  DEMAND  READY TIME  DUE DATE  SERVICE TIME
    0       0        0        0        0         300        0
    1      30        0       10       60          90       10
    2      30       40       10        0         200       20
"""
VRPLIB = """NAME: tiny
NODE_COORD_SECTION
1 0 0
2 30 0
3 30 40
SERVICE_TIME_SECTION
1 0
2 10
3 20
TIME_WINDOW_SECTION
1 0 300
2 60 90
3 0 200
VEHICLES_ALLOWED_CLIENTS_SECTION
1 2 3
2 3
EOF
"""
AMPL = """param T:= 300;
param kn:= 2;
set P := (2,3);
param s_id: 1 :=
0 0
1 10
2 20
3 20;
param e_id: 1 :=
0 0
1 60
2 0
3 0;
param l_id: 1 :=
0 300
1 90
2 200
3 200;
param t_ij: 0 1 2 3 :=
0 999 30 50 50
1 30 999 40 40
2 50 40 999 0
3 50 40 0 999;
"""
needs_linux = pytest.mark.skipif(sys.platform != "linux", reason="the suite chooses its cores")


@pytest.mark.parametrize(
    ("name", "text", "teams_needed", "teams_able"),
    [("a.txt", SOLOMON, [1, 1], [2, 2]), ("a.vrp", VRPLIB, [1, 1], [1, 2]), ("a.dat", AMPL, [1, 2], [2, 2])],
    ids=["solomon", "vrplib", "ampl"],
)
def test_an_instance_keeps_its_times_windows_and_teams(tmp_path, name, text, teams_needed, teams_able):
    (tmp_path / name).write_text(text)
    run_script("public_case.py", tmp_path / name, tmp_path / "case")
    case = pipeline.prepare(build_problem(read_tables(tmp_path / "case")))
    works = case.problem.works.values()
    phases = [work.phases[0] for work in works]
    assert [(phase.on_site, phase.shift) for phase in phases] == [(10, Window(60, 90)), (20, Window(0, 200))]
    assert [phase.teams for phase in phases] == teams_needed
    assert [len(case.problem.teams_for(work)) for work in works] == teams_able
    assert case.travel.among(["Base", "W1", "W2"]).tolist() == [[0, 30, 50], [30, 0, 40], [50, 40, 0]]
    assert case.problem.settings.calendar.longest == 300


@needs_linux
def test_the_suite_gives_ratios_to_its_peers_and_fails_on_work_left_out(tmp_path):
    (tmp_path / "fine.vrp").write_text(VRPLIB)
    (tmp_path / "too-short-a-day.dat").write_text(AMPL.replace("T:= 300", "T:= 110"))
    (tmp_path / "earlier.csv").write_text("instance,released\nfine,150\n")
    warm_up()
    ran = run_script(
        "optimiser.py", "public", "--public", tmp_path, "--reference", tmp_path / "earlier.csv", "--seconds", 0.2
    )
    assert "optimise: score 120 min" in ran.stdout
    assert "public, reference: mean 0.8000" in ran.stdout
    if importlib.util.find_spec("pyvrp"):
        assert "public, PyVRP: mean 1.0000" in ran.stdout
    assert "work left out: 1" in ran.stdout
    assert ran.returncode == 1
