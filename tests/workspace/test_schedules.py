import pickle
import shutil
import sqlite3
from contextlib import closing
from dataclasses import replace
from datetime import date, datetime
from pathlib import Path

import numpy as np
import pytest

from geo_scheduler import pipeline
from geo_scheduler.locale import translate
from geo_scheduler.model import InputError, Tables, Text
from geo_scheduler.server.field.reports import take_report
from geo_scheduler.server.passwords import is_password
from geo_scheduler.tables import build_problem, read_tables
from geo_scheduler.workspace import Workspace, road_file
from geo_scheduler.workspace.database import hashes_of
from tests import small_utility
from tests.builders import ELY
from tests.small_utility import edited, moved, publish, published_workspace, result_of


def assert_same(loaded, result):
    for part in ("problem", "regions", "plan", "reserve_weeks", "positions", "kept"):
        assert getattr(loaded.case, part) == getattr(result.case, part), part
    assert loaded.case.travel.sites == result.case.travel.sites
    np.testing.assert_array_equal(loaded.case.travel.minutes, result.case.travel.minutes)
    assert loaded.schedule.by_work == result.schedule.by_work
    assert set(loaded.schedule.holds) == set(result.schedule.holds)
    assert loaded.schedule.replanned_from == result.schedule.replanned_from
    assert (loaded.review.days, loaded.review.figures) == (result.review.days, result.review.figures)
    assert (loaded.method, loaded.notes, set(loaded.lines)) == (result.method, result.notes, set(result.lines))
    for leg, line in result.lines.items():
        np.testing.assert_allclose(loaded.lines[leg], line, rtol=0, atol=1e-7)


def saved_and_loaded(folder, tables, result):
    workspace = Workspace.create(folder / "w.sqlite", tables)
    saved = workspace.save_schedule(result, tables)
    workspace.update(lambda tables: tables.with_rows("works", []))
    return workspace.load(saved)


def test_a_schedule_on_roads_loads_as_it_was_whatever_becomes_of_the_tables(tmp_path):
    tables = small_utility.tables(roads=True)
    result = replace(result_of(tables), notes=(Text("There is no saved schedule {number}.", number=3), "As typed"))
    loaded = saved_and_loaded(tmp_path, tables, result)
    assert len(result.lines) > 5
    assert_same(pickle.loads(pickle.dumps(loaded)), result)
    assert [translate(note, "pt_BR") for note in loaded.notes] == ["Não há programação salva de número 3.", "As typed"]


def test_the_classic_schedule_of_the_thesis_loads_as_it_was(tmp_path):
    tables = read_tables(ELY)
    result = pipeline.solve(build_problem(tables), method="classic")
    assert_same(saved_and_loaded(tmp_path, tables, result), result)


def test_a_replanned_schedule_loads_as_it_was(tmp_path):
    report = {"date": "2041-02-04", "work": "Meter 9", "phase": "1", "status": "partly", "hours_left": "2"}
    tables = small_utility.tables().adding("progress", [report])
    options = {"method": "classic", "previous": small_utility.SCHEDULE, "replan_from": date(2041, 2, 5)}
    result = pipeline.solve(build_problem(tables), **options)
    assert_same(saved_and_loaded(tmp_path, tables, result), result)


def test_a_schedule_that_started_on_its_own_today_keeps_that_day(tmp_path):
    tables = replace(small_utility.tables(), settings={})
    result = pipeline.solve(build_problem(tables, now=datetime(2041, 2, 1, 6)), method="classic")
    loaded = saved_and_loaded(tmp_path, tables, result)
    assert loaded.case.problem.settings.start == date(2041, 2, 1)
    assert_same(loaded, result)


def test_a_draft_is_published_and_an_earlier_schedule_restored(tmp_path):
    workspace = published_workspace(tmp_path)
    tables = workspace.tables()
    draft = workspace.save_schedule(result_of(tables, moved("Pole 17", 1, 2, "08:00", "10:00")), tables, "Rain")
    listed = [(saved.id, saved.name, bool(saved.published_at)) for saved in workspace.schedules()]
    assert (listed, workspace.published().schedule) == ([(draft, "Rain", False), (1, "", True)], 1)
    for schedule in (draft, draft, 1):
        workspace.publish(schedule)
    assert [(one.number, one.schedule) for one in workspace.publications()] == [(3, 1), (2, draft), (1, 1)]


def test_two_people_never_publish_over_each_other_unawares(tmp_path):
    workspace = published_workspace(tmp_path)
    mine = workspace.save_schedule(workspace.load(1), workspace.tables())
    theirs = publish(workspace)
    with pytest.raises(InputError, match="Someone else has just published"):
        workspace.publish(mine, replacing=1)
    assert workspace.published().schedule == theirs


def test_drafts_share_content_and_only_they_can_be_discarded(tmp_path):
    def stored():
        with workspace.transaction() as db:
            return db.execute("SELECT count(*) FROM content").fetchone()[0]

    def parts(schedule):
        with workspace.transaction() as db:
            return hashes_of(db, f"schedule:{schedule}")

    workspace = Workspace.create(tmp_path / "w.sqlite", small_utility.tables())
    tables = workspace.tables()
    publish(workspace)
    before = stored()
    draft = workspace.save_schedule(result_of(tables, moved("Pole 17", 1, 2, "08:00", "10:00")), tables)
    own, first = parts(draft), parts(1)
    assert {name for name in own if own[name] != first[name]} == {
        "pieces",
        "review:days",
        "review:figures",
        "review:states",
    }
    assert stored() == before + 4
    workspace.discard(draft)
    assert stored() == before
    for use in (workspace.load, workspace.publish, workspace.tables_of):
        with pytest.raises(InputError, match="no saved schedule 2"):
            use(draft)
    with pytest.raises(InputError, match="published schedule is kept"):
        workspace.discard(1)
    workspace.update(lambda tables: edited(tables, "works", "Pole 17", description="New"))
    assert workspace.tables_of(1) == tables


@pytest.fixture
def with_own_roads(tmp_path):
    tables = small_utility.tables(roads=True)
    shutil.copytree(tables.folder, tmp_path / "maps")
    return replace(tables, folder=tmp_path / "maps")


@pytest.mark.parametrize("absolute", [False, True])
def test_a_backup_restored_elsewhere_still_has_its_roads(tmp_path, with_own_roads, absolute):
    file = with_own_roads.folder / "coquimbo.osm.pbf"
    tables = replace(with_own_roads, settings={**with_own_roads.settings, "roads": {"file": str(file)}})
    workspace = Workspace.create(tmp_path / "w.sqlite", tables if absolute else with_own_roads)
    assert build_problem(workspace.tables()).settings.roads.file == file
    content = file.read_bytes()
    workspace.backup(tmp_path / "elsewhere" / "b.sqlite")
    shutil.rmtree(with_own_roads.folder)
    restored = Workspace(tmp_path / "elsewhere" / "b.sqlite")
    seen = restored.tables()
    restored.save(edited(seen, "works", "Pole 17", description="New"), based_on=seen)
    assert build_problem(restored.tables()).settings.roads.file.read_bytes() == content


def test_a_large_road_file_is_found_beside_the_workspace_and_schedules_need_none(tmp_path, with_own_roads, monkeypatch):
    monkeypatch.setattr(road_file, "LARGEST_COPY", 1000)
    workspace = Workspace.create(tmp_path / "w.sqlite", with_own_roads)
    saved = publish(workspace)
    away = (with_own_roads.folder / "coquimbo.osm.pbf").rename(tmp_path / "away")
    assert len(workspace.load(saved).lines["La Serena", "Pole 17"]) > 10
    beside = away.rename(tmp_path / "coquimbo.osm.pbf")
    assert build_problem(workspace.tables()).settings.roads.file == beside


def test_only_a_road_file_is_copied_in(tmp_path):
    (tmp_path / "notes.txt").write_text("private", "utf-8")
    workspace = Workspace.create(tmp_path / "w.sqlite", Tables(settings={"roads": {"file": "notes.txt"}}))
    with workspace.transaction() as db:
        assert db.execute("SELECT name FROM parts").fetchall() == [("settings",)]


def test_a_file_of_format_1_opens_whole(tmp_path):
    """The fixture is never made anew: it stands for the files that users already have."""
    with closing(sqlite3.connect(tmp_path / "old.sqlite")) as db:
        db.executescript(Path(__file__).with_name("format_1.sql").read_text("utf-8"))
    workspace = Workspace(tmp_path / "old.sqlite")
    problem = build_problem(workspace.tables())
    assert [(report.work, report.status, report.minutes_left) for report in problem.progress] == [("W1", "partly", 90)]
    assert problem.settings.roads.file.read_bytes().startswith(b"<?xml")
    assert [(saved.id, saved.name, saved.method) for saved in workspace.schedules()] == [
        (2, "Chuva", "classic"),
        (1, "", "classic"),
    ]
    assert (workspace.published().schedule, str(workspace.published().published_at.tzinfo)) == (1, "UTC")
    result = workspace.load(1)
    stops = [(p.work, p.phase, str(p.day), p.teams, p.start, p.end) for p in result.schedule.pieces]
    assert sorted(stops) == [
        ("W1", 1, "2027-02-01", ("T1",), 455, 695),
        ("W2", 1, "2027-02-03", ("T1", "T2"), 460, 580),
    ]
    assert (result.review.figures.rules_broken, result.review.figures.work_hours) == (0, 8)
    assert result.case.problem.works["W2"].base == "São João"
    assert result.case.travel.between("São João", "W2") == 10
    assert result.case.positions["W2"].point == result.lines["São João", "W2"][-1] == (-29.0, -51.9)
    assert set(result.case.regions.of_site) >= {"W1", "W2"}
    assert [(one.work, one.minutes) for one in result.case.plan.allocations] == [("W2", 280), ("W1", 250)]
    assert sum(hold.minutes for hold in result.schedule.holds) == 240
    assert workspace.load(2).schedule.replanned_from == date(2027, 2, 2)
    assert workspace.links() == {"T1": "live-link"}
    assert workspace.team_of("revoked-link") is None
    take_report(
        workspace,
        "T1",
        {"id": "report-1", "publication": 1, "date": "2027-02-01", "work": "W1", "phase": 1, "status": "done"},
    )
    assert len(workspace.tables().record.reports) == 1  # it had come before
    assert is_password(workspace, "format one password")
