"""Cutting a large map: what a cut holds, and that sites are found on it as on the whole."""

import random

import osmium
import pytest
from hypothesis import given, strategies as st
from osmium.osm.mutable import Node, Relation, Way
from pytest import approx

from geo_scheduler.geo.geocoding import locate
from geo_scheduler.geo.roads import open_roads, store
from geo_scheduler.geo.roads.area import Area
from geo_scheduler.geo.roads.cutting import LargeMap, pbf
from geo_scheduler.geo.roads.osm import opened
from geo_scheduler.model import InputError, Location, Point, RoadSettings, Watch
from tests.builders import ROOT
from tests.geo.roads.state import state
from tests.geo.roads.tiny import TinyMap, at

CAR = RoadSettings(profile="car")


@pytest.fixture(autouse=True)
def every_map_is_large(monkeypatch):
    monkeypatch.setattr(store, "WHOLE_BYTES", 0)


def objects_of(file):
    found = {}
    for item in osmium.FileProcessor(opened(file)):
        if item.is_node():
            body = (item.lon, item.lat)
        else:
            body = [n.ref for n in item.nodes] if item.is_way() else [(m.type, m.ref, m.role) for m in item.members]
        found[item.type_str(), item.id] = dict(item.tags), body
    return found


def cuts_in(cache):
    return list(cache.rglob("cut-*.pbf"))


@given(st.lists(st.lists(st.integers(-(2**40), 2**40), max_size=5), max_size=5))
def test_packed_numbers_are_read_as_protobuf_writes_them(runs):
    written = [pbf._MESSAGES["NewNodes"](ids=run).SerializeToString() for run in runs]
    owner, values = pbf._summed([pbf._MESSAGES["Nodes"].FromString(run).ids for run in written])
    expected = [(n, sum(run[: k + 1])) for n, run in enumerate(runs) for k in range(len(run))]
    assert list(zip(owner.tolist(), values.tolist(), strict=True)) == expected


def test_a_cut_has_all_that_lies_in_its_area_unchanged_and_its_ways_whole():
    source, area = ROOT / "maps/coquimbo.osm.pbf", Area(-71.3, -29.9, -71.2, -29.8)
    whole, cut = objects_of(source), objects_of(LargeMap(source).cut([area]))
    inside = {ref for (kind, ref), (_, spot) in whole.items() if kind == "n" and area.holds(Point(*spot[::-1]))}
    ways = {ref: nodes for (kind, ref), (_, nodes) in whole.items() if kind == "w" and inside.intersection(nodes)}
    nodes = inside.union(*ways.values())
    assert nodes > inside and len(cut) < len(whole) / 2
    assert cut.keys() == {("n", ref) for ref in nodes} | {("w", ref) for ref in ways}
    assert all(whole[key] == kept for key, kept in cut.items())


def test_restrictions_and_barriers_survive(tmp_path, monkeypatch):
    tiny = state().node("gate", (1, 2), barrier="gate").node("e", (10, 2)).way("n0 gate e").way("e r10")
    tiny.restriction("r0 n0", "r0", "r0 r10", restriction="no_left_turn")
    points = [at(0, 1), at(5, 0)]
    on_the_cut = tiny.open(tmp_path, around=points).minutes(points)
    monkeypatch.setattr(store, "WHOLE_BYTES", 10**9)
    monkeypatch.setenv("GEO_SCHEDULER_CACHE", str(tmp_path / "another cache"))
    assert on_the_cut[0, 1] > 25 > on_the_cut[1, 0]
    assert on_the_cut == approx(tiny.open(tmp_path).minutes(points))


@pytest.mark.parametrize("form", ["pbf", "pbf,pbf_dense_nodes=false", "pbf,pbf_compression=none", "osm.bz2"])
def test_the_boundary_around_a_cut_comes_with_it_in_any_format(tmp_path, form):
    corners = [at(-300, -300), at(300, -300), at(300, 300), at(-300, 300)]
    with osmium.SimpleWriter(osmium.io.File(tmp_path / "map", form)) as writer:
        for ref, point in enumerate([*corners, at(0, 0), at(1, 0), at(200, 0)], 1):
            tags = {"place": "town", "name": "Alto"} if ref == 5 else {}
            writer.add_node(Node(id=ref * 10**9, location=point[::-1], tags=tags))
        writer.add_way(Way(id=1, nodes=[ref * 10**9 for ref in (1, 2, 3, 4, 1)]))
        writer.add_way(Way(id=2, nodes=[5 * 10**9, 6 * 10**9], tags={"highway": "primary"}))
        tags = {"type": "boundary", "boundary": "administrative", "admin_level": "4", "name": "Bahia"}
        writer.add_relation(Relation(id=1, members=[("w", 1, "outer")], tags=tags))
    cut = objects_of(LargeMap(tmp_path / "map").cut([Area.of([at(0, 0)]).grown(2000)]))
    assert objects_of(tmp_path / "map").keys() - cut.keys() == {("n", 7 * 10**9)}


LOCATIONS = {
    "a town": Location(town="Barra"),
    "a mistyped town": Location(town="Canpo"),
    "an address in a town": Location(address="Rua Branca, 10", town="Barra"),
    "the town within the address": Location(address="Rua Cinza, 10 - Campo"),
    "no town at all": Location(address="R. Dourada 10"),
    "a namesake that its street tells apart": Location(address="Rua Escura, 10", town="Dois"),
    "namesakes": Location(town="Dois"),
    "an unknown town": Location(town="Nenhures"),
    "coordinates without their signs": Location(lat=str(-at(100, 1).lat), lon=str(-at(100, 1).lon)),
}


@pytest.mark.parametrize("kind", LOCATIONS)
def test_a_site_is_found_as_on_the_whole_map(tmp_path, monkeypatch, kind):
    file, sites = state().write(tmp_path / "state.osm.pbf"), {"base": Location(town="Alto"), kind: LOCATIONS[kind]}
    on_the_cut = locate(sites, road_file=file)
    monkeypatch.setattr(store, "WHOLE_BYTES", 10**9)
    assert on_the_cut == locate(sites, road_file=file)
    assert bool(on_the_cut[kind].point) == (kind not in ("namesakes", "an unknown town"))


def test_it_is_cut_once_and_again_for_a_town_outside(tmp_path, cache):
    file = state().write(tmp_path / "state.osm.pbf")

    def minutes(*addresses):
        found = locate({a: Location(address=a, town=town) for a, town in addresses}, road_file=file)
        points = [position.point for position in found.values()]
        return open_roads(file, CAR, points).minutes(points)[0, -1]

    assert minutes(("", "Alto")) == 0
    assert minutes(("", "Alto"), ("Rua Azul 10", "Alto")) == approx(2.4, abs=0.1)
    (first,) = cuts_in(cache)
    assert max(body[0] for (kind, _), (_, body) in objects_of(first).items() if kind == "n") < at(50, 0).lon
    assert minutes(("", "Alto"), ("Rua Branca 10", "Barra")) == approx(105, abs=1)
    assert len(cuts_in(cache)) == 2


def test_a_road_that_ends_on_the_very_edge_of_a_cut_is_followed_beyond_it(tmp_path):
    tiny = TinyMap(a=(0, 0), b=(0, 2), far=(900, 0), beyond=(901, 0)).way("far beyond")
    tiny.points |= {"e": Point(-30, -50.8), "f": Point(-30, -50.7), "g": Point(-29.98, -50.8)}
    roads = tiny.way("a e").way("e f g").way("g b").open(tmp_path, around=[tiny["a"], tiny["b"]])
    assert roads.minutes([tiny["a"]], [tiny["b"]]).item() == approx(87, abs=1)


def test_with_no_sites_nothing_is_cut_until_a_time_is_asked(tmp_path, cache):
    roads = state().open(tmp_path)
    assert roads.background().empty and not cuts_in(cache)
    assert roads.minutes([at(100, 0)], [at(110, 0)]).item() == approx(10, abs=0.1)


def test_a_site_in_the_ocean_does_not_widen_the_cut(tmp_path):
    points = [at(0, 0), at(3000, 0)]
    roads = state().open(tmp_path, around=points)
    assert roads.off_map(points) == [1]
    assert roads.background((-180, -90, 180, 90)).total_bounds[2] < at(50, 0).lon


@pytest.mark.parametrize("damage", [lambda data: b"", lambda data: data[:-9]])
def test_damaged_cuts_are_made_again(tmp_path, cache, damage):
    file, sites = state().write(tmp_path / "state.osm.pbf"), {"A": Location(address="Rua Branca 10")}
    first = locate(sites, road_file=file)
    for kept in cache.rglob("*.*"):
        kept.write_bytes(damage(kept.read_bytes()))
    assert locate(sites, road_file=file) == first


def test_a_cache_that_cannot_be_written_costs_only_time(tmp_path, cache):
    cache.write_text("a file where the folder should be")
    file = state().write(tmp_path / "state.osm.pbf")
    assert locate({"A": Location(town="Barra")}, road_file=file)["A"].point == at(100, 0.5)


def test_a_damaged_file_gives_a_cut_or_a_fault(tmp_path):
    file, chance, refused = tmp_path / "map.pbf", random.Random(1), 0
    with osmium.SimpleWriter(osmium.io.File(file, "pbf,pbf_compression=none")) as writer:
        osmium.apply(state().write(tmp_path / "state.osm"), writer)
    sound = file.read_bytes()
    for _ in range(20):
        spoilt = chance.randrange(len(sound))
        file.write_bytes(sound[:spoilt] + chance.choice([b"", chance.randbytes(3) + sound[spoilt + 3 :]]))
        try:
            assert LargeMap(file).cut([Area.of([at(0, 0)])]).is_file()
        except InputError as error:
            refused += error.faults[0].file == str(file)
    assert refused >= 10


def test_progress_is_told_and_it_can_be_stopped(tmp_path, cache):
    file, told = state().write(tmp_path / "state.osm.pbf"), []
    with pytest.raises(InputError, match="was stopped"):
        watch = Watch(lambda words, share: told.append(words), lambda: "Cutting the map to the area served" in told)
        locate({"A": Location(town="Alto")}, road_file=file, watch=watch)
    assert {"Reading the map", "Listing the map's towns"} < set(told)
    assert not cuts_in(cache)
