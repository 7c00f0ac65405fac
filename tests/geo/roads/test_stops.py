"""The road from which a site is served."""

from pathlib import Path

import pytest
from pytest import approx

from geo_scheduler import pipeline
from geo_scheduler.geo.geocoding import locate
from geo_scheduler.geo.roads import open_roads, roads_serving
from geo_scheduler.model import Location, RoadSettings, Tables, points_of
from geo_scheduler.tables import build_problem
from tests.geo.roads.tiny import TinyMap, at

CAR = RoadSettings(profile="car")


def test_a_house_beside_a_motorway_is_reached_along_its_street():
    file = Path(__file__).with_name("beside_a_motorway.osm")
    sites = {"Base": Location("-29.6993", "-51.51"), "House": Location(address="Rua Lateral, 100", town="Vale Sereno")}
    points = list(points_of(locate(sites, road_file=file)).values())
    minutes = open_roads(file, RoadSettings(), points).minutes(points)
    assert [minutes[0, 1], minutes[1, 0]] == approx([1.6, 1.6], abs=0.15)


def side_by_side(gap, **tags):
    """A street, and another road that runs beside it and meets it only 10 km away."""
    tiny = TinyMap(a=(0, 0), b=(10, 0), c=(10, gap), d=(0, gap)).way("a b", name="Rua Sete de Setembro").way("b c")
    return tiny.way("c d", oneway="no", name="Rua dos Fundos", **tags)


@pytest.mark.parametrize(
    ("tags", "gap", "is_served"),
    [
        ({"highway": "motorway"}, 0.2, True),
        ({"highway": "motorway_link"}, 0.2, True),
        ({"highway": "trunk", "motorroad": "yes"}, 0.2, True),
        ({"bridge": "viaduct"}, 0.08, True),
        ({"highway": "motorway"}, 0.5, False),
        ({"bridge": "no"}, 0.08, False),
    ],
    ids=str,
)
def test_a_street_that_serves_a_site_wins_over_a_motorway_or_a_flyover(tmp_path, tags, gap, is_served):
    minutes = side_by_side(gap, **tags).open(tmp_path).minutes([at(0, 0)], [at(1, gap)]).item()
    assert minutes == approx(1.5, abs=0.01) if is_served else minutes > 15


def with_a_house(tmp_path):
    tiny = side_by_side(0.06).node("h", (1, 0.05), addr__street="Rua Sete de Setembro", addr__housenumber="10")
    return tiny.write(tmp_path / "m.osm")


@pytest.mark.parametrize(
    ("cells", "is_in_front"),
    [
        ({"address": "R. 7 de Setembro, 10"}, True),
        ({"address": "Padaria Sol, Rua Sete de Setembro nº 10 Centro", "lat": "{}, {}".format(*at(1, 0.05))}, True),
        ({"address": "Rua dos Fundos, 3", "lat": "{}, {}".format(*at(1, 0.01))}, False),
        ({"address": "Rua Sete de Abril, 10", "lat": "{}, {}".format(*at(1, 0.05))}, False),
    ],
)
def test_the_street_in_the_address_wins_over_a_nearer_one(tmp_path, cells, is_in_front):
    file = with_a_house(tmp_path)
    found = locate({"Base": Location(*map(str, at(0, 0))), "A": Location(**cells)}, road_file=file)
    roads, leg = roads_serving(file, CAR, found), (found["Base"].point, found["A"].point)
    assert (roads.minutes(leg)[0, 1] == approx(1.5, abs=0.01)) == is_in_front
    assert roads.lines([leg])[0][-1] == approx(at(1, 0 if is_in_front else 0.06), abs=1e-6)


def test_a_schedule_drives_there_too_and_the_site_stays_at_its_house(tmp_path):
    tables = Tables(settings={"roads": {"file": str(with_a_house(tmp_path)), "profile": "car"}})
    tables = tables.with_rows("bases", [{"base": "B", "lat": str(at(0, 0).lat), "lon": str(at(0, 0).lon)}])
    tables = tables.with_rows("works", [{"work": "W", "address": "Rua Sete de Setembro 10"}])
    known = pipeline.survey(build_problem(tables, sites_only=True))
    assert (known.travel.round_trip("B", "W"), known.positions["W"].point) == (4, at(1, 0.05))
