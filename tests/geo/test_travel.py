from dataclasses import replace

import numpy as np
import pytest

from geo_scheduler import pipeline
from geo_scheduler.model import Base, InputError, Location, Origin, Team, Travel
from tests.builders import phase, problem, work
from tests.geo.roads.tiny import TinyMap, at


def on_road(east, north=0):
    return Location(*map(str, at(east, north)), origin=Origin("works.csv", 2))


def located(name, east, north=0, **more):
    return replace(work(name, 1), **{"travel_minutes": None, "location": on_road(east, north)} | more)


@pytest.fixture
def survey(tmp_path):
    """A road 20 km long, with Base at its west end and East at the other."""
    roads = TinyMap(a=(0, 0), b=(20, 0)).way("a b").write(tmp_path / "line.osm")

    def run(*works, **more):
        bases = {"Base": Base("Base", location=on_road(0)), "East": Base("East", location=on_road(20))}
        teams = [Team("T1", "Base"), Team("T2", "Base"), Team("T3", "East")]
        return pipeline.survey(replace(problem(*works, teams=teams, **more), bases=bases), roads=roads)

    return run


def faults(run):
    with pytest.raises(InputError) as caught:
        run()
    return [(fault.column, fault.problem) for fault in caught.value.faults]


def test_the_table_wins_over_travel_hours_which_win_over_the_roads(survey):
    table = Travel(("Base", "A"), np.array([[0, 7], [np.nan, 0]], np.float32))
    works = located("A", 5, travel_minutes=50), located("B", 6, travel_minutes=40), located("C", 5)
    travel = survey(*works, travel=table).travel
    assert [travel.between(*leg) for leg in [("Base", "A"), ("A", "Base"), ("A", "B"), ("A", "C")]] == [7, 50, 90, 0]
    assert 5 < travel.between("Base", "C") < 30


def test_a_work_with_no_base_goes_to_the_nearest_that_has_the_teams(survey):
    joint = replace(located("C", 19, base=""), phases=(replace(phase(4, 2), number=1),))
    works = survey(located("A", 3, base=""), located("B", 18, base=""), joint).problem.works
    assert [one.base for one in works.values()] == ["Base", "East", "Base"]


def test_every_site_that_cannot_be_reached_is_named(survey):
    nowhere = replace(located("B", 0), location=Location())
    found = faults(lambda: survey(located("A", 5, 60), nowhere))
    assert found == [("lat", "A: It lies off the road map."), ("lat", "B has no location.")]


def test_coordinates_alone_never_stand_in_for_roads():
    assert faults(lambda: pipeline.survey(problem(located("A", 5), located("B", 6)))) == [
        ("", "There are no roads to take driving times from.")
    ]
