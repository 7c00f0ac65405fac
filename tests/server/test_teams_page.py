import pytest

from geo_scheduler.actions import field_notes, job_details
from geo_scheduler.server import addresses
from geo_scheduler.server.passwords import set_password
from geo_scheduler.workspace import Workspace, projects
from tests import small_utility
from tests.briefed import briefed_workspace
from tests.dashboard.apps import click, open_page, sound
from tests.serving import PASSWORD, is_listening, switch_on, wifi_port


def links(app):
    return [code.value for code in app.code if code.value.endswith("/")]


@pytest.mark.parametrize("language", ["en", "pt_BR"])
def test_every_team_has_a_link_and_a_calendar_feed(monkeypatch, workspace, language):
    url = switch_on(workspace)
    app = open_page(monkeypatch, workspace, "teams", language)
    assert links(app) == [f"{url}/field/{workspace.links()[row['team']]}/" for row in workspace.rows("teams")]
    assert f"{links(app)[0]}calendar.ics?lang={language}" in [code.value for code in app.code]


def test_a_revoked_link_stays_revoked_until_a_new_one_is_made(monkeypatch, workspace):
    switch_on(workspace)
    app = open_page(monkeypatch, workspace, "teams")
    before = links(app)
    assert links(sound(app.button(key="revoke Alfa").click().run())) == before[1:]
    new, *others = links(click(app, "Make a new link"))
    assert new != before[0] and others == before[1:]


def test_a_deleted_teams_link_can_still_be_revoked(monkeypatch, workspace):
    workspace.link("Disbanded")
    open_page(monkeypatch, workspace, "teams").button(key="revoke Disbanded").click().run()
    assert "Disbanded" not in workspace.links()


def test_links_begin_with_the_address_for_tablets(monkeypatch, workspace):
    def give(address):
        next(box for box in app.text_input if box.label == "Address for tablets").set_value(address)
        return click(app, "Save")

    set_password(workspace, PASSWORD)
    app = open_page(monkeypatch, workspace, "teams")
    for bad in ("crews.example.org", "https://crews.example.org/teams", "https://[:::]"):
        assert give(bad).error and links(app) == []
    assert "Without HTTPS" in give("http://192.0.2.7:8501").warning[0].value
    assert not give(" HTTPS://crews.example.org/ ").warning
    assert links(app)[0].startswith("https://crews.example.org/field/")


def test_with_nothing_published_it_says_so_and_many_teams_are_shown_by_base(monkeypatch, tmp_path):
    many = [{"team": f"N{n}", "base": "North"} for n in range(12)]
    workspace = Workspace.create(tmp_path / "w.sqlite", small_utility.tables().adding("teams", many))
    switch_on(workspace)
    app = open_page(monkeypatch, workspace, "teams")
    assert "Nothing is published yet" in app.info[0].value and len(links(app)) == 3
    assert len(links(sound(app.main.selectbox[0].select("North").run()))) == 12


def test_codes_are_shown_only_while_a_tablet_could_open_them(monkeypatch, workspace):
    port = wifi_port(workspace)
    workspace.remember("server.address", "https://crews.example.org")
    app = open_page(monkeypatch, workspace, "teams")
    assert links(app) == [] and "lets nobody in until the password is set" in app.warning[0].value
    assert len(links(sound(app.toggle[0].set_value(True).run()))) == 3 and is_listening(port)

    monkeypatch.setenv(addresses.VARIABLE, "127.0.0.2")
    assert links(sound(app.run())) == [] and "no longer has the address" in app.error[0].value
    sound(next(button for button in app.button if "instead" in button.label).click().run())
    assert links(app)[0].startswith(f"http://127.0.0.2:{port}/")
    assert links(sound(app.toggle[0].set_value(False).run())) == [] and not is_listening(port)


def test_the_switch_and_the_address_are_the_homes_whichever_project_is_chosen(monkeypatch, workspace):
    other = projects.add_project(workspace, small_utility.tables())
    projects.choose_project(workspace, other.path)
    url = switch_on(workspace)
    assert links(open_page(monkeypatch, workspace, "teams"))[0] == f"{url}/field/{other.links()['Alfa']}/"


def test_the_supervisor_sees_who_has_not_seen_a_change_and_can_tell_them(monkeypatch, workspace):
    app = open_page(monkeypatch, workspace, "teams")
    assert not app.warning
    small_utility.publish(workspace, small_utility.moved("Meter 9", 1, 2, "08:30", "11:30"))
    (warning,) = sound(app.run()).warning
    assert "Mon 4 Feb" in warning.value and "Wed 6 Feb" in warning.value
    assert not click(app, "I have told them myself").warning
    assert field_notes.unseen_changes(workspace) == []


def test_a_chosen_column_joins_the_message(monkeypatch, tmp_path):
    monkeypatch.setenv("GEO_SCHEDULER_NOW", "2041-02-04T18:00-03:00")
    workspace = briefed_workspace(tmp_path)
    app = open_page(monkeypatch, workspace, "teams")
    assert app.multiselect[0].options == ["Gate", "Cost"] and "Loose dog" in app.code[0].value
    assert "Gate: 4711" in sound(app.multiselect[0].select("Gate").run()).code[0].value
    assert job_details.chosen_columns(workspace) == ("Gate",)
