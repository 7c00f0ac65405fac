import re

import numpy as np
import pytest
from geopandas import GeoDataFrame
from shapely import LineString

from geo_scheduler.maps import lines, map_html
from geo_scheduler.maps.lines import SCALE, pack, pack_roads
from tests.dashboard.project import project_tables, result_of


@pytest.fixture(scope="module")
def result(tmp_path_factory):
    return result_of(project_tables(tmp_path_factory.mktemp("project")))


def unpack(steps):
    return (np.reshape(steps, (-1, 2)).cumsum(axis=0) / SCALE).tolist()


def roads(*ranked):
    return GeoDataFrame({"rank": [rank for rank, _ in ranked]}, geometry=[LineString(line) for _, line in ranked])


def test_rounding_never_adds_up_along_a_line():
    line = np.array([[-29.9 + n * 1.4e-5, -71.2 - n * 0.6e-5] for n in range(1000)])
    assert np.abs(unpack(pack(line)) - line).max() < 0.51 / SCALE


def test_roads_are_joined_and_given_latitude_first_by_rank():
    packed = pack_roads(roads((0, [(10, 1), (11, 1)]), (0, [(11, 1), (11, 2)]), (2, [(5, 5), (6, 7)])))
    assert [list(map(unpack, rank)) for rank in packed] == [[[[1, 10], [1, 11], [2, 11]]], [], [[[5, 5], [7, 6]]]]


def test_a_large_map_keeps_its_main_roads(monkeypatch):
    monkeypatch.setattr(lines, "MOST_POINTS", 3)
    assert len(pack_roads(roads((0, [(0, 0), (1, 1)]), (1, [(5, 5), (6, 7)])))) == 1


def test_the_page_is_the_same_each_time_and_loads_no_other_file(result):
    page = map_html(result, None)
    assert page == map_html(result, None)
    assert re.findall(r"<(?:script|link)[^>]* (?:src|href)=\"([^\"]*)", page) == ["data:,"]
    assert page.count("</script>") == 3  # none comes from a name


def test_the_page_speaks_portuguese(result):
    page = map_html(result, None, "pt_BR")
    assert '<html lang="pt-BR">' in page
    assert "Todas as bases" in page
