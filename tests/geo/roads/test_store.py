"""The disk cache, and cutting large maps."""

import os
import shutil

import numpy as np
import pytest
from pytest import approx

from geo_scheduler.geo.roads import open_roads, osm, store
from geo_scheduler.geo.roads.local import MapRoads
from geo_scheduler.model import RoadSettings
from tests.geo.roads.tiny import TinyMap, at

CAR = RoadSettings(profile="car")
POINTS = [at(n / 10, 0) for n in range(60)]


def road(**tags):
    return TinyMap(a=(0, 0), b=(10, 0)).way("a b", **tags)


@pytest.fixture
def work(monkeypatch):
    """A log of each reading of a file, and of the shape of each block of times worked out."""
    log, read, compute = [], osm.read_osm, MapRoads._compute
    monkeypatch.setattr(osm, "read_osm", lambda *args: log.append("read") or read(*args))
    monkeypatch.setattr(MapRoads, "_compute", lambda *args: log.append(tuple(map(len, args[1:]))) or compute(*args))
    return log


def minutes(path, points=POINTS, settings=CAR):
    return open_roads(path, settings, points).minutes(points)


@pytest.mark.parametrize("whole_bytes", [0, 10**9], ids=["cut", "whole"])
def test_ten_more_sites_cost_their_rows_and_columns(tmp_path, work, monkeypatch, whole_bytes):
    monkeypatch.setattr(store, "WHOLE_BYTES", whole_bytes)
    path = road().node("x", (500, 0)).node("y", (501, 0)).way("x y").write(tmp_path / "map.osm")
    minutes(path, POINTS[:50])
    shuffled = [*POINTS[::-1], POINTS[0]]
    found = minutes(path, shuffled)
    assert work == ["read", (50, 50), (10, 60), (50, 10)]
    east = np.array([*range(59, -1, -1), 0])
    assert found == approx(abs(east[:, None] - east) * 0.15, abs=0.01)


def test_the_cache_follows_the_content_and_the_settings_not_the_name(tmp_path, work):
    path = road().write(tmp_path / "map.osm")
    first = minutes(path)
    assert (minutes(shutil.copy(path, tmp_path / "copy.osm")) == first).all()
    assert work == ["read", (60, 60)]
    assert minutes(path, settings=RoadSettings(profile="car", speed_factor=2)) == approx(first / 2, abs=0.01)
    assert minutes(road(maxspeed="25").write(path)) == approx(first * 2, abs=0.01)


def test_a_site_beyond_one_snapping_limit_is_reached_under_a_wider_one(tmp_path):
    path, points = road().write(tmp_path / "map.osm"), [*POINTS[:3], at(0, 3)]
    assert np.isinf(minutes(path, points)[0, 3])
    assert minutes(path, points, RoadSettings(profile="car", max_snap_metres=4000))[0, 3] == 0


@pytest.mark.parametrize(
    "damage", [lambda data: b"", lambda data: data[:-40], lambda data: data[:300] + b"?" + data[301:]]
)
def test_a_damaged_cache_is_made_again(tmp_path, cache, damage):
    path = road().write(tmp_path / "map.osm")
    first = minutes(path)
    for file in cache.rglob("*.npz"):
        file.write_bytes(damage(file.read_bytes()))
    assert (minutes(path) == first).all()


def test_a_cache_that_cannot_be_written_costs_only_time(tmp_path, cache):
    cache.write_text("a file where the folder should be")
    assert minutes(road().write(tmp_path / "map.osm"))[0, 10] == approx(1.5, abs=0.01)


def test_old_entries_are_forgotten(tmp_path, cache):
    minutes(road().write(tmp_path / "map.osm"))
    old = list(cache.rglob("*.npz"))
    os.utime(old[0], (0, 0))
    minutes(road(maxspeed="25").write(tmp_path / "map.osm"))
    assert [file.exists() for file in old] == [False, True]


def test_the_faults_of_many_sites_are_kept(tmp_path, monkeypatch):
    path, points = road().write(tmp_path / "map.osm"), [*(at(n / 50, 0) for n in range(200)), at(50, 0)]
    assert open_roads(path, CAR, points).off_map(points) == [200]
    monkeypatch.delattr(MapRoads, "_snaps")
    assert open_roads(path, CAR, points).off_map(points) == [200]


def two_banks():
    """Two roads run north for 200 km, 2 km apart, and meet only there. A third lies far to the east."""
    tiny = TinyMap(x=(2000, 0), y=(2001, 0)).way("x y")
    for bank, east in (("w", 0), ("e", 2)):
        for step in range(21):
            tiny.node(f"{bank}{step}", (east, step * 10))
        for step in range(20):
            tiny.way(f"{bank}{step} {bank}{step + 1}", maxspeed="125")
    return tiny.way("w20 e20", maxspeed="125")


@pytest.fixture
def cut(monkeypatch):
    monkeypatch.setattr(store, "WHOLE_BYTES", 0)


def test_only_the_sites_surroundings_are_read(tmp_path, cut, work):
    points = [at(0, 1), at(0, 5)]
    roads = two_banks().open(tmp_path, around=points)
    assert roads.minutes(points)[0, 1] == approx(2.4, abs=0.01)
    assert roads.background().total_bounds[3] < at(0, 50).lat
    assert work.count("read") == 1


@pytest.mark.parametrize("slow_bridge", [False, True])
def test_a_cut_never_loses_the_only_or_the_best_route(tmp_path, cut, slow_bridge):
    tiny, points = two_banks(), [at(0, 1), at(2, 1)]
    if slow_bridge:
        tiny.way("w0 e0", route="ferry", duration="9:00")
    roads = tiny.open(tmp_path, around=points)
    assert roads.faults(points) == {}
    assert roads.minutes(points)[0, 1] == approx(240, abs=0.1)
    assert tiny["w20"] in roads.lines([tuple(points)])[0]
    assert roads.background().total_bounds[2] < at(1000, 0).lon


def test_a_point_beyond_the_cut_is_still_on_the_map(tmp_path, cut):
    roads = two_banks().open(tmp_path, around=[at(0, 1)])
    assert roads.faults([at(0, 151)]) == {}
    assert roads.minutes([at(0, 1)], [at(0, 151)]).item() == approx(90, abs=0.1)


def test_sites_far_from_all_of_a_large_map_are_off_it(tmp_path, cut):
    assert two_banks().open(tmp_path, around=[at(-300, 0)]).off_map([at(-300, 0)]) == [0]
