"""Several projects behind one server."""

import shutil

import pytest

from geo_scheduler.actions import importing
from geo_scheduler.actions.project import keep_a_copy, open_project, replace_project
from geo_scheduler.model import Tables
from geo_scheduler.workspace import VARIABLE, Workspace, current, projects


def named(name):
    return Tables(settings={"name": name})


def names(workspaces):
    return [workspace.tables().settings["name"] for workspace in workspaces]


@pytest.fixture
def home(tmp_path, monkeypatch):
    workspace = Workspace.create(tmp_path / "office" / "workspace.sqlite", named("home"))
    monkeypatch.setenv(VARIABLE, str(workspace.path))
    return workspace


def test_projects_are_listed_home_first_and_then_as_they_were_made(home):
    for number in range(11):
        projects.add_project(home, named(f"p{number}"))
    assert names(projects.all_projects(home)) == ["home", *(f"p{number}" for number in range(11))]


def test_the_choice_is_kept_in_the_home_and_moves_with_its_folder(home, tmp_path, monkeypatch):
    other = projects.add_project(home, named("other"))
    assert current().path == home.path
    projects.choose_project(home, other.path)
    moved = shutil.move(home.path.parent, tmp_path / "moved")
    monkeypatch.setenv(VARIABLE, str(moved / home.path.name))
    assert names([projects.home(), current()]) == ["home", "other"]


def test_a_project_that_is_named_at_the_start_is_the_one_shown(home):
    projects.choose_project(home, projects.add_project(home, named("other")).path)
    mark = projects.opening(home)
    open_project(home.path)
    assert current().path == home.path
    assert projects.opening(home) != mark


def test_a_project_that_is_gone_or_damaged_stops_no_other(home):
    gone, damaged, _ = (projects.add_project(home, named(name)) for name in ("gone", "damaged", "sound"))
    projects.choose_project(home, gone.path)
    shutil.rmtree(gone.path.parent)
    damaged.path.write_bytes(b"not a database" * 100)
    assert names(projects.all_projects(home)) == ["home", "sound"]
    assert current().path == home.path


def test_a_project_that_an_earlier_release_put_in_anothers_place_can_still_be_undone(home):
    kept = keep_a_copy(home, "earlier-project")
    replace_project(home, named("new"))
    home.remember(importing.UNDO, {"copy": kept.name, "basis": home.basis()})
    importing.undo_import(home)
    assert names([home]) == ["home"]
