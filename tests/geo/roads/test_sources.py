"""Road files and graphs of every kind."""

import os
import re
import sys

import networkx as nx
import numpy as np
import osmnx
import pytest
from pytest import approx
from shapely import LineString

from geo_scheduler.geo.roads import open_roads
from geo_scheduler.model import InputError, RoadSettings
from tests.geo.roads.tiny import TinyMap, at

CAR = RoadSettings(profile="car")
TINY = TinyMap(a=(0, 0), m=(2, 0), n=(4, 0), b=(6, 0), c=(6, 8)).way("a m n b", oneway="yes").way("b c a")
POINTS = [at(1, 0), at(5, 0)]
EXPECTED = approx(np.array([[0, 6], [30, 0]]), abs=0.05)


def minutes(source, points=POINTS, settings=CAR):
    return open_roads(source, settings, points).minutes(points)


@pytest.mark.parametrize("suffix", ["osm", "osm.pbf", "osm.gz", "osm.bz2"])
@pytest.mark.parametrize("name", ["", "São João (1).xml"])
def test_files_are_told_by_their_content(tmp_path, suffix, name):
    path = TINY.write(tmp_path / f"map.{suffix}")
    assert minutes(path.rename(tmp_path / (name or path.name))) == EXPECTED


def test_the_settings_name_the_file_when_the_caller_does_not(tmp_path):
    assert minutes(None, settings=RoadSettings(TINY.write(tmp_path / "map.osm"), "car")) == EXPECTED
    with pytest.raises(InputError, match="no road map"):
        minutes(None)


def test_a_clipped_way_keeps_what_is_there_and_bridges_no_gap(tmp_path):
    tiny = TinyMap(**{name: (east, 0) for east, name in enumerate("abcde")}).way("a b c d e")
    found = minutes(tiny.write(tmp_path / "map.osm", without=["c"]), [tiny[name] for name in "abde"])
    assert found[[0, 3]] == approx(np.array([[0, 1.5, np.inf, np.inf], [np.inf, np.inf, 1.5, 0]]), abs=0.01)


def test_roads_that_cross_or_touch_without_a_common_node_do_not_join(tmp_path):
    tiny = TinyMap(w=(-2, 0), x=(0, 0), e=(2, 0), s=(0, -2), y=(0, 0), n=(0, 2)).way("w x x e").way("s y n")
    assert minutes(tiny.write(tmp_path / "map.osm"), [tiny[n] for n in "wen"])[0] == approx([0, 6, np.inf], abs=0.01)


@pytest.mark.parametrize(
    "rewrite",
    [
        lambda xml: re.sub(r'(id|ref)="', r'\1="-', xml),
        lambda xml: re.sub(r"(?s)(<node.*?)(<way.*</way>)", r"\2\1", xml),
        lambda xml: re.sub(r"(<node.*)\n(.*)\n", r"\2\n\1\n", xml, count=1),
    ],
    ids=["drawn in an editor", "ways first", "nodes unsorted"],
)
def test_untidy_files(tmp_path, rewrite):
    path = TINY.write(tmp_path / "map.osm")
    path.write_text(rewrite(path.read_text()))
    assert minutes(path) == EXPECTED


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("absent.osm.pbf", None, "cannot be opened"),
        ("empty.osm.pbf", b"", "cannot be read"),
        ("page.osm.pbf", b"<html>Not found</html>", "cannot be read"),
        ("sites.csv", b"site,lat,lon", "cannot be read"),
        ("cut.osm", b'<osm version="0.6"><node id="1"', "cannot be read"),
        ("odd.osm", b'<osm version="0.6"><node id="1" lat="north" lon="1"/></osm>', "cannot be read"),
        ("bare.osm", b'<osm version="0.6"/>', "no roads"),
        ("cut.graphml", b"<graphml", "cannot be read"),
    ],
)
def test_a_bad_file_is_named(tmp_path, name, content, words):
    if content is not None:
        (tmp_path / name).write_bytes(content)
    with pytest.raises(InputError, match=f"{name}: .*{words}"):
        minutes(tmp_path / name)


def test_half_a_download_is_refused(tmp_path):
    path = TINY.write(tmp_path / "map.osm.pbf")
    path.write_bytes(path.read_bytes()[:-20])
    with pytest.raises(InputError, match="download it again"):
        minutes(path)


@pytest.fixture
def graph(tmp_path):
    tiny = TinyMap(a=(0, 0), m=(2, 0), n=(4, 0), b=(6, 0), c=(6, 8), w=(-1, 0)).way("a m n b", oneway="yes")
    return osmnx.graph_from_xml(tiny.way("b c a").way("w a").write(tmp_path / "graph.osm"))


def test_an_osmnx_graph_gives_the_times_of_its_file(graph, tmp_path):
    points = [*POINTS, at(6, 4), at(-0.5, 0)]
    expected = approx(minutes(tmp_path / "graph.osm", points), abs=0.02)
    osmnx.save_graphml(graph, tmp_path / "map.graphml")
    assert minutes(graph, points) == expected
    assert minutes(osmnx.project_graph(graph), points) == expected
    assert minutes(tmp_path / "map.graphml", points) == expected


def plain(kind=nx.Graph, **edge):
    graph = kind()
    graph.add_nodes_from((name, {"x": point.lon, "y": point.lat}) for name, point in zip("ab", POINTS, strict=True))
    graph.add_edge("a", "b", **edge)
    return graph


@pytest.mark.parametrize(
    ("edge", "expected"),
    [
        ({}, 9.6),
        ({"travel_time": 120}, 2),
        ({"speed_kph": 60}, 4),
        ({"speed_kph": 60, "length": 8000}, 8),
        ({"speed_kph": float("nan"), "highway": ["primary", "tertiary"]}, 6),
        ({"maxspeed": ["100", "50"]}, 6),
        ({"speed_kph": 60, "geometry": LineString([p[::-1] for p in (at(5, 0), at(5, 3), at(1, 0))])}, 8),
    ],
    ids=str,
)
def test_a_plain_networkx_graph(edge, expected):
    assert minutes(plain(**edge)) == approx(np.array([[0, expected], [expected, 0]]), abs=0.01)


def test_a_directed_graph_keeps_each_direction_and_the_best_of_parallel_edges():
    graph = plain(nx.MultiDiGraph, travel_time=600)
    assert minutes(graph) == approx(np.array([[0, 10], [np.inf, 0]]))
    graph.add_edge("a", "b", travel_time=300)
    graph.add_edge("b", "a", travel_time=60)
    assert minutes(graph) == approx(np.array([[0, 5], [1, 0]]))


def test_graphml_that_networkx_wrote(tmp_path):
    nx.write_graphml(plain(travel_time=120), tmp_path / "map.graphml")
    assert minutes(tmp_path / "map.graphml") == approx(np.array([[0, 2], [2, 0]]))


@pytest.mark.parametrize("place", [{}, {"x": 500_000, "y": 6_700_000}])
def test_a_graph_without_positions_is_refused(place):
    graph = nx.path_graph(2)
    graph.add_nodes_from([0, 1], **place)
    with pytest.raises(InputError, match="no usable positions"):
        minutes(graph)


def test_a_map_opens_in_a_folder_whose_name_is_not_utf_8(tmp_path):
    """Windows keeps C:/Users/João in its own code page, as this name is kept, and only a `Path` reaches it intact."""
    folder = tmp_path / os.fsdecode("João".encode("latin-1") if sys.platform == "linux" else "João")
    folder.mkdir()
    tiny = TinyMap(a=(0, 0), b=(2, 0)).way("a b")
    file = tiny.write(tmp_path / "map.osm.pbf").rename(folder / "map.osm.pbf")
    roads = open_roads(file, RoadSettings(profile="car"), ())
    assert roads.minutes([tiny["a"]], [tiny["b"]]).item() == approx(3, abs=0.01)
