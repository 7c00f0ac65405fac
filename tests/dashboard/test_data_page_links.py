import pytest

from geo_scheduler.tables import read_tables
from geo_scheduler.workspace import Workspace
from tests.dashboard.apps import open_page
from tests.small_utility import edited
from tests.tables.forms import folder


@pytest.mark.parametrize(("after", "words"), [("B2", "007 → B2 → 007"), ("B3", "which is no work")])
def test_a_link_that_was_typed_wrongly_is_listed(monkeypatch, tmp_path, after, words):
    tables = edited(read_tables(folder(tmp_path / "input")), "works", "B2", after="007")
    workspace = Workspace.create(tmp_path / "project.sqlite", tables)
    workspace.update(lambda stored: edited(stored, "works", "007", after=after))
    app = open_page(monkeypatch, workspace, "data")
    assert not any("no faults" in caption.value for caption in app.caption)
    assert any(words in table.proto.body for table in app.get("html"))
