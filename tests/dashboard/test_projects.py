"""Two viewers, and two projects."""

import pytest

from geo_scheduler.actions import starting
from geo_scheduler.model import Tables
from geo_scheduler.tables import read_tables
from geo_scheduler.tables.editing import with_settings
from geo_scheduler.workspace import Workspace, projects
from tests.dashboard.apps import open_page, sound
from tests.dashboard.test_data_page import field, on_tab, press
from tests.tables.forms import folder


@pytest.fixture
def both(tmp_path):
    tables = read_tables(folder(tmp_path / "input"))
    home = Workspace.create(tmp_path / "project.sqlite", with_settings(tables, {"name": "North"}))
    return home, projects.add_project(home, with_settings(tables, {"name": "South"}))


def switch(app, key):
    return sound(field(app.sidebar.selectbox, "Project").set_value(key).run())


def test_a_viewer_goes_on_editing_their_own_project_when_another_viewer_switches(monkeypatch, both):
    north, south = both
    one = on_tab(open_page(monkeypatch, north, "data"), "Settings")
    switch(open_page(monkeypatch, north, "data"), "1")
    field(one.text_input, "Country").set_value("BR")
    press(one, "Settings", "Save settings")
    assert [project.tables().settings.get("calendar") for project in both] == [{"country": "BR"}, None]
    assert open_page(monkeypatch, north, "data").session_state["project"] == south.path  # for one who comes later


def test_switching_forgets_what_the_viewer_had_in_hand_but_not_their_language(monkeypatch, both):
    app = open_page(monkeypatch, both[0], "data")
    app.session_state["shown"], app.session_state["new_towns"] = 7, ["of the first project"]
    switch(app, "1")
    assert "shown" not in app.session_state
    assert "new_towns" not in app.session_state
    assert (app.session_state["language"], app.session_state["project"]) == ("en", both[1].path)


def test_a_viewer_whose_project_is_deleted_is_taken_home(monkeypatch, tmp_path):
    home = Workspace.create(tmp_path / "project.sqlite", Tables().with_rows("teams", [{"team": "T"}]))
    begun = starting.begin(home, home, {"list.csv": b"work,hours\nA,1\n"})
    projects.choose_project(home, begun.path)
    app = open_page(monkeypatch, home, "start")
    starting.give_up(home, begun)
    assert sound(app.run()).session_state["project"] == home.path
