import networkx as nx
import numpy as np
import pytest
from pytest import approx

from geo_scheduler.geo.roads import open_roads, store
from geo_scheduler.model import InputError, RoadSettings
from tests.geo.roads.tiny import TinyMap, at
from tests.geo.roads.towns import BLOCK, town, town_and_country

IN_TOWN, IN_THE_COUNTRY = [at(1, 0), at(3, 0)], [at(6, 0), at(16, 0)]


def lost(tiny, folder, ends=IN_TOWN, profile="truck", **settings):
    """The minutes that traffic adds to a drive."""
    with_traffic = tiny.open(folder, profile, **settings).minutes(ends)[0, 1]
    return with_traffic - tiny.open(folder, profile, **settings | {"town_minutes_per_km": 0}).minutes(ends)[0, 1]


def test_a_truck_loses_time_in_town_and_none_in_the_country(tmp_path):
    assert lost(town_and_country(), tmp_path) == approx(2 * 0.75, abs=0.01)
    assert lost(town_and_country(), tmp_path, IN_THE_COUNTRY) < 0.05


def test_a_hamlet_is_no_town(tmp_path):
    hamlet = town(4, west=1.75).node("a", (0, 0)).node("b", (4, 0)).way("a t0_0").way("t4_0 b")
    assert lost(hamlet, tmp_path) == 0


def test_a_car_loses_none_unless_asked_to(tmp_path):
    assert lost(town(), tmp_path, profile="car") == 0
    assert lost(town(), tmp_path, profile="car", town_minutes_per_km=2) == approx(4, abs=0.01)


@pytest.mark.parametrize(("kind", "share"), [("primary", 1), ("trunk", 0.5), ("motorway", 0.25)])
def test_roads_with_few_crossings_lose_less(tmp_path, kind, share):
    assert lost(town(highway=kind), tmp_path) == approx(2 * 0.75 * share, abs=0.01)


def test_the_factor_scales_the_traffic_and_a_speed_of_the_users_holds_it_already(tmp_path):
    assert lost(town(), tmp_path, speed_factor=0.5) == approx(3, abs=0.01)
    assert lost(town(), tmp_path, speeds={"tertiary": 40}) == 0


@pytest.mark.parametrize(("own", "minutes"), [({}, 1.5), ({"speed_kph": 30}, 0), ({"travel_time": 15.0}, 0)])
def test_a_graph_has_the_same_traffic_unless_it_states_its_own_times(own, minutes):
    graph = nx.MultiDiGraph(nx.grid_2d_graph(33, 33))
    for (x, y), data in graph.nodes(data=True):
        data["y"], data["x"] = at(x * BLOCK, (y - 16) * BLOCK)
    for *_, data in graph.edges(data=True):
        data.update(own)
    ours, free = (
        open_roads(graph, RoadSettings(town_minutes_per_km=delay), IN_TOWN).minutes(IN_TOWN)[0, 1]
        for delay in (None, 0)
    )
    assert ours - free == approx(minutes, abs=0.01)


def test_a_cut_through_a_town_changes_no_time(tmp_path, monkeypatch):
    """The only way between the sites runs just inside the cut, beside a town that lies wholly outside it."""
    ends = [at(0, 0), at(0, 3)]
    cut_at = (-50.8 + 51) / (at(1, 0).lon + 51)  # km east: the sites' margin, rounded out to a tenth of a degree
    tiny = TinyMap(a=(0, 0), b=(0, 3), p=(cut_at - 0.03, 0), q=(cut_at - 0.03, 3), x=(500, 0), y=(501, 0))
    town(48, tiny.way("a p q b").way("x y"), west=cut_at + 0.02)
    whole = tiny.open(tmp_path, "truck").minutes(ends)[0, 1]
    assert lost(tiny, tmp_path, ends) > 0.2
    monkeypatch.setenv("GEO_SCHEDULER_CACHE", str(tmp_path / "another cache"))
    monkeypatch.setattr(store, "WHOLE_BYTES", 0)
    assert tiny.open(tmp_path, "truck", around=ends).minutes(ends)[0, 1] == approx(whole, abs=0.001)


def test_stored_times_follow_the_setting(tmp_path):
    points = [at(east, 0) for east in (1, 2, 3)]
    found = [town().open(tmp_path, "truck", town_minutes_per_km=delay).minutes(points)[0, 2] for delay in (0, 1, 2)]
    assert np.diff(found) == approx([2, 2], abs=0.01)


def test_a_delay_below_zero_is_refused(tmp_path):
    with pytest.raises(InputError) as caught:
        town(2).open(tmp_path, town_minutes_per_km=-1, trip_minutes=-1)
    assert [fault.column for fault in caught.value.faults] == ["roads.town_minutes_per_km", "roads.trip_minutes"]
