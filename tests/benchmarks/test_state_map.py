import osmium
import pytest

from tests.benchmarks.scripts import run_script

INVENTED_STREET = """n70 x-52.0 y-29.0
n90 x-52.1 y-29.0
w50 Thighway=residential,name=Elm Nn70,n90
r30 Ttype=restriction Mw50@from,n90@via
"""


def test_each_copy_is_shifted_renamed_and_joined_only_to_itself(tmp_path):
    (tmp_path / "small.opl").write_text(INVENTED_STREET)
    run_script("state_map.py", tmp_path / "small.opl", 3, tmp_path / "state.osm.pbf")
    streets = {}
    turns = []
    for item in osmium.FileProcessor(tmp_path / "state.osm.pbf").with_locations():
        if item.is_way():
            streets[item.id] = (item.tags["name"], item.nodes[1].ref, (item.nodes[1].lon, item.nodes[1].lat))
        elif item.is_relation():
            turns.append([member.ref for member in item.members])
    ends = {name: point for name, _, point in streets.values()}
    expected = {"Elm": (-52.1, -29.0), "Q1 Elm": (-51.5, -29.0), "Q2 Elm": (-52.1, -28.5)}
    assert ends == {name: pytest.approx(point) for name, point in expected.items()}
    assert turns == [[way, last_node] for way, (_, last_node, _) in streets.items()]
