"""Links typed into CSV files, through the `schedule` command."""

import csv

import pytest

from geo_scheduler import pipeline
from geo_scheduler.cli import main
from geo_scheduler.model import InputError
from tests.builders import ROOT
from tests.tables.forms import folder, places, problem_of

DEPOT = {
    "bases": "base\nYard\n",
    "teams": "team,base\nRed,Yard\n",
    "phases": None,
    "settings": "start = 2027-06-07\nschedule_until = 2027-06-30\n[calendar]\nday_hours = 8\novertime_hours = 1\n",
}


def scheduled(tmp_path, works):
    """Return the days of each work's phases."""
    given = folder(tmp_path / "in", **DEPOT, works=works)
    with pytest.raises(SystemExit) as ended:
        main(["schedule", str(given), "--out", str(tmp_path / "out"), "--iterations", "100"])
    assert ended.value.code == 0
    with (tmp_path / "out" / "schedule.csv").open(encoding="utf-8", newline="") as file:
        stops = [row for row in csv.DictReader(file) if row["kind"] == "work"]
    return [(row["work"], row["phase"], row["date"]) for row in stops]


def test_a_deadline_pulls_forward_the_work_that_it_waits_for(tmp_path):
    works = "work,deadline,hours,travel_hours,after\nLine,2027-06-08,7,0.5,Prune\nPrune,2027-09-30,7,0.5,\n"
    assert scheduled(tmp_path, works) == [("Prune", "1", "2027-06-07"), ("Line", "1", "2027-06-08")]


@pytest.mark.parametrize("heading", ["wait_days", "lag_days"])
def test_concrete_cures_between_two_phases(tmp_path, heading):
    works = f"work,deadline,travel_hours,phase,hours,{heading}\nPole,2027-06-14,0.5,1,2,\nPole,,,2,2,7\n"
    assert scheduled(tmp_path, works) == [("Pole", "1", "2027-06-07"), ("Pole", "2", "2027-06-14")]


def on_the_roads(tmp_path, *towns):
    files = DEPOT | {
        "bases": "base,town\nYard,La Serena\n",
        "works": "work,deadline,town\nMove,2027-06-30,La Serena\n",
        "phases": "work,phase,hours,town\n" + "".join(f"Move,{n},2,{town}\n" for n, town in enumerate(towns, 1)),
    }
    return pipeline.survey(problem_of(folder(tmp_path, **files)), roads=ROOT / "maps" / "coquimbo.osm.pbf")


def test_a_phases_own_site_is_located_timed_and_given_a_region(tmp_path):
    found = on_the_roads(tmp_path, "", "Coquimbo", "Coquimbo")
    assert found.problem.works["Move"].sites == ("Move", "Move/2")
    assert found.positions["Move/2"].point.lon < -71.3 < found.positions["Move"].point.lon
    assert found.travel.round_trip("Yard", "Move") == 10  # each is known only by its town
    assert found.travel.round_trip("Yard", "Move/2") == found.travel.round_trip("Move", "Move/2") > 20
    assert "Move/2" in found.regions.of_site


def test_a_phases_site_that_is_not_found_names_its_row(tmp_path):
    with pytest.raises(InputError) as caught:
        on_the_roads(tmp_path, "", "Atlantis")
    assert places(caught.value.faults) == [("phases.csv", 3, "town")]


def test_without_roads_a_phases_site_takes_the_tables_times_or_else_its_works_with_a_note(tmp_path):
    files = DEPOT | {
        "works": "work,deadline,town\nMove,2027-06-30,Here\n",
        "phases": "work,phase,hours,town\nMove,1,2,\nMove,2,2,There\nMove,3,2,Yonder\n",
        "travel": "site,Yard,Move,Move/2\nYard,0,10,40\nMove,10,0,35\nMove/2,40,35,0\n",
    }
    found = pipeline.survey(problem_of(folder(tmp_path, **files)))
    assert [found.travel.round_trip("Yard", site) for site in ("Move", "Move/2", "Move/3")] == [20, 80, 20]
    assert any("where its work is: Move/3." in note for note in found.problem.notes)
