"""Taking a state's map into a workspace, which then holds the cut of it."""

import shutil

import pytest
from pytest import approx

from geo_scheduler import pipeline
from geo_scheduler.actions import planning
from geo_scheduler.actions.road_maps import use_road_file
from geo_scheduler.actions.surveying import present, survey_of
from geo_scheduler.geo.roads import store
from geo_scheduler.geo.roads.cutting.passes import Passes
from geo_scheduler.model import InputError, Tables, Watch
from geo_scheduler.tables import build_problem
from geo_scheduler.workspace import Workspace, road_file
from tests.geo.roads.state import state
from tests.geo.roads.tiny import TinyMap, at


@pytest.fixture
def upload(tmp_path, monkeypatch):
    monkeypatch.setenv("GEO_SCHEDULER_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr(store, "WHOLE_BYTES", 0)
    monkeypatch.setattr(road_file, "LARGEST_COPY", 0)
    return state().write(tmp_path / "state.osm.pbf")


def with_works_in(tables, *towns):
    works = [{"work": town, "town": town, "hours": "1", "deadline": "2041-02-22"} for town in towns]
    tables = tables.with_rows("bases", [{"base": "Base", "address": "Rua Azul, 10", "town": "Alto"}])
    return tables.with_rows("teams", [{"team": "T", "base": "Base"}]).with_rows("works", works)


@pytest.fixture
def workspace(tmp_path):
    return Workspace.create(tmp_path / "project" / "w.sqlite", with_works_in(Tables(), "Alto"))


def surveyed(workspace):
    return pipeline.survey(build_problem(workspace.tables()))


def test_the_file_is_copied_beside_the_workspace_and_used(workspace, upload):
    told = []
    kept = use_road_file(workspace.path, upload, watch=Watch(lambda words, share: told.append(words)))
    assert kept == workspace.path.with_name("state.osm.pbf")
    assert {"Reading the map", "Cutting the map to the area served", "Copying the map"} < set(told)
    upload.unlink()
    assert surveyed(workspace).positions["Base"].point == at(0.01, 1.5)


def test_a_project_with_no_sites_yet_takes_a_map(tmp_path, upload):
    workspace = Workspace.create(tmp_path / "project" / "w.sqlite", Tables())
    use_road_file(workspace.path, upload)
    workspace.update(lambda tables: with_works_in(tables, "Barra"))
    assert surveyed(workspace).positions["Barra"].precision == "town"


def test_another_file_of_the_same_name_is_not_replaced_and_the_same_is_not_copied_twice(workspace, upload):
    workspace.path.with_name("state.osm.pbf").write_text("something else")
    assert [use_road_file(workspace.path, upload).name for _ in range(2)] == ["state-2.osm.pbf"] * 2
    assert workspace.path.with_name("state.osm.pbf").read_text() == "something else"


@pytest.mark.parametrize("trouble", ["cut short", "no roads", "missing", "stopped"])
def test_a_failure_leaves_the_project_as_it_was(workspace, upload, trouble):
    told, before = [], workspace.basis()
    if trouble == "cut short":
        upload.write_bytes(upload.read_bytes()[:-20])
    elif trouble == "no roads":
        TinyMap(a=(0, 0)).write(upload)
    elif trouble == "missing":
        upload.unlink()
    watch = Watch(lambda words, share: told.append(words), lambda: "Cutting the map to the area served" in told)
    with pytest.raises(InputError, match=r"state\.osm\.pbf"):
        use_road_file(workspace.path, upload, watch=watch)
    assert workspace.basis() == before
    assert [file.name for file in workspace.path.parent.iterdir()] == ["w.sqlite"]


def test_a_lost_cache_costs_no_new_cut(workspace, upload, tmp_path, monkeypatch):
    use_road_file(workspace.path, upload)
    shutil.rmtree(tmp_path / "cache")
    monkeypatch.delattr(Passes, "_blocks")
    assert surveyed(workspace).positions["Base"].point == at(0.01, 1.5)


def test_a_backup_has_the_latest_cut_and_says_what_it_lacks(workspace, upload, tmp_path):
    kept = use_road_file(workspace.path, upload)
    workspace.update(lambda tables: with_works_in(tables, "Alto", "Barra"))
    known = survey_of(present(workspace))
    workspace.backup(tmp_path / "elsewhere" / "w.sqlite")
    shutil.rmtree(tmp_path / "cache")
    restored = Workspace(tmp_path / "elsewhere" / "w.sqlite")
    assert restored.basis() == workspace.basis()
    assert surveyed(restored).travel.minutes == approx(known.travel.minutes)
    restored.update(lambda tables: with_works_in(tables, "Barra"))
    assert ["state.osm.pbf is missing" in note for note in restored.tables().notes] == [True]
    shutil.copy(kept, restored.path.parent)
    assert restored.tables().notes == ()


def test_another_map_takes_the_cut_with_it(workspace, upload, tmp_path):
    use_road_file(workspace.path, upload)
    other = TinyMap(a=(0, 0), b=(1, 0)).way("a b").write(tmp_path / "other.osm")
    use_road_file(workspace.path, other).unlink()
    with pytest.raises(InputError, match=r"other\.osm"):
        surveyed(workspace)


def test_a_saved_schedule_keeps_the_street_that_a_house_is_served_from(workspace, upload):
    use_road_file(workspace.path, upload)
    positions = survey_of(present(workspace)).positions
    assert positions["Base"].stop not in (None, positions["Base"].point)
    assert workspace.load(planning.replan(workspace, method="classic")).case.positions == positions
