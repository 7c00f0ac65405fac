import pytest

from geo_scheduler.examples import example_tables
from geo_scheduler.workspace import Workspace
from tests.dashboard.apps import click, open_page, sound
from tests.geo.regions import valleys


@pytest.fixture
def workspace(tmp_path):
    return Workspace.create(tmp_path / "w.sqlite", valleys.tables(valleys.draw(tmp_path / "valleys.osm")))


def add(app, name):
    next(field for field in app.text_input if field.label == "Name of the town").set_value(name)
    return click(app, "Add the town")


def accepted(workspace):
    return {row["site"]: row["region"] for row in workspace.tables().rows("regions")}


def test_discarding_saves_nothing(monkeypatch, workspace):
    revision, app = workspace.revision(), open_page(monkeypatch, workspace, "regions")
    app = click(click(add(app, "longe"), "Regenerate regions"), "Discard")
    assert workspace.revision() == revision
    assert "Longe waits for a region\\." in [line.value for line in app.markdown]


def test_a_mistyped_town_is_offered_and_an_unknown_one_is_refused(monkeypatch, workspace):
    app = add(open_page(monkeypatch, workspace, "regions"), "Atlantis")
    assert "The map has no" in app.error[0].value
    click(click(click(add(app, "Lonnge"), "Longe"), "Regenerate regions"), "Accept")
    assert [row["place"] for row in workspace.tables().rows("places")] == ["Longe"]
    assert accepted(workspace)["Longe"] == "Longe"


def test_an_accepted_count_replaces_the_setting(monkeypatch, workspace):
    workspace.update(lambda tables: type(tables)(tables.tables, {**tables.settings, "regions": {"count": 2}}))
    app = open_page(monkeypatch, workspace, "regions")
    sound(app.number_input[0].set_value(1).run())
    click(click(app, "Regenerate regions"), "Accept")
    assert (len(set(accepted(workspace).values())), workspace.tables().settings["regions"]) == (1, {"count": 1})


def test_accepting_does_not_overwrite_a_colleagues_regions(monkeypatch, workspace):
    app = click(open_page(monkeypatch, workspace, "regions"), "Regenerate regions")
    workspace.update(lambda tables: tables.with_rows("regions", [{"site": "Alta 1", "region": "Theirs"}]))
    assert click(app, "Accept").error
    assert accepted(workspace) == {"Alta 1": "Theirs"}


def test_a_case_with_no_locations_shows_its_regions_without_a_map(monkeypatch, tmp_path):
    app = open_page(monkeypatch, Workspace.create(tmp_path / "w.sqlite", example_tables("ely-2002")), "regions")
    assert "no map" in app.info[0].value
    assert "Regenerate regions" not in [button.label for button in app.button]
