import pickle
import sqlite3
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import replace
from datetime import date

import pytest
from hypothesis import given, settings, strategies as st

from geo_scheduler.actions.reporting import report_from_tablet
from geo_scheduler.model import InputError, Progress, Table, Tables
from geo_scheduler.tables import read_tables, tables_files, write_files
from geo_scheduler.workspace import ConflictError, Workspace, database, is_workspace, reports
from tests import small_utility
from tests.builders import ELY, ROOT
from tests.small_utility import edited

REPORT = {"date": "2041-02-05", "work": "Pole 17", "phase": "1", "status": "done"}
TEXT = st.text("07a ç🚧\t\n\x00\\\"'{}:,")


@pytest.fixture
def workspace(tmp_path):
    return Workspace.create(tmp_path / "a #1 %41.sqlite", small_utility.tables())


def sql(path, script):
    with closing(sqlite3.connect(path)) as db:
        db.executescript(script)


@settings(max_examples=25)
@given(st.lists(TEXT, min_size=1, max_size=4, unique=True), st.lists(st.lists(TEXT, min_size=4), max_size=4))
def test_any_text_comes_back_as_typed(tmp_path_factory, columns, rows):
    table = Table(tuple(columns), tuple(dict(zip(columns, row, strict=False)) for row in rows))
    tables = Tables({"works": table}, {"name": columns[0]})
    assert Workspace.create(tmp_path_factory.mktemp("text") / "w.sqlite", tables).tables() == tables


def test_a_wide_table_comes_back_even_with_a_tab_in_it(tmp_path):
    rows = [{str(n): text for n in range(150)} for text in ("7", "a\tb")]
    assert Workspace.create(tmp_path / "w", Tables().with_rows("travel", rows)).rows("travel") == tuple(rows)


def test_it_exports_the_tables_that_it_imported(tmp_path):
    tables = read_tables(ELY)
    write_files(tmp_path / "out", tables_files(Workspace.create(tmp_path / "w.sqlite", tables).tables()))
    assert read_tables(tmp_path / "out") == tables


def test_two_edits_of_one_table_conflict_and_the_second_saves_nothing(workspace):
    seen = workspace.tables()
    first = workspace.save(edited(seen, "works", "Pole 17", description="Ana's"), based_on=seen)
    second = edited(seen, "works", "Meter 9", description="Rui's").adding("progress", [REPORT])
    with pytest.raises(ConflictError, match="works: Someone else changed this") as caught:
        workspace.save(second, based_on=seen)
    assert pickle.loads(pickle.dumps(caught.value)).tables == ("works",)
    assert workspace.tables() == first


def test_settings_and_removals_conflict_too(workspace):
    seen = workspace.tables()
    fewer = {name: table for name, table in seen.tables.items() if name != "absences"}
    assert "absences" not in workspace.save(Tables(fewer, {"name": "A"}), based_on=seen).tables
    with pytest.raises(ConflictError) as caught:
        workspace.save(replace(seen.with_rows("absences", []), settings={"name": "B"}), based_on=seen)
    assert caught.value.tables == ("absences", "settings")


def test_a_report_from_the_field_does_not_block_an_edit_of_the_works(workspace):
    seen, revision = workspace.tables(), workspace.revision()
    workspace.update(lambda tables: tables.adding("progress", [REPORT]))
    assert workspace.revision() != revision
    change = edited(seen, "works", "Pole 17", description="New")
    assert workspace.save(change, based_on=seen) == change
    assert workspace.whole_tables() == change.adding("progress", [REPORT])
    assert workspace.save(change, based_on=seen) == workspace.tables()  # the same edit twice is no conflict


def test_writers_at_once_lose_nothing_and_repeat_nothing(tmp_path):
    def send(n):
        report = Progress("Pole 17", 1, date(2041, 2, 5), "partly", 1 + n % 20, team="Alfa")
        assert report_from_tablet(workspace, f"id {n % 20}", 1, report)

    workspace = small_utility.published_workspace(tmp_path)
    with ThreadPoolExecutor(8) as pool:
        list(pool.map(send, range(60)))
    assert sorted(report.minutes_left for report in workspace.tables().record.reports) == list(range(1, 21))


def test_a_report_that_fails_does_not_use_up_its_id(tmp_path, monkeypatch):
    workspace = small_utility.published_workspace(tmp_path)
    report = Progress("Pole 17", 1, date(2041, 2, 5), "done", team="Alfa")
    with monkeypatch.context() as patch, pytest.raises(ZeroDivisionError):
        patch.setattr(reports, "enter", lambda *_: 1 / 0)
        report_from_tablet(workspace, "id", 1, report)
    report_from_tablet(workspace, "id", 1, report)
    assert len(workspace.tables().record.reports) == 1


def test_a_process_killed_in_mid_write_loses_nothing_that_was_saved(workspace):
    script = """
import os, sys, time
from geo_scheduler.workspace import Workspace
workspace = Workspace(sys.argv[1])
workspace.update(lambda tables: tables.adding("progress", [{"n": "saved"}]))
with workspace.transaction(write=True) as db:
    db.execute("DELETE FROM parts")
    db.execute("INSERT INTO content VALUES ('large', ?)", (os.urandom(9_000_000),))
    print(flush=True)
    time.sleep(60)
"""
    with subprocess.Popen([sys.executable, "-c", script, workspace.path], stdout=subprocess.PIPE, cwd=ROOT) as writer:
        writer.stdout.readline()
        writer.kill()
    assert workspace.path.stat().st_size > 1_000_000  # half of the write had reached the file
    assert Workspace(workspace.path).tables() == small_utility.tables().adding("progress", [{"n": "saved"}])


def test_old_content_is_not_kept(workspace):
    def stored():
        with workspace.transaction() as db:
            return db.execute("SELECT count(*) FROM content").fetchone()

    before = stored()
    workspace.update(lambda tables: edited(tables, "works", "Pole 17", description="New"))
    assert stored() == before


def test_a_backup_is_whole_and_never_replaces_a_file(workspace, tmp_path):
    token = workspace.link("Alfa")
    workspace.backup(tmp_path / "copies" / "b.sqlite")
    copy = Workspace(tmp_path / "copies" / "b.sqlite")
    assert (copy.tables(), copy.team_of(token)) == (workspace.tables(), "Alfa")
    for overwrite in (workspace.backup, lambda path: Workspace.create(path, Tables())):
        with pytest.raises(InputError, match="already exists"):
            overwrite(copy.path)
    assert list(copy.path.parent.iterdir()) == [copy.path]
    assert copy.tables() == workspace.tables()


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda path: sql(path, "PRAGMA user_version = 99"), r"A newer geo-scheduler .* \(format 99\)"),
        (lambda path: sql(path, "PRAGMA application_id = 1196444487"), "not a geo-scheduler workspace"),
        (lambda path: path.write_bytes(b""), "not a geo-scheduler workspace"),
        (lambda path: path.write_bytes(b"work,deadline\n" * 99), "damaged, or is not a workspace"),
        (lambda path: path.write_bytes(path.read_bytes()[:9000]), "damaged, or is not a workspace"),
    ],
)
def test_a_newer_foreign_or_damaged_file_is_refused_and_left_alone(workspace, spoil, words):
    spoil(workspace.path)
    before = workspace.path.read_bytes()
    with pytest.raises(InputError, match=words):
        Workspace(workspace.path).tables()
    assert workspace.path.read_bytes() == before


def test_a_missing_file_is_not_made(tmp_path):
    with pytest.raises(InputError, match="no workspace here"):
        Workspace(tmp_path / "none.sqlite")
    assert list(tmp_path.iterdir()) == []


def test_a_workspace_is_told_by_its_content(workspace):
    assert [is_workspace(path) for path in (workspace.path, ELY, ELY / "works.csv")] == [True, False, False]


def test_a_locked_file_is_explained(workspace, monkeypatch):
    monkeypatch.setattr(database, "WAIT_SECONDS", 0)
    with workspace.transaction(write=True), pytest.raises(InputError, match="Another program is holding"):
        workspace.remember("key", 1)


def test_a_migration_runs_once_whole_or_not_at_all_and_keeps_the_old_file(workspace, monkeypatch):
    released = list(database.MIGRATIONS)

    def first(db, path):
        database.remember(db, "runs", database.recall(db, "runs", 0) + 1)

    monkeypatch.setattr(database, "MIGRATIONS", [*released, first, lambda db, path: 1 / 0])
    with pytest.raises(ZeroDivisionError):
        Workspace(workspace.path)
    monkeypatch.setattr(database, "MIGRATIONS", [*released, first])
    assert [Workspace(workspace.path).recall("runs") for _ in range(2)] == [1, 1]
    monkeypatch.setattr(database, "MIGRATIONS", released)
    assert (
        Workspace(workspace.path.with_stem(f"a #1 %41-format-{database.latest_format()}")).tables()
        == small_utility.tables()
    )


def test_links_are_long_and_a_revoked_one_never_comes_back(workspace):
    workspace.give_links(["Alfa", "Bravo"])
    old = workspace.link("Alfa")
    assert len(old) == 32 and workspace.links()["Alfa"] == old != workspace.link("Bravo")
    workspace.revoke("Alfa")
    workspace.give_links(["Alfa", "Bravo"])
    assert list(workspace.links()) == ["Bravo"]
    new = workspace.link("Alfa")
    assert [workspace.team_of(token) for token in (old, new, "", "é")] == [None, "Alfa", None, None]


def test_small_things_are_remembered_and_forgotten(workspace):
    revision = workspace.revision()
    workspace.remember("headers", {"Prazo": "deadline"})
    assert (Workspace(workspace.path).recall("headers"), workspace.revision()) == ({"Prazo": "deadline"}, revision)
    workspace.remember("headers", None)
    assert workspace.recall("headers", "none") == "none"
