"""The OSRM client, against a local server on which a drive takes a minute for each thousandth of a degree east."""

import json
import re

import numpy as np
import pytest
from pytest import approx

from geo_scheduler.geo.roads import open_roads, osrm
from geo_scheduler.model import InputError, Point, RoadSettings
from tests.geo.roads.tiny import TinyMap

ISLAND, FIELD, ABROAD = Point(-30.0, -52.0), Point(-30.05, -51.0), Point(-31.0, -51.0)


def east(steps):
    return Point(-30.0, round(-51 + steps / 1000, 6))


def answer(asked, most_cells=10_000):
    service, places = re.match(r"/(\w+)/v1/driving/([^?]+)", asked).groups()
    places = [tuple(map(float, pair.split(","))) for pair in places.split(";")]
    stops = [{"distance": abs(lat + 30) * 111_000} for _, lat in places]

    def seconds(a, b):
        return None if (places[a][0] == -52) != (places[b][0] == -52) else abs(places[a][0] - places[b][0]) * 60_000

    if service == "route":
        if seconds(0, 1) is None:
            return 400, json.dumps({"code": "NoRoute"})
        line = [[lon, -30] for lon in np.linspace(places[0][0], places[1][0], round(seconds(0, 1) / 60) + 1).round(6)]
        legs = [{"annotation": {"duration": [55] * (len(line) - 1)}}]
        route = {"geometry": {"coordinates": line}, "duration": seconds(0, 1), "legs": legs}
        return 200, json.dumps({"code": "Ok", "routes": [route], "waypoints": stops})
    rows, columns = (
        list(map(int, re.search(rf"{side}=([\d;]+)", asked)[1].split(";"))) for side in ("sources", "destinations")
    )
    if len(rows) * len(columns) > most_cells:
        return 400, json.dumps({"code": "TooBig", "message": "Too many table coordinates"})
    durations = [[seconds(a, b) for b in columns] for a in rows]
    ends = {"sources": [stops[n] for n in rows], "destinations": [stops[n] for n in columns]}
    return 200, json.dumps({"code": "Ok", "durations": durations, **ends})


@pytest.fixture
def connect(server):
    server.answer = answer
    return lambda source=None, **settings: open_roads(source, RoadSettings(osrm_url=server.url + "/", **settings), ())


@pytest.mark.parametrize(("most_cells", "requests"), [(10_000, 4), (2500, 10)])
def test_a_large_table_is_asked_in_parts_that_the_server_allows(connect, server, most_cells, requests):
    server.answer = lambda asked: answer(asked, most_cells)
    steps = np.arange(130)
    assert connect().minutes([east(n) for n in steps]) == approx(abs(steps[:, None] - steps), abs=1e-3)
    assert len(server.asked) == requests


def test_times_are_cached_and_scaled(connect, server):
    points = [east(0), east(4)]
    connect().minutes(points)
    assert connect(speed_factor=2).minutes(points)[0, 1] == approx(2)
    assert len(server.asked) == 1


def test_sites_that_cannot_be_reached_are_named(connect):
    points = [ISLAND, east(0), east(1), FIELD, ABROAD]
    assert np.isfinite(connect().minutes(points)[1]).tolist() == [False, True, True, False, False]
    problems = {n: problem for n, (problem, _) in connect().faults(points).items()}
    assert list(problems) == [0, 3, 4]
    assert ("cut off" in problems[0], "No usable road" in problems[3], connect().off_map(points)) == (True, True, [4])


def test_lines_and_shared_minutes(connect):
    roads = connect()
    legs = [(east(0), east(2)), (east(0), ISLAND), (east(1), ABROAD)]
    assert roads.lines(legs) == [(east(0), east(1), east(2)), (), ()]
    shared = roads.shared_minutes(east(0), [east(5), east(-2), east(3), east(0)])
    assert shared == approx(np.array([[5, 0, 3, 0], [0, 2, 0, 0], [3, 0, 3, 0], [0, 0, 0, 0]]), abs=1e-3)


def test_a_road_file_is_only_drawn(connect, tmp_path):
    path = TinyMap(a=(0, 0), b=(1, 0)).way("a b").write(tmp_path / "map.osm")
    assert (len(connect(path).background()), len(connect().background())) == (1, 0)
    assert connect(path).minutes([east(0), east(900)])[0, 1] == approx(900)


def test_a_busy_server_is_tried_again(connect, server):
    server.script += [(429, "", {"Retry-After": 0}), (503, "", {"Retry-After": 0})]
    assert connect().minutes([east(0), east(4)])[0, 1] == approx(4)


@pytest.mark.parametrize(
    ("reply", "words"),
    [
        ((429, ""), "too busy"),
        ((500, "Oops"), r"\(status 500\)"),
        ((200, ""), "not of the kind expected"),
        ((200, "[]"), "not of the kind expected"),
        ((200, '{"code": "Ok", "durations": [], "sources": [], "destinations": []}'), "not of the kind expected"),
        ((400, '{"code": "InvalidQuery", "message": "Query string malformed"}'), "Query string malformed"),
        ((400, '{"code": "TooBig"}'), "refused .TooBig"),
        ((200, "{", {"Content-Length": 100}), "broke off"),
        ("silence", "did not answer within"),
        ("trickle", "did not answer within"),
    ],
    ids=str,
)
def test_a_failure_is_told_and_not_cached(connect, server, monkeypatch, reply, words):
    server.answer = lambda asked: reply
    with monkeypatch.context() as patch, pytest.raises(InputError, match=f"{words}.*osrm_url"):
        patch.setattr(osrm, "REQUEST_SECONDS", 0.3 if isinstance(reply, str) or reply[0] == 429 else 30)
        connect().minutes([east(0), east(4)])
    server.answer = answer
    assert connect().minutes([east(0), east(4)])[0, 1] == approx(4)


def test_a_server_that_is_down_is_named_without_its_password(server):
    server.shutdown()
    server.server_close()
    roads = open_roads(None, RoadSettings(osrm_url=server.url.replace("//", "//crew:secret@")), ())
    with pytest.raises(InputError, match=r"^127\.0\.0\.1:\d+: The server cannot be reached"):
        roads.minutes([east(0)])


@pytest.mark.parametrize("place", [0, 20, 40])
def test_a_site_beyond_the_servers_own_radius_is_named_and_spoils_no_other(connect, server, place):
    refusal = 400, json.dumps({"code": "NoSegment", "message": "Could not find a matching segment for any coordinate."})
    server.answer = lambda asked: refusal if f"{ABROAD.lon:.6f},{ABROAD.lat:.6f}" in asked else answer(asked)
    points = [east(n) for n in range(40)]
    points.insert(place, ABROAD)
    minutes = connect().minutes(points)
    assert np.isinf(minutes[place]).all() and np.isfinite(minutes).sum() == 40 * 40
    assert len(server.asked) < 20
    assert list(connect().faults(points)) == [place]
