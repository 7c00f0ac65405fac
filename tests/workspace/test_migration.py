"""Workspaces that the release itself made open whole. `make_format_1.py` says how they were made."""

import lzma
import sqlite3
from contextlib import closing
from datetime import date
from pathlib import Path

import pytest

import geo_scheduler as gs
from geo_scheduler.actions import field_notes, history, planning
from geo_scheduler.actions.project import open_project
from geo_scheduler.actions.status import standing
from geo_scheduler.model import Break
from geo_scheduler.model.timeline import timeline_of
from geo_scheduler.server.field.reports import take_report
from geo_scheduler.server.passwords import is_password
from geo_scheduler.tables import read_tables
from geo_scheduler.workspace import Workspace, database
from geo_scheduler.workspace.inputs import tables_from, tables_parts
from tests.builders import ELY, at


def unpacked(name, path):
    path.write_bytes(lzma.decompress(Path(__file__).with_name(f"format_1_{name}.sqlite.xz").read_bytes()))
    return path


def stored_tables(path):
    with closing(sqlite3.connect(path)) as db:
        return tables_from(database.read_parts(db, "input"))


def states(path):
    return {state.work: state.state for state in gs.status(path)}


def test_the_releases_example_opens_whole_and_lives_on(tmp_path, monkeypatch):
    path = unpacked("example", tmp_path / "workspace.sqlite")
    before = stored_tables(path)
    monkeypatch.setenv("GEO_SCHEDULER_DATA", str(tmp_path))
    monkeypatch.setenv("GEO_SCHEDULER_NOW", "2027-03-03T18:00-03:00")
    workspace = Workspace(open_project(None))
    assert workspace.whole_tables().tables == before.tables
    assert (workspace.team_of("link-of-format-1"), is_password(workspace, "format one password")) == ("Serena 1", True)
    assert [(saved.id, saved.method) for saved in workspace.schedules()] == [(2, "optimise"), (1, "classic")]
    published = workspace.load(2)
    assert (published.review.breaches, len(published.lines) > 50) == ((), True)
    assert not planning.is_out_of_date(workspace, 2)
    assert stored_tables(tmp_path / "workspace-format-1.sqlite") == before

    worked = {piece for piece in published.schedule.pieces if piece.day <= date(2027, 3, 3)}
    result = gs.replan(path, iterations=50, publish=True)
    assert {piece for piece in result.schedule.pieces if piece.day <= date(2027, 3, 3)} == worked
    assert (len(states(path)), states(path)["EM-01"], result.review.breaches) == (100, "unconfirmed", ())


@pytest.fixture
def own(tmp_path, monkeypatch):
    monkeypatch.setenv("GEO_SCHEDULER_NOW", "2027-03-08T06:00Z")
    return unpacked("own_columns", tmp_path / "own.sqlite")


def test_a_users_own_status_after_and_notes_are_carried_along(own, tmp_path):
    before = stored_tables(own)
    workspace = Workspace(own)
    assert workspace.tables().tables["works"] == before.tables["works"]
    assert set(map(str, before.rows("progress"))) <= set(map(str, workspace.whole_tables().rows("progress")))
    assert (workspace.team_of("link-of-format-1"), is_password(workspace, "format one password")) == ("T1", True)
    assert workspace.load(1).case.problem.works["D"].extra == {"status": "done", "after": "lunch", "notes": "Gate of D"}
    result = gs.replan(own, iterations=20)
    assert any('"status" is kept, but is not read as the status' in note for note in result.notes)
    gs.write(result, tmp_path / "out")
    assert "red,lunch,Gate of E" in (tmp_path / "out" / "schedule.csv").read_text("utf-8")


def test_the_record_is_made_from_the_publications_and_the_reports(own):
    assert states(own) == {
        "A": "done",  # an import had deleted it, with its report
        "B": "done",
        "C": "unconfirmed",
        "D": "unconfirmed",  # its own status column says "done", of something else
        "E": "scheduled",
        "EM-20270303-1": "closed",
    }
    (march,) = history.grouped(history.history(Workspace(own)), "month").values()
    assert (march.planned, march.reported, march.emergency, march.works_on_time) == (17 * 60, 8 * 60, 150, 2)


def test_closing_a_work_leaves_the_users_own_status_column_alone(own):
    works = [row for row in Workspace(own).rows("works") if row["work"] != "E"]
    assert gs.import_into(own, gs.Tables().with_rows("works", works), whole_list=True).closed == ("E",)
    assert (states(own)["E"], Workspace(own).rows("works")[-1]["status"]) == ("closed", "red")


def test_an_old_tablets_queued_reports_still_arrive_and_only_once(own):
    workspace = Workspace(own)
    for name, day in (("B", 2), ("C", 3), ("C", 3)):
        sent = {"id": f"report-{name}", "publication": 1, "date": f"2027-03-0{day}", "work": name, "phase": 1}
        take_report(workspace, "T1", sent | {"status": "done", "order": 1, "team": "T1"})
    assert [row["work"] for row in workspace.whole_tables().rows("progress")] == ["B", "A", "C"]
    assert states(own)["C"] == "done"


def test_the_theses_workspace_stays_a_study(tmp_path, monkeypatch):
    tables = read_tables(ELY)
    del tables.settings["study"]
    with monkeypatch.context() as patch:
        patch.setattr(database, "MIGRATIONS", [])
        (path := tmp_path / "ely.sqlite").touch()
        database.initialise(path)
        with database.transaction(path, write=True) as db:
            database.write_parts(db, "input", tables_parts(tables))
    assert gs.schedule(path, method="classic").schedule == gs.schedule(ELY, method="classic").schedule


def test_a_format_2_schedule_and_its_record_keep_the_break_that_they_were_made_with(tmp_path, monkeypatch):
    monkeypatch.setenv("GEO_SCHEDULER_NOW", "2027-03-02T19:00-03:00")
    path = tmp_path / "depot.sqlite"
    path.write_bytes(lzma.decompress(Path(__file__).with_name("format_2_breaks.sqlite.xz").read_bytes()))
    workspace = Workspace(path)
    slid = Break(at("11:30"), at("12:30"))
    usual = Break(at("12:00"), at("13:00"))
    first = workspace.load(1)
    assert [piece.breaks for piece in first.schedule.by_work["Long"]] == [{"T2": slid}, {"T2": usual}, {"T2": usual}]
    assert first.schedule.by_work["Short"][0].breaks == {"T1": None}
    assert [timeline_of(first.case.problem, day).pause for day in first.review.days[:2]] == [slid, slid]
    told = workspace.tables().record.told_by_work
    assert [piece.breaks for piece in told["Long"] + told["Short"]] == [{"T2": slid}, {"T2": usual}, {"T1": None}]
    assert first.review.breaches == standing(workspace).result.review.breaches == ()


@pytest.mark.parametrize("name", ["format_1_own_columns", "format_2_breaks", "format_3_reported"])
def test_every_older_format_gets_the_tables_of_a_new_file(name, tmp_path):
    def layout(path):
        with closing(sqlite3.connect(path)) as db:
            return set(db.execute("SELECT type, name, sql FROM sqlite_schema")), *db.execute("PRAGMA user_version")

    path = tmp_path / "old.sqlite"
    path.write_bytes(lzma.decompress(Path(__file__).with_name(f"{name}.sqlite.xz").read_bytes()))
    assert field_notes.real_times(Workspace(path)) == []
    assert layout(path) == layout(Workspace.create(tmp_path / "new.sqlite", gs.Tables()).path)


def test_a_format_3_workspace_keeps_its_reports_and_its_tablets_marks(tmp_path, monkeypatch):
    monkeypatch.setenv("GEO_SCHEDULER_NOW", "2027-03-01T19:00-03:00")
    path = tmp_path / "depot.sqlite"
    path.write_bytes(lzma.decompress(Path(__file__).with_name("format_3_reported.sqlite.xz").read_bytes()))
    before = stored_tables(path)
    workspace = Workspace(path)
    assert stored_tables(path) == stored_tables(tmp_path / "depot-format-3.sqlite") == before
    sent = {"id": "report-of-format-3", "publication": 1, "date": "2027-03-01", "work": "Pole", "phase": 1}
    take_report(workspace, "T1", sent | {"status": "not_done", "reason": "It came before, so it is passed over"})
    assert states(path) == {"Pole": "done", "Meter": "scheduled"}
    assert field_notes.unseen_changes(workspace) == ["T1"]
