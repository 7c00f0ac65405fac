import shutil
from dataclasses import replace
from datetime import date, datetime

import pytest

from geo_scheduler.actions import planning
from geo_scheduler.actions.example import awaits_optimising, open_example, optimise_example
from geo_scheduler.actions.following import follow
from geo_scheduler.actions.history import Tally, history, past_days, schedule_showing
from geo_scheduler.actions.project import open_project, replace_project
from geo_scheduler.actions.status import standing
from geo_scheduler.dashboard.words import md
from geo_scheduler.exports import tables_workbook
from geo_scheduler.model import InputError, Watch
from geo_scheduler.model.text import from_json
from geo_scheduler.tables import read_tables, tables_files, write_files
from geo_scheduler.workspace import Workspace
from geo_scheduler.workspace.session import NEWS
from tests import small_utility
from tests.dashboard.apps import click, open_page
from tests.small_utility import edited

TODAY, MONTHS_LATER = (datetime.fromisoformat(f"{day}T10:00-03:00") for day in ("2027-03-05", "2028-03-06"))


def described(tables, words):
    return edited(tables, "works", "Pole 17", description=words)


def description(workspace):
    return workspace.rows("works")[0]["description"]


def news(workspace):
    return [from_json(stored) for stored in workspace.recall(NEWS, [])]


@pytest.fixture
def folder(tmp_path):
    write_files(tmp_path / "in", tables_files(small_utility.tables()))
    return tmp_path / "in"


def edit_files(folder, words):
    write_files(folder, tables_files(described(read_tables(folder), words)))


def test_a_folder_gets_a_workspace_which_is_then_opened_as_it_is(folder):
    path = open_project(folder)
    assert path == folder / "workspace.sqlite" == open_project(path)
    assert (Workspace(path).tables(), news(Workspace(path))) == (read_tables(folder), [])


def test_a_workbook_gets_a_workspace_beside_it_and_is_followed(tmp_path):
    book = tmp_path / "obras.xlsx"
    for words in ("First", "Second"):
        book.write_bytes(tables_workbook(described(small_utility.tables(), words), "en"))
        workspace = Workspace(open_project(book))
        assert (workspace.path.name, description(workspace)) == ("obras.xlsx.sqlite", words)


def test_bad_input_leaves_no_workspace(folder):
    (folder / "teams.csv").write_text("team,base\nAlfa,Nowhere\n", "utf-8")
    for bad in (folder, folder / "missing", folder / "missing.sqlite"):
        with pytest.raises(InputError):
            open_project(bad)
    assert list(folder.glob("*.sqlite*")) == []


def test_edits_to_the_files_are_taken_in_beside_those_made_in_the_dashboard(folder):
    workspace = Workspace(open_project(folder))
    workspace.update(lambda tables: tables.adding("teams", [{"team": "Delta", "base": "La Serena"}]))
    edit_files(folder, "From the file")
    open_project(folder)
    assert (description(workspace), workspace.rows("teams")[-1]["team"]) == ("From the file", "Delta")
    assert news(workspace) == ["Taken in from the project's files: works."]


@pytest.mark.parametrize(("button", "kept"), [("Keep what is here", "From here"), ("Take the files", "From the file")])
def test_a_table_changed_on_both_sides_waits_for_the_user(folder, monkeypatch, button, kept):
    workspace = Workspace(open_project(folder))
    workspace.update(lambda tables: described(tables, "From here"))
    edit_files(folder, "From the file")
    open_project(folder)
    assert description(workspace) == "From here"
    app = open_page(monkeypatch, workspace, "teams")
    assert md("files and here: works.") in app.warning[0].value
    assert not click(app, button).warning
    assert (description(workspace), follow(workspace)) == (kept, [])


def test_files_spoilt_later_change_nothing_and_the_dashboard_says_so(folder, monkeypatch):
    workspace = Workspace(open_project(folder))
    before = workspace.tables()
    (folder / "teams.csv").write_text("team,base\nAlfa,Nowhere\n", "utf-8")
    assert Workspace(open_project(folder)).tables() == before
    assert "cannot be taken in yet" in open_page(monkeypatch, workspace, "teams").error[0].value


def test_a_backup_or_a_moved_workspace_follows_nothing(folder, tmp_path):
    workspace = Workspace(open_project(folder))
    workspace.backup(folder / "monday.sqlite")
    shutil.copy(workspace.path, tmp_path)
    (tmp_path / "works.csv").write_text("something,else\n", "utf-8")
    edit_files(folder, "Later")
    for copy in map(Workspace, (folder / "monday.sqlite", tmp_path / "workspace.sqlite")):
        assert (follow(copy), description(copy)) == ([], "Replace the pole")


@pytest.fixture(scope="module")
def new_example(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("GEO_SCHEDULER_DATA", str(tmp_path_factory.mktemp("example")))
        return open_example(TODAY).path


@pytest.fixture
def workspace(new_example, tmp_path, monkeypatch):
    monkeypatch.setenv("GEO_SCHEDULER_DATA", str(tmp_path))
    monkeypatch.setenv("GEO_SCHEDULER_NOW", TODAY.isoformat())
    return Workspace(shutil.copy(new_example, tmp_path))


def days_of_work(workspace):
    return {piece.day for piece in workspace.load(workspace.published().schedule).schedule.pieces}


def test_the_example_has_routes_at_once_and_is_left_alone_while_tomorrow_has_work(workspace):
    assert date(2027, 3, 8) in days_of_work(workspace)
    assert workspace.load(workspace.published().schedule).lines
    saved = workspace.schedules()
    assert open_example(TODAY.replace(day=9)).schedules() == saved


def test_the_example_has_an_invented_past_with_something_of_everything(workspace):
    total = Tally()
    for tally in history(workspace).values():
        total.add(tally)
    assert total.works_done > total.works_on_time > 50
    assert min(total.undone, total.unreported, total.emergency, total.reserve, len(total.reasons)) > 0
    now = standing(workspace)
    assert (len(now.unconfirmed), now.counts["closed"]) == (2, 0)
    first = past_days(workspace)[0]
    assert first <= date(2027, 2, 15)
    assert any(piece.day == first for piece in workspace.load(schedule_showing(workspace, first)).schedule.pieces)


def test_an_old_example_is_renewed_and_keeps_its_schedules_and_links(workspace, tmp_path):
    token = workspace.link("Any")
    open_example(MONTHS_LATER)
    assert date(2028, 3, 7) in days_of_work(workspace)
    assert date(2028, 2, 1) < past_days(workspace)[0] < date(2028, 2, 21)
    assert (workspace.load(1).case.problem.settings.start, workspace.team_of(token)) == (date(2027, 2, 15), "Any")
    assert (list(tmp_path.iterdir()), news(workspace)) == ([workspace.path], [])


def test_edits_to_an_old_example_are_kept_and_the_user_is_told_where(workspace, tmp_path):
    mine = workspace.update(lambda tables: replace(tables, settings={**tables.settings, "name": "Mine"}))
    open_example(MONTHS_LATER)
    assert Workspace(tmp_path / "example-1.sqlite").tables() == mine != workspace.tables()
    assert str(tmp_path / "example-1.sqlite") in news(workspace)[0]


def test_the_users_own_project_in_the_examples_place_is_never_renewed(workspace):
    replace_project(workspace, small_utility.tables())
    assert open_example(MONTHS_LATER).tables() == small_utility.tables()


@pytest.mark.parametrize("user", ["waits", "stops it", "publishes", "edits"])
def test_the_optimised_example_is_published_unless_the_user_steps_in(workspace, monkeypatch, user):
    stand_in, earlier = workspace.published().schedule, len(workspace.publications()) - 1

    def solve(problem, **options):
        if user == "publishes":
            workspace.publish(workspace.save_schedule(workspace.load(stand_in), workspace.tables()))
        if user == "edits":
            workspace.update(lambda tables: tables.with_rows("teams", []))
        return replace(workspace.load(stand_in), method="optimise")

    monkeypatch.setattr(planning.pipeline, "solve", solve)
    assert awaits_optimising(workspace)
    optimise_example(workspace.path, watch=Watch(stopped=lambda: user == "stops it"))
    methods = [workspace.load(publication.schedule).method for publication in workspace.publications()[:-earlier]]
    assert methods == {"waits": ["optimise"], "publishes": ["classic", "classic"]}.get(user, ["classic"])
    assert not awaits_optimising(workspace)
