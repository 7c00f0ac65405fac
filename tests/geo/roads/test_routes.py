"""Turn restrictions, and the search against networkx."""

import random
from itertools import pairwise, product
from math import dist, inf
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from pytest import approx

from geo_scheduler.geo.roads import open_roads, turns
from geo_scheduler.geo.roads.vehicles import CLASS_KPH
from geo_scheduler.model import Point, RoadSettings
from tests.geo.roads.tiny import TinyMap, at


def passed(tiny, folder, start, end, profile="car"):
    names = {point: name for name, point in tiny.points.items()}
    (line,) = tiny.open(folder, profile).lines([(tiny[start], tiny[end])])
    return " ".join(names[point] for point in line)


def block():
    """A crossroads x, with a loop from its north arm round to its west arm."""
    tiny = TinyMap(s=(0, -1), x=(0, 0), n=(0, 1), k=(-1, 1), w=(-1, 0), e=(3, 0))
    return tiny.way("s x").way("x n k w").way("x w").way("x e")


@pytest.mark.parametrize(
    ("to", "tags", "route"),
    [
        ("x w", {"restriction": "no_left_turn"}, "s x n k w"),
        ("x n k w", {"restriction": "only_straight_on"}, "s x n k w"),
        ("x e", {"restriction": "no_right_turn"}, "s x w"),
        ("x w", {"restriction": "only_left_turn"}, "s x w"),
        ("x w", {"restriction:motorcar": "no_left_turn"}, "s x n k w"),
        ("x w", {"restriction": "no_left_turn", "except": "bicycle; motorcar"}, "s x w"),
        ("x w", {"restriction": "no_left_turn", "except": "psv"}, "s x n k w"),
        ("x w", {"restriction:bicycle": "no_left_turn"}, "s x w"),
        ("x w", {"restriction": "no_left_turn_on_red"}, "s x w"),
        ("s x", {"restriction": "no_u_turn"}, "s x w"),
    ],
    ids=str,
)
def test_a_restriction_at_a_junction(tmp_path, to, tags, route):
    tiny = block().restriction("s x", "x", to, **tags)
    assert passed(tiny, tmp_path, "s", "w") == route
    assert passed(tiny, tmp_path, "e", "w") == "e x w"


def test_a_restriction_for_lorries_binds_only_the_truck(tmp_path):
    tiny = block().restriction("s x", "x", "x w", restriction__hgv="no_left_turn")
    assert [passed(tiny, tmp_path, "s", "w", profile) for profile in ("car", "truck")] == ["s x w", "s x n k w"]


@pytest.mark.parametrize("change", [{"highway": "footway"}, {"oneway": "-1"}], ids=str)
def test_an_obligation_to_enter_a_road_that_cannot_be_entered_is_ignored(tmp_path, change):
    tiny = block().way("x e", **change).restriction("s x", "x", "x e", restriction="only_right_turn")
    assert passed(tiny, tmp_path, "s", "w") == "s x w"


def ladder():
    """Two one-way carriageways, joined at p and again further on. A side road from z meets the first link."""
    tiny = TinyMap(a=(0, 0), p=(1, 0), r=(3, 0), m=(1, 0.2), q=(1, 0.4), t=(3, 0.4), b=(0, 0.4), z=(1, -1))
    for names in ("a p", "p r t q", "p m", "m q", "q b", "b a", "a z", "z p"):
        tiny.way(names, oneway="yes")
    return tiny


@pytest.mark.parametrize("via", [["p m", "m q"], ["m q", "p m"]])
def test_a_restriction_along_ways_binds_only_those_who_drive_all_of_it(tmp_path, via):
    tiny = ladder().restriction("a p", via, "q b", restriction="no_u_turn")
    tiny.node("half", (0.5, 0)).node("end", (0.5, 0.4))
    assert passed(tiny, tmp_path, "half", "end") == "half p r t q end"
    assert passed(tiny, tmp_path, "z", "end") == "z p m q end"
    assert passed(tiny, tmp_path, "half", "m") == "half p m"


def test_an_obligation_along_ways(tmp_path):
    tiny = (
        block()
        .node("far", (0, -2))
        .way("far s")
        .restriction("far s", ["s x"], "x n k w", restriction="only_straight_on")
    )
    assert passed(tiny, tmp_path, "far", "w") == "far s x n k w"
    assert passed(tiny, tmp_path, "s", "w") == "s x w"


def town(seed, side=7):
    """Return a random grid with one-ways and banned turns, and the same as a networkx graph of its lanes."""
    chance = random.Random(seed)
    places = {
        f"{x}_{y}": (x + chance.uniform(-0.3, 0.3), y + chance.uniform(-0.3, 0.3))
        for x, y in product(range(side), repeat=2)
    }
    tiny, streets = TinyMap(**places), nx.DiGraph()
    for ends in nx.grid_2d_graph(side, side).edges:
        u, v = chance.sample([f"{x}_{y}" for x, y in ends], 2)
        kind, oneway = chance.choice(["primary", "tertiary", "residential"]), chance.random() < 0.25
        tiny.way(f"{u} {v}", highway=kind, oneway="yes" if oneway else None)
        for pair in [(u, v)] if oneway else [(u, v), (v, u)]:
            streets.add_edge(*pair, minutes=dist(places[u], places[v]) * 60 / CLASS_KPH[kind], way=f"{u} {v}")
    lanes = nx.line_graph(streets)
    two_way = {node: sum(streets.has_edge(other, node) for other in streets[node]) for node in streets}
    lanes.remove_edges_from([(a, b) for a, b in lanes.edges if a[0] == b[1] and two_way[a[1]] > 1])
    for a, b in chance.sample(sorted((a, b) for a, b in lanes.edges if a[0] != b[1]), 25):
        tiny.restriction(streets.edges[a]["way"], a[1], streets.edges[b]["way"], restriction="no_left_turn")
        lanes.remove_edge(a, b)
    for node in streets:
        lanes.add_edges_from((("from", node), lane) for lane in streets.out_edges(node))
        lanes.add_edges_from((lane, ("to", node)) for lane in streets.in_edges(node))
    for _, lane, data in lanes.edges(data=True):
        data["weight"] = streets.edges[lane]["minutes"] if lane in streets.edges else 0
    return tiny, streets, lanes


@pytest.fixture
def free_turns(monkeypatch):
    monkeypatch.setattr(turns, "_turning_seconds", lambda edges, tails, heads: np.zeros(len(tails)))


@pytest.mark.parametrize("seed", range(8))
def test_times_and_lines_are_those_of_networkx(tmp_path, free_turns, seed):
    tiny, streets, lanes = town(seed)
    core = max(nx.strongly_connected_components(lanes), key=len)
    names = [n for n in streets if all(lane in core for lane in [*streets.in_edges(n), *streets.out_edges(n)])]
    assert len(names) > 24  # enough for the graph to be shrunk
    found = {name: nx.single_source_dijkstra_path_length(lanes, ("from", name)) for name in names}
    expected = np.array([[0 if a == b else found[a].get(("to", b), inf) for b in names] for a in names])
    roads, points = tiny.open(tmp_path), [tiny[name] for name in names]
    assert roads.minutes(points) == approx(expected, rel=2e-3, abs=1e-3)
    assert roads.minutes(points, points[:1]) == approx(expected[:, :1], rel=2e-3, abs=1e-3)
    name_of = {point: name for name, point in tiny.points.items()}
    for n, line in enumerate(roads.lines(list(pairwise(points)))):
        driven = list(pairwise(name_of[point] for point in line))
        assert nx.is_path(lanes, [("from", names[n]), *driven, ("to", names[n + 1])])
        assert sum(streets.edges[lane]["minutes"] for lane in driven) == approx(expected[n, n + 1], rel=2e-3)


def test_shrinking_a_real_map_changes_no_time():
    chance = random.Random(1)
    points = [Point(chance.uniform(-29.97, -29.89), chance.uniform(-71.26, -71.23)) for _ in range(100)]
    roads = open_roads(Path(__file__).parents[3] / "maps" / "coquimbo.osm.pbf", RoadSettings(), points)
    table = roads.minutes(points)
    assert roads.faults(points) == {}
    assert np.isfinite(table).all()
    assert (table[:2] == roads.minutes(points[:2], points)).all()
    assert (table[:, :2] == roads.minutes(points, points[:2])).all()


def test_places_on_one_edge(tmp_path):
    tiny = TinyMap(a=(0, 0), b=(4, 0), c=(4, 3)).way("a b", oneway="yes").way("b c a", oneway="yes")
    roads, points = tiny.open(tmp_path), [at(1, 0.02), at(3, -0.02)]
    assert roads.minutes(points) == approx(np.array([[0, 3], [15, 0]]), abs=0.02)
    ahead, behind, nowhere = roads.lines([(points[0], points[1]), (points[1], points[0]), (points[0], points[0])])
    assert np.array(ahead) == approx(np.array([at(1, 0), at(3, 0)]), abs=1e-6)
    assert behind[1:-1] == (tiny["b"], tiny["c"], tiny["a"])
    assert nowhere == (ahead[0], ahead[0])


def test_shared_minutes_end_where_the_routes_part(tmp_path):
    tiny = TinyMap(base=(0, 0), fork=(4, 0), n=(4, 2), e=(8, 0), w=(-2, 0)).way("w base fork e").way("fork n")
    shared = tiny.open(tmp_path).shared_minutes(
        tiny["base"], [tiny["n"], tiny["w"], tiny["e"], at(6, 0), at(2, 0), at(50, 0)]
    )
    expected = [
        [9.12, 0, 6, 6, 3, 0],
        [0, 3, 0, 0, 0, 0],
        [6, 0, 12, 9, 3, 0],
        [6, 0, 9, 9, 3, 0],
        [3, 0, 3, 3, 3, 0],
        [0, 0, 0, 0, 0, 0],
    ]
    assert shared == approx(np.array(expected), abs=0.02)


def test_nothing_asked_gives_nothing(tmp_path):
    roads = block().open(tmp_path)
    assert (roads.minutes([]).shape, roads.minutes([at(0, 0)], []).shape) == ((0, 0), (1, 0))
    assert (roads.lines([]), roads.faults([]), roads.shared_minutes(at(0, 0), []).shape) == ([], {}, (0, 0))


def test_the_background_ranks_the_roads_in_view(tmp_path):
    tiny = block().way("s x", highway="primary_link").way("x e", highway="track").way("x w", route="ferry")
    roads = tiny.open(tmp_path)
    assert sorted(roads.background()["rank"]) == [0, 1, 3]
    (south, west), (north, east) = at(2, -1), at(4, 1)
    (line,) = roads.background((west, south, east, north)).to_crs(4326).geometry
    assert list(line.coords) == [tiny["x"][::-1], tiny["e"][::-1]]
    assert roads.background((0, 0, 1, 1)).empty
