import pytest

from geo_scheduler.server.passwords import set_password
from geo_scheduler.workspace import Workspace
from tests import small_utility
from tests.dashboard.apps import click, open_page, sound
from tests.serving import PASSWORD


def links(app):
    return [code.value for code in app.code if code.value.endswith("/")]


@pytest.mark.parametrize("language", ["en", "pt_BR"])
def test_every_team_has_a_link_and_a_calendar_feed(monkeypatch, workspace, language):
    app = open_page(monkeypatch, workspace, "teams", language)
    assert links(app) == [
        f"http://localhost/field/{workspace.links()[row['team']]}/" for row in workspace.rows("teams")
    ]
    assert f"{links(app)[0]}calendar.ics?lang={language}" in [code.value for code in app.code]


def test_a_revoked_link_stays_revoked_until_a_new_one_is_made(monkeypatch, workspace):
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
        app.text_input[0].set_value(address)
        return click(app, "Save")

    set_password(workspace, PASSWORD)
    app = open_page(monkeypatch, workspace, "teams")
    for bad in ("crews.example.org", "https://crews.example.org/teams", "https://[:::]"):
        assert give(bad).error and links(app)[0].startswith("http://localhost/")
    assert "Without HTTPS" in give("http://192.0.2.7:8501").warning[0].value
    assert not give(" HTTPS://crews.example.org/ ").warning
    assert links(app)[0].startswith("https://crews.example.org/field/")


def test_with_nothing_published_it_says_so_and_many_teams_are_shown_by_base(monkeypatch, tmp_path):
    many = [{"team": f"N{n}", "base": "North"} for n in range(12)]
    workspace = Workspace.create(tmp_path / "w.sqlite", small_utility.tables().adding("teams", many))
    app = open_page(monkeypatch, workspace, "teams")
    assert "Nothing is published yet" in app.info[0].value and len(links(app)) == 3
    assert len(links(sound(app.main.selectbox[0].select("North").run()))) == 12
