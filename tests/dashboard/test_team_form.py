"""Typing bases and teams."""

import pytest
from streamlit.testing.v1 import AppTest

from geo_scheduler.actions import staffing
from geo_scheduler.model import Tables
from geo_scheduler.tables import faults_of
from geo_scheduler.workspace import VARIABLE, Workspace
from tests.dashboard.apps import click, sound

NAMES = "The teams' names, with commas between them"


def open_form(monkeypatch, tmp_path, *works):
    rows = [{"work": f"W{n}", "deadline": "2027-03-01", "hours": "2", **cells} for n, cells in enumerate(works)]
    workspace = Workspace.create(tmp_path / "w.sqlite", Tables().with_rows("works", rows))
    monkeypatch.setenv(VARIABLE, str(workspace.path))
    script = "from geo_scheduler.dashboard.team_form import show_team_form; show_team_form()"
    return workspace, sound(AppTest.from_string(script, default_timeout=60).run())


def field(app, label):
    return next(one for one in app.text_input if one.label == label)


def test_a_town_and_the_teams_names_are_enough_and_more_teams_can_follow(monkeypatch, tmp_path):
    workspace, app = open_form(monkeypatch, tmp_path, {})
    field(app, "The base's town").set_value(" Ordino ")
    field(app, NAMES).set_value("Azul,  Verde ;")
    click(app, "Add the base and its teams")
    field(app, NAMES).set_value("Roja")
    click(app, "Add the teams")
    assert staffing.teams_by_base(workspace.tables()) == {"Ordino base": ["Azul", "Verde", "Roja"]}
    assert workspace.rows("bases")[0]["town"] == "Ordino"
    assert faults_of(workspace.tables(), strict=True) == ()


@pytest.mark.parametrize(
    ("town", "names", "words"), [("", "Azul", "no place"), ("Ordino", "", "No team"), ("Ordino", "Azul, azul", "taken")]
)
def test_a_form_with_a_fault_adds_nothing(monkeypatch, tmp_path, town, names, words):
    workspace, app = open_form(monkeypatch, tmp_path, {})
    field(app, "The base's town").set_value(town)
    field(app, NAMES).set_value(names)
    assert words in click(app, "Add the base and its teams").error[0].value
    assert workspace.rows("bases") == workspace.rows("teams") == ()


def test_the_bases_and_teams_that_works_name_are_proposed_a_base_at_a_time(monkeypatch, tmp_path):
    named = [("North", "N1"), ("North", "n1"), ("North", "N1"), ("North", "N2"), ("South", "S1")]
    workspace, app = open_form(monkeypatch, tmp_path, *({"base": base, "lead_team": team} for base, team in named))
    for town in ("Ordino", "Encamp"):
        field(app, "The base's town").set_value(town)
        click(app, "Add the base and its teams")
    assert staffing.teams_by_base(workspace.tables()) == {"North": ["N1", "N2"], "South": ["S1"]}
    assert faults_of(workspace.tables(), strict=True) == ()

    staffing.remove_base(workspace, "South")
    assert staffing.lacking_teams(workspace.tables()) == ["S1"]
    staffing.free_works(workspace)
    assert [row["lead_team"] for row in workspace.rows("works")] == ["N1", "N1", "N1", "N2", ""]
    assert faults_of(workspace.tables(), strict=True) == ()
