from dataclasses import replace

import numpy as np
import pytest

from geo_scheduler import pipeline
from geo_scheduler.model import Base, InputError, Location, Origin, Place, RoadSettings, Team, Travel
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


def in_town(name, town="Vila"):
    return replace(work(name, 1), travel_minutes=None, location=Location(town=town))


VILA = (Place("Vila", at(5, 0)),)


def test_two_sites_in_one_town_are_some_minutes_apart(survey):
    travel = survey(in_town("A"), in_town("B"), located("C", 5), located("D", 5.02), places=VILA).travel
    assert [travel.between(*leg) for leg in ("AB", "BA", "AC", "CA", "CD", "AA")] == [5, 5, 5, 5, 1, 0]
    assert travel.between("Base", "A") == travel.between("Base", "C")


def test_a_table_or_travel_hours_may_still_say_none(survey):
    table = Travel(("A", "B"), np.zeros((2, 2), np.float32))
    here = [located(name, 5, travel_minutes=0) for name in "CD"]
    travel = survey(in_town("A"), in_town("B"), *here, places=VILA, travel=table).travel
    assert (travel.between("A", "B"), travel.between("C", "D")) == (0, 0)


def test_the_minutes_for_setting_off_go_on_every_drive_by_road(survey):
    works = located("A", 6), located("B", 6), located("C", 9, travel_minutes=50)
    travel = survey(*works, settings={"roads": RoadSettings(trip_minutes=4)}).travel
    assert [travel.between(*leg) for leg in [("Base", "A"), ("A", "B"), ("Base", "C")]] == [14, 0, 50]
