"""The commands, as a user runs them."""

import csv
import json
import shutil
import subprocess
import sys

import pytest

from geo_scheduler.cli import main
from tests.builders import ELY, ROOT

QUICK = "--iterations", "200"


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(*arguments, status=0):
        with pytest.raises(SystemExit) as ended:
            main(list(map(str, arguments)))
        printed = "".join(capsys.readouterr())
        assert ended.value.code == status, printed
        return printed

    return run


def rows(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def test_the_example_from_init_to_a_replanned_emergency(run, tmp_path):
    run("init", "ex")
    printed = run("schedule", "ex", "--out", "out", *QUICK, "--crew-files")
    assert "optimise" in printed
    assert "classic" in printed
    out = tmp_path / "out"
    names = (
        "schedule.csv travel.csv summary.json map.html plan.csv capacity.csv sites.csv proximity.csv regions.geojson"
    )
    assert {*names.split(), "routes.gpkg"} <= {file.name for file in out.iterdir()}
    summary, stops = json.loads((out / "summary.json").read_text("utf-8")), rows(out / "schedule.csv")
    assert (summary["method"], summary["beside"]["method"], summary["broken_rules"]) == ("optimise", "classic", [])
    assert list(stops[0])[:8] == ["date", "team", "kind", "work", "phase", "start", "end", "hours"]
    assert "No rule is broken" in run("check", "ex", "out/schedule.csv")

    assert "Already late" in run("materials", "ex", "out/schedule.csv", "--out", "out")
    assert "Outages" in run("risk", "ex", "out/schedule.csv", "--runs", 50, "--out", "out")
    assert rows(out / "orders.csv")
    assert {row["kind"] for row in rows(out / "risk.csv")} == {"deadline", "outage"}

    call = (
        "emergency",
        "ex",
        "out/schedule.csv",
        "--place",
        "Coquimbo",
        "--hours",
        2,
        "--when",
        f"{stops[0]['date']} 10:00",
    )
    assert "--accept" in run(*call)
    run(*call, "--accept", 1, "--out", "after", "--seconds", 1)
    assert any(row["work"].startswith("EM-") for row in rows(tmp_path / "after" / "changes.csv"))
    run("check", "after/input", "after/schedule.csv")


def test_replanning_for_rain_and_a_sick_team(run, tmp_path):
    previous = "--previous", ROOT / "tests" / "printed" / "best_known_schedule.csv", "--from", "2001-01-29"
    run(
        "schedule",
        ELY,
        *previous,
        "--rain",
        "2001-01-30",
        "--absent",
        "2=2001-02-05:2001-02-06",
        "--out",
        "out",
        *QUICK,
    )
    busy = {(row["date"], row["team"]) for row in rows(tmp_path / "out" / "schedule.csv")}
    assert not busy & {("2001-01-30", "1"), ("2001-01-30", "3"), ("2001-02-05", "2"), ("2001-02-06", "2")}
    assert len(rows(tmp_path / "out" / "input" / "absences.csv")) == 4
    run("check", "out/input", "out/schedule.csv")


def test_classic_says_that_it_overloads_days_and_check_exits_1(run):
    assert "Rule 9. Team 3, on 2001-01-02: its load is 26.6 h" in run(
        "schedule", ELY, "--method", "classic", "--out", "out"
    )
    assert "Rule 9" in run("check", ELY, "out/schedule.csv", status=1)


def test_plan_names_the_peak(run, tmp_path):
    assert "2001-02, Base: 93.5 h must be found." in run("plan", ELY, "--out", "out")
    assert list(rows(tmp_path / "out" / "plan.csv")[0].values()) == ["2001-01", "MC601", "23", "Base"]


def test_what_if_sets_each_change_beside_the_present(run):
    printed = run("what-if", ELY, "--teams", "Base=1", "--rule", "critical-ratio", "--seconds", 0.2)
    assert printed.split("To find in peak months (h)")[1].split()[:3] == ["93.5", "93.5", "0.0"]


def test_bad_input_lists_every_fault_and_writes_nothing(run, tmp_path):
    shutil.copytree(ELY, tmp_path / "bad")
    with (tmp_path / "bad" / "phases.csv").open("a") as file:
        file.write("[red]Nope,1,5,1,,\nPT1,3,-2,1,,\n")
    printed = run("schedule", "bad", "--out", "out", status=2)
    assert "phases.csv, row 66, column work" in printed
    assert "[red]Nope" in printed
    assert "phases.csv, row 67, column hours" in printed
    assert not (tmp_path / "out").exists()
    assert "nowhere" in run("plan", "nowhere", "--out", "out", status=2)


def test_init_and_template_never_replace_a_file(run, tmp_path):
    run("init", "ex", "--example", "ely-2002")
    (tmp_path / "ex" / "works.csv").write_text("mine")
    run("init", "ex", status=2)
    run("template", "--out", "ex/works.csv", status=2)
    assert (tmp_path / "ex" / "works.csv").read_text() == "mine"


@pytest.mark.parametrize("command", ["schedule", "regions"])
def test_results_never_go_among_the_input_tables(run, command):
    run("init", "ex", "--example", "ely-2002")
    assert "the input folder itself" in run(command, "ex", "--out", "ex/../ex", status=2)


def test_a_workbook_and_a_workspace_serve_as_input(run, tmp_path):
    run("export", ELY, "--out", "ely.xlsx")
    run("backup", "ely.xlsx", "--out", "copy.sqlite")
    for source, out in ((ELY, "a"), ("ely.xlsx", "b"), ("copy.sqlite", "c")):
        run("plan", source, "--out", out)
    assert rows(tmp_path / "a" / "plan.csv") == rows(tmp_path / "b" / "plan.csv") == rows(tmp_path / "c" / "plan.csv")


def test_locate_matrix_and_regions(run, tmp_path):
    roads = "--roads", ROOT / "maps" / "coquimbo.osm.pbf"
    (tmp_path / "sites.csv").write_text("site,town,lat,lon\nA,La Serena,,\nB,coquimbo,,\nSea,,-29.5,-72.5\n")
    run("locate", "sites.csv", *roads, "--out", "found.csv")
    assert [row["precision"] for row in rows(tmp_path / "found.csv")] == ["town", "town", "coordinates"]
    assert "Sea: It lies off the road map" in run(
        "matrix", "sites.csv", *roads, "--profile", "car", "--out", "travel.csv"
    )
    from_a = rows(tmp_path / "travel.csv")[0]
    assert (5 < float(from_a["B"]) < 40, from_a["Sea"]) == (True, "")

    run("init", "ex")
    run("regions", "ex", "--count", 5, "--out", "first")
    assert len(rows(tmp_path / "first" / "proximity.csv")) == 5
    run("regions", "ex", "--previous", "first", "--out", "second")
    assert rows(tmp_path / "second" / "sites.csv") == rows(tmp_path / "first" / "sites.csv")


def test_locate_gives_the_coordinates_of_each_place_that_an_address_may_be(run, tmp_path):
    roads = ROOT / "tests" / "geo" / "geocoding" / "vale_sereno.osm"
    (tmp_path / "sites.csv").write_text('site,address,town\nA,"Passo Fundo, interior",Vale Sereno\n')
    printed = run("locate", "sites.csv", "--roads", roads, "--out", "found.csv")
    assert "[-29." in printed and "[-29." in rows(tmp_path / "found.csv")[0]["note"]


def test_help_imports_nothing_heavy():
    code = "import sys, geo_scheduler.cli; print(sorted({'numpy', 'pandas', 'streamlit', 'numba'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, cwd=ROOT).stdout == "[]\n"
