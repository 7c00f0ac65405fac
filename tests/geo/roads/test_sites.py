"""Putting sites on roads, and naming those that cannot be."""

import numpy as np
import pytest
from pytest import approx

from tests.geo.roads.tiny import TinyMap, at


def ring():
    return TinyMap(a=(0, 0), m=(5, 0), b=(10, 0), c=(10, 10), d=(0, 10)).way("a m b c d a")


def test_a_site_goes_to_the_nearest_edge_not_the_nearest_node(tmp_path):
    tiny = ring().node("near", (2, 0.2)).way("d near")
    assert tiny.open(tmp_path).minutes([tiny["a"]], [at(2, 0.05)]).item() == approx(3, abs=0.01)


@pytest.mark.parametrize("tags", [{"highway": "track"}, {"tunnel": "yes"}], ids=str)
def test_a_site_beside_a_street_is_not_put_on_a_slightly_nearer_track_or_tunnel(tmp_path, tags):
    tiny = ring().node("near", (2, 0.04)).way("d near", **tags)
    assert tiny.open(tmp_path).minutes([tiny["a"]], [at(2, 0.03)]).item() == approx(3, abs=0.01)


POCKETS = {
    "one-way dead end": lambda tiny: tiny.way("m end", oneway="yes"),
    "one-way with no way in": lambda tiny: tiny.way("m end", oneway="-1"),
    "shut gate": lambda tiny: tiny.node("g", (5, 0.05), barrier="gate", access="no").way("m g end"),
    "unjoined street": lambda tiny: tiny.node("g", (5, 0.1)).way("g end"),
}


@pytest.mark.parametrize("pocket", POCKETS)
def test_a_site_in_a_small_pocket_is_served_from_the_road_outside(tmp_path, pocket):
    tiny = POCKETS[pocket](ring().node("end", (5, 0.2)))
    roads, points = tiny.open(tmp_path), [tiny["a"], tiny["end"]]
    assert roads.faults(points) == {}
    assert roads.minutes(points) == approx(np.array([[0, 7.5], [7.5, 0]]), abs=0.2)


@pytest.mark.parametrize("pocket", POCKETS)
def test_a_site_deep_in_a_pocket_is_cut_off(tmp_path, pocket):
    tiny = POCKETS[pocket](ring().node("end", (5, 1.5)))
    roads, points = tiny.open(tmp_path), [tiny["end"], tiny["a"]]
    assert {n: "cut off" in problem for n, (problem, _) in roads.faults(points).items()} == {0: True}
    assert np.isinf(roads.minutes(points)).any()
    assert () in roads.lines([(tiny["a"], tiny["end"]), (tiny["end"], tiny["a"])])


def test_a_stray_track_strands_nobody_but_the_gap_is_told(tmp_path):
    tiny = ring().node("g", (5, 0.7)).node("end", (5, 1.5)).way("g end", highway="track")
    roads, points = tiny.open(tmp_path), [tiny["a"], at(5, 1)]
    assert roads.faults(points) == {}
    assert roads.remarks(points) == {1: "It is 1000 m from the road; its driving times leave that stretch out."}


def test_the_sites_that_are_fewer_are_the_ones_cut_off(tmp_path):
    tiny = ring().node("i", (20, 0)).node("j", (22, 0)).way("i j")
    roads = tiny.open(tmp_path)
    assert roads.faults([tiny["i"], tiny["j"]]) == {}
    assert list(roads.faults([tiny["i"], tiny["j"], tiny["a"]])) == [2]
    assert list(tiny.open(tmp_path, around=[tiny["a"], tiny["b"]]).faults([tiny["i"]])) == [0]


def test_off_the_map_is_told_from_far_from_a_road(tmp_path):
    roads, points = ring().open(tmp_path), [at(0, 0), at(5, 5), at(15, 5), at(11, 5)]
    assert {n: problem for n, (problem, _) in roads.faults(points).items()} == {
        1: "No usable road is within 2000 m of it.",
        2: "It lies off the road map.",
    }
    assert roads.off_map(points) == [2]
    assert np.isfinite(roads.minutes(points)[0]).tolist() == [True, False, False, True]
    assert ring().open(tmp_path, max_snap_metres=6000).faults(points) == {}


def test_a_site_at_a_junction_comes_and_goes_by_any_of_its_roads(tmp_path):
    tiny = TinyMap(a=(0, 0), b=(2, 0), c=(0, 2), d=(-2, 0)).way("a b c", oneway="yes").way("c a", oneway="yes")
    tiny.way("a d c", oneway="yes")
    assert tiny.open(tmp_path).minutes([tiny["a"]], [tiny["b"], tiny["d"]]) == approx(np.array([[3, 3]]), abs=0.01)
