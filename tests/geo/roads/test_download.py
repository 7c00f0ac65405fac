"""Downloads, against a local server that plays both Overpass and Nominatim."""

import json
import re
import shutil
import ssl
import subprocess
import sys
import time

import osmium
import osmnx
import pytest
import shapely
from pytest import approx

from geo_scheduler.geo import web
from geo_scheduler.geo.geocoding import locate
from geo_scheduler.geo.roads import download_roads, open_roads
from geo_scheduler.model import InputError, Location, RoadSettings, Watch
from tests.geo.roads.tiny import TinyMap, at

SITES = [at(8, 10), at(11, 10)]  # with their margin, they fill one tile
EMPTY = '<osm version="0.6"></osm>'
ERROR_PAGE = '<html><body><p><strong style="color:#FF0000">Error</strong>: runtime error: {} </p></body></html>'
TOWN = {
    "geojson": shapely.geometry.mapping(shapely.box(*SITES[0][::-1], *at(11, 11)[::-1])),
    "boundingbox": ["-29.92", "-29.90", "-50.92", "-50.88"],
    "lat": "-29.91",
    "lon": "-50.9",
    "display_name": "Vila Nova, Brasil",
    "importance": 0.5,
}


@pytest.fixture
def download(server, tmp_path):
    tiny = TinyMap(a=(8, 10), b=(11, 10), c=(30, 10)).way("a b", name="Rua A").way("b c")
    tiny.node("house", (9, 10), addr__housenumber="7").node("town", (9, 11), place="town", name="Vila Nova")
    xml = tiny.restriction("a b", "b", "b c", restriction="no_straight_on").write(tmp_path / "served.osm").read_text()
    server.answer = lambda asked: (200, json.dumps([TOWN]) if asked.startswith("/search") else xml)

    def download(name="roads.osm.pbf", **options):
        options = {"around": SITES, "overpass_url": server.url, "nominatim_url": server.url} | options
        return download_roads(tmp_path / "out" / name, **options)

    return download


@pytest.mark.parametrize("name", ["roads.osm.pbf", "roads.osm"])
def test_a_download_serves_routing_and_geocoding(download, server, name):
    path = download(name)
    assert open_roads(path, RoadSettings(profile="car"), SITES).minutes(SITES)[0, 1] == approx(4.5, abs=0.01)
    keys = {tag.k for item in osmium.FileProcessor(path) for tag in item.tags}
    assert keys >= {"addr:housenumber", "place", "name", "restriction"}
    (query,) = server.asked
    assert query.startswith("/interpreter") and "[bbox:-30.0,-51.0,-29.8,-50.8]" in query
    assert all(word in query for word in ("highway", "ferry", "addr:housenumber", "place", "restriction"))
    assert all("geo-scheduler" in agent for agent in server.agents)


def test_extending_a_map_asks_only_for_the_new_parts_and_shows_progress(download, server):
    download()
    reports = []
    path = download(around=[*SITES, at(30, 10)], watch=Watch(lambda *report: reports.append(report)))
    assert [re.search(r"bbox:(.*?)]", query)[1] for query in server.asked[1:]] == ["-30.0,-50.8,-29.8,-50.6"]
    assert reports == [("Downloading roads: part 1 of 2", 0), ("Downloading roads: part 2 of 2", 0.5)]
    assert [item.type_str() for item in osmium.FileProcessor(path)] == list("nnnnnwwr")


def test_a_place_is_found_by_name_once(download, server):
    before = dict(vars(osmnx.settings))
    for _ in range(2):
        download(place="Vila Nova", around=())
    assert [query.split("?")[0][:12] for query in server.asked] == ["/search", "/interpreter"]
    assert vars(osmnx.settings) == before


def test_a_busy_server_is_tried_again(download, server):
    server.script += [(429, "", {"Retry-After": 0}), (504, "", {"Retry-After": 0})]
    assert download().exists()
    assert len(server.asked) == 3


@pytest.mark.parametrize(
    ("reply", "words"),
    [
        ((429, "", {"Retry-After": 0}), "too busy"),
        ((504, "", {"Retry-After": 3600}), "too busy"),
        ((403, "Blocked"), "status 403"),
        ((406, "Not Acceptable"), "has blocked this computer"),
        ((200, ERROR_PAGE.format("out of memory")), r"refused \(runtime error: out of memory"),
        ((200, ""), "not of the kind expected"),
        ((200, "<html>Sign in to this network</html>"), "not of the kind expected"),
        ((200, '<osm version="0.6"><way id="1">'), "not of the kind expected"),
        ((200, EMPTY), "no roads for this area"),
        (
            (200, EMPTY.replace("><", "><remark> runtime error: &quot;query&quot; timed out </remark><")),
            '"query" timed out',
        ),
        ("silence", "did not answer within"),
        ("trickle", "did not answer within"),
    ],
    ids=str,
)
def test_a_failure_leaves_the_old_map_and_is_not_cached(download, server, tmp_path, reply, words):
    old = tmp_path / "out" / "roads.osm.pbf"
    old.parent.mkdir()
    old.write_text("the old map")
    server.script += [reply] * 4
    with pytest.raises(InputError, match=f"{words}.*geofabrik"):
        download(seconds=0.4 if isinstance(reply, str) else 60)
    assert [file.read_text() for file in old.parent.iterdir()] == ["the old map"]
    server.script.clear()
    assert len(list(osmium.FileProcessor(download()))) == 8


@pytest.mark.parametrize(
    ("reply", "words"),
    [
        ((200, "[]"), "No place of this name"),
        ((200, json.dumps([TOWN | {"geojson": {"type": "Point", "coordinates": [0, 0]}}])), "No place of this name"),
        ((429, ""), "too busy"),
        ((403, "Blocked"), "status 403"),
        ("silence", "did not answer within"),
    ],
    ids=["unknown", "no boundary", "busy", "blocked", "silent"],
)
def test_a_failure_to_find_the_place(download, server, reply, words):
    server.script.append(reply)
    with pytest.raises(InputError, match=words):
        download(place="Vila Nova", seconds=0.4 if reply == "silence" else 60)
    assert len(server.asked) == 1


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"around": [at(0, 0), at(200, 0), at(0, 200)]}, "too large.*geofabrik"),
        ({"around": [at(0, 0), at(0, 6600)]}, "misplaced site"),
        ({"around": [at(0, 0), at(9800, 0)]}, "misplaced site"),
        ({"around": []}, "Name a place"),
        ({"name": "roads.csv"}, r"\.osm\.pbf"),
        ({"name": "../served.osm/roads.osm"}, "cannot be written"),
        ({"watch": Watch(stopped=lambda: True)}, "stopped"),
    ],
)
def test_what_cannot_succeed_asks_nothing(download, server, tmp_path, options, words):
    (tmp_path / "out").mkdir()
    with pytest.raises(InputError, match=words):
        download(**options)
    assert server.asked == []


@pytest.fixture
def pauses(monkeypatch):
    """The clock moves only by sleeping, at once. This lists the seconds that are announced."""

    class Clock:
        ahead = 0

        def monotonic(self):
            return time.monotonic() + self.ahead

        def sleep(self, seconds):
            self.ahead += seconds

    monkeypatch.setattr(web, "time", Clock())
    told = []
    return told, Watch(lambda words, _: told.extend(map(int, re.findall(r"waiting (\d+)", words))))


@pytest.mark.parametrize("reply", [(429, ""), (200, ERROR_PAGE.format("Dispatcher_Client::duplicate_query"))])
def test_a_server_that_says_too_many_is_left_alone_for_half_a_minute(download, server, pauses, reply):
    told, watch = pauses
    server.script += [reply] * 6
    assert download(watch=watch).exists()
    assert told == [30, 30, 45, 60, 60, 60]


def test_a_busy_server_is_waited_for_as_long_as_was_allowed(download, server, pauses):
    told, watch = pauses
    server.answer = lambda asked: (504, "")
    with pytest.raises(InputError, match="too busy"):
        download(watch=watch)
    assert 540 <= sum(told) <= 600


def test_a_road_that_was_split_since_a_tile_was_kept_stays_whole(download, server, tmp_path):
    def served(*ways):
        tiny = TinyMap(a=(8, 10), b=(11, 10), c=(25, 10), d=(30, 10))
        for way in ways:
            tiny.way(way)
        return 200, tiny.write(tmp_path / "served.osm").read_text()

    server.script.append(served("a b c"))
    download()
    west = served("b c", "a b")  # way 1 is now its eastern half, and way 2 lies in the western tile alone
    east = 200, re.sub(r'(?s)<way id="2".*?</way>', "", served("b c", "a b", "c d")[1])
    server.answer = lambda asked: west if "-30.0,-51.0," in asked else east
    ends = [at(8, 10), at(30, 10)]
    path = download(around=ends)
    assert open_roads(path, RoadSettings(profile="car"), ends).minutes(ends)[0, 1] == approx(33, abs=0.1)
    assert len(server.asked) == 3


def test_counties_and_states_are_asked_for_and_their_names_serve(download, server):
    names = {"6": "Autauga County", "4": "Alabama"}
    relations = "".join(
        f'<relation id="{level}0"><member type="way" ref="99" role="outer"/><tag k="name" v="{name}"/>'
        f'<tag k="boundary" v="administrative"/><tag k="admin_level" v="{level}"/></relation>'
        for level, name in names.items()
    )
    status, xml = server.answer("")
    server.answer = lambda asked: (status, xml.replace("</osm>", relations + "</osm>"))
    path = download()
    levels = {level for listed in re.findall(r"\^\(([\d|]+)\)", server.asked[0]) for level in listed.split("|")}
    assert levels == set(map(str, range(2, 11))) and "is_in(-29.9,-50.9)" in server.asked[0]
    assert locate({"A": Location(address="Vila Nova, Autauga County")}, road_file=path)["A"].point == at(9, 11)


def test_a_server_without_areas_is_asked_without_them(download, server):
    server.script.append((200, ERROR_PAGE.format("open64: 2 No such file or directory /osm3s_areas")))
    assert download().exists()
    assert ["is_in" in query for query in server.asked] == [True, False]


@pytest.mark.skipif(sys.platform != "linux" or not shutil.which("openssl"), reason="needs OpenSSL's store and command")
def test_a_certificate_that_the_system_trusts_is_trusted_and_no_other(download, server, tmp_path, monkeypatch):
    key, certificate = tmp_path / "key.pem", tmp_path / "office.pem"
    command = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=office"
    command += " -addext subjectAltName=IP:127.0.0.1"
    subprocess.run([*command.split(), "-keyout", key, "-out", certificate], check=True, capture_output=True)
    context, accept = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER), server.get_request
    context.load_cert_chain(certificate, key)
    server.get_request = lambda: (context.wrap_socket(accept()[0], server_side=True), ("127.0.0.1", 0))
    url = server.url.replace("http:", "https:")
    with pytest.raises(InputError, match="does not trust the server's certificate"):
        download(overpass_url=url, nominatim_url=url, place="Vila Nova")
    monkeypatch.setenv("SSL_CERT_FILE", str(certificate))
    assert download(overpass_url=url, nominatim_url=url, place="Vila Nova").exists()
