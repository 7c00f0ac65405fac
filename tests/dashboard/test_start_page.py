"""The guided start's less usual ways. The usual one is walked in a browser."""

from geo_scheduler.actions import starting
from geo_scheduler.examples import example_files, example_tables
from geo_scheduler.model import Tables
from geo_scheduler.workspace import Workspace
from tests.dashboard.apps import click, open_page, sound


def begun(monkeypatch, tmp_path, files):
    workspace = Workspace.create(tmp_path / "project.sqlite", Tables())
    starting.begin(workspace, workspace, files)
    return workspace, open_page(monkeypatch, workspace, "start")


def test_files_that_have_their_own_teams_hours_and_driving_times_need_nothing_typed(monkeypatch, tmp_path):
    files = {name: content for name, content in example_files("ely-2002").items() if name != "README.md"}
    workspace, app = begun(monkeypatch, tmp_path, files)
    click(click(app, "These are right"), "Continue")
    sound(app.main.selectbox[0].set_value("BR").run())
    click(click(app, "These are right"), "Continue")
    assert starting.start_of(workspace).step == "sites"
    given = example_tables("ely-2002")
    assert {name: workspace.rows(name) for name in given.tables} == {name: given.rows(name) for name in given.tables}
    assert workspace.tables().settings["calendar"]["day_hours"] == 8.8


def test_a_mend_that_is_itself_faulty_stays_marked_and_mends_can_be_undone(monkeypatch, tmp_path):
    workspace, app = begun(monkeypatch, tmp_path, {"list.csv": b"work,hours,town\nA,lots,X\nB,lots,X\nC,1,X\n"})
    click(app, "These are right").text_input[0].set_value("-1")
    assert click(app, "Mend and continue").title[0].value == "Cells to mend: 2"
    app.text_input[0].set_value("1:30")
    click(app, "Mend and continue")
    assert [row["hours"] for row in workspace.rows("works")] == ["1.5", "1.5", "1"]
    assert click(click(app, "Back"), "Undo the mends").title[0].value == "Cells to mend: 2"


def test_a_list_with_no_headings_does_not_lose_its_first_work_unseen(monkeypatch, tmp_path):
    rows = "".join(f"OT-10{n},Troca de poste,2h,2{n}/01/2027\n" for n in range(5))
    _, app = begun(monkeypatch, tmp_path, {"list.csv": rows.encode()})
    assert any("looks like a work" in warning.value for warning in app.warning)


def test_a_file_with_no_works_cannot_go_on(monkeypatch, tmp_path):
    _, app = begun(monkeypatch, tmp_path, {"teams.csv": b"team,base\nA,B\n"})
    assert "No list of works" in app.error[0].value
    assert next(button for button in app.button if button.label == "These are right").disabled
